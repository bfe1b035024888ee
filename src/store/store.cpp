#include "store/store.h"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/text.h"
#include "store/safe_files.h"
#include "xml/encoding.h"

namespace xsdlift {
namespace {

namespace fs = std::filesystem;
using Kind = Entry::Kind;

std::string joined(const std::string& folder, const std::string& name) {
  if (folder.empty() || name.empty()) return folder + name;
  return folder.ends_with('/') ? folder + name : folder + "/" + name;
}

unsigned char type_at(const std::string& path) {
  struct stat status {};
  return static_cast<unsigned char>(IFTODT(lstat(path.c_str(), &status) == 0 ? status.st_mode : S_IFREG));
}

Kind kind_of(const std::string& name, unsigned char type) {
  if (type == DT_REG) return is_temporary_name(name) ? Kind::kTemporary : Kind::kFile;
  return type == DT_LNK ? Kind::kLink : Kind::kSpecial;
}

bool is_version_control(const std::string& name) { return name == ".git" || name == ".svn" || name == ".hg"; }

}  // namespace

std::string Entry::path() const { return joined(root, inside); }

bool lies_within(const std::string& path, const std::string& folder) {
  return path == folder || path.starts_with(folder.ends_with('/') ? folder : folder + "/");
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::vector<std::string> read_path_list(const std::string& file) {
  std::string text = file == "-" ? read_all(STDIN_FILENO, file) : read_file(file);
  const Encoding encoding = detect_encoding(text);
  if (!encoding.byte_order_mark.empty()) text = decode(text, encoding, file);
  const std::string_view ends = text.find('\0') != std::string::npos ? std::string_view("\0", 1) : "\r\n";
  std::vector<std::string> paths;
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find_first_of(ends, at), text.size());
    // Only a list with NUL bytes can name a file that starts or ends with a blank.
    const std::string_view line = std::string_view(text).substr(at, end - at);
    const std::string path(ends.size() == 1 ? line : trim(line));
    if (!is_blank(path)) paths.push_back(fs::path(path).lexically_normal().string());
    at = end + 1;
  }
  std::ranges::sort(paths);
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

Store::Store(const StoreOptions& options) : options_(options) {
  for (const std::string& path : options.paths) {
    if (path != "-" && access(path.c_str(), F_OK) != 0) throw system_error(path, "read");
  }
  if (options.listed && !options.paths.empty() && (options.paths.size() > 1 || !is_folder(options.paths[0]))) {
    throw Error("with --files-from, give no PATH, or the one folder in which the listed files lie");
  }
}

bool Store::in_shard(const Entry& entry) const {
  // The low bits of FNV-1a depend only on the low bits of the text.
  const uint64_t hash = stable_hash(entry.relative);
  return options_.shards == 1 || (hash ^ (hash >> 32)) % options_.shards == options_.shard;
}

Entry Store::entry_for(const std::string& inside, Kind kind) const { return {kind, root_, inside, inside}; }

std::optional<Entry> Store::enter(const std::string& inside) {
  const std::string path = joined(root_, inside);
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  if (!folder) {
    const Error error = system_error(path, "read the folder");
    Entry entry = entry_for(inside, Kind::kUnreadable);
    entry.error = error.what();
    return entry;
  }
  Level& level = levels_.emplace_back(Level{inside});
  while (const dirent* found = readdir(folder.get())) {
    const std::string name = &found->d_name[0];
    if (name == "." || name == ".." || is_version_control(name)) continue;
    level.names.emplace_back(name, found->d_type == DT_UNKNOWN ? type_at(joined(path, name)) : found->d_type);
  }
  std::ranges::sort(level.names, std::greater<>());
  return std::nullopt;
}

std::optional<Entry> Store::start(const std::string& path) {
  if (path == "-") return Entry{Kind::kStandardInput, "", "-", "-", true};
  if (is_folder(path)) {
    root_ = path;
    canonical_root_ = canonical_path(path);
    return enter("");
  }
  const std::string name = fs::path(path).filename().string();
  return Entry{kind_of(name, type_at(path)), fs::path(path).parent_path().string(), name, name, true};
}

std::optional<Entry> Store::start_listed(const std::string& path) {
  const auto climbs = [](const std::string& each) { return each == ".." || each.starts_with("../"); };
  if (options_.paths.empty()) {
    // A listed folder is passed over: `find` lists the files in it too.
    if (is_folder(path)) return std::nullopt;
    std::optional<Entry> entry = start(path == "-" ? "./-" : path);
    entry->relative = fs::path(climbs(path) ? canonical_path(path) : path).relative_path().string();
    return entry;
  }
  root_ = options_.paths[0];
  if (canonical_root_.empty()) canonical_root_ = canonical_path(root_);
  const fs::path given(path);
  const std::string full = joined(canonical_path(given.parent_path().string()), given.filename().string());
  const bool from_here =
      lies_within(full, canonical_root_) && (given.is_absolute() || access(joined(root_, path).c_str(), F_OK) != 0);
  const std::string inside = from_here ? fs::path(full).lexically_relative(canonical_root_).string() : path;
  if (inside.starts_with('/') || climbs(inside))
    return Entry{Kind::kUnreadable, "", path, path, true, path + ": the file lies outside " + root_};
  const unsigned char type = type_at(joined(root_, inside));
  if (type == DT_DIR) return std::nullopt;
  Entry entry = entry_for(inside, kind_of(given.filename().string(), type));
  entry.named = true;
  return entry;
}

std::optional<Entry> Store::next() {
  const std::vector<std::string>& starts = options_.listed ? *options_.listed : options_.paths;
  while (!levels_.empty() || started_ < starts.size()) {
    std::optional<Entry> entry;
    if (levels_.empty()) {
      const std::string& path = starts[started_++];
      entry = options_.listed ? start_listed(path) : start(path);
    } else if (levels_.back().names.empty()) {
      levels_.pop_back();
    } else {
      const auto [name, type] = std::move(levels_.back().names.back());
      levels_.back().names.pop_back();
      const std::string inside = joined(levels_.back().inside, name);
      if (!options_.excluded.empty() && options_.excluded.contains(joined(canonical_root_, inside))) continue;
      entry = type == DT_DIR ? enter(inside) : entry_for(inside, kind_of(name, type));
    }
    if (entry) return entry;
  }
  return std::nullopt;
}

}  // namespace xsdlift
