// Each direction walks sites from the roots, breadth first and the usual before the unusual, so that a change meets
// its smallest and plainest witness first. A change that no site blames is proved compatible.
#include "diff/judge.h"

#include <fmt/format.h>

#include <algorithm>

#include "changes/structure.h"
#include "diff/content_pair.h"
#include "diff/identity_checks.h"
#include "diff/value_checks.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

template <class Component>
const Unsupported* taint_of(const Component* own, const Component* other, const Unsupported* known) {
  for (const Component* each : {own, other}) {
    if (!known && !each->unsupported.empty()) known = each->unsupported.data();
  }
  return known;
}

// Whether a document has reason to name `type`: it allows what the declared type does not.
bool is_needed(const Type& type, const Type& declared) {
  if (declared.is_simple()) return false;
  const auto is_new = [&](const Attribute& each) { return !declared.attribute(each.name); };
  return declared.abstract || type.particle.leaves().size() > declared.particle.leaves().size() ||
         std::ranges::any_of(type.attributes, is_new) || (type.any_attribute && !declared.any_attribute);
}

class Judge {
 public:
  explicit Judge(Hearing& hearing)
      : hearing_(hearing), deltas_(hearing.deltas), costs_(hearing.generator.costs()), value_checks_(hearing) {}

  void run() {
    std::vector<const Element*> roots = document_elements(hearing_.own);
    std::erase_if(roots, [&](const Element* each) { return !std::ranges::binary_search(deltas_.roots, each->name); });
    // Witnesses read best under the roots that real documents have.
    for (const Element* root : roots) add_root(root->name);
    drain(usual_);
    for (const QName& name : deltas_.roots) add_root(name);
    drain(usual_);
    drain(unusual_);
    for (const Pair<const Type*>& types : deltas_.unused_types) add_unused_type(types);
    drain(unusual_);
    for (const ChangeId change : deltas_.uninterpreted) {
      hearing_.judgements[change] = {Verdict::kUnknown, "XSD 1.1 constructs are not interpreted"};
    }
  }

  Judgement namespace_witness() {
    for (const Site& site : sites_) {
      if (site.parent || costs_.of(*site.child.declaration) >= kUnbuildable || is_undeclared(*site.child.declaration))
        continue;
      auto root = hearing_.witnesses.document(site, hearing_.generator.smallest(site.child));
      if (!root) continue;
      root->focus = true;
      Judgement judgement = hearing_.witnesses.confirm(*root, false);
      judgement.last_line = judgement.first_line;
      return judgement;
    }
    return {Verdict::kUnknown, "no document of the schema could be made to show it"};
  }

 private:
  void drain(std::deque<Site*>& queue) {
    for (; !queue.empty(); queue.pop_front()) check_element(*queue.front());
  }

  ChangeId global_change(const QName& name) const {
    const ChangeId* change = find_in(deltas_.global_elements, name);
    return change ? *change : kNoChange;
  }

  void add_root(const QName& name) {
    const Element* own = hearing_.own.element(name);
    if (!own) return;
    add({.child = {name, own},
         .other = hearing_.other.element(name),
         .owner = global_change(name),
         .taint = taint_of(&hearing_.own, &hearing_.other, nullptr)});
  }

  // Without `other`, the other side has no declaration for the element.
  void add(Site site) {
    const Element* own = site.child.declaration;
    // Nothing that is skipped can break, but an ID there is lost to the references.
    const bool harmless =
        site.other == &builtins().skipped_element && (is_undeclared(*own) || hearing_.references.empty());
    if (harmless || costs_.of(*own) == kImpossible) return;
    const ElementDelta* delta = find_in(deltas_.elements, hearing_.pair_of(own, site.other));
    if (delta) site.owner = kNoChange;
    // Most elements of a large schema are unchanged leaves. The first of each type is kept, as an opening.
    const bool is_plain =
        delta && delta->all.empty() && own->type == site.other->type && own->type->is_simple() && !own->preset;
    if (is_plain && site.parent && !plain_types_.insert(own->type).second) return;
    if (site.other) site.taint = taint_of(own, site.other, site.taint);
    const bool unusual = !site.unusual.empty();
    const auto key = [&](bool as_unusual) {
      return std::tuple(own, site.other, site.owner, site.taint != nullptr, as_unusual);
    };
    if (seen_elements_.contains(key(false)) || !seen_elements_.insert(key(unusual)).second) return;
    (unusual ? unusual_ : usual_).push_back(&sites_.emplace_back(std::move(site)));
  }

