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

std::string without_expressions(const std::string& text) {
  return replace_all(replace_all(text, "{", "{{"), "}", "}}");
}

Dialect::Dialect(const SchemaPair& pair, Direction direction) : pair_(pair), direction_(direction) {
  const bool moves_main = pair.has_moved() && (!source_namespace().empty() || pair.move(direction)->qualify_locals);
  if (moves_main) moved_[source_namespace()] = target_namespace();
  if (!pair.move(kOld)) return;

  for (const auto& [before, after] : pair.move(kOld)->imported) {
    if (is_way_up()) moved_[before] = after;
    if (!is_way_up() && after != source_namespace()) moved_.emplace(after, before);
  }
  if (!is_way_up() || pair.move(kOld)->imported.empty()) return;
  for (const Element& each : from().all_elements) merged_names_[each.name].insert(actual(kOld, each));
}

std::string Dialect::prefixed(const std::string& ns, const std::string& local) {
  if (ns.empty()) return local;
  if (ns == kXmlNamespace) return "xml:" + local;
  const auto [entry, is_new] = prefixes_.try_emplace(ns, fmt::format("n{}", prefixes_.size() + 1));
  for (const size_t side : {kOld, kNew}) {
    if (is_new && ns == pair_.schema(side).files->main().target_namespace)
      entry->second = !pair_.has_moved() ? "s" : side == kOld ? "old" : "new";
  }
  return entry->second + ":" + local;
}

std::string Dialect::name_test(const QName& name) {
  const auto merged = merged_names_.find(name);
  if (merged == merged_names_.end()) return prefixed(actual(direction_, name.ns), name.local);

  Lines tests;
  for (const std::string& ns : merged->second) tests.push_back(prefixed(ns, name.local));
  return tests.size() == 1 ? tests[0] : "*[self::" + join(tests, " or self::") + "]";
}

std::string Dialect::step_test(const Member& member) {
  return member.element ? name_test(member.name())
                        : "@" + prefixed(actual(direction_, member.name().ns), member.name().local);
}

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

std::string Dialect::making(const Element& element) const {
  return with("name", element.name.local) + with("namespace", without_expressions(actual(1 - direction_, element)));
}

std::string Dialect::making(const Attribute& attribute) {
  return with("name", prefixed(actual(1 - direction_, attribute.name.ns), attribute.name.local));
}

bool Dialect::keeps(const Element& source, const Element& target) const {
  return source.name.local == target.name.local && namespace_after(source) == actual(1 - direction_, target);
}

bool Dialect::keeps(const Attribute& source, const Attribute& target) const {
  const std::string ns = actual(direction_, source.name.ns);
  return source.name.local == target.name.local &&
         (ns.empty() ? ns : after_move(ns)) == actual(1 - direction_, target.name.ns);
}

std::map<std::string, std::string> Dialect::bindings() const {
  std::map<std::string, std::string> by_prefix;
  for (const auto& [ns, prefix] : prefixes_) by_prefix[prefix] = ns;
  return by_prefix;
}

}  // namespace xsdlift
