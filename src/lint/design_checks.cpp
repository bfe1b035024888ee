// Valid schemas that most likely do not say what was meant.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/checks.h"
#include "schema/builtins.h"

namespace xsdlift::lint {
namespace {

// A wildcard, or an element that is there only to hold one.
bool is_extension(const Particle& leaf) {
  if (leaf.wildcard) return true;
  const Type& type = *leaf.element->type;
  const std::vector<const Particle*> inside = type.particle.leaves();
  return !type.is_builtin() && type.content == Type::Content::kElements && type.attributes.empty() && !inside.empty() &&
         std::ranges::all_of(inside, [](const Particle* each) { return each->wildcard; }) &&
         lower_case(leaf.element->name.local + type.name.local).find("ext") != std::string::npos;
}

std::string extension_label(const Particle& leaf) {
  return leaf.element ? "the extension element " + leaf.element->name.display()
                      : "the wildcard " + leaf.wildcard->text();
}

// What an imported schema does is not the author's to change.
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

void collect_list_members(const Particle& particle, bool repeated, std::vector<const Element*>& found) {
  repeated = repeated || particle.occurs.max > 1;
  const bool is_record =
      particle.element && particle.element->type->holds_elements() && !particle.element->type->is_builtin();
  if (repeated && is_record && !is_extension(particle)) found.push_back(particle.element);
  for (const Particle& child : particle.children) collect_list_members(child, repeated, found);
}

bool is_identifying(const Attribute& each) {
  const std::string name = lower_case(each.name.local);
  return name == "index" || name == "id" || name == "key";
}

// The child of the type's definition that brings `source` in: itself, or a reference to its group.
const xmlNode* written_in(const Type& type, const schema::Source& source) {
  for (const xmlNode* child : xml::child_elements(type.source.node)) {
    const auto group = xml::is_xsd(child, "attributeGroup")
                           ? xml::resolve_name(child, xml::attribute(child, "ref").value_or(""))
                           : std::nullopt;
    if (child == source.node && !xml::has_child_elements(child)) return child;
    if (group && xml::attribute(source.node->parent, "name") == group->local &&
        xml::child_elements(source.node->parent).size() == 1)
      return child;
  }
  return nullptr;
}

// What nearly all members of the schema's lists have.
struct Custom {
  std::string label;
  std::function<const schema::Source*(const Type&)> find;
};

Fix remedy_for_member(const Type& type, const std::vector<const Custom*>& lacking,
                      const std::vector<const Type*>& members) {
  Fix fix_hint{"declare it as the other list members do"};
  if (xml::first_child(type.source.node, "complexContent")) return fix_hint;
  std::vector<const xmlNode*> models;
  for (const Custom* custom : lacking) {
    const auto model = [&](const Type* each) {
      return each->source.document == type.source.document && custom->find(*each)
                 ? written_in(*each, *custom->find(*each))
                 : nullptr;
    };
    const auto other = std::ranges::find_if(members, model);
    if (other == members.end()) return fix_hint;
    models.push_back(model(*other));
  }
  fix_hint.apply = [models, node = type.source.node](splice::Editor& editor) {
    for (const xmlNode* model : models) editor.append_copy(node, model, xml::first_child(node, "anyAttribute"));
  };
  return fix_hint;
}

}  // namespace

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

Diagnostics check_list_members(const Schema& schema) {
  const std::vector<const Type*> own = own_types(schema);
  std::vector<const Element*> elements;
  for (const Type* type : own) collect_list_members(type->particle, false, elements);
  std::map<const Type*, const Element*> element_of;
  std::vector<const Type*> members;
  for (const Element* each : elements) {
    if (element_of.emplace(each->type, each).second) members.push_back(each->type);
  }
  std::map<QName, size_t> names;
  for (const Type* type : members) {
    for (const Attribute& each : type->attributes) names[each.name] += is_identifying(each) ? 1 : 0;
  }
  const auto commonest = std::ranges::max_element(names, {}, [](const auto& entry) { return entry.second; });
  // Where lists have no identifying attribute, the schema has no custom to break.
  const auto is_custom = [&](size_t count) { return count >= 2 && 3 * count >= 2 * members.size(); };
  if (commonest == names.end() || !is_custom(commonest->second)) return {};
  const std::array<Custom, 2> customs{
      {{"the attribute " + commonest->first.display(),
        [&](const Type& type) {
          return type.attribute(commonest->first) ? &type.attribute(commonest->first)->source : nullptr;
        }},
       {"an anyAttribute",
        [](const Type& type) { return type.any_attribute ? &type.any_attribute->source : nullptr; }}}};
  const auto count_with = [&](const Custom& custom) {
    return static_cast<size_t>(std::ranges::count_if(members, [&](const Type* each) { return custom.find(*each); }));
  };
  const std::array<size_t, 2> counts{count_with(customs[0]), count_with(customs[1])};
  Diagnostics diagnostics;
  for (const Type* type : members) {
    std::vector<const Custom*> lacking;
    std::vector<std::string> labels;
    for (size_t at = 0; at < customs.size(); ++at) {
      if (!is_custom(counts.at(at)) || customs.at(at).find(*type)) continue;
      lacking.push_back(&customs.at(at));
      labels.push_back(fmt::format("{} (which {} of the schema's {} kinds of list member have)", customs.at(at).label,
                                   counts.at(at), members.size()));
    }
    // Schemas open some types and not others on purpose, so that alone counts only where it is nearly the rule.
    const bool by_choice =
        customs[0].find(*type) && members.size() - counts[1] > std::max<size_t>(1, members.size() / 8);
    if (lacking.empty() || by_choice || std::ranges::count(own, type) == 0) continue;
    const Element& element = *element_of.at(type);
    diagnostics.push_back({type->name.empty() ? element.source : type->source, "",
                           fmt::format("{} repeats, but lacks {}", element.name.display(), join(labels, " and ")),
                           remedy_for_member(*type, lacking, members)});
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
