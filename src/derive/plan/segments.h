// A content model as a row of segments. Children that are sorted by segment are in an order that the model allows.
//
//    a, (b | c)*, d?       has three: a, the repeated group, and d
#pragma once

#include "schema/model.h"

namespace xsdlift::derive {

struct Segment {
  std::vector<const Particle*> leaves;
  bool is_group = false;  // Its children keep the order that they have.
  Occurs occurs;
  // It lies in an optional group or a branch, and so is required only together with one of these particles.
  std::optional<std::vector<const Particle*>> required_with;
  bool in_any_order = false;

  bool takes(const QName& name) const;
  // One that takes some name of this leaf.
  bool has_leaf_like(const Particle& leaf) const;
};

// A name can be in several segments.
std::vector<Segment> segments_of(const Particle& content);
std::vector<size_t> segments_that_take(const std::vector<Segment>& segments, const QName& name);
// Where two segments take the same name, joins them and all between them, unless `is_split` tells the two apart.
void join_overlapping(std::vector<Segment>& segments,
                      const std::function<bool(const Segment&, const Segment&, const Particle&)>& is_split);

}  // namespace xsdlift::derive
