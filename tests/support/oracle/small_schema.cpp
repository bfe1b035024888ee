#include "support/oracle/small_schema.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr const char* kSmallPrefixes =
    " xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' xmlns:p='urn:t' xmlns:o='urn:o'";

std::string if_set(const std::string& name, const std::string& value) {
  return value.empty() ? "" : fmt::format(" {}='{}'", name, value);
}

std::string if_true(const std::string& name, bool is_true) { return if_set(name, is_true ? "true" : ""); }

std::string unprefixed(const std::string& name) { return name.substr(name.find(':') + 1); }

std::string xs_tag(const std::string& name, const std::string& attributes, const std::string& inside = "") {
  return inside.empty() ? fmt::format("<xs:{}{}/>", name, attributes)
                        : fmt::format("<xs:{0}{1}>{2}</xs:{0}>", name, attributes, inside);
}

class SmallSchemaWriter {
 public:
  explicit SmallSchemaWriter(const SmallSchema& schema) : schema_(schema) {}

  std::string write() {
    std::string body = "\n" + open_content("defaultOpenContent", schema_.default_open_content);
    std::string marks = kSmallPrefixes + if_set("targetNamespace", "urn:t");
    if (schema_.is_11) marks += " xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning' vc:minVersion='1.1'";
    if (!schema_.default_attributes.empty()) {
      marks += if_set("defaultAttributes", "t:usual");
      body += xs_tag("attributeGroup", if_set("name", "usual"), attributes(schema_.default_attributes)) + "\n";
    }
    for (const auto& [letter, each] : schema_.elements) body += each.global ? element(each, "") + "\n" : "";
    for (const SmallAttribute& each : schema_.global_attributes) body += declaration("attribute", each, "") + "\n";
    for (const auto& [name, each] : schema_.simple_types) body += named_type(name);

    for (const auto& [name, each] : schema_.complex_types) {
      body += named_type(name);
      if (!each.model || !each.model_in_group) continue;
      body += xs_tag("group", if_set("name", unprefixed(name)), particle(*each.model, false)) + "\n";
    }
    return xs_tag("schema", marks, body);
  }

 private:
  std::string named_type(const std::string& name) {
    return schema_.anonymous.contains(name) ? "" : type(name, if_set("name", unprefixed(name))) + "\n";
  }

  std::string type(const std::string& name, const std::string& naming) {
    return schema_.complex_type(name) ? complex_type(name, naming) : simple_type(schema_.simple_types.at(name), naming);
  }

  static std::string simple_type(const SmallSimpleType& simple, const std::string& naming) {
    std::string facets;
    for (const auto& [facet, value] : simple.facets)
      facets += xs_tag(facet, fmt::format(" {}='{}'", facet == "assertion" ? "test" : "value", value));
    const char* link = simple.variety == "list" ? "itemType" : simple.variety == "union" ? "memberTypes" : "base";
    return xs_tag("simpleType", naming, xs_tag(simple.variety, if_set(link, join(simple.parts, " ")), facets));
  }

  std::string complex_type(const std::string& name, const std::string& naming) {
    const SmallComplexType& own = *schema_.complex_type(name);
    std::string inside = open_content("openContent", own.open_content);
    if (own.model && own.model_in_group) inside += xs_tag("group", if_set("ref", name) + counts(own.model->occurs));
    if (own.model && !own.model_in_group) inside += particle(*own.model, true);
    inside += attributes(own.attributes);
    if (own.any_attribute) inside += wildcard("anyAttribute", *own.any_attribute, "");
    for (const std::string& test : own.assertions) inside += xs_tag("assert", if_set("test", test));

    if (!own.base.empty()) {
      const char* content = schema_.flattened(name).base.empty() ? "complexContent" : "simpleContent";
      inside = xs_tag(content, "", xs_tag(own.method, if_set("base", own.base), inside));
    }
    const std::string marks = naming.empty() ? "" : if_true("abstract", own.abstract) + if_set("block", own.block);
    return xs_tag("complexType", naming + marks + if_true("mixed", own.mixed), inside);
  }

  std::string attributes(const std::vector<SmallAttribute>& all) {
    std::string text;
    for (const SmallAttribute& each : all) {
      const std::string use = if_set("use", each.required ? "required" : "");
      text += declaration("attribute", each, form(each) + use + if_true("inheritable", each.inheritable));
    }
    return text;
  }

  static std::string open_content(const std::string& tag, const std::optional<SmallOpenContent>& open) {
    return open ? xs_tag(tag, if_set("mode", open->mode), wildcard("any", open->any, "")) : "";
  }

  static std::string form(const SmallDeclaration& local) {
    return if_set("form", local.name.starts_with("t:") ? "qualified" : "");
  }

  static std::string counts(const Occurs& occurs) {
    const std::string most = occurs.max == schema::kUnbounded ? "unbounded" : std::to_string(occurs.max);
    return occurs.once() ? "" : if_set("minOccurs", std::to_string(occurs.min)) + if_set("maxOccurs", most);
  }

  static std::string wildcard(const std::string& tag, const SmallWildcard& any, const std::string& occurs) {
    const std::string names =
        if_set(any.is_negated ? "notNamespace" : "namespace", any.namespaces) + if_set("notQName", any.not_names);
    return xs_tag(tag, names + if_set("processContents", any.process) + occurs);
  }

