#include "schema/roots.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/text.h"

namespace xsdlift::schema {
namespace {

void prefer(std::vector<const Element*>& elements, const std::function<bool(const Element*)>& is_good) {
  if (std::ranges::any_of(elements, is_good)) std::erase_if(elements, std::not_fn(is_good));
}

void prefer_main_namespace(const Schema& schema, std::vector<const Element*>& elements) {
  prefer(elements, [&](const Element* each) {
    const Document& main = schema.files->main().document;
    return xml::attribute(each->source.document->root(), "targetNamespace") ==
           xml::attribute(main.root(), "targetNamespace");
  });
}

}  // namespace

std::vector<const Element*> document_elements(const Schema& schema) {
  std::unordered_set<const Element*> used;
  for (const Type& type : schema.all_types) {
    for (const Particle* leaf : type.particle.leaves()) {
      if (leaf->element && leaf->element->global && leaf->element->type != &type) used.insert(leaf->element);
    }
  }
  std::vector<const Element*> found;
  for (const auto& [name, element] : schema.elements) found.push_back(element);
  prefer_main_namespace(schema, found);
  prefer(found, [&](const Element* each) {
    return !used.contains(each) && each->substitution_heads.empty() && !each->abstract;
  });
  prefer(found, [&](const Element* each) { return each->type->holds_elements() && !each->type->is_builtin(); });
  prefer(found, [&](const Element* each) {
    return std::ranges::any_of(each->type->particle.leaves(), [](const Particle* leaf) { return leaf->element; });
  });
  return found;
}

std::vector<const Element*> elements_named(const Schema& schema, const std::string& name) {
  std::vector<const Element*> found;
  const std::string local = name.substr(name.find(':') + 1);
  for (const auto& [declared, element] : schema.elements) {
    if (name.starts_with('{') ? declared == QName::from_expanded(name) : declared.local == local)
      found.push_back(element);
  }
  prefer_main_namespace(schema, found);
  return found;
}

bool is_in_main_namespace(const Schema& schema, const Element& element) {
  // A file without a namespace may have been included into it.
  const std::string& ns = schema.files->main().target_namespace;
  return trim(xml::attribute(element.source.document->root(), "targetNamespace").value_or(ns)) == ns;
}

bool is_library(const Schema& schema) {
  return std::ranges::none_of(schema.elements_in_order,
                              [&](const Element* each) { return is_in_main_namespace(schema, *each); });
}

std::set<std::string> used_groups(const Schema& schema) {
  std::set<std::string> labels;
  for (const Type& type : schema.all_types) labels.insert(type.built_from.begin(), type.built_from.end());
  return labels;
}

Error unknown_root(const Schema& schema, const std::string& name) {
  std::vector<std::string> names;
  for (const Element* each : document_elements(schema)) names.push_back(each->name.local);
  return {{schema.file()},
          fmt::format("there is no global element '{}'{}{}", name, names.empty() ? "" : "; try ", join_some(names, 5))};
}

}  // namespace xsdlift::schema
