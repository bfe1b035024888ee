#include "schema/xsd_values.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

bool is_count(std::string_view text) {
  if (text.starts_with("+") || text == "-0") text.remove_prefix(1);
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

uint64_t read_count(Definitions& names, const Place& place, std::string_view name) {
  const std::string text = place.get(name).value_or("1");
  if (text == "unbounded" && name == "maxOccurs") return kUnbounded;
  if (is_count(text)) return std::min<uint64_t>(std::strtoull(text.c_str(), nullptr, 10), kUnbounded - 1);
  names.report("invalid-declaration", place, fmt::format("{}=\"{}\" is not a count", name, text),
               "write a whole number");
  return 1;
}

std::vector<std::string> split_at(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else if (!is_blank(c)) {
      parts.back() += c;
    }
  }
  return parts;
}

NodePath::Step read_step(Definitions& names, const Place& place, const std::string& test, bool is_attribute) {
  if (test == "*") return {};
  if (test.find(':') == std::string::npos) {
    // Unprefixed names are in no namespace, and move with the elements of a schema that has none.
    return {!is_attribute && place.file->target_namespace.empty() ? names.moved("") : "", test};
  }
  const QName name = names.resolve(place, test);
  return {name.ns, name.local == "*" ? "" : name.local};
}

NodePaths read_paths(Definitions& names, const Place& place) {
  NodePaths paths;
  for (std::string text : split_at(place.get("xpath").value_or(""), '|')) {
    NodePath& path = paths.emplace_back();
    path.any_depth = text.starts_with(".//");
    text = replace_all(replace_all(text.substr(path.any_depth ? 3 : 0), "child::", ""), "attribute::", "@");
    for (const std::string& step : split_at(text, '/')) {
      if (step.empty() || step == ".." || step.find_first_of("[(") != std::string::npos || path.attribute) {
        names.report("invalid-declaration", place,
                     fmt::format("'{}' is not a path that XSD allows here", place.get("xpath").value_or("")),
                     "use child steps, with an optional .// in front and an attribute at the end");
      } else if (step.starts_with("@")) {
        path.attribute = read_step(names, place, step.substr(1), true);
      } else if (step != ".") {
        path.steps.push_back(read_step(names, place, step, false));
      }
    }
  }
  return paths;
}

void read_limit(Definitions& names, const Place& facet, Type& type) {
  const std::string name(facet.tag());
  const std::string value = facet.get("value").value_or("");
  const bool is_bound = name.ends_with("clusive");
  if (!is_bound && !is_count(value)) {
    return names.report("invalid-declaration", facet, fmt::format("the {} '{}' is not a count", name, value),
                        "write a whole number");
  }
  if (is_bound) type.limits.erase(name.substr(0, 3) + (name[3] == 'I' ? "Exclusive" : "Inclusive"));
  type.limits[name] = {value, &type, facet.source()};
}

}  // namespace

bool is_particle(std::string_view tag) {
  return tag == "element" || tag == "any" || tag == "sequence" || tag == "choice" || tag == "all" || tag == "group";
}

Occurs read_occurs(Definitions& names, const Place& place) {
  Occurs occurs{read_count(names, place, "minOccurs"), read_count(names, place, "maxOccurs")};
  if (occurs.min > occurs.max) {
    names.report("invalid-declaration", place,
                 fmt::format("minOccurs ({}) is greater than maxOccurs ({})", occurs.min, occurs.max),
                 "raise maxOccurs, or lower minOccurs", occurs.max > 0);
    occurs.min = occurs.max;
  }
  return occurs;
}

