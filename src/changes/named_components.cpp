#include "changes/named_components.h"

#include <fmt/format.h>

#include "schema/roots.h"

namespace xsdlift::changes {
namespace {

std::vector<const Type*> types_used_by(const Type& type) {
  std::vector<const Type*> used = type.member_types;
  used.insert(used.end(), {type.base, type.item_type, type.value});
  for (const Attribute& each : type.attributes) used.push_back(each.type);
  for (const Particle* leaf : type.particle.leaves()) {
    if (leaf->element) used.push_back(leaf->element->type);
  }
  std::erase(used, nullptr);
  return used;
}

// Breadth first, so that a type goes to the declaration that is nearest to it.
void lay_types_at_declarations(Recorder& recorder) {
  Deltas& deltas = recorder.deltas();
  std::deque<Recorder::OneSided> waiting(recorder.one_sided().begin(), recorder.one_sided().end());
  std::set<const Type*> seen;
  for (; !waiting.empty(); waiting.pop_front()) {
    const Recorder::OneSided& next = waiting.front();
    const bool is_on_both_sides = deltas.schemas.at(1 - next.side)->type(next.type->name) != nullptr;
    if (is_on_both_sides || next.type->is_builtin() || !seen.insert(next.type).second) continue;

    if (!next.type->name.empty()) deltas.named_types.try_emplace(next.type->name, next.change);
    for (const Type* each : types_used_by(*next.type)) waiting.push_back({next.change, next.side, each});
  }
}

std::string derivation_of(const Type& type) {
  return fmt::format("{} of {}", type.derivation == schema::kExtension ? "an extension" : "a restriction",
                     type.base->label());
}

void record_other_base(Recorder& recorder, const Pair<const Type*>& types) {
  const Type& before = *types[kOld];
  const Type& after = *types[kNew];
  if (before.base->name == after.base->name && before.derivation == after.derivation) return;

  const TypeDelta* delta = find_in(recorder.deltas().types, types);
  const bool is_told = delta && delta->content != kNoChange;
  const auto make = [&] {
    return Change{
        .path = path_of_type(after.name),
        .message = fmt::format("the type {} was {}, and is now {}", after.label(), derivation_of(before),
                               derivation_of(after)),
        .sides = {side_at(before.source, derivation_of(before)), side_at(after.source, derivation_of(after))}};
  };
  recorder.deltas().named_types[after.name] =
      is_told ? delta->content : recorder.record("type", {{&before, &after}, "base"}, make);
}

void record_types(Recorder& recorder, size_t side, bool lists_unused) {
  Deltas& deltas = recorder.deltas();
  const std::set<const Type*> used = lists_unused ? used_types(*deltas.schemas.at(side)) : std::set<const Type*>{};
  for (const auto& [name, type] : deltas.schemas.at(side)->types) {
    if (deltas.named_types.contains(name)) continue;

    const Type* other = deltas.schemas.at(1 - side)->type(name);
    recorder.set_unlisted_if_harmless(other || !lists_unused || used.contains(type));
    if (other && side == kOld) record_other_base(recorder, {type, other});
    if (!other)
      deltas.named_types[name] =
          recorder.record_one_sided("type", side, type->source, name.local, path_of_type(name), "the type");
  }
}

void record_groups(Recorder& recorder, size_t side, bool lists_unused) {
  Deltas& deltas = recorder.deltas();
  const std::set<std::string> used = schema::used_groups(*deltas.schemas.at(side));
  for (const auto& [label, group] : deltas.schemas.at(side)->named_groups) {
    if (deltas.schemas.at(1 - side)->named_groups.contains(label)) continue;

    recorder.set_unlisted_if_harmless(!lists_unused || used.contains(label));
    const std::string words = name_of_group(label);
    const size_t last = words.rfind(' ');
    deltas.named_groups[label] =
        recorder.record_one_sided("group", side, group.source, words.substr(last + 1), "/*", words.substr(0, last));
  }
}

}  // namespace

std::string path_of_type(const QName& name) { return fmt::format("/*[@xsi:type='{}']", name.local); }

std::string name_of_group(const std::string& label) {
  const std::string local = QName::from_expanded(label.substr(label.find(' ') + 1)).local;
  return (label.starts_with("group") ? "the group " : "the attribute group ") + local;
}

void record_named_components(Recorder& recorder, bool lists_unused) {
  lay_types_at_declarations(recorder);
  for (const size_t side : {kOld, kNew}) {
    record_types(recorder, side, lists_unused && side == kOld);
    record_groups(recorder, side, lists_unused && side == kOld);
  }
  recorder.set_unlisted_if_harmless(false);
}

std::set<const Type*> used_types(const Schema& schema) {
  std::set<const Type*> used;
  for (const Element& each : schema.all_elements) used.insert(each.type);
  for (const auto& [name, each] : schema.attributes) used.insert(each.type);
  for (const Type& type : schema.all_types) {
    for (const Type* each : types_used_by(type)) used.insert(each);
  }
  return used;
}

}  // namespace xsdlift::changes
