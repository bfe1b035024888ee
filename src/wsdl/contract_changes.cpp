// Backward asks whether the old messages are still messages of the service, and forward the reverse. So what is removed
// breaks backward, and what is added forward. A client breaks if it can no longer send what it sent, or gets what it
// does not know:
//
//                        removed     added
//   operation, binding   breaks      fine
//   fault                fine        breaks
//   header of an input   fine        breaks
//   header of an output  breaks      fine
#include "wsdl/contract_changes.h"

#include <fmt/format.h>

#include <algorithm>

#include "changes/deltas.h"

namespace xsdlift::wsdl {
namespace {

using changes::as_code, changes::ChangeSide, changes::find_in, changes::Note;
using prove::Verdict;

template <class Value>
struct Matched {
  std::string name;           // The new one, if there is one.
  Pair<const Value*> values;  // Null on a side that lacks it.

  bool is_shared() const { return values[kOld] && values[kNew]; }
  size_t side() const { return values[kNew] ? kNew : kOld; }
};

// By name. What is left is paired if `are_alike` finds it one partner.
template <class Value>
std::vector<Matched<Value>> match(const std::map<std::string, Value>& before, const std::map<std::string, Value>& after,
                                  const std::function<bool(const Value&, const Value&)>& are_alike = {}) {
  std::vector<Matched<Value>> all;
  all.reserve(before.size() + after.size());
  for (const auto& [name, value] : after) all.push_back({name, {find_in(before, name), &value}});
  for (const auto& [name, value] : before) {
    if (after.contains(name)) continue;
    const auto is_partner = [&, &own = value](const Matched<Value>& each) {
      return !each.values[kOld] && are_alike && are_alike(own, *each.values[kNew]);
    };
    if (std::ranges::count_if(all, is_partner) == 1) {
      std::ranges::find_if(all, is_partner)->values[kOld] = &value;
    } else {
      all.push_back({name, {&value, nullptr}});
    }
  }
  return all;
}

// Where a change stands.
struct Subject {
  const char* kind;
  std::string path;
  std::string noun;  // "operation"
  std::string name;
  Location around;

  std::string words() const { return name.empty() ? "the " + noun : fmt::format("the {} {}", noun, name); }
  std::string coded() const { return name.empty() ? "the " + noun : fmt::format("the {} {}", noun, as_code(name)); }
};

std::string label_of(const Part& part) { return part.element.empty() ? part.name : part.element.local; }

std::vector<std::string> labels_of(const Message& message) {
  std::vector<std::string> labels(message.parts.size());
  std::ranges::transform(message.parts, labels.begin(), label_of);
  return message.is_declared ? labels : std::vector{"the undeclared message " + message.name.local};
}

std::string content_as_code(const std::optional<Message>& message) {
  std::vector<std::string> labels = message ? labels_of(*message) : std::vector<std::string>{};
  std::ranges::transform(labels, labels.begin(), as_code);
  return labels.empty() ? "nothing" : join_some(labels, labels.size());
}

class ContractComparer {
 public:
  ContractComparer(const Pair<Contract>& contracts, const schema::NamespacePairs& moved)
      : contracts_(contracts), moved_(moved) {}

  ContractDelta run() {
    const auto share_an_operation = [](const PortType& a, const PortType& b) {
      return std::ranges::any_of(match(a.operations, b.operations), &Matched<Operation>::is_shared);
    };
    for (const auto& each :
         match<PortType>(contracts_[kOld].port_types, contracts_[kNew].port_types, share_an_operation))
      compare_port_types(each);

    const auto bind_alike = [&](const Binding& a, const Binding& b) {
      const Pair<const Property*> protocols{find_in(a.properties, "protocol"), find_in(b.properties, "protocol")};
      const bool share_protocol =
          protocols[kOld] && protocols[kNew] && protocols[kOld]->value == protocols[kNew]->value;
      return share_protocol && partner_of(port_type_of(a, kOld)) == port_type_of(b, kNew);
    };
    for (const auto& each : match<Binding>(contracts_[kOld].bindings, contracts_[kNew].bindings, bind_alike))
      compare_bindings(each);

    const auto have_same_binding = [&](const Port& a, const Port& b) {
      return new_name_of_binding(a.binding) == b.binding;
    };
    for (const auto& each : match<Port>(contracts_[kOld].ports, contracts_[kNew].ports, have_same_binding))
      compare_ports(each);

    const Properties& before = contracts_[kOld].properties;
    const Properties& after = contracts_[kNew].properties;
    if (!before.empty() && !after.empty())
      compare_properties({"binding", "/", "service", "", after.at("namespace").where}, before, after);
    return std::move(delta_);
  }

