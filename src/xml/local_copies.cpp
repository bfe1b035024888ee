// For https://example.org/units/2.0/units.xsd and the schema v2/main.xsd:
//
//   vendor/units/2.0/units.xsd   is the best, because most of its path is that of the address
//   v2/lib/units.xsd             is next, because it is nearest to the schema
//   vendor/units.xsd             will do
//   v1/lib/units.xsd             will not: it lies with another version
#include "xml/local_copies.h"

#include <algorithm>
#include <deque>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "xml/document.h"
#include "xml/neighbouring_schemas.h"

namespace xsdlift::xml {
namespace {

constexpr size_t kMostNames = 50'000;

size_t shared_last_steps(const std::string& a, const std::string& b) {
  const std::vector<std::string_view> first = steps_of(a);
  const std::vector<std::string_view> second = steps_of(b);
  return static_cast<size_t>(std::mismatch(first.rbegin(), first.rend(), second.rbegin(), second.rend()).first -
                             first.rbegin());
}

// A step that ends in a digit counts as a version.
bool names_other_version(const std::string& folders, const std::string& address) {
  return std::ranges::any_of(steps_of(folders), [&](std::string_view step) {
    return step.back() >= '0' && step.back() <= '9' && address.find(step) == std::string::npos;
  });
}

// Breadth first and within a limit, since a schema may lie in a home folder.
std::shared_ptr<const SessionFiles::PathsByName> list_tree(const FileSystem& files, const std::string& tree) {
  SessionFiles::PathsByName paths;
  size_t seen = 0;
  for (std::deque<std::string> folders{tree}; !folders.empty() && seen < kMostNames; folders.pop_front()) {
    for (const std::string& name : readable_names_in(files, folders.front())) {
      const std::string path = joined_path(folders.front(), name);
      ++seen;
      if (!files.is_folder(path)) {
        paths.emplace(name, path);
      } else if (!name.starts_with('.') && files.canonical(path) == path) {
        folders.push_back(path);
      }
    }
  }
  return std::make_shared<const SessionFiles::PathsByName>(std::move(paths));
}

}  // namespace

std::optional<std::string> find_local_copy(const SessionFiles& files, const std::string& main, std::string tree,
                                           const std::string& address, const std::vector<std::string>& namespaces) {
  if (tree.empty()) tree = files.repository_of(main);
  tree = files.canonical(tree.empty() ? files.beside(main, ".") : tree);
  const auto paths_by_name = files.listed_trees.get(tree, [&] { return list_tree(files, tree); });
  const std::string wanted = percent_decode(address);
  const std::string own_folder = files.canonical(files.beside(main, "."));

  std::multimap<std::pair<size_t, size_t>, std::string, std::greater<>> by_rank;
  const auto [first, last] = paths_by_name->equal_range(std::string(last_step_of(wanted)));
  for (auto at = first; at != last; ++at) {
    const std::string& path = at->second;
    const std::string shared = common_folder(own_folder, path);
    const bool is_apart = shared != own_folder && names_other_version(path_below(folder_of(path), shared), wanted);
    if (!is_apart && has_target_namespace(files, path, namespaces))
      by_rank.emplace(std::pair(shared_last_steps(path, wanted), shared.size()), path);
  }
  if (by_rank.empty()) return std::nullopt;

  const std::string& best = by_rank.begin()->second;
  const auto differs = [&](const auto& rival) { return files.read(rival.second) != files.read(best); };
  if (std::any_of(by_rank.begin(), by_rank.upper_bound(by_rank.begin()->first), differs)) return std::nullopt;
  return files.beside(main, std::filesystem::path(best).lexically_relative(own_folder).string());
}

bool has_target_namespace(const FileSystem& files, const std::string& path,
                          const std::vector<std::string>& namespaces) {
  try {
    const Document document = Document::load(files, path);
    return std::ranges::count(namespaces, collapse(attribute(document.root(), "targetNamespace").value_or(""))) > 0;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace xsdlift::xml
