#include "git/revision_files.h"

#include <fmt/format.h>

#include <set>

#include "base/paths.h"

namespace xsdlift::git {
namespace {

constexpr int kMostLinks = 40;

struct RevisionPath {
  std::string prefix;  // "git:v1:"
  std::string path;

  std::string revision() const { return std::string(revision_of(prefix)); }
};

// None for a file of the work tree.
std::optional<RevisionPath> parse(std::string_view path) {
  if (path.starts_with("/git:")) path.remove_prefix(1);
  if (revision_prefix(path).empty()) return std::nullopt;
  return RevisionPath{std::string(revision_prefix(path)), std::string(without_revision(path))};
}

// The entry of the path itself, or of a link or submodule through which it leads.
Entries::const_iterator first_entry_on(const Entries& entries, const std::string& path) {
  for (size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1)) {
    if (const auto found = entries.find(path.substr(0, slash)); found != entries.end()) return found;
  }
  return entries.find(path);
}

}  // namespace

bool RevisionFiles::Found::is_folder() const {
  const auto first = entries->lower_bound(prefix());
  return path.empty() || (first != entries->end() && first->first.starts_with(prefix()));
}

const std::string& RevisionFiles::top() const {
  const std::lock_guard lock(mutex_);
  if (!repository_) top_ = work_tree_->absolute(repository_.emplace().top() + ".");
  return top_;
}

const Entries& RevisionFiles::entries_of(const std::string& revision) const {
  if (!revisions_.contains(revision)) revisions_[revision] = repository_->entries(revision);
  return revisions_.at(revision);
}

RevisionFiles::Found RevisionFiles::find(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  const RevisionPath named = *parse(path);
  std::string full = work_tree_->absolute(named.path);
  if (!lies_within(full, top())) full = work_tree_->canonical(full);
  const Entries& entries = entries_of(named.revision());

  for (int links = 0; links < kMostLinks; ++links) {
    if (!lies_within(full, top())) throw Error("it lies outside the repository");

    const std::string inside = path_below(full, top());
    const auto first = first_entry_on(entries, inside);
    if (first == entries.end()) return {&entries, inside, nullptr};

    const auto& [name, entry] = *first;
    if (entry.kind != Entry::Kind::kLink) {
      const bool stands_for_it = name == inside || entry.kind == Entry::Kind::kSubmodule;
      return {&entries, inside, stands_for_it ? &entry : nullptr};
    }

    const std::string target = entry.repository->read(entry.object);
    const std::string start = target.starts_with('/') ? "" : folder_of(joined_path(top(), name));
    full = work_tree_->absolute(joined_path(start, target) + inside.substr(name.size()));
  }
  throw Error("its symbolic links form a loop");
}

FileSystem::Kind RevisionFiles::kind_of(const std::string& path) const {
  if (!parse(path)) return work_tree_->kind_of(path);
  try {
    const Found found = find(path);
    // What a submodule would hold cannot be read, which is worse than absent: it may differ between revisions.
    if (found.entry) return Kind::kFile;
    return found.is_folder() ? Kind::kFolder : Kind::kAbsent;
  } catch (const Error&) {
    return Kind::kAbsent;
  }
}

std::string RevisionFiles::read(const std::string& path) const {
  if (!parse(path)) return work_tree_->read(path);
  try {
    const std::lock_guard lock(mutex_);
    const Found found = find(path);
    if (found.is_folder()) throw Error("it is a folder");
    if (!found.entry)
      throw Error(parse(path)->revision().empty() ? "the index has no such file" : "that revision has no such file");
    if (found.entry->kind == Entry::Kind::kUnmerged) throw Error("its merge conflict is not resolved");
    if (found.entry->kind == Entry::Kind::kSubmodule)
      throw Error("it is in a submodule that is not checked out, or lacks the commit " + found.entry->object);
    return found.entry->repository->read(found.entry->object);
  } catch (const Error& error) {
    throw Error({path}, std::string("cannot read: ") + error.what());
  }
}

std::vector<std::string> RevisionFiles::names_in(const std::string& folder) const {
  if (!parse(folder)) return work_tree_->names_in(folder);
  if (!is_folder(folder)) throw Error({folder}, "cannot read the folder: that revision has none of this name");

  const Found found = find(folder);
  const std::string prefix = found.prefix();
  std::set<std::string> names;
  for (auto at = found.entries->lower_bound(prefix); at != found.entries->end() && at->first.starts_with(prefix); ++at)
    names.emplace(steps_of(std::string_view(at->first).substr(prefix.size()))[0]);
  return {names.begin(), names.end()};
}

std::string RevisionFiles::absolute(const std::string& path) const {
  const std::optional<RevisionPath> named = parse(path);
  return named ? "/" + named->prefix + work_tree_->absolute(named->path) : work_tree_->absolute(path);
}

std::string RevisionFiles::canonical(const std::string& path) const {
  const std::optional<RevisionPath> named = parse(path);
  if (!named) return work_tree_->canonical(path);
  return exists(path) ? "/" + named->prefix + joined_path(top(), find(path).path) : absolute(path);
}

std::string RevisionFiles::beside(const std::string& file, const std::string& relative) const {
  const std::optional<RevisionPath> named = parse(file);
  const std::string plain = work_tree_->beside(named ? named->path : file, relative);
  if (named && !is_builtin_path(plain) && lies_within(work_tree_->absolute(plain), top())) return named->prefix + plain;
  // Only the user names a revision, and never a schema.
  return revision_prefix(plain).empty() ? plain : "./" + plain;
}

std::string RevisionFiles::repository_of(const std::string& path) const {
  if (const std::optional<RevisionPath> named = parse(path)) return "/" + named->prefix + top();
  for (std::string folder = canonical(path); folder.size() > 1; folder = folder_of(folder)) {
    if (exists(folder + "/.git")) return folder;
  }
  return "";
}

}  // namespace xsdlift::git
