// One document through a migration: validate as old, up, validate as new, down, validate as old, compare.
#pragma once

#include "migrate/answers.h"

namespace xsdlift {

enum class Status { kMigrated, kCurrent, kSkipped, kNeedsInput, kFailed };
enum class RoundTrip { kNone, kExact, kLossless, kOneWay, kLossy };
std::string_view name_of(Status status);
std::string_view name_of(RoundTrip round_trip);

struct Outcome {
  Status status = Status::kSkipped;
  RoundTrip round_trip = RoundTrip::kNone;
  std::vector<std::string> changes;
  std::vector<std::string> warnings;
  std::string error;
  std::set<Question> missing;
  bool would_lose = false;  // It failed for a loss, which --allow-loss would accept.
  std::string bytes;        // The result, if migrated.

  static Outcome failure(const std::string& error) { return {.status = Status::kFailed, .error = error}; }
  bool is_finding() const { return status == Status::kNeedsInput || status == Status::kFailed; }
};

struct Pipeline {
  const Migrations& migrations;
  const Answers& answers;
  bool reverse = false;
  bool allow_loss = false;
  bool describe_changes = false;

  // `file` names the document in messages, and `key` in a worksheet. Bad input is an outcome, not an exception.
  Outcome run(std::string_view bytes, const std::string& file, const std::string& key) const;
};

// Whether it is XML, however damaged, rather than some other kind of file.
bool is_meant_as_xml(std::string_view bytes, const std::string& file);

}  // namespace xsdlift
