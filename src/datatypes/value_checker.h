// Whether a simple type accepts a text, why not, and which value the text stands for (XSD 1.0 part 2).
// "Text" is what stands in a document, before white space is normalised.
#pragma once

#include "base/address_map.h"
#include "datatypes/language_names.h"
#include "language/pattern_matcher.h"
#include "schema/builtins.h"
#include "xml/events.h"
#include "xpath/evaluator.h"

namespace xsdlift::datatypes {

// The counts that the length facet `name` allows.
Occurs lengths_allowed(std::string_view name, const std::string& value);
// Whether the bound facet `name` allows a value that compares to the bound as `order` says.
bool bound_allows(std::string_view name, std::partial_ordering order);
inline bool is_bound(std::string_view facet) { return facet.ends_with("clusive"); }
inline bool is_length(std::string_view facet) { return facet.ends_with("ength"); }
inline bool is_timezone(std::string_view facet) { return facet == "explicitTimezone"; }
// Whether XSD lets that facet restrict the type (cos-applicable-facets).
bool facet_applies(std::string_view facet, const Type& type);

// The scope of a value that the model holds, or that was generated.
class ModelScope : public xml::NameScope {
 public:
  explicit ModelScope(const schema::PrefixBindings* prefixes = nullptr, bool declares_entities = false)
      : prefixes_(prefixes), declares_entities_(declares_entities) {}
  // For the value at that position.
  ModelScope(const schema::Enumeration& listed, size_t position)
      : prefixes_(listed.prefixes.empty() ? nullptr : &listed.prefixes[position]) {}

  std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const override;
  bool has_unparsed_entity(std::string_view /*name*/) const override { return declares_entities_; }
  bool takes_expanded_names() const override { return true; }

 private:
  const schema::PrefixBindings* prefixes_;
  bool declares_entities_ = false;
};

struct Mismatch {
  enum class Cause {
    kLexicalSpace,
    kPattern,
    kFacet,
    kEnumeration,
    kNoMember,
    kPrefix,
    kEntity,
    kAssertion,
    kUnusableFacet,  // It does not apply to the type, or its own value is misspelt. So nothing can be said.
  };

  Cause cause;
  const Type* type;   // For an item of a list, the item's.
  std::string value;  // Normalised; for an item of a list, the item.
  const Facet* facet = nullptr;
  std::string_view facet_name;  // The facet's name.
  uint64_t measure = 0;         // The length or the digits, if the limit is on those.
  const schema::XPath* assertion = nullptr;
  std::string explanation;  // Of why that does not hold.
};

// Not for sharing between threads. The types must outlive it. Throws on meeting a pattern that has no meaning.
class ValueChecker {
 public:
  std::optional<Mismatch> check(const Type& type, std::string_view text, const xml::NameScope& scope);
  bool accepts(const Type& type, std::string_view text, const xml::NameScope& scope) {
    return !check(type, text, scope);
  }
  bool accepts_any_text(const Type& type) { return rules_of(type).accepts_any_text; }

  // The first member of a union, or of a union in it, that accepts the text; null if none does.
  const Type* member_for(const Type& type, std::string_view text, const xml::NameScope& scope);

  // The functions below take a text that is accepted.
  std::string normalised(const Type& type, std::string_view text, const xml::NameScope& scope);
  // Equal for texts that stand for the same value, and only for them.
  std::string canonical(const Type& type, std::string_view text, const xml::NameScope& scope);
  // With each name in it spelled "{namespace}local".
  std::string with_names_expanded(const Type& type, std::string_view text, const xml::NameScope& scope);
  xpath::Sequence typed_value(const Type& type, std::string_view text, const xml::NameScope& scope);
  bool may_hold_ids(const Type& type) { return rules_of(type).may_hold_ids; }
  // Calls `visit` for each ID in the text, and each reference to one.
  void visit_ids(const Type& type, std::string_view text, const xml::NameScope& scope,
                 const std::function<void(schema::IdRole, std::string_view)>& visit);

  xpath::Evaluator& evaluator() { return evaluator_; }

 private:
  friend class LongValue;

  struct FacetCheck {
    enum class Kind { kLength, kDigits, kDecimalBound, kOtherBound, kTimezone };
    Kind kind;
    std::string_view name;
    const Facet* facet;
    Occurs counts;
  };
  // What a type demands, prepared once.
  struct Rules {
    std::optional<PatternMatcher::Pattern> lexical_space;  // Its primitive's, and all its patterns.
    std::vector<FacetCheck> facets;
    std::optional<FacetCheck> unusable;
    const std::unordered_set<std::string>* listed = nullptr;
    bool is_name = false;
    bool is_entity = false;
    bool may_hold_ids = false;
    bool accepts_any_text = false;
  };

  const Rules& rules_of(const Type& type) {
    const Rules* known = rules_.find(type);
    return known ? *known : prepare_rules(type);
  }
  const Rules& prepare_rules(const Type& type);
  void add_facet(const Type& type, std::string_view name, const Facet& facet, Rules& rules);
  const std::unordered_set<std::string>& values_listed_in(
      const std::shared_ptr<const schema::Enumeration>& enumeration);
  std::optional<Mismatch> check_assertions(const Type& type, std::string_view text, const xml::NameScope& scope);
  bool is_in_lexical_space(const Type& atomic, std::string_view value);

  std::optional<Mismatch> check_items(const Type& list, std::string_view text, const xml::NameScope& scope,
                                      uint64_t& count);
  Mismatch lexical_mismatch(const Type& type, std::string_view value);
  static std::optional<Mismatch> check_facets(const Type& type, const Rules& rules, std::string_view value,
                                              uint64_t length);

  PatternMatcher matcher_;
  xpath::Evaluator evaluator_;
  AddressMap<Type, Rules> rules_;
  std::map<std::shared_ptr<const schema::Enumeration>, std::unordered_set<std::string>> listed_;
};

}  // namespace xsdlift::datatypes
