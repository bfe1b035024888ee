#include "datatypes/value_classes.h"

#include <fmt/format.h>

#include <cmath>

#include "base/text.h"
#include "datatypes/value_inclusion.h"

namespace xsdlift::datatypes {
namespace {

using Family = xpath::Atom::Family;
using Measure = xpath::Comparison::Measure;

constexpr size_t kMostClasses = 200;

class DivisionMaker {
 public:
  DivisionMaker(SimpleTypes& values, Divisions& divisions) : values_(values), divisions_(divisions) {}

  bool add(const xpath::Comparison& comparison, const Type* reader) {
    if (comparison.measure == Measure::kCount && comparison.subject.kind != xpath::Subject::Kind::kText) return true;
    if (comparison.is_of_untyped || (reader && schema::is_untyped(*reader))) reader = nullptr;
    if (reader && reader->variety != Type::Variety::kAtomic) return false;
    const xpath::Atom& constant = comparison.constant;
    const bool takes_its_type =
        !reader && comparison.is_general && comparison.measure == Measure::kValue && !constant.is_text();
    const Type& type = takes_its_type ? xpath::builtin(constant.is_number() ? "double" : constant.type->primitive)
                       : reader       ? *reader
                                      : schema::builtins().string;
    if (takes_its_type) divisions_.push_back(&type);

    // A comparison with a value of another kind raises an error, whatever the value is.
    if (type.primitive == "string" || type.primitive == "anyURI") return add_for_text(comparison, type.whitespace);
    if (comparison.measure != Measure::kValue) return true;
    if (type.primitive == "decimal" || is_floating_point(type.primitive))
      return !constant.is_number() || add_for_number(constant, type);
    if (constant.type->primitive != type.primitive) return true;
    if (constant.family == Family::kBoolean) {
      Type truths = schema::restriction_of(xpath::builtin("boolean"));
      truths.patterns = {{"true|1"}};
      return keep(std::move(truths));
    }
    return constant.family == Family::kDateTime && add_for_date_time(constant);
  }

 private:
  bool keep(Type division) {
    divisions_.push_back(&values_.keep(std::move(division)));
    return true;
  }

  void keep_with_facet(Type division, const char* facet, const std::string& value) {
    division.facets[facet] = {value, division.base};
    keep(std::move(division));
  }

  void keep_bounds(const Type& base, const std::string& bound) {
    for (const char* facet : {"minInclusive", "minExclusive"}) keep_with_facet(base, facet, bound);
  }

  bool add_for_text(const xpath::Comparison& comparison, schema::Whitespace whitespace) {
    Type text = schema::restriction_of(schema::builtins().string);
    text.whitespace = whitespace;
    const xpath::Atom& constant = comparison.constant;
    if (comparison.measure == Measure::kLength) {
      const double length = std::floor(std::clamp(constant.as_double(), 0.0, 1e15));
      for (const double least : {length, length + 1}) keep_with_facet(text, "minLength", fmt::format("{:.0f}", least));
      return !std::isnan(length);
    }
    if (!constant.is_text()) return true;
    if (comparison.measure == Measure::kPattern) {
      text.patterns = {{constant.text, &xpath::builtin("token")}};
    } else {
      const Type& owner = values_.keep(schema::restriction_of(schema::builtins().string));
      text.enumeration = std::make_shared<schema::Enumeration>(schema::Enumeration{{constant.text}, &owner});
    }
    return !comparison.needs_order && keep(std::move(text));
  }

  bool add_for_number(const xpath::Atom& constant, const Type& type) {
    const Type base = schema::restriction_of(xpath::builtin(type.primitive));
    // A value that is promoted to the constant's type loses digits.
    if (constant.family > xpath::Atom::of(base, "0").family || std::isnan(constant.number)) return false;
    keep_bounds(base, constant.text.empty() ? float_text("double", constant.number) : constant.text);
    if (is_floating_point(type.primitive)) keep_with_facet(base, "minInclusive", "-INF");
    return true;
  }

  // XPath takes a value without a zone to be at Greenwich. XSD does not, so the two kinds get their own bounds.
  bool add_for_date_time(const xpath::Atom& constant) {
    const std::string_view zone = zone_in(constant.text);
    if (zone_offset(constant.text) != 0) return false;
    const std::string local = constant.text.substr(0, constant.text.size() - zone.size());
    for (const bool is_zoned : {false, true}) {
      Type base = schema::restriction_of(schema::primitive_of(*constant.type));
      base.facets["explicitTimezone"] = {is_zoned ? "required" : "prohibited", base.base};
      keep(base);
      keep_bounds(base, local + (is_zoned ? "Z" : ""));
    }
    return true;
  }

  SimpleTypes& values_;
  Divisions& divisions_;
};

// Whether an upper bound of `a` lies below a lower bound of `b`.
bool ends_before(const Type& a, const Type& b) {
  for (const auto& [upper, most] : a.facets) {
    for (const auto& [lower, least] : b.facets) {
      if (a.primitive != b.primitive || !is_bound(upper) || !is_bound(lower) || !upper.starts_with("max") ||
          !lower.starts_with("min"))
        continue;
      const std::partial_ordering order = compare_values(a.primitive, most.value, least.value, a.version);
      if (std::is_lt(order) || (std::is_eq(order) && (upper == "maxExclusive" || lower == "minExclusive"))) return true;
    }
  }
  return false;
}

class Divider {
 public:
  Divider(SimpleTypes& values, const Type& type) : values_(values), type_(type) {
    if (const std::optional<std::string>& example = values.example(type)) classes_.push_back({{&type}, {}, *example});
    result_.is_complete = !classes_.empty() || values.is_empty(type);
  }

