#include "schema/redefinitions.h"

#include <fmt/format.h>

#include "schema/xsd_values.h"

namespace xsdlift::schema {
namespace {

void collect_references(const SchemaNode& place, std::string_view tag, std::vector<SchemaNode>& found) {
  for (const SchemaNode& child : place.children()) {
    if (child.tag() == tag && child.get("ref")) found.push_back(child);
    if (child.tag() != "element") collect_references(child, tag, found);
  }
}

SchemaNode derivation_in(const SchemaNode& type) {
  if (type.tag() == "simpleType") return type.child("restriction");

  const SchemaNode content = type.child("simpleContent") ? type.child("simpleContent") : type.child("complexContent");
  return content && !content.children().empty() ? content.children().front() : SchemaNode{};
}

}  // namespace

void check_redefined_type(Definitions& names, const Definition& type) {
  const SchemaNode derivation = derivation_in(type.place);
  const auto base = derivation ? derivation.get("base") : std::nullopt;
  if (base && names.resolve(derivation, *base) == type.name) return;

  names.report({"invalid-declaration", "src-redefine.5"}, type.place,
               fmt::format("the redefinition of '{}' does not derive from the original", type.name.local),
               "restrict or extend it, with its own name as the base", false);
}

bool check_self_references(Definitions& names, const Definition& group) {
  std::vector<SchemaNode> references;
  collect_references(group.place, name_of(group.symbol_space), references);
  std::erase_if(references, [&](const SchemaNode& each) { return names.resolve_ref(each) != group.name; });

  const bool is_model = group.symbol_space == SymbolSpace::kGroup;
  if (references.size() > 1) {
    names.report({"invalid-declaration", is_model ? "src-redefine.6.1.1" : "src-redefine.7.1"}, references[1],
                 fmt::format("the redefinition of '{}' refers to the original twice", group.name.local),
                 "keep one of the references", false);
  }
  if (is_model && !references.empty() && !read_occurs(names, references[0]).once()) {
    names.report({"invalid-declaration", "src-redefine.6.1.2"}, references[0],
                 fmt::format("the redefinition of '{}' must hold the original exactly once", group.name.local),
                 "remove minOccurs and maxOccurs", false);
  }
  return !references.empty();
}

}  // namespace xsdlift::schema
