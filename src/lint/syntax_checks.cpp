// Holds each schema file against the table of syntax. XSD gives these demands no names, since the schema for schemas
// makes them; the clauses cited here are the customary ones that begin with "s4s".
#include <fmt/format.h>

#include <algorithm>

#include "base/near_miss.h"
#include "base/text.h"
#include "datatypes/value_checker.h"
#include "language/primitives.h"
#include "lint/checks.h"
#include "lint/syntax_table.h"
#include "xml/versioning.h"

namespace xsdlift::lint {
namespace {

using Form = AttributeSyntax::Form;

constexpr const char* kAdviceOnVersion = "remove it, or leave out --xsd-version 1.0";

bool is_among(const std::vector<std::string>& words, std::string_view word) {
  return std::ranges::count(words, word) > 0;
}

std::string misspelling_advice(std::string_view given, const std::vector<std::string>& known,
                               const std::string& otherwise) {
  const auto near = near_miss(given, known);
  return near ? "write " + *near : otherwise;
}

std::vector<std::string> tags_in(std::span<const ChildSlot> slots) {
  std::vector<std::string> tags;
  for (const ChildSlot& slot : slots) {
    for (const ElementSyntax* kind : slot.kinds) tags.push_back(kind->tag);
  }
  return tags;
}

std::string tag_choices(std::vector<std::string> tags) {
  for (std::string& tag : tags) tag.insert(0, "xs:");
  return join_choices(tags, 12);
}

// The keyword that differs from the value only in case, or by a slip that leaves no doubt. Empty if there is none.
std::string keyword_like(const std::string& value) {
  for (const char* each : {"unbounded", "required", "optional", "prohibited", "qualified", "unqualified", "lax",
                           "strict", "skip", "true", "false", "##any", "##other"}) {
    if (lower_case(value) == each) return each;
  }
  return near_miss(value, {"unbounded"}).value_or("");
}

// On a top-level declaration or definition, these say nothing.
bool is_for_local_use_only(const xmlNode* element, std::string_view attribute) {
  return xml::is_xsd(element->parent, "schema") && is_among({"minOccurs", "maxOccurs", "use", "form"}, attribute);
}

class SyntaxCheck {
 public:
  SyntaxCheck(const Document& document, XsdVersion version, datatypes::ValueChecker& values, Diagnostics& diagnostics)
      : document_(document), version_(version), values_(values), complaints_(diagnostics) {}

  void check(const xmlNode* element, const ElementSyntax& syntax) {
    check_attributes(element, syntax);
    if (syntax.tag == "appinfo" || syntax.tag == "documentation") return;

    check_representation({&document_, element}, version_, complaints_);
    check_children(element, syntax);
  }

 private:
  void complain(const xmlNode* node, const char* clause, std::string message, std::string advice,
                bool is_plain = true) {
    complaints_.push_back({{&document_, node}, clause, std::move(message), {std::move(advice)}, {}, is_plain});
  }

  void fix_last(std::function<void(splice::Editor&)> edit) { complaints_.back().fix_hint.apply = std::move(edit); }

  bool is_a(std::string_view type, std::string_view value) {
    return values_.accepts(*schema::builtin_type(type, version_), value, datatypes::ModelScope());
  }

  // Empty if the value is right.
  std::string expectation(const AttributeSyntax& syntax, const std::string& value) {
    const auto all_words = [&](auto holds) { return std::ranges::all_of(split_words(value), holds); };
    const auto is_namespace = [&](const std::string& each) {
      return each == "##targetNamespace" || each == "##local" || (!each.starts_with("##") && is_a("anyURI", each));
    };
    switch (syntax.form) {
      case Form::kText:
        return "";
      case Form::kBuiltin:
        return (syntax.words[0] == "QName" ? xml::is_qname(value) : is_a(syntax.words[0], value))
                   ? ""
                   : "an xs:" + syntax.words[0];
      case Form::kNames:
        return all_words([&](const std::string& each) { return xml::is_qname(each) || is_among(syntax.words, each); })
                   ? ""
                   : "a list of names";
      case Form::kUriOr:
        return !value.starts_with("##") || is_among(syntax.words, value) ? ""
                                                                         : "a URI, " + join_choices(syntax.words, 9);
      case Form::kNamespaceList:
        return !value.empty() && all_words(is_namespace) ? "" : "a list of URIs, ##targetNamespace and ##local";
      case Form::kMaxOccurs:
        return value == "unbounded" || is_a("nonNegativeInteger", value) ? "" : "a whole number, or unbounded";
      case Form::kOneOf: {
        const bool is_count = is_a("nonNegativeInteger", value);
        return is_among(syntax.words, is_count ? language::Decimal::parse(value).text() : value)
                   ? ""
                   : join_choices(syntax.words, 9);
      }
      case Form::kSomeOf: {
        const bool is_right =
            value == "#all" || all_words([&](const std::string& each) { return is_among(syntax.words, each); });
        return is_right ? "" : "#all, or any of " + join_some(syntax.words, 9);
      }
      case Form::kNamespaces: {
        const bool is_right = value == "##any" || value == "##other" || all_words(is_namespace);
        return is_right ? "" : "##any, ##other, or a list of URIs, ##targetNamespace and ##local";
      }
    }
    return "";
  }

