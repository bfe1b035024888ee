#include "diff/impact.h"

#include <algorithm>
#include <filesystem>

#include "base/files.h"
#include "base/text.h"
#include "diff/causes.h"
#include "diff/file_pairs.h"
#include "diff/value_blame.h"
#include "language/content.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

// The document as the two models see it: with its root in their shared namespace.
Item as_modelled(const Document& document, const std::optional<NamespaceMove>& move) {
  Item root = Item::from(document.root());
  root.walk([&](Item& item) {
    const auto relocate = [&](QName& name) { name.ns = move && name.ns == move->from ? move->to : name.ns; };
    if (&item == &root || !move || !move->from.empty() || move->qualify_locals) relocate(item.name);
    for (auto& [name, value] : item.attributes) {
      if (!name.ns.empty()) relocate(name);
      auto type = name == xsi("type") && move ? resolve_name(item.node, value.text) : std::nullopt;
      if (!type) continue;
      relocate(*type);
      value.text = type->expanded();
      item.node = nullptr;
    }
  });
  return root;
}

// Traces the faults of one document under the new schema to the changes that cause them.
class Tracer {
 public:
  explicit Tracer(const Judged& judged)
      : judged_(judged),
        deltas_(judged.deltas),
        changes_(judged.changes),
        validators_{ItemValidator(*deltas_.schemas[kOld], values_), ItemValidator(*deltas_.schemas[kNew], values_)} {}

  std::set<ChangeId> trace(Item document) {
    Pair<Item> roots{document, std::move(document)};
    validators_[kOld].validate(roots[kOld]);
    const std::vector<ItemFault> faults = validators_[kNew].validate(roots[kNew]);
    blamed_.clear();
    places_.clear();
    link(roots[kOld], roots[kNew], nullptr);
    for (const ItemFault& fault : faults) {
      found_ = false;
      trace(fault);
      // Inside what the old schema did not declare, the cause is the change that declares it.
      for (const Item* item = fault.item; item && !found_; item = places_.at(item).parent) blame_declaration(*item);
    }
    return blamed_;
  }

 private:
  struct Place {
    Item* before;
    const Item* parent;
  };

  void link(Item& before, const Item& after, const Item* parent) {
    places_[&after] = {&before, parent};
    auto other = after.children.begin();
    for (Item& child : before.children) link(child, *other++, &after);
  }

  bool can_break(ChangeId change) const {
    return change != kNoChange && changes_[deltas_.listed_as(change)].verdict(kBackward) != Verdict::kCompatible;
  }

  void blame(ChangeId change) {
    if (can_break(change)) blamed_.insert(deltas_.listed_as(change));
    found_ = found_ || can_break(change);
  }

  void blame_first(std::initializer_list<ChangeId> candidates) {
    for (const ChangeId change : candidates) {
      if (!found_) blame(change);
    }
  }

  const TypeDelta* type_delta(const Item& after) const {
    return find_in(deltas_.types, {places_.at(&after).before->type, after.type});
  }

  void blame_declaration(const Item& item) {
    if (const ElementDelta* delta =
            find_in(deltas_.elements, {places_.at(&item).before->declaration, item.declaration}))
      blame(delta->type);
    const Item* parent = places_.at(&item).parent;
    const TypeDelta* around = parent ? type_delta(*parent) : nullptr;
    for (const ChangeId change : around && !found_ ? around->edits : ChangeIds{}) {
      if (changes_[change].path.ends_with("/" + item.name.display()) || changes_[change].kind == "wildcard")
        blame(change);
    }
    if (const ChangeId* global = find_in(deltas_.global_elements, item.name)) blame_first({*global});
  }

  void blame_facets(const std::vector<FacetEdit>& facets, const Value& value) {
    for (const FacetEdit& edit : facets) {
      const bool nested = edit.types[kOld] != value.type;
      const Type& demand = values_.keep(only_facet(edit.facet, *edit.types[kOld], *edit.types[kNew]));
      if (nested || !values_.accepts(demand, value.text)) blame(edit.change);
    }
  }

  void blame_edits(const Item& before, const Item& after, const TypeDelta& delta) {
    std::vector<QName> names;
    Word word;
    for (const Item& child : after.children) {
      word += static_cast<Symbol>(std::ranges::find(names, child.name) - names.begin());
      if (word.back() == names.size()) names.push_back(child.name);
    }
    const auto leaf_term = [&](size_t side, const Particle& leaf, const QName* member) {
      Word taken;
      for (Symbol symbol = 0; symbol < names.size(); ++symbol) {
        if (member ? names[symbol] == *member
                   : deltas_.schemas.at(side)->declaration_for(leaf, names[symbol]) != nullptr)
          taken += symbol;
      }
      return values_.terms().symbols(SymbolSet::of(taken));
    };
    for (size_t edit = 0; before.type && edit < delta.edits.size(); ++edit) {
      if (!can_break(delta.edits[edit])) continue;
      const auto fits = [&](const Alignment::Sides& sides) {
        return values_.terms().matches(delta.alignment->term(values_.terms(), sides, kNew, leaf_term), word);
      };
      const bool breaks_alone =
          !fits([&](size_t each) { return each == edit || !can_break(delta.edits[each]) ? kNew : kOld; });
      if (breaks_alone || fits([&](size_t each) { return each == edit ? kOld : kNew; })) blame(delta.edits[edit]);
    }
  }