  void add_unused_type(const Pair<const Type*>& types) {
    const Type& own = *types.at(hearing_.direction);
    const Type& other = *types.at(1 - hearing_.direction);
    if (own.abstract || other.abstract) return;
    if (deltas_.roots.empty() && openings_.empty()) {
      const Element* undeclared = &builtins().undeclared_element;
      openings_[undeclared->type] =
          &sites_.emplace_back(Site{.child = {{"", "root"}, undeclared}, .other = undeclared});
    }
    for (const Type* base = &own; base; base = base->base) {
      const Site* const* opening = find_in(openings_, base);
      if (!opening || !can_have_type(*(*opening)->child.declaration, &own) ||
          !can_have_type(*(*opening)->other, &other))
        continue;
      return check_as(**opening, own, other,
                      deltas_.roots.empty()
                          ? "no element has this type, so only schemas or documents that name it break"
                          : kUnusualType,
                      nullptr);
    }
  }

  void taint(const Site& site, const ChangeIds& changes) {
    for (const ChangeId change : site.taint ? changes : ChangeIds{}) hearing_.rule(site, change, {});
  }

  void check_element(Site& site) {
    if (site.owner != kNoChange && hearing_.is_settled(site, kNoChange)) return;
    const Element& own = *site.child.declaration;
    const Costs::Form cheapest = costs_.cheapest_form(own);
    site.own_type = cheapest.type;
    const ElementDelta* delta = find_in(deltas_.elements, hearing_.pair_of(&own, site.other));
    const ElementDelta known = delta ? *delta : ElementDelta{};
    taint(site, known.all);
    if (!site.other || site.other->abstract)
      hearing_.show(site, known.abstract, hearing_.generator.smallest(site.child));
    if (!site.other) return;
    if (own.type->is_builtin() && own.type == site.other->type && !own.preset && !site.other->preset)
      openings_.try_emplace(own.type, &site);
    check_types(site, delta);
    if (own.nillable && !(own.preset && own.preset->fixed) &&
        (!site.other->nillable || (site.other->preset && site.other->preset->fixed))) {
      Item item = hearing_.witnesses.shell(site);
      make_nil(item);
      hearing_.show(site, site.other->nillable ? known.preset : known.nillable, std::move(item));
    }
    check_constraints(hearing_, site, delta);
  }

  // The declared type, then each that xsi:type can name.
  void check_types(const Site& site, const ElementDelta* delta) {
    const Element& own = *site.child.declaration;
    const Element& other = *site.other;
    if (!own.type->abstract) check_as(site, *own.type, *other.type, "", delta);
    if (is_undeclared(other) && !is_undeclared(own)) return;
    std::vector<const Type*> named = alternative_types(own);
    if (!own.type->name.empty() && !own.type->abstract && (!is_undeclared(own) || site.child.brings_type))
      named.push_back(own.type);
    for (const Type* type : named) {
      const Type* there = hearing_.other.type(type->name);
      const std::string unusual = is_needed(*type, *own.type) ? "" : kUnusualType;
      if (can_have_type(other, there)) {
        if (type != own.type || there != other.type) check_as(site, *type, *there, unusual, delta);
        continue;
      }
      const ChangeId* lost = delta ? find_in(delta->alternatives, type->name) : nullptr;
      const TypeDelta* declared = find_in(deltas_.types, hearing_.pair_of(own.type, other.type));
      const ChangeId change =
          lost ? *lost
               : first_of({delta ? delta->type : kNoChange, declared ? declared->abstract : kNoChange,
                           delta ? delta->blocked : kNoChange});
      if (costs_.of(*type) == kImpossible || hearing_.is_settled(site, change, !unusual.empty())) continue;
      Site typed = site;
      typed.own_type = type;
      Item item = hearing_.witnesses.smallest(typed);
      name_type(item, *type);
      hearing_.show(site, change, std::move(item), unusual);
    }
  }