  void check_value(const xmlNode* element, const AttributeSyntax& syntax, const std::string& value) {
    const std::string expected = expectation(syntax, value);
    const bool is_count_in_all = syntax.form == Form::kOneOf && syntax.name.ends_with("Occurs");
    if (expected.empty()) return;

    // A misspelt keyword would be read as another one.
    const bool is_keyword = syntax.form != Form::kBuiltin || syntax.words[0] == "boolean";
    complain(
        element, is_count_in_all ? "cos-all-limited" : "s4s-att-invalid-value",
        fmt::format("{}=\"{}\" is not allowed on xs:{}", syntax.name, shorten(value, 60), xml::local_name(element)),
        "write " + expected, !is_keyword || is_count_in_all);
    if (const std::string meant = keyword_like(value); !meant.empty() && expectation(syntax, meant).empty())
      fix_last(
          [element, name = syntax.name, meant](splice::Editor& editor) { editor.set_attribute(element, name, meant); });
  }

  void check_foreign_attribute(const xmlNode* element, const xmlAttr* each) {
    if (xml::namespace_of(each) == xml::kXsdNamespace) {
      complain(element, "s4s-att-not-allowed",
               fmt::format("the attribute {} may not have a prefix", xml::written_name(each)),
               fmt::format("write {}", xml::local_name(each)));
    }

    const bool is_language = xml::namespace_of(each) == xml::kXmlNamespace && xml::local_name(each) == "lang";
    if (!is_language || is_a("language", xml::value_of(each))) return;
    complain(element, "s4s-att-invalid-value",
             fmt::format("xml:lang=\"{}\" is not a language", shorten(xml::value_of(each), 60)),
             "write a tag such as en, or leave it out");
  }

  void check_attributes(const xmlNode* element, const ElementSyntax& syntax) {
    for (const xmlAttr* each = element->properties; each; each = each->next) {
      if (each->ns) {
        check_foreign_attribute(element, each);
        continue;
      }

      const auto known = std::ranges::find(syntax.attributes, xml::local_name(each), &AttributeSyntax::name);
      if (known == syntax.attributes.end()) {
        refuse_attribute(element, each, syntax);
      } else if (known->form != Form::kText) {
        check_value(element, *known, collapse(xml::value_of(each)));
      }

      if (xml::local_name(each) == "id" && !ids_.insert(collapse(xml::value_of(each))).second) {
        complain(element, "cvc-id.2", fmt::format("the id '{}' is used twice", xml::value_of(each)),
                 "rename one of the two");
      }
    }

    for (const AttributeSyntax& each : syntax.attributes) {
      if (!each.required || xml::attribute(element, each.name)) continue;
      complain(element, "s4s-att-must-appear", fmt::format("{} needs the attribute {}", syntax.description, each.name),
               "add it", each.name != "value" && each.name != "base");
    }
  }

  void refuse_attribute(const xmlNode* element, const xmlAttr* attribute, const ElementSyntax& syntax) {
    const std::string_view name = xml::local_name(attribute);
    if (version_ == XsdVersion::k10 && xml::is_attribute_of_xsd_11(syntax.tag, name))
      return complain(element, "s4s-att-not-allowed", fmt::format("the attribute {} is not in XSD 1.0", name),
                      kAdviceOnVersion, false);

    std::vector<std::string> names;
    for (const AttributeSyntax& each : syntax.attributes) names.push_back(each.name);
    complain(element, "s4s-att-not-allowed",
             fmt::format("the attribute {} is not allowed on {}", name, syntax.description),
             misspelling_advice(name, names, "remove it"));

    // minOccurs must never be taken for maxOccurs.
    const std::string meant = near_miss(name, names).value_or("");
    const bool is_slip = lower_case(meant) == lower_case(name) ||
                         (meant.ends_with("Occurs") && lower_case(name).starts_with(meant.substr(0, 3)));
    if (is_for_local_use_only(element, name)) {
      fix_last([element, attribute](splice::Editor& editor) { editor.remove_attribute(element, attribute); });
    } else if (is_slip && !xml::attribute(element, meant)) {
      fix_last(
          [element, attribute, meant](splice::Editor& editor) { editor.rename_attribute(element, attribute, meant); });
    }
  }

