// Types are made in two steps, declared and then defined, so that content can refer to a type that is still being
// read. Only a base, item or member type has to be defined first, and only there is a cycle an error.
#include "schema/xsd_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/builtins.h"
#include "schema/composition.h"
#include "schema/newer_constructs.h"
#include "schema/placeholders.h"
#include "schema/redefinitions.h"
#include "schema/xsd_values.h"

namespace xsdlift::schema {
namespace {

// Groups are expanded, so a few lines can stand for very many particles.
constexpr size_t kMaxParticles = 2'000'000;

using Kind = Particle::Kind;

bool uses_newer_paths(const SchemaNode& constraint) {
  const auto has_default = [](const SchemaNode& each) { return each.get("xpathDefaultNamespace").has_value(); };
  return std::ranges::any_of(constraint.children(), has_default);
}

class Reader {
 public:
  Reader(Schema& schema, const std::optional<NamespaceMove>& move) : schema_(schema), names_(schema, move) {}

  void read() {
    for (const Definition& definition : names_.all()) {
      const bool is_group =
          definition.symbol_space == SymbolSpace::kGroup || definition.symbol_space == SymbolSpace::kAttributeGroup;
      if (is_group) read_named_group(definition);
      if (definition.symbol_space == SymbolSpace::kType && definition.redefined)
        check_redefined_type(names_, definition);
      if (names_.is_current(definition)) read_definition(definition);
    }
    // Defining a type declares others.
    for (size_t next = 0; next < schema_.all_types.size(); ++next) {  // NOLINT(modernize-loop-convert)
      defined(&schema_.all_types[next]);
    }
    link_derived_types(schema_);
    link_substitution_groups(schema_);
    link_keyrefs(schema_, names_, keyrefs_);
  }

 private:
  using Key = std::pair<const xmlNode*, const xml::SchemaFile*>;

  void read_definition(const Definition& definition) {
    if (definition.symbol_space == SymbolSpace::kType) schema_.types[definition.name] = declared_type(definition.place);
    if (definition.symbol_space == SymbolSpace::kAttribute)
      schema_.attributes[definition.name] = read_attribute(definition.place);
    if (definition.symbol_space == SymbolSpace::kNotation) schema_.notations.insert(definition.name);
    if (definition.symbol_space != SymbolSpace::kElement) return;
    schema_.elements_in_order.push_back(read_element(definition.place));
    schema_.elements[definition.name] = schema_.elements_in_order.back();
  }

  Type group_as_type(const Definition& group) {
    Type type{.variety = Type::Variety::kComplex, .source = group.place.source(), .content = Type::Content::kElements};
    if (group.symbol_space == SymbolSpace::kGroup) type.particle = read_group(group, type);
    if (group.symbol_space == SymbolSpace::kAttributeGroup) read_attributes(group.place, type, {group.label});
    type.built_from.insert(*group.label);
    return type;
  }

  // A group that nothing uses is read for its defects.
  void read_named_group(const Definition& definition) {
    Group group{group_as_type(definition)};
    if (names_.is_current(definition)) schema_.named_groups[*definition.label] = group.content;
    if (definition.redefined && !check_self_references(names_, definition)) {
      group.restricted = group_as_type(*definition.redefined);
    }
    if (group.restricted || definition.symbol_space == SymbolSpace::kAttributeGroup)
      schema_.groups.push_back(std::move(group));
  }

  static bool is_top_level(const SchemaNode& place) { return place.definition->place.node == place.node; }

  const Definition* referred(const SchemaNode& place, SymbolSpace space, bool may_mean_original = false) {
    return names_.find(space, names_.resolve_ref(place), place, may_mean_original);
  }

  const Type* declared_type(const SchemaNode& place) {
    Type*& type = types_[{place.node, place.file}];
    if (type) return type;
    type = &schema_.all_types.emplace_back();
    if (is_top_level(place)) type->name = place.definition->name;
    if (place.tag() == "complexType") type->variety = Type::Variety::kComplex;
    type->source = place.source();
    undefined_[type] = place;
    return type;
  }

  const Type* named_type(const SchemaNode& user, const std::string& written, bool as_base = false) {
    const QName name = names_.resolve(user, written);
    if (name.ns == xml::kXsdNamespace) {
      if (const Type* builtin = builtin_type(name.local)) return builtin;
      if (const Type* nearest = nearest_to_newer_type(name.local)) {
        Type& type = schema_.all_types.emplace_back(restriction_of(*nearest));
        type.source = user.source();
        type.uninterpreted.push_back({name.display(), name.display(), user.source()});
        return &type;
      }
    }
    const Definition* definition = names_.find(SymbolSpace::kType, name, user, as_base);
    return definition ? declared_type(definition->place) : placeholders_.type(name, user);
  }

