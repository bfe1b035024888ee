// Extension points that most likely do not say what was meant.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/checks.h"
#include "schema/builtins.h"

namespace xsdlift::lint {
namespace {

std::string extension_label(const Particle& leaf) {
  return leaf.element ? "the extension element " + leaf.element->name.display()
                      : "the wildcard " + leaf.wildcard->text();
}

bool has_ordinary_elements(const Particle& particle) {
  return std::ranges::any_of(particle.leaves(), [](const Particle* leaf) { return !is_extension(*leaf); });
}

// The extension points that no content can do without.
void collect_required(const Particle& particle, std::vector<const Particle*>& found) {
  if (particle.can_be_empty()) return;
  if (particle.is_leaf() && is_extension(particle)) found.push_back(&particle);
  if (particle.kind == Particle::Kind::kChoice && has_ordinary_elements(particle)) return;
  for (const Particle& child : particle.children) collect_required(child, found);
}

void collect_repeated_choices(const Particle& particle, std::vector<const Particle*>& found) {
  if (particle.kind == Particle::Kind::kChoice && particle.occurs.max > 1) return found.push_back(&particle);
  for (const Particle& child : particle.children) collect_repeated_choices(child, found);
}

}  // namespace

bool is_extension(const Particle& leaf) {
  if (leaf.wildcard) return true;
  const Type& type = *leaf.element->type;
  const std::vector<const Particle*> inside = type.particle.leaves();
  return !type.is_builtin() && type.content == Type::Content::kElements && type.attributes.empty() && !inside.empty() &&
         std::ranges::all_of(inside, [](const Particle* each) { return each->wildcard; }) &&
         lower_case(leaf.element->name.local + type.name.local).find("ext") != std::string::npos;
}

std::vector<const Type*> own_types(const Schema& schema) {
  std::set<const Document*> own;
  for (const xml::SchemaFile& file : schema.files->files) {
    if (file.target_namespace == schema.files->main().target_namespace) own.insert(&file.document);
  }
  std::vector<const Type*> types;
  for (const Type& type : schema.all_types) {
    if (!type.is_simple() && own.contains(type.source.document)) types.push_back(&type);
  }
  return types;
}

Diagnostics check_required_extensions(const Schema& schema) {
  Diagnostics diagnostics;
  for (const Type* type : own_types(schema)) {
    std::vector<const Particle*> required;
    // In a container, or in the record of one extension, the wildcard is the payload.
    const bool is_record = lower_case(type->name.local).find("extension") != std::string::npos;
    if (!is_record && has_ordinary_elements(type->particle)) collect_required(type->particle, required);
    for (const Particle* leaf : required) {
      const bool widens = leaf->wildcard && leaf->occurs.max == 1;
      diagnostics.push_back({leaf->source,
                             "",
                             fmt::format("{} is required, so a document that has no extension must still carry one",
                                         extension_label(*leaf)),
                             {widens ? R"(write minOccurs="0" maxOccurs="unbounded")" : R"(write minOccurs="0")",
                              [widens, node = leaf->source.node](splice::Editor& editor) {
                                editor.set_attribute(node, "minOccurs", "0");
                                if (widens) editor.set_attribute(node, "maxOccurs", "unbounded");
                              }}});
    }
  }
  return diagnostics;
}

Diagnostics check_redundant_extensions(const Schema& schema) {
  Diagnostics diagnostics;
  for (const Type* type : own_types(schema)) {
    std::vector<const Particle*> choices;
    collect_repeated_choices(type->particle, choices);
    std::vector<const Particle*> outside = choices.empty() ? choices : type->particle.leaves();
    for (const Particle* choice : choices) {
      for (const Particle* leaf : choice->leaves()) std::erase(outside, leaf);
    }
    for (const Particle* choice : choices) {
      for (const Particle* leaf : has_ordinary_elements(*choice) ? choice->leaves() : std::vector<const Particle*>{}) {
        const auto duplicate = std::ranges::find_if(outside, [&](const Particle* other) {
          return leaf->element ? other->element && other->element->name == leaf->element->name
                               : other->wildcard &&
                                     leaf->wildcard->united(*other->wildcard).namespaces == other->wildcard->namespaces;
        });
        if (!is_extension(*leaf) || duplicate == outside.end()) continue;
        Fix fix_hint{"remove it from the choice"};
        // A group or base type may have other users, which need it.
        if (leaf->origins.empty())
          fix_hint.apply = [node = leaf->source.node](splice::Editor& editor) { editor.remove(node); };
        diagnostics.push_back(
            {leaf->source, "",
             fmt::format("{} stands in a repeated choice, and the same content model has another at line {}",
                         extension_label(*leaf), (*duplicate)->source.location().line),
             fix_hint, (*duplicate)->source});
      }
    }
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
