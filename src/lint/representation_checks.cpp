// The constraints on how one element of a schema file is written, whose names begin with "src".
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/checks.h"
#include "schema/builtins.h"

namespace xsdlift::lint {
namespace {

class Representation {
 public:
  Representation(const schema::Source& element, XsdVersion version, Diagnostics& diagnostics)
      : element_(element), version_(version), complaints_(diagnostics) {}

  void check() {
    const std::string_view tag = xml::local_name(element_.node);
    if (tag == "element") check_element();
    if (tag == "attribute") check_attribute();
    if (tag == "restriction" && xml::is_xsd(element_.node->parent, "simpleType"))
      check_one_type("base", "src-simple-type.2");
    if (tag == "list") check_one_type("itemType", "src-simple-type.3");
    if (tag == "import") check_import();
    if (tag == "any" || tag == "anyAttribute") check_not_both("namespace", "notNamespace", "src-wildcard");
    if (tag == "unique" || tag == "key" || tag == "keyref") check_constraint(tag == "keyref");
    if (tag == "alternative") check_alternative();
    if (tag == "openContent") check_open_content();
    if (tag == "complexType" && version_ == XsdVersion::k11) check_mixed();

    if (tag == "union" && get("memberTypes").empty() && !has_child("simpleType")) {
      complain("src-union-memberTypes-or-simpleTypes", "this xs:union has no member",
               "give memberTypes, or an xs:simpleType", false);
    }
    if (tag == "notation" && !has("public") && !has("system")) {
      complain("s4s-att-must-appear", "this xs:notation has neither public nor system", "give one of the two");
    }
    if (tag == "schema" && has("targetNamespace") && get("targetNamespace").empty()) {
      complain("s4s-att-invalid-value", "an empty text is no namespace name", "remove targetNamespace");
    }
  }

 private:
  bool has(std::string_view name) const { return xml::attribute(element_.node, name).has_value(); }
  std::string get(std::string_view name) const { return collapse(xml::attribute(element_.node, name).value_or("")); }
  bool has_child(std::string_view tag) const { return xml::first_child(element_.node, tag) != nullptr; }

  void complain(const char* clause, std::string message, std::string advice, bool is_plain = true) {
    complaints_.push_back({element_, clause, std::move(message), {std::move(advice)}, {}, is_plain});
  }

  void check_reference(const char* clause_for_name, const char* clause,
                       std::initializer_list<std::string_view> forbidden) {
    if (!has("ref")) return;
    if (has("name")) complain(clause_for_name, "both name and ref are given", "keep one of the two");

    const std::string advice = "remove it; the declaration that it refers to decides";
    for (const std::string_view name : forbidden) {
      if (has(name)) complain(clause, fmt::format("a reference cannot have the attribute {}", name), advice);
    }
    for (const xmlNode* child : xml::child_elements(element_.node)) {
      if (!xml::is_xsd(child, "annotation"))
        complain(clause, fmt::format("a reference cannot hold xs:{}", xml::local_name(child)), advice);
    }
  }

  void check_single_type(const char* clause) {
    if (!has("type") || (!has_child("simpleType") && !has_child("complexType"))) return;
    complain(clause, "the declaration both names a type and holds one", "keep one of the two", false);
  }

  void check_not_both(std::string_view first, std::string_view second, const char* clause) {
    if (has(first) && has(second))
      complain(clause, fmt::format("both {} and {} are given", first, second), "keep one of the two", false);
  }

  void check_constraint(bool is_keyref) {
    if (version_ == XsdVersion::k10) return;
    check_reference("src-identity-constraint.1", "src-identity-constraint.4", {"refer"});
    if (has("ref") || (has("name") && has_child("selector") && has_child("field") && (!is_keyref || has("refer"))))
      return;
    complain("src-identity-constraint.2",
             fmt::format("without ref, it needs a name, {}a selector and a field", is_keyref ? "refer, " : ""),
             "add what is missing", false);
  }

  void check_alternative() {
    check_single_type("src-type-alternative");
    if (!has("type") && !has_child("simpleType") && !has_child("complexType"))
      complain("src-type-alternative", "this xs:alternative has no type", "name one, or define one inside", false);
  }