 private:
  QName after_move(const QName& name) const {
    return {moved_.contains(name.ns) ? moved_.at(name.ns) : name.ns, name.local};
  }
  std::string new_name_of_binding(const std::string& name) const {
    return renamed_.contains(name) ? renamed_.at(name) : name;
  }

  // These two give null if there is none.
  const PortType* port_type_of(const Binding& binding, size_t side) const {
    return find_in(contracts_.at(side).port_types, binding.port_type);
  }
  const PortType* partner_of(const PortType* own) const {
    return partners_.contains(own) ? partners_.at(own) : nullptr;
  }

  // `thing` is a noun, such as "fault".
  ContractChange& add_one_sided(const Subject& subject, size_t side, const std::string& thing, const ChangeSide& found,
                                bool breaks_clients) {
    ContractChange& added = delta_.changes.emplace_back();
    changes::Change& change = added.change = {.kind = subject.kind, .path = subject.path, .around = subject.around};
    change.sides.at(side) = ChangeSide{thing + " " + found.value, found.where};
    change.message = fmt::format("the {} {} was {} {}", thing, found.value, side == kNew ? "added to" : "removed from",
                                 subject.words());
    change.notes = {{side == kNew ? Note::Section::kAdded : Note::Section::kRemoved,
                     {{"", subject.coded()}},
                     side == kNew ? "will now have the" : "will no longer have the",
                     thing,
                     {as_code(found.value)}}};

    added.judgements.at(side) = {Verdict::kBreaking,
                                 fmt::format("the {} contract has no such {}", side == kNew ? "old" : "new", thing)};
    if (breaks_clients) added.clients = added.judgements.at(side);
    return added;
  }

  void add_changed(const Subject& subject, const std::string& what, const Pair<std::optional<ChangeSide>>& sides,
                   const prove::Judgement& judgement) {
    changes::Change change{.kind = subject.kind, .path = subject.path, .sides = sides, .around = subject.around};
    const auto shown = [&](size_t side) { return sides.at(side) ? shorten(sides.at(side)->value, 120) : "none"; };
    const bool has_values = judgement.verdict != Verdict::kUnknown;
    change.message = fmt::format("the {} of {} ", what, subject.words()) +
                     (has_values ? fmt::format("changed from {} to {}", shown(kOld), shown(kNew))
                                 : fmt::format("was {}", change.action()));
    const auto coded = [&](size_t side) { return sides.at(side) ? as_code(sides.at(side)->value) : "none"; };
    change.notes = {
        {.subjects = {{"", fmt::format("the {} of {}", what, subject.coded())}},
         .verb = has_values ? fmt::format("will now be {} (before: {})", coded(kNew), coded(kOld)) : "will differ"}};
    change.fix_identity();
    change.identities[0] += "\n" + what;
    delta_.changes.push_back({std::move(change), {judgement, judgement}, judgement});
  }

  // The move of a namespace is a change already.
  bool have_same_value(const Matched<Property>& property) const {
    const auto [before, after] = property.values;
    const bool has_moved = property.name.starts_with("namespace") && after_move({before->value, ""}).ns == after->value;
    return has_moved || before->value == after->value;
  }

  void compare_properties(const Subject& subject, const Properties& before, const Properties& after) {
    static const std::map<Property::Weight, prove::Judgement> judgements{
        {Property::Weight::kOnTheWire, {Verdict::kBreaking, "the two contracts send the same message differently"}},
        {Property::Weight::kAroundIt, {Verdict::kRisky, "the messages stay the same, but a client may depend on this"}},
        {Property::Weight::kNotKnown, {Verdict::kUnknown, "this extension of WSDL is not interpreted"}}};

    for (const Matched<Property>& each : match(before, after)) {
      if (each.is_shared() && have_same_value(each)) continue;
      Pair<std::optional<ChangeSide>> sides;
      for (const size_t side : {kOld, kNew}) {
        if (each.values.at(side)) sides.at(side) = ChangeSide{each.values.at(side)->value, each.values.at(side)->where};
      }
      // The default of use is not kept.
      if (each.name.starts_with("use ") && !each.is_shared())
        sides.at(1 - each.side()) = ChangeSide{"literal", subject.around};
      add_changed(subject, each.name, sides, judgements.at(each.values.at(each.side())->weight));
    }
  }

