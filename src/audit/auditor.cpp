// Reads the two files, each under its schema or none, and finds what the migration would have made of the first.
// audit/judge then says whether their differences pass.
#include "audit/auditor.h"

#include <fmt/format.h>

#include <algorithm>

#include "audit/judge.h"
#include "migrate/recognition.h"

namespace xsdlift::audit {
namespace {

using validate::SchemaValidator;

class FileAudit {
 public:
  FileAudit(const Auditor& auditor, const Pair<AuditedFile>& files, const RowCheck& check_rows, AuditResult& result)
      : auditor_(auditor), pipeline_(auditor.pipeline), files_(files), check_rows_(check_rows), result_(result) {}

  void run() {
    const auto skip_warnings = [&](size_t side) {
      return migrate::reason_to_skip(pipeline_.migrations, bytes(side), name(side));
    };
    const Pair<std::optional<std::vector<Warning>>> skipped{skip_warnings(kOld), skip_warnings(kNew)};
    if (!skipped[kOld] && !skipped[kNew])
      return auditor_.schemas[kOld] ? compare_under_schemas() : compare_under_migration();

    if (bytes(kOld) != bytes(kNew)) {
      return result_.fail(FailureCause::kOtherBytes, fmt::format("{}: its bytes have changed, and it {} not XML",
                                                                 name(kNew).path, skipped[kNew] ? "is" : "was"));
    }
    result_.warnings = skipped[kNew].value_or(std::vector<Warning>{});
  }

 private:
  std::string_view bytes(size_t side) const { return files_.at(side).bytes; }
  const migrate::DocumentName& name(size_t side) const { return *files_.at(side).name; }
  index::IndexOptions options(size_t side) const { return {.file = name(side).path, .max_bytes = pipeline_.max_bytes}; }

  void judge(const IndexedDocument& before, const IndexedDocument& after, const Expectation& expectation = {}) {
    result_.lacks_schema = !after.checker();
    judge_documents({&before, &after}, name(kNew).path, expectation, pipeline_, result_);
  }

  // The file of one side, by the schemas of the same side or the other. Only a schema that declares the root counts.
  schema_set::SetJudgement ask(size_t schemas, size_t side) const {
    schema_set::SetJudgement judgement = auditor_.schemas.at(schemas)->judge([&](xml::XmlEvents& events) {
      JoinedSource source(bytes(side), nullptr);
      xml::stream_document(source, name(side).path, events);
    });
    const bool has_root = judgement.validator && judgement.validator->schema().element(judgement.outline.root);
    if (!has_root) judgement.validator.reset();
    return judgement;
  }

  void compare_under_schemas() {
    using enum schema_set::SetJudgement::Verdict;
    schema_set::SetJudgement old = ask(kOld, kOld);
    if (old.verdict != kValid) {
      schema_set::SetJudgement as_new = ask(kNew, kOld);
      if (as_new.verdict == kValid || !old.validator) old = std::move(as_new);
    }

    const schema_set::SetJudgement now = ask(kNew, kNew);
    const Location root{name(kNew).path, now.outline.root_line};
    if (now.verdict == kUnchecked) {
      result_.fail(FailureCause::kInvalid,
                   fmt::format("{}: it cannot be checked: {}", root.text(), now.obstacle.value().what()));
    } else if (!now.validator && (old.validator || now.is_of_known_kind)) {
      result_.fail(FailureCause::kInvalid, fmt::format("{}: invalid: --to does not declare the root {}", root.text(),
                                                       now.outline.root.expanded()));
    }
    judge({bytes(kOld), options(kOld), old.validator.get()}, {bytes(kNew), options(kNew), now.validator.get()});
  }

  const SchemaValidator* newest_schema_for(const QName& root) const {
    const migrate::Chain* chain = pipeline_.migrations.chain_for(root);
    return chain ? &chain->back()->to : nullptr;
  }

  void compare_under_migration() {
    const migrate::Chain* chain = nullptr;
    index::IndexOptions with_tree = options(kOld);
    with_tree.builds_tree = true;
    const IndexedDocument before(bytes(kOld), with_tree, [&](const QName& root) {
      chain = pipeline_.migrations.chain_for(root);
      return chain ? &chain->front()->from : nullptr;
    });
    if (chain) return compare_under(*chain, before);

    const IndexedDocument after(bytes(kNew), options(kNew), [&](const QName& root) { return newest_schema_for(root); });
    if (!after.checker()) warn_of_other_root(after);
    judge(before, after);
  }

