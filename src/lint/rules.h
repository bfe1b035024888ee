// The table of rules for XSD.
#pragma once

#include <span>

#include "lint/diagnostic.h"

namespace xsdlift::lint {

struct Rule {
  enum class Severity { kWarning, kError };
  enum class Needs {
    kAnyModel,
    kSoundModel,  // No reference is unresolved, so what the model says can be trusted.
  };

  std::string_view name;
  Severity severity;
  std::string_view summary;
  Needs needs = Needs::kAnyModel;
  // A rule also gets the defects that the reader filed under its name.
  Diagnostics (*on_schema)(const Schema&) = nullptr;

  bool can_run_on(const Schema& schema) const;
  Diagnostics diagnostics_for(const Schema& schema) const;
  std::string_view severity_name() const { return severity == Severity::kError ? "error" : "warning"; }
};

std::span<const Rule> schema_rules();

}  // namespace xsdlift::lint
