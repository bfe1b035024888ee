// Pairs of declarations are walked breadth first from the roots, and each pair gets one rule. A rule is needed if it
// changes something, or leads to a rule that does. All other elements are copied whole.
//
// A move that concerns only one path gives the elements on that path rules of their own. With --rename
// /trip/from/zip=code, <from> and <to> may share a type. But <from> is reached with the move still pending and <to> is
// not, so they are two pairs, and only one rule renames <zip>.
#include "derive/steps.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "derive/arrangement.h"
#include "derive/value_steps.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

std::optional<Wildcard> united_wildcards(const Particle& content) {
  std::optional<Wildcard> all;
  for (const Particle* leaf : content.leaves()) {
    if (leaf->wildcard) all = all ? all->united(*leaf->wildcard) : *leaf->wildcard;
  }
  return all;
}

// The moves that start at an ancestor, and still concern this element or its descendants.
struct Errands {
  Approaches approaches;
  std::vector<PathSteps> departures;  // From the element to each member that moves away.
  Arrivals arrivals;

  auto operator<=>(const Errands&) const = default;
};

struct Subject {
  const Element* from;
  const Element* to;
  const Type* from_type;
  const Type* to_type;
  Errands errands;
  bool is_called = false;  // Its rule becomes a named template, which converts an element that moves.

  auto operator<=>(const Subject&) const = default;
};

class Planner {
 public:
  Planner(Dialect& dialect, Moves& moves, Additions& additions, const DroppedValues& dropped)
      : dialect_(dialect), moves_(moves), additions_(additions), values_(dialect, additions, dropped, plan_) {}

  StylesheetPlan run() {
    Step& document = plan_.steps.emplace_back();
    document.needed = true;

    const Errands errands{moves_.approaches()};
    const Members before = global_elements(dialect_.from());
    const Members after = global_elements(dialect_.to());
    const Correspondence links = correspond(before, after, moves_.at(errands.approaches, before, after, {}), {});
    std::ranges::copy_if(links.children, std::back_inserter(globals_),
                         [](const ChildLink& each) { return each.to != nullptr; });

    // The likely roots go first, so that rules get the paths that documents have.
    const std::vector<const Element*> roots = document_elements(dialect_.from());
    const auto is_root = [&](const Element* each) { return std::ranges::count(roots, each) > 0; };
    for (const bool of_roots : {true, false}) {
      for (const ChildLink& link : globals_) {
        if (is_root(link.from) == of_roots) route_child(document, document, link, errands);
      }
      plan_waiting();
    }

    // Other global elements get their proposals where they are used.
    Members gone = links.gone();
    if (gone.size() > 2) std::erase_if(gone, [&](const Member& each) { return !is_root(each.element); });
    plan_.proposals.note("", {}, 0, gone, links.come(after));

    mark_needed();
    return std::move(plan_);
  }

 private:
  struct WildcardChild {
    Step* parent;
    ChildLink link;
    Approaches approaches;
  };

  // What a wildcard lets in comes last, and has the path of a global element.
  void plan_waiting() {
    while (!queue_.empty()) {
      for (; !queue_.empty(); queue_.pop_front()) plan(queue_.front(), *known_.at(queue_.front()));
      for (const WildcardChild& each : std::exchange(wildcard_children_, {}))
        route_child(*each.parent, plan_.steps.front(), each.link, {each.approaches});
    }
  }

  Step* step_for(const Subject& subject, const std::string& path, const PathSteps& new_path) {
    Step*& step = known_[subject];
    if (!step) {
      step = &plan_.steps.emplace_back(Step{.path = path,
                                            .new_path = new_path,
                                            .name_test = dialect_.name_test(subject.from->name),
                                            .ns = dialect_.namespace_after(*subject.from)});
      queue_.push_back(subject);
    }
    return step;
  }

  Errands errands_of(const ChildLink& link, const Errands& outer) {
    Errands errands{link.old_parent ? Moves::after(outer.approaches, link.old_parent->name.local) : outer.approaches};
    errands.approaches = Moves::after(errands.approaches, link.from->name.local);
    if (link.core) errands.arrivals.push_back({{link.core->name.local}, ".", {link.from}});

    if (link.old_parent) {
      for (const Member& each : inherited_members(*link.old_parent, *link.from, *link.to))
        errands.arrivals.push_back({{each.step()}, "../" + dialect_.step_test(each), each});
      return errands;
    }

    for (const PathSteps& steps : outer.departures) {
      if (steps.size() > 1 && steps[0] == link.from->name.local)
        errands.departures.emplace_back(steps.begin() + 1, steps.end());
    }
    for (const Arrival& each : link.new_parent ? Arrivals{} : arrivals_at(outer.arrivals, {link.to})) {
      if (!each.steps.empty()) errands.arrivals.push_back({each.steps, "../" + each.select, each.source});
    }
    return errands;
  }

