// Identity constraints compare values, and not texts. "01" and "1" are one xs:int and two tokens, so a change of type
// can make two keys equal, or part a reference from its key, though every text is still accepted.
#include "prove/field_values.h"

#include <algorithm>

#include "datatypes/value_inclusion.h"
#include "language/primitives.h"
#include "prove/equality.h"

namespace xsdlift::prove {
namespace {

// Up to these, every integer is a value of its own.
constexpr const char* kLastExactFloat = "16777216";
constexpr const char* kLastExactDouble = "9007199254740992";

bool is_text(const Type& type) { return type.primitive == "string" || type.primitive == "anyURI"; }

}  // namespace

// An attribute that has a default on one side only is a matter of can_appear and can_vanish.
bool FieldValues::has_same_default(const FieldNode& node) {
  const auto& source = node.source.default_value;
  const auto& target = node.target.default_value;
  if (!node.can_be_left_out || source == target) return true;
  if (!source || !target) return !node.attribute.empty();

  const Type& type = *node.source.type;
  return values_.accepts(type, *source) && values_.accepts(type, *target) &&
         values_.canonical(type, *source) == values_.canonical(type, *target);
}

bool FieldValues::is_read_alike(const FieldNode& node) {
  // Where the source type is not simple, no valid document has the node in a field.
  if (!node.source.is_seen || !node.target.is_seen || !node.source.type) return true;
  if (!node.source.is_typed || !node.target.is_typed) return true;
  if (!node.target.type || !has_same_default(node)) return false;

  const auto [entry, is_new] = read_alike_.try_emplace({node.source.type, node.target.type});
  if (is_new) {
    const bool is_known = node.source.type->uninterpreted.empty() && node.target.type->uninterpreted.empty();
    const bool is_comparable =
        is_known && schema::is_untyped(*node.source.type) == schema::is_untyped(*node.target.type);
    entry->second = same_simple_type(*node.source.type, *node.target.type) ||
                    (is_comparable && datatypes::reads_same_values(values_, *node.source.type, *node.target.type));
  }
  return entry->second;
}

bool FieldValues::is_exact_in(const Type& type, const std::string& primitive) {
  const std::string last = primitive == "float" ? kLastExactFloat : kLastExactDouble;
  Type small = schema::restriction_of(*schema::builtin_type("integer", type.version));
  small.facets = {{"minInclusive", {"-" + last, small.base}}, {"maxInclusive", {last, small.base}}};
  return datatypes::find_refused_texts(values_, type, values_.keep(std::move(small))).none();
}

// Whether two texts that are equal as values of the types `from` are equal as values of the types `to`.
bool FieldValues::carries_equality(const Pair<const Type*>& from, const Pair<const Type*>& to) {
  const auto is_union = [](const Type* each) { return !each->member_types.empty(); };
  if (std::ranges::any_of(from, is_union)) return false;
  // In XSD 1.1, a list of one item equals that item.
  const bool is_11 = from[0]->version == XsdVersion::k11 || from[1]->version == XsdVersion::k11;
  if (is_11 && !from[0]->item_type != !from[1]->item_type) return false;
  if (from[0]->primitive != from[1]->primitive || schema::is_untyped(*from[0]) != schema::is_untyped(*from[1]))
    return true;
  if (schema::is_untyped(*to[0]) != schema::is_untyped(*to[1])) return false;

  // Equal texts have equal values, unless those depend on the prefixes in scope.
  if (is_text(*from[0])) {
    const schema::Whitespace most = std::max(from[0]->whitespace, from[1]->whitespace);
    const bool keeps_less = std::ranges::all_of(to, [&](const Type* each) { return each->whitespace >= most; });
    return keeps_less && !to[0]->may_hold_names() && datatypes::reads_same_values(values_, *to[0], *to[1]) &&
           datatypes::reads_same_values(values_, *to[1], *to[0]);
  }

  if (std::ranges::any_of(to, is_union) || to[0]->primitive != to[1]->primitive) return false;
  if (from[0]->item_type)
    return to[0]->item_type &&
           carries_equality({from[0]->item_type, from[1]->item_type}, {to[0]->item_type, to[1]->item_type});
  if (from[0]->primitive == to[0]->primitive) return true;
  if (from[0]->primitive == "decimal") return language::is_floating_point(to[0]->primitive);
  if (!language::is_floating_point(from[0]->primitive) || to[0]->primitive != "decimal") return false;
  return is_exact_in(*to[0], from[0]->primitive) && is_exact_in(*to[1], from[0]->primitive);
}

bool FieldValues::stay_equal(const FieldNode& a, const FieldNode& b) {
  if (is_read_alike(a) && is_read_alike(b)) return true;
  if (!a.source.type || !b.source.type) return true;
  if (!a.target.type || !b.target.type || a.source.default_value != a.target.default_value ||
      b.source.default_value != b.target.default_value)
    return false;
  return carries_equality({a.source.type, b.source.type}, {a.target.type, b.target.type});
}

bool FieldValues::stay_different(const FieldNode& a, const FieldNode& b) {
  if (is_read_alike(a) && is_read_alike(b)) return true;
  if (!a.source.type || !b.source.type) return true;
  if (!a.target.type || !b.target.type || a.source.default_value != a.target.default_value ||
      b.source.default_value != b.target.default_value)
    return false;
  return carries_equality({a.target.type, b.target.type}, {a.source.type, b.source.type});
}

}  // namespace xsdlift::prove
