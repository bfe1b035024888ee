#include "changes/notes/phrases.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "base/paths.h"
#include "changes/annotations.h"
#include "changes/deltas.h"
#include "schema/builtins.h"

namespace xsdlift::changes {
namespace {

// A longer list that the old schema has too is named, and not spelt out.
constexpr size_t kMostKnownValues = 8;
// Longer content that has been described is referred to.
constexpr size_t kMostRepeatedBytes = 200;
constexpr size_t kMostDepthInWords = 3;

std::string one_of(const std::vector<std::string>& parts) { return join_choices(parts, SIZE_MAX); }

size_t depth_of(const Particle& particle) {
  size_t deepest = 0;
  for (const Particle& child : particle.children) deepest = std::max(deepest, 1 + depth_of(child));
  return deepest;
}

std::string builtin_value(const Type& builtin) {
  static const std::map<std::string, std::string> plain{{"string", "text"},
                                                        {"anySimpleType", "text"},
                                                        {"anyURI", "a URI"},
                                                        {"boolean", "true or false"},
                                                        {"date", "a date"},
                                                        {"dateTime", "a date and time"},
                                                        {"time", "a time of day"},
                                                        {"duration", "a duration"},
                                                        {"decimal", "a decimal number"},
                                                        {"integer", "a whole number"},
                                                        {"language", "a language tag"}};
  static const std::map<std::string, std::string> by_primitive{{"string", "text"},
                                                               {"decimal", "a whole number"},
                                                               {"double", "a floating-point number"},
                                                               {"float", "a floating-point number"}};

  if (const std::string* words = find_in(plain, builtin.name.local)) return *words;
  const std::string* words = find_in(by_primitive, builtin.primitive);
  return fmt::format("{} ({})", words ? *words : "a value", as_code(builtin.label()));
}

bool is_inherited_from_old(const schema::Origins& origins, const Schema& old_schema) {
  return std::ranges::any_of(origins, [&](const std::string* label) { return old_schema.labels.contains(*label); });
}

}  // namespace

std::string step_as_code(const std::string& path) {
  const std::string_view step = last_step_of(path);
  const size_t quote = step.find('\'');
  return as_code(quote == std::string_view::npos ? step : step.substr(quote + 1, step.rfind('\'') - quote - 1));
}

std::string all_of(const std::vector<std::string>& parts) { return join_some(parts, SIZE_MAX); }

std::vector<std::string> each_as_code(std::vector<std::string> texts) {
  std::ranges::transform(texts, texts.begin(), as_code);
  return texts;
}

std::string how_often(const Occurs& occurs) {
  const auto times = [](uint64_t count) { return count == 1 ? "once" : fmt::format("{} times", count); };
  if (occurs.max == schema::kUnbounded)
    return occurs.min == 0 ? "any number of times" : "at least " + times(occurs.min);
  if (occurs.min == occurs.max) return "exactly " + times(occurs.max);
  return occurs.min == 0 ? "at most " + times(occurs.max) : fmt::format("{} to {} times", occurs.min, occurs.max);
}

std::string names_admitted_by(const Wildcard& wildcard, const std::string& noun) {
  std::vector<std::string> listed;
  for (const std::string& each : wildcard.namespaces) listed.push_back(each.empty() ? "no namespace" : as_code(each));

  std::string names = noun + " of other namespaces";
  if (wildcard.namespaces.empty()) names = "any other " + noun;
  if (!wildcard.negated) names = fmt::format("any {} of {}", noun, one_of(listed));
  if (wildcard.process_contents == schema::ProcessContents::kLax) return names;
  return names + (wildcard.process_contents == schema::ProcessContents::kSkip ? " (not checked)"
                                                                              : " (if a schema declares them)");
}

std::string demand_of_facet(const std::string& facet, const std::string& value) {
  static const std::map<std::string, std::string> demands{
      {"length", "have a length of exactly"},
      {"minLength", "have a length of at least"},
      {"maxLength", "have a length of at most"},
      {"minInclusive", "be at least"},
      {"maxInclusive", "be at most"},
      {"minExclusive", "be more than"},
      {"maxExclusive", "be less than"},
      {"totalDigits", "have a number of digits of at most"},
      {"fractionDigits", "have a number of decimal places of at most"},
      {"pattern", "match the pattern"},
  };
  if (facet == "explicitTimezone" && value != "optional")
    return value == "required" ? "have a time zone" : "have no time zone";
  const std::string* demand = find_in(demands, facet);
  return fmt::format("{} {}", demand ? *demand : "be read with " + as_code(facet), as_code(value));
}

std::string Contents::value_of(const Type& type) const {
  const size_t alternatives = type.enumeration ? type.enumeration->values.size() : type.member_types.size();
  const Type& owner = type.enumeration ? *type.enumeration->owner : type;
  const bool is_known = !owner.name.empty() && !is_new(owner);
  if (is_known && alternatives > kMostKnownValues) return "a value of the type " + as_code(owner.label());
  if (type.enumeration) return (alternatives > 1 ? "one of " : "") + one_of(each_as_code(type.enumeration->values));
  if (type.item_type) return "a list, each item of which is " + value_of(*type.item_type);

  std::vector<std::string> parts;
  for (const Type* member : type.member_types)
    parts.push_back(member->member_types.empty() || member->name.empty()
                        ? value_of(*member)
                        : "a value of the type " + as_code(member->label()));
  if (!parts.empty()) return join(parts, ", or ");

  for (const auto& [name, facet] : type.facets) {
    if (!facet.owner->is_builtin()) parts.push_back(demand_of_facet(name, facet.value));
  }
  for (const Facet& each : type.patterns) {
    if (!each.owner->is_builtin()) parts.push_back(demand_of_facet("pattern", each.value));
  }
  return builtin_value(type.builtin_ancestor()) + (parts.empty() ? "" : " that must " + all_of(parts));
}

std::string Contents::children_of(const Particle& particle) const {
  const Occurs& occurs = particle.occurs;
  const std::string count =
      occurs.once() ? "" : fmt::format(" ({})", occurs == Occurs{0, 1} ? "optional" : how_often(occurs));
  if (particle.element) return as_code(particle.element->name.display()) + count;
  if (particle.wildcard) return names_admitted_by(*particle.wildcard, "elements");

  // Words cannot show groups that nest deeply.
  if (depth_of(particle) > kMostDepthInWords) return as_code(particle.text());

  std::vector<std::string> parts;
  for (const Particle& child : particle.children)
    parts.push_back(child.is_leaf() ? children_of(child) : "(" + children_of(child) + ")");
  if (particle.kind == Particle::Kind::kChoice) return fmt::format("a choice{} of {}", count, one_of(parts));

  const std::string members = all_of(parts) + (particle.kind == Particle::Kind::kAll ? ", in any order" : "");
  return occurs.once() ? members : fmt::format("a group{} of {}", count, members);
}

std::string Contents::content_of(const Type& type) const {
  if (&type == &schema::builtins().any_type) return "holds anything";

  std::vector<std::string> clauses{"holds no content"};
  if (type.content == Type::Content::kSimple) clauses[0] = "holds " + value_of(type.text_type());
  if (type.content == Type::Content::kMixed) clauses[0] = "holds text";
  if (type.holds_elements() && !type.particle.children.empty())
    clauses[0] =
        (type.content == Type::Content::kMixed ? "holds text mixed with " : "holds ") + children_of(type.particle);

  for (const bool is_required : {true, false}) {
    std::vector<std::string> names;
    for (const Attribute& each : type.attributes) {
      if (each.required == is_required) names.push_back(as_code(each.name.display()));
    }
    if (names.empty()) continue;
    clauses.push_back(fmt::format("It {} have the attribute{} {}", is_required ? "must" : "may",
                                  names.size() > 1 ? "s" : "", all_of(names)));
  }
  return join(clauses, ". ");
}

std::string Contents::documentation_for(const Type& type, std::initializer_list<const xmlNode*> declarations) const {
  for (const xmlNode* each : declarations) {
    if (std::string text = documentation_of(each); !text.empty()) return text;
  }
  return is_new(type) && !described_.contains(&type) ? documentation_of(type.source.node) : "";
}

void Contents::describe(const Element& element, const xmlNode* use, std::vector<Note::Detail>& details) {
  describe({element.name.display(), element.type, documentation_for(*element.type, {use, element.source.node})},
           details);
}

void Contents::describe(const Type& type, std::vector<Note::Detail>& details) {
  describe({type.label(), &type, documentation_of(type.source.node)}, details);
}

void Contents::describe(const Attribute& attribute, std::vector<Note::Detail>& details) {
  std::string text =
      fmt::format("The attribute {} holds {}.", as_code(attribute.name.display()), value_of(*attribute.type));
  if (const std::optional<ValueConstraint>& given = attribute.value_constraint)
    text += fmt::format(" It is {} {}.", given->fixed ? "always" : "by default", as_code(given->value));
  details.push_back({text, documentation_for(*attribute.type, {attribute.source.node})});
  describe_values(*attribute.type, details);
}

void Contents::describe_values(const Type& type, std::vector<Note::Detail>& details) {
  if (type.enumeration && is_new(*type.enumeration->owner))
    add_documented_values(*type.enumeration, type.enumeration->values, details);
}

// Breadth first, so that a reader meets the children before the grandchildren.
void Contents::describe(Waiting first, std::vector<Note::Detail>& details) {
  for (std::deque<Waiting> waiting{std::move(first)}; !waiting.empty(); waiting.pop_front()) {
    const Waiting& next = waiting.front();
    const Type& type = *next.type;
    const bool is_first = described_.try_emplace(&type, next.name).second;
    std::string content = content_of(type);
    if (content.size() > kMostRepeatedBytes && described_.at(&type) != next.name)
      content = "is built like " + as_code(described_.at(&type));
    details.push_back({fmt::format("{} {}.", as_code(next.name), content), next.documentation});
    if (is_first && is_new(type)) describe_members(type, waiting, details);
  }
}

// Those that hold only a value, and have no documentation, share one detail.
void Contents::describe_members(const Type& type, std::deque<Waiting>& waiting, std::vector<Note::Detail>& details) {
  std::map<std::string, std::vector<std::string>> names_by_value;
  const auto is_plain = [&](const Type& own, const std::string& documentation) {
    return documentation.empty() && (own.is_builtin() || (own.is_simple() && !own.enumeration));
  };
  const auto add_plain = [&](const QName& name, const Type& own) {
    names_by_value[own.is_simple() ? value_of(own) : "anything"].push_back(as_code(name.display()));
  };

  describe_values(type.text_type(), details);
  for (const Attribute& each : type.attributes) {
    if (is_inherited_from_old(each.origins, old_schema_)) continue;
    if (is_plain(*each.type, documentation_for(*each.type, {each.source.node})) && !each.value_constraint) {
      add_plain(each.name, *each.type);
    } else {
      describe(each, details);
    }
  }
  for (const Particle* leaf : type.particle.leaves()) {
    const Element* child = leaf->element;
    if (!child || (child->global && old_schema_.element(child->name)) ||
        is_inherited_from_old(leaf->origins, old_schema_))
      continue;
    const std::string documentation = documentation_for(*child->type, {leaf->source.node, child->source.node});
    if (is_plain(*child->type, documentation)) {
      add_plain(child->name, *child->type);
    } else {
      waiting.push_back({child->name.display(), child->type, documentation});
    }
  }

  std::vector<std::string> sentences;
  sentences.reserve(names_by_value.size());
  for (const auto& [value, names] : names_by_value)
    sentences.push_back(fmt::format("{} hold{} {}.", all_of(names), names.size() > 1 ? "" : "s", value));
  if (!sentences.empty()) details.push_back({join(sentences, " ")});
}

void add_documented_values(const schema::Enumeration& enumeration, const std::vector<std::string>& values,
                           std::vector<Note::Detail>& details) {
  const xmlNode* first = enumeration.source.node;
  if (!first) return;
  const std::set<std::string> wanted(values.begin(), values.end());
  for (const xmlNode* each : xml::child_elements(xml::is_xsd(first, "enumeration") ? first->parent : first)) {
    const std::string value = xml::attribute(each, "value").value_or("");
    const std::string documentation = wanted.contains(value) ? documentation_of(each) : "";
    if (!documentation.empty()) details.push_back({as_code(value) + ":", documentation});
  }
}

}  // namespace xsdlift::changes
