// The target's content model is cut into segments (segments.h), and the children are written segment by segment.
// Neighbouring segments that are in the same order in the source form one batch, which one Keep selects. From "a, b, c"
// to "c, a, b", the batches are "c" and "a | b". After its children, a batch may write one that has no old node here: a
// new parent, whose inside is written in the same way, or one that is merged, moved here, computed or newly required.
#include "derive/plan/child_order.h"

#include <fmt/format.h>

#include <algorithm>

#include "derive/plan/child_batch.h"
#include "derive/plan/choice.h"
#include "derive/plan/content_fit.h"
#include "derive/plan/order_guard.h"
#include "derive/plan/segments.h"

namespace xsdlift::derive {
namespace {

using Comments = Keep::Comments;

bool holds_value(const Edit& edit) {
  const auto* made = std::get_if<Create>(&edit);
  return !made || made->kind == Create::Kind::kAttribute || std::ranges::any_of(made->content, holds_value);
}

// An element that only wraps its children, of which it takes any number.
bool is_bare_wrapper(const Type& type) {
  const Particle& content = type.particle;
  const bool is_endless = content.occurs.max == schema::kUnbounded ||
                          (content.children.size() == 1 && content.children[0].occurs.max == schema::kUnbounded);
  return is_endless && type.content == Type::Content::kElements && type.attributes.empty();
}

std::vector<std::string> local_names_of(const Links& links) {
  std::vector<std::string> names;
  names.reserve(links.size());
  for (const Link& each : links) names.push_back(each.source.empty() ? "it" : each.source.back().step());
  return names;
}

class ChildWriter {
 public:
  enum class Job { kSortChildren, kOnlyAddChildren, kFillNewParent };

  ChildWriter(const ChildSource& source, const Type& to, Links links, Site site, Job job)
      : source_(source),
        names_(source.names),
        to_(to),
        links_(std::move(links)),
        site_(std::move(site)),
        job_(job),
        source_segments_(segments_of(source.type.particle)),
        target_segments_(segments_of(to.particle)) {
    join_overlapping(target_segments_, std::bind_front(&ChildWriter::is_split, this));
    make_batches();
  }

  ChildOrder sorted() {
    if (batches_.empty() || (batches_.size() == 1 && batches_[0].appended.empty())) return {.keeps_children = true};
    Edits edits = order_guards();
    add_other_children(batches_, source_.type, source_.mapping, shared_tests_, names_);

    for (const ChildBatch& batch : batches_) edits += edits_of(batch, Comments::kGoAlong);
    edits.emplace_back(KeepLastComments{});
    return {.edits = std::move(edits)};
  }

  Edits only_added() const {
    Edits edits;
    for (const ChildBatch& batch : batches_) edits += batch.appended;
    return edits;
  }

  // A comment before the first of its children goes into `before`, and so stays outside.
  Edit as_new_parent(const Element& element, const Edits& text, Edits& before) {
    Edits content = source_.values.further_attributes(to_, links_, site_, element.name.local);
    content += order_guards();
    if (PlaceRule* rule = site_.new_rules.one_here(Request::Kind::kCompute); rule && text.empty())
      content.push_back(computed_by(*rule));
    content += text;
    for (const ChildBatch& batch : batches_) {
      const bool is_first = !batch.parts.empty() && before.empty();
      if (is_first)
        before.emplace_back(Keep{"(" + batch.select() + ")[1]", Comments::kOnlyThoseBefore, batch.has_grandchildren});
      content += edits_of(batch, is_first ? Comments::kGoAlongIntoNewParent : Comments::kGoAlong);
    }
    return Create{Create::Kind::kNewElement, names_.target_name({&element}), std::move(content)};
  }

 private:
  static Edits edits_of(const ChildBatch& batch, Comments comments) {
    Edits edits;
    if (!batch.parts.empty())
      edits.emplace_back(Keep{batch.select(), comments, batch.has_grandchildren, batch.leaving});
    return edits += batch.appended;
  }

  std::vector<size_t> segments_like(const Particle& leaf) const {
    std::vector<size_t> ranks;
    for (size_t rank = 0; rank < source_segments_.size(); ++rank) {
      if (source_segments_[rank].has_leaf_like(leaf)) ranks.push_back(rank);
    }
    return ranks;
  }

