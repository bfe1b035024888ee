// Adds a child to a generated element, or takes one out, so that the children still fit the content model.
//
// It looks for the shortest children that hold the others in their order. Adding c to "a" in the model "a, (b, c)?"
// gives "a b c".
#pragma once

#include "sample/generator.h"

namespace xsdlift::sample {

class ChildEditor {
 public:
  explicit ChildEditor(Generator& generator) : generator_(generator) {}

  // Null if the model has no place for it. Siblings that are not pinned go if they are in its way.
  ElementItem* add(ElementItem& parent, ElementItem child);
  // Null if no leaf of the model takes the name.
  ElementItem* add(ElementItem& parent, const QName& name);
  // Says whether it could.
  bool remove(ElementItem& parent, const ElementItem& child);

 private:
  using Children = std::vector<const ElementItem*>;

  // With so many children of that name, of which `added` is the last if it is given. Null if there is no way.
  ElementItem* rearrange(ElementItem& parent, const Children& kept, const QName& name, Occurs count,
                         ElementItem* added);

  Generator& generator_;
  std::list<ElementItem> removed_;  // A caller may still point at them.
};

bool has_pinned_part(const ElementItem& item);

}  // namespace xsdlift::sample
