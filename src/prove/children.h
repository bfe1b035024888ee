// Two content models as languages over the same names: which children the source allows and the target does not, which
// leaves can take the same child, and which siblings can stand around given children.
#pragma once

#include "language/content.h"
#include "prove/declarations.h"
#include "prove/graph.h"
#include "sample/generator.h"
#include "xpath/simple_tests.h"

namespace xsdlift::prove {

struct Siblings {
  std::vector<sample::Child> children;
  std::vector<size_t> positions;  // Of the children that were asked for, or of the child that the target refuses.
};

// What one element has of the subjects of some tests.
struct Case {
  std::map<xpath::Subject, std::optional<std::string>> texts;  // None: absent, or for a child, any.
  std::optional<Siblings> children;
  bool is_nil = false;
};

// Two leaves that take the same child.
struct LeafMatch {
  const Particle* source;
  const Particle* target;
  const QName* name = nullptr;      // Null for two wildcards.
  const Wildcard* names = nullptr;  // For those, the names that can meet there, if not all that both admit can.
};

// Not for sharing between threads.
class ChildSequences {
 public:
  // Which names the source's wildcards take: only the names that usual documents have, or all that they admit.
  enum class Extent { kUsual, kAll };

  ChildSequences(sample::Generator& generator, const Schema& target_schema, const Particle& source,
                 const Particle& target, std::set<QName> further_names = {});

  bool are_same() const { return are_same_; }
  // Children that only the source model allows.
  language::SearchResult refused_children(Extent extent) { return search_.word_in(source_term(extent), target_term()); }
  // Children that have so many of each of the further names. With `are_refused`, only the source model allows them.
  language::SearchResult children_with(const std::map<QName, Occurs>& counts, bool are_refused, Extent extent);
  // For when only children of the extent kAll break.
  std::optional<Risk> risk_of_wildcard() const;
  // May hold a match that no document has, but misses none that one has.
  std::vector<LeafMatch> matches();

  // Children with one for each of `wanted`, which need names. They are valid on both sides if that can be had.
  std::optional<Siblings> around(const std::vector<LeafMatch>& wanted);
  // The children for a word of the source model. The first that the target refuses is singled out.
  std::optional<Siblings> children_for(const language::Word& word, Extent extent);

  const language::ElementAlphabet& names();
  // Of both models.
  std::vector<const Particle*> leaves_taking(const QName& name, Extent extent);
  language::Term source_term(Extent extent) { return term(true, extent, {}); }
  language::Term target_term() { return term(false, Extent::kAll, {}); }
  // A model that mixes the two is made of `leaf_term`s, and then completed with the open content of one side.
  language::Term leaf_term(const Particle& leaf, bool is_source, Extent extent);
  language::Term completed(language::Term content, bool with_open_content_of_source);

 private:
  // A symbol that stands for one particular child, and the leaves that take it.
  struct Mark {
    std::vector<const Particle*> leaves;
    QName name;

    auto operator<=>(const Mark&) const = default;
  };
  using Marks = std::vector<Mark>;
  static Mark mark_at(const Particle* leaf, const LeafMatch& match) {
    return {{leaf}, match.name ? *match.name : QName{}};
  }

  language::Symbol mark(size_t number) { return names().size() + static_cast<language::Symbol>(number); }
  // In ascending order.
  const language::Word& symbols(const Particle& leaf, bool is_source, Extent extent);
  bool is_usual(const Particle& wildcard, language::Symbol symbol);
  language::Word marks_of(const Particle& leaf, const Marks& marks);
  language::Term leaf_term(const Particle& leaf, bool is_source, Extent extent, const Marks& marks);
  bool has_ranks(const Marks& marks) const { return marks.empty() ? do_ranks_limit_words_ : is_by_name_; }
  language::Term term(bool is_source, Extent extent, const Marks& marks);
  language::Term taken_by_element(const LeafMatch& match, bool is_source);
  language::SearchResult word_with(const std::vector<LeafMatch>& wanted, Extent extent, bool on_both_sides);
  std::optional<Siblings> siblings_for(const language::Word& word, Extent extent, const std::vector<LeafMatch>& wanted);
  std::optional<Siblings> cheapest_around(const LeafMatch& wanted);

  void match_by_position(const Particle& source, const Particle& target, std::vector<LeafMatch>& found);
  void match_element(const Particle& leaf, const QName& name, std::vector<LeafMatch>& found);
  void match_wildcard(const Particle& leaf, std::vector<LeafMatch>& found);
  void match_wildcards_by_name(const Particle& source, const Particle& target, std::vector<LeafMatch>& found);
  bool can_meet(const LeafMatch& match);

  const Schema& source_schema_;
  const Schema& target_schema_;
  sample::Costs& costs_;
  language::Terms& terms_;
  language::Search& search_;
  const Particle& source_;
  const Particle& target_;
  bool are_same_;
  bool is_by_name_ = false;  // In XSD 1.1, a child's name can decide more than which leaves admit it.
  bool do_ranks_limit_words_ = false;
  std::set<QName> further_names_;
  std::deque<Wildcard> shared_names_;

  std::optional<language::ElementAlphabet> names_;
  std::map<std::tuple<const Particle*, bool, Extent>, language::Word> symbols_;
  std::map<std::tuple<bool, Extent, Marks>, language::Term> made_terms_;
  std::multimap<QName, const Particle*> target_elements_;
  std::vector<const Particle*> target_wildcards_;
};

// An xs:all that must be there, and whose wildcards need take nothing.
bool is_plain_all_group(const Particle& model);

// A child that the declaration governs, as the generator takes it.
sample::Child child_of(const QName& name, const Element& declaration);

}  // namespace xsdlift::prove
