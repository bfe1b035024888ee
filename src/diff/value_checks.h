// Judges the text and the attributes at a site.
#pragma once

#include "diff/hearing.h"
#include "language/value_inclusion.h"

namespace xsdlift {

// What `other` demands by one facet alone.
Type only_facet(const std::string& facet, const Type& own, const Type& other);

class ValueChecks {
 public:
  explicit ValueChecks(Hearing& hearing) : hearing_(hearing), values_(hearing.values) {}

  void check_text(const Site& site, const ValueDelta& delta);
  void check_attributes(const Site& site, const TypeDelta* delta);

 private:
  // An attribute's value, or with an empty name the text.
  struct Subject {
    const Site& site;
    QName name;
    const Type* own;
    const Type* other;
    std::optional<Preset> own_preset;
    std::optional<Preset> other_preset;
    const ValueDelta& delta;
    std::string unusual;
  };
  void check_attribute(const Site& site, const QName& name, const TypeDelta* delta);
  void check_value(const Subject& subject);
  void check_meaning(const Subject& subject);
  ValueGap gap_by_facet(const FacetEdit& edit, const Type& declared, const Type& own, const Type& other,
                        bool empty_is_accepted);
  const ValueGap& gap(const Type& own, const Type& other, bool empty_is_accepted);
  bool report(const Subject& subject, ChangeId change, const ValueGap& found);
  Item carrying(const Site& site, const QName& name, Value value);

  Hearing& hearing_;
  Values& values_;
  std::map<std::tuple<const Type*, const Type*, bool>, ValueGap> gaps_;
  std::set<std::tuple<bool, std::set<std::string>, Process, bool, std::set<std::string>, Process, ChangeId>>
      seen_wildcards_;
};

}  // namespace xsdlift
