// How a document spells its nodes: the bytes of their tags, and of the gaps between them.
#pragma once

#include "index/indexed_document.h"

namespace xsdlift::splice {

struct WrittenAttribute {
  std::string_view lead;  // The white space in front.
  std::string_view name;
  std::string_view equals;  // Up to and with the opening quote.
  std::string_view value;

  char quote() const { return equals.back(); }
};

struct WrittenTag {
  std::string_view name;
  std::vector<WrittenAttribute> attributes;
  std::string_view padding;  // Before "/>" or ">".
};

class SourceText {
 public:
  explicit SourceText(const IndexedDocument& document) : document_(document), text_(document.text()) {}

  std::string_view of(const IndexNode& markup) const { return between(markup.begin(), markup.end()); }
  // The bytes between this markup and the markup before it.
  std::string_view gap_before(const IndexNode& markup) const;
  // The bytes between the last markup in an element or the document, and its end.
  std::string_view last_gap(const IndexNode& parent) const;
  std::string_view content_of(const IndexNode& element) const;
  WrittenTag start_tag(const IndexNode& element) const;
  // Empty for "<a/>".
  std::string_view end_tag(const IndexNode& element) const;
  // The text with each reference to an entity that holds markup replaced by the entity's text.
  std::string with_entities_expanded() const;

 private:
  std::string_view between(size_t begin, size_t end) const { return text_.substr(begin, end - begin); }
  uint32_t gap_begin(const IndexNode& parent, const IndexNode* previous) const;

  const IndexedDocument& document_;
  std::string_view text_;
};

// The child of the same parent that stands before `markup`, if that is markup too.
const IndexNode* previous_markup(const IndexNode& markup);

}  // namespace xsdlift::splice