  // The source has one segment for these children. The target has a short segment, and another for the rest.
  bool is_split(const Segment& first, const Segment& last, const Particle& leaf) const {
    const std::vector<size_t> ranks = segments_like(leaf);
    return first.is_group && first.occurs.max == schema::kUnbounded && !last.is_group &&
           last.occurs.max != schema::kUnbounded && ranks.size() == 1 && !source_segments_[ranks[0]].is_group;
  }

  // A predicate for the children that this segment takes, if they are split between two.
  std::string share_of(const Particle& leaf, const Segment& segment) const {
    for (const Segment& other : target_segments_) {
      if (&other == &segment || !other.has_leaf_like(leaf)) continue;
      return &segment < &other ? fmt::format("[position() <= last() - {}]", other.occurs.max)
                               : fmt::format("[position() > last() - {}]", segment.occurs.max);
    }
    return "";
  }

  void add_wildcard(const Particle& leaf, const std::string& share, ChildBatch& batch) {
    const MemberMapping& mapping = source_.mapping;
    schema::Members others = schema::members_of(to_);
    for (const Link& each : mapping.links)
      others += each.levels_up == 0 ? schema::Members{each.source[0]} : schema::Members{};
    (others += mapping.removed) += mapping.leaving;
    std::erase_if(others,
                  [&](const schema::Member& each) { return !each.element || !leaf.wildcard->admits(each.name()); });

    std::string test = names_.wildcard_test(*leaf.wildcard);
    if (!others.empty()) test += fmt::format(" and not({})", names_.self_test(others));
    batch.add({fmt::format("*[{}]{}", test, share), share.empty() ? test : "", true});
    if (!share.empty()) shared_tests_.insert(test);
    for (const size_t rank : segments_like(leaf)) batch.add_source_segment(rank);
  }

  void add_link(const Link& link, const std::string& share, ChildBatch& batch) {
    const bool is_grandchild = link.source.size() > 1;
    batch.add(is_grandchild ? ChildBatch::Part{link.select(names_) + share, "", link.repeats}
                            : part_for(source_.type, names_, link.source[0], share));
    batch.has_grandchildren = batch.has_grandchildren || is_grandchild;
    for (const size_t rank : segments_that_take(source_segments_, link.source[0].name()))
      batch.add_source_segment(rank);
  }

  void add_element(const Element& element, const Segment& segment, const std::string& share, ChildBatch& batch) {
    const schema::Member member{&element};
    const Links direct = links_to(links_, member);
    Links inside = links_into(links_, member);
    std::erase_if(inside, [](const Link& each) { return each.is_inherited; });
    const bool is_first_time = written_.insert(element.name).second;
    if (merge(element, segment, direct, batch)) return;

    for (const Link& link : direct) {
      if (link.is_in_place) {
        add_link(link, share, batch);
      } else if (is_first_time) {
        batch.appended += link.source.empty() ? source_.itself : Edits{Keep{link.select(names_)}};
        if (!link.source.empty())
          site_.reasons->push_back(fmt::format("{} comes from {}", member.step(), link.select(names_)));
      }
    }

    // A wildcard may have let in the new name. A document that is migrated already has it too, unless in another
    // namespace.
    const bool is_new_name =
        job_ != Job::kFillNewParent && schema::occurrences(source_.type.particle, element.name).max == 0;
    const bool may_be_there =
        !names_.moves_main_namespace() || std::ranges::any_of(source_.type.particle.leaves(), &Particle::wildcard);
    Links present = direct;
    if (is_new_name && may_be_there) {
      batch.add(part_for(source_.type, names_, member, share));
      present.push_back({.source = {member}});
    }

    const bool is_new_parent = !inside.empty() || &element == source_.always_created;
    if (!is_first_time || std::ranges::any_of(direct, &Link::is_sure)) return;
    batch.appended += is_new_parent ? wrap(element, segment, inside, present) : add(element, segment, direct, present);
  }

  // The source has two segments for a bare wrapper, and the target has room for one.
  bool merge(const Element& element, const Segment& segment, const Links& direct, ChildBatch& batch) {
    if (job_ != Job::kSortChildren || segment.is_group || segment.occurs.max != 1 || !is_bare_wrapper(*element.type))
      return false;
    const bool is_plain = direct.size() == 1 && direct[0].has_own_source() && direct[0].is_in_place;
    if (!is_plain || segments_that_take(source_segments_, direct[0].source[0].name()).size() < 2) return false;

    const std::string select = direct[0].select(names_);
    const Create merged{
        Create::Kind::kNewElement, names_.target_name({&element}), {Keep{select + "/@*"}, Keep{select + "/node()"}}};
    batch.appended += {Keep{select, Comments::kGoAlong, false, local_names_of(direct)}, only_if(select, {merged})};
    site_.reasons->push_back(fmt::format("all {} elements become one", element.name.local));
    merged_.insert(direct[0].source[0]);
    return true;
  }

