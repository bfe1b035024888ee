// What the parts of one proof share.
#pragma once

#include "prove/children.h"
#include "prove/graph.h"
#include "sample/generator.h"

namespace xsdlift {

// Not for sharing between threads.
class ProofContext {
 public:
  ProofContext(const Schema& own_schema, const Schema& other_schema)
      : own(own_schema), other(other_schema), generator(own_schema, values) {}

  // Keeps the obligation at its node, unless a rule has met it.
  void record(Node& node, Obligation obligation) {
    if (obligation.met_by) {
      ++uses_of_rules[obligation.met_by];
    } else {
      node.unmet.push_back(std::move(obligation));
    }
  }

  bool is_possible(const Element& element) { return generator.costs().of(element) != kImpossible; }
  bool is_possible(const Type& type) { return generator.costs().of(type) != kImpossible; }
  const QName* keep(const QName& name) { return &*names_.insert(name).first; }

  // For the node of a type.
  ChildSequences& children_of(const Node& node) {
    const Particle& own_model = model_of(*node.own, *node.own_type);
    const Particle& other_model = model_of(*node.other, *node.other_type);
    return children_.try_emplace({&own_model, &other_model}, generator, other, own_model, other_model).first->second;
  }

  const Schema& own;
  const Schema& other;
  Values values;
  Generator generator;
  std::unordered_map<const char*, size_t> uses_of_rules;

 private:
  std::set<QName> names_;
  std::map<std::pair<const Particle*, const Particle*>, ChildSequences> children_;
};

}  // namespace xsdlift
