// Whether a part of an indexed document is a part of a libxml2 tree, such as a stylesheet's result.
#pragma once

#include <functional>

#include "index/indexed_document.h"

namespace xsdlift::splice {

enum class Prefixes { kIgnored, kCompared };

// Without one, blank text is layout wherever an element has child elements and no words.
using BlankRule = std::function<validate::Blanks(const xmlNode* element)>;

// Whether the two are equal as canonical XML, layout aside. Defaults from a schema do not count.
bool same_tree(const IndexNode& node, const xmlNode* wanted, Prefixes prefixes, const BlankRule& rule);
// The same for what stands between the tags of two elements.
bool same_content(const IndexNode& element, const xmlNode* wanted, Prefixes prefixes, const BlankRule& rule);
bool same_name(const IndexNode& node, const xmlNode* wanted);
bool same_name(const IndexNode& node, const xmlAttr* wanted);
bool same_value(const IndexNode& attribute, const xmlAttr* wanted);
// Null unless the element's tag, or its DTD, gives an attribute of that name.
const IndexNode* matching_attribute(const IndexNode& element, const xmlAttr* like);
index::NodeKind kind_of(const xmlNode* markup);

// Whether any text directly inside is more than white space.
bool has_non_blank_text(const IndexNode& element);
// Whether all text directly inside `element` is layout. Where the rule does not know, a blank that parts two elements
// on one line may part two words, and is content.
bool has_layout_only(const xmlNode* element, const BlankRule& rule);
// The text that stands directly before `child` in `parent`, or at its end if `child` is null.
std::string text_before(const xmlNode* parent, const xmlNode* child);

}  // namespace xsdlift::splice
