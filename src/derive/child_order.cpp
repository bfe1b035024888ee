// The target's content model is cut into segments (segments.h), and the children are written segment by segment.
// Neighbouring segments that are in the same order in the source form one batch, which one xsl:apply-templates selects.
// From "a, b, c" to "c, a, b", the batches are "c" and "a | b". A batch may instead wrap its children in a new parent
// or merge them into one, and may append a child that is newly required.
#include "derive/child_order.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "derive/choice.h"
#include "derive/comment_placement.h"
#include "derive/order_guard.h"
#include "derive/segments.h"

namespace xsdlift::derive {
namespace {

class ChildOrderWriter {
 public:
  ChildOrderWriter(const Type& from, const Type& to, const MemberMapping& mapping, XsltNames& xslt_names,
                   Additions& additions, const Element* wrapper = nullptr)
      : from_(from),
        to_(to),
        mapping_(mapping),
        xslt_names_(xslt_names),
        additions_(additions),
        wrapper_(wrapper),
        source_segments_(segments_of(from.particle)),
        target_segments_(segments_of(to.particle)) {}

  std::optional<ChildOrder> run() {
    std::vector<ChildBatch> batches = make_batches();
    const bool plain =
        batches.size() <= 1 && (batches.empty() || (batches[0].replacement.empty() && batches[0].appended.empty()));
    if (plain) return std::nullopt;
    if (auto undeclared = batch_of_undeclared()) batches.push_back(std::move(*undeclared));

    Lines body = order_guards_;
    body += comments_move_with_elements() ? comments_.with_elements(batches) : comments_.in_own_order(batches);
    return ChildOrder{body, reasons_};
  }

 private:
  std::string select_of(const ChildLink& link) {
    return (link.old_parent ? xslt_names_.name_test(link.old_parent->name) + "/" : "") +
           xslt_names_.name_test(link.from->name);
  }

  std::vector<const ChildLink*> links_into(const Segment& segment) const {
    std::vector<const ChildLink*> found;
    for (const ChildLink& link : mapping_.children) {
      const Element* target = !wrapper_ && link.new_parent ? link.new_parent : link.to;
      if (target && segment.takes(target->name) && (!wrapper_ || link.new_parent == wrapper_)) found.push_back(&link);
    }
    return found;
  }

  std::vector<size_t> sources_of(const Particle& leaf) const {
    std::vector<size_t> ranks;
    for (size_t rank = 0; rank < source_segments_.size(); ++rank) {
      if (std::ranges::any_of(source_segments_[rank].leaves,
                              [&](const Particle* each) { return same_names(*each, leaf); }))
        ranks.push_back(rank);
    }
    return ranks;
  }

  // The source has one segment for these children. The target has a short segment, and another for the rest.
  bool is_split(const Segment& first, const Segment& last, const Particle& leaf) const {
    return first.is_group && first.occurs.max == schema::kUnbounded && !last.is_group &&
           last.occurs.max != schema::kUnbounded && sources_of(leaf).size() == 1 &&
           !source_segments_[sources_of(leaf)[0]].is_group;
  }

  std::string wildcard_test(const Wildcard& wildcard) {
    std::vector<QName> declared;
    for (const Element* each : schema::declared_children(to_.particle)) declared.push_back(each->name);
    for (const ChildLink& link : mapping_.children) {
      if (link.to && link.to->name != link.from->name) declared.push_back(link.from->name);
    }
    std::erase_if(declared, [&](const QName& name) { return !wildcard.admits(name.ns); });
    return xslt_names_.wildcard_test(wildcard) +
           (declared.empty() ? "" : fmt::format(" and not({})", xslt_names_.self_test(declared)));
  }

