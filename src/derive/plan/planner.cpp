// Pairs of an old and a new declaration are walked breadth first from the roots, and each pair gets one rule.
//
// A request that concerns only one path gives the elements on that path rules of their own. With --rename
// /trip/from/zip=code, <from> and <to> may share a type. But <from> is reached with the move still pending and <to> is
// not, so they are two pairs, and only the <zip> of one is renamed.
//
// The rule of a node that moves makes the new node. The old parent leaves it out, and the new parent selects it.
#include "derive/plan/planner.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "derive/plan/groupings.h"
#include "derive/plan/node_edits.h"
#include "derive/plan/type_branches.h"
#include "schema/roots.h"

namespace xsdlift::derive {
namespace {

using Fate = NodePair::Fate;

// The link as the rule of `around` sees it, inside whose target it ends.
Link seen_from(const Link& around, Link link) {
  const auto shared =
      link.levels_up > 0 ? 0 : std::ranges::mismatch(around.source, link.source).in1 - around.source.begin();
  link.levels_up += around.source.size() - static_cast<size_t>(shared);
  link.source.erase(link.source.begin(), link.source.begin() + shared);
  link.target.erase(link.target.begin(), link.target.begin() + static_cast<ptrdiff_t>(around.target.size()));
  link.is_in_place = false;
  link.is_sure = false;
  return link;
}

class Planner {
 public:
  Planner(XPathNames& names, Moves& moves, PlaceRules& rules, Additions& additions)
      : names_(names),
        moves_(moves),
        rules_(rules),
        additions_(additions),
        values_(names, additions, rules, plan_.model, plan_.findings),
        roots_(schema::document_elements(names.source_schema())) {}

  Plan run() {
    const NodePair top{.anchor_matches = moves_.anchor_matches(), .old_rules = PendingRules(rules_, false)};
    document_ = {&top, &plan_.model.rules.emplace_back(), {.new_rules = PendingRules(rules_, true)}};
    MappingInput input{schema::global_elements(names_.source_schema()),
                       schema::global_elements(names_.target_schema())};
    input.moves = moves_.at(top.anchor_matches, input.from, input.to, {});
    globals_.links = link_members(input);

    // The likely roots go first, so that rules get the paths that documents have.
    for (const bool of_roots : {true, false}) {
      for (const Link& link : globals_.links) {
        if (is_root(link.source[0].element) == of_roots)
          add_child(document_, link.source[0], destination_of(link, {}, document_), {});
      }
      plan_waiting();
    }

    // Other global elements get their proposals where they are used.
    const auto is_gone = [&](const schema::Member& each) { return !globals_.has_source({each}, false); };
    if (std::ranges::count_if(input.from, is_gone) > 2)
      std::erase_if(input.from, [&](const schema::Member& each) { return is_gone(each) && !is_root(each.element); });
    plan_.findings.proposals.add_candidates({}, input, globals_);
    return std::move(plan_);
  }

 private:
  // A pair, as it was first reached.
  struct Visit {
    const NodePair* pair;
    NodeRule* rule;
    Site site;
    size_t repeats_at = 0;  // The length of the path to the innermost element that can repeat.
  };

  bool is_root(const Element* element) const { return std::ranges::count(roots_, element) > 0; }

  // What a wildcard lets in comes last, and has the path of a global element.
  void plan_waiting() {
    while (!queue_.empty()) {
      for (; !queue_.empty(); queue_.pop_front()) plan(queue_.front());
      for (auto [parent, link] : std::exchange(wildcard_children_, {})) {
        parent.site.path.clear();
        parent.site.new_path.clear();
        add_child(parent, link.source[0], destination_of(link, {}, parent), {});
      }
    }
  }

