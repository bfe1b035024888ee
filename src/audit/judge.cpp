// A document passes if all of these hold.
//  1. It is valid.
//  2. Each value that the migration asks for was given by the operator, and is the one that the document has.
//  3. Each difference is in the list, or the migration makes it too. For a loss, and in a signed document, that counts
//     only if migrate would write its own result: a stylesheet that drops a value does not make that right.
//  4. It is not half migrated, which each difference alone would not show. With a new version mark, it must not keep a
//     length in the old unit. If it drops a name that the migration splits, it must have the parts.
#include "audit/judge.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "account/acceptance.h"
#include "account/decide.h"
#include "audit/expected_differences.h"
#include "audit/layout.h"
#include "base/text.h"
#include "migrate/recognition.h"

namespace xsdlift::audit {
namespace {

using account::Account, account::Approval, account::Difference, account::DifferenceKind;

bool is_loss(const Difference& difference, Account& account) {
  return account::approval_of(difference, account) == Approval::kNeeded &&
         account::rule_for(difference.kind).if_undone != Approval::kNeverNeeded;
}

bool is_about_default(const Difference& difference) {
  return difference.kind == DifferenceKind::kDroppedDefault || difference.kind == DifferenceKind::kRewrittenDefault;
}

std::string words_in(const IndexNode& element) {
  std::string words;
  for (const IndexNode& node : element.subtree()) {
    if (node.is_value() && !node.is_default() && words.size() < account::kLongestNamedValue)
      words.append(node.value()) += ' ';
  }
  return collapse(words);
}

class Judge {
 public:
  Judge(const Pair<const IndexedDocument*>& documents, const std::string& path, const Expectation& expectation,
        const migrate::Pipeline& pipeline, AuditResult& result)
      : path_(path),
        expectation_(expectation),
        pipeline_(pipeline),
        result_(result),
        found_(*documents[kOld], *documents[kNew]),
        text_(found_) {
    set_aside_layout(found_);
    if (expectation.output && !differ_only_in_layout(*expectation.output, found_.target)) {
      set_aside_layout(made_.emplace(found_.source, *expectation.output));
      expected_.emplace(*made_, found_);
    }

    if (pipeline.accepted) users_lists_.emplace_back(*pipeline.accepted, no_step_, text_);
    for (const migrate::Migration* step : expectation.chain ? *expectation.chain : migrate::Chain{}) {
      if (pipeline.accepted) users_lists_.emplace_back(*pipeline.accepted, step->plan.name, text_);
      if (step->accepted) folders_lists_.emplace_back(*step->accepted, step->plan.name, text_);
    }
  }

  void run() {
    const auto is_implied = [](const Difference& each) { return each.kind == DifferenceKind::kImplied; };
    const bool has_changed = !std::ranges::all_of(found_.differences, is_implied);
    if (has_changed && expectation_.values) check_operator_values(*expectation_.values);
    for (const Difference& each : found_.differences) {
      if (!is_implied(each)) judge(each);
    }
    if (expected_) note_undone(*expected_, made_.value(), has_changed);

    if (has_changed && result_.status == AuditStatus::kSame) result_.status = AuditStatus::kPassed;
    if (result_.status == AuditStatus::kPassed && expectation_.values) result_.supplied = expectation_.values->supplied;
  }

 private:
  Location locate(const Difference& difference) const {
    return difference.target ? Location{path_, found_.target.locate(*difference.target).line}
                             : found_.source.locate(*difference.source);
  }

  static bool any_accepts(std::deque<account::Acceptance>& lists, const Difference& difference) {
    return std::ranges::any_of(lists, [&](account::Acceptance& each) { return each.accepts(difference); });
  }

  bool is_made_too(const Difference& difference) const {
    if (expected_) return expected_->is_made_too(difference);
    return expectation_.output || (expectation_.chain && is_about_default(difference));
  }

  // The lists of the migration mostly tell, and spare a run with all its checks.
  bool would_be_written(const Difference& difference) {
    if (!is_signed_ && any_accepts(folders_lists_, difference)) return true;
    if (!would_be_written_) would_be_written_ = expectation_.would_be_written();
    return *would_be_written_;
  }

  void count(const Difference& difference, account::AccountLines& lines) {
    account::Occurrences& found = account::count_difference(difference, text_, pipeline_.gives_excerpts, lines);
    found.approval = Approval::kNeeded;
    if (found.places > 1) return;
    found.where = locate(difference);
    // A list could not name what an element with more than a text held, but a reader wants to know.
    const bool lacks_value = difference.kind == DifferenceKind::kDropped && found.values.empty();
    if (const std::string words = lacks_value ? words_in(*difference.source) : ""; !words.empty())
      found.add_value(account::LineValue{words});
  }

