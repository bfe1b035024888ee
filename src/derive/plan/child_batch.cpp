#include "derive/plan/child_batch.h"

#include <fmt/format.h>

#include "derive/plan/segments.h"

namespace xsdlift::derive {
namespace {

class OtherChildren {
 public:
  OtherChildren(std::vector<ChildBatch>& batches, const Type& from, const MemberMapping& mapping, XPathNames& names)
      : batches_(batches), from_(from), mapping_(mapping), names_(names) {}

  // The batch that writes the old neighbours of this child.
  ChildBatch& batch_around(const schema::Member& child) {
    const size_t rank = segments_that_take(segments_of(from_.particle), child.name()).at(0);
    const auto reaches_it = [&](const ChildBatch& each) {
      return each.has_source() && each.source_segments.max >= rank;
    };
    const auto is_nearer = [&](const ChildBatch& a, const ChildBatch& b) {
      return std::pair(!reaches_it(a), a.source_segments.min) < std::pair(!reaches_it(b), b.source_segments.min);
    };
    ChildBatch& nearest = *std::ranges::min_element(batches_, is_nearer);
    if (reaches_it(nearest)) return nearest;
    return batches_.back().appended.empty() ? batches_.back() : batches_.emplace_back();
  }

  // It is selected for its comments, and so that a template of the user's can act on it.
  void add_unwritten(const schema::Member& child, bool is_leaving) {
    if (!child.element) return;
    ChildBatch& batch = batch_around(child);
    batch.add(part_for(from_, names_, child));
    if (is_leaving) batch.leaving.push_back(child.step());
  }

  // What a parent that is gone has beside the children that take its place.
  void add_remainder_of(const schema::Member& parent) {
    ChildBatch& batch = batch_around(parent);
    const std::string name = names_.step_test(parent);
    batch.add({name + "[not(*)]"});
    schema::Members in_place;
    for (const Link& each : mapping_.links) {
      if (each.levels_up > 0 || each.source.size() != 2 || each.source[0] != parent || !each.source[1].element)
        continue;
      if (each.is_in_place) in_place.push_back(each.source[1]);
      if (!each.is_in_place) batch.leaving.push_back(each.source[1].step());
    }
    batch.add({fmt::format("{}/*[not({})]", name, names_.self_test(in_place))});
    batch.has_grandchildren = true;
  }

  void select_the_rest(const std::set<std::string>& shared_tests) {
    const auto weight = [](const ChildBatch& each) {
      return each.is_plain() && !each.parts.empty() ? each.select().size() : 0;
    };
    if (weight(*std::ranges::max_element(batches_, {}, weight)) == 0) batches_.emplace_back();
    const auto largest = std::ranges::max_element(batches_.rbegin(), batches_.rend(), {}, weight);

    // What a new parent, a share or a path selects is in no part with a test.
    std::vector<std::string> others(shared_tests.begin(), shared_tests.end());
    const auto add_other = [&](const std::string& test) {
      const bool is_own = std::ranges::count(largest->parts, test, &ChildBatch::Part::test) > 0;
      if (!test.empty() && !is_own && std::ranges::count(others, test) == 0) others.push_back(test);
    };
    for (const Link& each : mapping_.links) add_other(each.is_in_place ? names_.self_test({each.source[0]}) : "");
    for (const ChildBatch& batch : batches_) {
      for (const ChildBatch::Part& each : batch.parts) add_other(each.test);
    }
    largest->parts = {{others.empty() ? "*" : "*[not(" + join(others, " or ") + ")]"}};
  }

 private:
  std::vector<ChildBatch>& batches_;
  const Type& from_;
  const MemberMapping& mapping_;
  XPathNames& names_;
};

}  // namespace

ChildBatch::Part part_for(const Type& parent, XPathNames& names, const schema::Member& child,
                          const std::string& share) {
  return {names.step_test(child) + share, share.empty() ? names.self_test({child}) : "",
          schema::occurrences(parent, child).max > 1};
}

void add_other_children(std::vector<ChildBatch>& batches, const Type& from, const MemberMapping& mapping,
                        const std::set<std::string>& shared_tests, XPathNames& names) {
  OtherChildren others(batches, from, mapping, names);
  for (const schema::Member& each : mapping.unwrapped) others.add_remainder_of(each);
  for (const schema::Member& each : mapping.removed) others.add_unwritten(each, false);
  for (const schema::Member& each : mapping.leaving) others.add_unwritten(each, true);
  others.select_the_rest(shared_tests);
}

}  // namespace xsdlift::derive