  void check_as(const Site& element, const Type& own, const Type& other, const std::string& unusual,
                const ElementDelta* declaration) {
    if (costs_.of(own) == kImpossible) return;
    const TypeDelta* delta = find_in(deltas_.types, hearing_.pair_of(&own, &other));
    const bool declared = &own == element.child.declaration->type && &other == element.other->type;
    Site made = element;
    made.own_type = &own;
    made.other_type = &other;
    made.child.brings_type = made.child.brings_type || !declared;
    made.taint = taint_of(&own, &other, element.taint);
    made.owner = delta ? kNoChange : first_of({declared && declaration ? declaration->type : kNoChange, element.owner});
    if (made.unusual.empty()) made.unusual = unusual;
    const auto key = [&](bool as_unusual) {
      return std::tuple(&own, &other, made.owner, made.taint != nullptr, as_unusual);
    };
    const bool is_new = !seen_types_.contains(key(false)) && seen_types_.insert(key(!made.unusual.empty())).second;
    if (!is_new && !element.child.declaration->preset && !element.other->preset) return;
    const Site& site = sites_.emplace_back(std::move(made));
    if (is_new) check_inside(site, delta);
    ValueDelta text{delta ? delta->content : kNoChange, declaration ? declaration->preset : kNoChange};
    if (delta) text.facets = delta->facets;
    if (delta && text.type == kNoChange && own.content != other.content && !delta->edits.empty())
      text.type = delta->edits[0];
    value_checks_.check_text(site, text);
  }

  void check_inside(const Site& site, const TypeDelta* delta) {
    if (delta) taint(site, delta->all);
    if (site.other_type->abstract)
      hearing_.show(site, delta ? delta->abstract : kNoChange, hearing_.witnesses.smallest(site));
    value_checks_.check_attributes(site, delta);
    if (site.own_type->particle.children.empty() && site.other_type->particle.can_be_empty()) return;
    if (site.owner != kNoChange && hearing_.is_settled(site, kNoChange)) return;
    const Alignment* alignment = delta && delta->alignment ? &*delta->alignment : nullptr;
    ContentPair& content = contents_.emplace_back(hearing_, *site.own_type, *site.other_type, alignment);
    const auto change_for = [&](size_t edit) {
      return !delta ? kNoChange : edit == Slot::kNoEdit ? delta->content : delta->edits[edit];
    };
    for (const ContentPair::Gap& gap :
         content.gaps([&](size_t edit) { return hearing_.is_settled(site, change_for(edit)); })) {
      const std::string unusual = gap.unusual ? kUnusualName : "";
      if (gap.children)
        hearing_.show(site, change_for(gap.edit), hearing_.witnesses.with_children(site, *gap.children), unusual);
      if (!gap.children) hearing_.rule(site, change_for(gap.edit), {Verdict::kUnknown, gap.undecided}, unusual);
    }
    for (const ContentPair::Meeting& meeting : content.meetings()) {
      const ChangeId cause = alignment ? cause_of(meeting, *delta) : change_for(Slot::kNoEdit);
      if (!meeting.undecided.empty()) hearing_.rule(site, cause, {Verdict::kUnknown, meeting.undecided});
      add_child(site, content, meeting, meeting.name, cause);
      if (meeting.own->wildcard && meeting.other->wildcard) add_globals(site, content, meeting, cause);
    }
  }

  // The edit that lets these two leaves take the same child.
  static ChangeId cause_of(const ContentPair::Meeting& meeting, const TypeDelta& delta) {
    const Slot& own = delta.alignment->slot_of(*meeting.own);
    const Slot& other = delta.alignment->slot_of(*meeting.other);
    for (const Edit::Kind kind : {Edit::Kind::kPresence, Edit::Kind::kLeaf, Edit::Kind::kOccurs}) {
      for (const Slot* slot : meeting.own->element ? std::array{&own, &other} : std::array{&other, &own}) {
        if (slot->edit(kind) != Slot::kNoEdit && (&own != &other || kind == Edit::Kind::kLeaf))
          return delta.edits[slot->edit(kind)];
      }
    }
    return &own == &other || delta.edits.empty() ? kNoChange : delta.edits[0];
  }

