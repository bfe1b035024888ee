// A document as a plain tree that can be built, changed and validated.
#pragma once

#include <list>

#include "schema/model.h"

namespace xsdlift {

// An attribute's value or an element's text. A name in it is held expanded, as "{namespace}local".
struct Value {
  std::string text;
  const Type* type = nullptr;  // Set by whoever builds or validates the tree.
  bool pinned = false;         // A witness depends on it.
};

struct Item {
  QName name;
  std::vector<std::pair<QName, Value>> attributes;
  Value content;  // All text directly inside.
  std::list<Item> children;

  const Element* declaration = nullptr;
  const Type* type = nullptr;
  const xmlNode* node = nullptr;  // Where it was read from.
  bool pinned = false;            // A witness depends on it.
  bool focus = false;             // The place that a witness is about.

  static Item from(const xmlNode* element);
  Value* attribute(const QName& wanted);
  const Value* attribute(const QName& wanted) const { return const_cast<Item*>(this)->attribute(wanted); }
  // Calls `visit` for this item and all inside it, in document order.
  template <class Visit>
  void walk(Visit&& visit) {
    visit(*this);
    for (Item& child : children) child.walk(visit);
  }
};

inline QName xsi(const char* local) { return {std::string(kXsiNamespace), local}; }

std::vector<Item*> select_items(Item& scope, const NodePaths& selector);
std::vector<Value*> select_values(Item& item, const NodePaths& field);

}  // namespace xsdlift
