// Pairs of declarations are walked breadth first from the roots, and each pair gets one rule. A rule is needed if it
// changes something, or leads to a rule that does. All other elements are copied whole.
//
// A move that concerns only one path gives the elements on that path rules of their own. With --rename
// /trip/from/zip=code, <from> and <to> may share a type. But <from> is reached with the move still pending and <to> is
// not, so they are two pairs, and only one rule renames <zip>.
#include "derive/element_rules.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "derive/child_order.h"
#include "derive/value_rules.h"
#include "schema/roots.h"

namespace xsdlift::derive {
namespace {

std::optional<Wildcard> united_wildcards(const Particle& content) {
  std::optional<Wildcard> all;
  for (const Particle* leaf : content.leaves()) {
    if (leaf->wildcard) all = all ? all->united(*leaf->wildcard) : *leaf->wildcard;
  }
  return all;
}

// The moves that start at an ancestor, and still concern this element or its descendants.
struct PendingMoves {
  AnchorMatches anchor_matches;
  std::vector<schema::PathSteps> outgoing_paths;  // From the element to each member that moves away.
  IncomingMoves incoming;

  auto operator<=>(const PendingMoves&) const = default;
};

struct DeclarationPair {
  const Element* from;
  const Element* to;
  const Type* from_type;
  const Type* to_type;
  PendingMoves pending;
  bool is_called = false;  // Its rule becomes a named template, which converts an element that moves.

  auto operator<=>(const DeclarationPair&) const = default;
};

class Planner {
 public:
  Planner(XsltNames& xslt_names, Moves& moves, Additions& additions, const DroppedValues& dropped)
      : xslt_names_(xslt_names), moves_(moves), additions_(additions), values_(xslt_names, additions, dropped, plan_) {}

  StylesheetPlan run() {
    ElementRule& document = plan_.rules.emplace_back();
    document.is_needed = true;

    const PendingMoves pending{moves_.anchor_matches()};
    const schema::Members before = schema::global_elements(xslt_names_.source_schema());
    const schema::Members after = schema::global_elements(xslt_names_.target_schema());
    const MemberMapping mapping = map_members(before, after, moves_.at(pending.anchor_matches, before, after, {}), {});
    std::ranges::copy_if(mapping.children, std::back_inserter(globals_),
                         [](const ChildLink& each) { return each.to != nullptr; });

    // The likely roots go first, so that rules get the paths that documents have.
    const std::vector<const Element*> roots = schema::document_elements(xslt_names_.source_schema());
    const auto is_root = [&](const Element* each) { return std::ranges::count(roots, each) > 0; };
    for (const bool of_roots : {true, false}) {
      for (const ChildLink& link : globals_) {
        if (is_root(link.from) == of_roots) match_child(document, document, link, pending);
      }
      plan_waiting();
    }

    // Other global elements get their proposals where they are used.
    schema::Members only_in_source = mapping.only_in_source();
    if (only_in_source.size() > 2)
      std::erase_if(only_in_source, [&](const schema::Member& each) { return !is_root(each.element); });
    plan_.proposals.add_candidates("", {}, 0, only_in_source, mapping.only_in_target(after));

    mark_needed();
    return std::move(plan_);
  }

 private:
  struct WildcardChild {
    ElementRule* parent;
    ChildLink link;
    AnchorMatches anchor_matches;
  };

  // What a wildcard lets in comes last, and has the path of a global element.
  void plan_waiting() {
    while (!queue_.empty()) {
      for (; !queue_.empty(); queue_.pop_front()) plan(queue_.front(), *known_.at(queue_.front()));
      for (const WildcardChild& each : std::exchange(wildcard_children_, {}))
        match_child(*each.parent, plan_.rules.front(), each.link, {each.anchor_matches});
    }
  }

  ElementRule* rule_for_pair(const DeclarationPair& pair, const std::string& path, const schema::PathSteps& new_path) {
    ElementRule*& rule = known_[pair];
    if (!rule) {
      rule = &plan_.rules.emplace_back(ElementRule{.path = path,
                                                   .new_path = new_path,
                                                   .name_test = xslt_names_.name_test(pair.from->name),
                                                   .ns = xslt_names_.namespace_after(*pair.from)});
      queue_.push_back(pair);
    }
    return rule;
  }

