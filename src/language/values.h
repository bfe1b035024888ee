// Simple types as sets of texts. "Text" is what stands in a document, before white space is normalised.
#pragma once

#include "language/search.h"

namespace xsdlift {

std::string normalise(std::string_view text, Whitespace whitespace);

// Not for sharing between threads. Throws, with the location, on meeting a pattern that is not valid.
class Values {
 public:
  bool accepts(const Type& type, std::string_view text);
  // The first member of a union that accepts the text; null if none does.
  const Type* member_for(const Type& type, std::string_view text);
  // Equal for texts that stand for the same value. The text must be accepted.
  std::string canonical(const Type& type, std::string_view text);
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
  bool fits_limits(const Type& type, const std::string& value);
  bool is_listed(const Type& type, std::string_view text);
  Language normalised_language(const Type& type);
  Language limit_language(const Type& type, const std::string& name, const std::string& value);
  Language enumeration_language(const Type& type);
  std::shared_ptr<const Enumeration> listed_for(const Type& type, const Type& member);
  Term list_of(Term item, Occurs count);

  Terms terms_;
  Search search_{terms_};
  std::deque<Type> made_;
  std::map<std::pair<const Type*, std::string>, const Type*> fixed_;
  std::unordered_map<std::string, Term> patterns_;
  std::unordered_map<const Type*, Language> languages_;
  std::unordered_map<const Type*, std::optional<std::string>> examples_;
  std::unordered_map<const Enumeration*, std::unordered_set<std::string>> listed_;
};

// The counts that the length facet `name` allows.
Occurs lengths_allowed(std::string_view name, const std::string& value);
// Whether the bound facet `name` allows a value that compares to the bound as `order` says.
bool bound_allows(std::string_view name, std::partial_ordering order);
inline bool is_bound(std::string_view facet) { return facet.ends_with("clusive"); }
inline bool is_length(std::string_view facet) { return facet.ends_with("ength"); }

}  // namespace xsdlift
