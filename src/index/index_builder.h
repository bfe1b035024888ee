// Fills an IndexedDocument from the parser's events, and passes them on to the validator. Internal to index/.
#pragma once

#include <unordered_set>

#include "index/indexed_document.h"
#include "xml/tree_parser.h"

namespace xsdlift::index {

// A copy that lasts as long as `storage`.
std::string_view stored_in(std::pmr::memory_resource& storage, std::string_view text);

class IndexBuilder : xml::TreeParser, validate::ValidationObserver, xml::NameScope {
 public:
  IndexBuilder(IndexedDocument& document, const SchemaForRoot& schema_for);
  void run();

 private:
  struct OpenElement {
    uint32_t number = 0;  // In the array.
    bool preserves_space = false;
    bool has_non_blank_text = false;
    bool has_markup = false;
    std::optional<validate::TypedValue> content;
  };
  struct PathHash {
    size_t operator()(const IndexPath* path) const noexcept;
    bool operator()(const IndexPath* a, const IndexPath* b) const;
  };

  void on_start(const xml::RawTag& tag) override;
  void on_end() override;
  void on_text(const xmlChar* text, int length) override;
  void on_comment(const xmlChar* text) override;
  void on_instruction(const xmlChar* target, const xmlChar* data) override;

  void element(uint64_t number, const Element& declaration, const Type* type) override;
  void attribute(uint64_t number, const QName& name, const validate::TypedValue& value) override;
  void content(uint64_t number, const validate::TypedValue& value) override;

  std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const override;
  bool has_unparsed_entity(std::string_view name) const override;

  IndexNode& current() { return nodes_[open_.back().number]; }
  const xmlChar* interned(std::string_view name) const;
  const IndexPath* path_below(const IndexPath& parent, NodeKind kind, const xml::NameView& name);
  IndexNode& add(NodeKind kind, const xml::NameView& name = {}, std::string_view value = "");
  IndexNode& add_markup(NodeKind kind, const xml::NameView& name, std::string_view value = "");
  void add_attributes(const xml::RawTag& tag);
  void add_text();
  void add_doctype(const xmlDtd& dtd);
  bool has_only_layout();
  uint32_t next_markup() const;
  void note_entity_reference();
  std::string_view take_text(uint32_t end);
  std::string_view stored(std::string_view text) { return stored_in(*document_.storage_, text); }

  IndexedDocument& document_;
  std::vector<IndexNode>& nodes_;
  const SchemaForRoot& schema_for_;
  std::optional<validate::SchemaValidator::Run> validation_;

  std::pmr::unordered_set<const IndexPath*, PathHash, PathHash> paths_;
  std::vector<OpenElement> open_;
  std::vector<xml::AttributeView> attributes_;
  uint32_t markup_end_ = 0;  // Of the latest tag, comment or processing instruction.
  std::string text_;         // Since then.
};

}  // namespace xsdlift::index
