// In a source document the IDs are unique and every IDREF has its ID. That can fail in the target in three ways only.
//
// A value becomes an ID. It is unique if no document can have a second ID, or if one source key at the root covers them
// all. A value becomes an IDREF. Nothing says that it has its ID, so this stays open. A value ceases to be an ID. That
// does no harm if no document that has it can have an IDREF.
//
// In a union, the member that takes a text says whether it is an ID. So the types are compared member by member.
#include "prove/ids.h"

#include <algorithm>

#include "base/text.h"
#include "prove/equality.h"
#include "prove/fields.h"
#include "prove/value_rules.h"
#include "schema/path_matcher.h"

namespace xsdlift::prove {
namespace {

void add_uses(datatypes::SimpleTypes& values, const Type& source, const Type& target, const IdUse& use,
              std::vector<IdUse>& uses) {
  if (!schema::may_hold_ids(source) && !schema::may_hold_ids(target)) return;

  for (const auto& [source_member, source_texts] : values.languages().branches(source)) {
    for (const auto& [target_member, target_texts] : values.languages().branches(target)) {
      const language::Term shared = values.terms().intersection({source_texts.upper, target_texts.upper});
      const language::SearchResult finding = values.search().word_in(shared, values.pattern(R"(\s*)"));
      if (finding.none()) continue;

      IdUse found = use;
      if (source_member->item_type || target_member->item_type) {
        found.is_list = target_member->item_type != nullptr;
        // A text that is no list may still hold several words.
        const Type& word = source_member->item_type || schema::id_role_of(*source_member) != schema::IdRole::kNone
                               ? *source_member
                               : schema::builtins().string;
        add_uses(values, word.item_type ? *word.item_type : word,
                 found.is_list ? *target_member->item_type : *target_member, found, uses);
        continue;
      }

      found.source = schema::id_role_of(*source_member);
      found.target = schema::id_role_of(*target_member);
      found.text = collapse(to_utf8(finding.word));
      if (found.source != schema::IdRole::kNone || found.target != schema::IdRole::kNone)
        uses.push_back(std::move(found));
    }
  }
}

void add_uses(ProofContext& context, const QName& attribute, const ValuePair& pair, std::optional<Risk> risk,
              std::vector<IdUse>& uses) {
  const Type& source = pair.source.value_constraint
                           ? context.values.with_value_constraint(*pair.source.type, *pair.source.value_constraint)
                           : *pair.source.type;
  add_uses(context.values, source, *pair.target.type, {.attribute = attribute, .type = pair.source.type, .risk = risk},
           uses);
}

void add_default(datatypes::SimpleTypes& values, const QName& attribute, const ValuePair& pair,
                 std::vector<IdUse>& uses) {
  // XSD 1.1 lets an ID have a default, and that can go.
  const ValueConstraint* before = pair.source.value_constraint;
  const bool is_kept = before && pair.target.value_constraint &&
                       collapse(before->value) == collapse(pair.target.value_constraint->value);
  if (before && !is_kept && pair.source.type->version == XsdVersion::k11 &&
      schema::may_hold(*pair.source.type, schema::IdRole::kId))
    uses.push_back(
        {attribute, schema::IdRole::kId, schema::IdRole::kNone, pair.source.type, before->value, false, true});
  if (!pair.target.value_constraint || !schema::may_hold_ids(*pair.target.type)) return;
  const std::string& text = pair.target.value_constraint->value;
  const bool was_reference = pair.source.value_constraint &&
                             collapse(pair.source.value_constraint->value) == collapse(text) &&
                             same_simple_type(*pair.source.type, *pair.target.type);
  const Type* member = values.member_for(*pair.target.type, text);
  const schema::IdRole identity = schema::id_role_of(member ? *member : *pair.target.type);

  // Not every validator looks for the ID of an attribute's default.
  const bool is_id_of_11 = identity == schema::IdRole::kId && pair.target.type->version == XsdVersion::k11;
  const std::optional<Risk> risk =
      attribute.empty() || is_id_of_11 ? std::nullopt : std::optional(Risk::kDefaultedIdref);
  if (identity != schema::IdRole::kNone)
    uses.push_back({.attribute = attribute,
                    .source = was_reference ? identity : schema::IdRole::kNone,
                    .target = identity,
                    .type = pair.source.type,
                    .text = text,
                    .is_default = true,
                    .risk = risk});
}

bool becomes_id(const IdUse& use) { return use.source != schema::IdRole::kId && use.target == schema::IdRole::kId; }
bool ceases_as_id(const IdUse& use) { return use.source == schema::IdRole::kId && use.target != schema::IdRole::kId; }

// The counts of IDs and IDREFs in usual documents, or in all.
class IdCounts {
 public:
  using Uses = std::unordered_map<const Node*, std::vector<IdUse>>;

