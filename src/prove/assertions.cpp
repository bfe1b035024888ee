// A source element meets the assertions of its type, and the tests that selected that type. These are the premises.
//
// An assertion of the target is met if the source has it too and both sides read it alike (readings.h), or if no case
// meets the premises and fails it (cases.h). The premises also meet other obligations: if the source asserts "@id",
// the target may require that attribute.
#include "prove/assertions.h"

#include "prove/cases.h"
#include "prove/declarations.h"
#include "prove/readings.h"
#include "xpath/footprint.h"

namespace xsdlift::prove {
namespace {

constexpr size_t kMostDifferencesBlamed = 8;

std::span<const schema::XPath* const> assertions_of(const Type& type) {
  return type.is_simple() ? std::span<const schema::XPath* const>() : type.assertions;
}

class AssertionRules {
 public:
  AssertionRules(ProofContext& context, Node& node) : context_(context), node_(node) {
    if (node.selection) premises_ = *node.selection;
    for (const schema::XPath* each : assertions_of(*node.source_type)) {
      premises_.push_back({&context.parsed(*each), true, true, sample::TestKind::kAssertion});
      keys_.insert(premises_.back().test->key());
    }
  }

  void apply() {
    if (!premises_.empty()) {
      for (Obligation& each : std::exchange(node_.failed, {})) context_.record(node_, with_premises(std::move(each)));
      std::erase_if(node_.edges, [&](const Edge& each) { return each.name && is_never_there(*each.name); });
    }
    for (const schema::XPath* each : assertions_of(*node_.target_type)) add_assertion(*each);
  }

 private:
  std::unique_ptr<CaseSearch> new_search() {
    auto search = std::make_unique<CaseSearch>(context_, node_, [this](const xpath::Expr& part) {
      return differences_in_reading(context_, node_, part).empty();
    });
    for (const Demand& each : premises_) search->add_premise(each);
    return search;
  }

  bool is_never_there(const QName& child) {
    const auto mentions_it = [&](const Demand& each) {
      return each.test->find_part([&](const xpath::Expr& part) { return part.test.name.local == child.local; });
    };
    if (std::ranges::none_of(premises_, mentions_it)) return false;
    const std::unique_ptr<CaseSearch> search = new_search();
    search->require_presence({xpath::Subject::Kind::kChild, child}, true);
    return search->has_premises() && search->run().is_impossible;
  }

  // Says whether the search can ask for a break of that obligation.
  bool require_break(const Obligation& obligation, CaseSearch& search) const {
    using enum Obligation::Kind;
    const xpath::Subject subject{
        obligation.subject.empty() ? xpath::Subject::Kind::kText : xpath::Subject::Kind::kAttribute,
        obligation.subject};
    if (obligation.risk == Risk::kUndeclaredUnderStrictWildcard && obligation.kind != kChildren) return false;
    if (obligation.kind == kChildren) {
      search.require_refused_children();
    } else if (!obligation.subject.empty() &&
               (obligation.kind == kRequired || obligation.kind == kAllowed || obligation.kind == kDefault)) {
      search.require_presence(subject, obligation.kind == kAllowed);
    } else if (obligation.kind == kValue) {
      const auto& [source, target, can_be_empty] = obligation.value;
      const bool has_plain_text =
          node_.source_type->content == Type::Content::kSimple && !source.value_constraint && !target.value_constraint;
      if ((obligation.subject.empty() && !has_plain_text) || !source.type->uninterpreted.empty() ||
          !target.type->uninterpreted.empty())
        return false;
      search.require_refused_value(subject, target.value_constraint ? context_.values.with_value_constraint(
                                                                          *target.type, *target.value_constraint)
                                                                    : *target.type);
    } else {
      return false;
    }
    return true;
  }

  Obligation with_premises(Obligation obligation) {
    const std::unique_ptr<CaseSearch> search = new_search();
    if (!require_break(obligation, *search) || !search->has_premises()) return obligation;
    CaseResult result = search->run();
    if (result.is_impossible) obligation.met_by = "the tests of the source leave no case that breaks it";
    obligation.example = std::move(result.example);
    return obligation;
  }

  void add_assertion(const schema::XPath& assertion) {
    const xpath::Expr& test = context_.parsed(assertion);
    const bool is_unchanged = keys_.contains(test.key());
    std::vector<Difference> differences =
        is_unchanged ? differences_in_reading(context_, node_, test) : std::vector<Difference>(1);
    if (differences.empty()) return;

    const std::unique_ptr<CaseSearch> search = new_search();
    search->add_goal({&test, false, false, sample::TestKind::kAssertion});
    const CaseResult result = search->run();
    if (result.is_impossible) return;

    differences.resize(std::min(differences.size(), kMostDifferencesBlamed));
    for (const Difference& each : differences) {
      context_.record(node_, {.kind = Obligation::Kind::kAssertion,
                              .subject = each.attribute,
                              .assertion = &assertion,
                              .scope = each.element,
                              .holder_of_field = each.type,
                              .example = result.example});
    }
  }

  ProofContext& context_;
  Node& node_;
  std::vector<Demand> premises_;
  std::set<std::string> keys_;  // Of the source's assertions.
};

// The cases of the alternatives take an inherited attribute to be the same on both sides.
void add_inherited_attributes(ProofContext& context, std::deque<Node>& nodes) {
  xpath::Footprint read;
  for (const Schema* schema : {&context.source, &context.target}) {
    for (const Element& element : schema->all_elements) {
      for (const schema::TypeAlternative& each : element.alternatives) {
        if (each.test) read.add(context.parsed(*each.test));
      }
    }
  }
  std::set<QName> names = context.source.inheritable_attributes;
  names.insert(context.target.inheritable_attributes.begin(), context.target.inheritable_attributes.end());
  std::erase_if(names, [&](const QName& name) { return !read.attributes.has(name); });

  const auto handed_down = [](const AttributeUse& use) {
    const bool is_inheritable = use.declaration && use.declaration->inheritable;
    return std::pair(is_inheritable,
                     is_inheritable && use.default_value() ? std::optional(use.default_value()->value) : std::nullopt);
  };
  for (Node& node : nodes) {
    for (const QName& name : node.kind == Node::Kind::kType && !node.edges.empty() ? names : std::set<QName>{}) {
      const AttributeUse source = use_of_attribute(context.source, *node.source_type, name);
      const AttributeUse target = use_of_attribute(context.target, *node.target_type, name);
      const bool can_be_there =
          (source.is_allowed && target.is_allowed) || source.default_value() || target.default_value();
      if (can_be_there && !is_skipped(*node.target) && handed_down(source) != handed_down(target))
        context.record(node, {Obligation::Kind::kInherited, nullptr, name});
    }
  }
}

}  // namespace

void add_assertions(ProofContext& context, std::deque<Node>& nodes) {
  if (context.source.all_tests.empty() && context.target.all_tests.empty()) return;
  for (Node& node : nodes) {
    if (node.kind == Node::Kind::kType) AssertionRules(context, node).apply();
  }
  add_inherited_attributes(context, nodes);
}

}  // namespace xsdlift::prove
