// A new IDREF gets a value that is no ID. A new ID gets the value of another ID, and a lost one that of an IDREF.
#include "prove/id_witnesses.h"

#include "prove/ids.h"
#include "prove/witness_attempts.h"

namespace xsdlift::prove {
namespace {

constexpr size_t kPathsToPartners = 2;

class IdWitnessSearch {
 public:
  IdWitnessSearch(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                  const Position& position)
      : context_(context),
        position_(position),
        is_usual_only_(!obligation.risk && !position.risk),
        attempts_(
            witnesses,
            [](const validate::ElementFault& each) {
              return each.kind == validate::Fault::Kind::kIdentity && !each.constraint;
            },
            is_usual_only_) {}

  void try_alone(const IdUse& use) {
    if (use.is_default) return attempts_.try_together({WitnessGoal::for_value(position_, use.attribute, std::nullopt)});
    for (const std::string& text : {use.text, use.text + " " + use.text, use.text + "z"}) {
      if (context_.values.accepts(*use.type, text)) attempts_.try_together({goal(position_, use, text)});
    }
  }

  void try_beside(const IdUse& use, schema::IdRole identity) {
    const Position* root = &position_;
    while (root->parent) root = root->parent;
    Position start = *root;
    start.typing = nullptr;

    const GraphWalk walk(context_, *start.element, start, 0,
                         {.is_usual_only = is_usual_only_, .paths_per_node = kPathsToPartners});
    for (const GraphWalk::Visit& visit : walk.visits()) {
      if (attempts_.are_over()) return;
      if (visit.node->kind != Node::Kind::kType) continue;
      for (const IdUse& partner : id_uses(context_, *visit.node)) {
        if (partner.target == identity && !(is_usual_only_ && partner.risk)) try_pair(use, partner, visit.position);
      }
    }
  }

  const Judgement& result() const { return attempts_.result(); }

 private:
  static WitnessGoal goal(const Position& position, const IdUse& use, const std::string& text) {
    return WitnessGoal::for_value(position, use.attribute,
                                  use.is_default ? std::nullopt : std::optional(SimpleValue{text, use.type}));
  }

  void try_pair(const IdUse& use, const IdUse& partner, const Position& there) {
    for (const std::string& text : std::set{use.text, partner.text}) {
      if (!context_.values.accepts(*use.type, text) || !context_.values.accepts(*partner.type, text)) continue;
      attempts_.try_together({goal(position_, use, text), goal(there, partner, text)});
      attempts_.try_apart({goal(position_, use, text)}, {goal(there, partner, text)}, there, 1);
    }
  }

  ProofContext& context_;
  const Position& position_;
  bool is_usual_only_;
  WitnessAttempts attempts_;
};

}  // namespace

Judgement refute_id(ProofContext& context, WitnessBuilder& witnesses, const Obligation& obligation,
                    const Position& position) {
  using Kind = Obligation::Kind;
  IdWitnessSearch refuter(context, witnesses, obligation, position);
  for (const IdUse& use : id_uses(context, *position.typing->to)) {
    if (use.attribute != obligation.subject || use.source == use.target || (use.risk && !obligation.risk)) continue;

    if (obligation.kind == Kind::kReference && use.target == schema::IdRole::kReference) refuter.try_alone(use);
    if (obligation.kind == Kind::kReferredId && use.source == schema::IdRole::kId)
      refuter.try_beside(use, schema::IdRole::kReference);
    if (obligation.kind != Kind::kUniqueId || use.target != schema::IdRole::kId) continue;
    if (use.is_list) refuter.try_alone(use);
    refuter.try_beside(use, schema::IdRole::kId);
  }
  return refuter.result();
}

}  // namespace xsdlift::prove
