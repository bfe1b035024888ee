#include "changes/constraint_changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/diagrams.h"

namespace xsdlift::changes {
namespace {

std::string key_name(const IdentityConstraint& constraint) {
  return constraint.refers_to ? constraint.refers_to->name.local : "";
}

bool has_same_paths(const IdentityConstraint& a, const IdentityConstraint& b) {
  return a.selector == b.selector && a.fields == b.fields;
}

// As they are written.
std::set<std::string> alternatives_of(const IdentityConstraint& constraint) {
  std::set<std::string> paths;
  for (const xmlNode* child : xml::child_elements(constraint.source.node)) {
    if (!xml::is_xsd(child, "selector")) continue;
    const std::string lines = replace_all(collapse(xml::attribute(child, "xpath").value_or("")), "|", "\n");
    for (const std::string_view each : split_lines(lines)) paths.emplace(trim(each));
  }
  return paths;
}

// "lost a and gained b"; empty unless the selectors share an alternative.
std::string selector_edit(const IdentityConstraint& before, const IdentityConstraint& after) {
  const Pair<std::set<std::string>> paths{alternatives_of(before), alternatives_of(after)};
  std::vector<std::string> edits;
  for (const size_t side : {kOld, kNew}) {
    std::vector<std::string> lone;
    std::ranges::set_difference(paths.at(side), paths.at(1 - side), std::back_inserter(lone));
    if (lone.size() == paths.at(side).size()) return "";
    if (!lone.empty()) edits.push_back((side == kOld ? "lost " : "gained ") + join_some(lone, 6));
  }
  return join(edits, ", and ");
}

void word_as_changed(Change& change, const Pair<const IdentityConstraint*>& constraints) {
  const IdentityConstraint& before = *constraints[kOld];
  const IdentityConstraint& after = *constraints[kNew];
  const bool is_retargeted = before.kind == after.kind && has_same_paths(before, after);
  for (const size_t side : {kOld, kNew}) {
    const IdentityConstraint& each = *constraints.at(side);
    change.sides.at(side) = side_at(each.source, is_retargeted ? "refer " + key_name(each) : each.text);
    change.diagrams.at(side) = diagram_of_value(last_step(change.path), change.sides.at(side)->value);
  }

  const std::string edit =
      before.kind == after.kind && before.fields == after.fields ? selector_edit(before, after) : "";
  if (is_retargeted) {
    change.message = fmt::format("the keyref {} now refers to {} instead of {}", after.name.local, key_name(after),
                                 key_name(before));
  } else if (before.text == after.text) {
    change.message = fmt::format("the names in the constraint {} are now in other namespaces", after.name.local);
  } else if (!edit.empty()) {
    change.message = fmt::format("the selector of {} {}", after.name.local, edit);
  } else {
    change.message = fmt::format("the constraint {} changed from {} to {}", after.name.local, shorten(before.text, 200),
                                 shorten(after.text, 200));
  }
}

// Two keys may have the same selector and fields, at different elements.
void record_other_key(Recorder& recorder, const Pair<const IdentityConstraint*>& keyrefs, const std::string& path) {
  const IdentityConstraint* before = keyrefs[kOld]->refers_to;
  const auto& new_constraints = recorder.deltas().schemas[kNew]->all_constraints;
  if (!before || before->name == keyrefs[kNew]->refers_to->name) return;
  const bool is_renamed = std::ranges::count(new_constraints, before->name, &IdentityConstraint::name) == 0;

  const bool was_unlisted = recorder.set_unlisted_if_harmless(true);
  recorder.set_unlisted_if_harmless(was_unlisted || is_renamed);
  recorder.deltas().constraints[keyrefs[kNew]] = recorder.deltas().constraints[keyrefs[kOld]] =
      recorder.record("identity", {{keyrefs[kOld]->source.node, keyrefs[kNew]->source.node}}, [&] {
        Change change{.path = path};
        word_as_changed(change, keyrefs);
        return change;
      });
  recorder.set_unlisted_if_harmless(was_unlisted);
}

void pair(Recorder& recorder, const Pair<const IdentityConstraint*>& constraints) {
  Deltas& deltas = recorder.deltas();
  const ChangeId added = deltas.constraints.at(constraints[kNew]);
  recorder.merge(deltas.constraints.at(constraints[kOld]), added);

  // A keyref that is written the same has not changed; its key has.
  const IdentityConstraint& after = *constraints[kNew];
  const bool is_untouched = constraints[kOld]->kind == after.kind && has_same_paths(*constraints[kOld], after) &&
                            key_name(*constraints[kOld]) == key_name(after);
  const ChangeId of_key = change_in(deltas.constraints, after.refers_to);
  if (is_untouched && of_key != kNoChange) {
    recorder.merge(added, of_key);
  } else {
    word_as_changed(recorder[added], constraints);
  }
}

}  // namespace

void record_constraints(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path) {
  for (const size_t side : {kOld, kNew}) {
    for (const IdentityConstraint* each : elements.at(side)->constraints) {
      const std::vector<const IdentityConstraint*>& others = elements.at(1 - side)->constraints;
      const auto is_same = [&](const IdentityConstraint* other) { return each->same_as(*other); };
      if (std::ranges::none_of(others, is_same)) {
        recorder.deltas().constraints[each] =
            recorder.record_one_sided("identity", side, each->source, each->text, path, "the constraint");
        continue;
      }

      const auto namesake = std::ranges::find(others, each->name, &IdentityConstraint::name);
      if (side == kOld && namesake != others.end() && is_same(*namesake))
        record_other_key(recorder, {each, *namesake}, path);
    }
  }
}

void pair_constraints(Recorder& recorder) {
  const Deltas& deltas = recorder.deltas();
  std::set<const IdentityConstraint*> paired;
  const auto is_free = [&](const IdentityConstraint* each) {
    const ChangeId change = change_in(deltas.constraints, each);
    return change != kNoChange && deltas.changes[change].action() != "changed" && !paired.contains(each);
  };

  for (const auto& [elements, delta] : deltas.elements) {
    for (const bool by_name : {true, false}) {
      for (const IdentityConstraint* before : elements[kOld]->constraints) {
        const auto after = std::ranges::find_if(elements[kNew]->constraints, [&](const IdentityConstraint* each) {
          return is_free(before) && is_free(each) &&
                 (by_name ? each->name == before->name : has_same_paths(*each, *before));
        });
        if (after == elements[kNew]->constraints.end()) continue;
        paired.insert({before, *after});
        pair(recorder, {before, *after});
      }
    }
  }
}

}  // namespace xsdlift::changes
