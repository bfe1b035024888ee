// A document ends as `migrated` only by passing each of these steps; any other way out leaves it as it is.
//  1. The stylesheet runs, and every value that it asks for is there.
//  2. Its result differs from the input, and is written into the input's bytes.
//  3. The input has not been converted before.
//  4. The output is valid.
//  5. Each difference between the two passes account/decide.
#include "migrate/conversion.h"

#include <fmt/format.h>

#include <algorithm>

#include "account/difference_text.h"
#include "account/kept_faults.h"
#include "base/at_most.h"
#include "base/text.h"
#include "migrate/failure_reasons.h"
#include "migrate/output_settings.h"
#include "migrate/recognition.h"

namespace xsdlift::migrate {
namespace {

// Whether the target holds all that the source held, under the same names.
bool keeps_everything(const account::Account& account) {
  return std::ranges::all_of(account.differences, [](const account::Difference& each) {
    const account::DifferenceRule& rule = account::rule_for(each.kind);
    const bool is_free =
        rule.approval == account::Approval::kNeverNeeded && each.kind != account::DifferenceKind::kNewNamespace;
    return is_free || rule.verb == account::Verb::kAdded || (each.source && each.source->is_schema_hint());
  });
}
// Whether the account adds a node of a kind and name that has a default in `input`.
bool adds_default_of(const IndexedDocument& input, const account::Account& account) {
  const auto key_of = [](const IndexNode& node) { return std::tuple(node.kind(), node.name().ns, node.name().local); };
  std::set<std::tuple<index::NodeKind, std::string_view, std::string_view>> defaults;
  for (const IndexNode& node : input.top().subtree()) {
    if (node.is_default()) defaults.insert(key_of(node));
  }
  return std::ranges::any_of(account.differences, [&](const account::Difference& each) {
    return each.kind == account::DifferenceKind::kAdded && defaults.contains(key_of(*each.target));
  });
}

ptrdiff_t count_values_with(std::string_view text, const IndexedDocument& document) {
  return std::ranges::count_if(document.top().subtree(), [&](const IndexNode& node) {
    return node.is_value() && node.value().find(text) != std::string_view::npos;
  });
}

}  // namespace

SchemaVersion SchemaVersion::of(const Migration& migration, bool is_new) {
  if (!is_new) return {migration.from, migration.plan.from_label, migration.up.get()};
  return {migration.to, migration.plan.to_label, migration.down.get()};
}

Conversion::Conversion(const Pipeline& pipeline, const Migration& migration, const IndexedDocument& input,
                       const DocumentName& name, std::string_view stored)
    : pipeline_(pipeline),
      migration_(migration),
      input_(input),
      name_(name),
      source_(SchemaVersion::of(migration, pipeline.reverse)),
      target_(SchemaVersion::of(migration, !pipeline.reverse)),
      positions_(input),
      value_requests_(pipeline.operator_values, name, stored) {}

MigrationResult Conversion::run(std::optional<splice::Spliced>& output) {
  convert(output);
  return finish(output);
}

MigrationResult Conversion::run_unchecked(std::optional<splice::Spliced>& output) {
  if (!source_.checker.schema().element(input_.root().name().owned())) return {};
  xml::Tree result = apply(*source_.transformer, input_).tree;
  value_requests_.close();
  outcome_.missing = value_requests_.missing();

  const splice::SpliceRules rules = rules_for(source_, target_);
  if (!splice::needs_no_edit(input_, result.get(), rules)) {
    input_.free_tree();
    output = splice::splice(input_, result.get(), rules);
    result.reset();
    if (was_converted_before(output->document)) output.reset();
  }
  return finish(output);
}

MigrationResult Conversion::finish(const std::optional<splice::Spliced>& output) {
  account_.reset();
  if (output) outcome_.supplied = value_requests_.given();
  for (const auto& [field, value] : pipeline_.operator_values.general()) {
    const bool was_asked = std::ranges::count(outcome_.supplied, field, &GivenValue::field) > 0;
    if (!output || was_asked || !source_.transformer->description().parameters.contains(field)) continue;
    if (count_values_with(value, output->document) > count_values_with(value, input_))
      outcome_.supplied.insert({field, "", value});
  }
  outcome_.relative_key_matches = value_requests_.relative_key_matches();
  return std::move(outcome_);
}

void Conversion::convert(std::optional<splice::Spliced>& output) {
  // A root that only the target declares has been migrated already, unless someone has changed only its namespace.
  const bool has_old_root = source_.checker.schema().element(input_.root().name().owned()) != nullptr;
  if (!has_old_root && !can_become_valid()) return keep_as_new();

  transform::Transformed result = apply(*source_.transformer, input_);
  value_requests_.close();
  if (!value_requests_.missing().empty()) return ask();
  for (const transform::Message& message : result.messages) {
    outcome_.warnings.push_back({{input_.file()}, message.text, message.source});
  }
  const splice::SpliceRules rules = rules_for(source_, target_);
  if (splice::needs_no_edit(input_, result.tree.get(), rules)) return keep_unchanged();

  const std::vector<Warning> ignored_settings =
      warnings_about_output_settings(source_.transformer->description().output, input_);
  input_.free_tree();
  splice::Spliced spliced = splice::splice(input_, result.tree.get(), rules);
  if (can_stand_for(spliced.document)) spliced.document.adopt_tree(std::move(result.tree));
  result.tree.reset();

  if (was_converted_before(spliced.document)) {
    outcome_.warnings = {{{input_.file()},
                          fmt::format("left as it is, though {} would change it: it is valid only under the {} schema",
                                      source_.transformer->description().name, target_.label)}};
    return keep_as_new();
  }
  if (const IndexNode* signature = signature_in(input_)) {
    const std::string cause =
        "the document is signed, and migrating it would break the signature; migrate it unsigned, and sign it again";
    if (!pipeline_.gives_failure_reasons) return fail(input_.locate(*signature), cause);
    outcome_.failure_reasons.push_back({.kind = FailureReason::Kind::kSignature, .cause = cause});
  }

  outcome_.status = Status::kMigrated;
  check_validity(spliced.document);
  if (!outcome_.is_finding() || pipeline_.gives_failure_reasons) check_differences(spliced.document);
  if (outcome_.is_finding() && !outcome_.would_lose) return;

  outcome_.warnings.insert(outcome_.warnings.end(), ignored_settings.begin(), ignored_settings.end());
  outcome_.changes = std::move(spliced.changes);
  output = std::move(spliced);
}

splice::SpliceRules Conversion::rules_for(const SchemaVersion& from, const SchemaVersion& to) const {
  // Where the schema is silent, blanks are written as the stylesheet gives them, unless it asks to be indented.
  const splice::BlankRule blanks = [&,
                                    types = validate::TreeTypes(to.checker.schema())](const xmlNode* element) mutable {
    const validate::Blanks found = validate::blanks_of(types.of(element));
    return found == validate::Blanks::kUnknown && !from.transformer->description().output.indent
               ? validate::Blanks::kContent
               : found;
  };
  return {.prefixes = is_derived(*from.transformer) ? splice::Prefixes::kIgnored : splice::Prefixes::kCompared,
          .blanks = blanks,
          .describe_changes = &from == &source_ && pipeline_.describe_changes,
          .checker = &to.checker};
}

// Whether the stylesheet's result can serve the way back and the checks as the tree of the output. The splice has
// parsed the output and found the two equal, but for layout, a DOCTYPE and the prefixes that no name uses.
bool Conversion::can_stand_for(const IndexedDocument& output) const {
  const bool is_needed = target_.transformer || !migration_.checks.empty();
  return is_needed && !is_derived(*source_.transformer) && !output.doctype() && !output.has_qname_values();
}

transform::Transformed Conversion::apply(const transform::Transformer& transformer, const IndexedDocument& document) {
  return transformer.apply(
      {document, name_.path, pipeline_.operator_values.general(), value_requests_, pipeline_.clock});
}

// For a document whose tree is used again, and so must not stay stripped of its blanks.
xml::Tree Conversion::try_on(const transform::Transformer& transformer, const IndexedDocument& document) {
  xml::Tree result = apply(transformer, document).tree;
  if (transformer.description().edits_input_tree) document.free_tree();
  return result;
}

account::Account& Conversion::account(const IndexedDocument& output) {
  if (account_) return *account_;
  account::mark_operator_values(value_requests_.supplied_values(positions_), account_.emplace(input_, output));
  return *account_;
}

void Conversion::fail(const Location& where, const std::string& cause) {
  outcome_.status = Status::kFailed;
  if (outcome_.error.empty()) outcome_.error = where.text() + ": " + cause;
}

// At the element that has the same path, or the nearest around that place.
Location Conversion::locate_in_input(const std::string& path) { return input_.locate(positions_.element_at(path)); }

void Conversion::fail_for(const std::vector<validate::Fault>& faults, const std::string& what) {
  const validate::Fault& first = faults[0];
  const Location demand = first.demanded_by.location();
  const std::string cited = demand.file.empty() ? "" : fmt::format(" ({})", demand.text());
  const std::string more = faults.size() > 1 ? fmt::format(" ({} more)", faults.size() - 1) : "";
  fail(locate_in_input(first.place->path()),
       fmt::format("{}, at {}: {}{}{}", what, first.path(), first.message, cited, more));
}

void Conversion::ask() {
  outcome_.status = Status::kNeedsInput;
  outcome_.missing = value_requests_.missing();

  std::vector<std::string> gaps;
  for (const MissingValue& each : outcome_.missing) {
    const auto field = std::ranges::find(migration_.plan.fields, each.field, &Field::name);
    const bool has_suggestion = field != migration_.plan.fields.end() && !field->suggestion.empty();
    gaps.push_back(fmt::format("the {} for '{}'{}", each.field, each.key,
                               has_suggestion ? " (the schema suggests '" + field->suggestion + "')" : ""));
  }
  outcome_.error = fmt::format("{}: needs {}; supply it with --set {}=VALUE, or with --worksheet and --values",
                               locate_in_input(value_requests_.path_of_first_gap()).text(), join_some(gaps, 5),
                               outcome_.missing.begin()->field);
}

// Its faults are all older than this run.
void Conversion::keep_as_new() {
  outcome_.status = Status::kCurrent;
  if (target_.checker.is_valid(input_.tree())) return;

  const IndexedDocument as_new = input_.under(target_.checker);
  if (pipeline_.keep_invalid) return warn_of_kept(as_new);
  check_validity(as_new);
}

// The same text can mean something else under the other schema.
void Conversion::keep_unchanged() {
  outcome_.status = Status::kCurrent;
  const bool is_valid_as_new = target_.checker.is_valid(input_.tree());
  const bool has_old_defaults = input_.has_defaults() && (input_.faults().empty() || !is_valid_as_new);
  if (is_valid_as_new && !has_old_defaults) return;

  const IndexedDocument as_new = input_.under(target_.checker);
  check_validity(as_new);
  if (outcome_.is_finding() || !has_old_defaults) return;

  std::erase_if(account(as_new).differences, [](const account::Difference& each) {
    return each.kind != account::DifferenceKind::kDroppedDefault &&
           each.kind != account::DifferenceKind::kRewrittenDefault;
  });
  judge(account(as_new), nullptr);
  outcome_.round_trip = RoundTrip::kNone;
}

bool Conversion::can_become_valid() {
  if (pipeline_.keep_invalid || is_derived(*source_.transformer) || target_.checker.is_valid(input_.tree()))
    return false;
  try {
    return target_.checker.is_valid(try_on(*source_.transformer, input_).get());
  } catch (const Error&) {
    return false;
  }
}

bool Conversion::would_change(const IndexedDocument& document) {
  try {
    return !splice::needs_no_edit(document, try_on(*source_.transformer, document).get(), rules_for(source_, target_));
  } catch (const Error&) {
    return false;  // A second run would fail on it, and write nothing.
  }
}

bool Conversion::would_convert() {
  value_requests_.close();
  if (!source_.checker.schema().element(input_.root().name().owned())) return false;

  const auto count_faults = [&](const SchemaVersion& version) { return version.checker.faults(input_.tree()).size(); };
  const bool fits = source_.checker.is_valid(input_.tree()) ||
                    (pipeline_.keep_invalid && count_faults(source_) <= count_faults(target_));
  return fits && would_change(input_);
}

// A document of the target version may still get what it lacks, once. Anything else would convert it twice.
bool Conversion::was_converted_before(const IndexedDocument& output) {
  if (input_.faults().empty()) return false;
  const IndexedDocument as_new = input_.under(target_.checker);
  const size_t faults = as_new.faults().size();
  if (faults > 0 && !(pipeline_.keep_invalid && faults < input_.faults().size())) return false;

  account::Account account(as_new, output);
  if (!keeps_everything(account) || would_change(output)) return true;

  // It must not be given an old default, which it never had.
  return is_derived(*source_.transformer) && adds_default_of(input_, account);
}

void Conversion::check_validity(const IndexedDocument& output) {
  std::vector<validate::Fault> faults = output.faults();
  if (faults.empty()) return;

  const bool was_valid = input_.faults().empty();
  if (pipeline_.keep_invalid && !was_valid) faults = account::new_faults(account(output));
  if (faults.empty()) return warn_of_kept(output);
  note_failure_reasons(faults, output, false);

  const std::string before = was_valid ? "" : fmt::format("invalid under the {} schema, and ", source_.label);
  fail_for(faults, fmt::format("{}invalid under the {} schema after migration", before, target_.label));
}

// Null if there is none. A way back is not made for invalid documents, so it is asked only if it has something to undo.
xml::Tree Conversion::transform_back(const IndexedDocument& output) {
  if (!target_.transformer) return nullptr;
  if (input_.faults().empty()) return try_on(*target_.transformer, output);
  if (!pipeline_.keep_invalid || keeps_everything(account(output))) return nullptr;
  try {
    return try_on(*target_.transformer, output);
  } catch (const Error&) {
    return nullptr;
  }
}

void Conversion::check_differences(const IndexedDocument& output) {
  xml::Tree back = transform_back(output);
  outcome_.round_trip = back ? RoundTrip::kExact : RoundTrip::kOneWay;
  if (!back) return judge(account(output), nullptr);

  // The same tree has no difference, unless a prefix in a value stands for something else.
  validate::TreeTypes types(source_.checker.schema());
  const splice::BlankRule blanks = [&](const xmlNode* element) { return validate::blanks_of(types.of(element)); };
  if (!input_.has_qname_values() &&
      splice::same_tree(input_.top(), xml::as_node(back.get()), splice::Prefixes::kCompared, blanks)) {
    back.reset();
    const bool all_pass = !pipeline_.accepted && !input_.has_defaults();
    if (all_pass && !pipeline_.gives_account) return;
    const account::RoundTripCheck round_trip(account(output), nullptr);
    return judge(account(output), &round_trip);
  }

  account::Account& forward = account(output);
  const splice::Spliced returned = splice::splice(output, back.get(), rules_for(target_, source_));
  back.reset();
  account::Account comparison(input_, returned.document);
  const account::RoundTripCheck round_trip(forward, &comparison);
  if (!round_trip.is_exact()) outcome_.round_trip = RoundTrip::kLossless;

  const std::vector<validate::Fault> faults = account::faults_apart_from_additions(forward, comparison);
  if (round_trip.losses().empty() && input_.faults().empty() && !faults.empty())
    return fail_for(faults, fmt::format("the way back is invalid under the {} schema", source_.label));
  judge(forward, &round_trip);
}

void Conversion::judge(account::Account& account, const account::RoundTripCheck* round_trip) {
  account::Justifications grounds{.round_trip = round_trip,
                                  .migration = migration_.plan.name,
                                  .is_under_list = pipeline_.accepted.has_value(),
                                  .gives_excerpts = pipeline_.gives_excerpts,
                                  .describes_all = pipeline_.allow_loss || pipeline_.gives_failure_reasons};
  if (migration_.accepted) grounds.lists.push_back(&*migration_.accepted);
  if (pipeline_.accepted) grounds.lists.push_back(&*pipeline_.accepted);

  account::Decision decision = account::decide(account, grounds);
  outcome_.account = std::move(decision.lines);
  if (!decision.unaccepted.empty()) return refuse(decision);

  const bool rests_on_list = decision.highest == account::Approval::kUnderAList && !round_trip && pipeline_.accepted;
  if (rests_on_list || decision.highest == account::Approval::kNeeded) outcome_.round_trip = RoundTrip::kAccepted;
}

void Conversion::refuse(const account::Decision& decision) {
  const std::vector<account::Unaccepted>& unaccepted = decision.unaccepted;
  if (pipeline_.allow_loss) {
    outcome_.round_trip = RoundTrip::kLossy;
    for (const account::Unaccepted& each : unaccepted)
      outcome_.warnings.push_back({each.where, each.sentence, each.line.text()});
    return;
  }
  for (const account::Unaccepted& each : unaccepted) {
    if (pipeline_.gives_failure_reasons) outcome_.failure_reasons.push_back(reason_for(each));
  }

  const account::Unaccepted& first = unaccepted[0];
  const std::string more =
      decision.unaccepted_count > 1 ? fmt::format(" ({} more)", decision.unaccepted_count - 1) : "";
  const std::string values =
      first.values.empty() ? "" : " for " + shorten(first.values, 2 * account::kLongestNamedValue);
  const std::string advice = pipeline_.accepted
                                 ? fmt::format("the --accept list lacks '{}'{}", first.line.text(), values)
                                 : "nothing is written without --accept or --allow-loss";
  outcome_.would_lose = outcome_.error.empty();
  fail(first.where, fmt::format("{}{}; {}", first.sentence, more, advice));
}

void Conversion::note_failure_reasons(const std::vector<validate::Fault>& faults, const IndexedDocument& output,
                                      bool were_there_before) {
  if (!pipeline_.gives_failure_reasons) return;
  std::ranges::move(reasons_for(faults, account(output), were_there_before),
                    std::back_inserter(outcome_.failure_reasons));
}

void Conversion::warn_of_kept(const IndexedDocument& output) {
  note_failure_reasons(output.faults(), output, true);
  for (const validate::Fault& each : at_most(validate::kMostFaultsShown, output.faults())) {
    outcome_.warnings.push_back({locate_in_input(each.place->path()),
                                 fmt::format("invalid as before, at {}: {}", each.path(), each.message),
                                 "kept " + each.demanded_by.location().text()});
  }
}

}  // namespace xsdlift::migrate