  // Null for a type that depends on itself.
  const Type* defined(const Type* type) {
    const auto found = undefined_.find(type);
    if (found == undefined_.end()) return type;
    const SchemaNode place = found->second;
    const CycleGuard guard(names_, open_, place);
    if (guard.circular()) return nullptr;
    Type& writable = *types_.at({place.node, place.file});
    if (writable.is_simple()) {
      define_simple(place, writable);
    } else {
      define_complex(place, writable);
    }
    undefined_.erase(type);
    return type;
  }

  // The simple type that `place` names in `attribute_name`, or holds.
  const Type* simple_type_of(const SchemaNode& place, std::string_view attribute_name) {
    const SchemaNode inner = place.child("simpleType");
    const auto written = place.get(attribute_name);
    if (written) return as_simple(place, named_type(place, *written, attribute_name == "base"));
    return as_simple(place, inner ? declared_type(inner) : nullptr);
  }

  const Type* as_simple(const SchemaNode& user, const Type* type) {
    if (type && !type->is_simple()) {
      names_.report({"invalid-declaration", "src-resolve"}, user,
                    fmt::format("'{}' is not a simple type", type->label()), "name a simple type here");
      type = nullptr;
    }
    type = defined(type);
    return type ? type : &builtins().any_simple_type;
  }

  void define_simple(const SchemaNode& place, Type& type) {
    const SchemaNode restriction = place.child("restriction");
    Type made = restriction_of(restriction ? *simple_type_of(restriction, "base") : builtins().any_simple_type);
    made.name = type.name;
    made.source = type.source;
    made.final_for = read_final(place);
    if (const SchemaNode list = place.child("list")) {
      made.variety = Type::Variety::kList;
      made.item_type = simple_type_of(list, "itemType");
      made.whitespace = Whitespace::kCollapse;
      made.uninterpreted = made.item_type->uninterpreted;
    } else if (const SchemaNode all = place.child("union")) {
      made.variety = Type::Variety::kUnion;
      for (const std::string& written : split_words(all.get("memberTypes").value_or(""))) {
        made.member_types.push_back(as_simple(all, named_type(all, written)));
      }
      for (const SchemaNode& inner : all.children()) {
        if (inner.tag() == "simpleType") made.member_types.push_back(as_simple(all, declared_type(inner)));
      }
      for (const Type*& member : made.member_types) {
        made.uninterpreted.insert(made.uninterpreted.end(), member->uninterpreted.begin(), member->uninterpreted.end());
        // XSD 1.0 replaces a member that is a union by its own members, which drops its facets (part 2, 4.1.2.3).
        while (member->base && !member->base->member_types.empty()) member = member->base;
      }
    }
    if (made.variety != Type::Variety::kAtomic) made.primitive.clear();
    type = std::move(made);
    if (restriction) read_facets(names_, restriction, type);
  }

  void define_complex(const SchemaNode& place, Type& type) {
    type.abstract = place.flag("abstract");
    type.blocked = read_blocked(place) & ~kSubstitution;
    type.final_for = read_final(place);
    type.base = &builtins().any_type;
    const SchemaNode simple = place.child("simpleContent");
    const SchemaNode wrapper = simple ? simple : place.child("complexContent");
    SchemaNode body = place;
    if (wrapper && !wrapper.children().empty()) {
      body = wrapper.children().front();
      if (body.tag() == "extension") type.derivation = kExtension;
      if (const Type* base = defined(named_type(body, body.get("base").value_or(""), true))) type.base = base;
    }
    type.uninterpreted = type.base->uninterpreted;
    if (place.get("defaultAttributesApply"))
      type.uninterpreted.push_back(read_newer_attribute(names_, place, "defaultAttributesApply"));
    for (const SchemaNode& part : body.children()) {
      if (part.tag() == "assert" || part.tag() == "openContent") {
        type.uninterpreted.push_back(read_newer_element(names_, part, fmt::format("xs:{}", part.tag())));
      }
    }
    const std::string* base_label = &*schema_.labels.insert("type " + type.base->name.expanded()).first;
    if (!type.base->is_builtin()) type.built_from = type.base->built_from;
    if (!type.base->is_builtin()) type.built_from.insert(*base_label);
    if (simple) {
      define_simple_content(body, type);
    } else {
      define_elements(body, (wrapper && wrapper.get("mixed") ? wrapper : place).flag("mixed"), base_label, type);
    }
    inherit_attributes(read_attributes(body, type), base_label, type);
  }

