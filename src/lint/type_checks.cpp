// Whether a type may be made from its base, items or members at all, and the rules for an extension.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/checks.h"
#include "schema/attribute_use.h"
#include "schema/builtins.h"

namespace xsdlift::lint {
namespace {

using Content = Type::Content;

bool is_atomic_or_union_of_such(const Type& type) {
  return !type.item_type &&
         std::ranges::all_of(type.member_types, [](const Type* each) { return is_atomic_or_union_of_such(*each); });
}

bool is_special(const Type& type) {
  return &type == &schema::builtins().any_simple_type || schema::is_any_atomic_type(type);
}

// XSD 1.0 can exclude nothing, or no namespace with at most one other.
bool is_expressible(const Wildcard& wildcard) {
  const std::set<std::string>& listed = wildcard.namespaces;
  return !wildcard.negated || listed.empty() || (listed.contains("") && listed.size() <= 2);
}

class TypeCheck {
 public:
  TypeCheck(const Type& type, Diagnostics& diagnostics) : type_(type), complaints_(diagnostics) {}

  void check_simple(const Schema& schema) {
    if (!xml::is_xsd(type_.source.node, "simpleType")) return;

    if (has_child("restriction")) {
      check_final(*type_.base, schema::kRestriction, "restriction", "st-props-correct.3");
      if (is_special(*type_.base)) {
        complain("cos-st-restricts.1.1", type_.base->label() + " cannot be restricted",
                 "restrict xs:string, or another built-in type");
      }
    } else if (type_.item_type) {
      check_final(*type_.item_type, schema::kList, "list", "cos-st-restricts.2.3.1.1");
      if (!is_atomic_or_union_of_such(*type_.item_type) || is_special(*type_.item_type)) {
        complain("cos-st-restricts.2.1",
                 "the items of a list must be atomic, and " + type_.item_type->label() + " is not",
                 "choose another item type");
      }
    } else {
      for (const Type* member : written_members(schema))
        check_final(*member, schema::kUnion, "union", "cos-st-restricts.3.3.1.1");
      if (schema.is_11() && std::ranges::any_of(type_.member_types, [](const Type* each) { return is_special(*each); }))
        complain("cos-st-restricts.3.1", "a union cannot have xs:anySimpleType or xs:anyAtomicType as a member",
                 "use xs:string");
    }
  }

  void check_complex() {
    const bool extends = type_.derivation == schema::kExtension;
    check_final(*type_.base, type_.derivation, extends ? "extension" : "restriction",
                extends ? "cos-ct-extends.1.1" : "derivation-ok-restriction.1");
    check_attributes("ct-props-correct.5", extends ? "src-ct.5" : "src-ct.4");

    if (has_child("simpleContent")) return check_base_of_simple_content();
    if (type_.base->is_simple()) {
      return complain("src-ct.1", "the base of complex content is the simple type " + type_.base->label(),
                      "write xs:simpleContent", false);
    }
    if (extends) check_extended_content();
  }

  void check_attributes(const char* clause_for_ids, const char* clause_for_wildcard) {
    const bool is_10 = type_.version == XsdVersion::k10;
    if (is_10 && std::ranges::count_if(type_.attributes, schema::is_id_attribute) > 1) {
      complain(clause_for_ids, "two attributes have the type xs:ID", "give one of them another type");
    }
    if (is_10 && type_.any_attribute && !is_expressible(*type_.any_attribute)) {
      complain(clause_for_wildcard, "its attribute wildcards combine into one that XSD 1.0 cannot express",
               "list the namespaces");
    }

    if (type_.derivation != schema::kExtension) return;
    for (const Attribute& each : type_.attributes) {
      const Attribute* inherited = type_.base->attribute(each.name);
      if (!inherited || inherited->source.node == each.source.node) continue;
      complaints_.push_back({each.source,
                             "ct-props-correct.4",
                             fmt::format("the base already has the attribute '{}'", each.name.display()),
                             {"remove it here, or derive by restriction"},
                             inherited->source});
    }
  }

 private:
  bool has_child(std::string_view tag) const { return xml::first_child(type_.source.node, tag) != nullptr; }

