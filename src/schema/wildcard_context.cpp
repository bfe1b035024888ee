#include "schema/wildcard_context.h"

#include "schema/xsd_values.h"

namespace xsdlift::schema {
namespace {

class SiblingLinker {
 public:
  SiblingLinker(Schema& schema, const Type& type) : schema_(schema) {
    // A restriction that leaves an element to a wildcard still keeps its type.
    for (const Type* each = &type; each; each = each->base) {
      for (const Particle* leaf : each->particle.leaves()) {
        if (leaf->element) add(*leaf->element, each == &type);
        for (const Element* member : leaf->contained_declarations()) add(*member, each == &type);
      }
    }
  }

  void link(Particle& particle) {
    if (particle.wildcard) particle.wildcard = linked(*particle.wildcard);
    for (Particle& child : particle.children) link(child);
    if (!particle.open_content) return;
    OpenContent open = *particle.open_content;
    link(open.wildcard);
    particle.open_content = std::make_shared<OpenContent>(std::move(open));
  }

 private:
  void add(const Element& declaration, bool is_sibling) {
    types_.emplace(declaration.name, declaration.type);
    if (is_sibling) siblings_.insert(declaration.name);
  }

  // Derived types share a wildcard, so each type gets a copy.
  const Wildcard* linked(const Wildcard& shared) {
    Wildcard own = shared;
    if (own.disallows_siblings) own.defined_names.insert(siblings_.begin(), siblings_.end());
    for (const auto& [name, type] : types_) {
      if (own.admits(name) && own.process_contents != ProcessContents::kSkip) own.locally_declared_types[name] = type;
    }
    const bool is_changed = own.disallows_siblings || !own.locally_declared_types.empty();
    return is_changed ? &schema_.all_wildcards.emplace_back(std::move(own)) : &shared;
  }

  Schema& schema_;
  std::map<QName, const Type*> types_;
  std::set<QName> siblings_;
};

}  // namespace

void add_open_content(Definitions& names, const SchemaNode& body, Type& type, Schema& schema) {
  const std::shared_ptr<const OpenContent> inherited =
      type.derivation == kExtension ? type.base->particle.open_content : nullptr;
  type.particle.open_content = inherited;

  SchemaNode place = body.child("openContent");
  if (!place) {
    place = body.schema().child("defaultOpenContent");
    if (!place || (type.content == Type::Content::kEmpty && !place.flag("appliesToEmpty"))) return;
  }
  if (place.get("mode") == "none" || !place.child("any") || type.content == Type::Content::kSimple) return;

  Wildcard wildcard = read_wildcard(names, place.child("any"));
  if (inherited) wildcard = wildcard.united(*inherited->wildcard.wildcard);
  wildcard.is_open_content = true;
  const Particle leaf{.kind = Particle::Kind::kWildcard,
                      .occurs = {0, kUnbounded},
                      .wildcard = &schema.all_wildcards.emplace_back(std::move(wildcard)),
                      .source = place.source()};
  const auto mode = place.get("mode") == "suffix" ? OpenContent::Mode::kSuffix : OpenContent::Mode::kInterleave;
  type.particle.open_content = std::make_shared<OpenContent>(OpenContent{mode, leaf});
  if (type.content == Type::Content::kEmpty) type.content = Type::Content::kElements;
}

void link_sibling_declarations(Schema& schema) {
  for (Type& type : schema.all_types) {
    if (std::ranges::any_of(type.particle.leaves(), &Particle::wildcard))
      SiblingLinker(schema, type).link(type.particle);
  }
}

}  // namespace xsdlift::schema
