// The files that need attention, gathered by cause, so that a million like messages take the room of a few.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace xsdlift::batch {

class Findings {
 public:
  struct Group {
    std::string label;  // Such as "failed".
    size_t count = 0;
    std::vector<std::string> examples;  // The first few messages.
  };

  // Messages are of one group if they differ only in paths, numbers and quoted values. Past some hundred groups, the
  // label alone counts.
  const Group& add(std::string_view label, const std::string& message);
  // In the order in which they first came.
  const std::vector<Group>& groups() const { return groups_; }

 private:
  std::vector<Group> groups_;
  std::map<std::string, size_t> by_kind_;
};

// Files of which a summary must speak.
struct Mention {
  size_t count = 0;
  std::string first;

  void add(const std::string& text) {
    if (count++ == 0) first = text;
  }
  // "1 file, namely a", "2 files, such as a"
  std::string text(std::string_view noun) const;
};

}  // namespace xsdlift::batch