  void define_simple_content(const SchemaNode& body, Type& type) {
    const SchemaNode inner = body.child("simpleType");
    type.value = inner ? as_simple(body, declared_type(inner)) : &type.base->text_type();
    if (type.derivation == kExtension) return;
    Type& narrowed = schema_.all_types.emplace_back(restriction_of(*type.value));
    narrowed.source = body.source();
    if (read_facets(names_, body, narrowed)) type.value = &narrowed;
  }

  void define_elements(const SchemaNode& body, bool mixed, const std::string* base_label, Type& type) {
    Particle content{.source = body.source()};
    const bool extends = type.derivation == kExtension;
    if (extends && type.base->holds_elements()) {
      Particle inherited = type.base->particle;
      count_particles(body, inherited.leaves().size());
      add_origin(inherited, base_label);
      append_part(content, std::move(inherited));
    }
    bool has_content = false;
    for (const SchemaNode& part : body.children()) {
      if (!is_particle(part.tag())) continue;
      Particle particle = read_particle(part, type);
      has_content =
          particle.occurs.max > 0 && (part.tag() == "group" || !part.children().empty() || !particle.can_be_empty());
      content.source = part.source();
      type.is_all_group = has_content && particle.kind == Kind::kAll;
      if (type.is_all_group && particle.occurs.max > 1) report_misplaced_all(part, "is repeated");
      append_part(content, std::move(particle));
    }
    if (extends && type.base->holds_elements()) {
      const bool joins_all = type.is_all_group || (type.base->is_all_group && (has_content || mixed));
      if (joins_all) report_misplaced_all(body, "is joined with other content by this extension");
      type.is_all_group = type.is_all_group || type.base->is_all_group;
    }

    const bool one_group = content.children.size() == 1 && !content.children[0].is_leaf();
    type.particle = one_group ? std::move(content.children[0]) : std::move(content);
    if (extends && !has_content && !mixed) {
      type.content = type.base->content;
      type.value = &type.base->text_type();
    } else {
      type.content = mixed ? Type::Content::kMixed : has_content ? Type::Content::kElements : Type::Content::kEmpty;
    }
  }

  void report_misplaced_all(const SchemaNode& place, std::string_view how) {
    names_.report({"invalid-declaration", "cos-all-limited"}, place,
                  fmt::format("an xs:all {}, but it must be a type's whole content, once", how),
                  "use an xs:sequence, or a repeated xs:choice", false);
  }

  void count_particles(const SchemaNode& place, size_t count) {
    if ((particles_ += count) <= kMaxParticles) return;
    throw Error(place.source().location(),
                fmt::format("with its groups expanded, the schema is past the limit of {} particles", kMaxParticles));
  }

  Particle read_group(const Definition& group, Type& owner) {
    const CycleGuard guard(names_, open_, group.place);
    const std::vector<SchemaNode> parts = group.place.children();
    if (guard.circular() || parts.empty()) return {};
    Particle particle = read_particle(parts.front(), owner);
    add_origin(particle, group.label);
    owner.built_from.insert(*group.label);
    return particle;
  }

  Particle read_particle(const SchemaNode& place, Type& owner) {
    count_particles(place, 1);
    Particle particle{.occurs = read_occurs(names_, place), .source = place.source()};
    if (place.tag() == "group") {
      const Definition* group = referred(place, SymbolSpace::kGroup, true);
      if (!group) return placeholders_.particle(place, particle);
      Particle expanded = read_group(*group, owner);
      expanded.occurs = particle.occurs;
      if (!particle.occurs.once()) expanded.source = particle.source;
      return expanded;
    }
    if (place.tag() == "element") {
      const Definition* global = place.get("ref") ? referred(place, SymbolSpace::kElement) : nullptr;
      if (place.get("ref") && !global) return placeholders_.particle(place, particle);
      particle.kind = Kind::kElement;
      particle.element = read_element(global ? global->place : place);
    } else if (place.tag() == "any") {
      particle.kind = Kind::kWildcard;
      particle.wildcard = &schema_.all_wildcards.emplace_back(read_wildcard(names_, place, owner.uninterpreted));
    } else {
      particle.kind = place.tag() == "choice" ? Kind::kChoice : place.tag() == "all" ? Kind::kAll : Kind::kSequence;
      const CycleGuard guard(names_, open_, place);
      for (const SchemaNode& part : place.children()) {
        if (!is_particle(part.tag())) continue;
        Particle child = read_particle(part, owner);
        if (particle.kind == Kind::kAll && (part.tag() != "element" || child.occurs.max > 1)) {
          owner.uninterpreted.push_back(
              read_newer_element(names_, part, "xs:all with a wildcard, group or repeated element"));
        }
        if (child.kind == Kind::kAll && child.occurs.max > 0) report_misplaced_all(part, "stands inside another group");
        append_part(particle, std::move(child));
      }
    }
    return particle;
  }

