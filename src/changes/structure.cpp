// Pairs of declarations are walked from the roots, breadth first, so that each change gets its shortest path and the
// names of types do not matter. That path goes into the change's id.
//
// It may lead through xsi:type or an abstract element, though, where documents have a plainer one. If so, a second
// walk, which leaves those to the last, gives the paths that are shown.
#include "changes/structure.h"

#include "changes/constraint_changes.h"
#include "changes/declaration_walk.h"
#include "changes/merges.h"
#include "changes/named_components.h"
#include "changes/replaced_types.h"

namespace xsdlift::changes {

Deltas find_deltas(const Pair<const Schema*>& schemas, const std::vector<QName>& roots) {
  Deltas deltas{schemas};
  Recorder recorder(deltas);

  const bool has_detours = DeclarationWalk(recorder, roots, DeclarationWalk::Order::kShortestFirst).run();
  if (has_detours && !deltas.changes.empty()) {
    deltas.elements.clear();
    deltas.types.clear();
    recorder.place_again();
    DeclarationWalk(recorder, roots, DeclarationWalk::Order::kPlainestFirst).run();
  }

  merge_replaced_types(recorder);
  record_named_components(recorder, roots.empty());
  pair_constraints(recorder);
  merge_parts_of_one_edit(recorder);
  return deltas;
}

}  // namespace xsdlift::changes
