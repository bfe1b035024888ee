#include "batch/worksheet/worksheet_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/zip.h"

namespace xsdlift::batch {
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

// A separator in a value without quotes pushes the rest of the value into the next column.
bool has_shifted_cells(const Record& record, const Record& header, const std::string& documents) {
  for (size_t column = header.cells.size(); column < record.cells.size(); ++column) {
    if (!trimmed_cell(record, column).empty()) return true;
  }
  return record.cells.size() != header.cells.size() && !is_whole_number(documents);
}

// None if it has no value.
std::optional<migrate::FilledRow> read_row(const WorksheetTable& table, const Record& record, const std::string& file) {
  const Location where{file, record.row};
  const auto& columns = table.columns;
  const auto cell = [&](const char* name) { return columns.contains(name) ? read_cell(record, columns.at(name)) : ""; };
  const auto check_cell = [&](const char* name) {
    const auto doubt = record.doubts.find(columns.at(name));
    if (doubt != record.doubts.end()) throw Error(where, fmt::format("the {} {}", name, doubt->second));
  };
  if (record.open_quote) throw Error(where, "a quote is not closed");
  check_cell("value");
  if (!cell("format_version").empty() && cell("format_version") != "1")
    throw Error(where, "this format version needs a newer xsdlift");

  migrate::FilledRow row{table.question_in(record), cell("value"), where};
  const bool repeats_header = lower_case(row.question.field) == "field" && lower_case(row.value) == "value";
  if (row.value.empty() || repeats_header) return std::nullopt;
  row.marked_as_text = record.is_from_workbook ? !record.numbers.contains(columns.at("value"))
                                               : row.value != trimmed_cell(record, columns.at("value"));

  check_cell("field");
  check_cell("key");
  if (!record.is_from_workbook && has_shifted_cells(record, table.sheet.rows[table.header], cell("documents")))
    throw Error(where, "the cells do not fit the header; put a value that holds the separator in double quotes");

  const std::string& key = row.question.key;
  row.is_key_marked_as_text = key != trimmed_cell(record, columns.at("key")) ||
                              (record.is_from_workbook && !record.numbers.contains(columns.at("key")));

  if (row.question.field.empty() || key.empty()) throw Error(where, "the row has a value, but no field or no key");
  if ((key + row.value).find("\uFFFD") != std::string::npos)
    throw Error(where, "the row is not UTF-8; save the file as \"CSV UTF-8\"");
  return row;
}

// Does nothing unless the sheet has a header.
void read_table(Sheet sheet, const std::string& file, FilledRows& filled) {
  for (size_t at = 0; at < sheet.rows.size(); ++at) {
    std::multimap<std::string, size_t> columns;
    for (size_t column = 0; column < sheet.rows[at].cells.size(); ++column)
      columns.emplace(lower_case(read_cell(sheet.rows[at], column)), column);
    if (!columns.contains("field") || !columns.contains("key") || !columns.contains("value")) continue;
    if (columns.count("field") + columns.count("key") + columns.count("value") > 3)
      throw Error({file, sheet.rows[at].row}, "the header names field, key or value twice; keep one column of each");

    filled.tables.push_back({std::move(sheet), at, {columns.begin(), columns.end()}});
    for (const Record& record : filled.tables.back().body()) {
      try {
        if (auto row = read_row(filled.tables.back(), record, file)) filled.rows.push_back(std::move(*row));
      } catch (const Error& error) {
        filled.errors.push_back(error);
      }
    }
    return;
  }
}

}  // namespace

bool needs_guard(std::string_view cell) {
  return !cell.empty() && (std::string_view("=+-@\t\r\n'").find(cell[0]) != std::string_view::npos ||
                           (cell[0] == ' ' && needs_guard(cell.substr(1))));
}

bool looks_like_number(std::string_view key) {
  const bool is_small = is_whole_number(key) && key.size() < 12 && !key.starts_with('0');
  return !key.empty() && !is_small && key.find_first_not_of("0123456789.,eE+-/:%") == std::string_view::npos &&
         key.find_first_of("0123456789") != std::string_view::npos;
}

migrate::MissingValue WorksheetTable::question_in(const SheetRow& row) const {
  std::string key = read_cell(row, columns.at("key"));
  const bool is_guarded = key.starts_with('\'') && (is_whole_number(key.substr(1)) || looks_like_number(key.substr(1)));
  return {read_cell(row, columns.at("field")), is_guarded ? key.substr(1) : key};
}

FilledRows read_worksheet(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw Error({file}, "this is an old or encrypted workbook; save it as plain .xlsx, or as CSV");

  FilledRows filled;
  if (is_zip(bytes)) {
    for (Sheet& sheet : read_workbook(bytes, file)) read_table(std::move(sheet), file, filled);
  } else {
    const std::string text = xml::decode_plain_text(bytes, file);
    for (const char separator : {',', ';', '\t', '|'}) {
      if (filled.tables.empty()) read_table({.rows = split_records(text, separator)}, file, filled);
    }
  }

  if (filled.tables.empty())
    throw Error({file, 1}, "no header row with the columns field, key and value; --worksheet writes such a file");
  return filled;
}

}  // namespace xsdlift::batch