  void add_leaf(const Particle& leaf, const Segment& segment, ChildBatch& batch) {
    std::string share;
    for (const Segment& other : target_segments_) {
      const auto namesake =
          std::ranges::find_if(other.leaves, [&](const Particle* each) { return same_names(*each, leaf); });
      if (&other == &segment || namesake == other.leaves.end()) continue;
      share = &segment < &other ? fmt::format("[position() <= last() - {}]", other.occurs.max)
                                : fmt::format("[position() > last() - {}]", segment.occurs.max);
      splits_ = true;
      batch.source_segments = {0, schema::kUnbounded};
    }
    for (const size_t rank : sources_of(leaf)) batch.add_source_segment(rank);
    std::vector<QName> names;
    for (const Element* each : leaf.substitution_group()) {
      // A document that is migrated already has the new names.
      const auto is_source = [&](const ChildLink& link) { return link.from->name == each->name && !link.old_parent; };
      const auto link = std::ranges::find_if(mapping_.children, is_source);
      const auto is_unwrapped = [&](const Element* parent) { return parent->name == each->name; };
      const bool is_new = !wrapper_ && std::ranges::none_of(mapping_.unwrapped, is_unwrapped);
      if (link == mapping_.children.end() ? is_new : link->to && link->to->name == each->name)
        names.push_back(each->name);
    }
    for (const QName& name : names) batch.selects.push_back(xslt_names_.name_test(name) + share);
    if (!names.empty()) batch.tests.push_back(xslt_names_.self_test(names));
    if (leaf.wildcard && !wrapper_)
      batch.selects.push_back(fmt::format("*[{}]{}", batch.tests.emplace_back(wildcard_test(*leaf.wildcard)), share));
  }

  ChildBatch batch_for(const Segment& segment) {
    ChildBatch batch{.in_any_order = segment.in_any_order};
    for (const Particle* leaf : segment.leaves) add_leaf(*leaf, segment, batch);
    const std::vector<const ChildLink*> children = links_into(segment);
    for (const ChildLink* link : children) {
      const Element& outer = link->old_parent ? *link->old_parent : *link->from;
      for (size_t rank = 0; rank < source_segments_.size(); ++rank) {
        if (source_segments_[rank].takes(outer.name)) batch.add_source_segment(rank);
      }
      if (link->old_parent) batch.source_segments = {0, schema::kUnbounded};
      if (link->from->name == link->to->name && !link->old_parent && !(link->new_parent && !wrapper_)) continue;
      batch.selects.push_back(select_of(*link));
      batch.tests.push_back(xslt_names_.self_test({link->from->name}));
      if (link->old_parent && claimed_.insert(link->old_parent).second)
        batch.tests.push_back(xslt_names_.self_test({link->old_parent->name}));
    }
    add_moved_in(segment, batch);
    if (segment.is_group || !segment.leaves[0]->element || segment.leaves[0]->element->substitution_group.size() != 1)
      return batch;
    const Element& element = *segment.leaves[0]->element->substitution_group[0];
    if (!children.empty() && children[0]->new_parent && !wrapper_) {
      wrap(element, segment, children, batch);
    } else {
      merge(element, segment, batch);
      add(element, segment, children, batch);
    }
    return batch;
  }

  void add_moved_in(const Segment& segment, ChildBatch& batch) {
    for (const Particle* leaf : wrapper_ ? std::vector<const Particle*>{} : segment.leaves) {
      for (const Element* each : leaf->substitution_group()) {
        if (mapping_.moved_in.contains(each) && written_moved_in_.insert(each).second)
          batch.appended += mapping_.moved_in.at(each).body;
      }
    }
  }

  // Children that neither schema has here. They stay, so that only the validator speaks of them.
  std::optional<ChildBatch> batch_of_undeclared() {
    if (std::ranges::any_of(from_.particle.leaves(), &Particle::wildcard) ||
        std::ranges::any_of(to_.particle.leaves(), &Particle::wildcard))
      return std::nullopt;

    std::set<QName> names;
    for (const Type* type : {&from_, &to_}) {
      for (const Element* each : schema::declared_children(type->particle)) names.insert(each->name);
    }
    const std::string test = fmt::format("not({})", xslt_names_.self_test({names.begin(), names.end()}));
    return ChildBatch{{"*[" + test + "]"}, {test}};
  }