  // The child's paths continue those of `base`.
  void route_child(Step& step, const Step& base, const ChildLink& link, const Errands& outer) {
    const std::string parent = link.old_parent ? dialect_.name_test(link.old_parent->name) : step.name_test;
    const std::string test = dialect_.name_test(link.from->name);
    const std::string path = path_below(
        link.old_parent ? path_below(base.path, link.old_parent->name.local) : base.path, link.from->name.local);

    Route& route = step.routes.emplace_back(Route{parent, test});
    if (link.removed) {
      route.body = Lines{};
      route.reason = path + " is no longer here";
    }
    if (!link.to) return;

    PathSteps new_path = base.new_path;
    if (link.new_parent) new_path.push_back(link.new_parent->name.local);
    new_path.push_back(link.to->name.local);
    const Errands errands = errands_of(link, outer);
    Step* inner = step_for({link.from, link.to, link.from->type, link.to->type, errands}, path, new_path);
    if (inner->path == path) inner->repeats_at = link.repeats ? steps_of_path(path).size() : base.repeats_at;
    route.step = inner;

    for (const Type* type : link.from->type->is_simple() ? std::vector<const Type*>{} : alternative_types(*link.from)) {
      const Type* other = dialect_.to().type(type->name);
      const std::string named =
          fmt::format("[contains(concat(':', normalize-space(@xsi:type), ' '), ':{} ')]", type->name.local);
      if (other)
        step.routes.push_back({.parent = parent,
                               .pattern = test + named,
                               .priority = Priority::kTypeOrVersion,
                               .step = step_for({link.from, link.to, type, other, errands}, path, new_path)});
    }
  }

  void plan_wildcards(const Subject& subject, const Correspondence& links, Step& step) {
    const auto from = united_wildcards(subject.from_type->particle);
    const auto to = united_wildcards(subject.to_type->particle);
    step.open = from && from->admits(subject.from->name.ns);
    if (!from) return;
    std::vector<QName> declared;
    for (const Type* type : {subject.from_type, subject.to_type}) {
      for (const Element* each : declared_children(type->particle)) {
        if (std::ranges::count(declared, each->name) == 0) declared.push_back(each->name);
      }
    }
    // A lax or strict wildcard holds global elements against the schema.
    for (const ChildLink& link : to && to->process != Process::kSkip ? globals_ : std::vector<ChildLink>{}) {
      const QName& name = link.from->name;
      if (from->admits(name.ns) && std::ranges::count(declared, name) == 0)
        wildcard_children_.push_back({&step, link, subject.errands.approaches});
    }
    if (!is_narrowed(from, to) || !links.unwrapped.empty()) return;
    const std::string unless_admitted = to ? "[not(" + dialect_.admits(*to) + ")]" : "";
    const std::string unless_declared = declared.empty() ? "" : "[not(" + dialect_.self_test(declared) + ")]";
    step.drop("*[" + dialect_.admits(*from) + "]" + unless_admitted + unless_declared, Priority::kWildcard,
              step.path + " takes fewer undeclared elements");
  }

  // Adds to `errands` the moves that start here.
  Correspondence link_members(const Subject& subject, const Step& step, Errands& errands) {
    const Members before = members_of(*subject.from_type);
    const Members after = members_of(*subject.to_type);
    std::set<Member> departing;
    for (const PathSteps& steps : errands.departures) {
      for (const Member& each : steps.size() == 1 ? follow(before, steps) : Members{}) departing.insert(each);
    }

    std::vector<PlacedMove> moves = moves_.at(errands.approaches, before, after, step.new_path);
    const auto link = [&] {
      Correspondence found = correspond(before, after, moves, departing);
      mark_removed(found, *subject.to_type, dialect_.to());
      return found;
    };
    Correspondence links = link();

    // down.xsl only undoes what up.xsl has done.
    const std::vector<PlacedMove> plain = dialect_.is_way_up()
                                              ? plain_regroupings(links, *subject.from_type, *subject.to_type)
                                              : std::vector<PlacedMove>{};
    for (const PlacedMove& each : plain) {
      moves.push_back(each);
      moves_.note(each);
    }
    if (!plain.empty()) links = link();

    for (ChildLink& each : links.children)
      each.repeats = occurrences(subject.from_type->particle, each.from->name).max > 1;
    for (const PlacedMove& move : links.transfers) add_transfer(move, errands);
    Members come = links.come(after);
    std::erase_if(come, [&](const Member& each) { return !arrivals_at(errands.arrivals, each).empty(); });
    plan_.proposals.note(step.path, step.new_path, step.repeats_at, links.gone(), come);
    return links;
  }

