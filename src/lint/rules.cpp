#include "lint/rules.h"

#include <array>

#include <algorithm>
#include "lint/checks.h"

namespace xsdlift::lint {

bool Rule::can_run_on(const Schema& schema) const {
  return needs == Needs::kAnyModel || std::ranges::none_of(schema.defects, &schema::Defect::fatal);
}

Diagnostics Rule::diagnostics_for(const Schema& schema) const {
  Diagnostics diagnostics;
  for (const schema::Defect& each : schema.defects) {
    if (each.rule == name) diagnostics.push_back({each.source, each.clause, each.message, fix_of(schema, each)});
  }

  if (on_schema && can_run_on(schema)) std::ranges::move(on_schema(schema), std::back_inserter(diagnostics));
  return diagnostics;
}

std::span<const Rule> schema_rules() {
  using enum Rule::Severity;
  using enum Rule::Needs;
  static constexpr auto kRules = std::to_array<Rule>({
      {"unresolved-reference", kError, "A name refers to nothing"},
      {"duplicate-declaration", kError, "One name is declared twice", kAnyModel, check_constraint_names},
      {"circular-definition", kError, "A definition depends on itself"},
      {"ambiguous-content", kError, "A child can belong to two particles", kSoundModel, check_ambiguity},
      {"inconsistent-declarations", kError, "One content model gives a name two types", kSoundModel, check_consistency},
      {"invalid-restriction", kError, "A restriction allows what its base does not", kSoundModel, check_restrictions},
      {"bad-pattern", kError, "A pattern is no regular expression of XSD", kAnyModel, check_patterns},
      {"bad-test", kError, "The test of an assertion or alternative is no XPath 2.0", kAnyModel, check_tests},
      {"bad-value", kError, "A default, fixed or enumerated value does not fit its type", kSoundModel, check_values},
      {"stray-text", kError, "Text stands where only elements may", kAnyModel, check_schema_text},
      {"invalid-declaration", kError, "A declaration breaks another rule of XSD", kAnyModel, check_declarations},
      {"missing-import", kWarning, "An imported or included file is not found", kAnyModel, check_imports},
      {"xsd-1.1", kWarning, "A construct needs XSD 1.1, and the schema does not say so", kAnyModel, check_version},
      {"unknown-function", kWarning, "A test calls a function that xsdlift does not have", kAnyModel, check_functions},
      {"ambiguity-undecided", kWarning, "A content model is too hard to check", kSoundModel, check_undecided_ambiguity},
      {"required-extension", kWarning, "Documents are forced to carry an extension", kSoundModel,
       check_required_extensions},
      {"redundant-extension", kWarning, "A repeated choice doubles an extension point", kSoundModel,
       check_redundant_extensions},
      {"list-without-index", kWarning, "A list member lacks what the other lists have", kSoundModel,
       check_list_members},
      {"list-of-one", kWarning, "What looks like a list admits one member", kSoundModel, check_lists_of_one},
      {"xsi-type-on-declaration", kWarning, "A declaration has xsi:type in place of type", kAnyModel,
       check_instance_types},
  });
  return kRules;
}

}  // namespace xsdlift::lint
