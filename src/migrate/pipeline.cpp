// A document enters its chain at its own version. Each step is checked as if it were the only one, and its output is
// the next one's input. Only the last output is given, and only if every step has passed.
#include "migrate/pipeline.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "migrate/chains.h"
#include "migrate/conversion.h"
#include "migrate/old_references.h"
#include "migrate/recognition.h"

namespace xsdlift::migrate {
namespace {

constexpr xml::NameView kEncryptedData{"http://www.w3.org/2001/04/xmlenc#", "EncryptedData"};
constexpr size_t kMaxRemarksOfOneRule = 100;

// From the best to the worst.
int rank_of(RoundTrip trip) {
  using enum RoundTrip;
  constexpr std::array kOrder{kNone, kExact, kLossless, kOneWay, kAccepted, kLossy};
  return static_cast<int>(std::ranges::find(kOrder, trip) - kOrder.begin());
}

template <class T>
void append(std::vector<T>& all, std::vector<T>& more) {
  std::ranges::move(more, std::back_inserter(all));
}

size_t count_faults(const validate::SchemaValidator& checker, const IndexedDocument& document) {
  try {
    return checker.faults(document.tree()).size();
  } catch (const schema::UnusableSchema&) {
    return 1;  // A later version that accepts it is the better guess.
  }
}

class ChainRun {
 public:
  ChainRun(const Pipeline& pipeline, Chain chain, const IndexedDocument& input, const DocumentName& name,
           std::string_view bytes)
      : pipeline_(pipeline), chain_(std::move(chain)), input_(input), name_(name), bytes_(bytes) {
    if (pipeline.reverse) std::ranges::reverse(chain_);
  }

  MigrationResult run() {
    total_ = {.status = Status::kCurrent};
    if (const auto warning = xml::warning_about_declared_encoding(bytes_, name_.path))
      total_.warnings.push_back(*warning);
    bool goes_on = true;
    for (size_t step = entry_from(0); step < chain_.size() && goes_on; step = step_after(step))
      goes_on = take(*chain_[step]);

    if (total_.status == Status::kMigrated) check_second_run();
    if (total_.status == Status::kMigrated && !pipeline_.reverse) {
      std::vector<Warning> remnants = warnings_about_old_references(pipeline_.migrations, input_, latest());
      append(total_.warnings, remnants);
    }
    if (!total_.is_finding()) run_checks();

    if (total_.status != Status::kMigrated) return without_output(std::move(total_));
    total_.bytes = std::move(*output_->bytes);
    return std::move(total_);
  }

  UncheckedResult run_unchecked() {
    const size_t first = entry_from(0);
    for (size_t step = first; step < chain_.size(); step = step_after(step)) {
      MigrationResult result = convert(*chain_[step], &Conversion::run_unchecked);
      total_.missing.merge(result.missing);
    }
    return {&source_of(first), std::move(output_), std::move(total_)};
  }

 private:
  using Converter = MigrationResult (Conversion::*)(std::optional<splice::Spliced>&);

  static MigrationResult without_output(MigrationResult outcome) {
    outcome.round_trip = RoundTrip::kNone;
    outcome.changes.clear();
    outcome.supplied.clear();
    return outcome;
  }

  const IndexedDocument& latest() const { return output_ ? output_->document : input_; }
  const validate::SchemaValidator& source_of(size_t step) const {
    return SchemaVersion::of(*chain_[step], pipeline_.reverse).checker;
  }

  // Where versions share a namespace, the earliest that the document fits best.
  size_t entry_from(size_t first) const {
    const size_t last = chain_.size() - 1;
    if (first >= last) return first;

    const QName root = latest().root().name().owned();
    size_t best = last;
    size_t fewest = SIZE_MAX;
    const auto consider = [&](bool is_new, size_t step) {
      const validate::SchemaValidator& checker = SchemaVersion::of(*chain_[step], is_new != pipeline_.reverse).checker;
      const size_t faults = fewest > 0 && checker.schema().element(root) ? count_faults(checker, latest()) : SIZE_MAX;
      if (faults < fewest) std::tie(best, fewest) = std::pair(step, faults);
    };
    for (size_t step = first; step <= last; ++step) {
      consider(false, step);
      // A built-in step also completes a document that is valid already.
      if (step == last || chain_[step]->plan.is_builtin()) consider(true, step);
    }
    return best;
  }

  // The built-in schemas let later releases pass under their wildcards, and so do not tell a document's version.
  size_t step_after(size_t step) const { return chain_[step]->plan.is_builtin() ? entry_from(step + 1) : step + 1; }

  MigrationResult convert(const Migration& migration, Converter converter) {
    const validate::SchemaValidator& source = SchemaVersion::of(migration, pipeline_.reverse).checker;
    std::optional<IndexedDocument> read_again;
    if (latest().checker() != &source) {
      latest().free_tree();
      read_again = latest().under(source);
    }

    std::optional<splice::Spliced> output;
    MigrationResult step =
        (Conversion(pipeline_, migration, read_again ? *read_again : latest(), name_, bytes_).*converter)(output);
    if (output) output_ = std::move(output);
    total_.supplied.merge(step.supplied);
    append(total_.relative_key_matches, step.relative_key_matches);
    return step;
  }

