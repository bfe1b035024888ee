#include "schema/xsd_values.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/xsd_paths.h"

namespace xsdlift::schema {
namespace {

bool is_count(std::string_view text) {
  if (text.starts_with("+") || text == "-0") text.remove_prefix(1);
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

uint64_t read_count(Definitions& names, const SchemaNode& place, std::string_view name) {
  const std::string text = place.get(name).value_or("1");
  if (text == "unbounded" && name == "maxOccurs") return kUnbounded;
  if (is_count(text)) return std::min<uint64_t>(std::strtoull(text.c_str(), nullptr, 10), kUnbounded - 1);
  names.report({"invalid-declaration", "s4s-att-invalid-value"}, place,
               fmt::format("{}=\"{}\" is not a count", name, text), "write a whole number");
  return 1;
}

unsigned read_methods(const SchemaNode& place, std::string_view name, std::string_view schema_default) {
  auto text = place.get(name);
  if (!text) text = place.schema().get(schema_default);

  unsigned methods = 0;
  for (const std::string& word : split_words(text.value_or(""))) {
    if (word == "extension" || word == "#all") methods |= kExtension;
    if (word == "restriction" || word == "#all") methods |= kRestriction;
    if (word == "substitution" || word == "#all") methods |= kSubstitution;
    if (word == "list" || word == "#all") methods |= kList;
    if (word == "union" || word == "#all") methods |= kUnion;
  }
  return methods;
}

// Unlike a reference to a component, a name in a value does not follow a chameleon into its new namespace.
std::string expanded_value(Definitions& names, const SchemaNode& facet, std::string_view value) {
  QName name = names.resolve(facet, trim(value));
  const bool is_bare = value.find(':') == std::string_view::npos && xml::bound_namespace(facet.node, "")->empty();
  if (is_bare && facet.file->chameleon) name.ns.clear();
  return name.expanded();
}

void read_disallowed_names(Definitions& names, const SchemaNode& place, Wildcard& wildcard) {
  for (const std::string& word : split_words(place.get("notQName").value_or(""))) {
    if (word == "##defined") {
      wildcard.disallows_defined = true;
      wildcard.defined_names = names.names_in(place.tag() == "any" ? SymbolSpace::kElement : SymbolSpace::kAttribute);
    } else if (word == "##definedSibling") {
      wildcard.disallows_siblings = true;
    } else if (const QName name = names.resolve(place, word); wildcard.admits(name.ns)) {
      wildcard.disallowed_names.insert(name);
    } else {
      names.report({"invalid-declaration", "w-props-correct.4"}, place,
                   fmt::format("notQName lists '{}', whose namespace the wildcard does not admit", word),
                   "remove it from the list", false);
    }
  }
}

void read_limit(Definitions& names, const SchemaNode& facet, Type& type) {
  const std::string name(facet.tag());
  const std::string value = facet.get("value").value_or("");
  const bool is_bound = name.ends_with("clusive");
  if (!is_bound && !is_count(value)) {
    return names.report({"invalid-declaration", "s4s-att-invalid-value"}, facet,
                        fmt::format("the {} '{}' is not a count", name, value), "write a whole number");
  }
  if (is_bound) type.facets.erase(name.substr(0, 3) + (name[3] == 'I' ? "Exclusive" : "Inclusive"));
  type.facets[name] = {value, &type, facet.source()};
}

}  // namespace

bool is_particle(std::string_view tag) {
  return tag == "element" || tag == "any" || tag == "sequence" || tag == "choice" || tag == "all" || tag == "group";
}

Occurs read_occurs(Definitions& names, const SchemaNode& place) {
  Occurs occurs{read_count(names, place, "minOccurs"), read_count(names, place, "maxOccurs")};
  if (occurs.min > occurs.max) {
    names.report({"invalid-declaration", "p-props-correct.2.1"}, place,
                 fmt::format("minOccurs ({}) is greater than maxOccurs ({})", occurs.min, occurs.max),
                 "raise maxOccurs, or lower minOccurs", occurs.max > 0);
    occurs.min = occurs.max;
  }
  return occurs;
}

std::string xpath_default_namespace(Definitions& names, const SchemaNode& place) {
  const SchemaNode holder = place.get("xpathDefaultNamespace") ? place : place.schema();
  const std::string written = holder.get("xpathDefaultNamespace").value_or("##local");
  std::string ns = written == "##local" ? "" : written;
  if (written == "##targetNamespace") ns = place.file->target_namespace;
  if (written == "##defaultNamespace") ns = xml::bound_namespace(place.node, "").value_or("");
  // Names in no namespace move only with the elements of a schema that has none.
  return ns.empty() && !place.file->target_namespace.empty() ? "" : names.moved(ns);
}

const XPath* read_test(Definitions& names, const SchemaNode& place, Schema& schema) {
  XPath test{place.raw("test").value_or(""), {{"", xpath_default_namespace(names, place)}}, place.source()};
  for (const xmlNode* node = place.node; xml::is_element(node); node = node->parent) {
    for (const xmlNs* each = node->nsDef; each; each = each->next) {
      if (each->prefix) test.prefixes.emplace(xml::view(each->prefix), names.moved(std::string(xml::view(each->href))));
    }
  }
  test.prefixes.emplace("xml", xml::kXmlNamespace);
  return &schema.all_tests.emplace_back(std::move(test));
}

Wildcard read_wildcard(Definitions& names, const SchemaNode& place) {
  Wildcard wildcard;
  wildcard.source = place.source();
  const std::string process = place.get("processContents").value_or("strict");
  wildcard.process_contents = process == "skip"  ? ProcessContents::kSkip
                              : process == "lax" ? ProcessContents::kLax
                                                 : ProcessContents::kStrict;

  const std::optional<std::string> excluded = place.get("notNamespace");
  const std::string constraint = excluded.value_or(place.get("namespace").value_or("##any"));
  wildcard.negated = excluded || constraint == "##any" || constraint == "##other";
  if (constraint == "##other") wildcard.namespaces = {"", names.target_namespace(place)};
  for (const std::string& word : split_words(constraint == "##any" || constraint == "##other" ? "" : constraint)) {
    if (word == "##targetNamespace") {
      wildcard.namespaces.insert(names.target_namespace(place));
    } else {
      wildcard.namespaces.insert(word == "##local" ? "" : names.moved(word));
    }
  }
  read_disallowed_names(names, place, wildcard);
  return wildcard;
}

std::optional<ValueConstraint> read_value_constraint(Definitions& names, const SchemaNode& place) {
  const auto fixed = place.raw("fixed");
  const auto initial = place.raw("default");
  if (fixed && initial) {
    names.report({"invalid-declaration", place.tag() == "element" ? "src-element.1" : "src-attribute.1"}, place,
                 "both default and fixed are given", "keep one of the two", false);
  }
  if (!fixed && !initial) return std::nullopt;

  const std::string& value = fixed ? *fixed : *initial;
  return ValueConstraint{value, fixed.has_value(), names.prefixes_in(place, value)};
}

unsigned read_blocked(const SchemaNode& place) {
  return read_methods(place, "block", "blockDefault") & (kExtension | kRestriction | kSubstitution);
}

unsigned read_final(const SchemaNode& place) { return read_methods(place, "final", "finalDefault") & ~kSubstitution; }

bool read_facets(Definitions& names, const SchemaNode& restriction, Type& type, Schema& schema) {
  static const std::set<std::string_view> limits{"length",       "minLength",    "maxLength",
                                                 "minInclusive", "minExclusive", "maxInclusive",
                                                 "maxExclusive", "totalDigits",  "fractionDigits"};
  Enumeration enumeration{{}, &type};
  std::optional<Facet> pattern;
  bool any = false;
  for (const SchemaNode& facet : restriction.children()) {
    const std::string value = facet.raw("value").value_or("");
    if (facet.tag() == "enumeration") {
      if (enumeration.values.empty()) enumeration.source = facet.source();
      enumeration.values.push_back(type.is_name() ? expanded_value(names, facet, value) : value);
      if (!type.is_name() && type.may_hold_names()) enumeration.prefixes.push_back(names.prefixes_in(facet, value));
    } else if (facet.tag() == "pattern") {
      if (pattern) pattern->value += "|" + value;
      if (!pattern) pattern = {value, &type, facet.source()};
    } else if (facet.tag() == "whiteSpace") {
      if (trim(value) != "preserve")
        type.whitespace = trim(value) == "replace" ? Whitespace::kReplace : Whitespace::kCollapse;
    } else if (limits.contains(facet.tag())) {
      read_limit(names, facet, type);
    } else if (facet.tag() == "assertion") {
      type.assertions.push_back(read_test(names, facet, schema));
    } else if (facet.tag() == "explicitTimezone") {
      type.facets["explicitTimezone"] = {collapse(value), &type, facet.source()};
    } else {
      continue;
    }
    any = true;
  }
  if (pattern) type.patterns.push_back(*pattern);
  if (!enumeration.values.empty()) type.enumeration = std::make_shared<Enumeration>(std::move(enumeration));
  return any;
}

IdentityConstraint read_constraint(Definitions& names, const SchemaNode& place) {
  IdentityConstraint constraint;
  if (place.tag() != "unique")
    constraint.kind = place.tag() == "key" ? IdentityConstraint::Kind::kKey : IdentityConstraint::Kind::kKeyref;
  constraint.name = {names.target_namespace(place), place.get("name").value_or("")};
  constraint.source = place.source();
  std::string selector;
  std::vector<std::string> fields;
  for (const SchemaNode& part : place.children()) {
    if (part.tag() == "selector") {
      constraint.selector = read_paths(names, part);
      selector = part.get("xpath").value_or("");
    } else if (part.tag() == "field") {
      constraint.fields.push_back(read_paths(names, part));
      fields.push_back(part.get("xpath").value_or(""));
    }
  }
  constraint.text = fmt::format("{} {} of {}", place.tag(), join(fields, ", "), selector);
  return constraint;
}

}  // namespace xsdlift::schema
