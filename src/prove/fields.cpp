#include "prove/fields.h"

#include <algorithm>

#include "schema/path_matcher.h"

namespace xsdlift {
namespace {

FieldNode::Reading reading_of_text(Values& values, const Element& element, const Type& type) {
  FieldNode::Reading reading{!is_skipped(element)};
  if (type.content != Type::Content::kSimple) return reading;

  reading.type = &type.text_type();
  reading.is_nillable = element.nillable && !is_undeclared(element);
  if (element.preset) reading.fallback = values.text_of(*reading.type, *element.preset);
  return reading;
}

FieldNode::Reading reading_of_attribute(Values& values, const Element& element, const AttributeUse& use) {
  FieldNode::Reading reading{!is_skipped(element) && use.is_allowed, &use.type(), use.declaration != nullptr};
  if (use.fallback()) reading.fallback = values.text_of(use.type(), *use.fallback());
  return reading;
}

class FieldSearch {
 public:
  FieldSearch(ProofContext& context, FieldFindings& field, bool is_usual_only)
      : context_(context), field_(field), is_usual_only_(is_usual_only) {}

  // Gives how many nodes the target finds in this one element.
  Occurs add_nodes(const Reach::Visit& visit, const std::vector<PathMatcher::Match>& matches) {
    count_ = {0, 0};
    std::set<QName> names;
    for (const PathMatcher::Match& match : matches) {
      if (match.attribute) add_names(*visit.node, *match.attribute, names);
    }
    for (const QName& name : names) add_attribute(visit, name);

    if (!std::ranges::all_of(matches, &PathMatcher::Match::attribute)) add_text(visit);
    return is_skipped(*visit.node->other) ? Occurs{0, 0} : count_;
  }

 private:
  void add_names(const Node& node, const NodePath::Step& step, std::set<QName>& names) {
    if (!step.local.empty()) {
      names.insert({step.ns.value_or(""), step.local});
      return;
    }

    // Any element may have xsi:schemaLocation too, and a wildcard takes many names.
    if (!step.ns || node.own_type->any_attribute) count_.max += 2;
    if (step.ns) names.insert({*step.ns, "extra"});
    for (const QName& name : attribute_names(context_.own, *node.own_type, context_.other, *node.other_type)) {
      if (step.matches(name)) names.insert(name);
    }
  }

  void add_attribute(const Reach::Visit& visit, const QName& name) {
    const Node& node = *visit.node;
    AttributeUse own = use_of_attribute(context_.own, *node.own_type, name);
    AttributeUse other = use_of_attribute(context_.other, *node.other_type, name);
    static const Attribute of_instance{.type = &builtins().string};
    if (name.ns == kXsiNamespace)
      own = other = {.is_allowed = true, .is_by_wildcard = true, .declaration = &of_instance};
    const bool is_unusual = is_unusual_attribute(*node.own_type, own, other);

    // Where the target refuses the attribute, another obligation is open already.
    const bool can_be_written =
        own.is_allowed && other.is_allowed && context_.is_possible(own.type()) && !(is_unusual && is_usual_only_);
    const bool has_fallback = own.fallback() || other.fallback();
    if (!can_be_written && (own.is_required() || !has_fallback)) return;

    field_.nodes.push_back({visit.position, name, reading_of_attribute(context_.values, *node.own, own),
                            reading_of_attribute(context_.values, *node.other, other), can_be_written,
                            !own.is_required()});
    if (can_be_written || other.fallback()) ++count_.max;
    if (own.is_required() || other.fallback()) ++count_.min;
  }

  void add_text(const Reach::Visit& visit) {
    const Node& node = *visit.node;
    FieldNode found{visit.position,
                    {},
                    reading_of_text(context_.values, *node.own, *node.own_type),
                    reading_of_text(context_.values, *node.other, *node.other_type)};
    found.can_be_left_out = found.own.fallback || !found.own.type || context_.values.accepts(*found.own.type, "");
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
  if (!other.is_seen) return false;
  if (attribute.empty()) return !own.is_seen || (own.is_nillable && !other.is_nillable);

  const bool appears_by_default = can_be_left_out && other.fallback && !own.fallback;
  return appears_by_default || (can_be_written && (!own.is_seen || (other.is_typed && !own.is_typed)));
}

bool FieldNode::can_vanish() const {
  if (!own.is_seen) return false;
  if (attribute.empty()) return !other.is_seen;

  const bool vanishes_with_default = can_be_left_out && own.fallback && !other.fallback;
  return vanishes_with_default || (can_be_written && !other.is_seen);
}

bool FieldFindings::can_have_value() const {
  const auto has_value = [](const FieldNode& each) { return each.other.is_seen && each.other.is_typed; };
  return reaches_defect || (most > 0 && std::ranges::any_of(nodes, has_value));
}

bool has_defect(const Node& node) {
  const auto holds_one = [](const std::vector<Unsupported>& all) {
    return std::ranges::any_of(all, &Unsupported::is_defect);
  };
  if (node.kind == Node::Kind::kElement) return holds_one(node.own->unsupported);
  return node.kind == Node::Kind::kType && holds_one(node.own_type->unsupported);
}

FieldFindings find_field(ProofContext& context, const Position& target, const NodePaths& paths, bool is_usual_only,
                         size_t ways) {
  PathMatcher matcher(paths);
  const auto step = [&](const Reach::Visit& from, const Edge& edge, const Position& to) -> std::optional<Reach::State> {
    if (edge.to->kind != Node::Kind::kElement) return from.state;
    const PathMatcher::State next = matcher.after(static_cast<PathMatcher::State>(from.state), to.name);
    return next == PathMatcher::kDead ? std::nullopt : std::optional(next);
  };

  FieldFindings field;
  field.walk = std::make_unique<Reach>(context, *target.element, target, matcher.start(),
                                       Reach::Plan{step, {}, matcher.steps(), is_usual_only, ways});

  FieldSearch search(context, field, is_usual_only);
  std::vector<Occurs> counts;
  for (const Reach::Visit& visit : field.walk->visits()) {
    const bool is_type = visit.node->kind == Node::Kind::kType;
    counts.push_back(is_type ? search.add_nodes(visit, matcher.matches(static_cast<PathMatcher::State>(visit.state)))
                             : Occurs{0, 0});
    field.reaches_defect = field.reaches_defect || has_defect(*visit.node);
  }

  field.most = field.walk->most([&](size_t at) { return static_cast<unsigned>(counts[at].max); })[0];
  field.least = field.walk->least([&](size_t at) { return static_cast<unsigned>(counts[at].min); })[0];
  return field;
}

}  // namespace xsdlift
