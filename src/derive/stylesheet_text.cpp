// The stylesheet copies whole subtrees, and enters only the elements on the way to a change. A pattern therefore meets
// only children of entered elements, and "parent/child" identifies one unless two entered types share a name. Such
// types get modes of their own, which is exact however the types recurse.
//
// If /a/item gains an attribute and /b/item loses one, and each holds a <part> that changes differently, "item/part"
// fits both. The templates below /b/item then get the mode "variant-2".
#include "derive/stylesheet_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "derive/namespace_move.h"
#include "transform/transformer.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kMaxReasons = 6;
constexpr size_t kPatternWidth = 90;

bool acts(const ChildMatch& match) { return match.body || (match.rule && match.rule->is_needed); }

std::string reason_for(const ChildMatch& match) {
  if (!match.rule) return match.reason;
  return match.rule->reasons.empty() ? "" : match.rule->path + ": " + join(match.rule->reasons, "; ");
}

std::string mode_attribute(size_t mode) { return mode == 0 ? "" : attr("mode", fmt::format("variant-{}", mode + 1)); }

class StylesheetWriter {
 public:
  StylesheetWriter(const std::deque<ElementRule>& rules, const XsltNames& xslt_names) : xslt_names_(xslt_names) {
    for (const ElementRule& rule : rules) {
      if (rule.is_needed) assign_mode(rule);
      if (!rule.template_name.empty()) called_.push_back(&rule);
    }
  }

  Lines templates() {
    Lines lines;
    for (size_t mode = 0; mode < modes_.size(); ++mode) {
      add_templates(mode);
      lines += {"", comment(mode == 0 ? "What no other template names stays as it is."
                                      : "The same inside a second type that has the name of another.")};
      lines += xsl("template", attr("match", "@* | node()") + mode_attribute(mode) + attr("priority", "-1"),
                   xslt_names_.moves_namespaces() ? xsl("apply-templates", attr("select", ".") + attr("mode", "move"))
                                                  : xsl("copy-of", attr("select", ".")));
    }
    for (const Template& each : templates_) {
      lines.emplace_back();
      for (size_t at = 0; at < std::min(each.reasons.size(), kMaxReasons); ++at)
        lines.push_back(comment(each.reasons[at] + "."));
      if (each.reasons.size() > kMaxReasons)
        lines.push_back(comment(fmt::format("And {} more like these.", each.reasons.size() - kMaxReasons)));
      if (each.reasons.empty()) lines.push_back(comment("These lie on the way to a change."));
      lines += xsl("template", " match=\"" + pattern_text(each.patterns) + "\"" + each.attributes, each.body);
    }
    for (const ElementRule* each : called_) {
      lines += {"", comment(join(each->reasons, "; ") + ".")};
      lines += xsl("template", attr("name", each->template_name), body_of(*each));
    }
    return lines;
  }

 private:
  using Signature = std::map<std::string, std::pair<const ElementRule*, std::optional<Lines>>>;
  struct Mode {
    std::map<std::string, Signature> parents;
    std::vector<const ElementRule*> rules;
  };
  struct Template {
    std::string attributes;
    Lines body;
    std::vector<std::string> patterns;
    std::vector<std::string> reasons;
  };

  void assign_mode(const ElementRule& rule) {
    std::map<std::string, Signature> own;
    own[rule.name_test];
    for (const ChildMatch& match : rule.child_matches) {
      if (acts(match)) own[match.parent][match.pattern] = {match.rule, match.body};
    }
    const auto agrees = [&](const Mode& mode) {
      return std::ranges::all_of(own, [&](const auto& entry) {
        return !mode.parents.contains(entry.first) || mode.parents.at(entry.first) == entry.second;
      });
    };
    const auto index = static_cast<size_t>(std::ranges::find_if(modes_, agrees) - modes_.begin());
    if (index == modes_.size()) modes_.emplace_back();
    modes_[index].parents.merge(own);
    modes_[index].rules.push_back(&rule);
    mode_of_[&rule] = index;
  }

  static Lines in_mode(Lines lines, size_t mode) {
    for (std::string& line : lines) line = replace_all(line, kModeMark, mode_attribute(mode));
    return lines;
  }