  // A step that only lacks approval does not end the run, so that one dry run lists the differences of all.
  bool take(const Migration& migration) {
    const bool follows_changes = output_.has_value();
    MigrationResult step = convert(migration, &Conversion::run);
    const bool is_chain = chain_.size() > 1;

    // Lines are those of the stored document only in its first step.
    const std::string in_step =
        !is_chain ? "" : fmt::format(" (in {}{})", migration.plan.name, follows_changes ? ", after earlier steps" : "");
    for (Warning& each : step.warnings) each.text += in_step;
    for (auto& [line, found] : step.account) {
      account::AccountLine named = line;
      if (is_chain) named.step = migration.plan.name;
      total_.account.emplace(std::move(named), std::move(found));
    }
    append(total_.warnings, step.warnings);
    append(total_.changes, step.changes);
    append(total_.failure_reasons, step.failure_reasons);

    // What no list can mend is told first.
    if (step.is_finding() && (!total_.is_finding() || !step.would_lose)) {
      total_.status = step.status;
      total_.error = step.error + in_step;
      total_.missing = std::move(step.missing);
      total_.would_lose = step.would_lose;
    }
    if (step.status == Status::kMigrated && !total_.is_finding()) total_.status = Status::kMigrated;
    if (rank_of(step.round_trip) > rank_of(total_.round_trip)) total_.round_trip = step.round_trip;

    return !step.is_finding() || step.would_lose;
  }

  void check_second_run() {
    if (pipeline_.if_repeatable == IfRepeatable::kIgnore) return;
    const auto repeats = std::ranges::find_if(chain_, [&](const Migration* each) {
      return Conversion(pipeline_, *each, latest(), name_, bytes_).would_convert();
    });
    if (repeats == chain_.end()) return;

    const SchemaVersion source = SchemaVersion::of(**repeats, pipeline_.reverse);
    const std::string cause = fmt::format(
        "a second run would convert it again: the result is also valid under the {} schema, and {} changes it; make "
        "the stylesheet leave its own result alone, or use --out and not --in-place",
        source.label, source.transformer->description().name);
    if (pipeline_.if_repeatable == IfRepeatable::kWarn) return total_.warnings.push_back({{input_.file()}, cause});

    total_.status = Status::kFailed;
    total_.error = input_.locate(input_.root()).text() + ": " + cause;
  }

  // The checks speak of documents under the new schema.
  void run_checks() {
    const Checks& checks = checks_for(chain_, latest().root().name().owned());
    if (pipeline_.reverse || checks.empty()) return;

    xml::Paths paths;
    index::Positions positions(input_);
    std::map<std::string, size_t> counts;
    for (CheckWarning& check_warning : checks.run(latest().tree(), name_.location)) {
      if (++counts[check_warning.rule] > kMaxRemarksOfOneRule) continue;
      (check_warning.only_if_shared ? total_.warnings_if_shared : total_.warnings)
          .push_back({input_.locate(positions.element_at(paths.of(check_warning.node))),
                      std::move(check_warning.message), check_warning.rule});
    }
    for (const auto& [rule, count] : counts) {
      if (count <= kMaxRemarksOfOneRule) continue;
      total_.warnings.push_back(
          {input_.locate(input_.root()), counted(count - kMaxRemarksOfOneRule, "more warning"), rule});
    }
  }

  const Pipeline& pipeline_;
  Chain chain_;
  const IndexedDocument& input_;
  const DocumentName& name_;
  std::string_view bytes_;
  std::optional<splice::Spliced> output_;
  MigrationResult total_;
};

}  // namespace

void Pipeline::use_list(account::AcceptList list) {
  if (!list.clock().empty()) clock = list.clock();
  accepted = std::move(list);
}

MigrationResult Pipeline::run(std::string_view bytes, const DocumentName& name) const {
  try {
    if (auto warnings = reason_to_skip(migrations, bytes, name)) return {.warnings = std::move(*warnings)};

    const Chain* chain = nullptr;
    const auto first_schema = [&](const QName& root) -> const validate::SchemaValidator* {
      chain = migrations.chain_for(root);
      return chain ? &SchemaVersion::of(reverse ? *chain->back() : *chain->front(), reverse).checker : nullptr;
    };
    const validate::Detail detail = keep_invalid ? validate::Detail::kHiddenFaultsToo : validate::Detail::kEveryFault;
    const IndexedDocument input(
        bytes, {.file = name.path, .max_bytes = max_bytes, .detail = detail, .builds_tree = true}, first_schema);

    const IndexNode* encrypted = input.find_element(kEncryptedData);
    if (encrypted && (chain || encrypted == &input.root())) {
      throw Error(input.locate(*encrypted),
                  "the content is encrypted, and cannot be checked; decrypt it, migrate it, and encrypt it again");
    }

    MigrationResult result = chain ? ChainRun(*this, *chain, input, name, bytes).run()
                                   : MigrationResult{.warnings = warnings_about_other_kind(migrations, input, name)};
    std::vector<Warning> parts = warnings_about_included_parts(migrations, input, name);
    append(result.warnings, parts);
    return result;
  } catch (const Error& error) {
    return MigrationResult::failure(error.where().file == name.path ? error.what() : name.path + ": " + error.what());
  } catch (const std::bad_alloc&) {
    return MigrationResult::failure(name.path + ": out of memory");
  }
}

UncheckedResult Pipeline::run_unchecked(const Chain& chain, const IndexedDocument& input, std::string_view bytes,
                                        const DocumentName& name) const {
  return ChainRun(*this, chain, input, name, bytes).run_unchecked();
}

}  // namespace xsdlift::migrate
