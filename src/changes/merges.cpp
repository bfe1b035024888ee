#include "changes/merges.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/moves.h"

namespace xsdlift::changes {
namespace {

// A block on the head's type, or on one between, ends a substitution.
void merge_blocked_substitutions(Recorder& recorder) {
  const Deltas& deltas = recorder.deltas();
  for (const auto& [types, delta] : deltas.types) {
    for (size_t at = 0; at < delta.edits.size(); ++at) {
      if (deltas.changes[delta.edits[at]].kind != "substitution") continue;
      const QName& name = delta.alignment->edits()[at].member;
      const Pair<const Element*> members{deltas.schemas[kOld]->element(name), deltas.schemas[kNew]->element(name)};
      const std::vector<const Element*>& heads = members[kOld]->substitution_heads;
      if (heads.empty() ||
          !std::ranges::equal(heads, members[kNew]->substitution_heads, {}, &Element::name, &Element::name))
        continue;

      for (const Type* base = members[kOld]->type->base; base; base = base->base) {
        const TypeDelta* changed = find_in(deltas.types, {base, deltas.schemas[kNew]->type(base->name)});
        if (!changed || changed->blocked == kNoChange) continue;
        recorder.merge(delta.edits[at], changed->blocked);
        break;
      }
    }
  }
}

void merge_into_block_default(Recorder& recorder, ChangeId change, const Pair<schema::Source>& sources) {
  const auto has_own = [](const schema::Source& each) { return !each.node || xml::attribute(each.node, "block"); };
  if (change == kNoChange || std::ranges::any_of(sources, has_own)) return;

  Pair<std::optional<ChangeSide>> states;
  for (const size_t side : {kOld, kNew}) {
    const Document& file = *sources.at(side).document;
    states.at(side) =
        side_at({&file, file.root()}, collapse(xml::attribute(file.root(), "blockDefault").value_or("nothing")));
  }
  const std::string message =
      fmt::format("blockDefault changed from {} to {}", states[kOld]->value, states[kNew]->value);
  recorder.merge(change, recorder.record("block", {{}, message},
                                         [&] { return Change{.path = "/", .message = message, .sides = states}; }));
}

void merge_block_defaults(Recorder& recorder) {
  // In the order of the changes, so that the result does not depend on addresses.
  std::map<ChangeId, Pair<schema::Source>> blocks;
  for (const auto& [elements, delta] : recorder.deltas().elements)
    blocks[delta.blocked] = {elements[kOld]->source, elements[kNew]->source};
  for (const auto& [types, delta] : recorder.deltas().types)
    blocks[delta.blocked] = {types[kOld]->source, types[kNew]->source};
  for (const auto& [change, sources] : blocks) merge_into_block_default(recorder, change, sources);
}

// Declarations that went, and came back at the same place in another namespace.
void merge_namespace_moves(Recorder& recorder) {
  std::map<std::string, const Recorder::OneSided*> removed;
  for (const Recorder::OneSided& each : recorder.one_sided()) {
    if (each.side == kOld && !each.name.empty()) removed.try_emplace(recorder[each.change].path, &each);
  }

  for (const Recorder::OneSided& after : recorder.one_sided()) {
    const auto* const* before =
        after.side == kNew && !after.name.empty() ? find_in(removed, recorder[after.change].path) : nullptr;
    if (!before || (*before)->name.ns == after.name.ns) continue;

    const Pair<const Recorder::OneSided*> parts{*before, &after};
    const auto ns = [&](size_t side) { return parts.at(side)->name.ns.empty() ? "none" : parts.at(side)->name.ns; };
    const auto state = [&](size_t side) { return ChangeSide{ns(side), recorder[parts.at(side)->change].where()}; };
    const ChangeId whole = recorder.record("namespace", {{}, "move " + ns(kOld) + " " + ns(kNew)}, [&] {
      return Change{.path = recorder[after.change].path,
                    .message = fmt::format("the namespace of names such as {} changed from {} to {}", after.name.local,
                                           ns(kOld), ns(kNew)),
                    .sides = {state(kOld), state(kNew)}};
    });
    for (const Recorder::OneSided* part : parts) recorder.merge(part->change, whole);
  }
}

// The global declarations of an import that one side cannot find have not been removed or added.
void merge_missing_imports(Recorder& recorder) {
  const Deltas& deltas = recorder.deltas();
  std::vector<std::pair<QName, ChangeId>> lone(deltas.global_elements.begin(), deltas.global_elements.end());
  for (const auto& [name, delta] : deltas.global_attributes) lone.emplace_back(name, delta.use);
  lone.insert(lone.end(), deltas.named_types.begin(), deltas.named_types.end());

  for (const size_t side : {kOld, kNew}) {
    for (const xml::MissingImport& missing : deltas.schemas.at(side)->files->missing) {
      for (const auto& [name, part] : lone) {
        if (part == kNoChange || name.ns != missing.ns || missing.is_include || recorder[part].sides.at(side)) continue;
        const ChangeSide found{missing.ns, recorder[part].where()};
        const ChangeId whole = recorder.record("file", {{}, "missing " + missing.ns}, [&] {
          return Change{.path = "/",
                        .message = fmt::format(
                            "the {} schema cannot read its import {}, and so lacks what that declares",
                            side == kOld ? "old" : "new", missing.location.empty() ? missing.ns : missing.location),
                        .sides = as_pair<std::optional<ChangeSide>>(
                            Direction{side}, ChangeSide{missing.location, missing.where}, found)};
        });
        recorder.merge(part, whole);
      }
    }
  }
}

}  // namespace

void merge_parts_of_one_edit(Recorder& recorder) {
  // A whole is listed once one of its parts is.
  recorder.set_unlisted_if_harmless(true);
  merge_blocked_substitutions(recorder);
  merge_block_defaults(recorder);
  merge_namespace_moves(recorder);
  merge_moves(recorder);
  merge_missing_imports(recorder);
  recorder.set_unlisted_if_harmless(false);
}

}  // namespace xsdlift::changes
