#pragma once

#include <fmt/format.h>

#include "support/server.h"
#include "support/store.h"

namespace xsdlift {

class Databases : public Stored {
 protected:
  // "sqlite", "postgresql" or "mariadb". The passwords are in the URL.
  void start(const std::string& kind) {
    kind_ = kind;
    if (kind == "postgresql") {
      sh("chmod 711 .");
      server_.emplace("postgresql", at("server"));
      store_ = "postgresql://me:s3cret@127.0.0.1:" + server_->port() + "/postgres";
      client_ = "PGCLIENTENCODING=UTF8 psql -qAt " + store_;
    } else if (kind == "mariadb") {
      server_.emplace("mariadb", at("server"));
      store_ = "mysql://me@127.0.0.1:" + server_->port() + "/test?password=s3cret";
      client_ = "mariadb --no-defaults --default-character-set=utf8mb4 -BNr -h127.0.0.1 -ume -ps3cret -P" +
                server_->port() + " --init-command='SET sql_mode=ANSI' test";
    }
    sh("for try in $(seq 200); do echo 'SELECT 1;' | " + client_ + " && break; sleep 0.1; done");
  }

  std::string sql(const std::string& text) const {
    put("statement.sql", text + ";\n");
    const Ran ran = sh(client_ + " <statement.sql");
    EXPECT_EQ(ran.err, "");
    return ran.out;
  }

  std::string blob(const std::string& bytes) const {
    std::string hex;
    for (const char c : bytes) hex += fmt::format("{:02x}", static_cast<unsigned char>(c));
    return kind_ == "postgresql" ? "'\\x" + hex + "'" : "x'" + hex + "'";
  }

  static std::string literal(const std::string& text) { return "'" + replace_all(text, "'", "''") + "'"; }

  Ran run(const std::string& command, const std::string& flags, Caller caller = {}) const {
    Ran ran = sh(fmt::format("HOME=$PWD PGPASSWORD=s3cret MYSQL_PWD=s3cret xsdlift {} {} {}", command,
                             command == "undo" ? "" : "'" + store_ + "'", flags),
                 caller);
    EXPECT_THAT(ran.out + ran.err + (has("r") ? get("r") : "") + (has("j") ? get("j") : ""), Not(HasSubstr("s3cret")));
    return ran;
  }

  std::string kind_;
  std::optional<TestServer> server_;
  std::string store_ = "sqlite:xcap.db";
  std::string client_ = "sqlite3 xcap.db";
};

}  // namespace xsdlift
