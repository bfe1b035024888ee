// What a STORE on the command line stands for, and how it is named without its secrets.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xsdlift::store {

constexpr std::string_view kSqlitePrefix = "sqlite:";

enum class StoreKind { kFiles, kArchive, kTable, kXcap };

// A file is known by its content. Throws for a URL of another scheme.
StoreKind kind_of_store(const std::string& name);
bool is_server_name(std::string_view name);
// The file of an SQLite store, and any other path itself. Empty for a server.
std::string local_file_of(const std::string& name);

struct ServerUrl {
  std::string scheme, user, host, port, path;                   // As written; the path is empty or starts with '/'.
  std::vector<std::pair<std::string, std::string>> parameters;  // As written, without secrets.
  std::string password, key_password;                           // Decoded.

  // Throws without quoting the text.
  explicit ServerUrl(std::string_view text);
  std::string origin() const { return scheme + "://" + host + (port.empty() ? "" : ":") + port; }
  // Without secrets.
  std::string text() const;
  // The same from any folder: the parameters that name a file have absolute paths.
  ServerUrl with_absolute_paths() const;
  // For what a library or a server says.
  std::string without_secrets(std::string_view message) const;
};

// A store's root without the URL's parameters that say how to connect, and not to what.
std::string without_connection_settings(const std::string& root);

// A relative path that stays below any folder, and that no other key gets.
std::string path_for_key(std::string_view key);

// A word of a command line, without the secrets of a URL in it.
std::string without_url_secrets(const std::string& word);

}  // namespace xsdlift::store
