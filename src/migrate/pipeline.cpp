// A document ends as `migrated` only by passing each of these steps; any other way out leaves it as it is.
//  1. The stylesheet runs, and every value that it asks for is there.
//  2. Its result differs from the input, and is written into the input's bytes.
//  3. The input has not been converted before.
//  4. The output is valid.
//  5. The way back, or else the output itself, holds all that the input held.
//  6. A second run would leave the output alone.
#include "migrate/pipeline.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "migrate/loss.h"
#include "migrate/questions.h"
#include "migrate/recognition.h"
#include "splice/splice.h"

namespace xsdlift {
namespace {

constexpr std::string_view kEncryptionNamespace = "http://www.w3.org/2001/04/xmlenc#";
constexpr std::string_view kSignatureNamespace = "http://www.w3.org/2000/09/xmldsig#";
constexpr size_t kMaxRemarksOfOneRule = 100;

const xmlNode* find_element(const Document& document, std::string_view ns, std::string_view local) {
  if (document.text().find(local) == std::string::npos) return nullptr;
  const xmlNode* element = document.root();
  while (element && (local_name(element) != local || namespace_of(element) != ns)) element = next_element(element);
  return element;
}

// The schema on one side of a migration, and the stylesheet that leads to the other.
struct Version {
  const DocumentChecker& checker;
  const std::string& label;
  const Stylesheet* stylesheet;

  BlankRule blanks() const {
    return [this](const xmlNode* element) { return checker.blanks_in(element); };
  }
};

Version old_version(const Migration& migration) { return {migration.from, migration.plan.from_label, &migration.up}; }

Version new_version(const Migration& migration) {
  return {migration.to, migration.plan.to_label, migration.down ? &*migration.down : nullptr};
}

class Conversion {
 public:
  Conversion(const Pipeline& pipeline, const Migration& migration, const Document& input, const DocumentName& name,
             std::string_view bytes)
      : pipeline_(pipeline),
        migration_(migration),
        input_(input),
        name_(name),
        source_(pipeline.reverse ? new_version(migration) : old_version(migration)),
        target_(pipeline.reverse ? old_version(migration) : new_version(migration)),
        rules_(splice_rules()),
        questions_(pipeline.answers, name, bytes, input) {}

  Outcome run() {
    convert();
    outcome_.examined = true;
    outcome_.loose_matches = questions_.loose_matches();
    return std::move(outcome_);
  }

 private:
  void convert() {
    // A root that only the target declares has been migrated already, or is beyond help.
    if (!source_.checker.schema().element(name_of(input_.root()))) return keep_if_valid();

    Transformed result = apply(*source_.stylesheet, input_);
    questions_.close();
    if (!questions_.missing().empty()) return ask();
    for (const StylesheetMessage& message : result.messages) {
      outcome_.warnings.push_back({{input_.file()}, message.text, message.instruction});
    }

    if (needs_no_edit(input_, result.tree.get(), rules_)) return keep_if_valid();
    Spliced output = splice(input_, result.tree.get(), rules_);
    result.tree.reset();

    if (was_converted_before(output.document)) return keep_converted();
    if (is_signed() || !is_valid(output.document) || !holds_input(output.document)) return;
    if (!is_safe_to_repeat(output.document)) return;

    warn_of_ignored_settings();
    run_checks(output.document);
    outcome_.status = Status::kMigrated;
    outcome_.changes = std::move(output.changes);
    outcome_.bytes = std::move(output.bytes);
  }

  SpliceRules splice_rules() const {
    // Where the schema is silent, blanks are written as the stylesheet gives them, unless it asks to be indented.
    const BlankRule blanks = [this](const xmlNode* element) {
      const Blanks found = target_.checker.blanks_in(element);
      return found == Blanks::kUnknown && !source_.stylesheet->output().indent ? Blanks::kContent : found;
    };
    return {is_derived(*source_.stylesheet) ? Prefixes::kIgnored : Prefixes::kCompared, blanks,
            pipeline_.describe_changes};
  }

