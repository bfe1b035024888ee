// What the audit of one file finds.
#pragma once

#include "migrate/migration_result.h"

namespace xsdlift::audit {

enum class AuditStatus { kSame, kPassed, kFailed, kMissing, kExtra };
constexpr std::array<std::string_view, 5> kAuditStatusNames{"same", "passed", "failed", "missing", "extra"};
inline std::string_view name_of(AuditStatus status) { return kAuditStatusNames.at(static_cast<size_t>(status)); }

enum class FailureCause { kUnreadable, kOtherBytes, kInvalid, kOperatorValue, kDifference, kHalfMigrated };

// The lines of an account, by what speaks for them.
struct AuditLines {
  account::AccountLines refused;
  account::AccountLines listed;    // In --accept.
  account::AccountLines expected;  // The migration makes them too.
  account::AccountLines undone;    // The migration makes them, and the other tool has not.

  void add(const AuditLines& more) {
    account::add_lines(more.refused, refused);
    account::add_lines(more.listed, listed);
    account::add_lines(more.expected, expected);
    account::add_lines(more.undone, undone);
  }
};

struct AuditResult {
  AuditStatus status = AuditStatus::kSame;
  FailureCause cause = FailureCause::kUnreadable;
  std::string error;
  std::vector<Warning> warnings;
  AuditLines lines;
  std::set<migrate::GivenValue> supplied;
  bool lacks_schema = false;  // It is XML, and was compared as text.

  // The first cause stays.
  void fail(FailureCause why, const std::string& message) {
    if (std::exchange(status, AuditStatus::kFailed) == AuditStatus::kFailed) return;
    cause = why;
    error = message;
  }
};

}  // namespace xsdlift::audit
