#include "changes/annotations.h"

#include <fmt/format.h>
#include <algorithm>
#include <map>
#include <set>

#include "base/paths.h"
#include "base/text.h"
#include "xml/schema_files.h"
#include "xml/soap_idioms.h"

namespace xsdlift::changes {
namespace {

constexpr size_t kMostDocumentationBytes = 600;

std::string text_within(const xmlNode* element) {
  std::string text;
  for (const xmlNode* child = element->children; child; child = child->next) {
    if (xml::is_text(child)) text += xml::view(child->content);
    if (!xml::is_element(child)) continue;
    // The layout between two elements is not kept.
    const bool is_apart = (child->prev && xml::is_element(child->prev)) || !child->children;
    text += (is_apart ? " " : "") + text_within(child);
  }
  return text;
}

// Where documentation has fields, as in UBL and EML: the field that says what the component is.
const xmlNode* prose_within(const xmlNode* element) {
  static const std::set<std::string> fields{"definition", "description", "summary"};
  if (xml::has_non_blank_text(element)) return nullptr;
  for (const xmlNode* child : xml::child_elements(element)) {
    if (fields.contains(lower_case(xml::local_name(child)))) return child;
    if (const xmlNode* inner = prose_within(child)) return inner;
  }
  return nullptr;
}

bool is_in_english(const xmlNode* element) {
  const xml::XmlString language(xmlNodeGetLang(element));
  return !language || lower_case(xml::view(language.get())).starts_with("en");
}

std::string cut_at_sentence(const std::string& text) {
  if (text.size() <= kMostDocumentationBytes) return text;
  const size_t end = text.rfind(". ", kMostDocumentationBytes);
  return end == std::string::npos ? shorten(text, kMostDocumentationBytes) : text.substr(0, end + 1);
}

// All that have the same kinds and names on their way from the top of a file.
struct Component {
  std::string name;
  size_t count = 0;
  uint64_t digest = 0;  // A sum, so that the order of files and annotations does not matter.
};

using Components = std::map<std::string, Component>;

std::string words_within(const xmlNode* element) {
  std::string text(xml::local_name(element));
  for (const xmlAttr* each = element->properties; each; each = each->next) text += " " + xml::value_of(each);
  for (const xmlNode* child = element->children; child; child = child->next) {
    if (xml::is_text(child)) text += " " + collapse(xml::view(child->content));
    if (xml::is_element(child)) text += " " + words_within(child);
  }
  return text;
}

std::optional<std::string> component_name(const xmlNode* node) {
  if (const xmlNode* of_ddf = xml::first_child(node, "NodeName")) return xml::own_text(of_ddf);
  if (xml::is_xsd(node, "enumeration")) return xml::attribute(node, "value");
  const std::optional<std::string> reference = xml::attribute(node, "ref");
  return reference ? reference->substr(reference->find(':') + 1) : xml::attribute(node, "name");
}

// Of XSD, WSDL or DDF.
bool is_annotation(const xmlNode* node) {
  static const std::set<std::string_view> names{"annotation", "documentation", "Description", "DFTitle"};
  return names.contains(xml::local_name(node));
}

// An attribute of another namespace is an annotation too (XSD 1.0 part 1, 3.13.2).
void collect(const xmlNode* node, const std::string& key, Component& owner, Components& components) {
  const bool is_of_xsd = xml::namespace_of(node) == xml::kXsdNamespace && !xml::declares_array_items(node);
  for (const xmlAttr* each = node->properties; each && is_of_xsd; each = each->next) {
    if (each->ns) owner.digest += stable_hash(xml::name_of(each).expanded() + xml::value_of(each));
  }

  for (const xmlNode* child : xml::child_elements(node)) {
    if (xml::is_xsd(child, "schema")) continue;  // In a WSDL, and a file of its own.
    if (is_annotation(child)) {
      owner.digest += stable_hash(words_within(child));
    } else if (const std::optional<std::string> name = component_name(child)) {
      const std::string inner_key = fmt::format("{}/{} {}", key, xml::local_name(child), *name);
      Component& inner = components.try_emplace(inner_key, Component{*name}).first->second;
      ++inner.count;
      collect(child, inner_key, inner, components);
    } else {
      collect(child, key, owner, components);
    }
  }
}

}  // namespace

std::string documentation_of(const xmlNode* component) {
  if (!component) return "";
  const xmlNode* annotation = xml::first_child(component, "annotation");

  std::string first;
  for (const xmlNode* each : xml::child_elements(annotation ? annotation : component)) {
    // Maven's schemas give the version of each element in a documentation of its own.
    if (xml::attribute(each, "source") == "version") continue;
    const xmlNode* prose = annotation ? prose_within(each) : nullptr;
    if (!prose && xml::local_name(each) == "documentation") prose = each;
    const std::string text = prose ? collapse(text_within(prose)) : "";
    if (!text.empty() && is_in_english(each)) return cut_at_sentence(text);
    if (first.empty()) first = text;
  }
  return cut_at_sentence(first);
}

std::set<std::string> components_annotated_anew(const Pair<std::vector<const Document*>>& files) {
  Pair<Components> components;
  for (const size_t side : {kOld, kNew}) {
    for (const Document* file : files.at(side)) {
      const auto is_same = [&](const Document* other) { return other->text() == file->text(); };
      if (is_builtin_path(file->file()) || std::ranges::any_of(files.at(1 - side), is_same)) continue;

      const std::string key = fmt::format("{} {}", xml::local_name(file->root()),
                                          file == files.at(side)[0] ? "" : last_step_of(file->file()));
      Component& whole = components.at(side)[key];
      ++whole.count;
      // The version of the first file is told on its own.
      if (file != files.at(side)[0]) whole.digest += stable_hash(xml::attribute(file->root(), "version").value_or(""));
      collect(file->root(), "", whole, components.at(side));
    }
  }

  std::set<std::string> names;
  for (const auto& [key, after] : components[kNew]) {
    const auto before = components[kOld].find(key);
    if (before != components[kOld].end() && before->second.count == after.count &&
        before->second.digest != after.digest)
      names.insert(after.name);
  }
  return names;
}

}  // namespace xsdlift::changes
