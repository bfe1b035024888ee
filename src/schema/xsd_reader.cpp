// Types are made in two steps, declared and then defined, so that content can refer to a type that is still being
// read. Only a base, item or member type has to be defined first, and only there is a cycle an error.
#include "schema/xsd_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/attribute_reader.h"
#include "schema/builtins.h"
#include "schema/composition.h"
#include "schema/element_reader.h"
#include "schema/placeholders.h"
#include "schema/redefinitions.h"
#include "schema/wildcard_context.h"
#include "schema/xsd_values.h"

namespace xsdlift::schema {
namespace {

// Groups are expanded, so a few lines can stand for very many particles.
constexpr size_t kMaxParticles = 2'000'000;

using Kind = Particle::Kind;

void collect_inheritable_attributes(Schema& schema) {
  const auto add = [&](const Attribute& each) {
    if (each.inheritable) schema.inheritable_attributes.insert(each.name);
  };
  for (const auto& [name, global] : schema.attributes) add(global);
  for (const Type& type : schema.all_types) std::ranges::for_each(type.attributes, add);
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
    for (const xml::SchemaFile& file : schema_.files->files)
      attributes_.check_default_attributes({file.document.root(), &file});
    // Defining a type declares others.
    for (size_t next = 0; next < schema_.all_types.size(); ++next) {  // NOLINT(modernize-loop-convert)
      defined(&schema_.all_types[next]);
    }
    link_derived_types(schema_);
    link_substitution_groups(schema_);
    elements_.link_constraints();
    if (!schema_.is_11()) return;
    link_sibling_declarations(schema_);
    link_alternatives(schema_);
    collect_inheritable_attributes(schema_);
  }

 private:
  using Key = std::pair<const xmlNode*, const xml::SchemaFile*>;

  void read_definition(const Definition& definition) {
    if (definition.symbol_space == SymbolSpace::kType) schema_.types[definition.name] = declared_type(definition.place);
    if (definition.symbol_space == SymbolSpace::kAttribute)
      schema_.attributes[definition.name] = attributes_.read_attribute(definition.place);
    if (definition.symbol_space == SymbolSpace::kNotation) schema_.notations.insert(definition.name);
    if (definition.symbol_space != SymbolSpace::kElement) return;
    schema_.elements_in_order.push_back(elements_.read_element(definition.place));
    schema_.elements[definition.name] = schema_.elements_in_order.back();
  }

  Type group_as_type(const Definition& group) {
    Type type{.variety = Type::Variety::kComplex, .source = group.place.source(), .content = Type::Content::kElements};
    type.version = schema_.version;
    if (group.symbol_space == SymbolSpace::kGroup) type.particle = read_group(group, type);
    if (group.symbol_space == SymbolSpace::kAttributeGroup)
      attributes_.read_attributes(group.place, type, {group.label});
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

  const Definition* referred(const SchemaNode& place, SymbolSpace space, bool may_mean_original = false) {
    return names_.find(space, names_.resolve_ref(place), place, may_mean_original);
  }

  const Type* declared_type(const SchemaNode& place) {
    Type*& type = types_[{place.node, place.file}];
    if (type) return type;
    type = &schema_.all_types.emplace_back();
    if (place.is_top_level()) type->name = place.definition->name;
    if (place.tag() == "complexType") type->variety = Type::Variety::kComplex;
    type->source = place.source();
    type->version = schema_.version;
    undefined_[type] = place;
    return type;
  }

  const Type* named_type(const SchemaNode& user, const std::string& written, bool as_base = false) {
    const QName name = names_.resolve(user, written);
    if (const Type* builtin = name.ns == xml::kXsdNamespace ? builtin_type(name.local, schema_.version) : nullptr)
      return builtin;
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
    made.version = schema_.version;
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
        while (!schema_.is_11() && member->base && !member->base->member_types.empty()) member = member->base;
      }
    }
    if (made.variety != Type::Variety::kAtomic) made.primitive.clear();
    type = std::move(made);
    if (restriction) read_facets(names_, restriction, type, schema_);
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
    if (!type.base->is_simple()) type.assertions = type.base->assertions;
    for (const SchemaNode& part : body.children()) {
      if (part.tag() == "assert") type.assertions.push_back(read_test(names_, part, schema_));
    }
    const std::string* base_label = &*schema_.labels.insert("type " + type.base->name.expanded()).first;
    if (!type.base->is_builtin()) type.built_from = type.base->built_from;
    if (!type.base->is_builtin()) type.built_from.insert(*base_label);
    if (simple) {
      define_simple_content(body, type);
    } else {
      define_elements(body, (wrapper && wrapper.get("mixed") ? wrapper : place).flag("mixed"), base_label, type);
      add_open_content(names_, body, type, schema_);
    }
    const std::set<QName> prohibited = attributes_.read_attributes(body, type);
    attributes_.add_default_attributes(place, type);
    inherit_attributes(prohibited, base_label, type);
  }