  void check_open_content() {
    const auto is_beside = [&](const char* tag) { return xml::first_child(element_.node->parent, tag) != nullptr; };
    if (xml::is_xsd(element_.node->parent, "restriction") &&
        std::ranges::none_of(std::array{"sequence", "choice", "all", "group"}, is_beside))
      complain("s4s-elt-must-match.2", "in a restriction, a group must follow the xs:openContent",
               "add <xs:sequence/>");
    if (has_child("any") == (get("mode") != "none")) return;
    complain(has_child("any") ? "src-ct.3" : "src-ct.2", "an xs:openContent has an xs:any unless its mode is none",
             "change one of the two");
  }

  void check_mixed() {
    const auto is_true = [](const std::string& value) { return value == "true" || value == "1"; };
    const xmlNode* content = xml::first_child(element_.node, "complexContent");
    const std::string inner = content ? collapse(xml::attribute(content, "mixed").value_or("")) : "";
    if (has("mixed") && !inner.empty() && is_true(inner) != is_true(get("mixed")))
      complain("src-ct.4", "the type and its xs:complexContent disagree on mixed", "keep one of the two");
    if (is_true(get("mixed")) && has_child("simpleContent"))
      complain("src-ct.1", "simple content cannot be mixed", "remove mixed");
  }

  // A local declaration can be in another namespace only to restrict a type from there.
  void check_target_namespace(const char* clause) {
    if (!has("targetNamespace")) return;
    check_not_both("targetNamespace", "form", clause);
    check_not_both("targetNamespace", "ref", clause);
    if (xml::attribute(element_.document->root(), "targetNamespace") == get("targetNamespace")) return;
    const xmlNode* around = element_.node->parent;
    while (xml::is_element(around) && !xml::is_xsd(around, "restriction") && !xml::is_xsd(around, "complexType"))
      around = around->parent;
    const auto base = xml::is_xsd(around, "restriction") ? xml::attribute(around, "base") : std::nullopt;
    if (base && xml::resolve_name(around, collapse(*base)) != schema::builtins().any_type.name) return;
    complain(clause, "only a restriction can declare a name of another namespace",
             "import a global declaration, and refer to it");
  }

  void check_element() {
    check_target_namespace("src-element.4");
    check_reference("src-element.2.1", "src-element.2.2", {"type", "nillable", "default", "fixed", "form", "block"});
    check_single_type("src-element.3");
  }

  void check_attribute() {
    check_reference("src-attribute.3.1", "src-attribute.3.2", {"type", "form"});
    check_single_type("src-attribute.4");
    check_target_namespace("src-attribute.6");
    if (version_ == XsdVersion::k11 && has("fixed") && get("use") == "prohibited")
      complain("src-attribute.5", "an attribute that is prohibited cannot be fixed", "remove fixed");

    if (has("default") && has("use") && get("use") != "optional") {
      complain("src-attribute.2", fmt::format("an attribute that is {} cannot have a default", get("use")),
               "remove default, or use");
    }
    if (get("name") == "xmlns") complain("no-xmlns", "an attribute cannot be named xmlns", "remove the declaration");
  }

  void check_one_type(std::string_view name, const char* clause) {
    if (has(name) != has_child("simpleType")) return;
    complain(clause,
             fmt::format("this xs:{} needs either {} or an xs:simpleType", xml::local_name(element_.node), name),
             "give exactly one of the two", false);
  }

  void check_import() {
    const auto own = xml::attribute(element_.document->root(), "targetNamespace");
    if (has("namespace") && get("namespace").empty()) {
      complain("s4s-att-invalid-value", "an empty text is no namespace name", "remove the attribute namespace");
    } else if (get("namespace") == collapse(own.value_or(""))) {
      complain(own ? "src-import.1.1" : "src-import.1.2", "a schema cannot import its own namespace", "use xs:include");
    }
  }

  const schema::Source& element_;
  XsdVersion version_;
  Diagnostics& complaints_;
};

}  // namespace

void check_representation(const schema::Source& element, XsdVersion version, Diagnostics& diagnostics) {
  Representation(element, version, diagnostics).check();
}

}  // namespace xsdlift::lint
