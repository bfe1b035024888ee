#include "derive/text/stylesheet_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/file_system.h"
#include "base/text.h"
#include "derive/text/dispatch.h"
#include "derive/text/instructions.h"
#include "derive/text/patterns.h"
#include "transform/transformer.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kMostPathsInAComment = 3;
constexpr size_t kPartIndent = 2;

// Below what any pattern has by default, so that a template of the user's always wins.
constexpr const char* kPriorityOfName = "-1";
constexpr const char* kPriorityOfWildcard = "-2";

// That of most of the target's elements, so that they can be written as they are.
std::string commonest_namespace(const XPathNames& names) {
  std::map<std::string, size_t> counts;
  for (const Element& each : names.target_schema().all_elements) ++counts[names.target_name({&each}).ns];
  return counts.empty() ? ""
                        : std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
}

class StylesheetWriter {
 public:
  StylesheetWriter(const StylesheetModel& model, XPathNames& names)
      : model_(model),
        names_(names),
        patterns_(model),
        dispatch_(model),
        default_namespace_(commonest_namespace(names)) {}

  StylesheetText write() {
    add_namespaces();
    add_parameters();
    add_numberings();
    for (const Template& each : templates()) add_template(each);
    for (const auto& [comment, made] : dispatch_.templates()) add(comment, made);
    if (patterns_.needs_open_key()) add_open_key();

    result_.imports = {markup_text(xsl("import", {{"href", kLibraryFile}}), kPartIndent)};
    add_bindings();
    return std::move(result_);
  }

 private:
  // Rules share a template if they do the same to nodes of one name.
  struct Template {
    std::string last_step;  // As in Patterns.
    std::vector<Markup> body;
    std::vector<std::string> reasons;
    RuleSet rules;
    std::vector<std::string> paths;
  };

  void add(const std::string& comment, const Markup& element) {
    result_.parts.push_back((comment.empty() ? "" : comment_text(comment, kPartIndent)) +
                            markup_text(element, kPartIndent));
  }

  void add_namespaces() {
    std::vector<Markup> rows;
    for (const auto& [before, after] : names_.moved_namespaces())
      rows.push_back({"namespace", {{"from", without_expressions(before)}, {"to", without_expressions(after)}}});
    if (names_.moves_main_namespace() && !names_.moved_namespaces().contains(names_.source_namespace()))
      rows.push_back(
          {"namespace", {{"from", ""}, {"to", without_expressions(names_.target_namespace())}, {"only-in", "hints"}}});
    if (!rows.empty()) add("The names of these namespaces move.", xsl("variable", {{"name", "lift:namespaces"}}, rows));

    rows.clear();
    for (const auto& [ns, address] : model_.schema_locations)
      rows.push_back({"schema", {{"namespace", without_expressions(ns)}, {"address", without_expressions(address)}}});
    if (!rows.empty())
      add("What xsi:schemaLocation gives for these namespaces.", xsl("variable", {{"name", "lift:addresses"}}, rows));
  }

  void add_parameters() {
    for (const std::string& field : model_.fields) {
      const bool is_first = &field == model_.fields.data();
      add(is_first ? "Values that only the operator has. xsdlift asks for them; give them to xsltproc as parameters."
                   : "",
          xsl("param", {{"name", field}}));
    }
  }

  void add_numberings() {
    std::vector<Markup> lists;
    for (const Numbering& each : model_.numberings) {
      const std::vector<Markup> parameters{
          with_param("attribute", xpath_literal(each.attribute)),
          with_param("members", fmt::format("({})[not({})]", each.members, each.taken)),
          with_param("taken", fmt::format("({})/{}", each.members, each.taken))};
      lists.push_back(xsl("for-each", {{"select", "//" + each.parent}},
                          {xsl("call-template", {{"name", "give-numbers"}}, parameters)}));
    }
    if (!lists.empty())
      add("The members of these lists get the numbers that they lack.",
          xsl("variable", {{"name", "lift:numbers"}}, lists));
  }