  std::vector<const xmlNode*> children_to_check(const xmlNode* element, const ElementSyntax& syntax) {
    std::vector<const xmlNode*> children = xml::child_elements(element);
    std::erase_if(children, [&](const xmlNode* child) {
      if (xml::namespace_of(child) == xml::kXsdNamespace) return false;

      // Its prefix may have been forgotten, and then the schema lacks a part.
      const bool may_be_meant = is_among(tags_in(syntax.contents.back()), xml::local_name(child));
      complain(child, "s4s-elt-schema-ns", fmt::format("<{}> is not in the namespace of XSD", xml::written_name(child)),
               may_be_meant ? "give it the prefix of XSD" : "move it into an xs:appinfo", !may_be_meant);
      return true;
    });
    return children;
  }

  void check_children(const xmlNode* element, const ElementSyntax& syntax) {
    const std::vector<const xmlNode*> all = children_to_check(element, syntax);
    std::span<const xmlNode* const> children = all;
    if (!children.empty() && xml::is_xsd(children[0], "annotation") && syntax.tag != "annotation") {
      check(children[0], syntax_of("annotation", version_));
      children = children.subspan(1);
    }

    const bool takes_first = !children.empty() && !syntax.contents[0].empty() &&
                             syntax.contents[0][0].kind_with_tag(xml::local_name(children[0]));
    const std::vector<ChildSlot>& slots = takes_first ? syntax.contents.front() : syntax.contents.back();
    check_slots(element, syntax, slots, children);
  }

  void check_slots(const xmlNode* element, const ElementSyntax& syntax, std::span<const ChildSlot> slots,
                   std::span<const xmlNode* const> children) {
    std::vector<bool> filled(slots.size());
    size_t current = 0;
    bool all_fit = true;
    for (const xmlNode* child : children) {
      size_t at = current;
      const auto has_room = [&] {
        return slots[at].kind_with_tag(xml::local_name(child)) && (slots[at].repeats || !filled[at]);
      };
      while (at < slots.size() && !has_room()) ++at;

      if (at == slots.size()) {
        refuse_child(child, syntax, slots);
        all_fit = false;
        continue;
      }
      filled[current = at] = true;
      check(child, *slots[at].kind_with_tag(xml::local_name(child)));
    }

    for (size_t at = 0; at < slots.size() && all_fit; ++at) {
      if (!slots[at].required || filled[at]) continue;
      complain(element, "s4s-elt-must-match",
               fmt::format("{} needs {}", syntax.description, tag_choices(tags_in(slots.subspan(at, 1)))), "add it",
               false);
    }
  }

  void refuse_child(const xmlNode* child, const ElementSyntax& syntax, std::span<const ChildSlot> slots) {
    const std::string_view tag = xml::local_name(child);
    const std::vector<std::string> tags = tags_in(slots);
    if (tag == "annotation") {
      return complain(child, "s4s-elt-must-match",
                      fmt::format("an xs:annotation is misplaced in {}", syntax.description),
                      "keep one, as the first child");
    }
    if (version_ == XsdVersion::k10 && xml::is_element_of_xsd_11(tag))
      return complain(child, "s4s-elt-invalid-content", fmt::format("xs:{} is not in XSD 1.0", tag), kAdviceOnVersion,
                      false);
    if (!is_among(tags, tag)) {
      return complain(child, syntax.tag == "all" ? "cos-all-limited" : "s4s-elt-invalid-content",
                      fmt::format("xs:{} is not allowed in {}", tag, syntax.description),
                      misspelling_advice(tag, tags, tags.empty() ? "remove it" : "write " + tag_choices(tags)), false);
    }

    // The reader takes children in any order, so only one too many leaves the meaning open.
    const auto slot = std::ranges::find_if(slots, [&](const ChildSlot& each) { return each.kind_with_tag(tag); });
    const auto is_rival = [&](const xmlNode* each) {
      return each != child && slot->kind_with_tag(xml::local_name(each));
    };
    const bool is_surplus = !slot->repeats && std::ranges::any_of(xml::child_elements(child->parent), is_rival);
    complain(child, "s4s-elt-must-match",
             fmt::format("xs:{} is {} in {}", tag, is_surplus ? "one too many" : "out of order", syntax.description),
             is_surplus ? "keep one" : "move it further up", !is_surplus);
    check(child, *slot->kind_with_tag(tag));
  }

  const Document& document_;
  XsdVersion version_;
  datatypes::ValueChecker& values_;
  Diagnostics& complaints_;
  std::set<std::string> ids_;
};

}  // namespace

Diagnostics check_syntax(const Schema& schema) {
  Diagnostics diagnostics;
  datatypes::ValueChecker values;

  for (const xml::SchemaFile& file : schema.files->files) {
    SyntaxCheck(file.document, schema.version, values, diagnostics)
        .check(file.document.root(), syntax_of("schema", schema.version));
  }

  // The reader has said what it could not read.
  std::set<const xmlNode*> reported;
  for (const schema::Defect& each : schema.defects) reported.insert(each.source.node);
  std::erase_if(diagnostics, [&](const Diagnostic& each) {
    return reported.contains(each.source.node) && each.is_plain && !each.fix_hint.apply;
  });
  return diagnostics;
}

}  // namespace xsdlift::lint
