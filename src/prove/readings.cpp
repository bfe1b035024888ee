#include "prove/readings.h"

#include "datatypes/value_inclusion.h"
#include "prove/declarations.h"
#include "prove/equality.h"
#include "xpath/footprint.h"

namespace xsdlift::prove {
namespace {

class ReadingWalk {
 public:
  ReadingWalk(ProofContext& context, const xpath::Expr& test) : context_(context) { footprint_.add(test); }

  std::vector<Difference> from(const Node& type) && {
    compare_attributes({&type});
    const bool is_value_alike = !footprint_.reads_value || has_same_value(type);
    if (!is_value_alike || (footprint_.reads_own_text && !has_same_string(type)))
      differences_.push_back({nullptr, &type});
    follow_edges({&type, nullptr, 0, footprint_.reads_own_text});

    // Breadth first, so that each node is met at its least depth.
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const Visit visit = waiting_.front();
      if (visit.node->kind == Node::Kind::kType) {
        compare_attributes(visit);
        if (!have_same_ancestors(*visit.node->source_type, *visit.node->target_type) ||
            (visit.is_value_read && !(has_same_value(*visit.node) && has_same_string(*visit.node))))
          differences_.push_back({visit.element, visit.node});
      }
      follow_edges(visit);
    }
    return std::move(differences_);
  }

 private:
  struct Visit {
    const Node* node;
    const Node* element = nullptr;
    size_t depth = 0;
    bool is_value_read = false;
  };

  void follow_edges(const Visit& from) {
    for (const Edge& edge : from.node->edges) {
      Visit next{edge.to, from.element, from.depth, from.is_value_read};
      if (edge.to->kind == Node::Kind::kElement) {
        // One name stands for all that no schema declares.
        const auto is_among = [&](const xpath::Footprint::Names& names) {
          return edge.is_any_name ? !names.tests.empty() : names.has(*edge.name);
        };
        const bool is_seen =
            ++next.depth <= footprint_.depth && (footprint_.has_any_depth() || is_among(footprint_.elements));
        if (!is_seen && !from.is_value_read) continue;
        next.element = edge.to;
        if (is_among(footprint_.element_values)) next.is_value_read = true;
      }
      const auto [known, is_new] = depths_.try_emplace({next.node, next.is_value_read}, next.depth);
      if (is_new || next.depth < known->second) waiting_.push_back(next);
      known->second = std::min(known->second, next.depth);
    }
  }

  bool have_same_ancestors(const Type& source, const Type& target) const {
    return std::ranges::all_of(footprint_.schema_types, [&](const QName& name) {
      return xpath::is_or_derives_from(&source, name) == xpath::is_or_derives_from(&target, name);
    });
  }

  bool are_typed_alike(const Type& source, const Type& target) {
    if (same_simple_type(source, target)) return true;
    return source.uninterpreted.empty() && target.uninterpreted.empty() &&
           datatypes::gives_same_typed_values(context_.values, source, target, footprint_.tells_derived_types);
  }

  static bool are_same_defaults(const ValueConstraint* source, const ValueConstraint* target, const Type& type) {
    if (!source || !target) return source == target;
    return source->value == target->value && (source->prefixes == target->prefixes || !type.may_hold_names());
  }

  void compare_attributes(const Visit& visit) {
    const Node& node = *visit.node;
    if (footprint_.attributes.tests.empty()) return;
    for (const QName& name : attribute_names(context_.source, *node.source_type, context_.target, *node.target_type)) {
      if (!footprint_.attributes.has(name)) continue;
      const AttributeUse source = use_of_attribute(context_.source, *node.source_type, name);
      const AttributeUse target = use_of_attribute(context_.target, *node.target_type, name);
      const bool is_value_read = footprint_.attribute_values.has(name);
      const bool has_same_default =
          is_value_read ? are_same_defaults(source.default_value(), target.default_value(), source.type())
                        : !source.default_value() == !target.default_value();
      const bool is_typed_alike = !source.is_allowed || !target.is_allowed ||
                                  (have_same_ancestors(source.type(), target.type()) &&
                                   (!is_value_read || are_typed_alike(source.type(), target.type())));
      if (!is_typed_alike || (!has_same_default && !source.is_required()))
        differences_.push_back({visit.element, &node, name});
    }
  }

  static bool has_same_default(const Node& node) {
    const auto default_of = [](const Element& each) {
      return each.value_constraint ? &*each.value_constraint : nullptr;
    };
    return are_same_defaults(default_of(*node.source), default_of(*node.target), node.source_type->text_type());
  }

  // Blanks between children count only in mixed content.
  static bool has_same_string(const Node& node) {
    const auto drops_blanks = [](const Type* type) { return type->content == Type::Content::kElements; };
    return drops_blanks(node.source_type) == drops_blanks(node.target_type) && has_same_default(node);
  }

  bool has_same_value(const Node& node) {
    const Type& source = *node.source_type;
    const Type& target = *node.target_type;
    if (source.content != target.content ||
        (node.source->nillable && can_be_nil(*node.source) != can_be_nil(*node.target)))
      return false;
    if (footprint_.tells_derived_types && &source.builtin_ancestor() != &target.builtin_ancestor()) return false;
    return source.content != Type::Content::kSimple ||
           (are_typed_alike(source.text_type(), target.text_type()) && has_same_default(node));
  }

  ProofContext& context_;
  xpath::Footprint footprint_;
  std::deque<Visit> waiting_;
  std::map<std::pair<const Node*, bool>, size_t> depths_;
  std::vector<Difference> differences_;
};

}  // namespace

std::vector<Difference> differences_in_reading(ProofContext& context, const Node& node, const xpath::Expr& test) {
  return ReadingWalk(context, test).from(node);
}

}  // namespace xsdlift::prove