  Transformed apply(const Stylesheet& stylesheet, const Document& document) {
    return stylesheet.apply(document.tree(), name_.path, pipeline_.answers.general(), questions_);
  }

  Location locate(const xmlNode* node) const { return input_.locate(counterpart(input_, node)); }

  void fail(const xmlNode* node, const std::string& cause) {
    outcome_.status = Status::kFailed;
    outcome_.round_trip = RoundTrip::kNone;
    outcome_.error = locate(node).text() + ": " + cause;
  }

  void ask() {
    outcome_.status = Status::kNeedsInput;
    outcome_.missing = questions_.missing();

    std::vector<std::string> gaps;
    for (const Question& each : outcome_.missing) gaps.push_back(fmt::format("the {} for '{}'", each.field, each.key));
    outcome_.error = fmt::format("{}: needs {}; supply it with --set {}=VALUE, or with --worksheet and --values",
                                 questions_.first_gap().text(), join_some(gaps, 5), outcome_.missing.begin()->field);
  }

  void keep_if_valid() {
    if (!is_valid(input_)) return;
    outcome_.status = Status::kCurrent;
    run_checks(input_);
  }

  void keep_converted() {
    outcome_.warnings = {{{input_.file()},
                          fmt::format("left as it is, though {} would change it: it is valid only under the {} schema",
                                      source_.stylesheet->path(), target_.label)}};
    keep_if_valid();
  }

  bool input_is_valid() {
    if (!input_is_valid_) input_is_valid_ = source_.checker.is_valid(input_.tree());
    return *input_is_valid_;
  }

  bool would_change(const Document& document) {
    try {
      return !needs_no_edit(document, apply(*source_.stylesheet, document).tree.get(), rules_);
    } catch (const Error&) {
      return false;  // A second run would fail on it, and write nothing.
    }
  }

  // A document of the target version may still get what it lacks, once. Anything else would convert it twice.
  bool was_converted_before(const Document& output) {
    if (input_is_valid() || !target_.checker.is_valid(input_.tree())) return false;
    return !find_losses(input_.tree(), output.tree(), target_.blanks()).empty() || would_change(output);
  }

  bool is_signed() {
    const xmlNode* signature = find_element(input_, kSignatureNamespace, "Signature");
    if (!signature) return false;
    fail(signature,
         "the document is signed, and migrating it would break the signature; migrate it unsigned, and sign it again");
    return true;
  }

  void fail_for(const std::vector<Fault>& faults, const xmlDoc* tree, const std::string& what) {
    const Fault& first = faults[0];
    const Location demand = first.demanded_by.location();
    const std::string cited = demand.file.empty() ? "" : fmt::format(" ({})", demand.text());
    const std::string more = faults.size() > 1 ? fmt::format(" ({} more)", faults.size() - 1) : "";
    fail(element_at(tree, first), fmt::format("{}, at {}: {}{}{}", what, first.path(), first.message, cited, more));
  }

  bool is_valid(const Document& output) {
    const std::vector<Fault> faults = target_.checker.faults(output.tree());
    if (faults.empty()) return true;

    const std::string before = input_is_valid() ? "" : fmt::format("invalid under the {} schema, and ", source_.label);
    fail_for(faults, output.tree(),
             fmt::format("{}invalid under the {} schema after migration", before, target_.label));
    return false;
  }

  bool holds_input(const Document& output) {
    if (!target_.stylesheet || !input_is_valid()) {
      outcome_.round_trip = RoundTrip::kOneWay;
      return may_lose(find_losses(input_.tree(), output.tree(), source_.blanks()), "");
    }

    // What equals a valid document is valid.
    const Tree back = apply(*target_.stylesheet, output).tree;
    outcome_.round_trip = RoundTrip::kExact;
    if (same_tree(as_node(input_.tree()), as_node(back.get()), Prefixes::kCompared, source_.blanks())) return true;

    outcome_.round_trip = RoundTrip::kLossless;
    const std::vector<Loss> losses = find_losses(input_.tree(), back.get(), source_.blanks());
    if (!losses.empty()) return may_lose(losses, " on the round trip");

    const std::vector<Fault> faults = source_.checker.faults(back.get());
    if (!faults.empty())
      fail_for(faults, back.get(), fmt::format("the way back is invalid under the {} schema", source_.label));
    return faults.empty();
  }

