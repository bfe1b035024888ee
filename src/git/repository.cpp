#include "git/repository.h"

#include <fmt/format.h>

#include "base/byte_source.h"
#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::git {
namespace {

constexpr uint64_t kMostSeconds = 600;
constexpr size_t kMostListingBytes = size_t{1} << 30;

// A name often comes from a variable, and git would obey one such as --output=FILE.
void refuse_option(const std::string& name) {
  if (name.starts_with('-')) throw Error(fmt::format("'{}' is no revision: it starts with a dash", name));
}

Entry::Kind kind_of_mode(const std::string& mode) {
  if (mode == "120000") return Entry::Kind::kLink;
  return mode == "160000" ? Entry::Kind::kSubmodule : Entry::Kind::kFile;
}

}  // namespace

Repository::Repository() : top_(trim(git({"rev-parse", "--show-cdup"}))) {}

// --git-dir wins over the GIT_DIR of a hook, which is that of the outer repository.
Repository::Repository(const std::string& folder) : command_{"git", "--git-dir=" + folder + "/.git"}, top_(folder) {}

posix::Finished Repository::try_git(const posix::Strings& words) const {
  posix::Strings all = command_;
  all.insert(all.end(), words.begin(), words.end());
  return posix::run_to_end(all, "", kMostSeconds, kMostListingBytes);
}

std::string Repository::git(const posix::Strings& words) const {
  posix::Finished finished = try_git(words);
  if (finished.failure.empty()) return std::move(finished.output);
  throw Error(fmt::format("git {} {}: {}", words[0], finished.failure, shorten(collapse(finished.errors), 400)));
}

bool Repository::is_shallow() const { return trim(git({"rev-parse", "--is-shallow-repository"})) == "true"; }

Error Repository::no_such(const std::string& what) const {
  return Error(is_shallow() ? what + "; this clone is shallow, and git fetch --unshallow --tags gets the rest" : what);
}

std::vector<std::string> Repository::tags(const std::string& pattern) const {
  refuse_option(pattern);
  // Without the suffixes, v2.0-rc1 would come after v2.0.
  posix::Strings words;
  for (const char* suffix : {"-alpha", "-beta", "-pre", "-rc", "-RC"})
    words.insert(words.end(), {"-c", std::string("versionsort.suffix=") + suffix});
  words.insert(words.end(), {"tag", "--list", "--no-column", "--sort=version:refname", "--", pattern});

  std::vector<std::string> found = split_words(git(words));
  if (found.empty()) throw no_such(fmt::format("no tag matches '{}'", pattern));
  return found;
}

std::string Repository::tree_of(const std::string& revision) const {
  refuse_option(revision);
  std::string commit = revision;
  if (const size_t dots = revision.find("..."); dots != std::string::npos) {
    const auto or_head = [](const std::string& name) { return name.empty() ? "HEAD" : name; };
    const posix::Finished base =
        try_git({"merge-base", "--", or_head(revision.substr(0, dots)), or_head(revision.substr(dots + 3))});
    if (!base.failure.empty()) throw no_such(fmt::format("the revisions of '{}' have no commit in common", revision));
    commit = trim(base.output);
  }

  const posix::Finished tree = try_git({"rev-parse", "--verify", "--quiet", commit + "^{tree}"});
  if (tree.failure.empty()) return std::string(trim(tree.output));
  if (revision == "HEAD" && try_git({"symbolic-ref", "--quiet", "HEAD"}).failure.empty()) return "";
  throw no_such(fmt::format("there is no revision '{}'", revision));
}

Entries Repository::entries(const std::string& revision) {
  const bool is_index = revision.empty();
  const std::string tree = is_index ? "" : tree_of(revision);
  if (!is_index && tree.empty()) return {};

  // "MODE OBJECT STAGE<tab>PATH" for the index, and "MODE TYPE OBJECT<tab>PATH" for a tree.
  const std::string listing = is_index ? git({"ls-files", "--stage", "-z", "--full-name", "--", top_ + "."})
                                       : git({"ls-tree", "-r", "-z", "--full-tree", tree});
  Entries found;
  for (const std::string_view line : split_at(listing, '\0')) {
    const size_t tab = line.find('\t');
    if (tab == std::string_view::npos) continue;

    const std::vector<std::string> fields = split_words(line.substr(0, tab));
    const std::string path(line.substr(tab + 1));
    const bool is_unmerged = is_index && fields.at(2) != "0";
    const Entry entry{is_unmerged ? Entry::Kind::kUnmerged : kind_of_mode(fields.at(0)), fields.at(is_index ? 1 : 2),
                      this};
    found.emplace(path, entry);
    if (entry.kind == Entry::Kind::kSubmodule) add_submodule(path, entry.object, found);
  }
  return found;
}

void Repository::add_submodule(const std::string& path, const std::string& commit, Entries& entries) {
  std::unique_ptr<Repository>& submodule = submodules_[path];
  if (!submodule) submodule = std::make_unique<Repository>(joined_path(top_, path));
  if (!submodule->try_git({"cat-file", "-e", commit}).failure.empty()) return;

  entries.erase(path);
  for (const auto& [inner, entry] : submodule->entries(commit)) entries.emplace(joined_path(path, inner), entry);
}

std::string Repository::read(const std::string& object) {
  if (!reader_) {
    auto [channel, socket] = posix::Channel::open();
    posix::Strings words = command_;
    words.insert(words.end(), {"cat-file", "--batch"});
    reader_.emplace(words, posix::ChildProcess::Streams{.input = socket.get(), .output = socket.get()});
    channel_ = std::move(channel);
  }

  // The answer is "OBJECT blob SIZE", the bytes and a line end.
  channel_->send_bytes(object + "\n");
  const std::vector<std::string> heading = split_words(channel_->receive_line().value_or(""));
  const size_t size = heading.size() == 3 ? std::stoull(heading[2]) : 0;
  const bool can_read = heading.size() == 3 && size <= kMaxFileBytes;
  std::optional<std::string> bytes = can_read ? channel_->receive_bytes(size) : std::nullopt;
  if (bytes && channel_->receive_line()) return std::move(*bytes);

  reader_.reset();
  throw Error(size > kMaxFileBytes ? fmt::format("it is larger than the limit of {} MB", kMaxFileBytes >> 20)
                                   : "git cannot read the object " + object);
}

}  // namespace xsdlift::git
