// Whether the facets of a restriction suit its type, each other, and those of its base (XSD 1.0 part 2, clause 4.3).
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "datatypes/value_checker.h"
#include "language/primitives.h"
#include "lint/checks.h"

namespace xsdlift::lint {
namespace {

struct WrittenFacet {
  std::string_view name;
  std::string value;
  schema::Source source;
};

bool is_facet_tag(std::string_view tag) {
  return datatypes::is_bound(tag) || datatypes::is_length(tag) || tag.ends_with("Digits") || tag == "pattern" ||
         tag == "enumeration" || tag == "whiteSpace" || datatypes::is_timezone(tag);
}

bool is_marked_fixed(const schema::Source& facet) {
  const std::string fixed = facet.node ? collapse(xml::attribute(facet.node, "fixed").value_or("")) : "";
  return fixed == "true" || fixed == "1";
}

// A type for simple content has its xs:restriction as its source, and any other its xs:simpleType.
const xmlNode* restriction_in(const Type& type) {
  if (type.is_builtin() || !type.is_simple()) return nullptr;
  if (xml::is_xsd(type.source.node, "restriction")) return type.source.node;
  return xml::is_xsd(type.source.node, "simpleType") ? xml::first_child(type.source.node, "restriction") : nullptr;
}

bool is_lower_limit(std::string_view facet) { return facet.starts_with("min"); }

class FacetCheck {
 public:
  FacetCheck(const Type& type, datatypes::ValueChecker& values, Diagnostics& diagnostics)
      : type_(type), base_(*type.base), values_(values), complaints_(diagnostics) {}

  void check(const xmlNode* restriction) {
    for (const xmlNode* child : xml::child_elements(restriction)) {
      if (is_facet_tag(xml::local_name(child)) && xml::attribute(child, "value")) {
        add({xml::local_name(child), collapse(*xml::attribute(child, "value")), {type_.source.document, child}});
      }
    }

    for (const auto& [name, facet] : own_) {
      const size_t before = complaints_.size();
      if (name == "whiteSpace") {
        check_white_space(facet);
      } else if (datatypes::is_timezone(name)) {
        check_timezone(facet);
      } else {
        check_against_base(facet);
        if (complaints_.size() == before) check_against_others(facet);
      }
    }
  }

 private:
  void complain(const WrittenFacet& facet, std::string clause, const std::string& cause, std::string advice,
                const schema::Source& related = {}) {
    complaints_.push_back({facet.source,
                           std::move(clause),
                           fmt::format("{}=\"{}\" {}", facet.name, shorten(facet.value, 60), cause),
                           {std::move(advice)},
                           related});
  }

  void add(WrittenFacet facet) {
    if (&base_ == &schema::builtins().any_simple_type || schema::is_any_atomic_type(base_) ||
        !datatypes::facet_applies(facet.name, type_)) {
      const std::string type = type_.member_types.empty() && !type_.item_type ? type_.builtin_ancestor().label()
                               : type_.item_type                              ? "a list"
                                                                              : "a union";
      return complain(facet, "cos-applicable-facets", "does not apply to " + type,
                      "remove it, or choose another base type");
    }
    if (facet.name == "pattern" || facet.name == "enumeration") return;

    if (datatypes::is_bound(facet.name) &&
        !values_.accepts(schema::primitive_of(type_), facet.value, datatypes::ModelScope())) {
      return complain(facet, fmt::format("{}-valid-restriction", facet.name), "is not a valid xs:" + type_.primitive,
                      "correct the value");
    }
    const auto [first, is_new] = own_.try_emplace(facet.name, facet);
    if (!is_new)
      complain(facet, "src-single-facet-value", "is the second of its kind", "keep one", first->second.source);
  }

  std::partial_ordering compare(std::string_view facet, const std::string& a, const std::string& b) const {
    return language::compare_values(datatypes::is_bound(facet) ? type_.primitive : "decimal", a, b, type_.version);
  }

  std::optional<Facet> inherited(std::string_view name) const {
    if (name == "fractionDigits" && base_.derives_from(*schema::builtin_type("integer", type_.version)))
      return Facet{"0"};
    const Facet* facet = base_.facet(name);
    return facet ? std::optional(*facet) : std::nullopt;
  }

  void check_against_base(const WrittenFacet& facet) {
    const std::string clause = fmt::format("{}-valid-restriction", facet.name);
    const std::optional<Facet> same = inherited(facet.name);
    const std::partial_ordering order =
        same ? compare(facet.name, facet.value, same->value) : std::partial_ordering::unordered;
    if (std::is_eq(order)) return;

    if (same && (is_marked_fixed(same->source) || facet.name == "length")) {
      return complain(facet, clause, "changes what the base has fixed at " + same->value, "remove it", same->source);
    }
    if (same && (is_lower_limit(facet.name) ? std::is_lt(order) : std::is_gt(order))) {
      return complain(facet, clause, "allows more than the base's " + same->value, "narrow it", same->source);
    }
    if (datatypes::is_bound(facet.name)) check_bound_within_base(facet);
  }

