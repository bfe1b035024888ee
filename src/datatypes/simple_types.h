// Simple types as sets of texts. "Text" is what stands in a document, before white space is normalised.
#pragma once

#include "datatypes/value_languages.h"
#include "language/search.h"

namespace xsdlift::datatypes {

// Not for sharing between threads. Throws, with the location, on meeting a pattern that is not valid.
// Its texts are those of generated documents: names are spelled as in name_values.h, and entities count as declared.
class SimpleTypes {
 public:
  // These three are those of ValueChecker.
  bool accepts(const Type& type, std::string_view text) { return checker_.accepts(type, text, scope_); }
  const Type* member_for(const Type& type, std::string_view text) { return checker_.member_for(type, text, scope_); }
  std::string canonical(const Type& type, std::string_view text) { return checker_.canonical(type, text, scope_); }
  xpath::Sequence typed_value(const Type& type, std::string_view text) {
    return checker_.typed_value(type, text, scope_);
  }
  xpath::Evaluator& evaluator() { return checker_.evaluator(); }
  // The operands of the outermost "and"s of its assertions.
  std::vector<const xpath::Expr*> conditions_of(const Type& type);
  // Whether a condition holds for a text that the type accepts but for its assertions.
  bool meets(const Type& type, std::string_view text, const xpath::Expr& condition);

  // The canonical value that `reader` finds where a document was generated with that text for `type`, if it accepts it.
  std::optional<std::string> read_as(const Type& reader, const Type& type, const std::string& text);

  std::string text_of(const Type& type, const ValueConstraint& value_constraint);
  // `type` narrowed to the fixed value of `value_constraint`, if it has one. Under xsi:type, the declared type reads
  // that value.
  const Type& with_value_constraint(const Type& type, const std::optional<ValueConstraint>& value_constraint,
                                    const Type* declared = nullptr);
  const Type& keep(Type type) { return made_.emplace_back(std::move(type)); }

  // Texts worth trying for this type, the plainest first. Not all are accepted.
  std::vector<std::string> candidates(const Type& type);
  // The ways to give namespaces to the names in a word of the type's language.
  std::vector<std::string> texts_for(const Type& type, const Word& word);
  // A plain text that the type accepts, if any is found. Where it can, it is one that other validators accept too.
  const std::optional<std::string>& example(const Type& type);
  // Whether it is proved to accept nothing.
  bool is_empty(const Type& type);

  const Language& language(const Type& type) { return languages_.of(type); }
  ValueLanguages& languages() { return languages_; }
  Terms& terms() { return terms_; }
  Search& search() { return search_; }
  Term pattern(const std::string& text) { return languages_.pattern(text); }

 private:
  std::vector<std::string> listed_candidates(const Type& type);
  std::vector<std::string> candidates_at_facets(const Type& type);
  std::vector<std::string> candidates_at_assertions(const Type& type);
  std::optional<std::string> find_example(const Type& type);

  const ModelScope scope_{nullptr, true};
  ValueChecker checker_;
  Terms terms_;
  Search search_{terms_};
  ValueLanguages languages_{terms_, checker_};
  std::deque<Type> made_;
  std::map<std::tuple<const Type*, const Type*, std::string>, const Type*> fixed_;
  std::unordered_map<const Type*, std::optional<std::string>> examples_;
};

}  // namespace xsdlift::datatypes
