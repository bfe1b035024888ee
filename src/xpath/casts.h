// Casts between the built-in atomic types (XPath Functions 1.0, clause 17).
#pragma once

#include "language/pattern_matcher.h"
#include "xpath/items.h"

namespace xsdlift::xpath {

// The cast to xs:string.
std::string string_of(const Atom& atom);

// Not for sharing between threads.
class Caster {
 public:
  // A null `type` is xs:untypedAtomic. Raises an error if the value has no counterpart.
  Atom cast(const Atom& atom, const Type* type);
  // None if the text is no value of the type.
  std::optional<Atom> read(std::string_view text, const Type& type);

 private:
  language::PatternMatcher matcher_;
  std::unordered_map<const Type*, language::PatternMatcher::Pattern> lexical_spaces_;
};

}  // namespace xsdlift::xpath
