// Internal to xml/.
#pragma once

#include "xml/tree.h"

namespace xsdlift {

// XPath compares the namespace of each node byte by byte, unless both texts are at one address. While this lives, the
// namespaces that the root of `input` declares have the addresses that they have at the root of `stylesheet`.
class SharedNamespaces {
 public:
  SharedNamespaces(xmlDoc* input, const xmlDoc* stylesheet) {
    const xmlNode* own_root = xmlDocGetRootElement(input);
    const xmlNode* other_root = xmlDocGetRootElement(stylesheet);
    if (!own_root || !other_root) return;

    for (xmlNs* own = own_root->nsDef; own; own = own->next) {
      const xmlNs* other = other_root->nsDef;
      while (other && !same_text(own->href, other->href)) other = other->next;
      if (other) originals_.emplace_back(own, own->href).first->href = other->href;
    }
  }
  SharedNamespaces(const SharedNamespaces&) = delete;
  ~SharedNamespaces() {
    for (const auto& [binding, text] : originals_) binding->href = text;
  }

 private:
  std::vector<std::pair<xmlNs*, const xmlChar*>> originals_;
};

}  // namespace xsdlift
