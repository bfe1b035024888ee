#include "store/file_kind.h"

#include <fcntl.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "store/disk.h"
#include "store/journal.h"
#include "store/safe_files.h"
#include "xml/document.h"

namespace xsdlift::store {
namespace {

constexpr size_t kRecognisedBytes = size_t{64} << 10;

// The local name of the root, or "" for anything but XML.
std::string kind_of_content(std::string_view bytes) {
  if (!xml::looks_like_xml(bytes)) return "";
  std::string text(bytes.substr(0, kRecognisedBytes));
  std::erase(text, '\0');

  size_t at = text.find('<');
  while (at != std::string::npos && (text[at + 1] == '?' || text[at + 1] == '!')) {
    at = text.find('<', text.compare(at, 4, "<!--") == 0 ? text.find("-->", at) : at + 1);
  }
  if (at == std::string::npos) return "<";
  const std::string name = text.substr(at + 1, text.find_first_of(" \t\r\n/>", at) - at - 1);
  return name.substr(name.find(':') + 1);
}

}  // namespace

bool is_same_kind(const std::string& path, std::span<const std::string_view> versions) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  FileSource source(file.get(), path);
  const std::string start = read_some(source, kRecognisedBytes);

  const auto fits = [&](std::string_view version) {
    return is_journal(start) ? version.starts_with(start) : kind_of_content(version) == kind_of_content(start);
  };
  return is_blank(start) || std::ranges::any_of(versions, fits);
}

void write_over_same_kind(const std::string& path, std::string_view bytes) {
  const auto status = status_of(path);
  if (status && S_ISREG(status->st_mode) && !is_same_kind(path, std::array{bytes})) {
    throw Error({path}, "the file is not overwritten, since it is of another kind; remove it, or give another name");
  }
  write_whole(path, bytes);
}

}  // namespace xsdlift::store
