// What validation says of one document, as plain data.
#pragma once

#include <array>

#include "base/byte_source.h"
#include "schema_set/schema_set.h"

namespace xsdlift::schema_set {

struct Message {
  Location where;
  std::string text;
  std::string source_line;
  std::string rule;  // As in Warning.

  // For a fault against the schema.
  uint64_t column = 0;
  std::string path;
  std::string clause;
  Location demanded_by;
};

struct DocumentVerdict {
  enum class Status { kValid, kInvalid, kSkipped, kUnchecked };

  std::string file;
  Status status = Status::kSkipped;
  QName root;                            // Empty if it is not XML, or is damaged before that.
  bool is_known = false;                 // A schema is meant for its kind, or it is too damaged to tell.
  std::vector<std::string> valid_under;  // Paths of schemas.
  std::string note;
  std::vector<Message> errors;
  std::vector<Message> warnings;

  void warn(const std::vector<Warning>& more);
  void note_faults(const std::vector<validate::Fault>& faults);
  // A document of another kind is skipped, unless the user has named it.
  void note_judgement(const SetJudgement& judgement, bool is_named);
  void note_unchecked(const Error& obstacle, const Location& where);
  void note_unreadable(const Error& error);
};

constexpr std::array<const char*, 4> kValidationStatusNames{"valid", "invalid", "skipped", "unchecked"};

// Gives each message about `file` its source line. `excerpts_at` is called at most once.
using Excerpts = std::function<std::vector<std::string>(const std::vector<xml::TextPosition>&)>;
void quote_lines(const std::string& file, const Excerpts& excerpts_at, std::vector<Message>& messages);

// For a document that is in memory.
DocumentVerdict validate_bytes(SchemaSet& schemas, const std::string& file, std::string_view bytes, bool is_named);

}  // namespace xsdlift::schema_set
