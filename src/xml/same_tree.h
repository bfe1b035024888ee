#pragma once

#include <functional>

#include "xml/tree.h"

namespace xsdlift {

enum class Prefixes { kIgnored, kCompared };

// What blank text directly inside an element is. A schema tells, except under a wildcard or xs:anyType.
enum class Blanks { kLayout, kContent, kUnknown };
// Without one, blank text is layout wherever an element has child elements and no words.
using BlankRule = std::function<Blanks(const xmlNode* element)>;

// Whether two nodes are equal as canonical XML, layout aside. The rule is asked about the elements of `b`.
bool same_tree(const xmlNode* a, const xmlNode* b, Prefixes prefixes = Prefixes::kIgnored, const BlankRule& rule = {});
bool same_value(const xmlAttr* a, const xmlAttr* b);
// Whether all text directly inside `element` is layout. Where the rule does not know, a blank that parts two elements
// on one line may part two words, and is content.
bool has_layout_only(const xmlNode* element, const BlankRule& rule = {});
// The text that stands directly before `child` in `parent`, or at its end if `child` is null.
std::string text_before(const xmlNode* parent, const xmlNode* child);

}  // namespace xsdlift
