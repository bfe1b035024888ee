// A content model as a row of places. Each name belongs to one place, and children that are sorted by place are in an
// order that the model allows, as far as order between places goes.
#pragma once

#include "schema/model.h"

namespace xsdlift {

struct ContentPlace {
  std::vector<const Particle*> leaves;
  bool is_group = false;  // Its children keep the order that they have.
  Occurs occurs;
  // It is required only together with one of these, because it lies in an optional group or in a branch.
  std::optional<std::vector<const Particle*>> required_with;
  bool in_any_order = false;

  bool takes(const QName& name) const;
};

// A name can be in several places.
std::vector<ContentPlace> places_of(const Particle& content);
// Joins the places from the first that takes one of two overlapping leaves to the last, except where `is_split` says
// that the two are told apart.
void join_overlapping(std::vector<ContentPlace>& places,
                      const std::function<bool(const ContentPlace&, const ContentPlace&, const Particle&)>& is_split);
bool same_names(const Particle& a, const Particle& b);

}  // namespace xsdlift
