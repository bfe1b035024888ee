// What a test can see of its element. The validator keeps no more than that, and the proof compares no more.
//
// The expression is evaluated on name tests in place of nodes. "count(line[@unit = 'kg']) le 3" reaches the elements
// `line` one level down, and the attributes `unit`, of which it reads the value. It reads the value of no element.
#pragma once

#include "xpath/expression.h"

namespace xsdlift::xpath {

struct Footprint {
  struct Names {
    std::vector<NameTest> tests;

    void add(const NameTest& test);
    bool has(const xml::NameView& name) const;
    bool has(const QName& name) const { return has(xml::NameView{name.ns, name.local}); }
  };

  Names elements;
  Names element_values;  // With all the text inside.
  Names attributes;
  Names attribute_values;
  size_t depth = 0;                  // Of the deepest element; 1 for a child.
  bool reads_own_text = false;       // The string value of the element itself.
  bool reads_value = false;          // $value
  bool tells_derived_types = false;  // It may tell an xs:int from an xs:decimal.

  std::set<QName> schema_types;  // It asks whether nodes have these.

  static constexpr size_t kAnyDepth = 100'000;
  bool has_any_depth() const { return depth >= kAnyDepth; }
  void add(const Expr& test);
};

}  // namespace xsdlift::xpath
