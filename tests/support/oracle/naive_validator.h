// Validates small documents in the plainest way: every attribution of the children is tried, and values are matched
// by std::regex.
#pragma once

#include "support/oracle/small_schema.h"

namespace xsdlift {

struct NaiveValue {
  std::string key;  // Equal for equal values.
  std::vector<std::string> ids;
  std::vector<std::string> references;
};

// None if the simple type does not accept the text.
std::optional<NaiveValue> naive_value(const SmallSchema& schema, const std::string& type, const std::string& text);
// Whether `type` is `ancestor`, or derives from it by no method that `block` names.
bool naively_derives(const SmallSchema& schema, const std::string& type, const std::string& ancestor,
                     const std::string& block);
bool is_naively_valid(const SmallSchema& schema, const SmallNode& root);

// Mostly valid, and with the odd things that a valid document may hold.
SmallNode random_small_document(const SmallSchema& schema, sample::Random& random, uint64_t percent_of_mistakes);
// Every document that has another spelling in one place, or one part fewer or twice.
std::vector<SmallNode> small_variants(SmallNode root);

}  // namespace xsdlift
