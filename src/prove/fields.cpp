#include "prove/fields.h"

#include <algorithm>

#include "schema/path_matcher.h"

namespace xsdlift::prove {
namespace {

FieldNode::Reading reading_of_text(datatypes::SimpleTypes& values, const Element& element, const Type& type) {
  FieldNode::Reading reading{!is_skipped(element)};
  if (type.content != Type::Content::kSimple) return reading;

  reading.type = &type.text_type();
  reading.is_nillable = element.nillable && !schema::is_undeclared(element);
  if (element.value_constraint) reading.default_value = values.text_of(*reading.type, *element.value_constraint);
  return reading;
}

FieldNode::Reading reading_of_attribute(datatypes::SimpleTypes& values, const Element& element,
                                        const AttributeUse& use) {
  FieldNode::Reading reading{!is_skipped(element) && use.is_allowed, &use.type(), use.declaration != nullptr};
  if (use.default_value()) reading.default_value = values.text_of(use.type(), *use.default_value());
  return reading;
}

class FieldSearch {
 public:
  FieldSearch(ProofContext& context, FieldFindings& field, bool is_usual_only)
      : context_(context), field_(field), is_usual_only_(is_usual_only) {}

  // Gives how many nodes the target finds in this one element.
  Occurs add_nodes(const GraphWalk::Visit& visit, const std::vector<schema::PathMatcher::Match>& matches) {
    count_ = {0, 0};
    std::set<QName> names;
    for (const schema::PathMatcher::Match& match : matches) {
      if (match.attribute) add_names(*visit.node, *match.attribute, names);
    }
    for (const QName& name : names) add_attribute(visit, name);

    if (!std::ranges::all_of(matches, &schema::PathMatcher::Match::attribute)) add_text(visit);
    return is_skipped(*visit.node->target) ? Occurs{0, 0} : count_;
  }

 private:
  void add_names(const Node& node, const schema::NodePath::NameTest& step, std::set<QName>& names) {
    if (!step.local.empty()) {
      names.insert({step.ns.value_or(""), step.local});
      return;
    }

    // Any element may have xsi:schemaLocation too, and a wildcard takes many names.
    if (!step.ns || node.source_type->any_attribute) count_.max += 2;
    if (step.ns) names.insert({*step.ns, "extra"});
    for (const QName& name : attribute_names(context_.source, *node.source_type, context_.target, *node.target_type)) {
      if (step.matches(name)) names.insert(name);
    }
  }

  void add_attribute(const GraphWalk::Visit& visit, const QName& name) {
    const Node& node = *visit.node;
    AttributeUse source = use_of_attribute(context_.source, *node.source_type, name);
    AttributeUse target = use_of_attribute(context_.target, *node.target_type, name);
    static const Attribute of_instance{.type = &schema::builtins().string};
    if (name.ns == xml::kXsiNamespace)
      source = target = {.is_allowed = true, .is_by_wildcard = true, .declaration = &of_instance};
    const bool is_unusual = is_unusual_attribute(*node.source_type, source, target);

    // Where the target refuses the attribute, another obligation is open already.
    const bool can_be_written = source.is_allowed && target.is_allowed && context_.is_possible(source.type()) &&
                                !(is_unusual && is_usual_only_);
    const bool has_default = source.default_value() || target.default_value();
    if (!can_be_written && (source.is_required() || !has_default)) return;

    field_.nodes.push_back({visit.position, name, reading_of_attribute(context_.values, *node.source, source),
                            reading_of_attribute(context_.values, *node.target, target), can_be_written,
                            !source.is_required()});
    if (can_be_written || target.default_value()) ++count_.max;
    if (source.is_required() || target.default_value()) ++count_.min;
  }

  void add_text(const GraphWalk::Visit& visit) {
    const Node& node = *visit.node;
    FieldNode found{visit.position,
                    {},
                    reading_of_text(context_.values, *node.source, *node.source_type),
                    reading_of_text(context_.values, *node.target, *node.target_type)};
    found.can_be_left_out =
        found.source.default_value || !found.source.type || context_.values.accepts(*found.source.type, "");
    field_.nodes.push_back(std::move(found));
    ++count_.max;
    ++count_.min;
  }

  ProofContext& context_;
  FieldFindings& field_;
  bool is_usual_only_;
  Occurs count_;
};

}  // namespace

bool FieldNode::can_appear() const {
  if (!target.is_seen) return false;
  if (attribute.empty()) return !source.is_seen || (source.is_nillable && !target.is_nillable);

  const bool appears_by_default = can_be_left_out && target.default_value && !source.default_value;
  return appears_by_default || (can_be_written && (!source.is_seen || (target.is_typed && !source.is_typed)));
}

bool FieldNode::can_vanish() const {
  if (!source.is_seen) return false;
  if (attribute.empty()) return !target.is_seen;

  const bool vanishes_with_default = can_be_left_out && source.default_value && !target.default_value;
  return vanishes_with_default || (can_be_written && !target.is_seen);
}

bool FieldFindings::can_have_value() const {
  const auto has_value = [](const FieldNode& each) { return each.target.is_seen && each.target.is_typed; };
  return reaches_defect || (most > 0 && std::ranges::any_of(nodes, has_value));
}

bool has_defect(const Node& node) {
  if (node.kind == Node::Kind::kElement) return !node.source->uninterpreted.empty();
  return node.kind == Node::Kind::kType && !node.source_type->uninterpreted.empty();
}

FieldFindings find_field(ProofContext& context, const Position& selected, const schema::NodePaths& paths,
                         bool is_usual_only, size_t paths_per_node) {
  schema::PathMatcher matcher(paths);
  const auto step = [&](const GraphWalk::Visit& from, const Edge& edge,
                        const Position& to) -> std::optional<GraphWalk::State> {
    if (edge.to->kind != Node::Kind::kElement) return from.state;
    const schema::PathMatcher::State next = matcher.after(static_cast<schema::PathMatcher::State>(from.state), to.name);
    return next == schema::PathMatcher::kDead ? std::nullopt : std::optional(next);
  };

  FieldFindings field;
  field.walk =
      std::make_unique<GraphWalk>(context, *selected.element, selected, matcher.start(),
                                  GraphWalk::Options{step, {}, matcher.steps(), is_usual_only, paths_per_node});

  FieldSearch search(context, field, is_usual_only);
  std::vector<Occurs> counts;
  for (const GraphWalk::Visit& visit : field.walk->visits()) {
    const bool is_type = visit.node->kind == Node::Kind::kType;
    counts.push_back(
        is_type ? search.add_nodes(visit, matcher.matches(static_cast<schema::PathMatcher::State>(visit.state)))
                : Occurs{0, 0});
    field.reaches_defect = field.reaches_defect || has_defect(*visit.node);
  }

  field.most = field.walk->most([&](size_t at) { return static_cast<unsigned>(counts[at].max); })[0];
  field.least = field.walk->least([&](size_t at) { return static_cast<unsigned>(counts[at].min); })[0];
  return field;
}

}  // namespace xsdlift::prove
