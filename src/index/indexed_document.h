// A document that is parsed, validated and indexed in one pass. The splice and the account both read it.
#pragma once

#include <memory_resource>

#include "index/node.h"
#include "validate/schema_validator.h"
#include "xml/document.h"

namespace xsdlift::index {

// Gives the schema for a root element, or null for none.
using SchemaForRoot = std::function<const validate::SchemaValidator*(const QName& root)>;

struct IndexOptions {
  std::string file;
  size_t max_bytes = kMaxFileBytes;                         // The limit on size under which the bytes were read.
  validate::Detail detail = validate::Detail::kEveryFault;  // With less, the validator would stop giving types.
  bool builds_tree = false;  // In the same pass, which is quicker than asking for it later.

  IndexOptions without_tree() const { return {.file = file, .max_bytes = max_bytes, .detail = detail}; }
};

// The parts of a DOCTYPE that a stylesheet can set.
struct DoctypeHead {
  std::string name, public_id, system_id;

  static DoctypeHead of(const xmlDtd& dtd) {
    return {std::string(xml::view(dtd.name)), std::string(xml::view(dtd.ExternalID)),
            std::string(xml::view(dtd.SystemID))};
  }
  bool operator==(const DoctypeHead&) const = default;
};

// A reference to an entity that holds markup.
struct EntityReference {
  uint32_t begin = 0;
  uint32_t end = 0;
  std::string_view replacement;
};

class IndexedDocument {
 public:
  // `bytes` must outlive the document. Both throw as `Document::parse` does.
  IndexedDocument(std::string_view bytes, IndexOptions options, const SchemaForRoot& schema_for);
  IndexedDocument(std::string_view bytes, IndexOptions options, const validate::SchemaValidator* checker = nullptr);

  // The same bytes, read under another schema.
  IndexedDocument under(const validate::SchemaValidator& checker) const;

  const IndexOptions& options() const { return options_; }
  const std::string& file() const { return options_.file; }
  const xml::Encoding& encoding() const { return encoding_; }
  std::string_view bytes() const { return bytes_; }
  std::string_view text() const { return text_; }  // UTF-8
  Location locate(const IndexNode& node) const;

  // The document node, around the root element.
  const IndexNode& top() const { return nodes_.front(); }
  const IndexNode& root() const { return nodes_[root_]; }
  // The first of that name; null if there is none.
  const IndexNode* find_element(const xml::NameView& name) const;
  const std::optional<DoctypeHead>& doctype() const { return doctype_; }
  const std::vector<EntityReference>& entity_references() const { return entity_references_; }

  // Null if it was read without a schema.
  const validate::SchemaValidator* checker() const { return checker_; }
  const std::vector<validate::Fault>& faults() const { return faults_; }
  // The element, or its attribute if the fault lies in one that is there.
  const IndexNode& node_of(const validate::Fault& fault) const;
  bool has_defaults() const { return has_defaults_; }
  // By their type, or by a declared prefix that they spell; xsi:type aside.
  bool has_qname_values() const { return has_qname_values_; }

  // libxml2's tree, for XSLT and XPath. It takes several times the memory of the index, so free it when it has served.
  xmlDoc* tree() const;
  void adopt_tree(xml::Tree equal) { tree_ = std::move(equal); }
  void free_tree() const { tree_.reset(); }

 private:
  friend class IndexBuilder;

  IndexOptions options_;
  std::string_view bytes_;
  xml::Encoding encoding_;
  std::string_view text_;
  std::unique_ptr<std::pmr::monotonic_buffer_resource> storage_;  // Paths, and the texts that `bytes_` does not spell.
  Owned<xmlDict, xmlDictFree> names_;

  std::vector<IndexNode> nodes_;
  std::vector<const IndexPath*> paths_;
  size_t root_ = 0;
  std::optional<DoctypeHead> doctype_;
  std::vector<EntityReference> entity_references_;

  const validate::SchemaValidator* checker_ = nullptr;
  std::vector<validate::Fault> faults_;
  bool has_defaults_ = false;
  bool has_qname_values_ = false;

  // Made on first use.
  mutable xml::Tree tree_;
  mutable std::vector<uint32_t> line_ends_;
  mutable IndexNodes elements_;
};

}  // namespace xsdlift::index

namespace xsdlift {
using index::IndexedDocument;
}  // namespace xsdlift
