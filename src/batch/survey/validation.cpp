// Each document is validated as a stream. It is read again only to say more: for other schemas and versions, for the
// lines that errors quote, and as a tree for the migration and its checks.
#include "batch/survey/validation.h"

#include <fmt/format.h>

#include "base/sizes.h"
#include "base/text.h"
#include "batch/parallel_run.h"
#include "batch/survey/streamed_document.h"
#include "index/positions.h"
#include "migrate/chains.h"
#include "migrate/pipeline.h"
#include "migrate/recognition.h"
#include "store/disk.h"
#include "xml/excerpts.h"

namespace xsdlift::batch {
namespace {

using Status = Validation::Status;

constexpr size_t kMaxWarningsOfOneRule = 100;

void quote_lines(const StreamedDocument& input, std::vector<Message>& messages) {
  schema_set::quote_lines(
      input.entry().name.path, [&](const auto& positions) { return input.excerpts_at(positions); }, messages);
}

// Quotes the source line of a remark.
class WarningQuoter {
 public:
  WarningQuoter(const Document& document, std::string_view bytes, size_t max_bytes)
      : document_(document), bytes_(bytes), max_bytes_(max_bytes) {}

  Message message_of(const migrate::CheckWarning& remark) {
    const Location where = document_.locate(remark.node);
    std::string_view line = xml::line_at(document_.text(), where.line);

    // A document may be all on one line, with many like-named elements.
    if (trim(line).size() > 140)
      line = xml::line_at(std::string_view(document_.text()).substr(offset_of(remark.node), 200), 1);
    return {where, remark.message, std::string(line), remark.rule};
  }

 private:
  uint32_t offset_of(const xmlNode* node) {
    if (!positions_) positions_.emplace(index_.emplace(bytes_, index::IndexOptions{document_.file(), max_bytes_}));
    return positions_->element_at(paths_.of(node)).begin();
  }

  const Document& document_;
  std::string_view bytes_;
  size_t max_bytes_;
  xml::Paths paths_;
  std::optional<IndexedDocument> index_;
  std::optional<index::Positions> positions_;
};

class DocumentValidation {
 public:
  DocumentValidation(const StoreValidator& validator, Resources& resources, StreamedDocument& input, Validation& result)
      : validator_(validator),
        migrations_(validator.migrations),
        resources_(resources),
        input_(input),
        result_(result) {}

  void run() {
    const store::Entry& entry = result_.entry;
    if (const auto warnings =
            entry.named ? std::nullopt : migrate::reason_to_skip(migrations_, input_.start(), entry.name))
      return result_.warn(*warnings);
    if (const auto warning = xml::warning_about_declared_encoding(input_.start(), result_.file))
      result_.warn({*warning});

    if (validator_.schemas) {
      judge_by_schemas(*validator_.schemas);
    } else {
      judge_by_migrations();
    }

    if (result_.status == Status::kSkipped) quote_lines(input_, result_.warnings);
    if (const migrate::Chain* chain = migrations_.chain_for(result_.root)) ask_migration(*chain);
  }

 private:
  schema_set::DocumentReader reader() {
    return [this](xml::XmlEvents& events) { input_.stream(events); };
  }

  void warn_of_envelope(const schema_set::Outline& outline, const std::function<bool(const QName&)>& is_known) {
    const auto inner = std::ranges::find_if(outline.names, [&](const auto& each) { return is_known(each.first); });
    if (inner != outline.names.end())
      result_.warn({migrate::warning_about_envelope(inner->first, {result_.file, inner->second})});
  }

  void judge_by_schemas(schema_set::SchemaSet& schemas) {
    const schema_set::SetJudgement judgement = schemas.judge(reader());
    result_.note_judgement(judgement, result_.entry.named);
    if (result_.status == Status::kSkipped)
      warn_of_envelope(judgement.outline, [&](const QName& name) { return schemas.declares(name); });
  }

  void judge_by_migrations() {
    const migrate::Migration* last = nullptr;
    const auto choose = [&](const QName& root) {
      last = migrations_.for_root(root);
      return last ? &last->to : nullptr;
    };
    schema_set::FirstReading reading(choose, false);
    input_.stream(reading);
    const QName& root = result_.root = reading.outline.root;
    if (reading.run) {
      result_.note_faults(reading.run->finish());
      return find_accepting_versions(*last);
    }

    const Location where{result_.file, reading.outline.root_line};
    const std::vector<Warning> warnings = migrate::judge_other_root(migrations_, root, result_.entry.name, where);
    result_.warn(warnings);
    if (warnings.empty())
      warn_of_envelope(reading.outline, [&](const QName& name) { return migrations_.for_root(name) != nullptr; });
    if (result_.entry.named)
      result_.warn(
          {{where, fmt::format("no built-in schema has the root '{}'; give one with --schema", root.expanded())}});
  }

