// Where in a document's text each element, comment and processing instruction stands.
#pragma once

#include "xml/document.h"

namespace xsdlift {

struct Piece {
  const xmlNode* node = nullptr;
  uint32_t gap = 0;  // Where the text before it begins.
  uint32_t begin = 0;
  uint32_t content = 0;   // After the start tag.
  uint32_t last_gap = 0;  // After the last child.
  uint32_t end_tag = 0;
  uint32_t end = 0;
  uint32_t size = 1;         // This piece and all inside it, which follow it directly.
  bool from_entity = false;  // It has no text of its own; a reference in the gap stands for it.

  bool self_closed() const { return content == end; }
  std::vector<const Piece*> children() const;
};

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

class SourceMap {
 public:
  explicit SourceMap(const Document& document);

  const Piece& whole() const { return pieces_.front(); }
  const Piece& piece_of(const xmlNode* node) const;
  std::string_view text(uint32_t begin, uint32_t end) const { return text_.substr(begin, end - begin); }
  size_t offset_of(std::string_view part) const { return static_cast<size_t>(part.data() - text_.data()); }
  WrittenTag start_tag(const Piece& element) const;
  // The text with each reference to an entity that holds markup replaced by the entity's text.
  std::string with_entities_expanded() const;

 private:
  uint32_t scan_children(size_t parent, uint32_t at);

  const Document& document_;
  std::string_view text_;
  std::vector<Piece> pieces_;
  std::vector<std::pair<std::string_view, const xmlEntity*>> references_;
};

}  // namespace xsdlift