  void add_edge(const Visit& parent, const NodePair& pair, const std::string& type_test = "") {
    const auto [known, is_new] = known_.try_emplace(pair);
    if (is_new) {
      const schema::Member& member = pair.from.member;
      NodeRule& rule =
          plan_.model.rules.emplace_back(NodeRule{.path = changes::path_below(parent.site.path, member.step())});
      const Site site{rule.path,
                      pair.to.path,
                      pair.old_rules,
                      pair.to.rules,
                      pair.to.list,
                      &rule.reasons,
                      is_root(member.element) ? member.element : nullptr};
      const Type* around = parent.pair->from.type;
      const bool repeats = around && member.element && schema::occurrences(around->particle, member.name()).max > 1;
      queue_.push_back({&known->first, known->second = &rule, site,
                        repeats ? schema::steps_of_path(rule.path).size() : parent.repeats_at});
    }
    parent.rule->edges.push_back({names_.step_test(pair.from.member), type_test, known->second});
  }

  NodePair pair_below(const Visit& parent, const schema::Member& member, const std::vector<Outgoing>& outgoing) {
    NodePair pair{.from = {member, &member.type()},
                  .anchor_matches = Moves::after(parent.pair->anchor_matches, member.step()),
                  .old_rules = parent.pair->old_rules.below(member.step())};
    for (const Outgoing& each : outgoing) {
      if (each.path.size() > 1 && each.path[0] == member)
        pair.outgoing.push_back({{each.path.begin() + 1, each.path.end()}, each.destination});
    }
    return pair;
  }

  void add_child(const Visit& parent, const schema::Member& member, const Destination& to,
                 const std::vector<Outgoing>& outgoing) {
    NodePair pair = pair_below(parent, member, outgoing);
    pair.to = to;
    pair.may_be_version_mark = may_be_version_mark(member, parent.site.root);

    const Type& to_type = to.wrapped_as ? *to.wrapped_as->type : to.member.type();
    for (const TypeBranch& each : type_branches(member, to.member, to_type, names_)) {
      pair.from.type = each.from;
      pair.to_type = each.to;
      add_edge(parent, pair, each.predicate);
    }
  }

  void add_gone_child(const Visit& parent, const schema::Member& member, Fate fate,
                      const std::vector<Outgoing>& outgoing) {
    NodePair pair = pair_below(parent, member, outgoing);
    pair.fate = fate;
    for (PlaceRule* rule : pair.old_rules.here(Request::Kind::kDrop)) rule->was_applied = true;
    add_edge(parent, pair);
  }

  // So that the patterns leave alone what a document has that is migrated already.
  void add_new_children(const Visit& parent, const Type& to, const Links& links) {
    if (names_.moves_main_namespace()) return;
    for (const Element* each : schema::declared_children(to.particle)) {
      const schema::Member member{each};
      if (schema::occurrences(parent.pair->from.type->particle, each->name).max > 0) continue;
      if (!links_into(links, member).empty()) {
        add_edge(parent, {.fate = Fate::kNewParent, .from = {member, each->type}});
      } else if (!each->global) {
        add_unchanged(parent, member);
      }
    }
  }

  void add_unchanged(const Visit& parent, const schema::Member& member) {
    parent.rule->edges.push_back({names_.step_test(member), "", nullptr});
  }

  Destination destination_of(const Link& link, const Links& links, const Visit& at) {
    Destination to{link.target.back(), link.wrapped_as, link.is_in_place, {}, at.site.new_rules, {}, at.site.new_path};
    for (const schema::Member& step : link.target) {
      to.rules = to.rules.below(step.step());
      to.path.push_back(step.step());
    }

    Links siblings;
    for (const Link& other : links) {
      if (other.lies_inside(link)) to.incoming.push_back(seen_from(link, other));
      if (other.target == link.target) siblings.push_back(other);
    }
    if (to.rules.numbers_an_attribute() && !siblings.empty())
      to.list = {names_.step_test(at.pair->from.member), selects_of(siblings, names_, " | ")};
    return to;
  }

