#include "batch/worksheet.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "base/zip.h"
#include "batch/workbook.h"
#include "store/journal.h"

namespace xsdlift {
namespace {

using Record = SheetRow;

std::vector<Record> split_records(std::string_view text, char separator) {
  std::vector<Record> records{{{""}, 1}};
  for (size_t at = 0; at < text.size(); ++at) {
    Record& record = records.back();
    const char c = text[at];
    const char next = at + 1 < text.size() ? text[at + 1] : '\0';
    if (c == '"' && record.open_quote && next == '"') {
      record.cells.back() += text[at++];
    } else if (c == '"' && (record.open_quote || is_blank(record.cells.back()))) {
      record.open_quote = !record.open_quote;
    } else if (record.open_quote || (c != separator && c != '\n' && c != '\r')) {
      record.cells.back() += c;
    } else if (c == separator) {
      record.cells.emplace_back();
    } else if (c == '\n' || next != '\n') {
      records.push_back({{""}, record.row + 1});
    }
  }
  return records;
}

// A spreadsheet runs a cell that begins like this as a formula, or eats the apostrophe.
bool needs_guard(std::string_view cell) {
  return !cell.empty() && (std::string_view("=+-@\t\r\n'").find(cell[0]) != std::string_view::npos ||
                           (cell[0] == ' ' && needs_guard(cell.substr(1))));
}

std::string csv_quoted(const std::string& cell) { return '"' + replace_all(cell, "\"", "\"\"") + '"'; }

std::string written_cell(const std::string& text) {
  const std::string cell = needs_guard(text) ? "'" + text : text;
  // Where a spreadsheet splits at semicolons or tabs, quotes keep the rest of a cell from becoming a formula.
  return cell.find_first_of(",;\t\"\r\n") == std::string::npos ? cell : csv_quoted(cell);
}

std::string trimmed_cell(const Record& record, size_t column) {
  if (column >= record.cells.size()) return "";
  std::string cell = replace_all(replace_all(record.cells[column], "\u200B", ""), "\uFEFF", "");
  for (size_t before = 0; before != cell.size();) {
    before = cell.size();
    cell = std::string(trim(cell));
    if (cell.starts_with("\u00A0")) cell.erase(0, 2);
    if (cell.ends_with("\u00A0")) cell.erase(cell.size() - 2);
  }
  return cell;
}

bool is_whole_number(std::string_view text) { return text.find_first_not_of("0123456789") == std::string_view::npos; }

// Takes off what tells a spreadsheet that a cell is text. Any other apostrophe belongs to the cell, as in 't Hooft.
std::string unguarded(const std::string& cell) {
  if (cell.size() >= 3 && cell.starts_with("=\"") && cell.ends_with('"')) return cell.substr(2, cell.size() - 3);
  if (!cell.starts_with('\'')) return cell;

  const std::string rest = cell.substr(1);
  const bool keeps_zeros = rest.size() > 2 && rest.starts_with('0') && is_whole_number(rest);
  return needs_guard(rest) || keeps_zeros ? rest : cell;
}

std::string read_cell(const Record& record, size_t column) {
  return record.is_from_workbook ? trimmed_cell(record, column) : unguarded(trimmed_cell(record, column));
}

// A spreadsheet would take it for a number or a date, and write it back in another way.
bool looks_like_number(std::string_view key) {
  const bool is_small = is_whole_number(key) && key.size() < 12 && !key.starts_with('0');
  return !key.empty() && !is_small && key.find_first_not_of("0123456789.,eE+-/:%") == std::string_view::npos &&
         key.find_first_of("0123456789") != std::string_view::npos;
}

// A separator in a value without quotes pushes the rest of the value into the next column.
bool has_shifted_cells(const Record& record, const Record& header, const std::string& documents) {
  for (size_t column = header.cells.size(); column < record.cells.size(); ++column) {
    if (!trimmed_cell(record, column).empty()) return true;
  }
  return record.cells.size() != header.cells.size() && !is_whole_number(documents);
}

using Columns = std::map<std::string, size_t>;

void check_numbers(const Record& record, const Columns& columns, const FilledRow& row) {
  constexpr size_t kDigitsOfASpreadsheet = 15;
  if (record.numbers.contains(columns.at("value")) && row.value.size() > kDigitsOfASpreadsheet)
    throw Error(row.where, fmt::format("the spreadsheet holds '{}' as a number, and may have rounded it; format the "
                                       "cell as text, and enter it again",
                                       row.value));
}

// None if it has no value.
std::optional<FilledRow> read_row(const Record& header, const Record& record, const Columns& columns,
                                  const std::string& file) {
  const Location where{file, record.row};
  const auto cell = [&](const char* name) { return columns.contains(name) ? read_cell(record, columns.at(name)) : ""; };
  if (record.open_quote) throw Error(where, "a quote is not closed");
  if (record.errors.contains(columns.at("value")))
    throw Error(where, "the value is an error, or a formula without a result");
  if (!cell("format_version").empty() && cell("format_version") != "1")
    throw Error(where, "this format version needs a newer xsdlift");

  FilledRow row{{cell("field"), cell("key")}, cell("value"), where};
  const bool repeats_header = lower_case(row.question.field) == "field" && lower_case(row.value) == "value";
  if (row.value.empty() || repeats_header) return std::nullopt;
  row.marked_as_text = record.is_from_workbook ? !record.numbers.contains(columns.at("value"))
                                               : row.value != trimmed_cell(record, columns.at("value"));

  check_numbers(record, columns, row);
  if (!record.is_from_workbook && has_shifted_cells(record, header, cell("documents")))
    throw Error(where, "the cells do not fit the header; put a value that holds the separator in double quotes");

  std::string& key = row.question.key;
  const bool is_guarded = key.starts_with('\'') && (is_whole_number(key.substr(1)) || looks_like_number(key.substr(1)));
  if (is_guarded) key.erase(0, 1);
  row.is_key_marked_as_text = key != trimmed_cell(record, columns.at("key")) ||
                              (record.is_from_workbook && !record.numbers.contains(columns.at("key")));

  if (row.question.field.empty() || key.empty()) throw Error(where, "the row has a value, but no field or no key");
  if ((key + row.value).find("\uFFFD") != std::string::npos)
    throw Error(where, "the row is not UTF-8; save the file as \"CSV UTF-8\"");
  return row;
}

// Says whether the records have a header.
bool read_rows(const std::vector<Record>& records, const std::string& file, FilledRows& filled) {
  for (size_t at = 0; at < records.size(); ++at) {
    std::multimap<std::string, size_t> columns;
    for (size_t column = 0; column < records[at].cells.size(); ++column)
      columns.emplace(lower_case(read_cell(records[at], column)), column);
    if (!columns.contains("field") || !columns.contains("key") || !columns.contains("value")) continue;
    if (columns.count("field") + columns.count("key") + columns.count("value") > 3)
      throw Error({file, records[at].row}, "the header names field, key or value twice; keep one column of each");

    const Columns named(columns.begin(), columns.end());
    for (const Record& record : std::span(records).subspan(at + 1)) {
      try {
        if (auto row = read_row(records[at], record, named, file)) filled.rows.push_back(std::move(*row));
      } catch (const Error& error) {
        filled.errors.push_back(error);
      }
    }
    return true;
  }
  return false;
}

}  // namespace

FilledRows read_worksheet(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw Error({file}, "this is an old or encrypted workbook; save it as plain .xlsx, or as CSV");

  FilledRows filled;
  bool has_header = false;
  if (is_zip(bytes)) {
    for (const std::vector<Record>& sheet : read_workbook(bytes, file))
      has_header = read_rows(sheet, file, filled) || has_header;
  } else {
    const std::string text = decode_plain_text(bytes, file);
    for (const char separator : {',', ';', '\t', '|'})
      has_header = has_header || read_rows(split_records(text, separator), file, filled);
  }

  if (!has_header)
    throw Error({file, 1}, "no header row with the columns field, key and value; --worksheet writes such a file");
  return filled;
}

void Worksheet::keep_filled_rows(const std::string& path) {
  const std::string bytes = is_plain_file(path) ? read_file(path) : "";
  if (is_blank(bytes)) return;

  try {
    if (looks_like_xml(bytes) || is_journal(bytes)) throw Error({path}, "it is another kind of file");
    const FilledRows filled = read_worksheet(bytes, path);
    if (!filled.errors.empty()) throw Error(filled.errors[0]);
    for (const FilledRow& row : filled.rows) {
      const auto [entry, is_new] = rows_.emplace(row.question, Row{row.value, row.marked_as_text});
      if (entry->second.value != row.value) throw Error(row.where, "an earlier row gives this key another value");
    }
  } catch (const Error& error) {
    throw Error(error.where(), "the file is not overwritten, since it cannot be read as a worksheet: " + error.cause());
  }
}

void Worksheet::add(const Question& question, const std::string& document) {
  Row& row = rows_[question];
  if (row.documents++ == 0) row.example = document;
}

size_t Worksheet::open_count() const {
  return static_cast<size_t>(
      std::ranges::count_if(rows_, [](const auto& entry) { return entry.second.documents > 0; }));
}

std::string Worksheet::workbook() const {
  std::vector<std::vector<std::string>> rows{{"field", "key", "value", "documents", "example"}};
  for (const auto& [question, row] : rows_)
    rows.push_back({question.field, question.key, row.value, std::to_string(row.documents), row.example});
  return workbook_bytes(rows);
}

std::string Worksheet::text() const {
  std::string text = "field,key,value,documents,example\n";
  for (const auto& [question, row] : rows_) {
    const bool needs_mark = row.marked_as_text && !needs_guard(row.value);
    const std::string value = needs_mark ? csv_quoted("=\"" + row.value + '"') : written_cell(row.value);
    const bool is_at_risk = looks_like_number(question.key) && !needs_guard(question.key);
    const std::string key = is_at_risk ? csv_quoted("'" + question.key) : written_cell(question.key);
    text += fmt::format("{},{},{},{},{}\n", written_cell(question.field), key, value, row.documents,
                        written_cell(row.example));
  }
  return text;
}

}  // namespace xsdlift