  bool are_the_same(const Part& before, const Part& after) const {
    return before.element.empty() ? before.name == after.name : after_move(before.element) == after.element;
  }

  void compare_messages(const Subject& subject, Role role, const std::string& what,
                        const Pair<const Message*>& messages) {
    const auto [before, after] = messages;
    const auto has_typed_part = [](const Message* each) {
      return each && std::ranges::any_of(each->parts, [](const Part& part) { return part.element.empty(); });
    };
    const auto is_same = [&](const Part& a, const Part& b) { return are_the_same(a, b); };
    const bool are_declared = before && after && before->is_declared && after->is_declared;
    if (are_declared &&
        (has_typed_part(before) || has_typed_part(after) || std::ranges::equal(before->parts, after->parts, is_same))) {
      const std::string name = subject.name.substr(0, subject.name.find('['));
      return delta_.messages.push_back({role,
                                        role == kInput ? name : name + (what == "output" ? "Response" : "Fault"),
                                        {before->parts, after->parts}});
    }
    if (before && after && !before->is_declared && after_move(before->name) == after->name && !after->is_declared)
      return delta_.warnings.push_back(
          {after->where, fmt::format("warning: not compared: the message {} is not declared", after->name.local)});

    Pair<std::optional<ChangeSide>> sides;
    const bool differ_in_namespace = are_declared && labels_of(*before) == labels_of(*after);
    for (const size_t side : {kOld, kNew}) {
      if (!messages.at(side)) continue;
      std::vector<std::string> labels = labels_of(*messages.at(side));
      for (size_t at = 0; at < labels.size() && differ_in_namespace; ++at)
        labels[at] = messages.at(side)->parts[at].element.expanded();
      sides.at(side) = ChangeSide{labels.empty() ? "an empty message" : join(labels, ", "), messages.at(side)->where};
    }
    const bool is_undecided = before && after && !are_declared;
    add_changed(subject, what, sides,
                is_undecided ? prove::Judgement{Verdict::kUnknown, "one side does not declare the message"}
                             : prove::Judgement{Verdict::kBreaking, "the two contracts have different messages here"});
  }

  void compare_operations(const Subject& subject, const Operation& before, const Operation& after) {
    for (const Role role : {kInput, kOutput}) {
      const auto message = [&](const Operation& each) {
        return each.messages.at(role) ? &*each.messages.at(role) : nullptr;
      };
      if (message(before) || message(after))
        compare_messages(subject, role, kRoleNames.at(role), {message(before), message(after)});
    }

    // A client knows a fault by its element, and not by its name.
    const auto have_same_parts = [&](const Message& a, const Message& b) {
      return std::ranges::equal(a.parts, b.parts, [&](const Part& x, const Part& y) { return are_the_same(x, y); });
    };
    for (const auto& each : match<Message>(before.faults, after.faults, have_same_parts)) {
      if (each.is_shared()) {
        compare_messages(subject, kOutput, "fault " + each.name, each.values);
      } else {
        add_one_sided(subject, each.side(), "fault", {each.name, each.values.at(each.side())->where},
                      each.side() == kNew);
      }
    }
    compare_properties({"binding", subject.path, subject.noun, subject.name, subject.around}, before.properties,
                       after.properties);
  }

  void compare_port_types(const Matched<PortType>& port_types) {
    static const PortType none;
    const auto [before, after] = port_types.values;
    if (port_types.is_shared()) partners_.insert({{before, after}, {after, before}});

    for (const Matched<Operation>& each :
         match((before ? *before : none).operations, (after ? *after : none).operations)) {
      const std::string path = fmt::format("/{}/{}", port_types.name, each.name);
      const Operation& operation = *each.values.at(each.side());
      if (each.is_shared()) {
        compare_operations({"operation", path, "operation", each.name, operation.where}, *each.values[kOld], operation);
        continue;
      }

      const Subject owner{"operation", path, "port type", port_types.name, after ? after->where : Location{}};
      Note& note = add_one_sided(owner, each.side(), "operation", {each.name, operation.where}, each.side() == kOld)
                       .change.notes[0];
      if (each.side() == kOld) continue;
      note.details = {
          {fmt::format("{} takes {}, and answers with {}.", as_code(each.name),
                       content_as_code(operation.messages[kInput]), content_as_code(operation.messages[kOutput])),
           operation.documentation}};
    }
  }

