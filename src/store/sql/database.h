// The transactions of a run on one database, and the decision to give it up.
#pragma once

#include "posix/pool.h"
#include "store/failure_limit.h"
#include "store/sql/connection.h"

namespace xsdlift::store {

// May be shared between threads. No error quotes a password.
class Database {
 public:
  enum class Use { kRead, kRehearse, kWrite };
  using Work = std::function<void(SqlConnection&)>;

  explicit Database(const std::string& name);

  const std::string& shown_name() const { return shown_name_; }
  // The same from any folder.
  const std::string& absolute_name() const { return absolute_name_; }
  // Empty for a server.
  const std::string& file() const { return file_; }

  // Rolls back and throws if `work` does.
  void transaction(Use use, const Work& work) const;
  // After an outage it tries once more, on a new connection, and then gives up.
  void read(const Work& work) const;

  // For the writes of single rows: a lock on one row fails that row, and a few outages in a row end the run.
  FailureLimit& outages() const { return outages_; }

 private:
  static constexpr size_t kMostOutagesInARow = 3;

  std::unique_ptr<SqlConnection> connect() const;
  std::string without_secrets(const Error& error) const;

  const std::string file_;
  const std::optional<ServerUrl> url_;
  const std::string absolute_name_;
  const std::string shown_name_;
  mutable posix::Pool<SqlConnection> connections_;
  mutable FailureLimit outages_{kMostOutagesInARow};
};

}  // namespace xsdlift::store
