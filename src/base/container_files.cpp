#include "base/container_files.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::inline base {
namespace {

// An XML declaration must stay on the first line.
std::string padded_to_line_numbers(const ContainerMember& file) {
  std::string bytes;
  int next = 1;
  size_t index = 0;
  for (std::string_view line : split_lines(file.text)) {
    if (index == 0 && line.starts_with("<?xml") && line.find("?>") != std::string_view::npos) {
      bytes = line.substr(0, line.find("?>") + 2);
      line.remove_prefix(bytes.size());
    }
    const bool can_wait = index > 0 || !line.starts_with("<?xml");
    for (; can_wait && index < file.lines.size() && next < file.lines[index]; ++next) bytes += '\n';

    bytes += line;
    ++next;
    ++index;
  }
  return bytes;
}

}  // namespace

int ContainerMember::line_in_text(int line) const {
  return lines.empty() ? line : static_cast<int>(std::ranges::lower_bound(lines, line) - lines.begin()) + 1;
}

void ContainerFiles::add(ContainerMember member) {
  write(member.path, member.lines.empty() ? member.text : padded_to_line_numbers(member));
  ContainerMember*& place = by_key_[key_of(member.path)];
  if (!place) place = &members_.emplace_back();
  *place = std::move(member);
}

const ContainerMember* ContainerFiles::find(const std::string& path) const {
  const auto found = by_key_.empty() ? by_key_.end() : by_key_.find(key_of(path));
  return found == by_key_.end() ? nullptr : found->second;
}

std::vector<const ContainerMember*> ContainerFiles::siblings_of(const ContainerMember& member,
                                                                const std::string& ns) const {
  std::vector<const ContainerMember*> siblings;
  for (const ContainerMember& each : members_) {
    if (&each != &member && each.group == member.group && each.ns == ns) siblings.push_back(&each);
  }
  return siblings;
}

}  // namespace xsdlift::inline base