  void compare_headers(const Subject& subject, Role role, const Pair<const BoundOperation*>& operations) {
    for (const size_t side : {kOld, kNew}) {
      const std::vector<Part>& others = operations.at(1 - side)->headers.at(role);
      for (const Part& each : operations.at(side)->headers.at(role)) {
        const auto same = std::ranges::find_if(others, [&](const Part& other) {
          return side == kOld ? are_the_same(each, other) : are_the_same(other, each);
        });
        if (same != others.end()) {
          if (side == kOld && !(each.element.empty() && each.type.empty()))
            delta_.messages.push_back({role, subject.name + "Header", {{{each}, {*same}}}});
          continue;
        }

        // A message must have each header of its binding, and may have others.
        ContractChange& change = add_one_sided(subject, side, std::string(kRoleNames.at(role)) + " header",
                                               {label_of(each), each.where}, (side == kNew) == (role == kInput));
        std::swap(change.judgements[kOld], change.judgements[kNew]);
      }
    }
  }

  // Whether the change of a port type says already that only `side` has the binding's operation, or any of them.
  bool is_told(const Binding& binding, size_t side, const std::string& operation = "") const {
    const PortType* own = port_type_of(binding, side);
    const PortType* other = partner_of(own);
    return own && (!other || (!operation.empty() && !other->operations.contains(operation)));
  }

  void compare_bindings(const Matched<Binding>& bindings) {
    const Binding& some = *bindings.values.at(bindings.side());
    const Subject subject{"binding", "/" + bindings.name, "binding", bindings.name, some.where};
    if (!bindings.is_shared()) {
      lone_bindings_.insert(bindings.name);
      if (!is_told(some, bindings.side()))
        add_one_sided({"binding", subject.path, "service"}, bindings.side(), "binding", {bindings.name, some.where},
                      bindings.side() == kOld);
      return;
    }

    for (const auto& [name, binding] : contracts_[kOld].bindings) {
      if (&binding == bindings.values[kOld]) renamed_[name] = bindings.name;
    }
    compare_properties(subject, bindings.values[kOld]->properties, some.properties);
    for (const Matched<BoundOperation>& each : match(bindings.values[kOld]->operations, some.operations)) {
      const BoundOperation& bound = *each.values.at(each.side());
      if (each.is_shared()) {
        const Subject operation{"binding", subject.path + "/" + each.name, "operation", each.name, bound.where};
        compare_properties(operation, each.values[kOld]->properties, bound.properties);
        for (const Role role : {kInput, kOutput}) compare_headers(operation, role, each.values);
      } else if (!is_told(*bindings.values.at(each.side()), each.side(), each.name)) {
        add_one_sided(subject, each.side(), "operation", {each.name, bound.where}, each.side() == kOld);
      }
    }
  }

  void compare_ports(const Matched<Port>& ports) {
    const Port& some = *ports.values.at(ports.side());
    if (!ports.is_shared()) {
      if (!lone_bindings_.contains(some.binding))
        add_one_sided({"binding", "/" + ports.name, "service"}, ports.side(), "port", {ports.name, some.where},
                      ports.side() == kOld);
      return;
    }

    Pair<Properties> properties{ports.values[kOld]->properties, some.properties};
    properties[kOld]["binding"] = {new_name_of_binding(ports.values[kOld]->binding), ports.values[kOld]->where};
    properties[kNew]["binding"] = {some.binding, some.where};
    compare_properties({"binding", "/" + ports.name, "port", ports.name, some.where}, properties[kOld],
                       properties[kNew]);
  }

  const Pair<Contract>& contracts_;
  const schema::NamespacePairs& moved_;
  std::map<const PortType*, const PortType*> partners_;
  std::map<std::string, std::string> renamed_;  // Bindings, by their old names.
  std::set<std::string> lone_bindings_;
  ContractDelta delta_;
};

}  // namespace

ContractDelta compare_contracts(const Pair<Contract>& contracts, const schema::NamespacePairs& moved) {
  return ContractComparer(contracts, moved).run();
}

}  // namespace xsdlift::wsdl
