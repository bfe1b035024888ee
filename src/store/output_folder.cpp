// To read a file one needs its own permission, and the right to enter every folder above it. So a copy gets the access
// of its original, and so does each folder that is made for it. Some folders above the original have no such copy:
// they lie above the store, or the folder in their place was there already. If one of those keeps people out, and no
// folder above the copy does the same, then what is made next is closed to those people instead.
//
// Everything is made for its owner alone, and opened up afterwards. A folder that is there is not changed.
#include "store/output_folder.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "store/disk.h"
#include "store/file_kind.h"

namespace xsdlift::store {
namespace {

constexpr size_t kCopiedAtOnce = size_t{1} << 20;

const std::string& name_under_out(const Entry& entry) {
  static const std::string for_standard_input = "stdin.xml";
  return entry.name.path == "-" ? for_standard_input : entry.label;
}

void copy_rest(ByteSource& source, int descriptor, const std::string& path) {
  std::string buffer(kCopiedAtOnce, '\0');
  while (const size_t count = source.read(buffer))
    write_all(descriptor, std::string_view(buffer).substr(0, count), path);
}

// Such a link could lead whoever uses the copy to any file.
bool leads_out(const Entry& entry) {
  const std::filesystem::path target =
      (std::filesystem::path(entry.label).parent_path() / entry.held->link).lexically_normal();
  return target.is_absolute() || (!target.empty() && *target.begin() == "..");
}

}  // namespace

OutputFolder::OutputFolder(std::string path, std::set<std::string> protected_files)
    : path_(std::move(path)),
      canonical_(canonical_path(path_)),
      protected_files_(std::move(protected_files)),
      existed_(is_folder(path_)) {
  const auto status = status_of(path_);
  if (status && !existed_) throw Error({path_}, "cannot make the folder: a file is in its place");
  if (!status || status->st_uid != geteuid()) check_can_write(path_, existed_ ? "write" : "make the folder");
}

void OutputFolder::make(const std::string& original, bool is_public) {
  std::error_code error;
  std::filesystem::create_directories(original.empty() ? canonical_ : folder_of(canonical_), error);
  if (error) throw Error({path_}, "cannot make the folder: " + error.message());
  if (!is_public && !existed_ && chmod(canonical_.c_str(), S_IRWXU) != 0) throw system_error(path_, "make the folder");
  if (original.empty() || canonical_ == "/") return;

  OutputWriter writer(*this);
  writer.load_sources(canonical_path(original));
  writer.open_targets_down_to(folder_of(canonical_));
  writer.open_target(last_step_of(canonical_), writer.sources_.size() - 1);
}

void OutputFolder::set_mode_later(const std::string& path, mode_t mode) {
  const std::lock_guard lock(mutex_);
  final_modes_[path] = mode;
}

void OutputFolder::finish() {
  for (const auto& [path, mode] : std::exchange(final_modes_, {})) {
    const FolderAndName folder = open_parent(canonical_, joined_path(path_below(path, canonical_), "."));
    if (fchmod(folder.folder.get(), mode) != 0) throw system_error(path, "keep its mode");
  }
}

std::string OutputFolder::path_for(const Entry& entry) const { return joined_path(path_, name_under_out(entry)); }

void OutputFolder::check_target(const Entry& entry, std::span<const std::string_view> versions) const {
  const std::string path = path_for(entry);
  const std::string location = joined_path(canonical_, name_under_out(entry));
  if (protected_files_.contains(location) || location == entry.name.location) {
    throw Error({path}, "not written, because the run uses that file for something else");
  }

  const auto status = status_of(path, Links::kNotFollowed);
  if (!status || S_ISLNK(status->st_mode)) return;
  if (S_ISREG(status->st_mode) && !versions.empty()) {
    if (is_same_kind(path, versions)) return;
  }
  throw Error({path}, "not written, because a file of another kind is there; remove it, or choose another --out");
}

void OutputFolder::check_writable(const Entry& entry, std::span<const std::string_view> versions) const {
  const std::string path = path_for(entry);
  const std::string inside = folder_of(name_under_out(entry));
  std::string folder = canonical_;
  for (const std::string_view step : existed_ ? steps_of(inside) : std::vector<std::string_view>{}) {
    const auto status = status_of(joined_path(folder, step), Links::kNotFollowed);
    if (!status) break;
    if (!S_ISDIR(status->st_mode)) throw not_a_folder(path, step);
    folder = joined_path(folder, step);
  }

  // The owner of a read-only copy opens it up for the run.
  const auto status = status_of(folder);
  if (status && status->st_uid != geteuid()) check_can_write(folder, "write");
  check_target(entry, versions);
}

std::string OutputFolder::earlier_copy(const Entry& entry) const {
  const std::string path = path_for(entry);
  struct stat status {};
  const bool is_absent = lstat(path.c_str(), &status) != 0 && (errno == ENOENT || errno == ENOTDIR);
  return is_absent || protected_files_.contains(joined_path(canonical_, name_under_out(entry))) ? "" : path;
}

void OutputWriter::load_sources(const std::string& folder) {
  while (!sources_.empty() && !lies_within(folder, sources_.back().path)) sources_.pop_back();
  if (folder.empty()) return;
  if (sources_.empty()) sources_.push_back({"/", Access::of_folder("/")});

  const std::string rest = path_below(folder, sources_.back().path);
  for (const std::string_view step : steps_of(rest)) {
    const std::string path = joined_path(sources_.back().path, step);
    sources_.push_back({path, Access::of_folder(path)});
  }
}

void OutputWriter::open_targets_down_to(const std::string& folder) {
  std::vector<Folder> targets;
  targets.push_back({"/", Access::of_folder("/")});
  for (const std::string_view step : steps_of(folder)) {
    const std::string path = joined_path(targets.back().path, step);
    targets.push_back({path, Access::of_folder(path)});
  }

  targets.back().descriptor = FileDescriptor(open(folder.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  if (!targets.back().descriptor) throw system_error(folder, "open the folder");
  targets_ = std::move(targets);
  base_ = targets_.size();
}

Access OutputWriter::restricted(Access access, size_t source_count) const {
  for (const Folder& source : std::span(sources_).first(source_count)) {
    const auto stands_in = [&](const Folder& target) { return target.access.admits_no_more_than(source.access); };
    if (std::ranges::none_of(targets_, stands_in)) access.restrict_to(source.access);
  }
  return access;
}

// `source` is the position of the folder's original, if it has one.
void OutputWriter::open_target(std::string_view step, std::optional<size_t> source) {
  const int parent = targets_.back().descriptor.get();
  const std::string path = joined_path(targets_.back().path, step);
  if (step == "..") throw Error({path}, "the path leads out of the folder");

  const bool made = mkdirat(parent, std::string(step).c_str(), source ? S_IRWXU : ACCESSPERMS) == 0;
  if (!made && errno != EEXIST) throw system_error(path, "make the folder");
  FileDescriptor opened = open_folder_in(parent, step, path);
  if (!opened) throw system_error(path, "open the folder");

  if (made && source) give_access_of_copy(opened.get(), restricted(sources_[*source].access, *source), true, path);
  Access access = Access::of_folder(path);

  // The copy of a read-only folder stays writable while it is filled.
  const bool is_read_only_copy =
      source && (access.mode & S_IWUSR) == 0 && (sources_[*source].access.mode & S_IWUSR) == 0;
  if (is_read_only_copy && fchmod(opened.get(), access.mode | S_IRWXU) == 0) folder_.set_mode_later(path, access.mode);
  targets_.push_back({path, std::move(access), std::move(opened)});
}

FolderAndName OutputWriter::enter(const Entry& entry) {
  const std::string& name = name_under_out(entry);
  const std::string inside = folder_of(name);
  const std::string folder = joined_path(folder_.canonical_, inside);
  load_sources(entry.is_file() ? folder_of(entry.name.location) : "");

  if (targets_.empty()) open_targets_down_to(folder_.canonical_);
  while (targets_.size() > base_ && !lies_within(folder, targets_.back().path)) targets_.pop_back();

  // Counted from the end, each step has its original in the document's own path.
  const std::vector<std::string_view> steps = steps_of(inside);
  for (size_t at = targets_.size() - base_; at < steps.size(); ++at) {
    const size_t from_end = steps.size() - at;
    open_target(steps[at], from_end < sources_.size() ? std::optional(sources_.size() - from_end) : std::nullopt);
  }
  return {FileDescriptor(), std::string(last_step_of(name)), folder_.path_for(entry)};
}

void OutputWriter::write(const Entry& entry, std::string_view input, std::string_view bytes, StoredBytes& original,
                         bool copies_rest) {
  FolderAndName target = enter(entry);
  const int folder = targets_.back().descriptor.get();
  const std::optional<Access> own = original.access();
  const Access access = restricted(own ? *own : own_access(DEFFILEMODE), sources_.size());

  // Another thread may be giving the folder the default ACL of its original just now.
  const bool may_inherit =
      targets_.back().access.has_default_acl() || (!sources_.empty() && sources_.back().access.has_default_acl());
  const auto fill = [&](int file) {
    write_all(file, bytes, target.path);
    if (copies_rest) copy_rest(original, file, target.path);
    give_access_of_copy(file, access, may_inherit, target.path);
  };

  const bool is_protected = folder_.protected_files_.contains(joined_path(targets_.back().path, target.name));
  const int flags = O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC;
  FileDescriptor fresh(is_protected ? -1 : openat(folder, target.name.c_str(), flags, S_IRUSR | S_IWUSR));
  if (fresh) {
    try {
      fill(fresh.get());
      return fresh.close(target.path);
    } catch (const Error&) {
      unlinkat(folder, target.name.c_str(), 0);
      throw;
    }
  }
  if (!is_protected && errno != EEXIST) throw system_error(target.path, "write");

  // A file that is there is replaced, and never written through.
  folder_.check_target(entry, std::array{input, bytes});
  target.folder = FileDescriptor(dup(folder));
  Temporary temporary(target);
  fill(temporary.descriptor());
  FileDescriptor(dup(temporary.descriptor())).close(target.path);
  temporary.take_place_of_target();
}

// Its mode comes last, since it may keep its owner from filling it.
void OutputWriter::copy_folder(const Entry& entry) {
  if (entry.label.empty()) return;
  Entry inside = entry;
  inside.label += "/-";
  enter(inside);
  folder_.set_mode_later(targets_.back().path, entry.held->access.mode | S_IXUSR | S_IRUSR);
}

void OutputWriter::copy_link(const Entry& entry) {
  if (entry.held && leads_out(entry)) return;
  const FolderAndName target = enter(entry);
  const int folder = targets_.back().descriptor.get();
  folder_.check_target(entry, {});

  std::error_code error;
  const std::filesystem::path text =
      entry.held ? std::filesystem::path(entry.held->link) : std::filesystem::read_symlink(entry.name.path, error);
  if (error) throw Error({entry.name.path}, "cannot read the link: " + error.message());

  const bool is_free = unlinkat(folder, target.name.c_str(), 0) == 0 || errno == ENOENT;
  if (!is_free || symlinkat(text.c_str(), folder, target.name.c_str()) != 0)
    throw system_error(target.path, "copy the link");
}

}  // namespace xsdlift::store