  // Where the document has that parent, its own rule takes these in.
  Edits wrap(const Element& parent, const Segment& segment, Links inside, const Links& present) {
    const bool is_always_made =
        (segment.occurs.min > 0 && !segment.required_with && !segment.is_group) || &parent == source_.always_created;
    if (!inside.empty()) {
      site_.reasons->push_back(fmt::format("{} now {} inside {}", join_some(local_names_of(inside), 6),
                                           inside.size() == 1 ? "goes" : "go", parent.name.local));
    }

    const std::string has_content = selects_of(inside, names_, " or ");
    const std::string has_parent = selects_of(present, names_, " or ");
    std::string test = is_always_made ? "" : has_content;
    if (!present.empty())
      test = is_always_made ? fmt::format("not({})", has_parent)
                            : fmt::format("({}) and not({})", has_content, has_parent);
    if (inside.size() == 1 && !is_always_made) inside[0].is_sure = true;

    Edits edits;
    ChildWriter inner(source_, *parent.type, std::move(inside), site_.new_member({&parent}), Job::kFillNewParent);
    Edit made = inner.as_new_parent(parent, {}, edits);
    edits.push_back(std::move(made));
    return test.empty() ? edits : Edits{only_if(test, std::move(edits))};
  }

  // A test for the siblings with which the element is required. Empty if it always is, and none if it never is.
  std::optional<std::string> required_if(const Segment& segment, const Links& direct) {
    if (job_ == Job::kOnlyAddChildren || segment.is_group || segment.occurs.min != 1 ||
        segment.leaves[0]->substitution_group().size() != 1)
      return std::nullopt;
    if (!segment.required_with) return "";

    const auto was_required_too = [&](const Link& link) {
      return link.is_in_place &&
             std::ranges::any_of(segments_that_take(source_segments_, link.source[0].name()), [&](size_t rank) {
               return source_segments_[rank].required_with && source_segments_[rank].occurs.min > 0;
             });
    };
    Links siblings;
    for (const Particle* leaf : *segment.required_with) {
      if (!leaf->element || leaf == segment.leaves[0]) continue;
      siblings += links_to(links_, {leaf->element});
      if (job_ != Job::kFillNewParent) siblings.push_back({.source = {{leaf->element}}});
    }
    if (siblings.empty() || std::ranges::any_of(direct, was_required_too)) return std::nullopt;
    return selects_of(siblings, names_, " or ");
  }

  Edits add(const Element& element, const Segment& segment, const Links& direct, const Links& present) {
    PendingRules rules = site_.new_rules.below(element.name.local);
    const PlaceRule* rule = rules.one_here(Request::Kind::kCompute);
    const bool is_computed = rule && makes_absent_node(*rule, direct);
    if (rule && !is_computed) rules = {};

    const std::optional<std::string> condition = is_computed ? "" : required_if(segment, direct);
    if (!condition) return {};
    const std::optional<Edit> made =
        source_.additions.element(element, rules, key_among_branches(source_.type, element, names_));
    // An empty element, where a document chose to leave it out, would state a fact.
    if (!made || (names_.is_upgrade() && !direct.empty() && !holds_value(*made))) return {};

    site_.reasons->push_back(element.name.local + (is_computed ? " is computed" : " is now required"));
    std::vector<std::string> tests;
    if (!present.empty()) tests.push_back("not(" + selects_of(present, names_, " or ") + ")");
    if (!condition->empty()) tests.push_back("(" + *condition + ")");
    return {tests.empty() ? *made : only_if(join(tests, " and "), {*made})};
  }

  ChildBatch batch_for(const Segment& segment) {
    ChildBatch batch;
    for (const Particle* leaf : segment.leaves) {
      const std::string share = share_of(*leaf, segment);
      if (leaf->wildcard && job_ != Job::kFillNewParent) add_wildcard(*leaf, share, batch);
      for (const Element* each : leaf->substitution_group()) add_element(*each, segment, share, batch);
      if (!share.empty()) batch.source_segments = {0, schema::kUnbounded};
    }
    return batch;
  }

