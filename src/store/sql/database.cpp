#include "store/sql/database.h"

#include "store/disk.h"

namespace xsdlift::store {

// SQLite locks the whole file, so its threads take turns at one connection, and not by waiting for that lock.
Database::Database(const std::string& name)
    : file_(is_server_name(name) ? "" : canonical_path(local_file_of(name))),
      url_(file_.empty() ? std::optional(ServerUrl(name)) : std::nullopt),
      absolute_name_(url_ ? url_->with_absolute_paths().text() : std::string(kSqlitePrefix) + file_),
      shown_name_(url_ ? url_->text() : name),
      connections_([this] { return connect(); }, url_ ? SIZE_MAX : 1) {}

std::unique_ptr<SqlConnection> Database::connect() const {
  outages_.check();
  try {
    if (!url_) return connect_to_sqlite(file_);
    return url_->scheme.starts_with("postgres") ? connect_to_postgresql(*url_) : connect_to_mariadb(*url_);
  } catch (const Error& error) {
    throw SqlOutage(error.cause());
  }
}

std::string Database::without_secrets(const Error& error) const {
  return url_ ? url_->without_secrets(error.cause()) : error.cause();
}

void Database::transaction(Use use, const Work& work) const {
  // Gives the fault of a row, after which the connection is still good. Closing a connection rolls back too.
  const auto attempt = [&](SqlConnection& connection) -> std::optional<Error> {
    outages_.check();
    connection.begin(use == Use::kRead ? SqlConnection::Access::kRead : SqlConnection::Access::kWrite);
    try {
      work(connection);
    } catch (const SqlOutage&) {
      throw;
    } catch (const Error& fault) {
      try {
        connection.run("ROLLBACK");
      } catch (const Error&) {
        throw fault;
      }
      return fault;
    }
    connection.run(use == Use::kRehearse ? "ROLLBACK" : "COMMIT");
    return std::nullopt;
  };

  try {
    if (const std::optional<Error> fault = connections_.use(attempt)) throw Error(*fault);
  } catch (const SqlOutage& outage) {
    connections_.close_idle();
    throw SqlOutage({shown_name_}, without_secrets(outage));
  } catch (const Error& fault) {
    throw Error({shown_name_}, without_secrets(fault));
  }
}

void Database::read(const Work& work) const {
  for (int tries = 1;; ++tries) {
    try {
      return transaction(Use::kRead, work);
    } catch (const SqlOutage& outage) {
      if (tries == 2) outages_.give_up(outage);
    }
  }
}

}  // namespace xsdlift::store