  IdCounts(ProofContext& context, const Node& documents, const Uses& uses, bool is_usual_only)
      : context_(context),
        uses_(uses),
        is_usual_only_(is_usual_only),
        walk_(context, documents, {}, 0, {.is_usual_only = is_usual_only}) {}

  // The nodes of documents that can have so many values that the target takes in that way.
  std::unordered_set<const Node*> nodes_beside(schema::IdRole identity, unsigned count) const {
    const std::vector<unsigned> sums =
        walk_.most([&](size_t at) { return weight(*walk_.visits()[at].node, identity); });

    std::vector<size_t> found;
    std::unordered_set<const Node*> nodes;
    const auto add_next = [&](size_t from, unsigned least) {
      for (const auto& [edge, index] : walk_.visits()[from].next) {
        const bool is_covered = from == 0 && identity == schema::IdRole::kId && has_key_over_ids(*edge->to);
        if (sums[index] >= least && !is_covered && nodes.insert(edge->to).second) found.push_back(index);
      }
    };
    add_next(0, count);
    for (size_t next = 0; next < found.size();) add_next(found[next++], 0);
    return nodes;
  }

 private:
  unsigned weight(const Node& node, schema::IdRole identity) const {
    if (has_defect(node)) return 2;
    if (!uses_.contains(&node)) return 0;

    std::map<QName, unsigned> by_place;
    for (const IdUse& use : uses_.at(&node)) {
      if (use.target == identity && !(is_usual_only_ && use.risk)) by_place[use.attribute] = use.is_list ? 2 : 1;
    }
    unsigned sum = 0;
    for (const auto& [attribute, count] : by_place) sum += count;
    return sum;
  }

  bool has_key_over_ids(const Node& root) const {
    return std::ranges::any_of(root.source->constraints,
                               [&](const IdentityConstraint* each) { return covers_ids(*each, root); });
  }

  // Whether each ID is the only field of a selected element, and is compared there as an ID is.
  bool covers_ids(const IdentityConstraint& key, const Node& root) const {
    if (key.kind == IdentityConstraint::Kind::kKeyref || key.fields.size() != 1 || key.fields[0].size() != 1)
      return false;
    const schema::NodePath& field = key.fields[0][0];
    if (field.any_depth || !field.steps.empty()) return false;

    const auto is_field = [&](const IdUse& use) {
      const bool is_token = use.type->primitive == "string" && use.type->whitespace == schema::Whitespace::kCollapse;
      const bool is_there =
          use.attribute.empty() ? !field.attribute : field.attribute && field.attribute->matches(use.attribute);
      return is_token && is_there && !use.is_list && !use.is_default;
    };

    schema::PathMatcher selector(key.selector);
    const auto step = [&](const GraphWalk::Visit& from, const Edge& edge,
                          const Position& to) -> std::optional<GraphWalk::State> {
      const auto state = static_cast<schema::PathMatcher::State>(from.state);
      return edge.to->kind == Node::Kind::kElement ? selector.after(state, to.name) : state;
    };
    const GraphWalk inside(context_, root, {.element = &root}, selector.start(),
                           {step, {}, selector.steps(), is_usual_only_});

    return std::ranges::all_of(inside.visits(), [&](const GraphWalk::Visit& visit) {
      if (weight(*visit.node, schema::IdRole::kId) == 0) return true;
      if (has_defect(*visit.node) || !selector.selects(static_cast<schema::PathMatcher::State>(visit.state)))
        return false;
      return std::ranges::all_of(uses_.at(visit.node), [&](const IdUse& use) {
        return use.target != schema::IdRole::kId || (is_usual_only_ && use.risk) || is_field(use);
      });
    });
  }