  // A bound is a value of the base. Only an exclusive one may also equal the base's exclusive bound on its own side.
  void check_bound_within_base(const WrittenFacet& facet) {
    const auto mismatch = values_.check(base_, facet.value, datatypes::ModelScope());
    if (!mismatch || mismatch->cause == datatypes::Mismatch::Cause::kUnusableFacet) return;
    complain(facet, fmt::format("{}-valid-restriction", facet.name), "is not a value of the base " + base_.label(),
             "choose a value that the base allows", mismatch->facet ? mismatch->facet->source : schema::Source{});
  }

  std::optional<Facet> in_force(std::string_view name) const {
    const auto own = own_.find(name);
    return own == own_.end() ? inherited(name) : Facet{own->second.value, &type_, own->second.source};
  }

  // Reports once for the pair: at the later facet if both are written here.
  void check_order(const WrittenFacet& facet, std::string_view lower, std::string_view upper, bool may_be_equal,
                   const std::string& clause) {
    if (facet.name != upper && (facet.name != lower || own_.contains(upper))) return;
    const std::optional<Facet> low = in_force(lower);
    const std::optional<Facet> high = in_force(upper);
    if (!low || !high) return;

    const std::partial_ordering order = compare(lower, low->value, high->value);
    if (!std::is_gt(order) && (may_be_equal || !std::is_eq(order))) return;
    const auto& [name, other] = facet.name == upper ? std::tie(lower, *low) : std::tie(upper, *high);
    complain(facet, clause, fmt::format("contradicts {}=\"{}\"", name, other.value), "correct one of the two",
             other.source);
  }

  void check_exclusion(const WrittenFacet& facet, std::string_view one, std::string_view other,
                       const std::string& clause) {
    if (facet.name != other || !own_.contains(one)) return;
    complain(facet, clause, fmt::format("cannot stand beside {}", one), "keep one of the two", own_.at(one).source);
  }

  // Beside a length, a least or greatest length must be one that a base without a length had already.
  void check_beside_length(const WrittenFacet& facet) {
    const std::optional<Facet> length = in_force("length");
    const std::optional<Facet> earlier = inherited(facet.name);
    if (!length || (earlier && std::is_eq(compare(facet.name, facet.value, earlier->value)))) return;
    complain(facet, "length-minLength-maxLength", "cannot stand beside length", "keep one of the two", length->source);
  }

  void check_against_others(const WrittenFacet& facet) {
    if (facet.name == "minLength" || facet.name == "maxLength") check_beside_length(facet);
    check_order(facet, "minLength", "length", true, "length-minLength-maxLength");
    check_order(facet, "length", "maxLength", true, "length-minLength-maxLength");
    check_order(facet, "minLength", "maxLength", true, "minLength-less-than-equal-to-maxLength");
    check_order(facet, "fractionDigits", "totalDigits", true, "fractionDigits-totalDigits");

    check_exclusion(facet, "minInclusive", "minExclusive", "minInclusive-minExclusive");
    check_exclusion(facet, "maxInclusive", "maxExclusive", "maxInclusive-maxExclusive");
    check_order(facet, "minInclusive", "maxInclusive", true, "minInclusive-less-than-equal-to-maxInclusive");
    check_order(facet, "minExclusive", "maxExclusive", true, "minExclusive-less-than-equal-to-maxExclusive");
    check_order(facet, "minInclusive", "maxExclusive", false, "minInclusive-less-than-maxExclusive");
    if (own_.contains("maxInclusive") || !base_.facet("maxInclusive")) {
      check_order(facet, "minExclusive", "maxInclusive", false, "minExclusive-less-than-maxInclusive");
    }
  }

  void check_timezone(const WrittenFacet& facet) {
    const Facet* of_base = base_.facet(facet.name);
    if (!of_base || of_base->value == facet.value ||
        (of_base->value == "optional" && !is_marked_fixed(of_base->source)))
      return;
    complain(facet, "timezone-valid-restriction", "cannot change the base's " + of_base->value, "remove it",
             of_base->source);
  }

  bool has_fixed_white_space() const {
    for (const Type* each = &base_; each; each = each->base) {
      const xmlNode* restriction = restriction_in(*each);
      if (const xmlNode* facet = restriction ? xml::first_child(restriction, "whiteSpace") : nullptr) {
        return is_marked_fixed({each->source.document, facet});
      }
    }
    return false;
  }

  void check_white_space(const WrittenFacet& facet) {
    const std::vector<std::string> strengths{"preserve", "replace", "collapse"};
    const std::string& of_base = strengths[static_cast<size_t>(base_.whitespace)];
    const bool is_weaker = std::ranges::find(strengths, facet.value) < std::ranges::find(strengths, of_base);
    if (is_weaker || (facet.value != of_base && has_fixed_white_space())) {
      complain(facet, "whiteSpace-valid-restriction", "cannot change the base's " + of_base, "remove it");
    }
  }

  const Type& type_;
  const Type& base_;
  datatypes::ValueChecker& values_;
  Diagnostics& complaints_;
  std::map<std::string_view, WrittenFacet> own_;
};

}  // namespace

Diagnostics check_facets(const Schema& schema) {
  Diagnostics diagnostics;
  datatypes::ValueChecker values;
  for (const Type& type : schema.all_types) {
    try {
      if (const xmlNode* restriction = restriction_in(type)) FacetCheck(type, values, diagnostics).check(restriction);
    } catch (const schema::UnusableSchema&) {
      // A bad pattern has a rule of its own.
    }
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
