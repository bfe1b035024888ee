// One document through a migration: up, validate as new, validate as old, down, compare.
#pragma once

#include "migrate/answers.h"
#include "migrate/document_name.h"

namespace xsdlift {

// What to do about a result that a second run would take for an old document, and convert again.
enum class IfRepeatable { kIgnore, kWarn, kFail };

struct Pipeline {
  const Migrations& migrations;
  const Answers& answers;
  bool reverse = false;
  bool allow_loss = false;
  bool describe_changes = false;
  IfRepeatable if_repeatable = IfRepeatable::kIgnore;
  std::set<Difference> accepted;
  size_t max_bytes = kMaxFileBytes;

  // Bad input is an outcome, not an exception.
  Outcome run(std::string_view bytes, const DocumentName& name) const;
};

}  // namespace xsdlift
