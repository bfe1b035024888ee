// Small content models, and a matcher for them that is too plain to be wrong.
#pragma once

#include <set>

#include "sample/random.h"
#include "schema/model.h"

namespace xsdlift {

struct SmallModel {
  char kind = 'a';  // A letter, or ',' '|' '&' for a group.
  Occurs occurs;
  std::vector<SmallModel> parts;

  // As `particles` reads it.
  std::string notation() const;
  std::string pattern() const;
  bool matches(const std::string& word) const { return ends(word, 0).contains(word.size()); }

 private:
  std::set<size_t> ends(const std::string& word, size_t start) const;
  std::set<size_t> ends_of_one(const std::string& word, size_t start) const;
};

// Every model of one or two leaves over a and b.
std::vector<SmallModel> all_small_models(bool with_all);
SmallModel random_model(sample::Random& random, int depth);
// One edit somewhere inside.
void mutate(SmallModel& model, sample::Random& random);
// Shortest first.
std::vector<std::string> all_words(const std::string& letters, size_t longest);

}  // namespace xsdlift