  const Element* read_element(const SchemaNode& place) {
    Element*& known = elements_[{place.node, place.file}];
    if (known) return known;
    Element& element = *(known = &schema_.all_elements.emplace_back());
    element.global = is_top_level(place);
    element.name = element.global ? place.definition->name : names_.local_name_of(place);
    element.source = place.source();
    element.nillable = place.flag("nillable");
    element.abstract = place.flag("abstract");
    element.blocked = read_blocked(place);
    element.final_for = read_final(place);
    element.value_constraint = read_value_constraint(names_, place);
    element.type = &builtins().any_type;
    const std::vector<std::string> heads = split_words(place.get("substitutionGroup").value_or(""));
    if (heads.size() > 1)
      schema_.uninterpreted.push_back(read_newer_element(names_, place, "several substitution groups"));
    if (place.get("targetNamespace"))
      element.uninterpreted.push_back(read_newer_element(names_, place, "a local targetNamespace"));
    if (const auto written = place.get("type")) {
      if (const Type* type = named_type(place, *written)) element.type = type;
    }
    bool typed = place.get("type").has_value();
    for (const SchemaNode& part : place.children()) {
      if (part.tag() == "complexType" || part.tag() == "simpleType") {
        element.type = declared_type(part);
        typed = true;
      } else if (part.tag() == "alternative") {
        element.uninterpreted.push_back(read_newer_element(names_, part, "xs:alternative"));
      } else if (part.get("ref")) {
        element.uninterpreted.push_back(read_newer_element(names_, part, "a constraint with ref"));
      } else if (part.tag() == "unique" || part.tag() == "key" || part.tag() == "keyref") {
        IdentityConstraint& constraint = schema_.all_constraints.emplace_back(read_constraint(names_, part));
        element.constraints.push_back(&constraint);
        if (uses_newer_paths(part))
          element.uninterpreted.push_back(read_newer_element(names_, part, "xpathDefaultNamespace"));
        if (part.tag() == "keyref") keyrefs_.emplace_back(&constraint, part);
      }
    }
    if (!heads.empty() && element.global) join_substitution_group(place, heads.front(), typed, element);
    return &element;
  }

  void join_substitution_group(const SchemaNode& place, const std::string& written, bool typed, Element& element) {
    const Definition* definition = names_.find(SymbolSpace::kElement, names_.resolve(place, written), place, false);
    if (!definition) return;
    const CycleGuard guard(names_, open_, place);
    const Element* head = read_element(definition->place);
    if (std::ranges::count(open_, definition->place.node) > 0) {
      return names_.report({"circular-definition", "e-props-correct.6"}, place,
                           fmt::format("'{}' is in its own substitution group", element.name.local), "break the cycle");
    }
    element.substitution_head = head;
    if (!typed) element.type = head->type;
  }

  Attribute read_attribute(const SchemaNode& place) {
    Attribute made{.type = &builtins().any_simple_type};
    if (!place.get("ref")) {
      made.name = is_top_level(place) ? place.definition->name : names_.local_name_of(place);
      made.type = simple_type_of(place, "type");
    } else if (const Definition* global = is_top_level(place) ? nullptr : referred(place, SymbolSpace::kAttribute)) {
      made = read_attribute(global->place);
      made.origins = {global->label};
    } else if (!is_top_level(place)) {
      made.name = names_.resolve_ref(place);
      made.type = placeholders_.type(made.name, place);
    }
    made.source = place.source();
    made.required = place.get("use") == "required";
    if (auto value_constraint = read_value_constraint(names_, place))
      made.value_constraint = std::move(value_constraint);
    return made;
  }

