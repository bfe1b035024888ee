// What a stylesheet does to the attributes and the text of one kind of element.
#pragma once

#include "derive/arrivals.h"
#include "derive/correspondence.h"
#include "derive/steps.h"

namespace xsdlift {

class ValuePlanner {
 public:
  ValuePlanner(Dialect& dialect, Additions& additions, const DroppedValues& dropped, StylesheetPlan& plan);

  // For an element of simple content.
  void plan_text(const Pair<const Element*>& elements, const Pair<const Type*>& types, Step& step);
  // Here and above, the first of each pair is the source's. `arrivals` give values to some attributes.
  void plan_attributes(const Element& element, const Pair<const Type*>& types, const Correspondence& links,
                       const Arrivals& arrivals, Step& step);

 private:
  struct Declared {
    const Type& type;
    const std::optional<Preset>& preset;
  };
  struct NewMark {
    std::string test;  // For the old value.
    std::string value;
  };

  std::optional<NewMark> new_mark(const Declared& from, const Declared& to, const std::string& path);
  // The old default, if the target must be told it.
  std::optional<std::string> default_to_write(const Declared& from, const Declared& to, const std::string& path);
  void plan_attribute(const Element& element, const Attribute& from, const Attribute& to, Step& step);
  void plan_refused_values(const Attribute& from, const Attribute& to, Step& step);
  void plan_required(const Attribute& attribute, const Correspondence& links, const Arrivals& arrivals, Step& step);

  Dialect& dialect_;
  Additions& additions_;
  const DroppedValues& dropped_;
  StylesheetPlan& plan_;
  Values values_;
  std::set<const xmlNode*> examined_;
  std::set<const Element*> roots_;
  std::set<const Element*> marks_;  // Children of a root that are named like version marks.
};

}  // namespace xsdlift
