#include "derive/text/instructions.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

using Instructions = std::vector<Markup>;

Markup call(const std::string& name, Instructions parameters = {}) {
  return xsl("call-template", {{"name", name}}, std::move(parameters));
}

Markup text(const std::string& value) { return {.text = value}; }

class InstructionWriter {
 public:
  InstructionWriter(XPathNames& names, const std::string& default_namespace)
      : names_(names), default_namespace_(default_namespace) {}

  Instructions all(const Edits& edits) {
    Instructions instructions;
    for (const Edit& each : edits)
      instructions.push_back(std::visit([&](const auto& edit) { return one(edit); }, each));
    return instructions;
  }

 private:
  static Markup one(const Keep& keep) {
    constexpr std::array kModes{"", "with-comments", "in-new-parent", "comments-before"};
    Markup apply = xsl("apply-templates", {{"select", keep.select}});
    if (keep.comments != Keep::Comments::kStay)
      apply.attributes.emplace_back("mode", kModes.at(static_cast<size_t>(keep.comments)));
    if (keep.has_grandchildren) apply.children.push_back(with_param("parent", "."));
    if (!keep.leaving.empty()) apply.children.push_back(with_param("leaving", xpath_literal(join(keep.leaving, " "))));
    return apply;
  }

  static Markup one(const KeepLastComments& /*edit*/) { return call("last-comments"); }

  static Markup one(const KeepOneChild& keep) {
    Instructions supplied;
    for (const auto& [child, field] : keep.supplied_with) {
      const std::string test =
          fmt::format("function-available('lift:supplied') and lift:supplied({})", xpath_literal(field));
      supplied.push_back(xsl("if", {{"test", test}}, {text("/" + child + "/")}));
    }
    Markup made = call("one-child", {xsl("with-param", {{"name", "supplied"}}, supplied)});
    if (keep.keeps_other_namespaces) made.children.push_back(with_param("keeps-other-namespaces", "true()"));
    return made;
  }

  Markup one(const Create& create) {
    Instructions content = all(create.content);
    const QName& name = create.name;
    if (create.kind == Create::Kind::kAttribute) return xsl("attribute", {{"name", names_.prefixed(name)}}, content);

    const bool is_same = create.kind == Create::Kind::kSameElement;
    if (is_same && names_.moved_namespaces().empty()) return xsl("copy", {}, content);
    if (create.kind != Create::Kind::kNewElement) content.insert(content.begin(), call("prefixes"));
    if (!is_same && name.ns == default_namespace_) return {name.local, {}, content};
    return xsl(
        "element",
        {{"name", is_same && !name.ns.empty() ? "{name()}" : name.local}, {"namespace", without_expressions(name.ns)}},
        content);
  }

  static Markup one(const Constant& constant) { return text(constant.text); }

  static Markup one(const Computed& computed) { return xsl("value-of", {{"select", computed.select}}); }

  static Markup one(const Question& question) {
    Markup made =
        call("ask", {with_param("field", xpath_literal(question.field)), with_param("given", "$" + question.field)});
    if (!question.key.empty()) made.children.push_back(with_param("key", question.key));
    return made;
  }

  static Markup one(const Number& number) {
    return call("number", {with_param("attribute", xpath_literal(number.attribute))});
  }

  static Markup one(const Stop& stop) { return xsl("message", {{"terminate", "yes"}}, {text(stop.message)}); }

  static Markup one(const Unchanged& /*edit*/) { return xsl("apply-imports", {}); }

  Markup one(const Choose& choose) {
    if (choose.branches.size() == 1 && choose.otherwise.empty())
      return xsl("if", {{"test", choose.branches[0].test}}, all(choose.branches[0].edits));
    Markup made = xsl("choose", {});
    for (const Branch& each : choose.branches)
      made.children.push_back(xsl("when", {{"test", each.test}}, all(each.edits)));
    made.children.push_back(xsl("otherwise", {}, all(choose.otherwise)));
    return made;
  }

  XPathNames& names_;
  const std::string& default_namespace_;
};

}  // namespace

std::vector<Markup> instructions_for(const Edits& edits, XPathNames& names, const std::string& default_namespace) {
  return InstructionWriter(names, default_namespace).all(edits);
}

std::string without_expressions(const std::string& text) {
  return replace_all(replace_all(text, "{", "{{"), "}", "}}");
}

Markup with_param(const std::string& name, const std::string& select) {
  return xsl("with-param", {{"name", name}, {"select", select}});
}

}  // namespace xsdlift::derive
