#include "derive/steps.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "changes/recorder.h"
#include "derive/arrangement.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

// Another fixed value, such as a currency, would change what the document says.
bool marks_version(const QName& name, const Pair<std::string>& values, bool on_root) {
  const std::string lower = lower_case(name.local);
  const auto says = [&](std::string_view word) { return lower.find(word) != std::string::npos; };
  const auto has_digit = [](const std::string& value) {
    return value.find_first_of("0123456789") != std::string::npos;
  };
  const bool hints = lower == "v" || lower == "ver" || lower == "rev" || says("format") || says("schema") ||
                     says("spec") || says("level");
  return says("version") || says("release") || says("revision") || says("edition") ||
         (on_root && hints && std::ranges::all_of(values, has_digit));
}

std::optional<Pair<std::string>> version_change(const QName& name, const Pair<std::optional<std::string>>& values,
                                                bool on_root) {
  if (!values[0] || !values[1] || collapse(*values[0]) == collapse(*values[1])) return std::nullopt;
  const Pair<std::string> both{collapse(*values[0]), *values[1]};
  return marks_version(name, both, on_root) ? std::optional(both) : std::nullopt;
}

std::optional<Wildcard> united_wildcards(const Particle& content) {
  std::optional<Wildcard> all;
  for (const Particle* leaf : content.leaves()) {
    if (leaf->wildcard) all = all ? all->united(*leaf->wildcard) : *leaf->wildcard;
  }
  return all;
}

bool is_narrowed(const std::optional<Wildcard>& from, const std::optional<Wildcard>& to) {
  if (!from || !to) return from.has_value();
  const Wildcard both = to->united(*from);
  return both.negated != to->negated || both.namespaces != to->namespaces;
}

class Planner {
 public:
  Planner(Dialect& dialect, Renames& renames, Additions& additions)
      : dialect_(dialect), renames_(renames), additions_(additions) {}

  std::deque<Step> run() {
    Step& document = steps_.emplace_back();
    document.needed = true;
    globals_ = correspond_roots(dialect_.from(), dialect_.to(), renames_);
    const std::vector<const Element*> likely = document_elements(dialect_.from());
    roots_.insert(likely.begin(), likely.end());
    // The likely roots go first, so that steps get the paths that documents have.
    for (const bool is_root : {true, false}) {
      for (const ChildLink& link : globals_) {
        if (roots_.contains(link.from) == is_root) route_child(document, "", link, "");
      }
      for (; !queue_.empty(); queue_.pop_front()) plan(queue_.front(), *known_.at(queue_.front()));
    }
    mark_needed();
    return std::move(steps_);
  }

 private:
  struct Subject {
    const Element* from;
    const Element* to;
    const Type* from_type;
    const Type* to_type;

    auto operator<=>(const Subject&) const = default;
  };

  const Step* step_for(const Subject& subject, const std::string& path) {
    Step*& step = known_[subject];
    if (!step) {
      step = &steps_.emplace_back(Step{path, dialect_.name_test(subject.from->name)});
      queue_.push_back(subject);
    }
    return step;
  }

  void route_child(Step& step, const std::string& parent, const ChildLink& link, const std::string& path) {
    const std::string test = dialect_.name_test(link.from->name);
    const std::string own_path = path_below(path, link.from->name.local);
    Route& route = step.routes.emplace_back(Route{parent, test});
    if (link.removed) std::tie(route.body, route.reason) = std::pair(Lines{}, own_path + " was removed");
    if (!link.to) return;
    route.step = step_for({link.from, link.to, link.from->type, link.to->type}, own_path);
    for (const Type* type : link.from->type->is_simple() ? std::vector<const Type*>{} : alternative_types(*link.from)) {
      const Type* other = dialect_.to().type(type->name);
      const std::string named =
          fmt::format("[contains(concat(':', normalize-space(@xsi:type), ' '), ':{} ')]", type->name.local);
      if (other)
        step.routes.push_back({parent, test + named, "2", step_for({link.from, link.to, type, other}, own_path)});
    }
  }

