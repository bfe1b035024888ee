#include "derive/dialect.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift {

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

std::string with(const std::string& name, const std::string& value) {
  return fmt::format(" {}=\"{}\"", name, escape_attribute(value));
}

Lines apply_templates(const std::string& select) { return xsl("apply-templates", with("select", select) + kModeMark); }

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

Dialect::Dialect(const SchemaPair& pair, Direction direction) : pair_(pair), direction_(direction) {}

bool Dialect::moves_all_elements() const {
  return moves() && (!source_namespace().empty() || pair_.move(direction_)->qualify_locals);
}

std::string Dialect::prefixed(const std::string& ns, const std::string& local) {
  if (ns.empty()) return local;
  if (ns == kXmlNamespace) return "xml:" + local;
  const auto [entry, is_new] = prefixes_.try_emplace(ns, fmt::format("n{}", prefixes_.size() + 1));
  for (const size_t side : {kOld, kNew}) {
    if (is_new && ns == pair_.schema(side).files->main().target_namespace)
      entry->second = !moves() ? "s" : side == kOld ? "old" : "new";
  }
  return entry->second + ":" + local;
}

std::string Dialect::name_test(const QName& name) { return prefixed(actual(direction_, name.ns), name.local); }

std::string Dialect::self_test(const std::vector<QName>& names) {
  std::vector<std::string> tests;
  tests.reserve(names.size());
  for (const QName& name : names) tests.push_back("self::" + name_test(name));
  return join(tests, " or ");
}

std::string Dialect::admits(const Wildcard& wildcard) const {
  std::vector<std::string> tests;
  for (const std::string& ns : wildcard.namespaces) {
    tests.push_back(
        fmt::format("namespace-uri() {} {}", wildcard.negated ? "!=" : "=", xpath_literal(actual(direction_, ns))));
  }
  if (tests.empty()) return wildcard.negated ? "true()" : "false()";
  return "(" + join(tests, wildcard.negated ? " and " : " or ") + ")";
}

std::string Dialect::making(const QName& name, bool is_attribute) {
  const std::string ns = actual(1 - direction_, name.ns);
  if (is_attribute) return with("name", prefixed(ns, name.local));
  return with("name", name.local) + with("namespace", replace_all(replace_all(ns, "{", "{{"), "}", "}}"));
}

bool Dialect::keeps(const QName& source, const QName& target, bool is_attribute) const {
  std::string ns = actual(direction_, source.ns);
  if (moves_all_elements() && ns == source_namespace() && !(is_attribute && ns.empty())) ns = target_namespace();
  return source.local == target.local && ns == actual(1 - direction_, target.ns);
}

std::map<std::string, std::string> Dialect::bindings() const {
  std::map<std::string, std::string> by_prefix;
  for (const auto& [ns, prefix] : prefixes_) by_prefix[prefix] = ns;
  return by_prefix;
}

}  // namespace xsdlift
