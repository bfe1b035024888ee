// What the parts of one proof share.
#pragma once

#include "prove/children.h"
#include "prove/graph.h"
#include "sample/generator.h"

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

  // For the node of a type.
  ChildSequences& children_of(const Node& node) {
    const Particle& source_model = model_of(*node.source, *node.source_type);
    const Particle& target_model = model_of(*node.target, *node.target_type);
    return children_.try_emplace({&source_model, &target_model}, generator, target, source_model, target_model)
        .first->second;
  }

  const Schema& source;
  const Schema& target;
  language::SimpleTypes values;
  sample::Generator generator;

 private:
  std::set<QName> names_;
  std::map<std::pair<const Particle*, const Particle*>, ChildSequences> children_;
};

}  // namespace xsdlift::prove