  // A large document that is valid is not read again.
  void find_accepting_versions(const migrate::Migration& last) {
    const bool is_valid = result_.status == Status::kValid;
    const bool may_read = is_valid ? input_.is_whole() : input_.can_be_read_again();
    for (const migrate::Migration* step : *migrations_.chain_for(result_.root)) {
      if (!may_read || !step->from.schema().element(result_.root) || !accepts(step->from)) continue;
      result_.valid_under.push_back(step->plan.from);
      if (!is_valid)
        result_.note =
            fmt::format("the document is still {}; xsdlift migrate brings it up to date", step->plan.from_label);
    }
    if (is_valid) result_.valid_under.push_back(last.plan.to);
  }

  bool accepts(const validate::SchemaValidator& version) {
    try {
      return schema_set::faults_under(version, reader(), validate::Detail::kVerdict).empty();
    } catch (const schema::UnusableSchema&) {
      return false;
    }
  }

  void ask_migration(const migrate::Chain& chain) {
    const migrate::Checks& checks = migrate::checks_for(chain, result_.root);
    if (!input_.is_whole()) {
      const std::string text =
          fmt::format("only the schema was checked: the further checks read at most {}; --max-size raises that",
                      size_text(validator_.max_bytes));
      if (!checks.empty()) result_.warn({{{result_.file}, text}});
      return;
    }

    const std::unique_lock turn = resources_.turn_for(input_.start().size());
    if (!checks.empty()) run_checks(checks);
    const migrate::OperatorValues no_values(migrations_);
    const migrate::Pipeline pipeline{.migrations = migrations_,
                                     .operator_values = no_values,
                                     .max_bytes = std::max(validator_.max_bytes, kMaxFileBytes)};
    result_.migration = pipeline.run(input_.start(), result_.entry.name).status;
  }

  void run_checks(const migrate::Checks& checks) {
    const migrate::DocumentName& name = result_.entry.name;
    const Document document = Document::parse(input_.start(), name.path, validator_.max_bytes);
    WarningQuoter quoter(document, input_.start(), validator_.max_bytes);
    std::map<std::string, size_t> counts;
    for (const migrate::CheckWarning& remark : checks.run(document.tree(), name.location)) {
      if (++counts[remark.rule] > kMaxWarningsOfOneRule) continue;
      if (remark.only_if_shared) {
        result_.warnings_if_shared.push_back({document.locate(remark.node), remark.message, remark.rule});
      } else {
        result_.warnings.push_back(quoter.message_of(remark));
      }
    }
  }

  const StoreValidator& validator_;
  const migrate::Migrations& migrations_;
  Resources& resources_;
  StreamedDocument& input_;
  Validation& result_;
};

void validate_entry(const StoreValidator& validator, Resources& resources, Validation& result) {
  // Nothing is written here, so a link to a file is followed.
  const store::Entry& entry = result.entry;
  const bool is_odd = entry.kind == store::Entry::Kind::kLink || entry.kind == store::Entry::Kind::kSpecial;
  std::optional<StreamedDocument> input;
  try {
    if (is_odd && (!entry.is_file() || !store::is_plain_file(entry.name.path)))
      return result.warn({{{entry.name.path}, "skipped, because it is not a plain file"}});
    DocumentValidation(validator, resources, input.emplace(validator.store, entry, validator.max_bytes), result).run();
  } catch (const schema::UnusableSchema& unusable) {
    result.note_unchecked(unusable, {result.file});
  } catch (const Error& error) {
    result.note_unreadable(error);
    if (validator.migrations.chain_for(result.root)) result.migration = migrate::Status::kFailed;
  }
  if (input) quote_lines(*input, result.errors);
  result.entry.held.reset();
}

}  // namespace

void StoreValidator::run(Selection& selection, const std::function<void(const Validation&)>& show) const {
  const Session& session = migrations.session();
  Resources resources(0);
  const std::unique_ptr<store::Listing> listing = store.list();
  migrate::SharedWarnings shared_warnings;

  ParallelWork<Validation> work;
  work.next = [&]() -> std::optional<Validation> {
    std::optional<store::Entry> entry = selection.next_file_of(*listing);
    return entry ? std::optional(Validation{{entry->name.path}, *entry}) : std::nullopt;
  };
  work.bytes_in = [](const Validation& each) { return each.entry.held ? each.entry.size.value_or(0) : 0; };
  work.new_worker = [&] {
    return one_at_a_time<Validation>(session, [&](Validation& each) { validate_entry(*this, resources, each); });
  };
  work.deliver = [&](Validation& result) {
    std::vector<Warning> repeats;
    shared_warnings.add_repeats(result.entry.name.location, result.warnings_if_shared, repeats);
    result.warn(repeats);
    show(result);
    return true;
  };
  ParallelRun<Validation>(session, resources, std::move(work)).run();
}

}  // namespace xsdlift::batch