  bool may_lose(std::vector<Loss> losses, const char* when) {
    if (losses.empty()) return true;
    for (const Loss& loss : losses) outcome_.differences.insert(loss.difference);
    std::erase_if(losses, [&](const Loss& loss) { return pipeline_.accepted.contains(loss.difference); });

    if (losses.empty() || pipeline_.allow_loss) {
      outcome_.round_trip = losses.empty() ? RoundTrip::kAccepted : RoundTrip::kLossy;
      for (const Loss& loss : losses) outcome_.warnings.push_back({input_.locate(loss.node), loss.what});
      return true;
    }

    const std::string more = losses.size() > 1 ? fmt::format(" ({} more)", losses.size() - 1) : "";
    fail(losses[0].node, fmt::format("{}{}{}; nothing is written without --allow-loss", losses[0].what, when, more));
    outcome_.would_lose = true;
    return false;
  }

  bool is_safe_to_repeat(const Document& output) {
    if (pipeline_.if_repeatable == IfRepeatable::kIgnore) return true;
    if (!source_.checker.is_valid(output.tree()) || !would_change(output)) return true;

    const std::string cause = fmt::format(
        "a second run would convert it again: the result is also valid under the {} schema, and {} changes it; make "
        "the stylesheet leave its own result alone, or use --out and not --in-place",
        source_.label, source_.stylesheet->path());
    if (pipeline_.if_repeatable == IfRepeatable::kWarn) {
      outcome_.warnings.push_back({{input_.file()}, cause});
      return true;
    }
    fail(nullptr, cause);
    return false;
  }

  // The document keeps its own XML declaration.
  void warn_of_ignored_settings() {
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

  // The checks speak of documents under the new schema.
  void run_checks(const Document& output) {
    if (pipeline_.reverse) return;

    std::map<std::string, size_t> counts;
    for (Remark& remark : migration_.checks.run(output.tree(), name_.location)) {
      if (++counts[remark.rule] > kMaxRemarksOfOneRule) continue;
      (remark.only_if_shared ? outcome_.warnings_if_shared : outcome_.warnings)
          .push_back({locate(remark.node), std::move(remark.message), remark.rule});
    }
    for (const auto& [rule, count] : counts) {
      if (count <= kMaxRemarksOfOneRule) continue;
      outcome_.warnings.push_back({locate(nullptr), counted(count - kMaxRemarksOfOneRule, "more warning"), rule});
    }
  }

  const Pipeline& pipeline_;
  const Migration& migration_;
  const Document& input_;
  const DocumentName& name_;
  const Version source_;
  const Version target_;
  const SpliceRules rules_;
  Questions questions_;
  std::optional<bool> input_is_valid_;
  Outcome outcome_;
};

}  // namespace

Outcome Pipeline::run(std::string_view bytes, const DocumentName& name) const {
  try {
    if (auto warnings = reason_to_skip(migrations, bytes, name)) return {.warnings = std::move(*warnings)};

    const Document input = Document::parse(bytes, name.path, max_bytes);
    const QName root = name_of(input.root());
    const Migration* migration = migrations.for_root(root);
    const xmlNode* encrypted = find_element(input, kEncryptionNamespace, "EncryptedData");
    if (encrypted && (migration || encrypted == input.root())) {
      throw Error(input.locate(encrypted),
                  "the content is encrypted, and cannot be checked; decrypt it, migrate it, and encrypt it again");
    }

    if (migration) return Conversion(*this, *migration, input, name, bytes).run();
    return {.examined = true, .warnings = judge_other_root(migrations, root, input.locate(input.root()))};
  } catch (const Error& error) {
    return Outcome::failure(error.where().file == name.path ? error.what() : name.path + ": " + error.what());
  } catch (const std::bad_alloc&) {
    return Outcome::failure(name.path + ": out of memory");
  }
}

}  // namespace xsdlift
