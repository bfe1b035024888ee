// The goal elements and their ancestors form a tree, the skeleton. Each of its elements gets the attributes and the
// fewest siblings that it needs, and `repair` then makes IDs and keys right without touching the goals. For the goal
// "/order/line/@sku is 'aaaa'", the skeleton is order and line, and the witness <order><id>1</id><line
// sku="aaaa"/></order>.
//
// Nothing that the proof has worked out is trusted here. The document is written, read back, and validated on both
// sides.
#include "prove/witness.h"

#include <fmt/format.h>

#include <algorithm>

#include <ranges>
#include "base/text.h"
#include "prove/ids.h"
#include "prove/selections.h"
#include "sample/repair.h"
#include "sample/steering.h"

namespace xsdlift::prove {
namespace {

constexpr sample::Cost kMaxWitnessCost = 400'000;
constexpr size_t kMostIdsTried = 6;
constexpr size_t kNoSplit = SIZE_MAX;

Judgement undecided(std::string reason) { return {Verdict::kUnknown, std::move(reason)}; }

Judgement not_built() {
  return undecided("a document that shows it would be too large, or needs a value, ID or key that was not found");
}

// In a tree that was validated against the schema.
const schema::Uninterpreted* first_unsupported(const Schema& schema, ElementItem& root) {
  const schema::Uninterpreted* found = schema.uninterpreted.empty() ? nullptr : schema.uninterpreted.data();
  const auto look_at = [&](const auto* component) {
    if (!found && component && !component->uninterpreted.empty()) found = component->uninterpreted.data();
  };
  root.walk([&](const ElementItem& item) {
    look_at(item.declaration);
    look_at(item.type);
    look_at(item.content.type);
    for (const auto& [name, value] : item.attributes) look_at(value.type);
  });
  return found;
}

// With the type of the alternative that the position has.
const Element& declaration_at(const Position& position) {
  return position.choice && position.choice->selection ? *position.choice->source : *position.element->source;
}

void apply_case(const Case& example, ElementItem& item, const Schema& schema) {
  for (const auto& [subject, text] : example.texts) {
    if (subject.kind == xpath::Subject::Kind::kAttribute) {
      const Type& type = use_of_attribute(schema, *item.type, subject.name).type();
      WitnessGoal::for_value({}, subject.name, text ? std::optional(SimpleValue{*text, &type}) : std::nullopt)
          .finish(item);
    } else if (text) {
      const auto child = std::ranges::find(item.children, subject.name, &ElementItem::name);
      ElementItem& holder = child == item.children.end() ? item : *child;
      holder.content = {*text, holder.content.type, true};
    }
  }
  if (example.is_nil && !item.attribute(language::xsi("nil"))) sample::make_nil(item);
}

bool has_same_place(const Position& a, const Position& b) {
  const bool has_same_type = !a.typing || !b.typing || a.typing == b.typing;
  return a.entry == b.entry && a.element == b.element && *a.name == *b.name && has_same_type;
}

}  // namespace

WitnessGoal WitnessGoal::for_value(const Position& position, const QName& attribute, std::optional<SimpleValue> value) {
  if (value) value->pinned = true;
  return {position, [attribute, value](ElementItem& item) {
            if (attribute.empty()) {
              item.content = value.value_or(SimpleValue{.pinned = true});
              return;
            }
            std::erase_if(item.attributes, [&](const auto& each) { return each.first == attribute; });
            if (value) item.attributes.emplace_back(attribute, *value);
          }};
}

WitnessGoal WitnessBuilder::goal_for_case(const Position& position, const std::shared_ptr<const Case>& example) const {
  return {.position = position,
          .finish = [example, this](ElementItem& item) { apply_case(*example, item, context_.source); },
          .children = example->children};
}

void WitnessBuilder::select_type(ElementItem& item, const Node& choice) {
  const auto [known, is_new] = selecting_cases_.try_emplace({&choice, item.type});
  if (is_new) known->second = selecting_case(context_, choice, *item.type).example;
  if (known->second) apply_case(*known->second, item, context_.source);
  // What the case leaves open is not simple.
  sample::Steering steering(context_.generator, random_, item, sample::TestKind::kAlternative);
  for (int round = 0; round < sample::kRoundsOfSteering; ++round) {
    for (const Demand& each : *choice.selection) {
      if (steering.holds(*each.test) != each.is_true) steering.steer(*each.test, each.is_true);
    }
  }
}

WitnessBuilder::WitnessBuilder(ProofContext& context, const SchemaPair& pair, Direction direction)
    : context_(context),
      pair_(pair),
      direction_(direction),
      source_validator_(context.source, context.values),
      target_validator_(context.target, context.values),
      model_serializer_(context.source),
      source_serializer_(context.source, pair.move(direction)),
      target_serializer_(context.source, pair.move(1 - direction)) {}

WitnessBuilder::Skeleton* WitnessBuilder::add_path(Skeleton& documents, const Position& position, size_t split) {
  std::vector<const Position*> path;
  for (const Position* each = &position; each; each = each->parent) path.push_back(each);
  if (path.size() > xml::kMaxDepth) return nullptr;

  Skeleton* skeleton = &documents;
  for (size_t depth = 0; depth < path.size(); ++depth) {
    const Position& step = *path[path.size() - 1 - depth];
    const bool is_apart = depth == split;
    const auto found = std::ranges::find_if(skeleton->children, [&](const Skeleton& each) {
      return each.is_apart == is_apart && has_same_place(each.position, step);
    });
    skeleton = found == skeleton->children.end() ? &skeleton->children.emplace_back(Skeleton{step, is_apart}) : &*found;
    if (step.typing) skeleton->position.typing = step.typing;
    if (step.choice) skeleton->position.choice = step.choice;
  }
  return skeleton;
}

ElementItem WitnessBuilder::without_children(const Position& position, const Type& type) {
  sample::Child child = child_of(*position.name, declaration_at(position));
  child.needs_xsi_type = child.needs_xsi_type || (position.typing && position.typing->names_type);
  ElementItem item = context_.generator.without_children(child, type);
  item.pinned = true;
  if (position.choice && position.choice->selection) select_type(item, *position.choice);
  if (!position.typing) return item;

  // So that the witness shows one change, and not the changes of its ancestors too.
  for (const Attribute& each : position.typing->to->target_type->attributes) {
    const Attribute* source = type.attribute(each.name);
    if (!each.required || !source || item.attribute(each.name) ||
        context_.generator.costs().of_value(*source->type) != 0)
      continue;
    item.attributes.emplace_back(each.name, context_.generator.plain_value(*source->type, source->value_constraint));
  }
  return item;
}

bool WitnessBuilder::add_children(ElementItem& parent, const Siblings& siblings, const std::list<Skeleton>& skeletons) {
  sample::Cost total = 0;
  for (size_t at = 0; at < siblings.children.size(); ++at) {
    const auto singled_out = std::ranges::find(siblings.positions, at);
    const bool is_singled_out = singled_out != siblings.positions.end();

    if (is_singled_out && !skeletons.empty()) {
      std::optional<ElementItem> child = build(*std::next(skeletons.begin(), singled_out - siblings.positions.begin()));
      if (!child) return false;
      parent.children.push_back(std::move(*child));
      continue;
    }

    total = schema::saturating_add(total, context_.generator.costs().of(*siblings.children[at].declaration));
    if (total > kMaxWitnessCost) return false;
    ElementItem& child = parent.children.emplace_back(context_.generator.smallest(siblings.children[at]));
    child.pinned = skeletons.empty();
    child.focus = is_singled_out;
  }
  return true;
}

ElementItem WitnessBuilder::build_any_alternative(const Skeleton& skeleton) {
  ElementItem item = context_.generator.smallest(child_of(*skeleton.position.name, *skeleton.position.element->source));
  item.pinned = item.focus = true;
  for (const WitnessGoal* each : skeleton.goals) {
    if (each->finish) each->finish(item);
  }
  return item;
}

std::optional<ElementItem> WitnessBuilder::build(const Skeleton& skeleton) {
  sample::Costs& costs = context_.generator.costs();
  const Position& position = skeleton.position;
  if (!declaration_at(position).alternatives.empty()) return build_any_alternative(skeleton);
  const Element& declaration = declaration_at(position);
  const WitnessGoal* goal = skeleton.goals.empty() ? nullptr : skeleton.goals[0];

  const Type* type = position.typing ? position.typing->to->source_type : costs.cheapest_form(declaration).type;
  if (goal && goal->type) type = goal->type;
  ElementItem item = without_children(position, *type);

  if (!skeleton.children.empty()) {
    std::vector<LeafMatch> wanted;
    for (const Skeleton& each : skeleton.children)
      wanted.push_back({each.position.entry->source_leaf, each.position.entry->target_leaf, each.position.name});
    const std::optional<Siblings> siblings = context_.children_of(*position.typing->to).around(wanted);
    if (!siblings || !add_children(item, *siblings, skeleton.children)) return std::nullopt;
  } else if (goal && goal->children) {
    if (!add_children(item, *goal->children, {})) return std::nullopt;
  } else if (costs.of(*type) < kMaxWitnessCost) {
    context_.generator.add_smallest_children(item);
  } else if (can_be_nil(declaration)) {
    sample::make_nil(item);
  }

  for (const WitnessGoal* each : skeleton.goals) {
    if (each->finish) each->finish(item);
  }
  item.focus = goal && !goal->is_only_for_validity && std::ranges::none_of(item.children, &ElementItem::focus);
  return item;
}

std::optional<ElementItem> WitnessBuilder::build_from_skeleton(const std::vector<WitnessGoal>& goals,
                                                               const std::vector<WitnessGoal>& apart, size_t split) {
  Skeleton documents;
  for (const std::vector<WitnessGoal>* group : {&goals, &apart}) {
    for (const WitnessGoal& goal : *group) {
      Skeleton* skeleton = add_path(documents, goal.position, group == &apart ? split : kNoSplit);
      if (!skeleton) return std::nullopt;
      skeleton->goals.push_back(&goal);
    }
  }
  if (documents.children.size() != 1) return std::nullopt;

  return build(documents.children.front());
}

const std::vector<WitnessGoal>& WitnessBuilder::goals_for_an_id(const Position& position) {
  const Position* root = &position;
  while (root->parent) root = root->parent;
  const auto [entry, is_new] = ids_by_root_.try_emplace(root->element);
  auto& [walk, goals] = entry->second;
  if (!is_new) return goals;

  walk = std::make_unique<GraphWalk>(context_, *root->element, Position{.name = root->name, .element = root->element},
                                     0, GraphWalk::Options{.is_usual_only = true});
  for (const GraphWalk::Visit& visit : walk->visits()) {
    if (visit.node->kind != Node::Kind::kType || goals.size() >= kMostIdsTried) continue;
    for (const IdUse& use : id_uses(context_, *visit.node)) {
      if (use.source != schema::IdRole::kId) continue;
      const auto give_id = [use](ElementItem& item) {
        if (!use.attribute.empty() && !item.attribute(use.attribute))
          item.attributes.emplace_back(use.attribute, SimpleValue{use.text, use.type});
      };
      goals.push_back({.position = visit.position, .finish = give_id, .is_only_for_validity = true});
    }
  }
  return goals;
}

std::optional<ElementItem> WitnessBuilder::build_document(const std::vector<WitnessGoal>& goals,
                                                          const std::vector<WitnessGoal>& apart, size_t split) {
  std::optional<ElementItem> root = build_from_skeleton(goals, apart, split);
  if (!root) return std::nullopt;

  bool has_reference = false;
  root->walk([&](const ElementItem& item) {
    const auto refers = [](const SimpleValue& value) {
      return value.type && schema::may_hold(*value.type, schema::IdRole::kReference);
    };
    has_reference = has_reference || refers(item.content) ||
                    std::ranges::any_of(item.attributes, [&](const auto& each) { return refers(each.second); });
  });
  if (sample::repair(*root, context_.generator, source_validator_, random_)) return root;
  if (!has_reference) return std::nullopt;

  for (const WitnessGoal& id : goals_for_an_id(goals[0].position)) {
    std::vector<WitnessGoal> more = goals;
    more.push_back(id);
    root = build_from_skeleton(more, apart, split);
    if (root && sample::repair(*root, context_.generator, source_validator_, random_)) return root;
  }
  return std::nullopt;
}

Judgement WitnessBuilder::build_witness(const std::vector<WitnessGoal>& goals, const FaultFilter& is_wanted_fault,
                                        const std::vector<WitnessGoal>& apart, size_t split) {
  std::optional<ElementItem> root = build_document(goals, apart, split);
  return root ? confirm(*root, is_wanted_fault) : not_built();
}

Judgement WitnessBuilder::confirm(ElementItem& root, const FaultFilter& is_wanted_fault) {
  try {
    const Document document = Document::parse(model_serializer_.serialize(root).text, "witness");
    ElementItem read = ElementItem::from(document.root());

    const std::vector<validate::ElementFault> source = source_validator_.validate(read);
    if (const schema::Uninterpreted* construct = first_unsupported(context_.source, read))
      return undecided(construct->reason());
    if (!source.empty()) return undecided("no valid document that shows it could be made: " + source[0].message);

    const std::vector<validate::ElementFault> target = target_validator_.validate(read);
    if (const schema::Uninterpreted* construct = first_unsupported(context_.target, read))
      return undecided(construct->reason());
    const auto fault = is_wanted_fault ? std::ranges::find_if(target, is_wanted_fault) : target.begin();
    if (fault == target.end()) return undecided("no document was found that breaks, and no proof that none does");
    if (fault->kind == validate::Fault::Kind::kSchema) return undecided(fault->message);

    return serialize(root, fault->message, true);
  } catch (const xml::ParseError& error) {
    return undecided("a document that shows it cannot be read: " + error.cause());
  }
}

Judgement WitnessBuilder::witness_for_namespace(const Position& root) {
  std::optional<ElementItem> item = build_document({{root}});
  if (!item || !source_validator_.validate(*item).empty() || first_unsupported(context_.source, *item))
    return not_built();

  Judgement judgement = serialize(*item, "the root element is in another namespace", false);
  judgement.last_line = judgement.first_line;
  return judgement;
}

Judgement WitnessBuilder::serialize(const ElementItem& root, const std::string& reason, bool as_moved) {
  sample::SerializedDocument written = source_serializer_.serialize(root);
  Judgement judgement{.verdict = Verdict::kBreaking,
                      .reason = reason,
                      .witness = std::move(written.text),
                      .first_line = written.focus_first,
                      .last_line = written.focus_last};
  try {
    ask_second_opinion(root, as_moved, judgement);
  } catch (const Error& error) {
    judgement.dispute = error.cause();
  }
  judgement.reason = shorten(judgement.reason, 400);
  return judgement;
}

// If it agrees on both sides, its reason is given. Otherwise the judgement notes what it says instead.
void WitnessBuilder::ask_second_opinion(const ElementItem& root, bool as_moved, Judgement& judgement) {
  if (!pair_.foreign_validator(direction_) || !pair_.foreign_validator(1 - direction_)) return;

  const std::vector<validate::ForeignFault> source_faults = pair_.foreign_validator(direction_)(judgement.witness);
  if (!source_faults.empty()) {
    judgement.dispute = fmt::format("it refuses it under {}: {}", context_.source.file(), source_faults[0].message);
    return;
  }

  const std::string document = as_moved && (pair_.has_moved() || pair_.has_moved_imports())
                                   ? target_serializer_.serialize(root).text
                                   : judgement.witness;
  const std::vector<validate::ForeignFault> faults = pair_.foreign_validator(1 - direction_)(document);
  if (faults.empty()) {
    judgement.dispute = "it accepts it under " + context_.target.file();
    return;
  }

  const auto in_focus = std::ranges::find_if(faults, [&](const validate::ForeignFault& each) {
    return each.line >= judgement.first_line && each.line <= judgement.last_line;
  });
  judgement.reason = (in_focus == faults.end() ? faults[0] : *in_focus).message;
  judgement.confirmed = true;
}

}  // namespace xsdlift::prove