  ProofContext& context_;
  const Uses& uses_;
  bool is_usual_only_;
  GraphWalk walk_;
};

}  // namespace

std::vector<IdUse> id_uses(ProofContext& context, const Node& node) {
  std::vector<IdUse> uses;
  for (const QName& name : attribute_names(context.source, *node.source_type, context.target, *node.target_type)) {
    const AttributeUse source = use_of_attribute(context.source, *node.source_type, name);
    const AttributeUse target = use_of_attribute(context.target, *node.target_type, name);
    if (!target.is_allowed) continue;

    const std::optional<Risk> risk = is_unusual_attribute(*node.source_type, source, target)
                                         ? std::optional(Risk::kNameUnderLaxWildcard)
                                         : std::nullopt;
    if (source.is_allowed) add_uses(context, name, value_of(source, target), risk, uses);
    if (!source.is_required())
      add_default(context.values, name,
                  {{&source.type(), source.default_value()}, {&target.type(), target.default_value()}}, uses);
  }

  if (!context.is_possible(*node.source_type)) return uses;
  const ValuePair text = text_of(node);
  add_uses(context, {}, text, std::nullopt, uses);
  if (text.source.value_constraint || context.values.accepts(*text.source.type, ""))
    add_default(context.values, {}, text, uses);
  return uses;
}

void add_ids(ProofContext& context, std::deque<Node>& nodes) {
  IdCounts::Uses uses;
  bool is_needed = false;
  for (const Node& node : nodes) {
    std::vector<IdUse> found = node.kind == Node::Kind::kType ? id_uses(context, node) : std::vector<IdUse>{};
    is_needed = is_needed || std::ranges::any_of(found, [](const IdUse& each) { return each.source != each.target; });
    if (!found.empty()) uses[&node] = std::move(found);
  }
  if (!is_needed)
    return context.record(nodes.front(), {Obligation::Kind::kUniqueId, "the same values are IDs and IDREFs"});

  const IdCounts all(context, nodes.front(), uses, false);
  const IdCounts usual(context, nodes.front(), uses, true);
  const std::array beside_ids{all.nodes_beside(schema::IdRole::kId, 2), usual.nodes_beside(schema::IdRole::kId, 2)};
  const std::array beside_references{all.nodes_beside(schema::IdRole::kReference, 1),
                                     usual.nodes_beside(schema::IdRole::kReference, 1)};

  for (Node& node : nodes) {
    const auto add = [&](Obligation::Kind kind, const IdUse& use, const auto& endangered, const char* rule) {
      const std::optional<Risk> risk = endangered[1].contains(&node) ? use.risk : Risk::kUnusualField;
      context.record(node, {kind, endangered[0].contains(&node) ? nullptr : rule, use.attribute, risk});
    };
    for (const IdUse& use : uses.contains(&node) ? uses.at(&node) : std::vector<IdUse>{}) {
      if (becomes_id(use)) add(Obligation::Kind::kUniqueId, use, beside_ids, "no document has an equal ID");
      if (ceases_as_id(use)) add(Obligation::Kind::kReferredId, use, beside_references, "no document has an IDREF too");

      const bool becomes_reference =
          use.source != schema::IdRole::kReference && use.target == schema::IdRole::kReference;
      if (becomes_reference) context.record(node, {Obligation::Kind::kReference, nullptr, use.attribute, use.risk});
    }
  }
}

}  // namespace xsdlift::prove
