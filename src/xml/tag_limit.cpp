#include "xml/tag_limit.h"

#include <fmt/format.h>

namespace xsdlift::xml {
namespace {

// The next '<' that needs a closer look. No value holds a '<', so a tag that another follows soon is short.
size_t next_long_or_other(std::string_view text, size_t at) {
  for (at = text.find('<', at); at != std::string_view::npos;) {
    const size_t next = text.find('<', at + 1);
    if (next == std::string_view::npos || next - at > kBytesOfShortTag || text[at + 1] == '!' || text[at + 1] == '?')
      break;
    at = next;
  }
  return at;
}

}  // namespace

std::string TagLimit::cause() {
  return fmt::format("an element has more than the limit of {} attributes, or of {} namespace declarations in scope",
                     kMaxAttributes, kMaxNamespacesInScope);
}

size_t TagLimit::find_excess(std::string_view part) {
  for (size_t at = 0; at < part.size(); ++at) {
    if (in_ == In::kText) at = next_long_or_other(part, at);
    if (at == std::string_view::npos) break;
    take(part[at]);
    if (count_ > kMostInATag) return at;
  }
  return std::string_view::npos;
}

void TagLimit::take(char c) {
  if (in_ == In::kOther) {
    if (c == '>' && marks_ >= marks_to_end_) in_ = In::kText;
    marks_ = c == end_mark_ ? marks_ + 1 : 0;
  } else if (c == '<') {
    *this = {};
    in_ = In::kOpening;
  } else if (in_ == In::kOpening && c != '!') {
    in_ = c == '-' || c == '[' || c == '?' ? In::kOther : In::kTag;
    end_mark_ = c == '[' ? ']' : c;
    marks_to_end_ = c == '?' ? 1 : 2;
  } else if (quote_ != 0) {
    if (c == quote_) quote_ = 0;
  } else if (c == '"' || c == '\'') {
    quote_ = c;
  } else if (c == '=') {
    ++count_;
  } else if (c == '>') {
    in_ = In::kText;
  }
}

}  // namespace xsdlift::xml
