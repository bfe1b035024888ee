#include "derive/additions.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/builtins.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kMaxAddedDepth = 8;
constexpr size_t kMaxAddedLines = 400;

}  // namespace

std::optional<std::string> only_value(const Type& type, const std::optional<ValueConstraint>& value_constraint) {
  if (value_constraint && value_constraint->fixed) return value_constraint->value;
  const bool single = type.enumeration && type.enumeration->values.size() == 1 && type.primitive != "QName";
  return single ? std::optional(type.enumeration->values[0]) : std::nullopt;
}

std::vector<const Element*> first_required_value(const Element& element) {
  std::vector<const Element*> path{&element};
  while (path.back()->type->content != Type::Content::kSimple) {
    const Particle& content = path.back()->type->particle;
    const auto required = std::ranges::find_if(
        content.children, [](const Particle& each) { return each.element && each.occurs.min > 0; });
    if (required == content.children.end() || content.kind == Particle::Kind::kChoice || path.size() > kMaxAddedDepth)
      return {};
    path.push_back(required->element);
  }
  return path;
}

Lines Additions::value(const QName& name, const Type& type, const std::optional<ValueConstraint>& value_constraint,
                       const std::string& key, const std::string& owner) {
  if (const auto known = only_value(type, value_constraint)) return known->empty() ? Lines{} : literal_text(*known);

  std::string stem;
  for (const std::string& parent : clashing_.contains(name.local) ? parents_ : std::vector<std::string>{})
    stem += parent + ".";
  stem += name.local;
  std::string field = stem;
  for (int number = 2; !in_element_.insert(field).second; ++number) {
    clashing_.insert(name.local);
    field = fmt::format("{}-{}", stem, number);
  }

  AskedField& asked = fields_[field];
  if (!asked.type) {
    asked.expected =
        type.enumeration ? "one of " + join_some(type.enumeration->values, 8) : "a value of " + type.label();
    asked.suggestion = value_constraint ? value_constraint->value : "";
    asked.type = &type;
  }
  asked.for_names.insert(owner);
  Lines parameters = xsl("with-param", attr("name", "field") + attr("select", xpath_literal(field)));
  parameters += xsl("with-param", attr("name", "given") + attr("select", "$" + field));
  if (!key.empty()) parameters += xsl("with-param", attr("name", "key") + attr("select", key));
  return xsl("call-template", attr("name", "ask"), parameters);
}

Lines Additions::required_attributes(const Type& type, const std::string& key, const std::string& owner) {
  // `make_element` has noted the element already.
  const bool is_outermost = parents_.empty();
  if (is_outermost) parents_.push_back(owner);

  Lines lines;
  for (const Attribute& each : type.attributes) {
    if (each.required)
      lines += xsl("attribute", xslt_names_.constructor_attributes(each),
                   value(each.name, *each.type, each.value_constraint, key, owner));
  }
  if (is_outermost) parents_.clear();
  return lines;
}

Lines Additions::attribute(const Attribute& attribute, const std::string& parent) {
  if (!parent.empty()) parents_ = {parent};
  const Lines body = value(attribute.name, *attribute.type, attribute.value_constraint, "",
                           parent.empty() ? "@" + attribute.name.local : parent);
  parents_.clear();
  return xsl("attribute", xslt_names_.constructor_attributes(attribute), body);
}

std::optional<Lines> Additions::content(const Particle& particle, const std::string& key, const std::string& owner,
                                        size_t depth) {
  Lines lines;
  for (uint64_t round = 0; round < particle.occurs.min && !particle.can_be_empty(); ++round) {
    const bool is_choice = particle.kind == Particle::Kind::kChoice && particle.children.size() != 1;
    const bool has_members = particle.element && particle.element->substitution_group.size() != 1;
    if (particle.wildcard || is_choice || has_members || lines.size() > kMaxAddedLines) return std::nullopt;

    if (particle.element) {
      const std::optional<Lines> element =
          make_element(*particle.element->substitution_group[0], key, owner, depth + 1);
      if (!element) return std::nullopt;
      lines += *element;
    }
    for (const Particle& child : particle.children) {
      const auto inner = content(child, key, owner, depth);
      if (!inner) return std::nullopt;
      lines += *inner;
    }
  }
  return lines;
}

std::optional<Lines> Additions::make_element(const Element& element, const std::string& key, const std::string& owner,
                                             size_t depth) {
  const Type& type = *element.type;
  if (type.abstract || depth > kMaxAddedDepth) return std::nullopt;

  parents_.push_back(element.name.local);
  auto inside = content(type.particle, key, owner, depth);
  Lines body = required_attributes(type, key, owner);
  parents_.pop_back();
  if (!inside) return std::nullopt;

  // Text that the type allows is never left out in silence.
  const bool has_text =
      type.content == Type::Content::kSimple || (type.content == Type::Content::kMixed && inside->empty());
  if (has_text) body += value(element.name, type.text_type(), element.value_constraint, key, owner);
  return xsl("element", xslt_names_.constructor_attributes(element), body += *inside);
}

std::optional<Lines> Additions::element(const Element& element, const std::string& key) {
  const AskedFields before = fields_;
  auto lines = make_element(element, key, element.name.local, 0);
  if (!lines) fields_ = before;
  return lines;
}

Lines Additions::ask_template() const {
  if (fields_.empty()) return {};
  Lines lines{comment(
      "Values that only the operator has. The parameters serve other XSLT processors, which have no lift:value.")};
  for (const auto& [name, field] : fields_) lines += xsl("param", attr("name", name));
  const std::string available = "function-available('lift:value')";
  Lines branches =
      xsl("when", attr("test", available + " and $key = '.'"), xsl("value-of", attr("select", "lift:value($field)")));
  branches += xsl("when", attr("test", available), xsl("value-of", attr("select", "lift:value($field, $key)")));
  branches += xsl("when", attr("test", "$given"), xsl("value-of", attr("select", "$given")));
  branches += xsl("otherwise", "",
                  xsl("message", attr("terminate", "yes"),
                      xsl("value-of", attr("select", "concat('A value is missing: pass the parameter ', $field)"))));
  Lines body = xsl("param", attr("name", "field"));
  body += xsl("param", attr("name", "given"));
  body += xsl("param", attr("name", "key") + attr("select", "'.'"));
  return lines += xsl("template", attr("name", "ask"), body += xsl("choose", "", branches));
}

}  // namespace xsdlift::derive
