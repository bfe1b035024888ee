// Texts to put into the fields of a witness.
#pragma once

#include "prove/fields.h"

namespace xsdlift::prove {

// What a document has in a field, with the value that each side then finds.
struct FieldText {
  std::optional<std::string> text;  // None: left out.
  std::optional<std::string> source;
  std::optional<std::string> target;
};

// The plainest first. Some are chosen to meet the values of `partner`.
std::vector<FieldText> texts_for_field(datatypes::SimpleTypes& values, const FieldNode& node, const FieldNode& partner);

using TextPair = std::pair<FieldText, FieldText>;
// Pairs that are equal in the target. All but the first are different in the source.
std::vector<TextPair> duplicate_texts(datatypes::SimpleTypes& values, const FieldNode& a, const FieldNode& b);
// Pairs that are equal in the source. All but the first are different in the target.
std::vector<TextPair> matching_texts(datatypes::SimpleTypes& values, const FieldNode& reference, const FieldNode& key);

}  // namespace xsdlift::prove
