#include "migrate/parts.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

using PartKind = DocumentPart::Kind;

bool names_hint(std::string_view ns, std::string_view local) {
  return ns == kXsiNamespace && local.ends_with("chemaLocation");
}

bool allows_one_value(const Type& type, const std::optional<Preset>& preset) {
  return (preset && preset->fixed) || (type.enumeration && type.enumeration->values.size() == 1);
}

DocumentPart* child_part(const DocumentPart& element, PartKind kind, std::string_view ns = {},
                         std::string_view local = {}) {
  const auto found = std::ranges::find_if(element.children, [&](const DocumentPart* each) {
    return each->kind == kind && each->local == local && each->ns == ns;
  });
  return found == element.children.end() ? nullptr : *found;
}

// A sum, so that the order of the children does not count.
void hash_content(DocumentPart& part) {
  part.has_values = part.is_value();
  part.content = stable_hash(part.value);
  for (DocumentPart* child : part.children) {
    hash_content(*child);
    if (child->is_default || child->is_hint() || child->kind == PartKind::kNote) continue;

    part.has_values = part.has_values || child->has_values;
    const uint64_t mixed = (child->content ^ stable_hash(child->local)) * 0x9E3779B97F4A7C15;
    part.content += mixed ^ (mixed >> 29);
  }
}

}  // namespace

bool is_schema_hint(const xmlNode* node) {
  return node->type == XML_ATTRIBUTE_NODE && names_hint(namespace_of(node), local_name(node));
}

bool DocumentPart::is_hint() const { return kind == Kind::kAttribute && names_hint(ns, local); }

class DocumentParts::Observer : public ValidationObserver {
 public:
  explicit Observer(DocumentParts& parts) : parts_(parts), typings_(parts.elements_.size()) {}

  void element(uint64_t number, const Element& declaration, const Type* type) override {
    typings_.at(number) = {&declaration, type};
    DocumentPart& part = *parts_.elements_.at(number);
    part.is_declared = declaration.source.node != nullptr;
    part.is_forced = type && type->content == Type::Content::kEmpty && type->attributes.empty();
  }

  void attribute(uint64_t number, const QName& name, const TypedValue& value) override {
    DocumentPart& element = *parts_.elements_.at(number);
    const Attribute* use = typings_.at(number).second->attribute(name);
    DocumentPart* part = child_part(element, PartKind::kAttribute, name.ns, name.local);
    if (!part && use)
      part = &parts_.add(
          element, {.kind = PartKind::kAttribute, .node = element.node, .ns = use->name.ns, .local = use->name.local});
    if (part) fill(*part, value, use ? use->preset : std::nullopt);
  }

  void content(uint64_t number, const TypedValue& value) override {
    DocumentPart& element = *parts_.elements_.at(number);
    DocumentPart* part = child_part(element, PartKind::kText);
    if (!part && value.is_default && !value.normalised.empty())
      part = &parts_.add(element, {.kind = PartKind::kText, .node = element.node});
    if (part) fill(*part, value, typings_.at(number).first->preset);
  }

 private:
  static void fill(DocumentPart& part, const TypedValue& value, const std::optional<Preset>& preset) {
    part.is_declared = true;
    part.is_default = value.is_default;
    part.is_forced = allows_one_value(*value.type, preset);
    part.canonical = value.canonical;
    if (value.is_default) part.value = value.normalised;
  }

  DocumentParts& parts_;
  std::vector<std::pair<const Element*, const Type*>> typings_;
};

DocumentParts::DocumentParts(const xmlDoc* tree, const DocumentChecker& checker) : checker_(checker) {
  add_content(parts_.emplace_back(DocumentPart{.node = as_node(tree)}));

  Observer observer(*this);
  DocumentChecker::Run run(checker, Detail::kEveryFault, &observer);
  walk_tree(tree, run.events());
  faults_ = run.finish();
  hash_content(top());
}

DocumentPart& DocumentParts::add(DocumentPart& parent, DocumentPart part) {
  part.parent = &parent;
  part.position = static_cast<uint32_t>(parent.children.size());
  return *parent.children.emplace_back(&parts_.emplace_back(std::move(part)));
}

void DocumentParts::add_content(DocumentPart& parent) {
  const xmlNode* node = parent.node;
  if (xsdlift::is_element(node)) {
    elements_.push_back(&parent);
    for (const xmlAttr* each = node->properties; each; each = each->next) {
      DocumentPart& part = add(parent, {.kind = PartKind::kAttribute,
                                        .node = reinterpret_cast<const xmlNode*>(each),
                                        .ns = namespace_of(each),
                                        .local = local_name(each),
                                        .value = value_of(each)});
      if (part.is_hint()) part.value = collapse(part.value);
      if (is_xsi_type(each)) part.value = std::string(trim(part.value.substr(part.value.find(':') + 1)));
    }

    const BlankRule blanks = [&](const xmlNode* element) { return checker_.blanks_in(element); };
    std::string text = own_text(node);
    if (!text.empty() && !has_layout_only(node, blanks))
      add(parent, {.kind = PartKind::kText, .node = node, .value = std::move(text)});
  }

  for (const xmlNode* child : child_markup(node)) {
    if (xsdlift::is_element(child)) {
      add_content(add(parent, {.node = child, .ns = namespace_of(child), .local = local_name(child)}));
    } else {
      const std::string_view target = child->type == XML_PI_NODE ? local_name(child) : "";
      add(parent,
          {.kind = PartKind::kNote, .node = child, .local = target, .value = std::string(view(child->content))});
    }
  }
}

const DocumentPart& DocumentParts::place_of(const Fault& fault) const {
  const DocumentPart& element = element_of(fault);
  const DocumentPart* attribute = child_part(element, PartKind::kAttribute, fault.attribute.ns, fault.attribute.local);
  return attribute ? *attribute : element;
}

const DocumentPart* DocumentParts::part_at(const xmlNode* node) const {
  if (by_node_.empty()) {
    // An element comes before its text and defaults, which have the same node.
    for (const DocumentPart& each : parts_) by_node_.emplace(each.node, &each);
  }
  const auto found = by_node_.find(node);
  return found == by_node_.end() ? nullptr : found->second;
}

std::string DocumentParts::path_of(const DocumentPart& part) const {
  if (!part.parent) return "";
  const std::string above = path_of(*part.parent);
  if (part.kind == PartKind::kText) return above + "/text()";
  if (part.kind == PartKind::kNote)
    return part.local.empty() ? above + "/comment()" : fmt::format("{}/processing-instruction({})", above, part.local);

  const bool is_plain =
      part.is_element() ? part.ns == part.parent->ns || checker_.has_namespace(part.ns) : part.ns.empty();
  std::string qualifier = is_plain ? "" : "{" + percent_encode(part.ns, ":/#?&=@") + "}";
  if (part.ns == kXsiNamespace) qualifier = "xsi:";
  if (part.ns == kXmlNamespace) qualifier = "xml:";
  return fmt::format("{}/{}{}{}", above, part.is_element() ? "" : "@", qualifier, part.local);
}

}  // namespace xsdlift
