// Which changes break one document that was valid.
#pragma once

#include "diff/blame/blame.h"
#include "diff/judge.h"
#include "validate/tree_validator.h"

namespace xsdlift::diff {

class DocumentCauses : CauseSink {
 public:
  explicit DocumentCauses(const Judged& judged);

  // As they are listed, and only changes that the proof has not found compatible.
  std::set<ChangeId> find(ElementItem document);

 private:
  bool wants(ChangeId change, bool is_input_unusual) const override;
  void add(const Cause& cause) override;

  void visit_element(const prove::Node& element, const EnclosingChanges& enclosing, const ElementItem& before,
                     const ElementItem& after);
  void visit_child(const prove::Node& type, EnclosingChanges enclosing, const ElementItem& before,
                   const ElementItem& after);
  prove::Obligation obligation_at(const prove::Node& type, const validate::ElementFault& fault) const;

  const Judged& judged_;
  prove::ProofContext context_;
  prove::ValueRules value_rules_{context_};
  Blame blame_;
  Pair<validate::TreeValidator> validators_;

  // Of the document in hand, under the new schema. The ancestors of a fault are there too, maybe with none.
  std::map<const ElementItem*, std::vector<validate::ElementFault>> faults_;
  std::set<ChangeId> causes_;
};

}  // namespace xsdlift::diff