  PendingMoves pending_for(const ChildLink& link, const PendingMoves& outer) {
    PendingMoves pending{link.old_parent ? Moves::after(outer.anchor_matches, link.old_parent->name.local)
                                         : outer.anchor_matches};
    pending.anchor_matches = Moves::after(pending.anchor_matches, link.from->name.local);
    if (link.inner_element) pending.incoming.push_back({{link.inner_element->name.local}, ".", {link.from}});

    if (link.old_parent) {
      for (const schema::Member& each : inherited_members(*link.old_parent, *link.from, *link.to))
        pending.incoming.push_back({{each.step()}, "../" + xslt_names_.step_test(each), each});
      return pending;
    }

    for (const schema::PathSteps& steps : outer.outgoing_paths) {
      if (steps.size() > 1 && steps[0] == link.from->name.local)
        pending.outgoing_paths.emplace_back(steps.begin() + 1, steps.end());
    }
    for (const IncomingMove& each : link.new_parent ? IncomingMoves{} : incoming_at(outer.incoming, {link.to})) {
      if (!each.steps.empty()) pending.incoming.push_back({each.steps, "../" + each.select, each.source});
    }
    return pending;
  }

  // The child's paths continue those of `base`.
  void match_child(ElementRule& rule, const ElementRule& base, const ChildLink& link, const PendingMoves& outer) {
    const std::string parent = link.old_parent ? xslt_names_.name_test(link.old_parent->name) : rule.name_test;
    const std::string test = xslt_names_.name_test(link.from->name);
    const std::string path =
        changes::path_below(link.old_parent ? changes::path_below(base.path, link.old_parent->name.local) : base.path,
                            link.from->name.local);

    ChildMatch& match = rule.child_matches.emplace_back(ChildMatch{parent, test});
    if (link.removed) {
      match.body = Lines{};
      match.reason = path + " is no longer here";
    }
    if (!link.to) return;

    schema::PathSteps new_path = base.new_path;
    if (link.new_parent) new_path.push_back(link.new_parent->name.local);
    new_path.push_back(link.to->name.local);
    const PendingMoves pending = pending_for(link, outer);
    ElementRule* inner = rule_for_pair({link.from, link.to, link.from->type, link.to->type, pending}, path, new_path);
    if (inner->path == path) inner->repeats_at = link.repeats ? schema::steps_of_path(path).size() : base.repeats_at;
    match.rule = inner;

    for (const Type* type :
         link.from->type->is_simple() ? std::vector<const Type*>{} : schema::alternative_types(*link.from)) {
      const Type* other = xslt_names_.target_schema().type(type->name);
      const std::string named =
          fmt::format("[contains(concat(':', normalize-space(@xsi:type), ' '), ':{} ')]", type->name.local);
      if (other)
        rule.child_matches.push_back(
            {.parent = parent,
             .pattern = test + named,
             .priority = Priority::kTypeOrVersion,
             .rule = rule_for_pair({link.from, link.to, type, other, pending}, path, new_path)});
    }
  }

  void plan_wildcards(const DeclarationPair& pair, const MemberMapping& mapping, ElementRule& rule) {
    const auto from = united_wildcards(pair.from_type->particle);
    const auto to = united_wildcards(pair.to_type->particle);
    rule.has_wildcard = from && from->admits(pair.from->name.ns);
    if (!from) return;
    std::vector<QName> declared;
    for (const Type* type : {pair.from_type, pair.to_type}) {
      for (const Element* each : schema::declared_children(type->particle)) {
        if (std::ranges::count(declared, each->name) == 0) declared.push_back(each->name);
      }
    }
    // A lax or strict wildcard holds global elements against the schema.
    for (const ChildLink& link :
         to && to->process_contents != schema::ProcessContents::kSkip ? globals_ : std::vector<ChildLink>{}) {
      const QName& name = link.from->name;
      if (from->admits(name.ns) && std::ranges::count(declared, name) == 0)
        wildcard_children_.push_back({&rule, link, pair.pending.anchor_matches});
    }
    if (!schema::is_narrowed(from, to) || !mapping.unwrapped.empty()) return;
    const std::string unless_admitted = to ? "[not(" + xslt_names_.wildcard_test(*to) + ")]" : "";
    const std::string unless_declared = declared.empty() ? "" : "[not(" + xslt_names_.self_test(declared) + ")]";
    rule.drop("*[" + xslt_names_.wildcard_test(*from) + "]" + unless_admitted + unless_declared, Priority::kWildcard,
              rule.path + " takes fewer undeclared elements");
  }