  void define_simple_content(const SchemaNode& body, Type& type) {
    const SchemaNode inner = body.child("simpleType");
    type.value = inner ? as_simple(body, declared_type(inner)) : &type.base->text_type();
    if (type.derivation == kExtension) return;
    Type& narrowed = schema_.all_types.emplace_back(restriction_of(*type.value));
    narrowed.source = body.source();
    narrowed.version = schema_.version;
    if (read_facets(names_, body, narrowed, schema_)) type.value = &narrowed;
  }

  void define_elements(const SchemaNode& body, bool mixed, const std::string* base_label, Type& type) {
    Particle content{.source = body.source()};
    const bool extends = type.derivation == kExtension;
    if (extends && type.base->holds_elements()) {
      Particle inherited = type.base->particle;
      inherited.open_content.reset();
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
      if (schema_.is_11() && extends && type.is_all_group && type.base->is_all_group) {
        extend_all_group(part, std::move(particle), content, type);
      } else {
        append_part(content, std::move(particle));
      }
    }
    if (extends && type.base->holds_elements()) {
      const bool joins_all = schema_.is_11() ? has_content && type.is_all_group != type.base->is_all_group
                                             : type.is_all_group || (type.base->is_all_group && (has_content || mixed));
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

  // XSD 1.1 makes one xs:all of the two. `content` holds that of the base, which has lost its group if that had one
  // member.
  void extend_all_group(const SchemaNode& place, Particle own, Particle& content, const Type& type) {
    Particle inherited = content.children.empty() ? Particle{} : std::move(content.children[0]);
    if (own.occurs.min != type.base->particle.occurs.min) {
      names_.report({"invalid-declaration", "cos-particle-extend.3.1"}, place,
                    "this xs:all has another minOccurs than that of its base", "give both the same", false);
    }
    Particle all{.kind = Kind::kAll, .occurs = std::exchange(own.occurs, {}), .source = own.source};
    if (!inherited.is_leaf()) inherited.occurs = {};
    append_part(all, std::move(inherited));
    append_part(all, std::move(own));
    content.children = {std::move(all)};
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
      particle.element = elements_.read_element(global ? global->place : place);
    } else if (place.tag() == "any") {
      particle.kind = Kind::kWildcard;
      particle.wildcard = &schema_.all_wildcards.emplace_back(read_wildcard(names_, place));
    } else {
      particle.kind = place.tag() == "choice" ? Kind::kChoice : place.tag() == "all" ? Kind::kAll : Kind::kSequence;
      const CycleGuard guard(names_, open_, place);
      for (const SchemaNode& part : place.children()) {
        if (!is_particle(part.tag())) continue;
        Particle child = read_particle(part, owner);
        const bool is_part_of_all = schema_.is_11() && particle.kind == Kind::kAll && !child.is_leaf();
        if (is_part_of_all && (child.kind != Kind::kAll || !child.occurs.once())) {
          names_.report({"invalid-declaration", "cos-all-limited.2"}, part,
                        "a group inside an xs:all must be an xs:all, and occur exactly once", "list its elements here",
                        false);
        } else if (!is_part_of_all && child.kind == Kind::kAll && child.occurs.max > 0) {
          report_misplaced_all(part, "stands inside another group");
        }
        append_part(particle, std::move(child));
      }
    }
    return particle;
  }

  const Type* type_given_by(const SchemaNode& place) {
    const auto written = place.get("type");
    const Type* type = written ? named_type(place, *written) : nullptr;
    for (const SchemaNode& part : place.children()) {
      if (part.tag() == "complexType" || part.tag() == "simpleType") type = declared_type(part);
    }
    return type;
  }

  Schema& schema_;
  Definitions names_;
  Placeholders placeholders_{schema_, names_};
  std::map<Key, Type*> types_;
  std::map<const Type*, SchemaNode> undefined_;
  std::vector<const xmlNode*> open_;
  AttributeReader attributes_{names_,
                              placeholders_,
                              open_,
                              {[this](const SchemaNode& place) { return simple_type_of(place, "type"); },
                               [this](const SchemaNode& place) { count_particles(place, 1); }}};
  ElementReader elements_{schema_, names_, open_, [this](const SchemaNode& place) { return type_given_by(place); }};
  size_t particles_ = 0;
};

}  // namespace

Schema read_schema_leniently(std::shared_ptr<const xml::SchemaFiles> files, const Reading& reading) {
  Schema schema;
  schema.files = std::move(files);
  schema.version = std::max(schema.files->version, reading.least_version);
  Reader(schema, reading.move).read();
  return schema;
}

Schema read_schema(std::shared_ptr<const xml::SchemaFiles> files, const Reading& reading) {
  Schema schema = read_schema_leniently(std::move(files), reading);
  for (const Defect& defect : schema.defects) {
    if (!defect.fatal) continue;
    if (reading.move) read_schema(schema.files);  // Its error has the names as the files write them.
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
