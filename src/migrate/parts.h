// A document as a validator sees it: elements, attributes, texts and notes, with the defaults applied.
#pragma once

#include "validate/document_checker.h"

namespace xsdlift {

struct DocumentPart {
  enum class Kind : uint8_t { kElement, kAttribute, kText, kNote };

  Kind kind = Kind::kElement;
  bool is_default = false;  // The document lacks it, and the schema gives it.
  bool is_declared = false;
  bool is_forced = false;   // The schema allows no other value, or for an element no content.
  bool has_values = false;  // In it or below it, defaults and notes aside.
  uint32_t position = 0;    // Among its parent's parts.

  const xmlNode* node = nullptr;  // For a text or a default, the element.
  std::string_view ns, local;
  std::string value;      // As written. For xsi:type, the local name.
  std::string canonical;  // Equal for equal values; empty without a type.
  uint64_t content = 0;   // A hash of the values in and below it, with their local names but without its own.

  DocumentPart* parent = nullptr;
  std::vector<DocumentPart*> children;
  DocumentPart* partner = nullptr;  // What it is in the other document.

  bool is_element() const { return kind == Kind::kElement; }
  bool is_value() const { return kind == Kind::kAttribute || kind == Kind::kText; }
  // xsi:schemaLocation and its like, which no validator has to follow.
  bool is_hint() const;
};

class DocumentParts {
 public:
  DocumentParts(const xmlDoc* tree, const DocumentChecker& checker);
  DocumentParts(const DocumentParts&) = delete;

  // The document itself, around the root element.
  DocumentPart& top() { return parts_.front(); }
  const DocumentPart& top() const { return parts_.front(); }
  const std::vector<Fault>& faults() const { return faults_; }
  const DocumentPart& element_of(const Fault& fault) const { return *elements_.at(fault.place->number); }
  // The attribute, if the fault is in one that is there.
  const DocumentPart& place_of(const Fault& fault) const;

  // Without positions: "/order/line/@unit". A name has its namespace only if the schema does not know that.
  std::string path_of(const DocumentPart& part) const;
  // Null for a node that is no element, attribute or note of this document.
  const DocumentPart* part_at(const xmlNode* node) const;
  const DocumentChecker& checker() const { return checker_; }

 private:
  class Observer;

  DocumentPart& add(DocumentPart& parent, DocumentPart part);
  void add_content(DocumentPart& parent);

  const DocumentChecker& checker_;
  std::deque<DocumentPart> parts_;
  std::vector<DocumentPart*> elements_;  // In document order.
  std::vector<Fault> faults_;
  mutable std::unordered_map<const xmlNode*, const DocumentPart*> by_node_;
};

bool is_schema_hint(const xmlNode* node);

}  // namespace xsdlift