  // The model has a member that is a union without its restrictions.
  std::vector<const Type*> written_members(const Schema& schema) const {
    std::vector<const Type*> members = type_.member_types;
    const xmlNode* all = xml::first_child(type_.source.node, "union");
    const std::vector<std::string> names = split_words(all ? xml::attribute(all, "memberTypes").value_or("") : "");
    for (size_t at = 0; at < members.size(); ++at) {
      if (members[at]->member_types.empty()) continue;
      members[at] = at < names.size() ? schema.type(xml::resolve_name(all, names[at]).value_or(QName{})) : nullptr;
    }
    std::erase(members, nullptr);
    return members;
  }

  void complain(const char* clause, std::string message, std::string advice, bool is_plain = true) {
    complaints_.push_back({type_.source, clause, std::move(message), {std::move(advice)}, {}, is_plain});
  }

  void check_final(const Type& used, schema::DerivationMethod method, std::string_view word, const char* clause) {
    if ((used.final_for & method) == 0) return;
    complaints_.push_back({type_.source,
                           clause,
                           fmt::format("{} is final for {}", used.label(), word),
                           {"use another type, or change its attribute final"},
                           used.source});
  }

  void check_base_of_simple_content() {
    const Type& base = *type_.base;
    if (base.is_simple() && type_.derivation == schema::kRestriction) {
      return complain("src-ct.2.1", "simple content cannot restrict the simple type " + base.label(),
                      "restrict it in an xs:simpleType, and extend that");
    }
    const bool restricts_special = type_.derivation == schema::kRestriction && is_special(type_.text_type());
    if (base.content == Content::kSimple && restricts_special && type_.version == XsdVersion::k11) {
      complain("cos-st-restricts.1.1", type_.text_type().label() + " cannot be restricted",
               "give the content an xs:simpleType");
    }
    if (base.content == Content::kSimple) return;

    const bool can_be_text = base.content == Content::kMixed && base.particle.can_be_empty();
    if (!can_be_text || type_.derivation == schema::kExtension) {
      return complain("src-ct.2.1", "the base " + base.label() + " has no simple content", "write xs:complexContent",
                      false);
    }

    const xmlNode* restriction = xml::first_child(xml::first_child(type_.source.node, "simpleContent"), "restriction");
    if (restriction && !xml::first_child(restriction, "simpleType")) {
      complain("src-ct.2.2", "a restriction of mixed content to simple content must give its type",
               "add an xs:simpleType");
    }
  }

  void check_extended_content() {
    const Type& base = *type_.base;
    const auto has_mode = [](const Type& type, schema::OpenContent::Mode mode) {
      return type.particle.open_content && type.particle.open_content->mode == mode;
    };
    if (has_mode(base, schema::OpenContent::Mode::kInterleave) && has_mode(type_, schema::OpenContent::Mode::kSuffix))
      complain("cos-ct-extends.1.4.3.2.2.3",
               "the open content of the base may stand anywhere, and here only at the end",
               "write mode=\"interleave\"");
    // In XSD 1.1, complex content that adds nothing is empty, and does not inherit simple content.
    const bool is_inherited = base.content != Content::kSimple || type_.version == XsdVersion::k10;
    if (base.content == Content::kEmpty || (base.content == type_.content && is_inherited)) return;
    if (base.content == Content::kSimple) {
      return complain("cos-ct-extends.1.4",
                      type_.content == Content::kSimple
                          ? "complex content cannot extend the simple content of " + base.label()
                          : "an extension cannot add elements to the simple content of " + base.label(),
                      "write xs:simpleContent, and add only attributes", false);
    }

    const bool is_mixed = base.content == Content::kMixed;
    complain(
        "cos-ct-extends.1.4.3.2.2.1",
        fmt::format("the base {} is {}mixed, and its extension must be alike", base.label(), is_mixed ? "" : "not "),
        is_mixed ? "add mixed=\"true\"" : "remove mixed");
  }

  const Type& type_;
  Diagnostics& complaints_;
};

}  // namespace

Diagnostics check_types(const Schema& schema) {
  Diagnostics diagnostics;
  for (const Type& type : schema.all_types) {
    if (type.is_simple()) {
      TypeCheck(type, diagnostics).check_simple(schema);
    } else {
      TypeCheck(type, diagnostics).check_complex();
    }
  }
  for (const schema::Group& group : schema.groups) {
    TypeCheck(group.content, diagnostics).check_attributes("ag-props-correct.3", "src-attribute_group.2");
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
