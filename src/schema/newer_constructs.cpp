// No expression is parsed. Any word in it may be a name, so <xs:assert test="@p:a castable as t:Code"/> depends on the
// namespaces of p and t, and on the global components called p:a, castable, as and t:Code, if there are any.
#include "schema/newer_constructs.h"

#include <algorithm>

#include "base/text.h"
#include "schema/xsd_values.h"

namespace xsdlift::schema {
namespace {

std::vector<std::string> words_in(const std::string& value) {
  std::string text = replace_all(value, "::", " ");
  const auto parts_words = [](unsigned char c) {
    return std::ispunct(c) != 0 && std::string_view("_-.:").find(static_cast<char>(c)) == std::string_view::npos;
  };
  std::ranges::replace_if(text, parts_words, ' ');

  std::vector<std::string> words = split_words(text);
  for (std::string& each : words) each.erase(0, each.find_first_not_of("-.0123456789"));
  return words;
}

// The text of a construct has its blanks collapsed, but they count between quotes.
std::string string_literals_in(std::string_view value) {
  std::string literals;
  for (size_t open = value.find_first_of("'\""); open != std::string_view::npos;) {
    const size_t close = std::min(value.find(value[open], open + 1), value.size());
    literals += value.substr(open, close - open);
    open = value.find_first_of("'\"", close + 1);
  }
  return literals;
}

void note_attribute(Definitions& names, const SchemaNode& place, const std::string& attribute,
                    Uninterpreted& construct) {
  const std::string value = place.raw(attribute).value_or("");
  const bool is_expression = attribute == "test" || attribute == "xpath";
  const bool has_default_namespace =
      !is_expression || place.get("xpathDefaultNamespace") || place.schema().get("xpathDefaultNamespace");
  construct.context +=
      attribute == "value" || attribute == "fixed" || attribute == "default" ? value : string_literals_in(value);
  construct.sees_global_names = construct.sees_global_names || value.find("##defined") != std::string::npos;

  for (const std::string& word : words_in(value)) {
    const size_t colon = word.find(':');
    const auto bound = xml::bound_namespace(place.node, colon == std::string::npos ? "" : word.substr(0, colon));
    if (!bound) continue;

    const bool is_bare = colon == std::string::npos && !has_default_namespace;
    const QName name = is_bare ? QName{"", word} : names.resolve(place, word);
    construct.names.insert(name);
    construct.context += " {" + name.ns + "}";
    if (colon == std::string::npos) construct.names.insert({names.target_namespace(place), word});
  }
}

void note_element(Definitions& names, const SchemaNode& place, Uninterpreted& construct) {
  std::set<std::string> attributes;
  for (const xmlAttr* each = place.node->properties; each; each = each->next) {
    if (!each->ns && xml::local_name(each) != "id") attributes.emplace(xml::local_name(each));
  }
  for (const std::string& each : attributes) note_attribute(names, place, each, construct);

  // The constraint that it refers to may stand on any element.
  const bool is_constraint = place.tag() == "unique" || place.tag().starts_with("key");
  if (is_constraint && place.get("ref")) construct.wildcards.push_back({.process_contents = ProcessContents::kLax});

  // Nothing else reads the declarations and wildcards that stand inside the construct.
  for (const SchemaNode& child : place.children()) {
    if (child.tag() == "any") construct.wildcards.push_back(read_wildcard(names, child));
    if (child.tag() == "anyAttribute") construct.sees_global_names = true;
    if ((child.tag() == "element" || child.tag() == "attribute") && child.get("name")) {
      construct.context += names.local_name_of(child).expanded() + place.schema().get("blockDefault").value_or("");
      const bool is_untyped = child.children().empty() && child.get("type").value_or("anyType").ends_with("anyType");
      if (is_untyped) construct.wildcards.push_back({.process_contents = ProcessContents::kLax});
    }
    note_element(names, child, construct);
  }
}

}  // namespace

Uninterpreted read_newer_element(Definitions& names, const SchemaNode& place, const std::string& name) {
  Uninterpreted construct = uninterpreted_at(place, name);
  note_element(names, place, construct);
  return construct;
}

Uninterpreted read_newer_attribute(Definitions& names, const SchemaNode& place, const std::string& name) {
  // An accept file may hold an id that was made from the bare name of the group.
  const std::string value = place.get(name).value_or("");
  Uninterpreted construct{name, name == "defaultAttributes" ? value : name + "=\"" + value + "\"", place.source()};
  note_attribute(names, place, name, construct);
  return construct;
}

}  // namespace xsdlift::schema
