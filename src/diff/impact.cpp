#include "diff/impact.h"

#include <algorithm>
#include <filesystem>

#include "base/files.h"
#include "diff/file_pairs.h"
#include "diff/value_checks.h"
#include "language/content.h"
#include "validate/document_checker.h"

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
  Tracer(const Deltas& deltas, const std::vector<Change>& changes)
      : deltas_(deltas),
        changes_(changes),
        validators_{ItemValidator(*deltas.schemas[kOld], values_), ItemValidator(*deltas.schemas[kNew], values_)} {}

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
    return change != kNoChange && changes_[change].verdict(kBackward) != Verdict::kCompatible;
  }

  void blame(ChangeId change) {
    if (can_break(change)) blamed_.insert(change);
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

  void trace(const ItemFault& fault) {
    Item& before = *places_.at(fault.item).before;
    const ElementDelta* found = find_in(deltas_.elements, {before.declaration, fault.item->declaration});
    const ElementDelta element = found ? *found : ElementDelta{};
    const TypeDelta* type = type_delta(*fault.item);
    if (const ChangeId* constraint = find_in(element.constraints, fault.constraint)) blame(*constraint);
    if (fault.subject == xsi("nil")) blame(element.nillable);
    for (const auto& [name, change] : element.alternatives) {
      if (fault.subject == xsi("type") && before.type && before.type->name == name) blame(change);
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

  const Deltas& deltas_;
  const std::vector<Change>& changes_;
  Values values_;
  Pair<ItemValidator> validators_;
  std::map<const Item*, Place> places_;
  std::set<ChangeId> blamed_;
  bool found_ = false;
};

}  // namespace

ImpactSurvey::ImpactSurvey(const std::string& documents, std::vector<std::string> catalogs)
    : folder_(documents),
      catalogs_(std::move(catalogs)),
      waiting_(is_file(documents) ? std::vector{documents} : files_below(documents)) {
  if (is_file(documents)) folder_ = std::filesystem::path(documents).parent_path().string();
}

void ImpactSurvey::add(const SchemaPair& pair, const Deltas& deltas, std::vector<Change>& changes) {
  const DocumentChecker before(pair.schema(kOld).file(), catalogs_);
  const DocumentChecker after(pair.schema(kNew).file(), catalogs_);
  Tracer tracer(deltas, changes);
  std::erase_if(waiting_, [&](const std::string& path) {
    const std::string name = std::filesystem::path(path).lexically_relative(folder_).string();
    std::optional<Document> document;
    try {
      document = Document::load(path);
    } catch (const ParseError& error) {
      if (before.schema().element(error.root())) impact_.invalid_before.add(name);
      return before.schema().element(error.root()) != nullptr;
    } catch (const Error&) {
      return false;
    }
    if (!before.schema().element(name_of(document->root()))) return false;
    if (!before.is_valid(document->tree())) {
      impact_.invalid_before.add(name);
    } else if (after.is_valid(document->tree())) {
      ++impact_.valid;
    } else {
      impact_.broken.add(name);
      if (pair.has_moved()) changes.back().broken.add(name);
      for (const ChangeId change : tracer.trace(as_modelled(*document, pair.move(kOld))))
        changes[change].broken.add(name);
    }
    return true;
  });
}

Impact ImpactSurvey::result() const {
  Impact impact = impact_;
  impact.other = waiting_.size();
  return impact;
}

}  // namespace xsdlift