  // Gives each member of the old element its edge. `outgoing` has all that become something.
  void add_members(const Visit& visit, const std::vector<Outgoing>& outgoing, const MemberMapping& mapping) {
    for (const schema::Member& member : schema::members_of(*visit.pair->from.type)) {
      const auto link = std::ranges::find(outgoing, schema::Members{member}, &Outgoing::path);
      if (link != outgoing.end()) {
        add_child(visit, member, link->destination, outgoing);
      } else if (std::ranges::count(mapping.unwrapped, member) > 0) {
        add_gone_child(visit, member, Fate::kUnwrapped, outgoing);
      } else if (std::ranges::count(mapping.removed, member) > 0) {
        add_gone_child(visit, member, Fate::kDropped, outgoing);
      } else {
        add_unchanged(visit, member);
      }
    }
  }

  void add_wildcards(const Visit& visit, const Type& to) {
    const Type& from = *visit.pair->from.type;
    schema::Members declared = schema::members_of(from);
    declared += schema::members_of(to);
    const auto is_declared = [&](const schema::Member& global) {
      return std::ranges::any_of(
          declared, [&](const schema::Member& each) { return each.element && each.name() == global.name(); });
    };

    // A lax or strict wildcard holds global elements against the schema.
    const std::optional<Wildcard> before = united_wildcards(from.particle);
    const std::optional<Wildcard> after = united_wildcards(to.particle);
    const bool is_checked =
        before && after && after->process_contents != schema::ProcessContents::kSkip && !from.is_builtin();
    schema::Members admitted;
    for (const Link& link : is_checked ? globals_.links : Links{}) {
      if (!before->admits(link.source[0].name()) || is_declared(link.source[0])) continue;
      admitted.push_back(link.source[0]);
      wildcard_children_.emplace_back(visit, link);
    }
    note_wildcards(from, to, admitted, names_, *visit.rule);
  }

  // With `inner`, the members that this new child declares go into it.
  MemberMapping map_members_of(const Visit& visit, const Type& to, Links incoming, const Element* inner) {
    const NodePair& pair = *visit.pair;
    MappingInput input{
        .from = schema::members_of(*pair.from.type), .to = schema::members_of(to), .incoming = std::move(incoming)};
    for (const Outgoing& each : pair.outgoing) {
      if (each.path.size() == 1) input.moved_away.insert(each.path[0]);
    }
    for (const schema::Member& each : input.from) {
      for (PlaceRule* rule : pair.old_rules.below(each.step()).here(Request::Kind::kDrop)) {
        input.dropped.insert(each);
        rule->drops_what_could_stay = rule->drops_what_could_stay || !namesakes({each}, input.to).empty();
      }
    }
    input.moves = moves_.at(pair.anchor_matches, input.from, input.to, visit.site.new_path);
    for (const auto& [before, after] :
         namesakes(input.from, inner ? schema::members_of(*inner->type) : schema::Members{}))
      input.moves.push_back({{before}, {{inner}, after}});

    MemberMapping mapping = map_members(input, *pair.from.type, to, names_.target_schema());
    if (!names_.is_upgrade()) return mapping;  // down.xsl only undoes what up.xsl has done.

    const std::vector<PlacedMove> groupings = moves_of_groupings(input, mapping, *pair.from.type, to);
    for (const PlacedMove& each : groupings) moves_.add_inverse(each);
    input.moves += groupings;
    if (!groupings.empty()) mapping = map_members(input, *pair.from.type, to, names_.target_schema());
    plan_.findings.proposals.add_candidates(
        {visit.site.path, visit.site.new_path, visit.repeats_at, pair.from.type, &to}, input, mapping);
    return mapping;
  }

  std::optional<Edit> plan_element(const Visit& visit, const Typed& to, Links incoming, const Element* inner,
                                   bool needs_edit) {
    const MemberMapping mapping = map_members_of(visit, *to.type, std::move(incoming), inner);
    std::vector<Outgoing> outgoing = visit.pair->outgoing;
    for (const Link& link : mapping.links) {
      if (link.levels_up == 0) outgoing.push_back({link.source, destination_of(link, mapping.links, visit)});
    }
    add_members(visit, outgoing, mapping);
    add_wildcards(visit, *to.type);
    add_new_children(visit, *to.type, mapping.links);
    return element_edit({*visit.pair->from.type, mapping, names_, additions_, values_, {}, inner}, *visit.pair, to,
                        visit.site, needs_edit);
  }

