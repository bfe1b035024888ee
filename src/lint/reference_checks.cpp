// Imports that find no file or name the wrong namespace, and the fixes for references that do not resolve.
#include <fmt/format.h>

#include <algorithm>

#include "base/near_miss.h"
#include "base/text.h"
#include "lint/checks.h"

namespace xsdlift::lint {
namespace {

constexpr double kLeastLikenessOfNamespaces = 0.5;

std::string imported_by(const xmlNode* link) { return collapse(xml::attribute(link, "namespace").value_or("")); }

Fix namespace_fix(const xmlNode* link, const std::string& ns) {
  return {fmt::format("write namespace=\"{}\"", ns),
          [link, ns](splice::Editor& editor) { editor.set_attribute(link, "namespace", ns); }};
}

// For an import of a namespace that nothing in the file uses: the one of the file that it leads to. If it leads
// nowhere, the only like one that the file uses without an import.
std::optional<std::string> meant_namespace(const xml::SchemaFiles& schema, const xml::SchemaFile& file,
                                           const xmlNode* link) {
  if (!xml::is_xsd(link, "import")) return std::nullopt;
  const std::set<std::string> used = xml::referenced_namespaces(file.document);
  const std::set<std::string> imported = xml::imported_namespaces(file.document);
  if (used.contains(imported_by(link))) return std::nullopt;

  std::set<std::string> candidates;
  for (const xml::SchemaFile& each : schema.files) {
    const std::string& ns = each.target_namespace;
    const bool fits = file.links.contains(link)
                          ? &each == &schema.files[file.links.at(link)]
                          : used.contains(ns) && name_likeness(ns, imported_by(link)) >= kLeastLikenessOfNamespaces;
    if (fits && !ns.empty() && ns != file.target_namespace && !imported.contains(ns)) candidates.insert(ns);
  }
  return candidates.size() == 1 ? std::optional(*candidates.begin()) : std::nullopt;
}

// Null unless an attribute holds just that name, and the other name has a prefix there.
std::function<void(splice::Editor&)> respelling(const xmlNode* node, const QName& written, const QName& meant) {
  auto* element = const_cast<xmlNode*>(node);  // NOLINT(cppcoreguidelines-pro-type-const-cast): the search only reads.
  const xmlNs* binding = xmlSearchNsByHref(element->doc, element, xml::xml_chars(meant.ns));
  const std::string text =
      binding && binding->prefix ? fmt::format("{}:{}", xml::view(binding->prefix), meant.local) : meant.local;
  if (xml::resolve_name(node, text) != meant) return nullptr;

  for (const xmlAttr* each = node->properties; each; each = each->next) {
    if (!xml::holds_references(each) || xml::resolve_name(node, collapse(xml::value_of(each))) != written) continue;
    return [node, text, name = std::string(xml::local_name(each))](splice::Editor& editor) {
      editor.set_attribute(node, name, text);
    };
  }
  return nullptr;
}

}  // namespace

Fix fix_of(const Schema& schema, const schema::Defect& defect) {
  const xmlNode* node = defect.source.node;
  if (defect.message.starts_with("maxOccurs=") &&
      near_miss(xml::attribute(node, "maxOccurs").value_or(""), {"unbounded"}))
    return {defect.fix, [node](splice::Editor& editor) { editor.set_attribute(node, "maxOccurs", "unbounded"); }};
  if (!defect.meant) return {defect.fix};
  const auto& [written, meant] = *defect.meant;
  if (written != meant) return {defect.fix, respelling(node, written, meant)};

  const Document& document = *defect.source.document;
  const auto holds = [&](const xml::SchemaFile& each) { return &each.document == &document; };
  const xml::SchemaFile& file = *std::ranges::find_if(schema.files->files, holds);
  for (const xmlNode* link : xml::child_elements(document.root())) {
    if (meant_namespace(*schema.files, file, link) == meant.ns) return namespace_fix(link, meant.ns);
  }
  if (meant.ns.empty()) return {defect.fix};
  std::vector<Pair<std::string>> attributes{{"namespace", meant.ns}};
  if (meant.ns == xml::kXmlNamespace) attributes.push_back({"schemaLocation", "http://www.w3.org/2001/xml.xsd"});
  return {defect.fix, [root = document.root(), attributes](splice::Editor& editor) {
            editor.prepend_child(root, "import", attributes);
          }};
}

Diagnostics check_imports(const Schema& schema) {
  Diagnostics diagnostics;
  for (const xml::MissingImport& missing : schema.files->missing) {
    const auto holds = [&](const xml::SchemaFile& each) { return each.document.file() == missing.where.file; };
    const xml::SchemaFile& file = *std::ranges::find_if(schema.files->files, holds);
    const schema::Source link{&file.document, missing.link};
    if (const std::optional<std::string> meant = meant_namespace(*schema.files, file, missing.link)) {
      diagnostics.push_back(
          {link, "",
           fmt::format("no schema has the namespace '{}', and '{}' is used without an import", missing.ns, *meant),
           namespace_fix(missing.link, *meant)});
    } else if (!missing.location.empty()) {
      diagnostics.push_back(
          {link, "", fmt::format("the schema file '{}' is missing", missing.location), {missing.advice()}});
    }
  }
  return diagnostics;
}

Diagnostics check_linked_namespaces(const Schema& schema) {
  Diagnostics diagnostics;
  for (const xml::SchemaFile& file : schema.files->files) {
    for (const auto& [link, index] : file.links) {
      const xml::SchemaFile& linked = schema.files->files[index];
      const bool is_import = xml::is_xsd(link, "import");
      const std::string needed = is_import ? imported_by(link) : file.target_namespace;
      if (linked.target_namespace == needed) continue;
      const std::optional<std::string> meant = meant_namespace(*schema.files, file, link);
      diagnostics.push_back(
          {{&file.document, link},
           fmt::format("src-{}", xml::local_name(link)),
           fmt::format("{} has the target namespace '{}', but this xs:{} needs '{}'", linked.document.file(),
                       linked.target_namespace, xml::local_name(link), needed),
           meant ? namespace_fix(link, *meant) : Fix{"correct one of the two namespaces, or the location"}});
    }
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
