#include "diff/witness.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "sample/repair.h"

namespace xsdlift {
namespace {

constexpr Cost kMaxWitnessCost = 400'000;

const Unsupported* first_unsupported(Item& root) {
  const Unsupported* found = nullptr;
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

}  // namespace

Witnesses::Witnesses(const SchemaPair& pair, Direction direction, Generator& generator)
    : pair_(pair),
      direction_(direction),
      generator_(generator),
      own_validator_(pair.schema(direction), generator.values()),
      other_validator_(pair.schema(1 - direction), generator.values()),
      own_writer_(pair.schema(direction), pair.move(direction)),
      other_writer_(pair.schema(direction), pair.move(1 - direction)) {}

Item Witnesses::shell(const Site& site) {
  Item item = generator_.shell(site.child, *site.own_type);
  item.pinned = true;
  if (!site.other_type) return item;
  // So that the witness shows one change, and not every other one on its way.
  for (const Attribute& each : site.other_type->attributes) {
    const Attribute* own = site.own_type->attribute(each.name);
    if (!each.required || !own || own->required || generator_.costs().of_value(*own->type) != 0) continue;
    item.attributes.emplace_back(each.name, generator_.plain_value(*own->type, own->preset));
  }
  return item;
}

Item Witnesses::smallest(const Site& site) {
  Item item = shell(site);
  if (generator_.costs().of(*site.own_type) < kMaxWitnessCost) generator_.add_smallest_children(item);
  return item;
}

bool Witnesses::fill(Item& parent, const Siblings& siblings, Item* singled_out) {
  Cost total = 0;
  for (size_t at = 0; at < siblings.children.size(); ++at) {
    const Child& child = siblings.children[at];
    const bool is_given = at == siblings.position && singled_out;
    total = saturating_add(total, is_given ? 0 : generator_.costs().of(*child.declaration));
    if (total > kMaxWitnessCost) return false;
    parent.children.push_back(is_given ? std::move(*singled_out) : generator_.smallest(child));
    if (!singled_out) parent.children.back().pinned = true;
    if (!singled_out && at == siblings.position) parent.children.back().focus = true;
  }
  return true;
}

std::optional<Item> Witnesses::with_children(const Site& site, const Siblings& children) {
  Item item = shell(site);
  return fill(item, children, nullptr) ? std::optional(std::move(item)) : std::nullopt;
}

std::optional<Item> Witnesses::document(const Site& site, Item item) {
  int depth = 0;
  for (const Site* at = &site; at->parent; at = at->parent) {
    if (++depth > kMaxDepth) return std::nullopt;
    auto known = siblings_.find(at);
    if (known == siblings_.end()) known = siblings_.emplace(at, at->siblings()).first;
    Item parent = shell(*at->parent);
    if (!known->second || !fill(parent, *known->second, &item)) return std::nullopt;
    item = std::move(parent);
  }
  return repair(item, generator_, own_validator_, random_) ? std::optional(std::move(item)) : std::nullopt;
}

// Gives libxml2's reason if it agrees on both sides, and otherwise notes what it says instead.
void Witnesses::ask_libxml2(const Item& root, bool as_moved, Judgement& judgement) {
  const CompiledSchema* own_schema = pair_.compiled(direction_);
  const CompiledSchema* other_schema = pair_.compiled(1 - direction_);
  Document document = Document::parse(judgement.witness, "witness");
  if (!own_schema || !other_schema) return;

  if (const std::vector<Problem> problems = own_schema->validate(document.tree()); !problems.empty()) {
    judgement.dispute = fmt::format("it refuses it under {}: {}", pair_.schema(direction_).file(), problems[0].message);
    return;
  }

  if (as_moved && pair_.has_moved()) document = Document::parse(other_writer_.write(root).text, "witness");
  const std::vector<Problem> problems = other_schema->validate(document.tree());
  if (problems.empty()) {
    judgement.dispute = "it accepts it under " + pair_.schema(1 - direction_).file();
    return;
  }

  const auto in_focus = std::ranges::find_if(problems, [&](const Problem& each) {
    return each.node && line_of(each.node) >= judgement.first_line && line_of(each.node) <= judgement.last_line;
  });
  judgement.reason = (in_focus == problems.end() ? problems[0] : *in_focus).message;
  judgement.confirmed = true;
}

Judgement Witnesses::confirm(Item& root, bool as_moved) {
  if (const Unsupported* construct = first_unsupported(root)) return {Verdict::kUnknown, uninterpreted(*construct)};

  Item copy = root;
  const std::vector<ItemFault> own = own_validator_.validate(copy);
  if (!own.empty()) return {Verdict::kUnknown, "no valid document that shows it could be made: " + own[0].message};

  const std::vector<ItemFault> other = other_validator_.validate(copy);
  if (other.empty() && as_moved) return {Verdict::kUnknown, "the document that should show it is valid on both sides"};
  if (as_moved && other[0].kind == Fault::Kind::kSchema) return {Verdict::kUnknown, other[0].message};

  Written written = own_writer_.write(root);
  Judgement judgement{Verdict::kBreaking,      as_moved ? other[0].message : "the root element is in another namespace",
                      std::move(written.text), false,
                      written.focus_first,     written.focus_last};
  try {
    ask_libxml2(root, as_moved, judgement);
  } catch (const ParseError& error) {
    return {Verdict::kUnknown, "a document that shows it cannot be read: " + error.cause()};
  }
  judgement.reason = shorten(judgement.reason, 400);
  return judgement;
}

std::string uninterpreted(const Unsupported& construct) {
  return fmt::format("{} at {} is XSD 1.1, which is not interpreted", construct.name,
                     construct.source.location().text());
}

}  // namespace xsdlift