  // Adds to `pending` the moves that start here.
  MemberMapping link_members(const DeclarationPair& pair, const ElementRule& rule, PendingMoves& pending) {
    const schema::Members before = schema::members_of(*pair.from_type);
    const schema::Members after = schema::members_of(*pair.to_type);
    std::set<schema::Member> moved_away;
    for (const schema::PathSteps& steps : pending.outgoing_paths) {
      for (const schema::Member& each : steps.size() == 1 ? schema::follow(before, steps) : schema::Members{})
        moved_away.insert(each);
    }

    std::vector<PlacedMove> moves = moves_.at(pending.anchor_matches, before, after, rule.new_path);
    const auto link = [&] {
      MemberMapping found = map_members(before, after, moves, moved_away);
      mark_removed(found, *pair.to_type, xslt_names_.target_schema());
      return found;
    };
    MemberMapping mapping = link();

    // down.xsl only undoes what up.xsl has done.
    const std::vector<PlacedMove> plain = xslt_names_.is_upgrade()
                                              ? unambiguous_wrappings(mapping, *pair.from_type, *pair.to_type)
                                              : std::vector<PlacedMove>{};
    for (const PlacedMove& each : plain) {
      moves.push_back(each);
      moves_.add_inverse(each);
    }
    if (!plain.empty()) mapping = link();

    for (ChildLink& each : mapping.children)
      each.repeats = schema::occurrences(pair.from_type->particle, each.from->name).max > 1;
    for (const PlacedMove& move : mapping.distant_moves) add_distant_move(move, pending);
    schema::Members only_in_target = mapping.only_in_target(after);
    std::erase_if(only_in_target,
                  [&](const schema::Member& each) { return !incoming_at(pending.incoming, each).empty(); });
    plan_.proposals.add_candidates(rule.path, rule.new_path, rule.repeats_at, mapping.only_in_source(), only_in_target);
    return mapping;
  }

  void add_distant_move(const PlacedMove& move, PendingMoves& pending) {
    Lines tests;
    schema::PathSteps& source = pending.outgoing_paths.emplace_back();
    for (const schema::Member& each : move.source) {
      source.push_back(each.step());
      tests.push_back(xslt_names_.step_test(each));
    }

    IncomingMove& incoming_move = pending.incoming.emplace_back(IncomingMove{{}, join(tests, "/"), move.source.back()});
    for (const schema::Member& each : move.target) incoming_move.steps.push_back(each.step());
  }

  std::string converter(const Element& source, const Element& target, const ElementRule& around) {
    schema::PathSteps new_path = around.new_path;
    new_path.push_back(target.name.local);
    const DeclarationPair pair{
        .from = &source, .to = &target, .from_type = source.type, .to_type = target.type, .is_called = true};
    ElementRule& rule = *rule_for_pair(pair, "/" + source.name.local, new_path);
    if (rule.template_name.empty()) rule.template_name = fmt::format("move-{}-{}", source.name.local, ++converters_);
    return rule.template_name;
  }

