#include "transform/saxon_process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>

#include "base/file_system.h"
#include "base/text.h"

namespace xsdlift::transform {
namespace {

constexpr const char* kPackages = "install the Debian packages libsaxonhe-java and default-jre-headless";

// Java compiles the source as it starts, so the build needs no Java. It takes only a file of such a name.
class ServerSource {
 public:
  ServerSource() {
    const char* folder = std::getenv("TMPDIR");
    path = fmt::format("{}/xsdlift-XXXXXX.java", folder && *folder ? folder : "/tmp");
    const posix::FileDescriptor file(mkostemps(path.data(), std::string_view(".java").size(), O_CLOEXEC));
    if (!file) throw posix::system_error(path, "write");
    posix::write_all(file.get(), builtin_files().read("builtin:/src/transform/SaxonServer.java"), path);
  }
  ServerSource(const ServerSource&) = delete;
  ~ServerSource() { unlink(path.c_str()); }

  std::string path;
};

std::string saxon_jar() {
  const char* chosen = std::getenv("XSDLIFT_SAXON_JAR");
  std::string jar = chosen ? chosen : "/usr/share/java/Saxon-HE.jar";
  if (access(jar.c_str(), R_OK) != 0) throw Error(fmt::format("{} is missing; {}", jar, kPackages));
  return jar;
}

// Java always warns that its security manager is deprecated.
std::string first_complaint_in(int log) {
  std::array<char, 4096> start{};
  const ssize_t size = std::max<ssize_t>(pread(log, start.data(), start.size(), 0), 0);
  std::vector<std::string> lines;
  for (const std::string_view line : split_lines({start.data(), static_cast<size_t>(size)})) {
    if (!line.starts_with("WARNING:") && lines.size() < 2) lines.emplace_back(trim(line));
  }
  return lines.empty() ? "" : ": " + shorten(join(lines, "; "), 300);
}

}  // namespace

SaxonProcess::SaxonProcess() {
  const std::string jar = saxon_jar();
  const ServerSource source;
  auto [channel, childs_end] = posix::Channel::open();
  channel_ = std::move(channel);
  try {
    // With less inlining and the simplest collector, Java leaves more of the cores to the work.
    process_.emplace(posix::Strings{"java", "-XX:MaxInlineLevel=4", "-XX:FreqInlineSize=80", "-XX:+UseSerialGC",
                                    "-XX:-UsePerfData", "-XX:+ExitOnOutOfMemoryError", "-Xss16m", "-Duser.timezone=UTC",
                                    "-Djava.security.manager=allow", "-cp", jar, source.path},
                     posix::ChildProcess::Streams{childs_end.get(), log_.get(), log_.get()});
  } catch (const Error& error) {
    throw Error(fmt::format("{}; {}", error.what(), kPackages));
  }
  childs_end = posix::FileDescriptor();
  receive(posix::deadline_after(kSecondsToPrepareSaxon));
}

posix::Strings SaxonProcess::receive(posix::Deadline deadline) {
  if (std::optional<posix::Strings> answer = channel_->receive(deadline)) return std::move(*answer);
  if (!process_->wait_until(deadline)) throw Error("Saxon did not answer in time; --transform-timeout gives it more");
  throw Error(fmt::format("Java {}{}", process_->ending(), first_complaint_in(log_.get())));
}

}  // namespace xsdlift::transform
