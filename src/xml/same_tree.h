#pragma once

#include "xml/tree.h"

namespace xsdlift {

enum class Prefixes { kIgnored, kCompared };

// Whether two nodes are equal as canonical XML, blank text between elements aside.
bool same_tree(const xmlNode* a, const xmlNode* b, Prefixes prefixes = Prefixes::kIgnored);
bool same_value(const xmlAttr* a, const xmlAttr* b);
// Whether blank text between the children of `element` is layout, rather than content.
bool has_layout_only(const xmlNode* element);
// The text that stands directly before `child` in `parent`, or at its end if `child` is null.
std::string text_before(const xmlNode* parent, const xmlNode* child);

}  // namespace xsdlift