  // Adds the attributes under `body` to `type`, and gives the names of the prohibited ones.
  std::set<QName> read_attributes(const SchemaNode& body, Type& type, const Origins& origins = {}) {
    std::set<QName> prohibited;
    for (const SchemaNode& part : body.children()) {
      count_particles(part, 1);
      if (part.tag() == "anyAttribute") add_any_attribute(part, origins, type);
      if (part.tag() == "attributeGroup") add_attribute_group(part, origins, type);
      if (part.tag() != "attribute") continue;

      Attribute made = read_attribute(part);
      made.origins = origins;
      for (const char* newer : {"inheritable", "targetNamespace"}) {
        if (part.get(newer))
          type.uninterpreted.push_back(read_newer_element(names_, part, fmt::format("an attribute with {}", newer)));
      }
      if (part.get("use") == "prohibited") {
        prohibited.insert(made.name);
      } else if (!made.name.empty()) {
        add_attribute(part, std::move(made), type);
      }
    }
    return prohibited;
  }

  // The wildcards intersect. A wildcard of its own says how to process, and otherwise that of the first group does.
  void add_any_attribute(const SchemaNode& place, const Origins& origins, Type& type) {
    const Wildcard wildcard = read_wildcard(names_, place, type.uninterpreted);
    type.any_attribute = type.any_attribute ? wildcard.intersected(*type.any_attribute) : wildcard;
    type.any_attribute_origins = origins;
  }

  void add_attribute_group(const SchemaNode& reference, Origins origins, Type& type) {
    const Definition* group = referred(reference, SymbolSpace::kAttributeGroup, true);
    if (!group) return type.uninterpreted.push_back(placeholders_.undeclared_reference(reference));

    const CycleGuard guard(names_, open_, group->place);
    const std::optional<Wildcard> earlier = type.any_attribute;
    origins.insert(origins.begin(), group->label);
    type.built_from.insert(*group->label);
    if (!guard.circular()) read_attributes(group->place, type, origins);
    if (earlier) type.any_attribute->process_contents = earlier->process_contents;
  }

  void add_attribute(const SchemaNode& place, Attribute made, Type& type) {
    const Attribute* earlier = type.attribute(made.name);
    if (!earlier) return type.attributes.push_back(std::move(made));
    if (earlier->source.node == made.source.node) return;
    const bool in_group = place.definition->symbol_space == SymbolSpace::kAttributeGroup && !type.base;
    names_.report({"duplicate-declaration", in_group ? "ag-props-correct.2" : "ct-props-correct.4"}, place,
                  fmt::format("the attribute '{}' is already declared at {}", made.name.display(),
                              earlier->source.location().text()),
                  "remove one of the two", false);
  }

  Schema& schema_;
  Definitions names_;
  Placeholders placeholders_{schema_, names_};
  std::map<Key, Type*> types_;
  std::map<Key, Element*> elements_;
  std::map<const Type*, SchemaNode> undefined_;
  std::vector<std::pair<IdentityConstraint*, SchemaNode>> keyrefs_;
  std::vector<const xmlNode*> open_;
  size_t particles_ = 0;
};

}  // namespace

Schema read_schema_leniently(std::shared_ptr<const xml::SchemaFiles> files, const std::optional<NamespaceMove>& move) {
  Schema schema;
  schema.files = std::move(files);
  Reader(schema, move).read();
  return schema;
}

Schema read_schema(std::shared_ptr<const xml::SchemaFiles> files, const std::optional<NamespaceMove>& move) {
  Schema schema = read_schema_leniently(std::move(files), move);
  for (const Defect& defect : schema.defects) {
    if (!defect.fatal) continue;
    if (move) read_schema(schema.files);  // Its error has the names as the files write them.
    throw Error(defect.source.location(), defect.message + "; " + defect.fix);
  }
  return schema;
}

Schema load_schema(const Session& session, const std::string& path) {
  return read_schema(xml::SchemaFiles::load(session, path));
}

std::vector<std::string> import_warnings(const Schema& schema) {
  std::vector<std::string> warnings;
  for (const xml::MissingImport& missing : schema.files->missing) {
    const auto needs_it = [&](const Defect& each) { return each.fix.starts_with(missing.advice()); };
    const bool is_used = std::ranges::any_of(schema.defects, needs_it);
    if (missing.location.empty() && !is_used) continue;
    warnings.push_back(fmt::format("{}: warning: {}{}", missing.where.text(), missing.advice(),
                                   is_used ? "" : " (nothing refers to it)"));
  }
  return warnings;
}

}  // namespace xsdlift::schema
