// A document as one flat array, in document order. A node is followed directly by all that lies inside it.
//
//   <r xmlns:x="urn:x" k="1"><a>2<!--c-->3</a></r>       where the schema gives <a> the default attribute u="ft"
//
//   node  kind       path            size  text_before  value
//   0     document                   8
//   1     element    /r              7
//   2     namespace                  1                  urn:x
//   3     attribute  /r/@k           1                  1
//   4     element    /r/a            4                  3      An element's value is the text before its end tag.
//   5     attribute  /r/a/@u         1                  ft     is_default
//   6     comment    /r/a/comment()  1     2            c
//   7     text       /r/a/text()     1                  23     All its text, joined. Layout gives no such node.
#pragma once

#include "schema/model.h"
#include "xml/events.h"

namespace xsdlift::index {

// In the order in which they stand under their parent. The three kinds of markup are mixed.
enum class NodeKind : uint8_t { kDocument, kNamespace, kDoctype, kAttribute, kElement, kComment, kInstruction, kText };

// A path without positions, such as /r/a/@u. A document has one object for each, so its address stands for it.
struct IndexPath {
  const IndexPath* parent = nullptr;
  NodeKind kind = NodeKind::kDocument;
  xml::NameView name;  // Of a processing instruction, the target.
  uint32_t depth = 0;
};

// 64 bytes, since a large document has millions. Only valid inside its array.
class IndexNode {
 public:
  class SiblingIterator;
  struct Siblings;

  const IndexPath& path() const { return *path_; }
  NodeKind kind() const { return path_->kind; }
  const xml::NameView& name() const { return path_->name; }
  std::string_view prefix() const { return xml::view(prefix_); }
  std::string written_name() const;
  std::string_view value() const { return {value_, value_size_}; }
  // The text between this markup and the markup before it, layout included.
  std::string_view text_before() const { return {text_before_, text_before_size_}; }
  // Null where the schema says nothing.
  const Type* type() const { return type_; }
  // The document lacks it, and the schema gives it.
  bool is_default() const { return is_default_; }

  bool is_element() const { return kind() == NodeKind::kElement; }
  bool is_attribute() const { return kind() == NodeKind::kAttribute; }
  bool is_text() const { return kind() == NodeKind::kText; }
  bool is_value() const { return is_attribute() || is_text(); }
  bool is_comment_or_pi() const { return kind() == NodeKind::kComment || kind() == NodeKind::kInstruction; }
  bool is_markup() const { return is_element() || is_comment_or_pi(); }
  bool is_xsi(std::string_view local) const {
    return is_attribute() && name() == xml::NameView{xml::kXsiNamespace, local};
  }
  // No validator has to follow these.
  bool is_schema_hint() const { return is_xsi("schemaLocation") || is_xsi("noNamespaceSchemaLocation"); }

  // The bytes of the markup in the document's text. Markup from an entity has none, and lies after the reference.
  uint32_t begin() const { return begin_; }
  uint32_t end() const { return end_; }
  bool is_from_entity() const { return is_from_entity_; }

  const IndexNode* parent() const { return distance_to_parent_ == 0 ? nullptr : this - distance_to_parent_; }
  std::span<const IndexNode> subtree() const { return {this, size_}; }
  bool contains(const IndexNode& other) const { return this <= &other && &other < this + size_; }
  std::span<const IndexNode> namespaces() const { return {this + 1, first_after(NodeKind::kNamespace)}; }
  std::span<const IndexNode> attributes() const {
    return {first_after(NodeKind::kDoctype), first_after(NodeKind::kAttribute)};
  }
  bool has_attributes_or_namespaces() const { return size_ > 1 && this[1].kind() <= NodeKind::kAttribute; }
  Siblings markup() const;
  // All but the namespace declarations.
  Siblings children() const;
  // Null if the element holds only layout.
  const IndexNode* text() const;
  // Null if it is not there, as written or by default.
  const IndexNode* attribute(const xml::NameView& name) const;
  // "" asks for the default namespace. Null or none if the prefix is not declared here.
  const IndexNode* declaration_of_prefix(std::string_view prefix) const;
  std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const;

 private:
  friend class IndexBuilder;

  const IndexNode* first_after(NodeKind last_kind) const {
    const IndexNode* child = this + 1;
    while (child < this + size_ && child->kind() <= last_kind) ++child;
    return child;
  }

  const IndexPath* path_ = nullptr;
  const Type* type_ = nullptr;
  const xmlChar* prefix_ = nullptr;
  const char* value_ = "";
  const char* text_before_ = "";
  uint32_t value_size_ : 31 = 0;
  bool is_default_ : 1 = false;
  uint32_t text_before_size_ : 31 = 0;
  bool is_from_entity_ : 1 = false;
  uint32_t begin_ = 0;
  uint32_t end_ = 0;
  uint32_t distance_to_parent_ = 0;
  uint32_t size_ = 1;
};
using IndexNodes = std::vector<const IndexNode*>;

class IndexNode::SiblingIterator {
 public:
  using value_type = IndexNode;
  using difference_type = ptrdiff_t;

  explicit SiblingIterator(const IndexNode* node = nullptr) : node_(node) {}
  bool operator==(const SiblingIterator&) const = default;
  const IndexNode& operator*() const { return *node_; }
  SiblingIterator& operator++() { return *this = SiblingIterator(node_ + node_->size_); }
  SiblingIterator operator++(int) { return std::exchange(*this, SiblingIterator(node_ + node_->size_)); }

 private:
  const IndexNode* node_;
};

struct IndexNode::Siblings {
  SiblingIterator first, last;

  SiblingIterator begin() const { return first; }
  SiblingIterator end() const { return last; }
  bool empty() const { return first == last; }
};

inline const IndexNode* IndexNode::text() const {
  const IndexNode* last = this + size_ - 1;
  return last->is_text() && last->parent() == this ? last : nullptr;
}

inline IndexNode::Siblings IndexNode::markup() const {
  return {SiblingIterator(first_after(NodeKind::kAttribute)), SiblingIterator(this + size_ - (text() ? 1 : 0))};
}

inline IndexNode::Siblings IndexNode::children() const {
  return {SiblingIterator(first_after(NodeKind::kNamespace)), SiblingIterator(this + size_)};
}

bool has_child_elements(const IndexNode& element);
// Whether some text without a line break stands between two child elements.
bool parts_elements_on_one_line(const IndexNode& parent);
// Whether the one could have become the other.
inline bool are_comparable(const IndexNode& a, const IndexNode& b) {
  return a.kind() == b.kind() || (a.is_value() && b.is_value());
}
// The name that the value stands for as a QName; none if its prefix is not declared.
std::optional<QName> name_in_value(const IndexNode& value);
// The namespace declarations of all that looks like a prefix in the value, whatever its type.
IndexNodes declarations_used_by(const IndexNode& value);

// The prefixes that a node's value can use.
class IndexScope : public xml::NameScope {
 public:
  explicit IndexScope(const IndexNode& node) : node_(node) {}

  std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const override {
    return node_.namespace_of_prefix(prefix);
  }
  bool has_unparsed_entity(std::string_view /*name*/) const override { return true; }
  bool takes_expanded_names() const override { return node_.is_default(); }

 private:
  const IndexNode& node_;
};

}  // namespace xsdlift::index

namespace xsdlift {
using index::IndexNode, index::IndexNodes;
}  // namespace xsdlift
