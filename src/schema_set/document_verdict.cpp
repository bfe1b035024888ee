#include "schema_set/document_verdict.h"

#include <fmt/format.h>

#include "xml/excerpts.h"

namespace xsdlift::schema_set {
namespace {

Message message_of(const validate::Fault& fault, const std::string& file) {
  const xml::TextPosition& position = fault.place->position;
  return {.where = {file, position.line},
          .text = fault.path() + ": " + fault.message,
          .column = position.column,
          .path = fault.path(),
          .clause = fault.clause,
          .demanded_by = fault.demanded_by.location()};
}

}  // namespace

void DocumentVerdict::warn(const std::vector<Warning>& more) {
  for (const Warning& each : more) warnings.push_back({each.where, each.text, "", each.rule});
}

void DocumentVerdict::note_faults(const std::vector<validate::Fault>& faults) {
  for (const validate::Fault& fault : faults) errors.push_back(message_of(fault, file));
  status = faults.empty() ? Status::kValid : Status::kInvalid;
  is_known = true;
  if (errors.size() == validate::kMostFaultsShown)
    warn({{{file}, fmt::format("only the first {} errors are listed", validate::kMostFaultsShown)}});
}

void DocumentVerdict::note_judgement(const SetJudgement& judgement, bool is_named) {
  root = judgement.outline.root;
  valid_under = judgement.accepted_by;
  const Location where{file, judgement.outline.root_line};
  if (judgement.verdict == SetJudgement::Verdict::kUnchecked) {
    note_unchecked(judgement.obstacle.value(), where);
  } else if (judgement.verdict != SetJudgement::Verdict::kOtherKind) {
    note_faults(judgement.faults);
    is_known = judgement.is_of_known_kind || is_named;
  } else if (is_named) {
    status = Status::kInvalid;
    errors.push_back({where, fmt::format("no schema declares the root '{}'", root.expanded())});
  }
}

void DocumentVerdict::note_unchecked(const Error& obstacle, const Location& where) {
  status = Status::kUnchecked;
  is_known = true;
  warn({{where, std::string("not checked: ") + obstacle.what(), "unchecked " + obstacle.where().text()}});
}

void DocumentVerdict::note_unreadable(const Error& error) {
  status = Status::kInvalid;
  is_known = true;
  errors.push_back({error.where().file.empty() ? Location{file} : error.where(), error.cause()});
  if (const auto* damage = dynamic_cast<const xml::ParseError*>(&error)) root = damage->root();
}

void quote_lines(const std::string& file, const Excerpts& excerpts_at, std::vector<Message>& messages) {
  if (messages.empty()) return;
  std::vector<xml::TextPosition> positions;
  positions.reserve(messages.size());
  for (const Message& each : messages)
    positions.push_back({each.where.file == file ? each.where.line : 0, each.column});
  try {
    std::vector<std::string> lines = excerpts_at(positions);
    for (size_t at = 0; at < lines.size(); ++at) messages[at].source_line = std::move(lines[at]);
  } catch (const Error&) {
    // The message says why the file cannot be read.
  }
}

DocumentVerdict validate_bytes(SchemaSet& schemas, const std::string& file, std::string_view bytes, bool is_named) {
  DocumentVerdict verdict{file};

  const auto read = [&](xml::XmlEvents& events) {
    JoinedSource source(bytes, nullptr);
    xml::stream_document(source, file, events);
  };
  try {
    if (const auto warning = xml::warning_about_declared_encoding(bytes, file)) verdict.warn({*warning});
    verdict.note_judgement(schemas.judge(read), is_named);
  } catch (const schema::UnusableSchema& unusable) {
    verdict.note_unchecked(unusable, {file});
  } catch (const Error& error) {
    verdict.note_unreadable(error);
  }

  JoinedSource source(bytes, nullptr);
  quote_lines(
      file, [&](const auto& positions) { return xml::excerpts_at(source, positions); }, verdict.errors);
  return verdict;
}

}  // namespace xsdlift::schema_set
