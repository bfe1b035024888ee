// A document as a plain tree that can be built, changed and validated.
#pragma once

#include <list>

#include "schema/model.h"

namespace xsdlift::language {

// An attribute's value or an element's text. A name in it is held expanded, as "{namespace}local".
struct SimpleValue {
  std::string text;
  const Type* type = nullptr;  // Set by whoever builds or validates the tree.
  bool pinned = false;         // A witness depends on it.
};

struct ElementItem {
  QName name;
  std::vector<std::pair<QName, SimpleValue>> attributes;
  SimpleValue content;  // All text directly inside.
  std::list<ElementItem> children;

  const Element* declaration = nullptr;
  const Type* type = nullptr;
  const xmlNode* node = nullptr;  // Where it was read from.
  bool pinned = false;            // A witness depends on it.
  bool focus = false;             // The place that a witness is about.

  static ElementItem from(const xmlNode* element);
  SimpleValue* attribute(const QName& wanted);
  const SimpleValue* attribute(const QName& wanted) const { return const_cast<ElementItem*>(this)->attribute(wanted); }
  // Calls `visit` for this item and all inside it, in document order.
  template <class Visit>
  void walk(Visit&& visit) {
    visit(*this);
    for (ElementItem& child : children) child.walk(visit);
  }
};

inline QName xsi(const char* local) { return {std::string(xml::kXsiNamespace), local}; }

std::vector<ElementItem*> select_items(ElementItem& scope, const schema::NodePaths& selector);
std::vector<SimpleValue*> select_values(ElementItem& item, const schema::NodePaths& field);

}  // namespace xsdlift::language

namespace xsdlift {
using language::ElementItem, language::SimpleValue;
}  // namespace xsdlift
