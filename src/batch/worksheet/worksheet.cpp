#include "batch/worksheet/worksheet.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/zip.h"
#include "store/disk.h"
#include "store/journal.h"

namespace xsdlift::batch {
namespace {

std::string csv_quoted(const std::string& cell) { return '"' + replace_all(cell, "\"", "\"\"") + '"'; }

// Where a spreadsheet splits at semicolons or tabs, quotes keep the rest of a cell from becoming a formula.
std::string csv_cell(const std::string& cell) {
  return cell.find_first_of(",;\t\"\r\n") == std::string::npos ? cell : csv_quoted(cell);
}

std::string guarded_cell(const std::string& text) { return csv_cell(needs_guard(text) ? "'" + text : text); }

std::string cell_at(const SheetRow& row, size_t column) { return column < row.cells.size() ? row.cells[column] : ""; }

bool has_text(const std::vector<std::string>& cells) { return !is_blank(join(cells, "")); }

}  // namespace

void Worksheet::keep_earlier(const std::string& path) {
  std::string bytes = store::is_plain_file(path) ? store::read_file(path) : "";
  if (is_blank(bytes)) return;

  try {
    if (xml::looks_like_xml(bytes) || store::is_journal(bytes)) throw Error({path}, "it is another kind of file");
    FilledRows filled = read_worksheet(bytes, path);
    if (!filled.errors.empty()) throw Error(filled.errors[0]);
    for (const migrate::FilledRow& row : filled.rows) {
      const auto [entry, is_new] = rows_.emplace(row.question, Row{row.value, row.marked_as_text});
      if (entry->second.value != row.value) throw Error(row.where, "an earlier row gives this key another value");
    }

    if (!is_zip(bytes)) return keep_notes(filled.tables[0], path);
    earlier_workbook_ = std::move(bytes);
    earlier_tables_ = std::move(filled.tables);
  } catch (const Error& error) {
    throw Error(error.where(), "the file is not overwritten, since it cannot be read as a worksheet: " + error.cause());
  }
}

void Worksheet::keep_notes(const WorksheetTable& table, const std::string& path) {
  std::set<size_t> own_columns;
  for (const SheetRow& row : std::span(table.sheet.rows).subspan(table.header)) {
    for (size_t column = 0; column < row.cells.size(); ++column) {
      if (!is_blank(row.cells[column])) own_columns.insert(column);
    }
  }
  const Cells known = header_;
  for (const std::string& name : known) {
    if (table.columns.contains(name)) own_columns.erase(table.columns.at(name));
  }

  const auto checked = [&](const Cells& cells, const SheetRow& row) {
    if (join(cells, "").find("\uFFFD") == std::string::npos) return cells;
    throw Error({path, row.row}, "the row is not UTF-8; save the file as \"CSV UTF-8\"");
  };
  const auto with_notes = [&](Cells cells, const SheetRow& row) {
    for (const size_t column : own_columns) cells.push_back(cell_at(row, column));
    return checked(cells, row);
  };

  // "sep=;" tells a spreadsheet of a separator that the new file does not have.
  for (const SheetRow& row : std::span(table.sheet.rows).first(table.header)) {
    if (has_text(row.cells) && !row.cells[0].starts_with("sep=")) above_header_.push_back(checked(row.cells, row));
  }
  header_ = with_notes(header_, table.sheet.rows[table.header]);

  for (const SheetRow& row : table.body()) {
    const migrate::MissingValue question = table.question_in(row);
    const bool is_question = !question.field.empty() && !question.key.empty();
    Cells notes = with_notes({}, row);
    if (is_question && !has_text(notes)) continue;
    if (is_question && rows_[question].notes.empty()) {
      rows_[question].notes = std::move(notes);
      continue;
    }

    Cells cells;
    for (const std::string& name : known)
      cells.push_back(table.columns.contains(name) ? cell_at(row, table.columns.at(name)) : "");
    cells = with_notes(cells, row);
    if (has_text(cells)) other_rows_.push_back(cells);
  }
}

void Worksheet::add(const migrate::MissingValue& question, const std::string& document) {
  Row& row = rows_[question];
  if (row.documents++ == 0) row.example = document;
}

size_t Worksheet::open_count() const {
  return static_cast<size_t>(
      std::ranges::count_if(rows_, [](const auto& entry) { return entry.second.documents > 0; }));
}

std::string Worksheet::bytes_for(const std::string& path) const {
  if (!earlier_workbook_.empty()) return earlier_workbook_updated(path);
  return lower_case(path).ends_with(".xlsx") ? new_workbook() : csv();
}

std::string Worksheet::new_workbook() const {
  std::vector<Cells> rows = above_header_;
  rows.push_back(header_);
  for (const auto& [question, row] : rows_) {
    rows.push_back({question.field, question.key, row.value, std::to_string(row.documents), row.example});
    rows.back().insert(rows.back().end(), row.notes.begin(), row.notes.end());
  }
  rows.insert(rows.end(), other_rows_.begin(), other_rows_.end());
  return workbook_bytes(rows);
}

// Each row stays in its place, with a new count. New rows go below the first table.
std::string Worksheet::earlier_workbook_updated(const std::string& path) const {
  std::map<std::string, CellEdits> edits;
  const auto set = [&](const WorksheetTable& table, int row, const char* column, const std::string& text) {
    if (table.columns.contains(column)) edits[table.sheet.part][row][table.columns.at(column)] = text;
  };
  const auto set_count = [&](const WorksheetTable& table, int number, const Row& row) {
    set(table, number, "documents", std::to_string(row.documents));
    set(table, number, "example", row.example);
  };

  std::set<migrate::MissingValue> listed;
  for (const WorksheetTable& table : earlier_tables_) {
    for (const SheetRow& row : table.body()) {
      const migrate::MissingValue question = table.question_in(row);
      if (question.field.empty() || question.key.empty()) continue;
      listed.insert(question);
      set_count(table, row.row, rows_.contains(question) ? rows_.at(question) : Row{});
    }
  }

  const WorksheetTable& first = earlier_tables_[0];
  const auto is_used = [](const SheetRow& row) { return has_text(row.cells) || !row.doubts.empty(); };
  int number = std::ranges::find_if(first.sheet.rows.rbegin(), first.sheet.rows.rend(), is_used)->row;
  for (const auto& [question, row] : rows_) {
    if (listed.contains(question)) continue;
    set(first, ++number, "field", question.field);
    set(first, number, "key", question.key);
    set_count(first, number, row);
  }
  return edited_workbook(earlier_workbook_, path, edits);
}

std::string Worksheet::csv() const {
  const auto kept = [](Cells cells) {
    std::ranges::transform(cells, cells.begin(), csv_cell);
    return join(cells, ",");
  };

  std::string text;
  for (const Cells& row : above_header_) text += kept(row) + "\n";
  text += kept(header_) + "\n";
  for (const auto& [question, row] : rows_) {
    const bool needs_mark = row.marked_as_text && !needs_guard(row.value);
    const std::string value = needs_mark ? csv_quoted("=\"" + row.value + '"') : guarded_cell(row.value);
    const bool is_at_risk = looks_like_number(question.key) && !needs_guard(question.key);
    const std::string key = is_at_risk ? csv_quoted("'" + question.key) : guarded_cell(question.key);
    text += fmt::format("{},{},{},{},{}{}{}\n", guarded_cell(question.field), key, value, row.documents,
                        guarded_cell(row.example), row.notes.empty() ? "" : ",", kept(row.notes));
  }
  for (const Cells& row : other_rows_) text += kept(row) + "\n";
  return text;
}

}  // namespace xsdlift::batch
