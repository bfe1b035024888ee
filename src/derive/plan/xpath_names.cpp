#include "derive/plan/xpath_names.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::derive {

std::string xpath_literal(const std::string& text) {
  if (text.find('\'') == std::string::npos) return "'" + text + "'";
  return "concat('" + replace_all(text, "'", R"(', "'", ')") + "')";
}

XPathNames::XPathNames(const prove::SchemaPair& pair, Direction direction) : pair_(pair), direction_(direction) {
  const bool moves_main = pair.has_moved() && (!source_namespace().empty() || pair.move(direction)->qualify_locals);
  if (moves_main) moved_[source_namespace()] = target_namespace();
  if (!pair.move(kOld)) return;

  for (const auto& [before, after] : pair.move(kOld)->imported) {
    if (is_upgrade()) moved_[before] = after;
    if (!is_upgrade() && after != source_namespace()) moved_.emplace(after, before);
  }
  if (!is_upgrade() || pair.move(kOld)->imported.empty()) return;
  for (const Element& each : source_schema().all_elements) merged_names_[each.name].insert(source_name({&each}).ns);
}

QName XPathNames::name_in_documents(size_t side, const schema::Member& member) const {
  const QName& name = member.name();
  if (!pair_.move(side)) return name;
  if (member.element) return {pair_.move(side)->original(*member.element), name.local};
  return {original_namespace(side, name.ns), name.local};
}

bool XPathNames::keeps_name(const schema::Member& source, const schema::Member& target) const {
  QName copied = source_name(source);
  const bool can_move = source.element || !copied.ns.empty();
  if (can_move && moved_.contains(copied.ns)) copied.ns = moved_.at(copied.ns);
  return !source.element == !target.element && copied == target_name(target);
}

std::string XPathNames::prefixed(const QName& name) {
  if (name.ns.empty()) return name.local;
  if (name.ns == xml::kXmlNamespace) return "xml:" + name.local;
  if (name.ns == xml::kXsiNamespace) return "xsi:" + name.local;

  const auto [entry, is_new] = prefixes_.try_emplace(name.ns, fmt::format("n{}", prefixes_.size() + 1));
  if (is_new && name.ns == pair_.schema(kOld).files->main().target_namespace) {
    entry->second = pair_.has_moved() ? "old" : "s";
  } else if (is_new && name.ns == pair_.schema(kNew).files->main().target_namespace) {
    entry->second = "new";
  }
  return entry->second + ":" + name.local;
}

std::string XPathNames::name_test(const QName& name) {
  const auto merged = merged_names_.find(name);
  if (merged == merged_names_.end()) return prefixed({original_namespace(direction_, name.ns), name.local});
  std::vector<std::string> tests;
  for (const std::string& ns : merged->second) tests.push_back(prefixed({ns, name.local}));
  return tests.size() == 1 ? tests[0] : "*[self::" + join(tests, " or self::") + "]";
}

std::string XPathNames::step_test(const schema::Member& member) {
  return member.element ? name_test(member.name()) : "@" + prefixed(source_name(member));
}

std::string XPathNames::self_test(const schema::Members& members) {
  std::vector<std::string> tests;
  for (const schema::Member& each : members) {
    const QName name = source_name(each);
    std::string test = "name() = " + xpath_literal(name.local);
    if (each.element) {
      test = "self::" + name_test(each.name());
    } else if (!name.ns.empty()) {
      test = fmt::format("local-{} and namespace-uri() = {}", test, xpath_literal(name.ns));
    }
    if (std::ranges::count(tests, test) == 0) tests.push_back(test);
  }
  return tests.empty() ? "false()" : join(tests, " or ");
}

std::string XPathNames::wildcard_test(const Wildcard& wildcard) const {
  std::vector<std::string> tests;
  for (const std::string& ns : wildcard.namespaces) {
    tests.push_back(fmt::format("namespace-uri() {} {}", wildcard.negated ? "!=" : "=",
                                xpath_literal(original_namespace(direction_, ns))));
  }
  if (tests.empty()) return wildcard.negated ? "true()" : "false()";
  if (wildcard.negated || tests.size() == 1) return join(tests, " and ");
  return "(" + join(tests, " or ") + ")";
}

std::set<std::string> XPathNames::source_namespaces() const {
  std::set<std::string> namespaces;
  for (const Element& each : source_schema().all_elements) namespaces.insert(source_name({&each}).ns);
  return namespaces;
}

std::map<std::string, std::string> XPathNames::bindings() const {
  std::map<std::string, std::string> by_prefix;
  for (const auto& [ns, prefix] : prefixes_) by_prefix[prefix] = ns;
  return by_prefix;
}

}  // namespace xsdlift::derive