  Lines body_of(const ElementRule& rule) const {
    const bool plain = rule.added_attributes.empty() && !rule.content;
    Lines inside = apply_templates(plain ? "@* | node()" : "@*");
    inside += rule.added_attributes;
    if (!plain) inside += rule.content.value_or(apply_templates("node()"));
    if (rule.new_name_attributes.empty())
      return in_mode(xslt_names_.moves_namespaces() ? moved_element(rule.ns, inside) : xsl("copy", "", inside),
                     mode_of_.at(&rule));
    Lines prefixes = xslt_names_.moves_namespaces() ? xsl("call-template", attr("name", "prefixes"))
                                                    : xsl("copy-of", attr("select", "namespace::*[name()]"));
    return in_mode(xsl("element", rule.new_name_attributes, prefixes += inside), mode_of_.at(&rule));
  }

  void add_templates(size_t mode) {
    // A name that leads to one rule wherever it can occur needs no parent in its pattern.
    std::map<std::string, std::set<const ElementRule*>> targets;
    for (const ElementRule* rule : modes_[mode].rules) {
      for (const ChildMatch& match : rule->child_matches)
        targets[match.pattern].insert(acts(match) ? match.rule : nullptr);
    }
    const bool open = std::ranges::any_of(modes_[mode].rules, &ElementRule::has_wildcard);
    for (const ElementRule* rule : modes_[mode].rules) {
      for (const ChildMatch& match : rule->child_matches) {
        if (!acts(match)) continue;
        const bool bare =
            match.rule && !open && match.priority == Priority::kName && targets[match.pattern].size() == 1;

        add(mode_attribute(mode) + attr("priority", std::to_string(static_cast<int>(match.priority))),
            match.rule ? body_of(*match.rule) : in_mode(*match.body, mode),
            bare ? match.pattern : match.parent + "/" + match.pattern, reason_for(match),
            match.rule ? "" : match.pattern);
      }
    }
  }

  // Changes with the same body share a template only if they are about the same name.
  void add(const std::string& attributes, Lines body, const std::string& pattern, const std::string& reason,
           const std::string& changed_name) {
    const auto [entry, is_new] = positions_.try_emplace({attributes + changed_name, body}, templates_.size());
    Template& found =
        is_new ? templates_.emplace_back(Template{attributes, std::move(body)}) : templates_[entry->second];
    if (seen_.emplace(entry->second, pattern).second) found.patterns.push_back(pattern);
    if (!reason.empty() && seen_.emplace(entry->second, reason).second) found.reasons.push_back(reason);
  }

  static std::string pattern_text(const std::vector<std::string>& patterns) {
    std::string text;
    size_t line_start = 0;
    for (const std::string& pattern : patterns) {
      const bool breaks = !text.empty() && text.size() - line_start + pattern.size() > kPatternWidth;
      if (breaks) {
        text += "\n                      ";
        line_start = text.size();
      }
      text += (text.empty() ? "" : " | ") + escape_attribute(pattern);
    }
    return text;
  }

  const XsltNames& xslt_names_;
  std::vector<Mode> modes_;
  std::map<const ElementRule*, size_t> mode_of_;
  std::vector<const ElementRule*> called_;
  std::vector<Template> templates_;
  std::map<std::pair<std::string, Lines>, size_t> positions_;
  std::set<std::pair<size_t, std::string>> seen_;
};

}  // namespace

std::string stylesheet_text(const std::deque<ElementRule>& rules, const XsltNames& xslt_names,
                            const Additions& additions, const std::string& heading) {
  Lines lines = StylesheetWriter(rules, xslt_names).templates();
  for (const Lines& part :
       {xslt_names.moves_namespaces() ? namespace_move_templates(xslt_names) : Lines{}, additions.ask_template()}) {
    if (!part.empty()) lines.emplace_back();
    lines += part;
  }
  std::string body;
  for (const std::string& line : lines) body += (line.empty() ? "" : "  ") + line + "\n";
  std::map<std::string, std::string> bindings = xslt_names.bindings();
  bindings.insert({{"lift", transform::kFunctionNamespace},
                   {"exsl", "http://exslt.org/common"},
                   {"xsi", std::string(xml::kXsiNamespace)}});
  std::string declarations;
  for (const auto& [prefix, ns] : bindings) {
    if (body.find(prefix + ":") != std::string::npos) declarations += "\n               " + attr("xmlns:" + prefix, ns);
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n<xsl:stylesheet version=\"1.0\" "
      "xmlns:xsl=\"http://www.w3.org/1999/XSL/Transform\"{}>\n{}</xsl:stylesheet>\n",
      comment(heading), declarations, body);
}

}  // namespace xsdlift::derive
