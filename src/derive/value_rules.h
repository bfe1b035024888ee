// What a stylesheet does to the attributes and the text of one kind of element.
#pragma once

#include "derive/element_rules.h"
#include "derive/incoming_moves.h"
#include "derive/member_mapping.h"

namespace xsdlift::derive {

class ValuePlanner {
 public:
  ValuePlanner(XsltNames& xslt_names, Additions& additions, const DroppedValues& dropped, StylesheetPlan& plan);

  // For an element of simple content.
  void plan_text(const Pair<const Element*>& elements, const Pair<const Type*>& types, ElementRule& rule);
  // Here and above, the first of each pair is the source's. `incoming` give values to some attributes.
  void plan_attributes(const Element& element, const Pair<const Type*>& types, const MemberMapping& mapping,
                       const IncomingMoves& incoming, ElementRule& rule);

 private:
  struct Declared {
    const Type& type;
    const std::optional<ValueConstraint>& value_constraint;
  };
  struct VersionRewrite {
    std::string test;  // For the old value.
    std::string value;
  };

  std::optional<VersionRewrite> version_rewrite(const Declared& from, const Declared& to, const std::string& path);
  // The old default, if the target must be told it.
  std::optional<std::string> default_to_write(const Declared& from, const Declared& to, const std::string& path);
  void plan_attribute(const Element& element, const Attribute& from, const Attribute& to, ElementRule& rule);
  void plan_refused_values(const Attribute& from, const Attribute& to, ElementRule& rule);
  void plan_required(const Attribute& attribute, const MemberMapping& mapping, const IncomingMoves& incoming,
                     ElementRule& rule);

  XsltNames& xslt_names_;
  Additions& additions_;
  const DroppedValues& dropped_;
  StylesheetPlan& plan_;
  language::SimpleTypes values_;
  std::set<const xmlNode*> examined_;
  std::set<const Element*> roots_;
  std::set<const Element*> marks_;  // Children of a root that are named like version marks.
};

}  // namespace xsdlift::derive