  void plan_incoming(const DeclarationPair& pair, const IncomingMoves& incoming, MemberMapping& mapping,
                     ElementRule& rule) {
    IncomingMoveWriter writer(xslt_names_, additions_, [&](const Element& source, const Element& target) {
      return converter(source, target, rule);
    });
    for (const schema::Member& member : incoming.empty() ? schema::Members{} : schema::members_of(*pair.to_type)) {
      const IncomingMoves own = incoming_at(incoming, member);
      if (own.empty()) continue;
      rule.reasons.push_back(fmt::format("{} comes from {}", member.step(), select_of(own)));
      if (member.attribute) {
        rule.added_attributes += writer.make(member, own);
        continue;
      }

      // If the document always has that parent, the rule of the parent adds them.
      const auto link = std::ranges::find(mapping.children, member.element, &ChildLink::to);
      const bool has_parent = link != mapping.children.end() && !own[0].steps.empty();
      if (has_parent && schema::occurrences(pair.from_type->particle, link->from->name).min > 0) continue;

      const Lines made = writer.make(member, own);
      mapping.moved_in[member.element] = {
          select_of(own),
          has_parent ? xsl("if", attr("test", "not(" + xslt_names_.name_test(link->from->name) + ")"), made) : made};
    }
  }

  void plan(const DeclarationPair& pair, ElementRule& rule) {
    const Type& from = *pair.from_type;
    const Type& to = *pair.to_type;
    additions_.begin_element();
    if (pair.is_called || !xslt_names_.keeps_name(*pair.from, *pair.to)) {
      rule.new_name_attributes = xslt_names_.constructor_attributes(*pair.to);
      rule.reasons.push_back("it is now " + pair.to->name.expanded());
    }
    if (from.content == Type::Content::kSimple && to.content == Type::Content::kSimple)
      values_.plan_text({pair.from, pair.to}, {&from, &to}, rule);
    if (from.is_builtin() && !from.is_simple() && pair.pending.incoming.empty()) return;

    PendingMoves pending = pair.pending;
    MemberMapping mapping = link_members(pair, rule, pending);
    values_.plan_attributes(*pair.from, {&from, &to}, mapping, pending.incoming, rule);
    plan_incoming(pair, pending.incoming, mapping, rule);
    plan_wildcards(pair, mapping, rule);

    for (const Element* each : mapping.unwrapped) {
      rule.replace(xslt_names_.name_test(each->name), Priority::kName, apply_templates("node()"),
                   fmt::format("{}/{} is gone, and its children take its place", rule.path, each->name.local));
    }
    for (const ChildLink& link : mapping.children) match_child(rule, rule, link, pending);

    // A document that is migrated already has these, and they must stay as they are.
    for (const Element* each : schema::declared_children(to.particle)) {
      if (schema::occurrences(from.particle, each->name).max == 0)
        rule.child_matches.push_back({rule.name_test, xslt_names_.name_test(each->name)});
    }
    if (auto arranged = order_children(from, to, mapping, xslt_names_, additions_)) {
      rule.content = std::move(arranged->body);
      rule.reasons += arranged->reasons;
    }
  }

  void mark_needed() {
    for (bool changed = true; changed;) {
      changed = false;
      // Children come after their parents, so this order needs the fewest passes.
      for (auto rule = plan_.rules.rbegin(); rule != plan_.rules.rend(); ++rule) {  // NOLINT(modernize-loop-convert)
        const auto acts = [](const ChildMatch& match) { return match.body || (match.rule && match.rule->is_needed); };
        if (rule->is_needed ||
            (rule->reasons.empty() && !rule->content && std::ranges::none_of(rule->child_matches, acts)))
          continue;
        rule->is_needed = true;
        changed = true;
      }
    }
  }

  XsltNames& xslt_names_;
  Moves& moves_;
  Additions& additions_;
  StylesheetPlan plan_;
  ValuePlanner values_;
  std::vector<ChildLink> globals_;
  std::map<DeclarationPair, ElementRule*> known_;
  std::deque<DeclarationPair> queue_;
  std::vector<WildcardChild> wildcard_children_;
  size_t converters_ = 0;
};

}  // namespace

StylesheetPlan plan_rules(XsltNames& xslt_names, Moves& moves, Additions& additions, const DroppedValues& dropped) {
  return Planner(xslt_names, moves, additions, dropped).run();
}

}  // namespace xsdlift::derive
