#include "schema/builtins.h"

#include <algorithm>
#include <array>

namespace xsdlift::schema {
namespace {

struct Derived {
  const char* name;
  const char* base;
  const char* pattern = nullptr;
  const char* min = nullptr;
  const char* max = nullptr;
};

constexpr std::array<Derived, 22> kDerived{{
    {"normalizedString", "string"},
    {"token", "normalizedString"},
    {"language", "token", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"},
    {"NMTOKEN", "token", R"(\c+)"},
    {"Name", "token", R"(\i\c*)"},
    {"NCName", "Name", R"([\i-[:]][\c-[:]]*)"},
    {"ID", "NCName"},
    {"IDREF", "NCName"},
    {"ENTITY", "NCName"},
    {"integer", "decimal", R"([\-+]?[0-9]+)"},
    {"nonPositiveInteger", "integer", nullptr, nullptr, "0"},
    {"negativeInteger", "nonPositiveInteger", nullptr, nullptr, "-1"},
    {"long", "integer", nullptr, "-9223372036854775808", "9223372036854775807"},
    {"int", "long", nullptr, "-2147483648", "2147483647"},
    {"short", "int", nullptr, "-32768", "32767"},
    {"byte", "short", nullptr, "-128", "127"},
    {"nonNegativeInteger", "integer", nullptr, "0"},
    {"positiveInteger", "nonNegativeInteger", nullptr, "1"},
    {"unsignedLong", "nonNegativeInteger", nullptr, nullptr, "18446744073709551615"},
    {"unsignedInt", "unsignedLong", nullptr, nullptr, "4294967295"},
    {"unsignedShort", "unsignedInt", nullptr, nullptr, "65535"},
    {"unsignedByte", "unsignedShort", nullptr, nullptr, "255"},
}};

QName xs(const std::string& local) { return {std::string(xml::kXsdNamespace), local}; }

void make_open(Type& type, Wildcard& wildcard, ProcessContents process, Element& element) {
  wildcard.process_contents = process;
  type.variety = Type::Variety::kComplex;
  type.content = Type::Content::kMixed;
  type.particle.children.push_back({Particle::Kind::kWildcard, {0, kUnbounded}, nullptr, &wildcard});
  type.any_attribute = wildcard;
  element.type = &type;
  element.nillable = true;
}

void add_types_of_11(const std::function<Type&(const std::string& name, const std::string& base)>& add) {
  add("anyAtomicType", "anySimpleType");
  Type& error = add("error", "anySimpleType");
  error.enumeration = std::make_shared<Enumeration>(Enumeration{{}, &error});
  error.abstract = true;
  Type& stamp = add("dateTimeStamp", "dateTime");
  stamp.facets["explicitTimezone"] = {"required", &stamp};
  for (const auto& [name, pattern] : {std::pair{"dayTimeDuration", "[^YM]*(T.*)?"}, {"yearMonthDuration", "[^DT]*"}}) {
    Type& type = add(name, "duration");
    type.patterns = {{pattern, &type}};
  }
}

BuiltinTypes make_other_types(XsdVersion version) {
  BuiltinTypes all;
  const auto add = [&](const std::string& name, const std::string& base) -> Type& {
    Type& type = all[name] = restriction_of(all.contains(base) ? all.at(base) : *builtin_type(base));
    type.name = xs(name);
    type.version = version;
    return type;
  };
  for (const char* name :
       {"boolean", "decimal", "float", "double", "duration", "dateTime", "time", "date", "gYearMonth", "gYear",
        "gMonthDay", "gDay", "gMonth", "hexBinary", "base64Binary", "anyURI", "QName", "NOTATION"}) {
    Type& type = add(name, "anySimpleType");
    type.primitive = name;
    type.whitespace = Whitespace::kCollapse;
  }
  for (const Derived& row : kDerived) {
    const bool from_string = std::string_view(row.base) == "string";
    Type& type = add(row.name, row.base);
    type.whitespace = from_string ? Whitespace::kReplace : Whitespace::kCollapse;
    if (row.pattern) type.patterns = {{row.pattern, &type}};
    if (row.min) type.facets["minInclusive"] = {row.min, &type};
    if (row.max) type.facets["maxInclusive"] = {row.max, &type};
  }
  for (const auto& [name, item] : {std::pair{"NMTOKENS", "NMTOKEN"}, {"IDREFS", "IDREF"}, {"ENTITIES", "ENTITY"}}) {
    Type& type = add(name, "anySimpleType");
    type.variety = Type::Variety::kList;
    type.primitive.clear();
    type.item_type = &all.at(item);
    type.whitespace = Whitespace::kCollapse;
    type.facets["minLength"] = {"1", &type};
  }
  if (version == XsdVersion::k11) add_types_of_11(add);
  return all;
}

std::unique_ptr<Builtins> make_builtins() {
  auto all = std::make_unique<Builtins>();
  make_open(all->any_type, all->lax_wildcard, ProcessContents::kLax, all->undeclared_element);
  make_open(all->skipped_type, all->skip_wildcard, ProcessContents::kSkip, all->skipped_element);
  all->strictly_undeclared_element = all->undeclared_element;
  all->any_type.name = xs("anyType");
  all->any_simple_type.name = xs("anySimpleType");
  all->any_simple_type.base = &all->any_type;
  all->any_simple_type.primitive = "string";
  all->string = restriction_of(all->any_simple_type);
  all->string.name = xs("string");
  all->no_text = restriction_of(all->string);
  all->no_text.enumeration = std::make_shared<Enumeration>(Enumeration{{""}, &all->no_text});
  all->blank_text = all->no_text;
  all->blank_text.whitespace = Whitespace::kCollapse;
  return all;
}

}  // namespace

const Builtins& builtins() {
  static const std::unique_ptr<Builtins> all = make_builtins();
  return *all;
}

const BuiltinTypes& other_builtin_types(XsdVersion version) {
  if (version == XsdVersion::k11) {
    static const BuiltinTypes of_11 = make_other_types(version);
    return of_11;
  }
  static const BuiltinTypes of_10 = make_other_types(version);
  return of_10;
}

const Type* builtin_type(std::string_view local, XsdVersion version) {
  for (const Type* type : {&builtins().string, &builtins().any_type, &builtins().any_simple_type}) {
    if (type->name.local == local) return type;
  }
  const BuiltinTypes& others = other_builtin_types(version);
  const auto found = others.find(local);
  return found == others.end() ? nullptr : &found->second;
}

Type restriction_of(const Type& base) {
  Type type;
  type.base = &base;
  type.variety = base.variety;
  type.primitive = base.primitive;
  type.item_type = base.item_type;
  type.member_types = base.member_types;
  type.whitespace = base.whitespace;
  type.facets = base.facets;
  type.patterns = base.patterns;
  type.enumeration = base.enumeration;
  type.uninterpreted = base.uninterpreted;
  type.version = base.version;
  type.assertions = base.assertions;
  return type;
}

const Attribute* xsi_declaration(const xml::NameView& name) {
  if (name.ns != xml::kXsiNamespace) return nullptr;
  static const std::string xsi(xml::kXsiNamespace);
  static const Type locations{.variety = Type::Variety::kList,
                              .base = &builtins().any_simple_type,
                              .item_type = builtin_type("anyURI"),
                              .whitespace = Whitespace::kCollapse};
  static const std::array<Attribute, 4> declarations{{{{xsi, "type"}, builtin_type("QName")},
                                                      {{xsi, "nil"}, builtin_type("boolean")},
                                                      {{xsi, "schemaLocation"}, &locations},
                                                      {{xsi, "noNamespaceSchemaLocation"}, builtin_type("anyURI")}}};
  for (const Attribute& each : declarations) {
    if (name.is(each.name)) return &each;
  }
  return nullptr;
}

bool may_hold(const Type& type, IdRole identity) {
  return type.has_part([&](const Type& part) { return !part.item_type && id_role_of(part) == identity; });
}

IdRole id_role_of(const Type& type) {
  if (type.item_type) return id_role_of(*type.item_type);
  if (type.primitive != "string" || type.patterns.empty()) return IdRole::kNone;
  const std::string& name = type.builtin_ancestor().name.local;
  if (name == "ID") return IdRole::kId;
  return name == "IDREF" ? IdRole::kReference : IdRole::kNone;
}

}  // namespace xsdlift::schema
