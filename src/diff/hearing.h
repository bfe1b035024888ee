// The state of judging one direction: its tools, and the worst that has been shown of each change.
#pragma once

#include "diff/witness.h"

namespace xsdlift {

// Not for sharing between threads.
class Hearing {
 public:
  Hearing(const SchemaPair& pair, const Deltas& found, Direction way);

  // The change to blame: `change`, else the site's owner. If there is neither, a change is made up, so that no break
  // goes unreported.
  ChangeId blame(const Site& site, ChangeId change);
  // Whether nothing at `site` could make the verdict worse.
  bool is_settled(const Site& site, ChangeId change, bool unusual = false) const;
  // `item`, which stands at `site`, breaks because of `change`. Says whether a witness came of it.
  bool show(const Site& site, ChangeId change, std::optional<Item> item, const std::string& unusual = "");
  void rule(const Site& site, ChangeId change, Judgement judgement, const std::string& unusual = "");

  template <class T>
  Pair<T> pair_of(T own_part, T other_part) const {
    return as_pair(direction, own_part, other_part);
  }

  const Deltas& deltas;
  const Direction direction;
  const Schema& own;
  const Schema& other;
  // The local names of what holds an IDREF. Empty unless both sides have some.
  const std::set<std::string> references;
  Values values;
  Generator generator;
  Witnesses witnesses;
  std::vector<Judgement> judgements;  // For the found changes, then for the made-up ones.
  std::vector<Change> made_up;
};

}  // namespace xsdlift
