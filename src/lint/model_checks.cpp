// Content models that XSD forbids.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "language/ambiguity.h"
#include "lint/checks.h"
#include "xpath/written_tests.h"

namespace xsdlift::lint {
namespace {

std::string particle_at(const Particle& leaf, const schema::Source& from) {
  if (!leaf.source.node) return "the wildcard that the type inherits from xs:anyType";

  const Location where = leaf.source.location();
  return fmt::format(
      "{} at {}",
      leaf.element ? "the element " + leaf.element->name.display() : "the wildcard " + leaf.wildcard->text(),
      leaf.source.document == from.document ? fmt::format("line {}", where.line) : where.text());
}

Diagnostic other_alternatives(const Particle& leaf, const Element& own, const Element& other) {
  return {leaf.source,
          "cos-element-consistent",
          fmt::format("one content model takes the element {} by two declarations, whose type alternatives differ",
                      own.name.display()),
          {"give both the same alternatives, or rename one"},
          other.source};
}

Fix fix_for(const Particle& at_fault, const Particle& rival) {
  if (!at_fault.wildcard) {
    return {
        "restructure the model, so that the name of each child alone says which particle takes it: merge the two into "
        "one with a count, or move what the branches share in front of the choice"};
  }
  const std::string own = xml::attribute(at_fault.source.document->root(), "targetNamespace").value_or("");
  const auto is_own = [&](const Element* each) { return each->name.ns == own || each->name.ns.empty(); };
  const bool admits_all = at_fault.wildcard->negated && at_fault.wildcard->namespaces.empty();
  if (!admits_all || !rival.element || !std::ranges::all_of(rival.element->substitution_group, is_own)) {
    return {"narrow the wildcard's namespace so that the two do not overlap, or put a required element between them"};
  }
  return {"write namespace=\"##other\" on the wildcard", [node = at_fault.source.node](splice::Editor& editor) {
            editor.set_attribute(node, "namespace", "##other");
          }};
}

}  // namespace

std::string children_text(const std::vector<QName>& children) {
  std::vector<std::string> runs;
  for (auto first = children.begin(); first != children.end();) {
    const auto last = std::find_if(first, children.end(), [&](const QName& each) { return each != *first; });
    runs.push_back(fmt::format("<{}>{}", first->display(), last - first > 1 ? fmt::format(" x {}", last - first) : ""));
    first = last;
  }
  return join(runs, ", ");
}

Diagnostics check_ambiguity(const Schema& schema) {
  Diagnostics diagnostics;
  for (const Type& type : schema.all_types) {
    for (const language::Ambiguity& each : language::find_ambiguities(type.particle, schema.version).found) {
      const bool is_written = each.first->source.node != nullptr;
      const bool is_first_at_fault = is_written && each.first->wildcard && !each.second->wildcard;
      const Particle& at_fault = is_first_at_fault ? *each.first : *each.second;
      const Particle& rival = is_first_at_fault ? *each.second : *each.first;
      diagnostics.push_back(
          {at_fault.source, "cos-nonambig",
           fmt::format("the content model breaks Unique Particle Attribution: with the children {}{}, the last one "
                       "fits both {} and {}",
                       children_text(each.children), each.counts_shortened ? " (large counts shortened)" : "",
                       particle_at(*each.first, at_fault.source), particle_at(*each.second, at_fault.source)),
           fix_for(at_fault, rival), rival.source});
    }
  }
  return diagnostics;
}

Diagnostics check_undecided_ambiguity(const Schema& schema) {
  Diagnostics diagnostics;
  for (const Type& type : schema.all_types) {
    const language::Ambiguities result = language::find_ambiguities(type.particle, schema.version);
    if (result.complete || !result.found.empty()) continue;
    diagnostics.push_back({type.source,
                           "",
                           "the search for ambiguity in this content model ran past its work budget",
                           {"nest fewer counted groups"}});
  }
  return diagnostics;
}

bool have_same_alternatives(const Element& a, const Element& b) {
  return xpath::have_same_tests(a, b) &&
         std::ranges::equal(a.alternatives, b.alternatives, {}, &schema::TypeAlternative::type,
                            &schema::TypeAlternative::type);
}

Diagnostics check_consistency(const Schema& schema) {
  Diagnostics diagnostics;
  for (const Type& type : schema.all_types) {
    std::map<QName, std::pair<const Element*, const Particle*>> first;
    for (const Particle* leaf : type.particle.leaves()) {
      for (const Element* each : leaf->contained_declarations()) {
        const auto [known, place] = first.try_emplace(each->name, each, leaf).first->second;
        if (known->type == each->type && !have_same_alternatives(*known, *each))
          diagnostics.push_back(other_alternatives(*leaf, *each, *known));
        if (known->type == each->type) continue;
        diagnostics.push_back({leaf->source,
                               "cos-element-consistent",
                               fmt::format("one content model gives the element {} two types: {} here, and {} for {}",
                                           each->name.display(), each->type->label(), known->type->label(),
                                           particle_at(*place, leaf->source)),
                               {"give both the same named type, or rename one"},
                               place->source});
      }
    }

    for (const Particle* leaf : type.particle.leaves()) {
      for (const auto& [name, local] : first) {
        const Element* global =
            leaf->wildcard && leaf->wildcard->locally_declared_type(name) ? schema.element(name) : nullptr;
        if (global && !have_same_alternatives(*global, *local.first))
          diagnostics.push_back(other_alternatives(*local.second, *local.first, *global));
      }
    }
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