  void make_batches() {
    const bool source_is_ordered = std::ranges::none_of(source_segments_, &Segment::in_any_order);
    bool is_reordered = false;
    uint64_t reached = 0;
    for (const Segment& segment : target_segments_) {
      ChildBatch batch = batch_for(segment);
      const bool is_in_order = segment.in_any_order || !batch.has_source() || reached == 0 ||
                               (source_is_ordered && reached <= batch.source_segments.min);
      is_reordered = is_reordered || (!is_in_order && !batch.has_grandchildren);
      if (batch.has_source()) reached = schema::saturating_add(batch.source_segments.max, 1);

      const bool can_join =
          !batches_.empty() && is_in_order && (batches_.back().appended.empty() || segment.in_any_order);
      if (can_join) {
        batches_.back().add(batch);
      } else {
        batches_.push_back(std::move(batch));
      }
    }
    if (is_reordered && job_ != Job::kOnlyAddChildren)
      site_.reasons->emplace_back("the children are put in the new order");
  }

  Edits order_guards() {
    Edits guards;
    for (const Segment& group :
         names_.is_upgrade() && batches_.size() > 1 ? source_segments_ : std::vector<Segment>{}) {
      std::vector<schema::Members> sorted;
      for (const Segment& segment : group.is_group ? target_segments_ : std::vector<Segment>{}) {
        schema::Members& members = sorted.emplace_back();
        for (const Link& link : links_) {
          const bool is_sorted = link.is_in_place && !segment.in_any_order && !merged_.contains(link.source[0]);
          if (is_sorted && group.takes(link.source[0].name()) && segment.takes(link.target[0].name()))
            members.push_back(link.source[0]);
        }
      }
      guards += order_guard(sorted, names_);
    }
    return guards;
  }

  const ChildSource& source_;
  XPathNames& names_;
  const Type& to_;
  const Links links_;
  const Site site_;
  const Job job_;
  const std::vector<Segment> source_segments_;
  std::vector<Segment> target_segments_;
  std::vector<ChildBatch> batches_;
  std::set<QName> written_;
  std::set<schema::Member> merged_;
  std::set<std::string> shared_tests_;  // Of the wildcards whose children are split.
};

// Whether the target gets a child that the source has not in that place.
bool gets_new_child(const ChildSource& source, const Type& to, const Site& site) {
  const auto comes_from_elsewhere = [&](const Link& link) {
    if (!link.target[0].element || link.is_inherited) return false;
    if (link.target.size() == 1) return !link.is_in_place;
    return std::ranges::none_of(links_to(source.mapping.links, link.target[0]), &Link::is_sure);
  };
  const auto is_computed = [&](const Element* child) {
    const PlaceRule* rule = site.new_rules.below(child->name.local).one_here(Request::Kind::kCompute);
    if (!rule) return false;
    const Links links = links_to(source.mapping.links, {child});
    return makes_absent_node(*rule, links) && std::ranges::none_of(links, &Link::is_sure);
  };
  return source.always_created || std::ranges::any_of(source.mapping.links, comes_from_elsewhere) ||
         std::ranges::any_of(schema::declared_children(to.particle), is_computed);
}

}  // namespace

ChildOrder order_children(const ChildSource& source, const Type& to, const Site& site) {
  if (!to.holds_elements()) return {.keeps_children = true};
  const bool has_new_child = gets_new_child(source, to, site);
  const Links& links = source.mapping.links;

  // Moving elements in running text would change what it says. A text that has no room goes only for a --compute.
  const bool has_text = source.type.content == Type::Content::kMixed || source.type.content == Type::Content::kSimple;
  const bool loses_text = to.content == Type::Content::kElements && site.new_rules.computes_a_member();
  if (has_text && !loses_text) {
    return {true, has_new_child ? ChildWriter(source, to, links, site, ChildWriter::Job::kOnlyAddChildren).only_added()
                                : Edits{}};
  }

  if (!has_new_child && fits_already(source.type, to, source.mapping, source.names)) return {.keeps_children = true};
  if (const std::optional<KeepOneChild> one = keep_one_child(source.type, to, links)) {
    site.reasons->emplace_back("only one of the children may stay");
    return {.edits = {*one}};
  }
  return ChildWriter(source, to, links, site, ChildWriter::Job::kSortChildren).sorted();
}

Edit new_parent(const ChildSource& source, const Element& element, const Links& links, const Site& site,
                const Edits& text) {
  Edits comments_before;  // None, as no link is in place here.
  return ChildWriter(source, *element.type, links, site, ChildWriter::Job::kFillNewParent)
      .as_new_parent(element, text, comments_before);
}

}  // namespace xsdlift::derive
