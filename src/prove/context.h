// What the parts of one proof share.
#pragma once

#include "prove/children.h"
#include "prove/graph.h"
#include "sample/generator.h"
#include "xpath/simple_tests.h"

namespace xsdlift::prove {

// Not for sharing between threads.
class ProofContext {
 public:
  ProofContext(const Schema& source_schema, const Schema& target_schema)
      : source(source_schema), target(target_schema), generator(source_schema, values) {}

  // Keeps the obligation at its node, unless a rule has met it.
  void record(Node& node, Obligation obligation) {
    if (!obligation.met_by) node.failed.push_back(std::move(obligation));
  }

  bool is_possible(const Element& element) { return generator.costs().of(element) != sample::kImpossible; }
  bool is_possible(const Type& type) { return generator.costs().of(type) != sample::kImpossible; }
  const QName* keep(const QName& name) { return &*names_.insert(name).first; }

  const xpath::Expr& parsed(const schema::XPath& test) { return values.evaluator().parsed(test); }
  const std::optional<xpath::SimpleTest>& simple_test(const xpath::Expr& expr) {
    const auto [entry, is_new] = simple_tests_.try_emplace(&expr);
    if (is_new) entry->second = xpath::as_simple_test(expr, values.evaluator());
    return entry->second;
  }
  bool is_inheritable(const QName& attribute) const {
    return source.inheritable_attributes.contains(attribute) || target.inheritable_attributes.contains(attribute);
  }
  // The primitive type, with this one's handling of white space.
  const Type& without_facets(const Type& atomic) {
    const auto [entry, is_new] = plain_types_.try_emplace({atomic.primitive, atomic.whitespace});
    if (is_new) entry->second = schema::restriction_of(schema::primitive_of(atomic));
    entry->second.whitespace = atomic.whitespace;
    return entry->second;
  }

  // For the node of a type.
  ChildSequences& children_of(const Node& node) {
    const Particle& source_model = model_of(*node.source, *node.source_type);
    const Particle& target_model = model_of(*node.target, *node.target_type);
    return children_.try_emplace({&source_model, &target_model}, generator, target, source_model, target_model)
        .first->second;
  }

  const Schema& source;
  const Schema& target;
  datatypes::SimpleTypes values;
  sample::Generator generator;

 private:
  std::set<QName> names_;
  std::unordered_map<const xpath::Expr*, std::optional<xpath::SimpleTest>> simple_tests_;
  std::map<std::pair<std::string, schema::Whitespace>, Type> plain_types_;
  std::map<std::pair<const Particle*, const Particle*>, ChildSequences> children_;
};

}  // namespace xsdlift::prove
