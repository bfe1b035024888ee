// The texts of a simple type as a regular language, or between two where no one is exact.
//
// An xs:int from 0 to 99 is exactly the language [+]?0*[0-9]{1,2}|-0+, with blanks around it. An xs:float below 0.1 is
// not regular in a useful way, since rounding decides, so it gets an upper and a lower language.
#pragma once

#include "datatypes/value_checker.h"
#include "language/terms.h"

namespace xsdlift::datatypes {

struct Language {
  Term upper = kNothing;  // Matches every text that is accepted in some document.
  Term lower = kNothing;  // Matches only texts that are accepted in every document.

  static Language exactly(Term term) { return {term, term}; }
};

// Not for sharing between threads. Throws, with the location, on meeting a pattern that has no meaning.
class ValueLanguages {
 public:
  ValueLanguages(Terms& terms, ValueChecker& checker) : terms_(terms), checker_(checker) {}

  const Language& of(const Type& type);
  // The texts of `type`, its own facets aside, with the value that `reader` gives to `text`.
  Language spellings(const Type& type, const Type& reader, const std::string& text);
  // What its patterns alone accept, once a text is normalised in that way.
  Term patterns_of(const Type& type, schema::Whitespace whitespace);
  Term pattern(const Facet& facet);
  Term pattern(const std::string& text) { return pattern(Facet{text}); }
  // The values of its enumeration, with names expanded.
  std::vector<std::string> listed_values(const Type& type);

  // The texts that one member of a union takes, because no earlier one does.
  struct Branch {
    const Type* member;
    Language texts;
  };
  // Any other type is its own one member.
  std::vector<Branch> branches(const Type& type);

 private:
  // These speak of normalised texts.
  Language of_atom_or_list(const Type& type);
  Language of_primitive(const Type& type);
  Language of_facet(const Type& type, const std::string& name, const std::string& value);
  Language of_length(const Type& type, Occurs lengths);
  Language of_float_bound(const std::string& primitive, const std::string& name, const std::string& bound);
  // `name` is that of a bound, or "enumeration" for the value itself. These five are in date_time_languages.cpp.
  Language of_date_time(const Type& type, const std::string& name, const std::string& value);
  Language of_date_time_in_10(const std::string& primitive, const std::string& name, const std::string& value);
  std::optional<Term> date_times_within(const std::string& primitive, const std::string& name, const std::string& bound,
                                        const std::string& zone);
  Term date_times_beyond(const std::string& local, std::partial_ordering side);
  Language of_duration_bound(const std::string& name, const std::string& bound);
  bool is_out_of_bounds(const Type& type, const std::string& value);
  Language of_enumeration(const Type& type, const Type& member);
  Language of_value(const Type& type, const Type& reader, const std::string& text);
  Language of_atomic_value(const Type& type, const std::string& value);

  Language all_of(const std::vector<Language>& parts);
  Language any_of(const std::vector<Language>& parts);
  Language before_normalising(const Language& language, schema::Whitespace whitespace);
  Language undecided() { return {pattern(R"([\s\S]*)"), kNothing}; }
  Term decimals_within(const std::string& bound, bool above, bool inclusive);
  Language floats_within(const std::string& bound, bool above);
  Term list_of(Term item, Occurs count);

  Terms& terms_;
  ValueChecker& checker_;
  std::array<std::unordered_map<std::string, Term>, 2> patterns_;  // By version.
  std::unordered_map<const Type*, Language> languages_;
};

}  // namespace xsdlift::datatypes
