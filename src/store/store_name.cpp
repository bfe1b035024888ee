#include "store/store_name.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/text.h"
#include "base/zip.h"
#include "store/archive/archive_reader.h"
#include "store/disk.h"

namespace xsdlift::store {
namespace {

constexpr auto kParametersOfFiles = std::to_array<std::string_view>(
    {"sslrootcert", "sslcert", "sslkey", "sslcrl", "sslcrldir", "passfile", "ssl-ca", "socket"});
// `options` can set the path in which tables are searched.
constexpr auto kParametersOfPlace =
    std::to_array<std::string_view>({"host", "hostaddr", "port", "dbname", "user", "service", "options", "socket"});

Error malformed_url() {
  return Error("a STORE is not a well-formed URL; percent-encode any of @ / ? # & in its password");
}

}  // namespace

bool is_server_name(std::string_view name) {
  const size_t end = name.find("://");
  return end > 0 && end != std::string_view::npos && name.find('/') == end + 1 && !name.starts_with(kSqlitePrefix);
}

std::string local_file_of(const std::string& name) {
  if (is_server_name(name)) return "";
  if (!name.starts_with(kSqlitePrefix)) return name;

  // "sqlite:///a" is /a, as in Kamailio's configuration.
  const std::string path = name.substr(kSqlitePrefix.size());
  return path.starts_with("//") ? path.substr(2) : path;
}

StoreKind kind_of_store(const std::string& name) {
  if (name.starts_with(kSqlitePrefix)) return StoreKind::kTable;
  if (is_server_name(name)) {
    const std::string scheme = lower_case(name.substr(0, name.find(':')));
    if (scheme == "http" || scheme == "https") return StoreKind::kXcap;
    if (scheme == "postgresql" || scheme == "postgres" || scheme == "mysql" || scheme == "mariadb")
      return StoreKind::kTable;
    throw Error("a STORE has an unknown scheme; known are sqlite, postgresql, mysql, http and https");
  }

  // A file that cannot be read is reported as one of a folder would be.
  struct stat status {};
  if (name == "-" || stat(name.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || lower_case(name).ends_with(".xml"))
    return StoreKind::kFiles;
  const FileDescriptor file(open(name.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) return StoreKind::kFiles;

  FileSource source(file.get(), name);
  const std::string start = read_some(source, kBytesToTellArchive);
  if (start.starts_with(std::string_view("SQLite format 3\0", 16))) return StoreKind::kTable;
  if (is_zip(start) && lower_case(name).ends_with(".docx"))
    throw Error({name}, "a Word file is no store of documents; xsdlift lint checks the examples of a specification");
  return is_archive(name, start) ? StoreKind::kArchive : StoreKind::kFiles;
}

ServerUrl::ServerUrl(std::string_view text) : scheme(lower_case(text.substr(0, text.find(':')))) {
  text.remove_prefix(scheme.size() + 3);
  std::string_view authority = text.substr(0, text.find_first_of("/?#"));
  text.remove_prefix(authority.size());

  if (const size_t at = authority.rfind('@'); at != std::string_view::npos) {
    const std::string_view login = authority.substr(0, at);
    user = login.substr(0, login.find(':'));
    if (user.size() < login.size()) password = percent_decode(login.substr(user.size() + 1));
    authority.remove_prefix(at + 1);
  }

  const size_t colon = authority.ends_with(']') ? std::string_view::npos : authority.rfind(':');
  host = authority.substr(0, colon);
  if (colon != std::string_view::npos) port = authority.substr(colon + 1);
  path = text.substr(0, text.find('?'));

  // Each of these is what the rest of a password would look like.
  const bool has_odd_port = port.find_first_not_of("0123456789") != std::string::npos;
  if (has_odd_port || path.find_first_of("@#") != std::string::npos) throw malformed_url();
  if (path.size() == text.size()) return;

  for (const std::string_view each : split_at(text.substr(path.size() + 1), '&')) {
    const size_t equals = each.find('=');
    const std::string name = lower_case(percent_decode(each.substr(0, equals)));
    if (equals == std::string_view::npos || name.find('@') != std::string::npos) throw malformed_url();

    const std::string_view value = each.substr(equals + 1);
    if (name == "password" || name == "sslpassword") {
      (name == "password" ? password : key_password) = percent_decode(value);
    } else {
      parameters.emplace_back(name, value);
    }
  }
}

std::string ServerUrl::text() const {
  std::string url = fmt::format("{}://{}{}{}{}{}{}", scheme, user, user.empty() ? "" : "@", host,
                                port.empty() ? "" : ":", port, path);
  for (const auto& each : parameters) url += (&each == parameters.data() ? "?" : "&") + each.first + "=" + each.second;
  return url;
}

ServerUrl ServerUrl::with_absolute_paths() const {
  ServerUrl absolute = *this;
  for (auto& [name, value] : absolute.parameters) {
    const std::string file = percent_decode(value);
    const bool is_relative = !file.empty() && !file.starts_with('/') && file != "system";
    if (is_relative && std::ranges::count(kParametersOfFiles, name) > 0)
      value = percent_encode(std::filesystem::absolute(file).string(), "/");
  }
  return absolute;
}

std::string without_connection_settings(const std::string& root) {
  if (!is_server_name(root) || root.find('?') == std::string::npos) return root;

  const size_t end = std::min(root.rfind('#'), root.size());
  ServerUrl url(root.substr(0, end));
  std::erase_if(url.parameters,
                [](const auto& each) { return std::ranges::count(kParametersOfPlace, each.first) == 0; });
  return url.text() + root.substr(end);
}

std::string ServerUrl::without_secrets(std::string_view message) const {
  std::string text(message);
  for (const std::string& secret : {password, key_password}) {
    if (!secret.empty()) text = replace_all(text, secret, "***");
  }
  return collapse(text);
}

std::string without_url_secrets(const std::string& word) {
  const size_t scheme_end = word.find("://");
  if (scheme_end == std::string::npos) return word;

  const size_t start = word.rfind('=', scheme_end) + 1;
  try {
    return word.substr(0, start) + ServerUrl(word.substr(start)).text();
  } catch (const Error&) {
    return word.substr(0, scheme_end) + "://***";
  }
}

std::string path_for_key(std::string_view key) {
  std::vector<std::string> steps;
  for (const std::string_view step : split_at(key, '/')) {
    // One that looks like the others once they are encoded gets one more '%'.
    const std::string_view rest = step.substr(std::min(step.find_first_not_of('%'), step.size()));
    const bool is_special = rest.empty() || rest == "." || rest == "..";
    steps.push_back((is_special ? "%" : "") + replace_all(step, std::string_view("\0", 1), "%00"));
  }
  return join(steps, "/");
}

}  // namespace xsdlift::store
