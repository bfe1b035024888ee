// Which leaves of two content models can take the same child. children.cpp says how that is asked.
#include "prove/children.h"
#include "prove/declarations.h"

namespace xsdlift::prove {
namespace {

void collect_possible_leaves(sample::Costs& costs, const Particle& particle, std::vector<const Particle*>& leaves) {
  if (costs.of_one(particle) != sample::kImpossible) {
    if (particle.is_leaf()) leaves.push_back(&particle);
    for (const Particle& child : particle.children) collect_possible_leaves(costs, child, leaves);
  }
  if (particle.open_content) collect_possible_leaves(costs, particle.open_content->wildcard, leaves);
}

// Which children of that name the leaf can take, counted from 1.
Occurs turns_of(const Particle& leaf, const Particle& model, const QName& name) {
  Occurs turns{1, schema::kUnbounded};
  const bool has_suffix = model.open_content && model.open_content->mode == schema::OpenContent::Mode::kSuffix;
  if (!is_plain_all_group(model) || has_suffix) return turns;
  if (leaf.element) return {1, leaf.occurs.max};
  for (const Particle& each : model.children) {
    if (each.substitution_group().size() == 1 && each.substitution_group()[0]->name == name)
      turns.min = schema::saturating_add(each.occurs.max, 1);
  }
  return turns;
}

}  // namespace

bool ChildSequences::can_meet(const LeafMatch& match) {
  // To prove this by a search, all orders of an xs:all would have to be tried.
  if (is_by_name_ && match.name) {
    const Occurs source = turns_of(*match.source, source_, *match.name);
    const Occurs target = turns_of(*match.target, target_, *match.name);
    if (source.max < target.min || target.max < source.min || target.min == schema::kUnbounded) return false;
  }
  return !word_with({match}, Extent::kAll, true).none();
}

void ChildSequences::match_wildcards_by_name(const Particle& source, const Particle& target,
                                             std::vector<LeafMatch>& found) {
  const auto meets = [&](const QName& name) {
    return source.wildcard->admits(name) && target.wildcard->admits(name) && can_meet({&source, &target, &name});
  };
  Wildcard& others = shared_names_.emplace_back(Wildcard{.negated = false});
  for (language::Symbol symbol = 0; symbol < names().declared_count(); ++symbol) {
    others.disallowed_names.insert(names()[symbol]);
    if (meets(names()[symbol])) found.push_back({&source, &target, &names()[symbol]});
  }

  // One name of each namespace comes next. The first stands for all namespaces that no wildcard lists.
  std::set<std::string> seen;
  for (language::Symbol symbol = names().declared_count();
       symbol < names().size() && seen.insert(names()[symbol].ns).second; ++symbol) {
    const bool does_meet = meets(names()[symbol]);
    if (seen.size() == 1) others.negated = does_meet;
    if (does_meet != others.negated) others.namespaces.insert(names()[symbol].ns);
  }
  if (others.negated || !others.namespaces.empty()) found.push_back({&source, &target, nullptr, &others});
}

void ChildSequences::match_by_position(const Particle& source, const Particle& target, std::vector<LeafMatch>& found) {
  if (costs_.of_one(source) == sample::kImpossible) return;
  if (source.wildcard) found.push_back({&source, &target});
  for (const Element* each : source.substitution_group()) found.push_back({&source, &target, &each->name});
  for (size_t at = 0; at < source.children.size(); ++at)
    match_by_position(source.children[at], target.children[at], found);
}

void ChildSequences::match_element(const Particle& leaf, const QName& name, std::vector<LeafMatch>& found) {
  std::vector<LeafMatch> named;
  for (auto [each, end] = target_elements_.equal_range(name); each != end; ++each)
    named.push_back({&leaf, each->second, &name});

  const size_t before = found.size();
  for (const LeafMatch& each : named) {
    if ((named.size() == 1 && !is_by_name_) || can_meet(each)) found.push_back(each);
  }
  for (const Particle* target : target_wildcards_) {
    if (target->wildcard->admits(name) && can_meet({&leaf, target, &name})) found.push_back({&leaf, target, &name});
  }
  if (found.size() > before) return;

  // No document with this child is valid on both sides. Its like is compared all the same, so that one break does not
  // hide those inside.
  const auto like = target_elements_.lower_bound({"", name.local});  // Names are ordered by their local part first.
  if (like != target_elements_.end() && like->first.local == name.local)
    found.push_back({&leaf, named.empty() ? like->second : named[0].target, &name});
}

void ChildSequences::match_wildcard(const Particle& leaf, std::vector<LeafMatch>& found) {
  for (const Particle* target : target_wildcards_) {
    if (is_by_name_) {
      match_wildcards_by_name(leaf, *target, found);
    } else if (can_meet({&leaf, target})) {
      found.push_back({&leaf, target});
    }
  }
  for (const auto& [name, target] : target_elements_) {
    if (leaf.wildcard->admits(name) && can_meet({&leaf, target, &name})) found.push_back({&leaf, target, &name});
  }
}

std::vector<LeafMatch> ChildSequences::matches() {
  std::vector<LeafMatch> found;
  if (are_same_ && !is_by_name_) {
    match_by_position(source_, target_, found);
    return found;
  }

  for (const Particle* leaf :
       target_elements_.empty() && target_wildcards_.empty() ? target_.leaves() : std::vector<const Particle*>{}) {
    if (leaf->wildcard) target_wildcards_.push_back(leaf);
    for (const Element* each : leaf->substitution_group()) target_elements_.emplace(each->name, leaf);
  }

  std::vector<const Particle*> leaves;
  collect_possible_leaves(costs_, source_, leaves);
  const bool takes_anything =
      &target_ == &schema::builtins().any_type.particle || &target_ == &schema::builtins().skipped_type.particle;
  for (const Particle* leaf : leaves) {
    if (leaf->wildcard) match_wildcard(*leaf, found);
    for (const Element* each : leaf->substitution_group()) {
      if (takes_anything) {
        found.push_back({leaf, target_wildcards_[0], &each->name});
      } else {
        match_element(*leaf, each->name, found);
      }
    }
  }
  return found;
}

}  // namespace xsdlift::prove
