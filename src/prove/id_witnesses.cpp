// A new IDREF gets a value that is no ID. A new ID gets the value of another ID, and a lost one that of an IDREF.
#include "prove/id_witnesses.h"

#include "prove/attempts.h"
#include "prove/ids.h"

namespace xsdlift {
namespace {

constexpr size_t kWaysToPartners = 2;

class IdRefuter {
 public:
  IdRefuter(ProofContext& context, Witnesses& witnesses, const Obligation& obligation, const Position& position)
      : context_(context),
        position_(position),
        is_usual_only_(!obligation.unusual && !position.unusual),
        attempts_(
            witnesses, [](const ItemFault& each) { return each.kind == Fault::Kind::kIdentity && !each.constraint; },
            is_usual_only_) {}

  void try_alone(const IdUse& use) {
    if (use.is_default) return attempts_.try_together({Wish::for_value(position_, use.attribute, std::nullopt)});
    for (const std::string& text : {use.text, use.text + " " + use.text, use.text + "z"}) {
      if (context_.values.accepts(*use.type, text)) attempts_.try_together({wish(position_, use, text)});
    }
  }

  void try_beside(const IdUse& use, Identity identity) {
    const Position* root = &position_;
    while (root->parent) root = root->parent;
    Position start = *root;
    start.typing = nullptr;

    const Reach walk(context_, *start.element, start, 0, {.is_usual_only = is_usual_only_, .ways = kWaysToPartners});
    for (const Reach::Visit& visit : walk.visits()) {
      if (attempts_.are_over()) return;
      if (visit.node->kind != Node::Kind::kType) continue;
      for (const IdUse& partner : id_uses(context_, *visit.node)) {
        if (partner.other == identity && !(is_usual_only_ && partner.unusual)) try_pair(use, partner, visit.position);
      }
    }
  }

  const Judgement& result() const { return attempts_.result(); }

 private:
  static Wish wish(const Position& position, const IdUse& use, const std::string& text) {
    return Wish::for_value(position, use.attribute,
                           use.is_default ? std::nullopt : std::optional(Value{text, use.type}));
  }

  void try_pair(const IdUse& use, const IdUse& partner, const Position& there) {
    for (const std::string& text : std::set{use.text, partner.text}) {
      if (!context_.values.accepts(*use.type, text) || !context_.values.accepts(*partner.type, text)) continue;
      attempts_.try_together({wish(position_, use, text), wish(there, partner, text)});
      attempts_.try_apart({wish(position_, use, text)}, {wish(there, partner, text)}, there, 1);
    }
  }

  ProofContext& context_;
  const Position& position_;
  bool is_usual_only_;
  Attempts attempts_;
};

}  // namespace

Judgement refute_id(ProofContext& context, Witnesses& witnesses, const Obligation& obligation,
                    const Position& position) {
  using Kind = Obligation::Kind;
  IdRefuter refuter(context, witnesses, obligation, position);
  for (const IdUse& use : id_uses(context, *position.typing->to)) {
    if (use.attribute != obligation.subject || use.own == use.other || (use.unusual && !obligation.unusual)) continue;

    if (obligation.kind == Kind::kReference && use.other == Identity::kReference) refuter.try_alone(use);
    if (obligation.kind == Kind::kReferredId && use.own == Identity::kId) refuter.try_beside(use, Identity::kReference);
    if (obligation.kind != Kind::kUniqueId || use.other != Identity::kId) continue;
    if (use.is_list) refuter.try_alone(use);
    refuter.try_beside(use, Identity::kId);
  }
  return refuter.result();
}

}  // namespace xsdlift
