#include "ddf/model.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::ddf {
namespace {

std::vector<const xmlNode*> standard_children(const xmlNode* parent, std::string_view name = "") {
  std::vector<const xmlNode*> children = parent ? xml::child_elements(parent) : std::vector<const xmlNode*>{};
  std::erase_if(children, [&](const xmlNode* each) {
    return xml::namespace_of(each) != xml::namespace_of(parent) || (!name.empty() && xml::local_name(each) != name);
  });
  return children;
}

const xmlNode* standard_child(const xmlNode* parent, std::string_view name) {
  const std::vector<const xmlNode*> children = standard_children(parent, name);
  return children.empty() ? nullptr : children[0];
}

std::string text_of(const xmlNode* element) { return element ? plain_words(xml::own_text(element)) : ""; }

Occurs read_occurrence(const DdfProperty& occurrence) {
  const std::vector<std::string> words = split_words(occurrence.text());
  if (words.empty()) return {};
  static const std::map<std::string, Occurs> known{{"One", {1, 1}},
                                                   {"ZeroOrOne", {0, 1}},
                                                   {"ZeroOrMore", {0, schema::kUnbounded}},
                                                   {"OneOrMore", {1, schema::kUnbounded}},
                                                   {"ZeroOrN", {0, schema::kUnbounded}},
                                                   {"OneOrN", {1, schema::kUnbounded}}};
  const auto found = known.find(words[0]);
  const bool counted =
      words.size() == 2 && words[0].ends_with("OrN") && words[1].find_first_not_of("0123456789") == std::string::npos;
  if (found == known.end() || (words.size() > 1 && !counted)) {
    throw Error(
        occurrence.source.location(),
        fmt::format("the Occurrence '{}' is not known; expected is one of One, ZeroOrOne, ZeroOrMore, OneOrMore, "
                    "or ZeroOrN or OneOrN with a number",
                    occurrence.text()));
  }
  return counted ? Occurs{found->second.min, std::strtoull(words[1].c_str(), nullptr, 10)} : found->second;
}

bool is_prose(const xmlNode* element) {
  return xml::local_name(element).ends_with("Description") || xml::local_name(element) == "DFTitle";
}

// On one line, without its prose.
std::string spelled_out(const xmlNode* element) {
  std::set<std::string> attributes;
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    if (lower_case(xml::local_name(each)) != "description")
      attributes.insert(fmt::format("{}={}", xml::local_name(each), collapse(xml::value_of(each))));
  }

  std::vector<std::string> parts(attributes.begin(), attributes.end());
  if (!text_of(element).empty()) parts.push_back(text_of(element));
  for (const xmlNode* child : xml::child_elements(element)) {
    if (!is_prose(child)) parts.push_back(spelled_out(child));
  }
  return fmt::format("{}({})", xml::local_name(element), join(parts, " "));
}

bool is_standard(const xmlNode* element) {
  static const std::map<std::string_view, std::set<std::string_view>> children{
      {"Node", {"NodeName", "Path", "RTProperties", "DFProperties", "Node", "Value"}},
      {"DFProperties", {"AccessType", "DefaultValue", "DFFormat", "Occurrence", "Scope", "DFType", "CaseSense"}}};
  const auto known = children.find(xml::local_name(element->parent));
  return xml::namespace_of(element) == xml::namespace_of(element->parent) &&
         (known == children.end() || known->second.contains(xml::local_name(element)));
}

void read_extensions(const Document& document, const xmlNode* parent, DdfNode& node) {
  for (const xmlNode* each : xml::child_elements(parent)) {
    const std::string name(xml::local_name(each));
    if (is_prose(each) || name == "Node") continue;
    if (is_standard(each) && name != "RTProperties") {
      read_extensions(document, each, node);
      continue;
    }

    DdfProperty& property =
        name == "AllowedValues" || name == "SupportedValues" ? node.allowed_values : node.unknown[name];
    property.values.push_back(spelled_out(each));
    property.source = {&document, each};
  }
}

DdfNode read_node(const Document& document, const xmlNode* element, const std::string& parent_path, bool ignores_case) {
  DdfNode node{.name = text_of(standard_child(element, "NodeName")), .source = {&document, element}};
  if (node.name.empty()) node.name = "<X>";
  std::string folder = text_of(standard_child(element, "Path"));
  if (folder.empty()) folder = parent_path;
  node.path = folder + (folder.empty() || folder.ends_with('/') ? "" : "/") + node.name;
  const xmlNode* properties = standard_child(element, "DFProperties");
  const auto property = [&](std::string_view name) {
    const xmlNode* holder = standard_child(properties, name);
    DdfProperty read{{}, {&document, holder ? holder : element}};
    if (name == "DefaultValue" && !text_of(holder).empty()) read.values = {text_of(holder)};
    for (const xmlNode* each : standard_children(holder)) {
      const std::string text = text_of(each);
      if (name != "DFType" || !text.empty())
        read.values.push_back(std::string(xml::local_name(each)) + (text.empty() ? "" : " " + text));
    }
    // 3GPP's files close DDFName before its text.
    if (name == "DFType" && !text_of(holder).empty()) read.values.push_back("DDFName " + text_of(holder));
    std::ranges::sort(read.values);
    return read;
  };
  node.occurrence = property("Occurrence");
  node.occurs = read_occurrence(node.occurrence);
  node.format = property("DFFormat");
  node.access = property("AccessType");
  node.type = property("DFType");
  node.default_value = property("DefaultValue");
  node.scope = property("Scope");
  node.case_sense = property("CaseSense");
  node.ignores_case = node.case_sense.values.empty() ? ignores_case : node.case_sense.text() == "CIS";

  const xmlNode* value = standard_child(element, "Value");
  node.value = {{}, {&document, value ? value : element}};
  if (!text_of(value).empty()) node.value.values = {text_of(value)};
  node.allowed_values.source = node.source;
  read_extensions(document, element, node);

  for (const xmlNode* child : standard_children(element, "Node"))
    node.children.push_back(read_node(document, child, node.path, node.ignores_case));
  return node;
}

}  // namespace

std::string DdfProperty::text() const { return join(values, ", "); }

bool is_ddf(const Document& document) { return xml::local_name(document.root()) == "MgmtTree"; }

std::vector<DdfNode> read_ddf(const Document& document) {
  std::vector<DdfNode> nodes;
  for (const xmlNode* each : standard_children(document.root(), "Node"))
    nodes.push_back(read_node(document, each, "", false));
  return nodes;
}

}  // namespace xsdlift::ddf
