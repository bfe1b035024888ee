// An import that was found by a catalog, by its namespace or among the built-in schemas would not be found by the
// reader's tools. So it is given the relative path of a file that is attached too.
#include <filesystem>

#include <algorithm>
#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "diff/file_pairs.h"
#include "report/review/review.h"
#include "xml/encoding.h"

namespace xsdlift::report {
namespace {

using NamesByPath = std::map<std::string, std::string>;

std::string with_location(std::string text, const xmlNode* link, const std::string& location) {
  const std::optional<std::string> written = xml::attribute(link, "schemaLocation");
  const std::string known = escape_attribute(written.value_or(xml::attribute(link, "namespace").value_or("")));
  const std::string opening = "<" + xml::written_name(link);

  for (size_t open = text.find(opening); open != std::string::npos; open = text.find(opening, open + 1)) {
    const std::string tag = text.substr(open, text.find('>', open) - open);
    const size_t from = written ? tag.find("schemaLocation") : 0;
    const size_t at = std::min(tag.find('"' + known + '"', from), tag.find('\'' + known + '\'', from));
    if (at == std::string::npos || (!written && tag.find("schemaLocation") != std::string::npos)) continue;

    return written ? text.replace(open + at + 1, known.size(), location)
                   : text.insert(open + at + known.size() + 2, " schemaLocation=\"" + location + "\"");
  }
  return text;
}

std::string with_relative_links(const SessionFiles& files, const xml::SchemaFiles& schema, const xml::SchemaFile& file,
                                const NamesByPath& names) {
  namespace fs = std::filesystem;
  const fs::path folder = fs::path(names.at(files.canonical(file.document.file()))).parent_path();
  std::string text = files.read_unpadded(file.document.file());
  for (const xmlNode* link : xml::child_elements(file.document.root())) {
    if (!file.links.contains(link)) continue;
    const fs::path target = names.at(files.canonical(schema.files[file.links.at(link)].document.file()));
    const std::string written = percent_decode(xml::attribute(link, "schemaLocation").value_or(""));
    if ((folder / written).lexically_normal() != target)
      text = with_location(text, link, percent_encode(target.lexically_relative(folder).string(), "/"));
  }
  return text;
}

NamesByPath names_for(const SessionFiles& files, const std::vector<std::string>& paths) {
  std::vector<std::string> on_disk;
  std::ranges::copy_if(paths, std::back_inserter(on_disk),
                       [&](const std::string& each) { return !is_builtin_path(each) && !files.containers.find(each); });
  const std::vector<std::string> below = on_disk.empty() ? on_disk : diff::names_below_common_folder(files, on_disk);

  NamesByPath names;
  std::set<std::string> taken(below.begin(), below.end());
  for (size_t at = 0; at < on_disk.size(); ++at) names.emplace(files.canonical(on_disk[at]), below[at]);
  for (const std::string& path : paths) {
    if (names.contains(files.canonical(path))) continue;
    std::string name = is_builtin_path(path) ? std::string(last_step_of(path)) : files.containers.find(path)->name;
    while (!taken.insert(name).second) name.insert(0, "other/");
    names.emplace(files.canonical(path), name);
  }
  return names;
}

NamesByPath compared_names(const Review& review) {
  NamesByPath names;
  for (const diff::FilePair& each : review.comparison.files) {
    if (!each.paths[kNew].empty()) names.emplace(review.files.canonical(each.paths[kNew]), each.new_name);
  }
  return names;
}

std::string name_in_request(const SessionFiles& files, const NamesByPath& compared, const std::string& path) {
  if (const ContainerMember* mounted = files.containers.find(path)) return mounted->name;
  const auto known = compared.find(files.canonical(path));
  return known == compared.end() ? std::string(last_step_of(path)) : known->second;
}

std::vector<std::string> revised_paths(const Review& review) {
  std::vector<std::string> paths;
  for (const ChangedSource& source : review.sources) {
    if (!source.versions.file.paths[kNew].empty()) paths.push_back(source.versions.file.paths[kNew]);
  }
  return paths;
}

std::set<std::string> identities_of(const FileSystem& files, const std::vector<std::string>& paths) {
  std::set<std::string> identities;
  for (const std::string& path : paths) identities.insert(files.canonical(path));
  return identities;
}

std::vector<const xml::SchemaFiles*> revised_schemas(const Review& review) {
  const std::set<std::string> revised = identities_of(review.files, revised_paths(review));
  const auto is_revised = [&](const xml::SchemaFile& each) {
    return revised.contains(review.files.canonical(each.document.file()));
  };

  std::vector<const xml::SchemaFiles*> schemas;
  for (const auto& schema : review.comparison.new_schemas) {
    if (std::ranges::any_of(schema->files, is_revised)) schemas.push_back(schema.get());
  }
  return schemas;
}

}  // namespace

std::vector<NamedBytes> unquoted_schemas(const Review& review) {
  const SessionFiles& files = review.files;
  const NamesByPath compared = compared_names(review);
  std::set<std::string> seen = identities_of(review.files, revised_paths(review));
  std::vector<NamedBytes> unquoted;
  for (const xml::SchemaFiles* schema : revised_schemas(review)) {
    for (const xml::SchemaFile& file : schema->files) {
      const std::string& path = file.document.file();
      if (is_builtin_path(path) || !seen.insert(files.canonical(path)).second) continue;

      // The parsed text would not do: a member's is padded to its container's line numbers.
      const std::string bytes = files.read_unpadded(path);
      const std::string text = xml::decode(bytes, xml::detect_encoding(bytes), path);
      unquoted.push_back({name_in_request(files, compared, path), replace_all(text, "\r", "")});
    }
  }
  return unquoted;
}

std::vector<NamedBytes> attached_schemas(const Review& review) {
  const SessionFiles& files = review.files;
  const std::vector<std::string> revised = revised_paths(review);
  std::vector<std::string> paths = revised;
  const std::vector<const xml::SchemaFiles*> schemas = revised_schemas(review);
  for (const xml::SchemaFiles* schema : schemas) {
    for (const xml::SchemaFile& file : schema->files) paths.push_back(file.document.file());
  }

  const NamesByPath names = names_for(files, paths);
  std::map<std::string, std::string> texts;
  for (const std::string& path : revised) texts[names.at(files.canonical(path))] = files.read_unpadded(path);
  for (const xml::SchemaFiles* schema : schemas) {
    for (const xml::SchemaFile& file : schema->files)
      texts[names.at(files.canonical(file.document.file()))] = with_relative_links(files, *schema, file, names);
  }

  std::vector<NamedBytes> attached;
  attached.reserve(texts.size());
  for (auto& [name, text] : texts) attached.push_back({name, std::move(text)});
  return attached;
}

}  // namespace xsdlift::report