  ValueClasses divide_by(const Divisions& divisions) && {
    candidates_ = values_.candidates(type_);
    for (const Type* each : divisions) std::ranges::move(values_.candidates(*each), std::back_inserter(candidates_));
    for (const Type* each : divisions) divide_by(*each);
    for (Class& each : classes_) result_.texts.push_back(std::move(each.text));
    return std::move(result_);
  }

 private:
  struct Class {
    Divisions inside;
    Divisions outside;
    std::string text;
  };

  void divide_by(const Type& division) {
    for (size_t at = 0, count = classes_.size(); at < count; ++at) {
      Class other = classes_[at];
      const bool is_inside = values_.accepts(division, other.text);
      (is_inside ? classes_[at].inside : classes_[at].outside).push_back(&division);
      if (has_one_value(other, division)) continue;
      (is_inside ? other.outside : other.inside).push_back(&division);
      if (std::optional<std::string> text = text_in(other)) {
        other.text = std::move(*text);
        classes_.push_back(std::move(other));
      }
    }
  }

  // Whether all texts of the class are one string to the division.
  static bool has_one_value(const Class& part, const Type& division) {
    return division.primitive == "string" && std::ranges::any_of(part.inside, [&](const Type* each) {
             return each->primitive == "string" && each->whitespace <= division.whitespace && each->enumeration &&
                    each->enumeration->values.size() == 1;
           });
  }

  bool belongs(const std::string& text, const Class& part) {
    const auto accepts = [&](const Type* each) { return values_.accepts(*each, text); };
    return std::ranges::all_of(part.inside, accepts) && std::ranges::none_of(part.outside, accepts);
  }

  // Also notes if there may be one that it does not find.
  std::optional<std::string> text_in(const Class& part) {
    for (const std::string& each : candidates_) {
      if (classes_.size() < kMostClasses && belongs(each, part)) return each;
    }
    const SearchResult possible = word_in(part, &Language::upper, &Language::lower);
    if (possible.none()) return std::nullopt;
    for (const SearchResult& each : {possible, word_in(part, &Language::lower, &Language::upper)}) {
      if (classes_.size() < kMostClasses && each.found() && belongs(to_utf8(each.word), part))
        return to_utf8(each.word);
    }
    if (!is_empty_by_facets(part)) result_.is_complete = false;
    return std::nullopt;
  }

  SearchResult word_in(const Class& part, Term Language::*of_inside, Term Language::*of_outside) {
    std::vector<Term> inside;
    std::vector<Term> outside;
    for (const Type* each : part.inside) inside.push_back(values_.language(*each).*of_inside);
    for (const Type* each : part.outside) outside.push_back(values_.language(*each).*of_outside);
    return values_.search().word_in(values_.terms().intersection(inside), values_.terms().choice(outside));
  }

  // The languages of floats and dates are not exact.
  bool is_empty_by_facets(const Class& part) {
    return std::ranges::any_of(part.inside, [&](const Type* a) {
      const auto covers = [&](const Type* b) { return find_refused_texts(values_, *a, *b).none(); };
      return std::ranges::any_of(part.inside, [&](const Type* b) { return ends_before(*a, *b); }) ||
             std::ranges::any_of(part.outside, covers);
    });
  }

  SimpleTypes& values_;
  const Type& type_;
  std::vector<std::string> candidates_;
  std::vector<Class> classes_;
  ValueClasses result_;
};

}  // namespace

bool add_divisions(SimpleTypes& values, const xpath::SimpleTest& test, const Type* reader, Divisions& divisions) {
  DivisionMaker maker(values, divisions);
  return std::ranges::all_of(test, [&](const xpath::Comparison& each) { return maker.add(each, reader); });
}

const Type& without_assertions(SimpleTypes& values, const Type& type) {
  if (type.assertions.empty()) return type;
  Type rest = schema::restriction_of(type);
  rest.assertions.clear();
  return values.keep(std::move(rest));
}

ValueClasses divide(SimpleTypes& values, const Type& type, Divisions divisions) {
  std::vector<const xpath::Expr*> simple;
  for (const xpath::Expr* each : values.conditions_of(type)) {
    const std::optional<xpath::SimpleTest> test = xpath::as_simple_test(*each, values.evaluator());
    if (test && add_divisions(values, *test, &type, divisions)) simple.push_back(each);
  }

  ValueClasses classes = Divider(values, without_assertions(values, type)).divide_by(divisions);
  for (std::string& text : std::exchange(classes.texts, {})) {
    if (std::ranges::all_of(simple, [&](const xpath::Expr* each) { return values.meets(type, text, *each); }))
      (values.accepts(type, text) ? classes.texts : classes.doubtful).push_back(std::move(text));
  }
  return classes;
}

}  // namespace xsdlift::datatypes