Wildcard read_wildcard(Definitions& names, const Place& place, std::vector<Unsupported>& unsupported) {
  if (place.get("notNamespace") || place.get("notQName")) {
    unsupported.push_back(unsupported_at(place, place.get("notQName") ? "notQName" : "notNamespace"));
  }
  Wildcard wildcard;
  wildcard.source = place.source();
  const std::string process = place.get("processContents").value_or("strict");
  wildcard.process = process == "skip" ? Process::kSkip : process == "lax" ? Process::kLax : Process::kStrict;
  const std::string constraint = place.get("namespace").value_or("##any");
  if (constraint == "##other") wildcard.namespaces = {"", names.target_namespace(place)};
  if (constraint == "##any" || constraint == "##other") return wildcard;
  wildcard.negated = false;
  for (const std::string& word : split_words(constraint)) {
    if (word == "##targetNamespace") {
      wildcard.namespaces.insert(names.target_namespace(place));
    } else {
      wildcard.namespaces.insert(word == "##local" ? "" : names.moved(word));
    }
  }
  return wildcard;
}

std::optional<Preset> read_preset(Definitions& names, const Place& place) {
  const auto fixed = place.raw("fixed");
  const auto initial = place.raw("default");
  if (fixed && initial) {
    names.report("invalid-declaration", place, "both default and fixed are given", "keep one of the two", false);
  }
  if (fixed) return Preset{*fixed, true};
  return initial ? std::optional(Preset{*initial}) : std::nullopt;
}

unsigned read_blocked(const Place& place) {
  auto text = place.get("block");
  if (!text) text = place.schema().get("blockDefault");
  unsigned blocked = 0;
  for (const std::string& word : split_words(text.value_or(""))) {
    if (word == "extension" || word == "#all") blocked |= kExtension;
    if (word == "restriction" || word == "#all") blocked |= kRestriction;
    if (word == "substitution" || word == "#all") blocked |= kSubstitution;
  }
  return blocked;
}

bool read_facets(Definitions& names, const Place& restriction, Type& type) {
  static const std::set<std::string_view> limits{"length",       "minLength",    "maxLength",
                                                 "minInclusive", "minExclusive", "maxInclusive",
                                                 "maxExclusive", "totalDigits",  "fractionDigits"};
  Enumeration enumeration{{}, &type};
  std::optional<Facet> pattern;
  bool any = false;
  for (const Place& facet : restriction.children()) {
    const std::string value = facet.raw("value").value_or("");
    if (facet.tag() == "enumeration") {
      if (enumeration.values.empty()) enumeration.source = facet.source();
      const bool is_name = type.primitive == "QName" || type.primitive == "NOTATION";
      enumeration.values.push_back(is_name ? names.resolve(facet, trim(value)).expanded() : value);
    } else if (facet.tag() == "pattern") {
      pattern =
          pattern ? Facet{pattern->value + "|" + value, &type, pattern->source} : Facet{value, &type, facet.source()};
    } else if (facet.tag() == "whiteSpace") {
      if (trim(value) != "preserve")
        type.whitespace = trim(value) == "replace" ? Whitespace::kReplace : Whitespace::kCollapse;
    } else if (limits.contains(facet.tag())) {
      read_limit(names, facet, type);
    } else if (facet.tag() == "assertion" || facet.tag() == "explicitTimezone") {
      type.unsupported.push_back(unsupported_at(facet, fmt::format("xs:{}", facet.tag())));
    } else {
      continue;
    }
    any = true;
  }
  if (pattern) type.patterns.push_back(*pattern);
  if (!enumeration.values.empty()) type.enumeration = std::make_shared<Enumeration>(std::move(enumeration));
  return any;
}

Constraint read_constraint(Definitions& names, const Place& place) {
  Constraint constraint;
  if (place.tag() != "unique")
    constraint.kind = place.tag() == "key" ? Constraint::Kind::kKey : Constraint::Kind::kKeyref;
  constraint.name = {names.target_namespace(place), place.get("name").value_or("")};
  constraint.source = place.source();
  std::string selector;
  std::vector<std::string> fields;
  for (const Place& part : place.children()) {
    if (part.tag() == "selector") {
      constraint.selector = read_paths(names, part);
      selector = part.get("xpath").value_or("");
    } else {
      constraint.fields.push_back(read_paths(names, part));
      fields.push_back(part.get("xpath").value_or(""));
    }
  }
  constraint.text = fmt::format("{} {} of {}", place.tag(), join(fields, ", "), selector);
  return constraint;
}

}  // namespace xsdlift
