#include "diff/identity_checks.h"

#include <algorithm>

#include "sample/repair.h"

namespace xsdlift {
namespace {

constexpr uint64_t kAttempts = 80;

using IsWanted = std::function<bool(const ItemFault&)>;

Judgement sample_witness(Hearing& hearing, const Site& site, const std::set<std::string>& favoured,
                         const IsWanted& is_wanted) {
  Witnesses& witnesses = hearing.witnesses;
  const bool buildable = hearing.generator.costs().of(*site.child.declaration) < kUnbuildable;
  for (uint64_t attempt = 0; buildable && attempt < kAttempts; ++attempt) {
    Variation variation{witnesses.random(), attempt % 5 * 15, 80, favoured, attempt % 2 == 0};
    std::optional<Item> root = witnesses.document(site, hearing.generator.varied(site.child, variation));
    if (!root) continue;
    const Item* offender = nullptr;
    const auto breaks = [&] {
      if (!witnesses.validator(hearing.direction).validate(*root).empty()) return false;
      const std::vector<ItemFault> faults = witnesses.validator(1 - hearing.direction).validate(*root);
      const auto found = std::ranges::find_if(faults, is_wanted);
      if (found != faults.end()) offender = found->item;
      return found != faults.end();
    };
    if (!breaks()) continue;
    shrink(*root, breaks);
    breaks();
    witnesses.validator(hearing.direction).validate(*root);
    root->walk([&](Item& each) { each.focus = &each == offender; });
    return witnesses.confirm(*root);
  }
  return {Verdict::kUnknown, "no sampled document breaks it, but keys and IDs are not decided by proof"};
}

// Whether no document of the schema can have an element that the selector asks for.
bool selects_nothing(const Schema& schema, const Constraint& constraint) {
  const auto is_absent = [&](const NodePath::Step& step) {
    const auto could_match = [&](const Element& each) {
      return step.matches(each.name) || each.type == &builtins().any_type;
    };
    return std::ranges::none_of(schema.all_elements, could_match) &&
           std::ranges::none_of(schema.all_wildcards,
                                [&](const Wildcard& each) { return !step.ns || each.admits(*step.ns); });
  };
  return std::ranges::all_of(constraint.selector,
                             [&](const NodePath& path) { return std::ranges::any_of(path.steps, is_absent); });
}

bool implies(const Constraint& own, const Constraint& other) {
  if (own.same_as(other)) return true;
  const auto is_covered = [&](const NodePath& path) { return std::ranges::count(own.selector, path) > 0; };
  const bool as_strong =
      own.kind != Constraint::Kind::kKeyref && (own.kind == other.kind || other.kind == Constraint::Kind::kUnique);
  return as_strong && own.fields == other.fields && std::ranges::all_of(other.selector, is_covered);
}

}  // namespace

void check_constraints(Hearing& hearing, const Site& site, const ElementDelta* delta) {
  for (const Constraint* constraint : site.other->constraints) {
    const ChangeId* found = delta ? find_in(delta->constraints, constraint) : nullptr;
    const ChangeId change = found ? *found : kNoChange;
    const auto covers = [&](const Constraint* own) { return implies(*own, *constraint); };
    if (std::ranges::any_of(site.child.declaration->constraints, covers) || hearing.is_settled(site, change) ||
        selects_nothing(hearing.own, *constraint)) {
      continue;
    }
    hearing.rule(site, change, sample_witness(hearing, site, names_in(*constraint), [&](const ItemFault& each) {
                   return each.constraint == constraint;
                 }));
  }
}

void check_identity_of_value(Hearing& hearing, const Site& site, const QName& attribute,
                             const Pair<Identity>& identities, ChangeId change, const std::string& unusual) {
  std::set<std::string> favoured = identities[0] == Identity::kId ? hearing.references : std::set<std::string>{};
  const bool loses_target = !favoured.empty();
  if (identities[1] == Identity::kNone && !loses_target) return;
  favoured.insert(attribute.local);
  const Site* root = &site;
  for (; root->parent; root = root->parent) favoured.insert(root->child.name.local);
  const auto is_wanted = [&](const ItemFault& each) {
    return each.kind == Fault::Kind::kIdentity && !each.constraint && (loses_target || each.subject == attribute);
  };
  hearing.rule(site, change, sample_witness(hearing, *root, favoured, is_wanted), unusual);
}

}  // namespace xsdlift
