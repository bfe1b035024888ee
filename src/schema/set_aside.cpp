#include "schema/set_aside.h"

#include <algorithm>

#include "schema/definitions.h"

namespace xsdlift::schema {
namespace {

using Marks = std::multimap<const xmlNode*, std::vector<Uninterpreted>*>;

// A second definition of a name is not read, so its defect goes to the first.
const xmlNode* first_of_its_name(const Schema& schema, const SchemaNode& place) {
  const QName name{place.file->target_namespace, place.get("name").value_or("")};
  if (place.tag() == "element" && schema.element(name)) return schema.element(name)->source.node;
  if (place.tag().ends_with("Type") && schema.type(name)) return schema.type(name)->source.node;
  return nullptr;
}

void mark(Schema& schema, const Marks& marks, const Defect& defect) {
  const auto holds = [&](const xml::SchemaFile& file) { return &file.document == defect.source.document; };
  const auto file = std::ranges::find_if(schema.files->files, holds);
  if (file == schema.files->files.end()) return schema.uninterpreted.push_back({defect.message, defect.message, {}});

  Uninterpreted unknown = uninterpreted_at({defect.source.node, &*file}, defect.message);
  unknown.is_test = xml::attribute(defect.source.node, "test").has_value();

  const xmlNode* around = defect.source.node;
  while (!marks.contains(around) && xml::is_element(around->parent) && xml::is_element(around->parent->parent))
    around = around->parent;
  if (!marks.contains(around)) around = first_of_its_name(schema, {around, &*file});
  if (!marks.contains(around)) return schema.uninterpreted.push_back(unknown);

  for (auto [each, end] = marks.equal_range(around); each != end; ++each) each->second->push_back(unknown);
}

void collect_defects(const Type& type, std::vector<Uninterpreted>& found) {
  for (const Uninterpreted& each : type.uninterpreted) {
    if (std::ranges::count(found, each.text, &Uninterpreted::text) == 0) found.push_back(each);
  }
  for (const Type* part : {type.base, type.item_type}) {
    if (part) collect_defects(*part, found);
  }
  for (const Type* member : type.member_types) collect_defects(*member, found);
}

}  // namespace

void set_aside(Schema& schema, const std::vector<Defect>& defects) {
  if (defects.empty()) return;
  schema.has_defects_set_aside = true;

  Marks marks;
  for (Type& each : schema.all_types) marks.emplace(each.source.node, &each.uninterpreted);
  for (std::deque<Element>* elements : {&schema.all_elements, &schema.declarations_of_alternatives}) {
    for (Element& each : *elements) marks.emplace(each.source.node, &each.uninterpreted);
  }

  // The reader has put a placeholder for each name that it could not find.
  std::set<const xmlNode*> placeholders;
  for (const auto& [node, constructs] : marks) {
    for (const Uninterpreted& each : *constructs) placeholders.insert(each.source.node);
  }

  std::set<const xmlNode*> restrictions;
  for (const Defect& each : defects) {
    if (!placeholders.contains(each.source.node)) mark(schema, marks, each);
    if (each.source.node && xml::is_xsd(each.source.node, "pattern")) restrictions.insert(each.source.node->parent);
  }

  const auto is_faulty = [&](const XPath* test) {
    return test &&
           std::ranges::any_of(defects, [&](const Defect& each) { return each.source.node == test->source.node; });
  };
  for (Type& type : schema.all_types) {
    std::vector<Uninterpreted> inherited = type.uninterpreted;
    collect_defects(type, inherited);
    type.uninterpreted = std::move(inherited);
    std::erase_if(type.patterns, [&](const Facet& each) {
      return each.source.node && restrictions.contains(each.source.node->parent);
    });
    std::erase_if(type.assertions, is_faulty);
  }
  for (Element& element : schema.all_elements)
    std::erase_if(element.alternatives, [&](const TypeAlternative& each) { return is_faulty(each.test); });
}

}  // namespace xsdlift::schema
