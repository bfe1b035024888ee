// Each document is validated as a stream. It is read again only to say more: for the lines that errors quote, for the
// note that it is still of the old version, and as a tree for the migration's checks.
#include "batch/validation.h"

#include <fmt/format.h>

#include "base/sizes.h"
#include "base/text.h"
#include "batch/document_source.h"
#include "index/positions.h"
#include "migrate/recognition.h"
#include "store/disk.h"
#include "xml/excerpts.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kMaxWarningsOfOneRule = 100;
constexpr size_t kStartOfLargeFile = 4096;

// Sends a document to the schema that its root picks, if any does.
class RootSwitch : public xml::XmlEvents {
 public:
  RootSwitch(const migrate::Migrations& migrations, const SchemaChoice& schema)
      : migrations_(migrations), schema_(schema) {}

  void start(const xml::StartTag& tag, const xml::NameScope& scope) override {
    if (root.empty()) choose(tag);
    if (run) run->events().start(tag, scope);
  }

  void text(std::string_view part) override {
    if (run) run->events().text(part);
  }

  void end(const xml::NameScope& scope) override {
    if (run) run->events().end(scope);
  }

  QName root;
  int root_line = 0;
  const migrate::Migration* migration = nullptr;
  std::optional<validate::SchemaValidator::Run> run;

 private:
  void choose(const xml::StartTag& tag) {
    root = tag.name.owned();
    root_line = tag.position.line;
    migration = migrations_.for_root(root);
    if (schema_ || migration) run.emplace(schema_ ? schema_(root) : migration->to, validate::Detail::kFirstFaults);
  }

  const migrate::Migrations& migrations_;
  const SchemaChoice& schema_;
};

Message message_of(const validate::Fault& fault, const std::string& file) {
  const xml::TextPosition& position = fault.place->position;
  return {.where = {file, position.line},
          .text = fault.path() + ": " + fault.message,
          .column = position.column,
          .path = fault.path(),
          .clause = fault.clause,
          .demanded_by = fault.demanded_by.location()};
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

void add_warnings(const std::vector<Warning>& warnings, Validation& result) {
  for (const Warning& each : warnings) result.warnings.push_back({each.where, each.text, "", each.rule});
}

}  // namespace

// A document that is held whole if it is small, and otherwise only by its start.
class StoreValidator::Input {
 public:
  Input(const store::Store& store, const store::Entry& stored, size_t max_bytes)
      : entry(stored), store_(store), rest_(std::make_unique<DocumentSource>(store, entry)) {
    const size_t size = rest_->expected_size();
    start = read_some(
        *rest_, size > max_bytes ? kStartOfLargeFile : (size > 0 ? size : std::min(max_bytes, kMaxFileBytes)) + 1);
    is_whole = size <= max_bytes && start.size() <= (size > 0 ? size : std::min(max_bytes, kMaxFileBytes));
  }

  void stream(xml::XmlEvents& events) {
    JoinedSource source(start, is_whole ? nullptr : rest_.get());
    xml::stream_document(source, entry.name.path, events);
  }

  // Does nothing for a large document that came through a pipe.
  void read_again(const std::function<void(ByteSource&)>& read) const {
    JoinedSource held(start, nullptr);
    if (is_whole) return read(held);
    if (entry.name.path != "-" && !entry.name.location.empty()) read(*std::make_unique<DocumentSource>(store_, entry));
  }

  void quote_lines(std::vector<Message>& messages) const {
    if (messages.empty()) return;
    std::vector<xml::TextPosition> positions;
    positions.reserve(messages.size());
    for (const Message& each : messages)
      positions.push_back({each.where.file == entry.name.path ? each.where.line : 0, each.column});

    try {
      read_again([&](ByteSource& source) {
        std::vector<std::string> lines = xml::excerpts_at(source, positions);
        for (size_t at = 0; at < lines.size(); ++at) messages[at].source_line = std::move(lines[at]);
      });
    } catch (const Error&) {
      // The message says why the file cannot be read.
    }
  }

  const store::Entry& entry;
  std::string start;
  bool is_whole = false;

