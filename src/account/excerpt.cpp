#include "account/excerpt.h"

#include "base/text.h"

namespace xsdlift::account {
namespace {

constexpr size_t kMostContextBytes = 160;
constexpr size_t kMostMarkedCharacters = 400;

struct ByteRange {
  size_t begin = 0;
  size_t end = 0;
};

size_t end_of_start_tag(std::string_view text, const IndexNode& element) {
  size_t at = text.find_first_of("\"'>", element.begin());
  while (at < element.end() && text[at] != '>') at = text.find_first_of("\"'>", text.find(text[at], at + 1) + 1);
  return at < element.end() ? at + 1 : element.end();
}

// An attribute that the tag does not spell gets an empty range at its end.
ByteRange range_of(std::string_view text, const IndexNode& node) {
  if (node.is_text()) return range_of(text, *node.parent());
  if (!node.is_attribute() && node.kind() != index::NodeKind::kNamespace) return {node.begin(), node.end()};

  const size_t end = end_of_start_tag(text, *node.parent());
  const std::string name = node.is_attribute() ? node.written_name() : "xmlns:" + std::string(node.prefix());
  for (size_t at = text.find_first_of(kBlanks, node.parent()->begin()); at < end;) {
    const size_t open = text.find_first_of("\"'", at);
    if (open >= end) break;
    const size_t begin = text.find_first_not_of(kBlanks, at);
    at = text.find(text[open], open + 1) + 1;
    if (trim(text.substr(begin, text.find('=', begin) - begin)) == name) return {begin, at};
  }
  return {end, end};
}

// Where a node without a partner would stand in the other document.
ByteRange gap_for(std::string_view text, const IndexNode& node, const Pairing& pairing) {
  const IndexNode& anchor = pairing.anchor(node);
  const IndexNode& parent = *pairing.partner(anchor);
  size_t offset = parent.is_element() ? end_of_start_tag(text, parent) : 0;
  for (const IndexNode& sibling : anchor.markup()) {
    if (sibling.contains(node) || &sibling > &node) break;
    if (const IndexNode* partner = pairing.partner(sibling)) offset = partner->end();
  }
  return {offset, offset};
}

bool is_inside_character(std::string_view text, size_t at) { return at < text.size() && (text[at] & 0xC0) == 0x80; }

// With the line before and the line after, as far as they are near.
Excerpt excerpt_at(std::string_view text, const ByteRange& range) {
  size_t first = range.begin;
  for (int feeds = 0; first > 0 && range.begin - first < kMostContextBytes; --first) {
    if (text[first - 1] == '\n' && ++feeds == 2) break;
  }
  size_t last = range.end;
  for (int feeds = 0; last < text.size() && last - range.end < kMostContextBytes; ++last) {
    if (text[last] == '\n' && ++feeds == 2) break;
  }
  while (is_inside_character(text, first)) ++first;
  while (is_inside_character(text, last)) ++last;

  return {std::string(text.substr(first, range.begin - first)),
          shorten(text.substr(range.begin, std::min(range.end - range.begin, 8 * kMostMarkedCharacters)),
                  kMostMarkedCharacters),
          std::string(text.substr(range.end, last - range.end))};
}

}  // namespace

Pair<Excerpt> excerpts_of(const Difference& difference, const Account& account) {
  const auto excerpt = [&](const IndexedDocument& document, const IndexNode* own, const IndexNode* other) {
    const std::string_view text = document.text();
    return excerpt_at(text, own ? range_of(text, *own) : gap_for(text, *other, account.pairing));
  };
  return {excerpt(account.source, difference.source, difference.target),
          excerpt(account.target, difference.target, difference.source)};
}

}  // namespace xsdlift::account