  std::string particle(const SmallModel& model, bool with_counts) {
    const std::string occurs = with_counts ? counts(model.occurs) : "";
    if (schema_.wildcards.contains(model.kind)) return wildcard("any", schema_.wildcards.at(model.kind), occurs);
    if (model.parts.empty()) {
      const SmallElement& leaf = schema_.elements.at(model.kind);
      return leaf.global ? xs_tag("element", if_set("ref", leaf.name) + occurs) : element(leaf, form(leaf) + occurs);
    }

    std::string inside;
    for (const SmallModel& part : model.parts) inside += particle(part, true);
    return xs_tag(model.kind == ',' ? "sequence" : model.kind == '|' ? "choice" : "all", occurs, inside);
  }

  std::string element(const SmallElement& own, std::string marks) {
    marks += if_true("nillable", own.nillable) + if_set("block", own.block);
    if (own.global) marks += if_true("abstract", own.abstract);
    std::vector<std::string> heads;
    for (const char head : {own.head, own.second_head}) {
      if (own.global && head != 0) heads.push_back(schema_.elements.at(head).name);
    }
    marks += if_set("substitutionGroup", join(heads, " "));

    std::string keys;
    for (const SmallAlternative& each : own.alternatives)
      keys += xs_tag("alternative", if_set("test", each.test) + if_set("type", each.type));
    const std::string first = fmt::format("k{}", keys_);
    for (const SmallKey& key : own.keys) {
      std::string paths = xs_tag("selector", if_set("xpath", key.selector));
      for (const std::string& field : key.fields) paths += xs_tag("field", if_set("xpath", field));
      const std::string refer = if_set("refer", key.kind == "keyref" ? "t:" + first : "");
      keys += xs_tag(key.kind, if_set("name", fmt::format("k{}", keys_++)) + refer, paths);
    }
    return declaration("element", own, marks, keys);
  }

  std::string declaration(const std::string& tag, const SmallDeclaration& own, std::string marks,
                          const std::string& rest = "") {
    const bool is_inside = schema_.anonymous.contains(own.type);
    if (!is_inside) marks += if_set("type", own.type);
    if (!own.preset_kind.empty()) marks += fmt::format(" {}='{}'", own.preset_kind, own.preset);
    return xs_tag(tag, if_set("name", unprefixed(own.name)) + marks, (is_inside ? type(own.type, "") : "") + rest);
  }

  const SmallSchema& schema_;
  int keys_ = 0;
};

}  // namespace

bool SmallWildcard::admits(const std::string& name) const {
  const std::string own = name.starts_with("t:") ? "##targetNamespace" : name.starts_with("o:") ? "urn:o" : "##local";
  const bool is_listed = namespaces.find(own) != std::string::npos;
  return is_negated ? !is_listed : namespaces == "##any" || (namespaces == "##other" && own == "urn:o") || is_listed;
}

std::string SmallSchema::text() const { return SmallSchemaWriter(*this).write(); }

const SmallComplexType* SmallSchema::complex_type(const std::string& name) const {
  return complex_types.contains(name) ? &complex_types.at(name) : nullptr;
}

SmallComplexType SmallSchema::flattened(const std::string& name) const {
  if (name == "xs:anyType") {
    return {.model = SmallModel{'*', {0, schema::kUnbounded}}, .mixed = true, .any_attribute = SmallWildcard{}};
  }
  if (!complex_type(name)) return {.base = name};

  SmallComplexType own = complex_types.at(name);
  own.attributes.insert(own.attributes.end(), default_attributes.begin(), default_attributes.end());
  if (!own.open_content && own.model) own.open_content = default_open_content;
  if (!complex_type(own.base)) return own;

  const SmallComplexType base = flattened(own.base);
  own.base = base.base;
  own.attributes.insert(own.attributes.end(), base.attributes.begin(), base.attributes.end());
  if (own.method == "restriction") return own;

  if (!own.model && !own.mixed) own.mixed = base.mixed;
  if (base.model) own.model = own.model ? SmallModel{',', {}, {*base.model, *own.model}} : base.model;
  own.any_attribute = base.any_attribute;  // The generator gives a derived type none of its own.
  return own;
}

std::string SmallNode::text(bool is_root) const {
  std::string tag = name;
  if (is_root) tag += kSmallPrefixes + if_set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
  for (const auto& [attribute, value] : attributes) tag += fmt::format(" {}='{}'", attribute, value);

  std::string inside = content;
  for (const SmallNode& child : children) inside += child.text(false);
  return fmt::format("<{}>{}</{}>", tag, inside, name);
}

const std::vector<std::string>& small_spellings() {
  static const std::vector<std::string> spellings{
      "",    " ",   "0",   "1",          "01",         "+1",   " 1",  "1.0",      "1.5",      "2",
      "10",  "-1",  "1e0", "a",          "b",          "ab",   " a ", "a b",      "a  b",     "1 2",
      "t:a", "p:a", "o:a", "2001-01-01", "2001-01-02", "true", "t:",  "00:00:00", "18:00:00", "24:00:00"};
  return spellings;
}

}  // namespace xsdlift