 private:
  const store::Store& store_;
  std::unique_ptr<DocumentSource> rest_;
};

void StoreValidator::run_checks(const Input& input, const migrate::Checks& checks, Validation& result) {
  if (checks.empty()) return;
  if (!input.is_whole) {
    const std::string text =
        fmt::format("only the schema was checked: the further checks read at most {}; --max-size raises that",
                    size_text(max_bytes_));
    return add_warnings({{{result.file}, text}}, result);
  }

  const migrate::DocumentName& name = input.entry.name;
  const Document document = Document::parse(input.start, name.path, max_bytes_);
  WarningQuoter quoter(document, input.start, max_bytes_);
  std::map<std::string, size_t> counts;
  std::vector<Warning> if_shared;
  for (const migrate::CheckWarning& remark : checks.run(document.tree(), name.location)) {
    if (++counts[remark.rule] > kMaxWarningsOfOneRule) continue;
    if (remark.only_if_shared) if_shared.push_back({document.locate(remark.node), remark.message, remark.rule});
    if (!remark.only_if_shared) result.warnings.push_back(quoter.message_of(remark));
  }

  std::vector<Warning> repeats;
  shared_warnings_.add_repeats(name.location, if_shared, repeats);
  add_warnings(repeats, result);
}

void StoreValidator::check(Input& input, Validation& result) {
  const store::Entry& entry = input.entry;
  if (const auto warnings =
          entry.named ? std::nullopt : migrate::reason_to_skip(migrations_, input.start, entry.name)) {
    return add_warnings(*warnings, result);
  }

  result.examined = true;
  if (const auto warning = xml::warning_about_declared_encoding(input.start, result.file))
    add_warnings({*warning}, result);
  RootSwitch chosen(migrations_, schema_);
  input.stream(chosen);
  if (!chosen.run) {
    const Location where{result.file, chosen.root_line};
    add_warnings(migrate::judge_other_root(migrations_, chosen.root, entry.name, where), result);
    const std::string advice =
        fmt::format("no built-in schema has the root '{}'; give one with --schema", chosen.root.expanded());
    if (entry.named) result.warnings.push_back({where, advice});
    return input.quote_lines(result.warnings);
  }

  for (const validate::Fault& fault : chosen.run->finish()) result.errors.push_back(message_of(fault, result.file));
  result.status = result.errors.empty() ? Validation::Status::kValid : Validation::Status::kInvalid;
  if (result.errors.size() == validate::kMostFaultsShown) {
    add_warnings({{{result.file}, fmt::format("only the first {} errors are listed", validate::kMostFaultsShown)}},
                 result);
  }
  if (!chosen.migration) return;

  if (!schema_ && !result.errors.empty()) {
    input.read_again([&](ByteSource& source) {
      validate::SchemaValidator::Run old(chosen.migration->from, validate::Detail::kVerdict);
      xml::stream_document(source, result.file, old.events());
      if (old.finish().empty()) result.still_valid_under = chosen.migration->plan.from_label;
    });
  }
  run_checks(input, chosen.migration->checks, result);
}

Validation StoreValidator::validate(const store::Entry& entry) {
  Validation result{entry.name.path};
  std::optional<Input> input;
  try {
    // Nothing is written here, so a link to a file is followed.
    const bool is_odd = entry.kind == store::Entry::Kind::kLink || entry.kind == store::Entry::Kind::kSpecial;
    if (is_odd && (!entry.is_file() || !store::is_plain_file(entry.name.path))) {
      add_warnings({{{entry.name.path}, "skipped, because it is not a plain file"}}, result);
    } else {
      check(input.emplace(store_, entry, max_bytes_), result);
    }
  } catch (const schema::UnusableSchema&) {
    throw;
  } catch (const Error& error) {
    result.status = Validation::Status::kInvalid;
    result.examined = true;
    result.errors.push_back({error.where().file.empty() ? Location{result.file} : error.where(), error.cause()});
  }

  if (input) input->quote_lines(result.errors);
  return result;
}

}  // namespace xsdlift::batch