  void wrap(const Element& parent, const Segment& segment, const std::vector<const ChildLink*>& children,
            ChildBatch& batch) {
    std::vector<QName> names;
    std::vector<std::string> shown;
    for (const ChildLink* link : children) {
      names.push_back(link->from->name);
      shown.push_back(link->from->name.local);
    }
    reasons_.push_back(
        fmt::format("{} now {} inside {}", join_some(shown, 6), shown.size() == 1 ? "goes" : "go", parent.name.local));
    const std::string inside = xslt_names_.self_test(names);
    Lines content = additions_.required_attributes(*parent.type, "", parent.name.local);
    // A child of the parent's own name is no parent that is there already.
    const bool is_namesake = std::ranges::count(names, parent.name) > 0;
    const std::string existing = xslt_names_.name_test(parent.name) + (is_namesake ? "[false()]" : "");
    const std::string kept = fmt::format("{0} | $trailing[preceding-sibling::*[1][self::{0}]]", existing);
    const std::string outside =
        fmt::format("$notes[{}[1][{} or self::{}]]", comments_.later_elements(), inside, existing);
    if (children.size() == 1 && segment.occurs.max > 1 &&
        schema::occurrences(parent.type->particle, children[0]->to->name).max == 1) {
      content += apply_templates(". | $trailing[generate-id(preceding-sibling::*[1]) = generate-id(current())]");
      batch.replacement = apply_templates(kept + " | " + outside);
      batch.replacement += xsl("for-each", attr("select", select_of(*children[0])),
                               xsl("element", xslt_names_.constructor_attributes(parent), content));
      return;
    }
    ChildOrderWriter inner(from_, *parent.type, mapping_, xslt_names_, additions_, &parent);
    content += comments_.batches_with(inner.make_batches(), fmt::format("$notes[preceding-sibling::*[{}]]", inside));
    std::ranges::copy(inner.reasons_, std::back_inserter(reasons_));
    order_guards_ += inner.order_guards_;
    const bool always = segment.occurs.min > 0 && !segment.required_with;
    batch.replacement = apply_templates(fmt::format("{} | {}[not(preceding-sibling::*[{}])]", kept, outside, inside));
    batch.replacement +=
        xsl("if", attr("test", fmt::format("*[{}]{}", inside, always ? " or not(" + existing + ")" : "")),
            xsl("element", xslt_names_.constructor_attributes(parent), content));
  }

  // The source had two segments for an element that only wraps its children, and the target has one.
  void merge(const Element& element, const Segment& segment, ChildBatch& batch) {
    const Particle& content = element.type->particle;
    const bool endless = content.occurs.max == schema::kUnbounded ||
                         (content.children.size() == 1 && content.children[0].occurs.max == schema::kUnbounded);
    if (segment.occurs.max != 1 || sources_of(*segment.leaves[0]).size() < 2 || !endless ||
        element.type->content != Type::Content::kElements || !element.type->attributes.empty())
      return;
    reasons_.push_back(fmt::format("all {} elements become one", element.name.local));
    Lines merged = apply_templates(fmt::format("({})/@*", batch.select()));
    merged += apply_templates(fmt::format("({})/node()", batch.select()));
    merged_.insert(&element);
    batch.replacement =
        xsl("if", attr("test", batch.select()), xsl("element", xslt_names_.constructor_attributes(element), merged));
  }

  void add(const Element& element, const Segment& segment, const std::vector<const ChildLink*>& children,
           ChildBatch& batch) {
    const auto is_always_there = [&](const ChildLink* link) {
      const Element& outer = link->old_parent ? *link->old_parent : *link->from;
      const bool sure = schema::occurrences(from_.particle, outer.name).min > 0 &&
                        (!link->old_parent || schema::occurrences(outer.type->particle, link->from->name).min > 0);
      return sure || (segment.required_with && std::ranges::any_of(source_segments_, [&](const Segment& each) {
                        return each.takes(outer.name) && each.required_with && each.occurs.min > 0;
                      }));
    };
    if (segment.occurs.min != 1 || std::ranges::any_of(children, is_always_there)) return;
    std::vector<QName> required_with_names;
    for (const Particle* leaf : segment.required_with.value_or(std::vector<const Particle*>{})) {
      if (leaf->element && leaf != segment.leaves[0]) required_with_names.push_back(leaf->element->name);
    }
    if (segment.required_with && required_with_names.empty()) return;
    const auto lines = additions_.element(element, key_among_branches(from_, element, xslt_names_));
    // An empty element, where a document chose to leave it out, would state a fact.
    const auto holds_value = [](const std::string& line) {
      return line.find("<xsl:element") == std::string::npos && line.find("</xsl:element") == std::string::npos;
    };
    if (!lines || (xslt_names_.is_upgrade() && !children.empty() && std::ranges::none_of(*lines, holds_value))) return;

    reasons_.push_back(element.name.local + " is now required");
    const std::string moved_in =
        mapping_.moved_in.contains(&element) ? " | " + mapping_.moved_in.at(&element).select : "";
    batch.appended += xsl("if",
                          attr("test", fmt::format("not({}{}){}", batch.select(), moved_in,
                                                   required_with_names.empty()
                                                       ? ""
                                                       : " and *[" + xslt_names_.self_test(required_with_names) + "]")),
                          *lines);
  }