  void blame_identity(const Constraint* constraint) {
    const std::set<ChangeId>* changes = find_in(judged_.by_constraint, constraint);
    for (const ChangeId change : changes ? *changes : std::set<ChangeId>{}) blame(change);
  }

  void trace(const ItemFault& fault) {
    Item& before = *places_.at(fault.item).before;
    const ElementDelta* found = find_in(deltas_.elements, {before.declaration, fault.item->declaration});
    const ElementDelta element = found ? *found : ElementDelta{};
    const TypeDelta* type = type_delta(*fault.item);
    if (fault.kind == Fault::Kind::kIdentity) return blame_identity(fault.constraint);
    if (fault.subject == xsi("nil")) blame(element.nillable);
    if (fault.subject == xsi("type") && before.type && before.declaration && fault.item->declaration) {
      const Inherited inherited{kNoChange, element.type, element.preset, element.blocked};
      blame(Causes(deltas_, kBackward)
                .of_type_name(before.type->name, *before.declaration, *fault.item->declaration, inherited));
    }
    if (fault.kind == Fault::Kind::kElement)
      blame_first({element.abstract, type ? type->abstract : kNoChange, element.preset});
    if (type && fault.kind == Fault::Kind::kChildren) blame_edits(before, *fault.item, *type);
    if (type && fault.kind == Fault::Kind::kText) blame_facets(type->facets, before.content);
    if (fault.kind == Fault::Kind::kText || fault.kind == Fault::Kind::kChildren)
      blame_first({type ? type->content : kNoChange, element.preset});
    if (!type || fault.subject.empty() || fault.subject.ns == kXsiNamespace) return;
    const AttributeDelta* attribute = find_in(type->attributes, fault.subject);
    if (!attribute) attribute = find_in(deltas_.global_attributes, fault.subject);
    const Value* value = before.attribute(fault.subject);
    if (attribute && value) blame_facets(attribute->value.facets, *value);
    if (attribute && value) blame_first({attribute->value.type, attribute->value.preset});
    blame_first({attribute ? attribute->use : kNoChange, type->any_attribute});
  }

  const Judged& judged_;
  const Deltas& deltas_;
  const std::vector<JudgedChange>& changes_;
  Values values_;
  Pair<ItemValidator> validators_;
  std::map<const Item*, Place> places_;
  std::set<ChangeId> blamed_;
  bool found_ = false;
};

// One side's schema under its own target namespace.
class SideChecker {
 public:
  SideChecker(const SchemaPair& pair, size_t side)
      : unmoved_(pair.move(side) ? std::optional(read_schema_leniently(pair.schema(side).files)) : std::nullopt),
        schema_(unmoved_ ? *unmoved_ : pair.schema(side)),
        validator_(schema_) {}

  bool declares(const QName& root) const { return schema_.element(root) != nullptr; }

  bool accepts(const Document& document) {
    validator_.begin(Detail::kVerdict);
    walk_tree(document.tree(), validator_);
    return declares(name_of(document.root())) && validator_.take_faults().empty();
  }

 private:
  std::optional<Schema> unmoved_;
  const Schema& schema_;
  Validator validator_;
};

}  // namespace

void ImpactSurvey::add(const SchemaPair& pair, Judged& judged) {
  SideChecker before(pair, kOld);
  SideChecker after(pair, kNew);
  Tracer tracer(judged);

  const auto add_broken = [&](const Document& document, const std::string& name) {
    std::set<ChangeId> changes = tracer.trace(as_modelled(document, pair.move(kOld)));
    if (pair.has_moved()) changes.insert(judged.changes.size() - 1);

    impact_.broken.add(name);
    if (changes.empty()) impact_.untraced.add(name);
    for (const ChangeId change : changes) judged.changes[change].broken.add(name);
  };

  const auto take = [&](const std::string& name, const std::function<Document()>& load) {
    std::optional<Document> document;
    try {
      document = load();
    } catch (const ParseError& error) {
      if (before.declares(error.root())) impact_.invalid_before.add(name);
      return before.declares(error.root());
    } catch (const UnreadDocuments&) {
      throw;
    } catch (const Error&) {
      // A document that cannot be read may be one that breaks.
      if (lower_case(name).ends_with(".xml")) throw;
      return false;
    }
    if (!before.declares(name_of(document->root()))) return false;

    if (!before.accepts(*document)) {
      impact_.invalid_before.add(name);
    } else if (after.accepts(*document)) {
      ++impact_.valid;
    } else {
      add_broken(*document, name);
    }
    return true;
  };

  size_t number = 0;
  documents_([&](const std::string& name, const std::function<Document()>& load) {
    if (number == is_taken_.size()) is_taken_.push_back(false);
    if (!is_taken_[number]) is_taken_[number] = take(name, load);
    ++number;
  });
}

Impact ImpactSurvey::result() const {
  Impact impact = impact_;
  impact.other = static_cast<size_t>(std::ranges::count(is_taken_, false));
  return impact;
}

}  // namespace xsdlift
