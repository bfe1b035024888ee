#include "derive/xslt_names.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::derive {

Lines xsl(const std::string& instruction, const std::string& attributes, const Lines& body) {
  const std::string open = "<xsl:" + instruction + attributes;
  if (body.empty()) return {open + "/>"};
  Lines lines{open + ">"};
  for (const std::string& line : body) lines.push_back("  " + line);
  lines.push_back("</xsl:" + instruction + ">");
  return lines;
}

Lines& operator+=(Lines& lines, const Lines& more) {
  lines.insert(lines.end(), more.begin(), more.end());
  return lines;
}

std::string attr(const std::string& name, const std::string& value) {
  return fmt::format(" {}=\"{}\"", name, escape_attribute(value));
}

Lines apply_templates(const std::string& select) { return xsl("apply-templates", attr("select", select) + kModeMark); }

Lines literal_text(const std::string& text) {
  return {"<xsl:text>" + replace_all(escape_text(text), "\n", "&#10;") + "</xsl:text>"};
}

std::string xpath_literal(const std::string& text) {
  if (text.find('\'') == std::string::npos) return "'" + text + "'";
  return "concat('" + replace_all(text, "'", R"(', "'", ')") + "')";
}

std::string comment(const std::string& text) {
  return "<!-- " + replace_all(replace_all(printable(collapse(text)), "--", "- -"), "--", "- -") + " -->";
}

std::string without_expressions(const std::string& text) {
  return replace_all(replace_all(text, "{", "{{"), "}", "}}");
}

XsltNames::XsltNames(const prove::SchemaPair& pair, Direction direction) : pair_(pair), direction_(direction) {
  const bool moves_main = pair.has_moved() && (!source_namespace().empty() || pair.move(direction)->qualify_locals);
  if (moves_main) moved_[source_namespace()] = target_namespace();
  if (!pair.move(kOld)) return;

  for (const auto& [before, after] : pair.move(kOld)->imported) {
    if (is_upgrade()) moved_[before] = after;
    if (!is_upgrade() && after != source_namespace()) moved_.emplace(after, before);
  }
  if (!is_upgrade() || pair.move(kOld)->imported.empty()) return;
  for (const Element& each : source_schema().all_elements)
    merged_names_[each.name].insert(original_namespace(kOld, each));
}

std::string XsltNames::prefixed(const std::string& ns, const std::string& local) {
  if (ns.empty()) return local;
  if (ns == xml::kXmlNamespace) return "xml:" + local;
  const auto [entry, is_new] = prefixes_.try_emplace(ns, fmt::format("n{}", prefixes_.size() + 1));
  for (const size_t side : {kOld, kNew}) {
    if (is_new && ns == pair_.schema(side).files->main().target_namespace)
      entry->second = !pair_.has_moved() ? "s" : side == kOld ? "old" : "new";
  }
  return entry->second + ":" + local;
}

std::string XsltNames::name_test(const QName& name) {
  const auto merged = merged_names_.find(name);
  if (merged == merged_names_.end()) return prefixed(original_namespace(direction_, name.ns), name.local);

  Lines tests;
  for (const std::string& ns : merged->second) tests.push_back(prefixed(ns, name.local));
  return tests.size() == 1 ? tests[0] : "*[self::" + join(tests, " or self::") + "]";
}

std::string XsltNames::step_test(const schema::Member& member) {
  return member.element ? name_test(member.name())
                        : "@" + prefixed(original_namespace(direction_, member.name().ns), member.name().local);
}

std::string XsltNames::self_test(const std::vector<QName>& names) {
  std::vector<std::string> tests;
  tests.reserve(names.size());
  for (const QName& name : names) tests.push_back("self::" + name_test(name));
  return join(tests, " or ");
}

std::string XsltNames::wildcard_test(const Wildcard& wildcard) const {
  std::vector<std::string> tests;
  for (const std::string& ns : wildcard.namespaces) {
    tests.push_back(fmt::format("namespace-uri() {} {}", wildcard.negated ? "!=" : "=",
                                xpath_literal(original_namespace(direction_, ns))));
  }
  if (tests.empty()) return wildcard.negated ? "true()" : "false()";
  return "(" + join(tests, wildcard.negated ? " and " : " or ") + ")";
}

std::string XsltNames::constructor_attributes(const Element& element) const {
  return attr("name", element.name.local) +
         attr("namespace", without_expressions(original_namespace(1 - direction_, element)));
}

std::string XsltNames::constructor_attributes(const Attribute& attribute) {
  return attr("name", prefixed(original_namespace(1 - direction_, attribute.name.ns), attribute.name.local));
}

bool XsltNames::keeps_name(const Element& source, const Element& target) const {
  return source.name.local == target.name.local &&
         namespace_after(source) == original_namespace(1 - direction_, target);
}

bool XsltNames::keeps_name(const Attribute& source, const Attribute& target) const {
  const std::string ns = original_namespace(direction_, source.name.ns);
  return source.name.local == target.name.local &&
         (ns.empty() ? ns : after_move(ns)) == original_namespace(1 - direction_, target.name.ns);
}

std::map<std::string, std::string> XsltNames::bindings() const {
  std::map<std::string, std::string> by_prefix;
  for (const auto& [ns, prefix] : prefixes_) by_prefix[prefix] = ns;
  return by_prefix;
}

}  // namespace xsdlift::derive