  // For each segment of the target, the names that come there from a repeated group of the source.
  std::vector<std::vector<QName>> sorted_names_of(const Segment& group) const {
    std::vector<std::vector<QName>> sorted;
    for (const Segment& segment : target_segments_) {
      std::vector<QName>& names = sorted.emplace_back();
      for (const ChildLink* link : links_into(segment)) {
        const Element& outer = link->old_parent ? *link->old_parent : *link->from;
        if (group.takes(outer.name) && !merged_.contains(link->to) && !segment.in_any_order)
          names.push_back(outer.name);
      }
    }
    return sorted;
  }

  std::vector<ChildBatch> make_batches() {
    join_overlapping(target_segments_, std::bind_front(&ChildOrderWriter::is_split, this));
    const bool source_is_ordered = std::ranges::none_of(source_segments_, &Segment::in_any_order);
    std::vector<ChildBatch> batches;
    bool reordered = false;
    uint64_t reached = 0;
    for (const Segment& segment : target_segments_) {
      ChildBatch batch = batch_for(segment);
      const bool has_source = batch.source_segments.min != schema::kUnbounded;
      const bool in_order = segment.in_any_order || !has_source || reached == 0 ||
                            (source_is_ordered && reached <= batch.source_segments.min);
      reordered = reordered || !in_order;
      if (has_source) reached = schema::saturating_add(batch.source_segments.max, 1);
      if (batches.empty() || !in_order || !batch.replacement.empty() || !batches.back().replacement.empty() ||
          (!batches.back().appended.empty() && !segment.in_any_order)) {
        batches.push_back(std::move(batch));
        continue;
      }
      batches.back().selects += batch.selects;
      batches.back().tests += batch.tests;
      batches.back().appended += batch.appended;
    }
    for (const Segment& source : source_segments_) {
      if (source.is_group && batches.size() > 1 && xslt_names_.is_upgrade())
        order_guards_ += order_guard(sorted_names_of(source), xslt_names_);
    }
    if (reordered) reasons_.emplace_back("the children are put in the new order");
    return batches;
  }

  bool comments_move_with_elements() const {
    if (!mapping_.unwrapped.empty() || std::ranges::any_of(mapping_.children, &ChildLink::new_parent)) return true;
    return !splits_ && merged_.empty();
  }

  const Type& from_;
  const Type& to_;
  const MemberMapping& mapping_;
  XsltNames& xslt_names_;
  Additions& additions_;
  CommentPlacement comments_{mapping_, xslt_names_};
  const Element* wrapper_;  // Set while the inside of a new parent is arranged.
  std::vector<Segment> source_segments_;
  std::vector<Segment> target_segments_;
  std::set<const Element*> claimed_;
  std::set<const Element*> written_moved_in_;
  std::vector<std::string> reasons_;
  bool splits_ = false;
  std::set<const Element*> merged_;
  Lines order_guards_;
};

}  // namespace

std::optional<ChildOrder> order_children(const Type& from, const Type& to, const MemberMapping& mapping,
                                         XsltNames& xslt_names, Additions& additions) {
  // Moving elements in running text would change what it says.
  const bool movable =
      to.holds_elements() && from.content != Type::Content::kMixed && from.content != Type::Content::kSimple;
  if (!movable || fits_already(from, to, mapping, xslt_names.source_schema(), xslt_names.target_schema()))
    return std::nullopt;
  if (auto chosen = choose_one(from, to, mapping)) return ChildOrder{*chosen, {"only one of the children may stay"}};
  return ChildOrderWriter(from, to, mapping, xslt_names, additions).run();
}

}  // namespace xsdlift::derive