  std::vector<Template> templates() {
    std::vector<Template> all;
    std::map<std::string, size_t> positions;
    const auto note = [&](const NodeRule& rule, const std::string& last_step, const Edits& edits,
                          const std::vector<std::string>& reasons) {
      std::vector<Markup> body = instructions_for(edits, names_, default_namespace_);
      const std::string name = last_step.empty() ? rule.path.substr(rule.path.rfind('/')) : last_step;
      const auto [position, is_new] =
          positions.try_emplace(name + markup_text(xsl("template", {}, body), 0), all.size());
      Template& found =
          is_new ? all.emplace_back(Template{last_step, std::move(body), reasons}) : all[position->second];
      found.rules.insert(&rule);
      if (std::ranges::count(found.paths, rule.path) == 0) found.paths.push_back(rule.path);
    };
    const auto keep_if = [](const std::string& test) { return Edits{only_if(test, {Unchanged{}})}; };

    for (const NodeRule& rule : model_.rules) {
      if (rule.edits) note(rule, "", *rule.edits, rule.reasons);
      if (!rule.kept_children.empty())
        note(rule, "*", keep_if(rule.kept_children), {"it takes fewer undeclared elements"});
      if (!rule.kept_attributes.empty())
        note(rule, "@*", keep_if(rule.kept_attributes), {"it takes fewer undeclared attributes"});
    }
    return all;
  }

  void add_template(const Template& made) {
    const std::string comment =
        fmt::format("{}: {}.", join_some(made.paths, kMostPathsInAComment), join(made.reasons, "; "));
    const auto patterns = patterns_.of(made.rules, made.last_step, Patterns::Guard::kAgainstWildcards);
    if (!patterns) return dispatch_.add(made.rules, made.last_step, made.body, comment);
    const char* priority = made.last_step.empty() ? kPriorityOfName : kPriorityOfWildcard;
    add(comment, xsl("template", {{"match", join(*patterns, " | ")}, {"priority", priority}}, made.body));
  }

  void add_open_key() {
    std::vector<std::string> tests;
    for (const std::string& ns : names_.source_namespaces())
      tests.push_back(ns.empty() ? "namespace-uri() = ''" : "self::" + names_.prefixed({ns, "*"}));
    std::vector<std::string> patterns{"*[not(" + join(tests, " or ") + ")]"};

    std::map<std::string, RuleSet> by_predicate;
    for (const NodeRule& rule : model_.rules) {
      if (rule.open_children) by_predicate[*rule.open_children].insert(&rule);
    }
    for (const auto& [predicate, rules] : by_predicate)
      patterns += patterns_.of(rules, "*" + predicate, Patterns::Guard::kNone).value_or(std::vector<std::string>{});
    add("What a wildcard lets in. Any name can occur in there, so the patterns above leave it out.",
        xsl("key", {{"name", "open"}, {"match", join(patterns, " | ")}, {"use", "generate-id()"}}));
  }

  // The source's own prefix is there for the user's templates too.
  void add_bindings() {
    names_.prefixed({names_.source_namespace(), "*"});
    std::map<std::string, std::string> offered = names_.bindings();
    offered.insert({{"lift", transform::kFunctionNamespace}, {"xsi", std::string(xml::kXsiNamespace)}});
    for (const auto& binding : offered) {
      const auto uses_it = [&](const std::string& part) { return part.find(binding.first + ":") != std::string::npos; };
      if (binding.first == "lift" || binding.second == names_.source_namespace() ||
          std::ranges::any_of(result_.parts, uses_it))
        result_.bindings.insert(binding);
    }
    if (!default_namespace_.empty()) result_.bindings[""] = default_namespace_;
  }

  const StylesheetModel& model_;
  XPathNames& names_;
  Patterns patterns_;
  Dispatch dispatch_;
  const std::string default_namespace_;
  StylesheetText result_;
};

}  // namespace

std::string library_text() { return builtin_files().read(std::string("builtin:/src/derive/text/") + kLibraryFile); }

std::string StylesheetText::text() const {
  Markup root = xsl("stylesheet", {{"version", version}, {"xmlns:xsl", "http://www.w3.org/1999/XSL/Transform"}});
  std::vector<std::string> prefixes;
  for (const auto& [prefix, ns] : bindings) {
    root.attributes.emplace_back(prefix.empty() ? "xmlns" : "xmlns:" + prefix, ns);
    if (!prefix.empty()) prefixes.push_back(prefix);
  }
  root.attributes.emplace_back("exclude-result-prefixes", join(prefixes, " "));

  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + comment_text(heading, 0) + start_tag_text(root) +
                     join(imports, "");
  for (const std::string& part : parts) text += (part.starts_with("  <xsl:param") ? "" : "\n") + part;
  return text + "</xsl:stylesheet>\n";
}

StylesheetText stylesheet_text(const StylesheetModel& model, XPathNames& names, const std::string& heading) {
  StylesheetText text = StylesheetWriter(model, names).write();
  text.heading = heading;
  return text;
}

}  // namespace xsdlift::derive