  void add_child(const Site& parent, ContentPair& content, const ContentPair::Meeting& meeting, const QName& name,
                 ChangeId cause) {
    const Element* undeclared = &builtins().undeclared_element;
    const Element* own = hearing_.own.declaration_for(*meeting.own, name);
    if (!own && hearing_.own.element(name)) return;
    Site site{.parent = &parent,
              .child = {name, own ? own : undeclared, !own},
              .unusual = parent.unusual,
              .taint = parent.taint};
    site.other = hearing_.other.declaration_for(*meeting.other, name);
    if (!site.other) site.other = meeting.other->element ? meeting.other->element : hearing_.other.element(name);
    // That a strict wildcard refuses undeclared names is a matter of the content model.
    if (!site.other && !hearing_.own.element(name)) return;
    const bool same_rule = meeting.own->wildcard && meeting.other->wildcard &&
                           meeting.own->wildcard->process == meeting.other->wildcard->process;
    site.owner = first_of({parent.owner, same_rule ? kNoChange : cause, global_change(name), cause});
    if (site.child.declaration == undeclared && site.other != undeclared)
      site.unusual = own ? kUnusualName : kUnusualType;
    if (site.child.declaration == undeclared && site.other == undeclared) site.owner = kNoChange;
    site.siblings = [&content, leaf = meeting.own, found = meeting.context, name]() mutable {
      return found ? found : content.context(*leaf, name);
    };
    add(std::move(site));
  }

  void add_globals(const Site& parent, ContentPair& content, const ContentPair::Meeting& meeting, ChangeId cause) {
    const Wildcard& own = *meeting.own->wildcard;
    const Wildcard& other = *meeting.other->wildcard;
    const Wildcard shared = own.intersected(other);
    const ChangeId owner = first_of({parent.owner, own.process == other.process ? kNoChange : cause});
    if (other.process == Process::kSkip ||
        !seen_wildcards_
             .emplace(shared.negated, shared.namespaces, own.process, other.process, owner, parent.unusual.empty())
             .second) {
      return;
    }
    for (const Schema* schema : {&hearing_.own, &hearing_.other}) {
      for (const Element* global : schema->elements_in_order) {
        if (shared.admits(global->name.ns)) add_child(parent, content, meeting, global->name, cause);
      }
    }
  }

  Hearing& hearing_;
  const Deltas& deltas_;
  Costs& costs_;
  ValueChecks value_checks_;
  std::deque<Site> sites_;
  std::deque<Site*> usual_, unusual_;
  std::deque<ContentPair> contents_;
  std::map<const Type*, const Site*> openings_;  // Where an element has a built-in type on both sides.
  std::set<const Type*> plain_types_;
  std::set<std::tuple<const Element*, const Element*, ChangeId, bool, bool>> seen_elements_;
  std::set<std::tuple<const Type*, const Type*, ChangeId, bool, bool>> seen_types_;
  std::set<std::tuple<bool, std::set<std::string>, Process, Process, ChangeId, bool>> seen_wildcards_;
};

Change namespace_change(const SchemaPair& pair) {
  Change change{.kind = "namespace", .path = "/"};
  Pair<std::string> shown;
  for (const size_t side : {kOld, kNew}) {
    const SchemaFile& main = pair.schema(side).files->main();
    change.states.at(side) = State{main.target_namespace, main.document.locate(main.document.root())};
    shown.at(side) = main.target_namespace.empty() ? "none" : main.target_namespace;
    change.shapes.at(side) = Shape{"namespace", "", false, {{shown.at(side), "", true}}};
  }
  change.message = fmt::format("the target namespace changed from {} to {}", shown[kOld], shown[kNew]);
  return change;
}

}  // namespace

std::vector<Change> judge(const SchemaPair& pair, const Deltas& deltas) {
  Pair<std::optional<Hearing>> hearings;
  Change moved = namespace_change(pair);
  for_both([&](size_t direction) {
    Judge one(hearings.at(direction).emplace(pair, deltas, Direction{direction}));
    one.run();
    if (pair.has_moved()) moved.judgements.at(direction) = one.namespace_witness();
  });
  std::vector<Change> changes = deltas.changes;
  for (const Direction direction : kDirections) {
    Hearing& hearing = *hearings.at(direction);
    for (size_t at = 0; at < hearing.judgements.size(); ++at) {
      Change* change = at < deltas.changes.size() ? &changes[at] : &hearing.made_up[at - deltas.changes.size()];
      if (at >= deltas.changes.size()) {
        const auto same = std::find_if(changes.begin() + std::ssize(deltas.changes), changes.end(),
                                       [&](const Change& each) { return each.path == change->path; });
        change = same == changes.end() ? &changes.emplace_back(*change) : &*same;
      }
      change->judgements.at(direction) = std::move(hearing.judgements[at]);
    }
  }
  if (pair.has_moved()) changes.push_back(std::move(moved));
  return changes;
}

}  // namespace xsdlift
