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
#include "xslt/stylesheet.h"

namespace xsdlift {
namespace {

constexpr size_t kMaxReasons = 6;
constexpr size_t kPatternWidth = 90;

bool acts(const Route& route) { return route.body || (route.step && route.step->needed); }

std::string reason_for(const Route& route) {
  if (!route.step) return route.reason;
  return route.step->reasons.empty() ? "" : route.step->path + ": " + join(route.step->reasons, "; ");
}

std::string mode_attribute(size_t mode) { return mode == 0 ? "" : with("mode", fmt::format("variant-{}", mode + 1)); }

class StylesheetWriter {
 public:
  StylesheetWriter(const std::deque<Step>& rules, const Dialect& dialect) : dialect_(dialect) {
    for (const Step& step : rules) {
      if (step.needed) assign_mode(step);
      if (!step.template_name.empty()) called_.push_back(&step);
    }
  }

  Lines templates() {
    Lines lines;
    for (size_t mode = 0; mode < modes_.size(); ++mode) {
      add_templates(mode);
      lines += {"", comment(mode == 0 ? "What no other template names stays as it is."
                                      : "The same inside a second type that has the name of another.")};
      lines += xsl("template", with("match", "@* | node()") + mode_attribute(mode) + with("priority", "-1"),
                   dialect_.moves() ? xsl("apply-templates", with("select", ".") + with("mode", "move"))
                                    : xsl("copy-of", with("select", ".")));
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
    for (const Step* each : called_) {
      lines += {"", comment(join(each->reasons, "; ") + ".")};
      lines += xsl("template", with("name", each->template_name), body_of(*each));
    }
    return lines;
  }

 private:
  using Signature = std::map<std::string, std::pair<const Step*, std::optional<Lines>>>;
  struct Mode {
    std::map<std::string, Signature> parents;
    std::vector<const Step*> steps;
  };
  struct Template {
    std::string attributes;
    Lines body;
    std::vector<std::string> patterns;
    std::vector<std::string> reasons;
  };

  void assign_mode(const Step& step) {
    std::map<std::string, Signature> own;
    own[step.name_test];
    for (const Route& route : step.routes) {
      if (acts(route)) own[route.parent][route.pattern] = {route.step, route.body};
    }
    const auto agrees = [&](const Mode& mode) {
      return std::ranges::all_of(own, [&](const auto& entry) {
        return !mode.parents.contains(entry.first) || mode.parents.at(entry.first) == entry.second;
      });
    };
    const auto index = static_cast<size_t>(std::ranges::find_if(modes_, agrees) - modes_.begin());
    if (index == modes_.size()) modes_.emplace_back();
    modes_[index].parents.merge(own);
    modes_[index].steps.push_back(&step);
    mode_of_[&step] = index;
  }

  static Lines in_mode(Lines lines, size_t mode) {
    for (std::string& line : lines) line = replace_all(line, kModeMark, mode_attribute(mode));
    return lines;
  }

  Lines body_of(const Step& step) const {
    const bool plain = step.added_attributes.empty() && !step.content;
    Lines inside = apply_templates(plain ? "@* | node()" : "@*");
    inside += step.added_attributes;
    if (!plain) inside += step.content.value_or(apply_templates("node()"));
    if (step.renamed.empty())
      return in_mode(dialect_.moves() ? moved_element(step.ns, inside) : xsl("copy", "", inside), mode_of_.at(&step));
    Lines prefixes = dialect_.moves() ? xsl("call-template", with("name", "prefixes"))
                                      : xsl("copy-of", with("select", "namespace::*[name()]"));
    return in_mode(xsl("element", step.renamed, prefixes += inside), mode_of_.at(&step));
  }

  void add_templates(size_t mode) {
    // A name that leads to one rule wherever it can occur needs no parent in its pattern.
    std::map<std::string, std::set<const Step*>> targets;
    for (const Step* step : modes_[mode].steps) {
      for (const Route& route : step->routes) targets[route.pattern].insert(acts(route) ? route.step : nullptr);
    }
    const bool open = std::ranges::any_of(modes_[mode].steps, &Step::open);
    for (const Step* step : modes_[mode].steps) {
      for (const Route& route : step->routes) {
        if (!acts(route)) continue;
        const bool bare =
            route.step && !open && route.priority == Priority::kName && targets[route.pattern].size() == 1;

        add(mode_attribute(mode) + with("priority", std::to_string(static_cast<int>(route.priority))),
            route.step ? body_of(*route.step) : in_mode(*route.body, mode),
            bare ? route.pattern : route.parent + "/" + route.pattern, reason_for(route),
            route.step ? "" : route.pattern);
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

  const Dialect& dialect_;
  std::vector<Mode> modes_;
  std::map<const Step*, size_t> mode_of_;
  std::vector<const Step*> called_;
  std::vector<Template> templates_;
  std::map<std::pair<std::string, Lines>, size_t> positions_;
  std::set<std::pair<size_t, std::string>> seen_;
};

}  // namespace

std::string stylesheet_text(const std::deque<Step>& rules, const Dialect& dialect, const Additions& additions,
                            const std::string& heading) {
  Lines lines = StylesheetWriter(rules, dialect).templates();
  for (const Lines& part : {dialect.moves() ? namespace_move_templates(dialect) : Lines{}, additions.support()}) {
    if (!part.empty()) lines.emplace_back();
    lines += part;
  }
  std::string body;
  for (const std::string& line : lines) body += (line.empty() ? "" : "  ") + line + "\n";
  std::map<std::string, std::string> bindings = dialect.bindings();
  bindings.insert(
      {{"lift", kFunctionNamespace}, {"exsl", "http://exslt.org/common"}, {"xsi", std::string(kXsiNamespace)}});
  std::string declarations;
  for (const auto& [prefix, ns] : bindings) {
    if (body.find(prefix + ":") != std::string::npos) declarations += "\n               " + with("xmlns:" + prefix, ns);
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n<xsl:stylesheet version=\"1.0\" "
      "xmlns:xsl=\"http://www.w3.org/1999/XSL/Transform\"{}>\n{}</xsl:stylesheet>\n",
      comment(heading), declarations, body);
}

}  // namespace xsdlift