  void plan_attributes(const Subject& subject, const Correspondence& links, Step& step) {
    const std::string own = dialect_.name_test(subject.from->name);
    const Type& target = *subject.to_type;
    std::vector<std::string> known;
    for (const auto& [from, to] : links.attributes) {
      const std::string path = step.path + "/@" + from->name.local;
      Route route{own, known.emplace_back("@" + dialect_.name_test(from->name))};
      const auto version =
          to ? version_change(from->name, {only_value(*from->type, from->preset), only_value(*to->type, to->preset)},
                              roots_.contains(subject.from))
             : std::nullopt;
      if (version) {
        route.pattern += fmt::format("[normalize-space() = {}]", xpath_literal((*version)[0]));
        route.body = xsl("attribute", dialect_.making(to->name, true), literal_text((*version)[1]));
        route.reason = fmt::format("{} is now '{}', not '{}'", path, (*version)[1], (*version)[0]);
      } else if (to && !dialect_.keeps(from->name, to->name, true)) {
        route.body = xsl("attribute", dialect_.making(to->name, true), xsl("value-of", with("select", ".")));
        route.reason = fmt::format("{} is now {}", path, to->name.expanded());
      } else if (!to && !(target.any_attribute && target.any_attribute->admits(from->name.ns))) {
        std::tie(route.body, route.reason) = std::pair(Lines{}, path + " was removed");
      }
      if (route.body) step.routes.push_back(std::move(route));
    }
    for (const Attribute& each : target.attributes) {
      const auto link =
          std::ranges::find(links.attributes, &each, &std::pair<const Attribute*, const Attribute*>::second);
      std::string present = known.emplace_back("@" + dialect_.name_test(each.name));
      if (!each.required || (link != links.attributes.end() && link->first->required)) continue;
      if (link != links.attributes.end() && link->first->name != each.name)
        present += " | @" + dialect_.name_test(link->first->name);
      // A document that left it out meant the old default.
      Attribute added = each;
      if (link != links.attributes.end() && !added.preset) added.preset = link->first->preset;
      step.added_attributes += xsl("if", with("test", "not(" + present + ")"), additions_.attribute(added));
      step.reasons.push_back("@" + each.name.local + " is now required");
    }
    if (!is_narrowed(subject.from_type->any_attribute, target.any_attribute)) return;
    const std::string declared = "../" + join(known, " | ../");
    step.routes.push_back(
        {own,
         fmt::format("@*[namespace-uri() != '{}']{}{}", kXsiNamespace,
                     target.any_attribute ? "[not(" + dialect_.admits(*target.any_attribute) + ")]" : "",
                     known.empty() ? "" : fmt::format("[count(. | {0}) != count({0})]", declared)),
         "0", nullptr, Lines{}, step.path + " takes fewer undeclared attributes"});
  }

  void plan_wildcards(const Subject& subject, const Correspondence& links, Step& step) {
    const std::string own = dialect_.name_test(subject.from->name);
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
      if (from->admits(name.ns) && std::ranges::count(declared, name) == 0) route_child(step, own, link, step.path);
    }
    if (!is_narrowed(from, to) || !links.unwrapped.empty()) return;
    step.routes.push_back(
        {own,
         fmt::format("*[{}]{}{}", dialect_.admits(*from), to ? "[not(" + dialect_.admits(*to) + ")]" : "",
                     declared.empty() ? "" : "[not(" + dialect_.self_test(declared) + ")]"),
         "0", nullptr, Lines{}, step.path + " takes fewer undeclared elements"});
  }

  void plan(const Subject& subject, Step& step) {
    const Type& from = *subject.from_type;
    const Type& to = *subject.to_type;
    if (!dialect_.keeps(subject.from->name, subject.to->name, false)) {
      step.renamed = dialect_.making(subject.to->name, false);
      step.reasons.push_back("it is now " + subject.to->name.expanded());
    }
    if (const auto version = version_change(
            subject.from->name,
            {only_value(from.text_type(), subject.from->preset), only_value(to.text_type(), subject.to->preset)},
            false);
        version && from.content == Type::Content::kSimple && to.content == Type::Content::kSimple) {
      const std::string is_old = "normalize-space(current()) = " + xpath_literal((*version)[0]);
      step.content = xsl("if", with("test", is_old), literal_text((*version)[1]));
      *step.content += apply_templates(fmt::format("node()[not(self::text() and {})]", is_old));
      step.reasons.push_back(fmt::format("it is now '{}', not '{}'", (*version)[1], (*version)[0]));
    }
    if (from.is_builtin() && !from.is_simple()) return;
    const Correspondence links = correspond(from, to, dialect_.to(), renames_, step.path);
    const std::string own = dialect_.name_test(subject.from->name);
    plan_attributes(subject, links, step);
    plan_wildcards(subject, links, step);
    for (const Element* each : links.unwrapped) {
      step.routes.push_back(
          {own, dialect_.name_test(each->name), "1", nullptr, apply_templates("node()"),
           fmt::format("{}/{} is gone, and its children take its place", step.path, each->name.local)});
    }
    for (const ChildLink& link : links.children) {
      route_child(step, link.old_parent ? dialect_.name_test(link.old_parent->name) : own, link,
                  step.path + (link.old_parent ? "/" + link.old_parent->name.local : ""));
    }
    // A document that is migrated already has these, and they must stay as they are.
    for (const Element* each : declared_children(to.particle)) {
      if (occurrences(from.particle, each->name).max == 0) step.routes.push_back({own, dialect_.name_test(each->name)});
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
      for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {  // NOLINT(modernize-loop-convert)
        const auto acts = [](const Route& route) { return route.body || (route.step && route.step->needed); };
        if (step->needed || (step->reasons.empty() && !step->content && std::ranges::none_of(step->routes, acts)))
          continue;
        changed = step->needed = true;
      }
    }
  }

  Dialect& dialect_;
  Renames& renames_;
  Additions& additions_;
  std::vector<ChildLink> globals_;
  std::set<const Element*> roots_;
  std::deque<Step> steps_;
  std::map<Subject, Step*> known_;
  std::deque<Subject> queue_;
};

}  // namespace

std::deque<Step> plan_steps(Dialect& dialect, Renames& renames, Additions& additions) {
  return Planner(dialect, renames, additions).run();
}

}  // namespace xsdlift
