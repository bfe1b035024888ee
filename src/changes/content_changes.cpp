#include "changes/content_changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/diagrams.h"
#include "changes/moves.h"

namespace xsdlift::changes {
namespace {

using Kind = Particle::Kind;

std::string label_of(const AlignedParticle& slot, size_t side) {
  if (slot.is_leaf())
    return slot.particle.at(side)->element ? slot.particle.at(side)->element->name.display() : "the wildcard";
  std::vector<std::string> parts;
  for (const size_t index : slot.order.at(side)) {
    if (slot.children[index].present.at(side)) parts.push_back(label_of(slot.children[index], side));
  }
  if (parts.empty()) return fmt::format("an empty {}", schema::name_of(slot.kind.at(side)));
  return parts.size() == 1 ? "the group around " + parts[0]
                           : fmt::format("the {} of {}", schema::name_of(slot.kind.at(side)), join_some(parts, 3));
}

// A made-up group stands where its first member is written.
const Particle* written_for(const AlignedParticle& slot, size_t side) {
  if (slot.particle.at(side)) return slot.particle.at(side);
  for (const size_t index : slot.order.at(side)) {
    if (slot.children[index].present.at(side)) return written_for(slot.children[index], side);
  }
  return nullptr;
}

std::string compositor_message(const AlignedParticle& slot) {
  std::vector<std::string> required;
  for (const size_t index : slot.order[kNew]) {
    const AlignedParticle& child = slot.children[index];
    if (child.present[kNew] && child.occurs[kNew].min > 0) required.push_back(label_of(child, kNew));
  }
  std::string message = fmt::format("{} became {}", schema::name_of(slot.kind[kOld]), schema::name_of(slot.kind[kNew]));
  if (slot.kind[kNew] == Kind::kChoice)
    return message + (slot.occurs[kNew].max == 1 ? ": only one of its members may be present" : "");
  if (slot.kind[kOld] == Kind::kChoice && required.size() > 1) {
    return fmt::format("{}: {} are now {} required", message, join_some(required, 4),
                       required.size() == 2 ? "both" : "all");
  }
  return message + (slot.kind[kNew] == Kind::kAll ? ": the order is now free" : ": the order is now fixed");
}

class EditWording {
 public:
  EditWording(const Edit& edit, const Pair<const Type*>& types) : edit_(edit), slot_(*edit.slot), types_(types) {}

  std::string kind() const {
    if (edit_.kind == Edit::Kind::kOccurs) return "occurs";
    if (edit_.kind == Edit::Kind::kOrder) return "order";
    if (!slot_.is_leaf()) return "compositor";
    return leaf().element ? "element" : "wildcard";
  }

  ChangeKey key() const {
    const AlignedParticle& subject = edit_.kind == Edit::Kind::kOrder ? *moved_members(slot_)[kNew][0] : slot_;
    if (!subject.present[kOld] || !subject.present[kNew]) {
      const Particle* written = written_for(subject, subject.some_side());
      return key_of_one_sided_part(written->source, written->origins, subject.some_side(), types_);
    }
    return {{source(subject, kOld).node, source(subject, kNew).node}, value(kOld) + " " + value(kNew)};
  }

  Change change(const std::string& path) const {
    Change made{.path = slot_.is_leaf() ? path + "/" + (leaf().element ? leaf().element->name.display() : "*") : path};
    for (const size_t side : {kOld, kNew}) {
      if (slot_.present.at(side)) made.sides.at(side) = side_at(source(slot_, side), value(side));
      made.diagrams.at(side) = diagram_of_edit(edit_, side);
    }
    made.around = types_[kNew]->source.location();
    made.message = message(made.action());
    return made;
  }

 private:
  const Particle& leaf() const { return *slot_.particle.at(slot_.some_side()); }

  schema::Source source(const AlignedParticle& slot, size_t side) const {
    const Particle* written = written_for(slot, side);
    return written && written->source.node ? written->source : types_.at(side)->source;
  }

  std::string value(size_t side) const {
    if (edit_.kind == Edit::Kind::kOccurs) return slot_.occurs.at(side).text();
    if (edit_.kind == Edit::Kind::kOrder) {
      std::vector<std::string> labels;
      const auto members = moved_members(slot_);
      for (const AlignedParticle* member : members.at(side)) labels.push_back(label_of(*member, side));
      return join(labels, ", ");
    }
    if (!slot_.is_leaf()) return std::string(schema::name_of(slot_.kind.at(side)));
    return leaf().element ? leaf().element->name.display() : slot_.particle.at(side)->wildcard->text();
  }

  // The alignment may reshape a group of one member. A message speaks of it as it is written.
  Occurs written_occurs(size_t side) const {
    return slot_.particle.at(side) ? slot_.particle.at(side)->occurs : slot_.occurs.at(side);
  }
  Kind written_parent_kind(size_t side) const {
    const Particle* written = edit_.parent->particle.at(side);
    return written ? written->kind : edit_.parent->kind.at(side);
  }

  std::string message(std::string_view action) const {
    const size_t side = slot_.some_side();
    switch (edit_.kind) {
      case Edit::Kind::kCompositor:
        return compositor_message(slot_);
      case Edit::Kind::kOccurs:
        return fmt::format("the count of {} changed from {} to {}", label_of(slot_, kNew), value(kOld), value(kNew));
      case Edit::Kind::kOrder:
        return fmt::format("the order {} became {}", shorten(value(kOld), 120), shorten(value(kNew), 120));
      case Edit::Kind::kLeaf:
        return fmt::format("the wildcard {} became {}", value(kOld), value(kNew));
      default:
        if (const Element* wrapper = wrapper_of(edit_, types_)) {
          return fmt::format("the element {} moved {} {}", value(side),
                             side == kOld ? "into the new element" : "out of the removed element",
                             wrapper->name.display());
        }
        return fmt::format("{} ({}) was {} {} the {}",
                           slot_.is_leaf() ? fmt::format("the {} {}", kind(), value(side)) : label_of(slot_, side),
                           written_occurs(side).text(), action, side == kNew ? "to" : "from",
                           schema::name_of(written_parent_kind(side)));
    }
  }

  const Edit& edit_;
  const AlignedParticle& slot_;
  const Pair<const Type*>& types_;
};

}  // namespace

ChangeId record_edit(Recorder& recorder, const Edit& edit, const Pair<const Type*>& types, const std::string& path) {
  const EditWording wording(edit, types);
  const ChangeId change = recorder.record(wording.kind(), wording.key(), [&] { return wording.change(path); });

  const size_t side = edit.slot->some_side();
  const Particle* particle = edit.slot->particle.at(side);
  if (edit.kind == Edit::Kind::kPresence && particle && particle->element) {
    recorder.note({change, side, particle->element->type, particle->element->name});
  }
  return change;
}

Pair<std::vector<const AlignedParticle*>> moved_members(const AlignedParticle& slot) {
  Pair<std::vector<const AlignedParticle*>> members;
  for (const size_t side : {kOld, kNew}) {
    for (const size_t index : slot.order.at(side)) {
      if (slot.children[index].present == Pair<bool>{true, true}) members.at(side).push_back(&slot.children[index]);
    }
  }
  for (int end = 0; end < 2; ++end) {
    while (members[kOld].back() == members[kNew].back())
      std::ranges::for_each(members, [](auto& each) { each.pop_back(); });
    std::ranges::for_each(members, std::ranges::reverse);
  }
  return members;
}

}  // namespace xsdlift::changes