  void add_transfer(const PlacedMove& move, Errands& errands) {
    Lines tests;
    PathSteps& source = errands.departures.emplace_back();
    for (const Member& each : move.source) {
      source.push_back(each.step());
      tests.push_back(dialect_.step_test(each));
    }

    Arrival& arrival = errands.arrivals.emplace_back(Arrival{{}, join(tests, "/"), move.source.back()});
    for (const Member& each : move.target) arrival.steps.push_back(each.step());
  }

  std::string converter(const Element& source, const Element& target, const Step& around) {
    PathSteps new_path = around.new_path;
    new_path.push_back(target.name.local);
    const Subject subject{
        .from = &source, .to = &target, .from_type = source.type, .to_type = target.type, .is_called = true};
    Step& step = *step_for(subject, "/" + source.name.local, new_path);
    if (step.template_name.empty()) step.template_name = fmt::format("move-{}-{}", source.name.local, ++converters_);
    return step.template_name;
  }

  void plan_arrivals(const Subject& subject, const Arrivals& arrivals, Correspondence& links, Step& step) {
    ArrivalWriter writer(dialect_, additions_,
                         [&](const Element& source, const Element& target) { return converter(source, target, step); });
    for (const Member& member : arrivals.empty() ? Members{} : members_of(*subject.to_type)) {
      const Arrivals own = arrivals_at(arrivals, member);
      if (own.empty()) continue;
      step.reasons.push_back(fmt::format("{} comes from {}", member.step(), select_of(own)));
      if (member.attribute) {
        step.added_attributes += writer.make(member, own);
        continue;
      }

      // If the document always has that parent, the rule of the parent adds them.
      const auto link = std::ranges::find(links.children, member.element, &ChildLink::to);
      const bool has_parent = link != links.children.end() && !own[0].steps.empty();
      if (has_parent && occurrences(subject.from_type->particle, link->from->name).min > 0) continue;

      const Lines made = writer.make(member, own);
      links.arrived[member.element] = {
          select_of(own),
          has_parent ? xsl("if", with("test", "not(" + dialect_.name_test(link->from->name) + ")"), made) : made};
    }
  }

  void plan(const Subject& subject, Step& step) {
    const Type& from = *subject.from_type;
    const Type& to = *subject.to_type;
    additions_.begin_element();
    if (subject.is_called || !dialect_.keeps(*subject.from, *subject.to)) {
      step.renamed = dialect_.making(*subject.to);
      step.reasons.push_back("it is now " + subject.to->name.expanded());
    }
    if (from.content == Type::Content::kSimple && to.content == Type::Content::kSimple)
      values_.plan_text({subject.from, subject.to}, {&from, &to}, step);
    if (from.is_builtin() && !from.is_simple() && subject.errands.arrivals.empty()) return;

    Errands errands = subject.errands;
    Correspondence links = link_members(subject, step, errands);
    values_.plan_attributes(*subject.from, {&from, &to}, links, errands.arrivals, step);
    plan_arrivals(subject, errands.arrivals, links, step);
    plan_wildcards(subject, links, step);

    for (const Element* each : links.unwrapped) {
      step.replace(dialect_.name_test(each->name), Priority::kName, apply_templates("node()"),
                   fmt::format("{}/{} is gone, and its children take its place", step.path, each->name.local));
    }
    for (const ChildLink& link : links.children) route_child(step, step, link, errands);

    // A document that is migrated already has these, and they must stay as they are.
    for (const Element* each : declared_children(to.particle)) {
      if (occurrences(from.particle, each->name).max == 0)
        step.routes.push_back({step.name_test, dialect_.name_test(each->name)});
    }
    if (auto arranged = arrange(from, to, links, dialect_, additions_)) {
      step.content = std::move(arranged->body);
      step.reasons += arranged->reasons;
    }
  }

  void mark_needed() {
    for (bool changed = true; changed;) {
      changed = false;
      // Children come after their parents, so this order needs the fewest passes.
      for (auto step = plan_.steps.rbegin(); step != plan_.steps.rend(); ++step) {  // NOLINT(modernize-loop-convert)
        const auto acts = [](const Route& route) { return route.body || (route.step && route.step->needed); };
        if (step->needed || (step->reasons.empty() && !step->content && std::ranges::none_of(step->routes, acts)))
          continue;
        step->needed = true;
        changed = true;
      }
    }
  }

  Dialect& dialect_;
  Moves& moves_;
  Additions& additions_;
  StylesheetPlan plan_;
  ValuePlanner values_;
  std::vector<ChildLink> globals_;
  std::map<Subject, Step*> known_;
  std::deque<Subject> queue_;
  std::vector<WildcardChild> wildcard_children_;
  size_t converters_ = 0;
};

}  // namespace

StylesheetPlan plan_steps(Dialect& dialect, Moves& moves, Additions& additions, const DroppedValues& dropped) {
  return Planner(dialect, moves, additions, dropped).run();
}

}  // namespace xsdlift
