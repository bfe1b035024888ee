// The content models of two types as languages over the same names: which children one allows and the other does not,
// which edit is to blame, and which declarations can govern the same child.
#pragma once

#include "diff/hearing.h"
#include "language/content.h"

namespace xsdlift {

class ContentPair {
 public:
  // Without an alignment, the two types are not versions of each other.
  ContentPair(Hearing& hearing, const Type& own, const Type& other, const Alignment* alignment);

  struct Gap {
    size_t edit = Slot::kNoEdit;
    std::optional<Siblings> children;  // The offending one is singled out, if there is one.
    std::string undecided;
    bool unusual = false;
  };
  std::vector<Gap> gaps(const std::function<bool(size_t edit)>& is_settled);

  // Two leaves that can take the same child.
  struct Meeting {
    const Particle* own;
    const Particle* other;
    QName name;
    std::optional<Siblings> context;  // Set if it took a search to find one.
    std::string undecided;
  };
  std::vector<Meeting> meetings();
  // Children in which `leaf` takes `name`, valid on both sides if that can be had.
  std::optional<Siblings> context(const Particle& leaf, const QName& name);

 private:
  // Which names a wildcard takes: those of a usual document, or all that it admits.
  enum class Reach { kUsual, kAll };
  struct View {
    bool own;
    Reach reach;
    const Particle* marked = nullptr;  // This leaf also takes the mark.
  };
  const Names& names();
  Symbol mark() { return names().size(); }
  const Word& symbols(const Particle& leaf, const View& view);
  Term term(const View& view);
  Term mixed(const std::function<bool(size_t edit)>& is_made, Reach reach);
  void blame_edits(Term own, Term other, Reach reach, const std::function<bool(size_t)>& is_settled,
                   std::vector<Gap>& gaps);
  std::optional<Word> likely_word(const Edit& edit);
  Gap gap_for(size_t edit, const Finding& finding, Reach reach);
  std::optional<Siblings> children_of(const Word& word, const View& view, const QName& marked_name = {});
  Child child_for(const Particle& leaf, const QName& name) const;
  const Particle* partner(const Particle& leaf) const;
  Finding word_with_mark(const Particle& own, const Particle* other, const Particle* rather_not);
  void meet(const Particle& leaf, const QName& name, std::vector<Meeting>& found);
  bool is_unchanged() const { return own_ == other_ || (alignment_ && alignment_->edits().empty()); }

  Hearing& hearing_;
  Terms& terms_;
  const Particle* own_;
  const Particle* other_;
  const Alignment* alignment_;
  std::optional<Names> names_;
  std::map<std::tuple<const Particle*, bool, Reach>, Word> symbols_;
  std::map<std::tuple<const Particle*, bool, Reach>, Term> terms_of_;
  std::multimap<QName, const Particle*> other_named_;
  std::vector<const Particle*> other_wildcards_;
};

}  // namespace xsdlift