  // A document that is still of an unknown version is not valid under any schema of the migration.
  void warn_of_other_root(const IndexedDocument& after) {
    try {
      result_.warnings = migrate::warnings_about_other_kind(pipeline_.migrations, after, name(kNew));
    } catch (const Error& error) {
      result_.fail(FailureCause::kInvalid, error.what());
    }
    for (Warning& each : result_.warnings) each.text.insert(0, "compared as text; migrate says: ");
  }

  bool has_row(const migrate::GivenValue& value) const {
    return pipeline_.operator_values.row({value.field, value.key}) != nullptr;
  }

  size_t count_rows_used(const migrate::MigrationResult& values) const {
    const auto count =
        std::ranges::count_if(values.supplied, [&](const migrate::GivenValue& each) { return has_row(each); });
    return static_cast<size_t>(count) + values.relative_key_matches.size();
  }

  bool lacks_row_for_id(const migrate::MigrationResult& values) const {
    const auto is_by_id = [&](const auto& each) { return each.key.starts_with(name(kOld).id(bytes(kOld))); };
    const auto is_from_set = [&](const migrate::GivenValue& each) { return is_by_id(each) && !has_row(each); };
    return std::ranges::any_of(values.missing, is_by_id) || std::ranges::any_of(values.supplied, is_from_set);
  }

  // A worksheet knows a document by its id, and the migration may have run at either place.
  migrate::UncheckedResult run_migration(const migrate::Chain& chain, const IndexedDocument& before,
                                         size_t& named_side) {
    const auto run_as = [&](size_t side) {
      migrate::UncheckedResult made = pipeline_.run_unchecked(chain, before, bytes(kOld), name(side));
      if (!made.values.relative_key_matches.empty()) check_rows_(side, made.values);
      return made;
    };
    migrate::UncheckedResult made = run_as(kOld);
    if (!lacks_row_for_id(made.values)) return made;

    before.free_tree();
    migrate::UncheckedResult in_place = run_as(kNew);
    if (count_rows_used(in_place.values) <= count_rows_used(made.values)) return made;
    named_side = kNew;
    return in_place;
  }

  void compare_under(const migrate::Chain& chain, const IndexedDocument& before) {
    const SchemaValidator& newest = chain.back()->to;
    size_t named_side = kOld;
    migrate::UncheckedResult made{.entry = before.checker()};
    try {
      made = run_migration(chain, before, named_side);
    } catch (const Error& error) {
      result_.warnings.push_back(
          {{name(kOld).path}, "the migration cannot take it, and so speaks for no difference: " + error.cause()});
    }
    before.free_tree();

    std::optional<IndexedDocument> read_again;
    if (made.entry != before.checker()) read_again = before.under(*made.entry);
    const bool is_newer = !made.output && !(read_again ? *read_again : before).faults().empty();
    if (is_newer) read_again = before.under(newest);

    const Expectation expectation{&chain, made.output ? &made.output->document : nullptr, &made.values,
                                  [&] { return would_be_written(name(named_side)); }};
    const IndexedDocument& source = read_again ? *read_again : before;
    if (made.output && *made.output->bytes == bytes(kNew)) return judge(source, made.output->document, expectation);
    judge(source, {bytes(kNew), options(kNew), &newest}, expectation);
  }

  // Under a list, migrate is stricter about some differences than without one.
  bool would_be_written(const migrate::DocumentName& document) const {
    if (!pipeline_.run(bytes(kOld), document).is_finding()) return true;
    const migrate::Pipeline without_list{.migrations = pipeline_.migrations,
                                         .operator_values = pipeline_.operator_values,
                                         .max_bytes = pipeline_.max_bytes,
                                         .clock = pipeline_.clock};
    return pipeline_.accepted && !without_list.run(bytes(kOld), document).is_finding();
  }

  const Auditor& auditor_;
  const migrate::Pipeline& pipeline_;
  const Pair<AuditedFile>& files_;
  const RowCheck& check_rows_;
  AuditResult& result_;
};

}  // namespace

AuditResult Auditor::compare(const Pair<AuditedFile>& files, const RowCheck& check_rows) const {
  AuditResult result;
  const std::string& path = files[kNew].name->path;
  try {
    FileAudit(*this, files, check_rows, result).run();
  } catch (const schema::UnusableSchema& error) {
    result.fail(FailureCause::kInvalid, fmt::format("{}: it cannot be checked: {}", path, error.what()));
  } catch (const Error& error) {
    result.fail(FailureCause::kUnreadable, error.where().file.empty() ? path + ": " + error.what() : error.what());
  }
  return result;
}

}  // namespace xsdlift::audit
