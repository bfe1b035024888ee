#include "prove/selections.h"

#include "xpath/written_tests.h"

namespace xsdlift::prove {
namespace {

// An alternative is picked if its test holds, and no earlier one does.
void add_demands(ProofContext& context, const Element& element, size_t picked, bool is_of_source,
                 Selection& selection) {
  for (size_t at = std::min(picked + 1, element.alternatives.size()); at-- > 0;) {
    if (const schema::XPath* test = element.alternatives[at].test)
      selection.push_back({&context.parsed(*test), at == picked, is_of_source, sample::TestKind::kAlternative});
  }
}

}  // namespace

CaseResult selecting_case(ProofContext& context, const Node& choice, const Type& type) {
  const Node node{Node::Kind::kType, choice.source, choice.target, &type, &type};
  CaseSearch search(context, node);
  for (const Demand& each : *choice.selection) search.add_goal(each);
  return search.run();
}

std::vector<SelectedPair> selectable_pairs(ProofContext& context, const Element& source, const Element& target) {
  const std::vector<const Element*> sources = source.selectable_declarations();
  const std::vector<const Element*> targets = target.selectable_declarations();
  const bool have_same_tests = xpath::have_same_tests(source, target);
  std::vector<SelectedPair> pairs;
  for (size_t in_source = 0; in_source < sources.size(); ++in_source) {
    for (size_t in_target = 0; in_target < targets.size() && context.is_possible(*sources[in_source]); ++in_target) {
      if (have_same_tests && in_source != in_target) continue;
      SelectedPair pair{sources[in_source], targets[in_target]};
      add_demands(context, source, in_source, true, pair.selection);
      if (!have_same_tests) add_demands(context, target, in_target, false, pair.selection);

      // A type in xsi:type may allow any attribute.
      const Node choice{
          .kind = Node::Kind::kTypeChoice, .source = pair.source, .target = pair.target, .selection = &pair.selection};
      if (!selecting_case(context, choice, schema::builtins().skipped_type).is_impossible)
        pairs.push_back(std::move(pair));
    }
  }
  return pairs;
}

}  // namespace xsdlift::prove
