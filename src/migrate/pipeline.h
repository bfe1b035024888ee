// One document through a chain of migrations.
#pragma once

#include "migrate/document_name.h"
#include "migrate/operator_values.h"
#include "splice/splice.h"

namespace xsdlift::migrate {

// What to do about a result that a second run would take for an old document, and convert again.
enum class IfRepeatable { kIgnore, kWarn, kFail };

// What a chain's stylesheets make of a document. It has not been checked.
struct UncheckedResult {
  const validate::SchemaValidator* entry = nullptr;  // The version at which the document enters the chain.
  std::optional<splice::Spliced> output;             // None if they leave it as it is.
  MigrationResult values;                            // Only what is supplied or missing.
};

struct Pipeline {
  const Migrations& migrations;
  const OperatorValues& operator_values;
  bool reverse = false;
  bool allow_loss = false;
  bool describe_changes = false;
  bool keep_invalid = false;
  bool gives_account = false;  // Otherwise only the differences that the verdict needs are found.
  bool gives_excerpts = false;
  bool gives_failure_reasons = false;  // All of them, and not only the first as the error.
  IfRepeatable if_repeatable = IfRepeatable::kIgnore;
  std::optional<account::AcceptList> accepted;
  size_t max_bytes = kMaxFileBytes;
  std::string clock = transform::current_time();  // The same for each document.

  // A list may name values that were made from the clock, and then holds the time that gave them.
  void use_list(account::AcceptList list);

  bool is_cancelled() const { return migrations.session().is_cancelled; }
  // Bad input is an outcome, not an exception.
  MigrationResult run(std::string_view bytes, const DocumentName& name) const;
  // `input` is `bytes`, read under any schema. Throws if a stylesheet stops.
  UncheckedResult run_unchecked(const Chain& chain, const IndexedDocument& input, std::string_view bytes,
                                const DocumentName& name) const;
};

}  // namespace xsdlift::migrate