  void judge(const Difference& difference) {
    const bool is_made = is_made_too(difference);
    shares_loss_ = shares_loss_ || (is_made && is_loss(difference, found_));
    if (is_made && !is_signed_ && !is_loss(difference, found_)) return count(difference, result_.lines.expected);
    if (any_accepts(users_lists_, difference)) return count(difference, result_.lines.listed);
    if (is_made && would_be_written(difference)) return count(difference, result_.lines.expected);

    count(difference, result_.lines.refused);
    if (result_.status == AuditStatus::kFailed) return;
    const char* remark = is_made ? "; the migration does that too, but migrate would not write this document" : "";
    result_.fail(FailureCause::kDifference,
                 fmt::format("{}: {}{}", locate(difference).text(), text_.sentence_of(difference), remark));
  }

  void check_operator_values(const migrate::MigrationResult& values) {
    if (!values.missing.empty()) {
      const migrate::MissingValue& first = *values.missing.begin();
      const std::string cause =
          fmt::format("{}: the migration asks for the {} for '{}', and neither --values nor --set gives it", path_,
                      first.field, first.key);
      return result_.fail(FailureCause::kOperatorValue, values.error.empty() ? cause : values.error);
    }
    if (!expected_) return;

    for (const account::Differences* differences : {&expected_->done_otherwise(), &expected_->undone()}) {
      for (const Difference& each : *differences) {
        const std::string value = each.target ? made_.value().comparer.value_of(*each.target) : "";
        const auto given = std::ranges::find(values.supplied, value, &migrate::GivenValue::value);
        if (given == values.supplied.end() || account::rule_for(each.kind).verb == account::Verb::kMoved) continue;
        return result_.fail(FailureCause::kOperatorValue,
                            fmt::format("{}: it does not have the operator's {} for '{}', which is '{}'", path_,
                                        given->field, given->key, given->value));
      }
    }
  }

  void note_undone(const ExpectedDifferences& expected, Account& made, bool has_changed) {
    account::DifferenceText text(made);
    for (const Difference& each : expected.undone()) {
      account::count_difference(each, text, pipeline_.gives_excerpts, result_.lines.undone);
      const bool keeps_old_value = has_changed && each.kind == DifferenceKind::kRewritten && is_loss(each, made);
      const bool lacks_new_value = shares_loss_ && account::rule_for(each.kind).verb == account::Verb::kAdded;
      if (!keeps_old_value && !lacks_new_value) continue;
      result_.fail(FailureCause::kHalfMigrated,
                   fmt::format("{}: it {}, though under the migration {}", path_,
                               keeps_old_value ? "keeps an old value" : "has lost a value and lacks a new one",
                               text.sentence_of(each)));
    }
  }

  const std::string& path_;
  const Expectation& expectation_;
  const migrate::Pipeline& pipeline_;
  AuditResult& result_;
  Account found_;
  account::DifferenceText text_;
  const bool is_signed_ = migrate::signature_in(found_.source) != nullptr;
  std::optional<Account> made_;  // With `expected_`, only if the migration's output is another than the document.
  std::optional<ExpectedDifferences> expected_;
  const std::string no_step_;
  std::deque<account::Acceptance> users_lists_;
  std::deque<account::Acceptance> folders_lists_;
  std::optional<bool> would_be_written_;
  bool shares_loss_ = false;  // The document has lost something that the migration drops too.
};

}  // namespace

void judge_documents(const Pair<const IndexedDocument*>& documents, const std::string& path,
                     const Expectation& expectation, const migrate::Pipeline& pipeline, AuditResult& result) {
  if (const std::vector<validate::Fault>& faults = documents[kNew]->faults(); !faults.empty()) {
    const validate::Fault& first = faults[0];
    result.fail(FailureCause::kInvalid,
                fmt::format("{}: invalid at {}: {}", Location{path, first.place->position.line}.text(), first.path(),
                            first.message));
  }
  const IndexNode* signature = migrate::signature_in(*documents[kOld]);
  if (signature && documents[kOld]->text() != documents[kNew]->text())
    result.warnings.push_back({{path}, "it was signed, and its text has changed; the signature may no longer hold"});
  if (!expectation.output && differ_only_in_layout(*documents[kOld], *documents[kNew])) return;
  Judge(documents, path, expectation, pipeline, result).run();
}

}  // namespace xsdlift::audit
