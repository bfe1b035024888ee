// Children that one Keep writes, in the order that they have, and what is written after them.
#pragma once

#include <algorithm>

#include "base/text.h"
#include "derive/edits.h"
#include "derive/plan/member_mapping.h"

namespace xsdlift::derive {

struct ChildBatch {
  // One kind of child.
  struct Part {
    std::string select;
    std::string test;  // The same as a predicate. Empty if `select` is more than a name or a wildcard.
    bool repeats = false;
  };

  std::vector<Part> parts;
  std::vector<std::string> leaving;  // As in Keep.
  bool has_grandchildren = false;
  Edits appended;
  Occurs source_segments{schema::kUnbounded, 0};  // The first and the last in which the parts stand.

  bool has_source() const { return source_segments.min != schema::kUnbounded; }
  bool is_plain() const { return std::ranges::none_of(parts, &std::string::empty, &Part::test); }

  void add_source_segment(uint64_t rank) {
    source_segments = {std::min(source_segments.min, rank), std::max(source_segments.max, rank)};
  }

  void add(Part part) {
    if (std::ranges::count(parts, part.select, &Part::select) == 0) parts.push_back(std::move(part));
  }

  void add(const ChildBatch& later) {
    for (const Part& each : later.parts) add(each);
    has_grandchildren = has_grandchildren || later.has_grandchildren;
    appended += later.appended;
    if (later.has_source()) add_source_segment(later.source_segments.min);
    if (later.has_source()) add_source_segment(later.source_segments.max);
  }

  // A union of two long lists takes libxml2 quadratic time, and a predicate does not.
  std::string select() const {
    const bool as_predicate = is_plain() && std::ranges::count(parts, true, &Part::repeats) > 1;
    std::vector<std::string> terms;
    terms.reserve(parts.size());
    for (const Part& each : parts) terms.push_back(as_predicate ? each.test : each.select);
    return as_predicate ? "*[" + join(terms, " or ") + "]" : join(terms, " | ");
  }
};

// `share` is a predicate on the position, or empty.
ChildBatch::Part part_for(const Type& parent, XPathNames& names, const schema::Member& child,
                          const std::string& share = "");

// Gives a batch to each child that is dropped or leaves. The largest batch then selects "all but the others", and so
// also takes the children that neither schema declares: only the validator speaks of those. `shared_tests` are those of
// the wildcards whose children are split between two batches.
void add_other_children(std::vector<ChildBatch>& batches, const Type& from, const MemberMapping& mapping,
                        const std::set<std::string>& shared_tests, XPathNames& names);

}  // namespace xsdlift::derive
