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
#include "sample/repair.h"

namespace xsdlift {
namespace {

constexpr Cost kMaxWitnessCost = 400'000;
constexpr size_t kMostIdsTried = 6;
constexpr size_t kNoSplit = SIZE_MAX;

Judgement undecided(std::string reason) { return {Verdict::kUnknown, std::move(reason)}; }

Judgement not_built() {
  return undecided("a document that shows it would be too large, or needs a value, ID or key that was not found");
}

// In a tree that was validated against the schema.
const Unsupported* first_unsupported(const Schema& schema, Item& root) {
  const Unsupported* found = schema.unsupported.empty() ? nullptr : schema.unsupported.data();
  const auto look_at = [&](const auto* component) {
    if (!found && component && !component->unsupported.empty()) found = component->unsupported.data();
  };
  root.walk([&](const Item& item) {
    look_at(item.declaration);
    look_at(item.type);
    look_at(item.content.type);
    for (const auto& [name, value] : item.attributes) look_at(value.type);
  });
  return found;
}

bool has_same_place(const Position& a, const Position& b) {
  const bool has_same_type = !a.typing || !b.typing || a.typing == b.typing;
  return a.entry == b.entry && a.element == b.element && *a.name == *b.name && has_same_type;
}

}  // namespace

Wish Wish::for_value(const Position& position, const QName& attribute, std::optional<Value> value) {
  if (value) value->pinned = true;
  return {position, [attribute, value](Item& item) {
            if (attribute.empty()) {
              item.content = value.value_or(Value{.pinned = true});
              return;
            }
            std::erase_if(item.attributes, [&](const auto& each) { return each.first == attribute; });
            if (value) item.attributes.emplace_back(attribute, *value);
          }};
}

Witnesses::Witnesses(ProofContext& context, const SchemaPair& pair, Direction direction)
    : context_(context),
      pair_(pair),
      direction_(direction),
      own_validator_(context.own, context.values),
      other_validator_(context.other, context.values),
      model_writer_(context.own),
      own_writer_(context.own, pair.move(direction)),
      other_writer_(context.own, pair.move(1 - direction)) {}

Witnesses::Sketch* Witnesses::place(Sketch& documents, const Position& position, size_t split) {
  std::vector<const Position*> way;
  for (const Position* each = &position; each; each = each->parent) way.push_back(each);
  if (way.size() > kMaxDepth) return nullptr;

  Sketch* sketch = &documents;
  for (size_t depth = 0; depth < way.size(); ++depth) {
    const Position& step = *way[way.size() - 1 - depth];
    const bool is_apart = depth == split;
    const auto found = std::ranges::find_if(sketch->children, [&](const Sketch& each) {
      return each.is_apart == is_apart && has_same_place(each.position, step);
    });
    sketch = found == sketch->children.end() ? &sketch->children.emplace_back(Sketch{step, is_apart}) : &*found;
    if (step.typing) sketch->position.typing = step.typing;
  }
  return sketch;
}

Item Witnesses::shell(const Position& position, const Type& type) {
  Child child = child_of(*position.name, *position.element->own);
  child.brings_type = child.brings_type || (position.typing && position.typing->names_type);
  Item item = context_.generator.shell(child, type);
  item.pinned = true;
  if (!position.typing) return item;

  // So that the witness shows one change, and not the changes of its ancestors too.
  for (const Attribute& each : position.typing->to->other_type->attributes) {
    const Attribute* own = type.attribute(each.name);
    if (!each.required || !own || own->required || context_.generator.costs().of_value(*own->type) != 0) continue;
    item.attributes.emplace_back(each.name, context_.generator.plain_value(*own->type, own->preset));
  }
  return item;
}

bool Witnesses::add_children(Item& parent, const Siblings& siblings, const std::list<Sketch>& sketches) {
  Cost total = 0;
  for (size_t at = 0; at < siblings.children.size(); ++at) {
    const auto singled_out = std::ranges::find(siblings.positions, at);
    const bool is_singled_out = singled_out != siblings.positions.end();

    if (is_singled_out && !sketches.empty()) {
      std::optional<Item> child = build(*std::next(sketches.begin(), singled_out - siblings.positions.begin()));
      if (!child) return false;
      parent.children.push_back(std::move(*child));
      continue;
    }

    total = saturating_add(total, context_.generator.costs().of(*siblings.children[at].declaration));
    if (total > kMaxWitnessCost) return false;
    Item& child = parent.children.emplace_back(context_.generator.smallest(siblings.children[at]));
    child.pinned = sketches.empty();
    child.focus = is_singled_out;
  }
  return true;
}

std::optional<Item> Witnesses::build(const Sketch& sketch) {
  Costs& costs = context_.generator.costs();
  const Position& position = sketch.position;
  const Element& declaration = *position.element->own;
  const Wish* wish = sketch.wishes.empty() ? nullptr : sketch.wishes[0];

  const Type* type = position.typing ? position.typing->to->own_type : costs.cheapest_form(declaration).type;
  if (wish && wish->type) type = wish->type;
  Item item = shell(position, *type);

  if (!sketch.children.empty()) {
    std::vector<LeafMatch> wanted;
    for (const Sketch& each : sketch.children)
      wanted.push_back({each.position.entry->own_leaf, each.position.entry->other_leaf, each.position.name});
    const std::optional<Siblings> siblings = context_.children_of(*position.typing->to).around(wanted);
    if (!siblings || !add_children(item, *siblings, sketch.children)) return std::nullopt;
  } else if (wish && wish->children) {
    if (!add_children(item, *wish->children, {})) return std::nullopt;
  } else if (costs.of(*type) < kMaxWitnessCost) {
    context_.generator.add_smallest_children(item);
  } else if (can_be_nil(declaration)) {
    make_nil(item);
  }

  for (const Wish* each : sketch.wishes) {
    if (each->finish) each->finish(item);
  }
  item.focus = wish && !wish->is_aside && std::ranges::none_of(item.children, &Item::focus);
  return item;
}

std::optional<Item> Witnesses::unrepaired(const std::vector<Wish>& wishes, const std::vector<Wish>& apart,
                                          size_t split) {
  Sketch documents;
  for (const std::vector<Wish>* group : {&wishes, &apart}) {
    for (const Wish& wish : *group) {
      Sketch* sketch = place(documents, wish.position, group == &apart ? split : kNoSplit);
      if (!sketch) return std::nullopt;
      sketch->wishes.push_back(&wish);
    }
  }
  if (documents.children.size() != 1) return std::nullopt;

  return build(documents.children.front());
}

const std::vector<Wish>& Witnesses::wishes_for_an_id(const Position& position) {
  const Position* root = &position;
  while (root->parent) root = root->parent;
  const auto [entry, is_new] = ids_by_root_.try_emplace(root->element);
  auto& [walk, wishes] = entry->second;
  if (!is_new) return wishes;

  walk = std::make_unique<Reach>(context_, *root->element, Position{.name = root->name, .element = root->element}, 0,
                                 Reach::Plan{.is_usual_only = true});
  for (const Reach::Visit& visit : walk->visits()) {
    if (visit.node->kind != Node::Kind::kType || wishes.size() >= kMostIdsTried) continue;
    for (const IdUse& use : id_uses(context_, *visit.node)) {
      if (use.own != Identity::kId) continue;
      const auto give_id = [use](Item& item) {
        if (!use.attribute.empty() && !item.attribute(use.attribute))
          item.attributes.emplace_back(use.attribute, Value{use.text, use.type});
      };
      wishes.push_back({.position = visit.position, .finish = give_id, .is_aside = true});
    }
  }
  return wishes;
}

std::optional<Item> Witnesses::document(const std::vector<Wish>& wishes, const std::vector<Wish>& apart, size_t split) {
  std::optional<Item> root = unrepaired(wishes, apart, split);
  if (!root) return std::nullopt;

  bool has_reference = false;
  root->walk([&](const Item& item) {
    const auto refers = [](const Value& value) { return value.type && may_hold(*value.type, Identity::kReference); };
    has_reference = has_reference || refers(item.content) ||
                    std::ranges::any_of(item.attributes, [&](const auto& each) { return refers(each.second); });
  });
  if (repair(*root, context_.generator, own_validator_, random_)) return root;
  if (!has_reference) return std::nullopt;

  for (const Wish& id : wishes_for_an_id(wishes[0].position)) {
    std::vector<Wish> more = wishes;
    more.push_back(id);
    root = unrepaired(more, apart, split);
    if (root && repair(*root, context_.generator, own_validator_, random_)) return root;
  }
  return std::nullopt;
}

Judgement Witnesses::show(const std::vector<Wish>& wishes, const IsShown& is_shown, const std::vector<Wish>& apart,
                          size_t split) {
  std::optional<Item> root = document(wishes, apart, split);
  return root ? confirm(*root, is_shown) : not_built();
}

Judgement Witnesses::confirm(Item& root, const IsShown& is_shown) {
  try {
    const Document document = Document::parse(model_writer_.write(root).text, "witness");
    Item read = Item::from(document.root());

    const std::vector<ItemFault> own = own_validator_.validate(read);
    if (const Unsupported* construct = first_unsupported(context_.own, read)) return undecided(construct->reason());
    if (!own.empty()) return undecided("no valid document that shows it could be made: " + own[0].message);

    const std::vector<ItemFault> other = other_validator_.validate(read);
    if (const Unsupported* construct = first_unsupported(context_.other, read)) return undecided(construct->reason());
    const auto fault = is_shown ? std::ranges::find_if(other, is_shown) : other.begin();
    if (fault == other.end()) return undecided("no document was found that breaks, and no proof that none does");
    if (fault->kind == Fault::Kind::kSchema) return undecided(fault->message);

    return written_down(root, fault->message, true);
  } catch (const ParseError& error) {
    return undecided("a document that shows it cannot be read: " + error.cause());
  }
}

Judgement Witnesses::show_namespace(const Position& root) {
  std::optional<Item> item = document({{root}});
  if (!item || !own_validator_.validate(*item).empty() || first_unsupported(context_.own, *item)) return not_built();

  Judgement judgement = written_down(*item, "the root element is in another namespace", false);
  judgement.last_line = judgement.first_line;
  return judgement;
}

Judgement Witnesses::written_down(const Item& root, const std::string& reason, bool as_moved) {
  Written written = own_writer_.write(root);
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
void Witnesses::ask_second_opinion(const Item& root, bool as_moved, Judgement& judgement) {
  if (!pair_.foreign_validator(direction_) || !pair_.foreign_validator(1 - direction_)) return;

  const std::vector<ForeignFault> own_faults = pair_.foreign_validator(direction_)(judgement.witness);
  if (!own_faults.empty()) {
    judgement.dispute = fmt::format("it refuses it under {}: {}", context_.own.file(), own_faults[0].message);
    return;
  }

  const std::string document = as_moved && pair_.has_moved() ? other_writer_.write(root).text : judgement.witness;
  const std::vector<ForeignFault> faults = pair_.foreign_validator(1 - direction_)(document);
  if (faults.empty()) {
    judgement.dispute = "it accepts it under " + context_.other.file();
    return;
  }

  const auto in_focus = std::ranges::find_if(faults, [&](const ForeignFault& each) {
    return each.line >= judgement.first_line && each.line <= judgement.last_line;
  });
  judgement.reason = (in_focus == faults.end() ? faults[0] : *in_focus).message;
  judgement.confirmed = true;
}

}  // namespace xsdlift
