// libxml2 compares each attribute of a tag with all before it, and only then reports the tag. So a tag with too many
// must be found in the text, before libxml2 gets it.
#pragma once

#include <string>
#include <string_view>

namespace xsdlift::xml {

constexpr int kMaxAttributes = 1000;
constexpr int kMaxNamespacesInScope = 2000;
constexpr int kMostInATag = kMaxAttributes + kMaxNamespacesInScope;
constexpr size_t kBytesOfShortTag = kMostInATag * std::string_view(" a=''").size();

class TagLimit {
 public:
  // Takes a document in parts. Gives a place in `part` where a tag has passed both limits together, or npos.
  size_t find_excess(std::string_view part);

  static std::string cause();

 private:
  // kOther is a comment, a CDATA section or a processing instruction, which ends in "-->", "]]>" or "?>".
  enum class In { kText, kOpening, kTag, kOther };

  void take(char c);

  In in_ = In::kText;
  char quote_ = 0;
  int count_ = 0;
  char end_mark_ = 0;
  size_t marks_ = 0;
  size_t marks_to_end_ = 0;
};

}  // namespace xsdlift::xml
