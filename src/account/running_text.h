#pragma once

#include "index/node.h"

namespace xsdlift::account {

// The text of an element, and where its markup stands in it. For <p>do <b>not</b> stop</p> that is "do  stop" with b
// at 3; if b is inline, it is "do not stop".
struct RunningText {
  template <class IsInline>
  RunningText(const IndexNode& element, const IsInline& is_inline) {
    read(element, is_inline);
  }

  std::string characters;
  std::map<const IndexNode*, size_t> offsets;
  IndexNodes inline_elements;

 private:
  template <class IsInline>
  void read(const IndexNode& element, const IsInline& is_inline) {
    for (const IndexNode& child : element.markup()) {
      characters += child.text_before();
      if (child.is_element() && is_inline(child)) {
        read(*inline_elements.emplace_back(&child), is_inline);
      } else {
        offsets[&child] = characters.size();
      }
    }
    characters += element.value();
  }
};

}  // namespace xsdlift::account