  // The element becomes `wrapped_as`, inside a new parent.
  Edit plan_wrapped(const Visit& visit, ChildSource source) {
    const NodePair& pair = *visit.pair;
    const schema::Member inner{pair.to.wrapped_as};
    const Element& parent = *pair.to.member.element;
    if (hands_members_to_parent(*pair.from.member.element, parent, *inner.element))
      return *plan_element(visit, {{&parent}, parent.type}, pair.to.incoming, inner.element, true);

    visit.rule->reasons.push_back("it now goes inside " + parent.name.local);
    Visit inside = visit;
    inside.site = visit.site.new_member(inner);
    inside.site.old_rules = visit.site.old_rules;
    source.itself = {*plan_element(inside, {inner, pair.to_type}, links_into(pair.to.incoming, inner), nullptr, true)};
    Links links = pair.to.incoming;
    links.push_back({.target = {inner}, .is_sure = true});
    return new_parent(source, parent, links, visit.site);
  }

  void plan_gone(const Visit& visit) {
    const NodePair& pair = *visit.pair;
    const bool is_unwrapped = pair.fate == Fate::kUnwrapped;
    visit.rule->reasons.emplace_back(is_unwrapped ? "it is gone, and its children take its place" : "it is gone");
    const std::optional<ValueConstraint>& constraint = pair.from.member.value_constraint();
    if (pair.from.member.attribute && constraint && !constraint->fixed &&
        pair.old_rules.here(Request::Kind::kDrop).empty())
      plan_.findings.proposals.note_lost_default(visit.site.path);

    schema::Members leaving;
    for (const Outgoing& each : pair.outgoing) {
      if (each.path.size() == 1 && !each.destination.is_in_place) leaving.push_back(each.path[0]);
    }
    visit.rule->edits = is_unwrapped ? Edits{Keep{select_of_children(leaving, names_)}} : Edits{};
    if (!pair.outgoing.empty()) add_members(visit, pair.outgoing, {.removed = schema::members_of(*pair.from.type)});
  }

  void plan(const Visit& visit) {
    const NodePair& pair = *visit.pair;
    if (pair.fate == Fate::kNewParent) {
      for (const schema::Member& each : schema::members_of(*pair.from.type)) add_unchanged(visit, each);
      return;
    }
    if (pair.fate != Fate::kConverted) return plan_gone(visit);

    additions_.begin_node();
    const MemberMapping no_members;
    const ChildSource source{*pair.from.type, no_members, names_, additions_, values_};
    if (!pair.from.member.element || !pair.to.member.element) {
      visit.rule->edits = value_edits(source, pair, visit.site);
      if (!pair.outgoing.empty()) add_members(visit, pair.outgoing, no_members);
    } else if (pair.to.wrapped_as) {
      visit.rule->edits = {plan_wrapped(visit, source)};
    } else if (auto edit = plan_element(visit, {pair.to.member, pair.to_type}, pair.to.incoming, nullptr, false)) {
      visit.rule->edits = {std::move(*edit)};
    }
  }

  XPathNames& names_;
  Moves& moves_;
  PlaceRules& rules_;
  Additions& additions_;
  Plan plan_;
  ValuePlanner values_;
  const std::vector<const Element*> roots_;
  Visit document_{};
  MemberMapping globals_;
  std::map<NodePair, NodeRule*> known_;
  std::deque<Visit> queue_;
  std::vector<std::pair<Visit, Link>> wildcard_children_;
};

}  // namespace

Plan plan_stylesheet(XPathNames& names, Moves& moves, PlaceRules& rules, Additions& additions) {
  return Planner(names, moves, rules, additions).run();
}

}  // namespace xsdlift::derive
