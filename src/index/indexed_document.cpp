#include "index/indexed_document.h"

#include <algorithm>

#include "index/index_builder.h"

namespace xsdlift::index {

IndexedDocument::IndexedDocument(std::string_view bytes, IndexOptions options, const SchemaForRoot& schema_for)
    : options_(std::move(options)),
      bytes_(bytes),
      encoding_(xml::detect_encoding(bytes)),
      storage_(std::make_unique<std::pmr::monotonic_buffer_resource>()) {
  const std::optional<std::string_view> text = xml::as_utf8(bytes, encoding_);
  text_ = text ? *text : stored_in(*storage_, xml::decode(bytes, encoding_, file()));
  IndexBuilder(*this, schema_for).run();
}

IndexedDocument::IndexedDocument(std::string_view bytes, IndexOptions options, const validate::SchemaValidator* checker)
    : IndexedDocument(bytes, std::move(options), [&](const QName& /*root*/) { return checker; }) {}

IndexedDocument IndexedDocument::under(const validate::SchemaValidator& checker) const {
  return {bytes_, options_.without_tree(), &checker};
}

Location IndexedDocument::locate(const IndexNode& node) const {
  if (line_ends_.empty()) {
    for (size_t at = text_.find('\n'); at != std::string_view::npos; at = text_.find('\n', at + 1))
      line_ends_.push_back(static_cast<uint32_t>(at));
    line_ends_.push_back(UINT32_MAX);
  }
  const uint32_t offset = node.parent() ? node.begin() : root().begin();
  return {file(), 1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin())};
}

const IndexNode* IndexedDocument::find_element(const xml::NameView& name) const {
  const auto has_name = [&](const IndexPath* path) { return path->kind == NodeKind::kElement && path->name == name; };
  const auto path = std::ranges::find_if(paths_, has_name);
  if (path == paths_.end()) return nullptr;
  return &*std::ranges::find_if(nodes_, [&](const IndexNode& node) { return &node.path() == *path; });
}

const IndexNode& IndexedDocument::node_of(const validate::Fault& fault) const {
  if (elements_.empty()) {
    for (const IndexNode& node : nodes_) {
      if (node.is_element()) elements_.push_back(&node);
    }
  }
  const IndexNode& element = *elements_.at(fault.place->number);
  const IndexNode* attribute = element.attribute({fault.attribute.ns, fault.attribute.local});
  return attribute ? *attribute : element;
}

xmlDoc* IndexedDocument::tree() const {
  if (!tree_) tree_ = xml::TreeParser(text_, file(), options_.max_bytes).parse(XML_PARSE_COMPACT);
  return tree_.get();
}

}  // namespace xsdlift::index
