// The file comes with any pull request that a gate checks out. So it can name nothing to write, and its paths are never
// addresses.
//
// CLI11's own reader of TOML is not used: it gives no lines, and misreads a comment after a table or inside a list.
#include "settings.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/near_miss.h"
#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::cli {
namespace {

constexpr const char* kFileName = "xsdlift.toml";

Location place_of(const std::string& path, const toml::key& key) {
  return {path, static_cast<int>(key.source().begin.line)};
}

toml::table parse(const FileSystem& files, const std::string& path) {
  try {
    return toml::parse(files.read(path));
  } catch (const toml::parse_error& error) {
    throw Error({path, static_cast<int>(error.source().begin.line)}, "not TOML: " + std::string(error.description()));
  }
}

const Option& option_for(const Command& command, const std::string& key, const Location& where) {
  const auto option = std::ranges::find(command.options, "--" + key, &Option::name);
  if (option != command.options.end() && option->is_output)
    throw Error(where, fmt::format("{} names something to write, and can only be given on the command line", key));
  if (option != command.options.end()) return *option;

  std::vector<std::string> keys;
  for (const Option& each : command.options) {
    if (!each.is_argument()) keys.push_back(each.name.substr(2));
  }
  const std::optional<std::string> meant = near_miss(key, keys);
  throw Error(
      where, fmt::format("{} is no setting of {}{}", key, command.name, meant ? "; did you mean " + *meant + "?" : ""));
}

std::string from_folder_of(const std::string& file, const std::string& path) {
  const std::string joined = path.starts_with('/') ? path : joined_path(folder_of(file), path);
  const bool could_be_an_address = joined == "-" || joined.find(':') < joined.find('/');
  return could_be_an_address ? "./" + joined : joined;
}

Setting setting_of(const Command& command, const std::string& key, const toml::node& value, const Location& where) {
  const Option& option = option_for(command, key, where);
  std::vector<const toml::node*> items{&value};
  if (value.is_array() && std::holds_alternative<std::vector<std::string>*>(option.target)) {
    items.clear();
    for (const toml::node& each : *value.as_array()) items.push_back(&each);
  }

  Setting setting{option.name, {}, where};
  for (const toml::node* item : items) {
    if (!item->is_string() && !item->is_integer())
      throw Error(where, fmt::format("{} takes a text or a whole number", key));
    const std::string text = item->is_string() ? item->as_string()->get() : std::to_string(item->as_integer()->get());
    if (!option.choices().empty() && std::ranges::count(option.choices(), text) == 0)
      throw Error(where, fmt::format("{} must be {}", key, join_choices(option.choices(), SIZE_MAX)));
    setting.values.push_back(option.takes_path() ? from_folder_of(where.file, text) : text);
  }
  return setting;
}

}  // namespace

std::string find_settings_file(const FileSystem& files) {
  std::string up;
  for (size_t depth = 0; depth <= steps_of(files.current_folder()).size(); ++depth, up += "../") {
    if (files.exists(up + kFileName)) return up + kFileName;
  }
  return "";
}

std::vector<Setting> read_settings(const FileSystem& files, const std::string& path,
                                   const std::vector<Command>& commands, const std::string& command) {
  std::vector<std::string> tables;
  for (const Command& each : commands) {
    if (each.has_settings) tables.push_back(each.name);
  }

  std::vector<Setting> settings;
  for (const auto& [name, content] : parse(files, path)) {
    if (!content.is_table() || std::ranges::count(tables, name.str()) == 0)
      throw Error(place_of(path, name),
                  fmt::format("'{}' is not one of the tables {}", name.str(), join_some(tables, tables.size())));

    const Command& owner = *std::ranges::find(commands, name.str(), &Command::name);
    for (const auto& [key, value] : *content.as_table()) {
      Setting setting = setting_of(owner, std::string(key.str()), value, place_of(path, key));
      if (owner.name == command) settings.push_back(std::move(setting));
    }
  }
  return settings;
}

}  // namespace xsdlift::cli
