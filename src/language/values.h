// Simple types as sets of texts. "Text" is what stands in a document, before white space is normalised.
#pragma once

#include "language/search.h"
#include "language/value_checker.h"

namespace xsdlift {

// Not for sharing between threads. Throws, with the location, on meeting a pattern that is not valid.
// Names in its texts are spelled "{namespace}local".
class Values {
 public:
  // These three are those of ValueChecker.
  bool accepts(const Type& type, std::string_view text) { return checker_.accepts(type, text, ModelScope()); }
  const Type* member_for(const Type& type, std::string_view text) {
    return checker_.member_for(type, text, ModelScope());
  }
  std::string canonical(const Type& type, std::string_view text) {
    return checker_.canonical(type, text, ModelScope());
  }

  std::string text_of(const Type& type, const Preset& preset);
  // `type` narrowed to the fixed value of `preset`, if it has one.
  const Type& with_preset(const Type& type, const std::optional<Preset>& preset);
  const Type& keep(Type type) { return made_.emplace_back(std::move(type)); }

  struct Language {
    Term term = kNothing;
    bool exact = true;  // Otherwise the term matches more than the type accepts.
  };
  const Language& language(const Type& type);

  // Texts worth trying for this type, the plainest first. Not all are accepted.
  std::vector<std::string> candidates(const Type& type);
  // A plain text that the type accepts, if any is found.
  const std::optional<std::string>& example(const Type& type);
  // Whether it is proved to accept nothing.
  bool is_empty(const Type& type);

  Terms& terms() { return terms_; }
  Search& search() { return search_; }
  Term pattern(const std::string& text, const Source& source = {});

 private:
  std::vector<std::string> listed_values(const Type& type);
  Language normalised_language(const Type& type);
  Language limit_language(const Type& type, const std::string& name, const std::string& value);
  Language enumeration_language(const Type& type);
  std::shared_ptr<const Enumeration> listed_for(const Type& type, const Type& member);
  Term list_of(Term item, Occurs count);

  ValueChecker checker_;
  Terms terms_;
  Search search_{terms_};
  std::deque<Type> made_;
  std::map<std::pair<const Type*, std::string>, const Type*> fixed_;
  std::unordered_map<std::string, Term> patterns_;
  std::unordered_map<const Type*, Language> languages_;
  std::unordered_map<const Type*, std::optional<std::string>> examples_;
};

}  // namespace xsdlift
