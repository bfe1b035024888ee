#include "prove/field_texts.h"

#include <algorithm>

#include "datatypes/neighbours.h"

namespace xsdlift::prove {
namespace {

constexpr size_t kMostCandidates = 12;
constexpr size_t kMostPairs = 4;

// Among them are two that only a float, a double, a decimal, white space or a time zone tells apart.
constexpr std::array kDistinguishingTexts{"a",
                                          "b",
                                          "1",
                                          "2",
                                          "0",
                                          "a b",
                                          "true",
                                          "0A",
                                          "16777216",
                                          "16777217",
                                          "9007199254740992",
                                          "9007199254740993",
                                          "0.1",
                                          "0.10000000000000000001",
                                          "1.000000059604644775390626",
                                          "1.000000059604644775390624",
                                          "2024-05-17Z",
                                          "2024-05-17T09:30:00Z"};

std::vector<std::string> candidates_for(datatypes::SimpleTypes& values, const FieldNode& node) {
  std::vector<std::string> texts;
  if (!node.source.type) return texts;

  if (const auto& example = values.example(*node.source.type)) texts.push_back(*example);
  for (const auto& default_value : {node.target.default_value, node.source.default_value}) {
    if (default_value) texts.push_back(*default_value);
  }
  for (const std::string& text : values.candidates(*node.source.type)) {
    if (texts.size() < kMostCandidates) texts.push_back(text);
  }
  return texts;
}

std::optional<std::string> value_in(datatypes::SimpleTypes& values, const FieldNode& node,
                                    const FieldNode::Reading& reading, const std::optional<std::string>& text) {
  if (!reading.is_seen || !reading.type || !reading.is_typed) return std::nullopt;

  const bool is_left_out = !text || (text->empty() && node.attribute.empty());
  std::optional<std::string> value;
  if (is_left_out && reading.default_value) {
    value = values.read_as(*reading.type, *reading.type, *reading.default_value);
  } else if (text || node.attribute.empty()) {
    value = values.read_as(*reading.type, node.source.type ? *node.source.type : schema::builtins().string,
                           text.value_or(""));
  }
  if (value && schema::is_untyped(*reading.type)) value->insert(0, "untyped ");
  return value;
}

using Side = std::optional<std::string> FieldText::*;

std::vector<TextPair> pairs_equal_in(datatypes::SimpleTypes& values, const FieldNode& a, const FieldNode& b, Side equal,
                                     Side distinguishing) {
  std::vector<TextPair> plain;
  std::vector<TextPair> pairs;
  const std::vector<FieldText> seconds = texts_for_field(values, b, a);
  for (const FieldText& first : texts_for_field(values, a, b)) {
    for (const FieldText& second : seconds) {
      if (!(first.*equal) || first.*equal != second.*equal) continue;
      const bool tells = !(first.*distinguishing) || first.*distinguishing != second.*distinguishing;
      if (tells && pairs.size() < kMostPairs) pairs.emplace_back(first, second);
      if (!tells && plain.empty()) plain.emplace_back(first, second);
    }
  }
  pairs.insert(pairs.begin(), plain.begin(), plain.end());
  return pairs;
}

}  // namespace

std::vector<FieldText> texts_for_field(datatypes::SimpleTypes& values, const FieldNode& node,
                                       const FieldNode& partner) {
  std::vector<std::string> plain = candidates_for(values, node);
  std::ranges::move(candidates_for(values, partner), std::back_inserter(plain));
  plain.insert(plain.end(), kDistinguishingTexts.begin(), kDistinguishingTexts.end());
  // One text for two names, and two texts for one.
  if (node.source.type && node.source.type->may_hold_names())
    plain.insert(plain.end(), {"{urn:example:a}p:name", "{urn:example:b}p:name", "{urn:example:a}q:name"});

  std::vector<std::optional<std::string>> texts(plain.begin(), plain.end());
  if (!node.can_be_written) texts.clear();
  if (node.can_be_left_out) texts.insert(texts.begin() + (texts.empty() ? 0 : 1), std::nullopt);
  for (const std::string& text : node.can_be_written ? plain : std::vector<std::string>{}) {
    std::ranges::move(datatypes::respellings(text), std::back_inserter(texts));
  }

  // Only a fixed value narrows what the source type accepts.
  const Node& holder = node.type_node();
  const Attribute* attribute = holder.source_type->attribute(node.attribute);
  std::optional<ValueConstraint> value_constraint;
  if (attribute) value_constraint = attribute->value_constraint;
  if (node.attribute.empty()) value_constraint = holder.source->value_constraint;
  const Type& source = values.with_value_constraint(
      node.source.type ? *node.source.type : holder.source_type->text_type(), value_constraint);

  std::set<std::optional<std::string>> seen;
  std::vector<FieldText> found;
  for (const std::optional<std::string>& text : texts) {
    if (!seen.insert(text).second || (text && !values.read_as(source, source, *text))) continue;
    found.push_back({text, value_in(values, node, node.source, text), value_in(values, node, node.target, text)});
  }
  return found;
}

std::vector<TextPair> duplicate_texts(datatypes::SimpleTypes& values, const FieldNode& a, const FieldNode& b) {
  return pairs_equal_in(values, a, b, &FieldText::target, &FieldText::source);
}

std::vector<TextPair> matching_texts(datatypes::SimpleTypes& values, const FieldNode& reference, const FieldNode& key) {
  return pairs_equal_in(values, reference, key, &FieldText::source, &FieldText::target);
}

}  // namespace xsdlift::prove
