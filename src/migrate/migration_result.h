// What became of one document.
#pragma once

#include <set>
#include <vector>

#include "account/line.h"
#include "base/error.h"
#include "base/sides.h"
#include "schema/model.h"

namespace xsdlift::migrate {

enum class Status { kMigrated, kCurrent, kSkipped, kNeedsInput, kFailed };
enum class RoundTrip { kNone, kExact, kLossless, kOneWay, kLossy, kAccepted };
std::string_view name_of(Status status);
std::string_view name_of(RoundTrip round_trip);

// A value that only the operator has.
struct MissingValue {
  std::string field;
  std::string key;

  auto operator<=>(const MissingValue&) const = default;
};

// A value of the operator's that went into a document. One that a stylesheet took as a parameter has no key.
struct GivenValue {
  std::string field;
  std::string key;
  std::string value;

  auto operator<=>(const GivenValue&) const = default;
};

// A worksheet row that named the document by a relative path, and not by its id.
struct RelativeKeyMatch {
  MissingValue question;  // With the id.
  std::string path;
  Location row;
};

// One of the reasons for which a document fails.
struct FailureReason {
  enum class Kind {
    // Differences that a list can accept.
    kLoss,  // Of an element or an attribute.
    kDefault,
    kOtherDifference,
    // Faults of the output.
    kValue,
    kChildren,  // Of the element at the path.
    kOtherFault,
    // These do not fail the document while reasons are collected.
    kInvalidBefore,
    kSignature,
    kQuestion,
  };

  Kind kind = Kind::kOtherFault;
  std::string path;   // In the input, as an account gives it.
  std::string cause;  // With the position and the value.
  std::string rule;   // The same for all like it: a line of the account, or a clause of XSD.

  // For a value, or a text where none is allowed.
  std::string new_path;
  std::string value;
  Pair<const Type*> types{};  // May be null.
};

struct MigrationResult {
  Status status = Status::kSkipped;
  RoundTrip round_trip = RoundTrip::kNone;

  std::vector<std::string> changes;
  std::vector<Warning> warnings;
  std::vector<Warning> warnings_if_shared;  // They hold only if another document of the same user gives them too.
  std::string error;
  std::set<MissingValue> missing;
  std::set<GivenValue> supplied;
  std::vector<RelativeKeyMatch> relative_key_matches;
  account::AccountLines account;
  std::vector<FailureReason> failure_reasons;
  bool would_lose = false;  // It failed for a loss, which --allow-loss would accept.
  std::string bytes;        // The result, if migrated.

  static MigrationResult failure(const std::string& error) { return {.status = Status::kFailed, .error = error}; }

  bool is_finding() const { return status == Status::kNeedsInput || status == Status::kFailed; }
};

}  // namespace xsdlift::migrate
