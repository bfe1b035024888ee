// A document ends as `migrated` only by passing each of these steps; any other way out leaves it as it is.
//  1. The stylesheet runs, and every value that it asks for is there.
//  2. Its result differs from the input, and is written into the input's bytes.
//  3. The input has not been converted before.
//  4. The output is valid.
//  5. Each difference between the two is undone by the way back, or accepted by a person. A value that came from a
//     default can only be accepted, since a way back would repeat the mistake.
#include "migrate/conversion.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "migrate/kept_faults.h"
#include "migrate/matching.h"
#include "migrate/way_back.h"

namespace xsdlift {
namespace {

constexpr std::string_view kSignatureNamespace = "http://www.w3.org/2000/09/xmldsig#";

bool needs_approval(const AccountEntry& entry) { return entry.approval == Approval::kNeeded; }

}  // namespace

const xmlNode* find_element(const Document& document, std::string_view ns, std::string_view local) {
  if (document.text().find(local) == std::string::npos) return nullptr;
  const xmlNode* element = document.root();
  while (element && (local_name(element) != local || namespace_of(element) != ns)) element = next_element(element);
  return element;
}

SchemaVersion SchemaVersion::of(const Migration& migration, bool is_new) {
  if (!is_new) return {migration.from, migration.plan.from_label, &migration.up};
  return {migration.to, migration.plan.to_label, migration.down ? &*migration.down : nullptr};
}

Conversion::Matched::Matched(const xmlDoc* before, const DocumentChecker& source, const xmlDoc* after,
                             const DocumentChecker& target)
    : input(before, source), output(after, target) {
  match_parts(input.top(), output.top());
}

Conversion::Conversion(const Pipeline& pipeline, const Migration& migration, const Document& input,
                       const DocumentName& name, std::string_view stored)
    : pipeline_(pipeline),
      migration_(migration),
      input_(input),
      name_(name),
      source_(SchemaVersion::of(migration, pipeline.reverse)),
      target_(SchemaVersion::of(migration, !pipeline.reverse)),
      rules_(splice_rules()),
      questions_(pipeline.answers, name, stored, input) {}

Outcome Conversion::run(std::optional<Document>& output) {
  convert(output);
  outcome_.examined = true;
  outcome_.loose_matches = questions_.loose_matches();
  return std::move(outcome_);
}

void Conversion::convert(std::optional<Document>& output) {
  // A root that only the target declares has been migrated already, or is beyond help.
  if (!source_.checker.schema().element(name_of(input_.root()))) return keep_as_new();

  Transformed result = apply(*source_.stylesheet, input_);
  questions_.close();
  if (!questions_.missing().empty()) return ask();
  for (const StylesheetMessage& message : result.messages) {
    outcome_.warnings.push_back({{input_.file()}, message.text, message.instruction});
  }

  if (needs_no_edit(input_, result.tree.get(), rules_)) return keep_unchanged();
  Spliced spliced = splice(input_, result.tree.get(), rules_);
  result.tree.reset();

  if (was_converted_before(spliced.document)) {
    outcome_.warnings = {{{input_.file()},
                          fmt::format("left as it is, though {} would change it: it is valid only under the {} schema",
                                      source_.stylesheet->path(), target_.label)}};
    return keep_as_new();
  }
  if (is_signed()) return;

  const bool is_fit = is_valid(spliced.document);
  if (!is_fit && !pipeline_.gives_objections) return;
  const bool is_held = holds_input(spliced.document);
  if (!is_fit || (!is_held && !outcome_.would_lose)) return;

  warn_of_ignored_settings();
  if (is_held) outcome_.status = Status::kMigrated;
  outcome_.changes = std::move(spliced.changes);
  outcome_.bytes = std::move(spliced.bytes);
  output = std::move(spliced.document);
}

SpliceRules Conversion::splice_rules() const {
  // Where the schema is silent, blanks are written as the stylesheet gives them, unless it asks to be indented.
  const BlankRule blanks = [this](const xmlNode* element) {
    const Blanks found = target_.checker.blanks_in(element);
    return found == Blanks::kUnknown && !source_.stylesheet->output().indent ? Blanks::kContent : found;
  };
  return {is_derived(*source_.stylesheet) ? Prefixes::kIgnored : Prefixes::kCompared, blanks,
          pipeline_.describe_changes};
}

Transformed Conversion::apply(const Stylesheet& stylesheet, const Document& document) {
  return stylesheet.apply(document.tree(), name_.path, pipeline_.answers.general(), questions_);
}

const Conversion::Matched& Conversion::matched(const Document& output) {
  if (!matched_) matched_.emplace(input_.tree(), source_.checker, output.tree(), target_.checker);
  return *matched_;
}

void Conversion::fail(const xmlNode* node, const std::string& cause) {
  outcome_.status = Status::kFailed;
  outcome_.round_trip = RoundTrip::kNone;
  if (outcome_.error.empty()) outcome_.error = input_.locate(counterpart(input_, node)).text() + ": " + cause;
}

void Conversion::fail_for(const std::vector<Fault>& faults, const xmlDoc* tree, const std::string& what) {
  const Fault& first = faults[0];
  const Location demand = first.demanded_by.location();
  const std::string cited = demand.file.empty() ? "" : fmt::format(" ({})", demand.text());
  const std::string more = faults.size() > 1 ? fmt::format(" ({} more)", faults.size() - 1) : "";
  fail(element_at(tree, first), fmt::format("{}, at {}: {}{}{}", what, first.path(), first.message, cited, more));
}

void Conversion::ask() {
  outcome_.status = Status::kNeedsInput;
  outcome_.missing = questions_.missing();

  std::vector<std::string> gaps;
  for (const Question& each : outcome_.missing) {
    const auto field = std::ranges::find(migration_.plan.fields, each.field, &Field::name);
    const bool has_suggestion = field != migration_.plan.fields.end() && !field->suggestion.empty();
    gaps.push_back(fmt::format("the {} for '{}'{}", each.field, each.key,
                               has_suggestion ? " (the schema suggests '" + field->suggestion + "')" : ""));
  }
  outcome_.error = fmt::format("{}: needs {}; supply it with --set {}=VALUE, or with --worksheet and --values",
                               questions_.first_gap().text(), join_some(gaps, 5), outcome_.missing.begin()->field);
}

// Its faults are all older than this run.
void Conversion::keep_as_new() {
  const std::vector<Fault> faults = target_.checker.faults(input_.tree());
  if (!faults.empty() && !pipeline_.keep_invalid) {
    is_valid(input_);
    return;
  }
  warn_of_kept(faults, input_.tree());
  outcome_.status = Status::kCurrent;
}

// The same text can mean something else under the other schema.
void Conversion::keep_unchanged() {
  if (!is_valid(input_)) return;

  if (source_.checker.has_defaults() && (input_is_valid() || !target_.checker.is_valid(input_.tree()))) {
    std::vector<AccountEntry> entries = account(input_);
    std::erase_if(entries, [](const AccountEntry& each) { return !each.is_about_default; });
    if (!is_approved(entries)) return;
  }
  outcome_.status = Status::kCurrent;
  outcome_.round_trip = RoundTrip::kNone;
}

bool Conversion::input_is_valid() {
  if (!input_is_valid_) input_is_valid_ = source_.checker.is_valid(input_.tree());
  return *input_is_valid_;
}

bool Conversion::would_change(const Document& document) {
  try {
    return !needs_no_edit(document, apply(*source_.stylesheet, document).tree.get(), rules_);
  } catch (const Error&) {
    return false;  // A second run would fail on it, and write nothing.
  }
}

bool Conversion::would_convert() {
  questions_.close();
  if (!source_.checker.schema().element(name_of(input_.root()))) return false;

  const auto count_faults = [&](const SchemaVersion& version) { return version.checker.faults(input_.tree()).size(); };
  const bool fits = input_is_valid() || (pipeline_.keep_invalid && count_faults(source_) <= count_faults(target_));
  return fits && would_change(input_);
}

// A document of the target version may still get what it lacks, once. Anything else would convert it twice.
bool Conversion::was_converted_before(const Document& output) {
  if (input_is_valid()) return false;
  const size_t faults = target_.checker.faults(input_.tree()).size();
  const bool fits_target =
      faults == 0 || (pipeline_.keep_invalid && faults < source_.checker.faults(input_.tree()).size());
  if (!fits_target) return false;

  if (!find_losses(input_.tree(), output.tree(), target_.blanks()).empty() || would_change(output)) return true;
  if (!target_.checker.has_defaults() && !source_.checker.has_defaults()) return false;

  // Nor may it be given an old default.
  const Matched as_new(input_.tree(), target_.checker, output.tree(), target_.checker);
  const auto is_addition = [](const AccountEntry& each) {
    return each.difference.fate == "added" && each.approval != Approval::kNeverNeeded;
  };
  const std::vector<AccountEntry> entries = account_for(as_new.input, as_new.output, questions_.supplied_values());
  return std::ranges::any_of(entries, needs_approval) ||
         (is_derived(*source_.stylesheet) && std::ranges::any_of(entries, is_addition));
}

bool Conversion::is_signed() {
  const xmlNode* signature = find_element(input_, kSignatureNamespace, "Signature");
  if (!signature) return false;
  fail(signature,
       "the document is signed, and migrating it would break the signature; migrate it unsigned, and sign it again");
  return true;
}

bool Conversion::is_valid(const Document& output) {
  std::vector<Fault> faults = target_.checker.faults(output.tree());
  if (faults.empty()) return true;

  if (pipeline_.keep_invalid && !input_is_valid()) {
    std::vector<Fault> fresh = new_faults(matched(output).input, matched(output).output);
    if (fresh.empty()) warn_of_kept(faults, output.tree());
    if (fresh.empty()) return true;
    faults = std::move(fresh);
  }
  if (pipeline_.gives_objections) note_objections(faults, output);

  const std::string before = input_is_valid() ? "" : fmt::format("invalid under the {} schema, and ", source_.label);
  fail_for(faults, output.tree(), fmt::format("{}invalid under the {} schema after migration", before, target_.label));
  return false;
}

bool Conversion::needs_account() const {
  return pipeline_.gives_account || pipeline_.accepted || source_.checker.has_defaults();
}

std::vector<AccountEntry> Conversion::account(const Document& output) {
  return account_for(matched(output).input, matched(output).output, questions_.supplied_values());
}

bool Conversion::holds_input(const Document& output) {
  if (!target_.stylesheet) return holds_one_way(output);
  if (input_is_valid()) return holds_by_round_trip(output, apply(*target_.stylesheet, output).tree);

  // A way back is not made for invalid documents. It is asked only if it has something to vouch for.
  const bool holds_all = find_losses(input_.tree(), output.tree(), source_.blanks()).empty();
  Tree back;
  try {
    if (!holds_all && pipeline_.keep_invalid) back = apply(*target_.stylesheet, output).tree;
  } catch (const Error&) {
    back.reset();
  }
  return back ? holds_by_round_trip(output, back) : holds_one_way(output);
}

bool Conversion::holds_one_way(const Document& output) {
  outcome_.round_trip = RoundTrip::kOneWay;
  const bool holds_all = find_losses(input_.tree(), output.tree(), source_.blanks()).empty();
  if (holds_all && !needs_account()) return true;

  std::vector<AccountEntry> entries = account(output);
  if (holds_all) apply_way_back({}, matched(output).input, entries);
  return is_approved(entries);
}

bool Conversion::holds_by_round_trip(const Document& output, const Tree& back) {
  const bool is_exact = same_tree(as_node(input_.tree()), as_node(back.get()), Prefixes::kCompared, source_.blanks());
  outcome_.round_trip = is_exact ? RoundTrip::kExact : RoundTrip::kLossless;

  std::vector<Loss> losses = is_exact ? std::vector<Loss>{} : find_losses(input_.tree(), back.get(), source_.blanks());
  std::erase_if(losses, [&](const Loss& each) { return is_written_default(each, matched(output).input); });

  // What equals a valid document is valid.
  const std::vector<Fault> faults =
      is_exact || !losses.empty() || !input_is_valid() ? std::vector<Fault>{} : source_.checker.faults(back.get());
  if (!faults.empty()) {
    fail_for(faults, back.get(), fmt::format("the way back is invalid under the {} schema", source_.label));
    return false;
  }
  if (losses.empty() && !needs_account()) return true;

  std::vector<AccountEntry> entries = account(output);
  apply_way_back(losses, matched(output).input, entries);
  return is_approved(entries);
}

bool Conversion::is_approved(const std::vector<AccountEntry>& entries) {
  const auto is_listed = [&](const Difference& difference) {
    return migration_.accepted.has(difference, migration_.name) ||
           (pipeline_.accepted && pipeline_.accepted->has(difference, migration_.name));
  };

  std::vector<const AccountEntry*> unlisted;
  for (const AccountEntry& each : entries) {
    Occurrences& found = outcome_.differences[each.difference];
    if (found.places++ == 0) std::tie(found.where, found.example) = std::pair(input_.locate(each.node), each.what);
    found.approval = std::max(found.approval, each.approval);

    const bool is_checked = needs_approval(each) || (each.approval == Approval::kUnderAList && pipeline_.accepted);
    if (is_checked && !is_listed(each.difference)) unlisted.push_back(&each);
  }

  if (unlisted.empty()) {
    const bool owes_it_to_list = outcome_.round_trip == RoundTrip::kOneWay && pipeline_.accepted &&
                                 std::ranges::count(entries, Approval::kUnderAList, &AccountEntry::approval) > 0;
    if (owes_it_to_list || std::ranges::any_of(entries, needs_approval)) outcome_.round_trip = RoundTrip::kAccepted;
    return true;
  }
  if (pipeline_.allow_loss) {
    outcome_.round_trip = RoundTrip::kLossy;
    for (const AccountEntry* each : unlisted)
      outcome_.warnings.push_back({input_.locate(each->node), each->what, each->difference.text()});
    return true;
  }

  for (const AccountEntry* each : unlisted) {
    if (pipeline_.gives_objections) outcome_.objections.push_back({each->difference.path, each->what});
  }

  // What is lost is named before what only differs.
  std::stable_partition(unlisted.begin(), unlisted.end(),
                        [](const AccountEntry* each) { return each->difference.fate == "dropped"; });
  const std::string more = unlisted.size() > 1 ? fmt::format(" ({} more)", unlisted.size() - 1) : "";
  outcome_.would_lose = outcome_.error.empty();
  fail(unlisted[0]->node,
       fmt::format("{}{}; {}", unlisted[0]->what, more,
                   pipeline_.accepted ? "the --accept list lacks '" + unlisted[0]->difference.text() + "'"
                                      : "nothing is written without --accept or --allow-loss"));
  return false;
}

void Conversion::note_objections(const std::vector<Fault>& faults, const Document& output) {
  const Matched& parts = matched(output);
  for (const Fault& each : faults) {
    const DocumentPart* place = &parts.output.place_of(each);
    if (each.kind == Fault::Kind::kChild) place = place->parent;

    std::string below = place->is_element() && !each.attribute.empty() ? "/@" + each.attribute.local : "";
    for (; !place->partner; place = place->parent)
      below.insert(0, fmt::format("/{}{}", place->is_element() ? "" : "@", place->local));
    outcome_.objections.push_back({parts.input.path_of(*place->partner) + below,
                                   fmt::format("at {}: {}", each.path(), each.message),
                                   each.kind == Fault::Kind::kChild || each.kind == Fault::Kind::kChildren});
  }
}

void Conversion::warn_of_kept(const std::vector<Fault>& faults, const xmlDoc* tree) {
  for (const Fault& each : faults) {
    outcome_.warnings.push_back({input_.locate(counterpart(input_, element_at(tree, each))),
                                 fmt::format("invalid as before, at {}: {}", each.path(), each.message),
                                 "kept " + each.demanded_by.location().text()});
  }
}

// The document keeps its own XML declaration.
void Conversion::warn_of_ignored_settings() {
  const OutputSettings& asked = source_.stylesheet->output();
  const auto warn = [&](const std::string& setting) {
    outcome_.warnings.push_back(
        {{input_.file()}, fmt::format("xsl:output asks for {}, but the document keeps its own", setting)});
  };

  // "UTF-16" covers both byte orders.
  const bool same_encoding = lower_case(input_.encoding().name).starts_with(lower_case(asked.encoding));
  if (!same_encoding) warn("the encoding " + asked.encoding);
  if (!asked.version.empty() && asked.version != view(input_.tree()->version)) warn("XML version " + asked.version);
  if (asked.standalone.value_or(input_.tree()->standalone == 1) != (input_.tree()->standalone == 1)) {
    warn("another standalone declaration");
  }
}

}  // namespace xsdlift
