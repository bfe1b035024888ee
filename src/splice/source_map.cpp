// The text is known to be well-formed, so the scan only has to find where things end. It walks the tree alongside.
#include "splice/source_map.h"

#include <libxml/entities.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

const xmlNode* skip_to_markup(const xmlNode* node) {
  while (node && !is_markup(node)) node = node->next;
  return node;
}

uint32_t after(std::string_view text, uint32_t at, std::string_view terminator) {
  return static_cast<uint32_t>(std::min(text.find(terminator, at), text.size() - terminator.size()) +
                               terminator.size());
}

uint32_t after_end_tag(std::string_view text, uint32_t at) {
  return static_cast<uint32_t>(std::min(text.find('>', at), text.size() - 1) + 1);
}

// Also serves for a DOCTYPE, whose declarations, comments and processing instructions nest inside it.
uint32_t after_tag(std::string_view text, uint32_t at) {
  for (++at; at < text.size() && text[at] != '>';) {
    const char c = text[at];
    if (c == '"' || c == '\'') {
      at = after(text, at + 1, {&c, 1});
    } else if (c != '<') {
      ++at;
    } else if (text.substr(at).starts_with("<!--")) {
      at = after(text, at + 4, "-->");
    } else {
      at = text[at + 1] == '?' ? after(text, at, "?>") : after_tag(text, at);
    }
  }
  return at + 1;
}

// After the tag, comment, processing instruction, CDATA section or DOCTYPE that opens at `at`.
uint32_t after_markup(std::string_view text, uint32_t at) {
  if (text[at + 1] == '?') return after(text, at, "?>");
  if (text[at + 1] == '!' && text[at + 2] == '-') return after(text, at + 4, "-->");
  if (text[at + 1] == '!' && text[at + 2] == '[') return after(text, at, "]]>");
  return after_tag(text, at);
}

const xmlEntity* entity_named(const xmlDoc* tree, std::string_view reference) {
  const xmlEntity* entity = xmlGetDocEntity(tree, xml_chars(std::string(reference.substr(1, reference.size() - 2))));
  return entity && entity->etype == XML_INTERNAL_GENERAL_ENTITY ? entity : nullptr;
}

// How many children other than text a reference to the entity adds.
size_t markup_count(const xmlEntity* entity) {
  const std::string_view text = entity ? view(entity->content) : "";
  size_t count = 0;
  int depth = 0;
  for (size_t at = text.find_first_of("<&"); at != std::string_view::npos;) {
    const auto start = static_cast<uint32_t>(at);
    const uint32_t end = text[at] == '&' ? after(text, start, ";") : after_markup(text, start);
    const std::string_view piece = text.substr(at, end - at);
    at = text.find_first_of("<&", end);

    if (piece.starts_with("</")) {
      --depth;
    } else if (piece.starts_with('&')) {
      count += depth == 0 ? markup_count(entity_named(entity->doc, piece)) : 0;
    } else if (!piece.starts_with("<![")) {
      count += depth == 0 ? 1 : 0;
      depth += piece[1] != '!' && piece[1] != '?' && !piece.ends_with("/>") ? 1 : 0;
    }
  }
  return count;
}

}  // namespace

std::vector<const Piece*> Piece::children() const {
  std::vector<const Piece*> found;
  found.reserve(std::min<size_t>(size - 1, 16));
  for (const Piece* child = this + 1; child < this + size; child += child->size) found.push_back(child);
  return found;
}

SourceMap::SourceMap(const Document& document) : document_(document), text_(document.text()) {
  pieces_.reserve(text_.size() / 48);
  pieces_.push_back({as_node(document.tree())});
  const bool declared = text_.starts_with("<?xml") && is_blank(text_[5]);
  scan_children(0, declared ? after(text_, 0, "?>") : 0);
  pieces_[0].end = static_cast<uint32_t>(text_.size());
}

// Gives the position of the parent's end tag.
uint32_t SourceMap::scan_children(size_t parent, uint32_t at) {
  const xmlNode* next = skip_to_markup(pieces_[parent].node->children);
  uint32_t gap = pieces_[parent].content;
  const auto add = [&](Piece piece) {
    if (!next) throw Error({document_.file()}, "the text and the parsed document do not line up");
    piece.node = std::exchange(next, skip_to_markup(next->next));
    piece.gap = gap;
    pieces_.push_back(piece);
  };
  const bool has_entities = document_.tree()->intSubset != nullptr;
  while (true) {
    at = static_cast<uint32_t>(
        std::min(has_entities ? text_.find_first_of("<&", at) : text_.find('<', at), text_.size()));
    const std::string_view rest = text_.substr(at);
    if (rest.empty() || rest.starts_with("</")) break;
    if (rest[0] == '&') {
      const std::string_view reference = rest.substr(0, rest.find(';') + 1);
      at += static_cast<uint32_t>(reference.size());
      const xmlEntity* entity = entity_named(document_.tree(), reference);
      const size_t count = markup_count(entity);
      if (count > 0) references_.emplace_back(reference, entity);
      for (size_t added = 0; added < count; ++added, gap = at) add({nullptr, 0, at, at, at, at, at, 1, true});
    } else if (rest[1] == '!' && rest[2] != '-') {
      at = after_markup(text_, at);
    } else {
      const size_t index = pieces_.size();
      const uint32_t end = after_markup(text_, at);
      add({nullptr, 0, at, end, end, end, end});
      const bool opens = is_element(pieces_[index].node) && text_[end - 2] != '/';
      gap = at = opens ? after_end_tag(text_, scan_children(index, end)) : end;
      pieces_[index].end = at;
    }
  }
  pieces_[parent].last_gap = gap;
  pieces_[parent].end_tag = at;
  pieces_[parent].size = static_cast<uint32_t>(pieces_.size() - parent);
  return at;
}

const Piece& SourceMap::piece_of(const xmlNode* node) const {
  const auto found = std::ranges::find(pieces_, node, &Piece::node);
  if (found == pieces_.end() || found->from_entity) {
    throw Error(document_.locate(node), "this part comes from an entity, and cannot be edited in place");
  }
  return *found;
}

WrittenTag SourceMap::start_tag(const Piece& element) const {
  std::string_view rest = text(element.begin + 1, element.content);
  const auto take = [&](size_t count) {
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(taken.size());
    return taken;
  };
  const auto take_while = [&](auto belongs) {
    return take(static_cast<size_t>(std::ranges::find_if_not(rest, belongs) - rest.begin()));
  };
  const auto is_space = [](char c) { return is_blank(c); };
  const auto is_in_name = [](char c) { return !is_blank(c) && c != '/' && c != '>' && c != '='; };

  WrittenTag tag{take_while(is_in_name)};
  for (tag.padding = take_while(is_space); rest[0] != '/' && rest[0] != '>'; tag.padding = take_while(is_space)) {
    WrittenAttribute& written = tag.attributes.emplace_back(WrittenAttribute{tag.padding});
    written.name = take_while(is_in_name);
    written.equals = take(rest.find_first_of("\"'") + 1);
    written.value = take(rest.find(written.quote()));
    take(1);
  }
  return tag;
}

std::string SourceMap::with_entities_expanded() const {
  std::string expanded;
  size_t copied = 0;
  for (const auto& [reference, entity] : references_) {
    expanded.append(text_.substr(copied, offset_of(reference) - copied)).append(view(entity->content));
    copied = offset_of(reference) + reference.size();
  }
  return expanded.append(text_.substr(copied));
}

}  // namespace xsdlift
