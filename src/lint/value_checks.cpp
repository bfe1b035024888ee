// Patterns, and the values that a schema itself holds: defaults, fixed values and enumerations.
#include <fmt/format.h>

#include "base/text.h"
#include "language/pattern.h"
#include "lint/checks.h"
#include "lint/particle_restriction.h"
#include "validate/value_messages.h"

namespace xsdlift::lint {
namespace {

// A schema declares no entities, so it may name any.
class SchemaScope : public xml::NodeScope {
 public:
  using xml::NodeScope::NodeScope;
  bool has_unparsed_entity(std::string_view /*name*/) const override { return true; }
};

class ValueCheck {
 public:
  explicit ValueCheck(const Schema& schema) : schema_(schema) {}

  Diagnostics run() {
    for (const Element& each : schema_.all_elements) check_element(each);
    for (const auto& [name, global] : schema_.attributes) check_attribute(global);

    for (const Type& type : schema_.all_types) {
      for (const Attribute& each : type.attributes) check_attribute(each);
      if (type.enumeration && type.enumeration->owner == &type) check_enumeration(type);
    }
    for (const schema::Group& group : schema_.groups) {
      for (const Attribute& each : group.content.attributes) check_attribute(each);
    }
    return std::move(complaints_);
  }

 private:
  void check_value(const schema::Source& source, const char* clause, std::string_view what, const std::string& value,
                   const Type& type) {
    std::optional<datatypes::Mismatch> mismatch;
    try {
      mismatch = values_.check(type, value, SchemaScope(source.node));
    } catch (const schema::UnusableSchema&) {
      return;  // A bad pattern has a rule of its own.
    }
    if (!mismatch || mismatch->cause == datatypes::Mismatch::Cause::kUnusableFacet) return;

    complaints_.push_back(
        {source,
         clause,
         fmt::format("the {} {} is not a valid value of {}: {}", what, validate::quoted_value(value), type.label(),
                     validate::value_fault(validate::Fault::Kind::kText, *mismatch, source).message),
         {"correct the value, or the type"}});
  }

  // Gives false if the declaration does not write one itself.
  template <class Declaration>
  bool check_preset(const Declaration& declaration, const char* clause, const char* clause_for_id) {
    const std::optional<ValueConstraint>& value_constraint = declaration.value_constraint;
    if (!value_constraint || !xml::attribute(declaration.source.node, value_constraint->fixed ? "fixed" : "default"))
      return false;

    const char* what = value_constraint->fixed ? "fixed value" : "default";
    const Type& type = declaration.type->text_type();
    if (!schema_.is_11() && !type.item_type && schema::id_role_of(type) == schema::IdRole::kId) {
      complaints_.push_back(
          {declaration.source, clause_for_id, fmt::format("an ID cannot have a {}", what), {"remove it"}});
    } else {
      check_value(declaration.source, clause, what, value_constraint->value, type);
    }
    return true;
  }

  void check_element(const Element& element) {
    const Type& type = *element.type;
    const bool can_be_text = type.content == Type::Content::kSimple ||
                             (type.content == Type::Content::kMixed && type.particle.can_be_empty());
    if (can_be_text || !element.value_constraint) {
      check_preset(element, "e-props-correct.2", "e-props-correct.5");
      return;
    }
    complaints_.push_back(
        {element.source,
         "cos-valid-default.2",
         fmt::format("'{}' has a default or fixed value, but cannot hold text alone", element.name.local),
         {"remove the value, or change the type"}});
  }

  void check_attribute(const Attribute& use) {
    if (!seen_.insert(use.source.node).second || !check_preset(use, "a-props-correct.2", "a-props-correct.3")) return;

    const Attribute* global = xml::attribute(use.source.node, "ref") ? schema_.attribute(use.name) : nullptr;
    try {
      if (!global || keeps_fixed_value(*use.type, use.value_constraint, *global->type, global->value_constraint))
        return;
    } catch (const schema::UnusableSchema&) {
      return;
    }
    complaints_.push_back({use.source,
                           "au-props-correct.2",
                           fmt::format("the attribute '{}' is fixed at {} where it is declared", use.name.display(),
                                       validate::quoted_value(global->value_constraint->value)),
                           {"remove the value here"},
                           global->source});
  }

  void check_enumeration(const Type& type) {
    const schema::Source& first = type.enumeration->source;
    for (const xmlNode* node = first.node; node; node = node->next) {
      if (!xml::is_xsd(node, "enumeration")) continue;
      const std::string value = xml::attribute(node, "value").value_or("");
      check_value({first.document, node}, "enumeration-valid-restriction", "enumerated value", value, *type.base);

      const auto notation = type.primitive == "NOTATION" ? xml::resolve_name(node, value) : std::nullopt;
      if (!notation || schema_.notations.contains(*notation)) continue;
      complaints_.push_back({{first.document, node},
                             "enumeration-valid-restriction",
                             fmt::format("the notation '{}' is not declared", notation->expanded()),
                             {"add an xs:notation"}});
    }
  }

  const Schema& schema_;
  datatypes::ValueChecker values_;
  std::set<const xmlNode*> seen_;
  Diagnostics complaints_;
};

}  // namespace

Diagnostics check_values(const Schema& schema) { return ValueCheck(schema).run(); }

Diagnostics check_patterns(const Schema& schema) {
  Diagnostics diagnostics;
  for (const language::PatternDefect& each : language::find_pattern_defects(schema))
    diagnostics.push_back({each.source, "st-props-correct.1", each.message, {each.fix}});
  return diagnostics;
}

}  // namespace xsdlift::lint
