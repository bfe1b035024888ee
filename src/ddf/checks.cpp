#include "ddf/checks.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/checks.h"

namespace xsdlift::ddf {
namespace {

bool is_written(const DdfProperty& property, const DdfNode& node) { return property.source.node != node.source.node; }

void find_node_text(const schema::Source& element, const DdfNode& node, lint::Diagnostics& diagnostics) {
  static const std::set<std::string_view> containers{"MgmtTree",   "Node",  "DFProperties", "AccessType", "DFFormat",
                                                     "Occurrence", "Scope", "DFType",       "CaseSense"};
  if (!containers.contains(xml::local_name(element.node)) ||
      xml::namespace_of(element.node) != xml::namespace_of(node.source.node))
    return;
  if (auto diagnostic = lint::stray_text_in(element)) {
    diagnostic->message = node.path + ": " + diagnostic->message;
    const std::string text = collapse(xml::own_text(element.node));
    const auto is_empty_name = [](const xmlNode* each) {
      return xml::local_name(each) == "DDFName" && !xml::has_non_blank_text(each);
    };
    if (xml::local_name(element.node) == "DFType" && text.starts_with("urn:") &&
        std::ranges::all_of(xml::child_elements(element.node), is_empty_name)) {
      diagnostic->fix_hint = {"put it inside one DDFName", [text, holder = element.node](splice::Editor& editor) {
                                editor.set_only_child(holder, "DDFName", text);
                              }};
    }
    diagnostics.push_back(std::move(*diagnostic));
  }
  for (const xmlNode* child : xml::child_elements(element.node)) {
    if (xml::local_name(child) != "Node") find_node_text({element.document, child}, node, diagnostics);
  }
}

}  // namespace

lint::Diagnostics check_leaf_with_children(const DdfFamily& family) {
  const DdfNode& node = family.node;
  if (family.children.empty() || node.is_interior() || node.format.values.empty()) return {};
  return {{node.format.source,
           "",
           fmt::format("{}: the format {} is that of a leaf, but the node has {}", node.path, node.format.text(),
                       counted(family.children.size(), "child node")),
           {"write <node/> as its format",
            [holder = node.format.source.node](splice::Editor& editor) { editor.set_only_child(holder, "node"); }}}};
}

lint::Diagnostics check_empty_type(const DdfFamily& family) {
  const DdfNode& node = family.node;
  const xmlNode* holder = node.type.source.node;
  if (!is_written(node.type, node) || xml::has_child_elements(holder) || xml::has_non_blank_text(holder)) return {};
  lint::Fix fix{"name the value's type, such as <MIME>text/plain</MIME>"};
  if (node.is_interior())
    fix = {"write <DDFName/> inside", [holder](splice::Editor& editor) { editor.set_only_child(holder, "DDFName"); }};
  return {{node.type.source, "", node.path + ": DFType is empty; it needs a MIME type or a DDFName", fix}};
}

lint::Diagnostics check_node_text(const DdfFamily& family) {
  const DdfNode& node = family.node;
  lint::Diagnostics diagnostics;
  find_node_text(node.source, node, diagnostics);
  return diagnostics;
}

lint::Diagnostics check_interior_type(const DdfFamily& family) {
  const DdfNode& node = family.node;
  const auto mime =
      std::ranges::find_if(node.type.values, [](const std::string& each) { return each.starts_with("MIME "); });
  if (!node.is_interior() || mime == node.type.values.end()) return {};
  return {
      {node.type.source,
       "",
       fmt::format("{}: an interior node has no value, but this one has the MIME type {}", node.path, mime->substr(5)),
       {"write a DDFName instead, or a leaf format if the node is meant to hold a value"}}};
}

lint::Diagnostics check_sibling_names(const DdfFamily& family) {
  lint::Diagnostics diagnostics;
  std::map<std::string, const DdfNode*> seen;
  for (const DdfNode* child : family.children) {
    const bool ignores_case = child->ignores_case || family.node.ignores_case;
    const std::string name = child->is_unnamed() ? "" : ignores_case ? lower_case(child->name) : child->name;
    const DdfNode* first = seen.try_emplace(name, child).first->second;
    if (first == child) continue;

    const char* clash = child->is_unnamed()          ? "is unnamed too"
                        : first->name == child->name ? "has the same name"
                                                     : "has the same name, as case is ignored here";
    diagnostics.push_back(
        {child->source,
         "",
         fmt::format("{}: the sibling at line {} {}", child->path, first->source.location().line, clash),
         {"rename or remove one of the two"},
         first->source});
  }
  return diagnostics;
}

lint::Diagnostics check_format(const DdfFamily& family) {
  static const std::vector<std::string> formats{"b64", "bin",  "bool", "chr",  "date", "float",
                                                "int", "node", "null", "time", "xml"};
  const DdfProperty& format = family.node.format;
  if (format.values.empty() || std::ranges::count(formats, format.text()) > 0) return {};
  return {{format.source,
           "",
           fmt::format("{}: '{}' is no format of DDF", family.node.path, format.text()),
           {"write " + join_choices(formats, formats.size())}}};
}

lint::Diagnostics check_occurrence(const DdfFamily& family) {
  const DdfNode& node = family.node;
  if (node.occurs.max > 0) return {};
  return {{node.occurrence.source,
           "",
           node.path + ": N is 0, so no tree can have the node",
           {"write how many there may be"}}};
}

}  // namespace xsdlift::ddf
