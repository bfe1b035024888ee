#include "batch/worksheet.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "store/journal.h"

namespace xsdlift {
namespace {

struct Record {
  std::vector<std::string> cells;
  int row = 0;
  bool open_quote = false;
};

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

std::string read_cell(const Record& record, size_t column) { return unguarded(trimmed_cell(record, column)); }

// A separator in a value without quotes pushes the rest of the value into the next column.
bool has_shifted_cells(const Record& record, const Record& header, const std::string& documents) {
  for (size_t column = header.cells.size(); column < record.cells.size(); ++column) {
    if (!trimmed_cell(record, column).empty()) return true;
  }
  return record.cells.size() != header.cells.size() && !is_whole_number(documents);
}

std::vector<FilledRow> read_rows(const Record& header, std::span<const Record> records,
                                 const std::map<std::string, size_t>& columns, const std::string& file) {
  std::vector<FilledRow> rows;
  for (const Record& record : records) {
    const Location where{file, record.row};
    const auto cell = [&](const char* name) {
      return columns.contains(name) ? read_cell(record, columns.at(name)) : "";
    };
    if (record.open_quote) throw Error(where, "a quote is not closed");
    if (!cell("format_version").empty() && cell("format_version") != "1")
      throw Error(where, "this format version needs a newer xsdlift");
    FilledRow row{{cell("field"), cell("key")}, cell("value"), where};
    const bool repeats_header = lower_case(row.question.field) == "field" && lower_case(row.value) == "value";
    if (row.value.empty() || repeats_header) continue;
    row.marked_as_text = row.value != trimmed_cell(record, columns.at("value"));

    if (has_shifted_cells(record, header, cell("documents"))) {
      throw Error(where, "the cells do not fit the header; put a value that holds the separator in double quotes");
    }
    if (row.question.key.starts_with('\'') && is_whole_number(row.question.key.substr(1))) row.question.key.erase(0, 1);
    if (row.question.field.empty() || row.question.key.empty())
      throw Error(where, "the row has a value, but no field or no key");
    if ((row.question.key + row.value).find("\uFFFD") != std::string::npos) {
      throw Error(where, "the row is not UTF-8; save the file as \"CSV UTF-8\"");
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

std::vector<FilledRow> read_worksheet(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw Error({file}, "this is a workbook; save it as CSV");
  const std::string text = decode_plain_text(bytes, file);
  for (const char separator : {',', ';', '\t', '|'}) {
    const std::vector<Record> records = split_records(text, separator);
    for (size_t at = 0; at < records.size(); ++at) {
      std::multimap<std::string, size_t> columns;
      for (size_t column = 0; column < records[at].cells.size(); ++column)
        columns.emplace(lower_case(read_cell(records[at], column)), column);
      if (!columns.contains("field") || !columns.contains("key") || !columns.contains("value")) continue;
      if (columns.count("field") + columns.count("key") + columns.count("value") > 3) {
        throw Error({file, records[at].row}, "the header names field, key or value twice; keep one column of each");
      }
      return read_rows(records[at], std::span(records).subspan(at + 1), {columns.begin(), columns.end()}, file);
    }
  }
  throw Error({file, 1}, "no header row with the columns field, key and value; --worksheet writes such a file");
}

void Worksheet::keep_filled_rows(const std::string& path) {
  const std::string bytes = is_plain_file(path) ? read_file(path) : "";
  if (is_blank(bytes)) return;

  try {
    if (looks_like_xml(bytes) || is_journal(bytes)) throw Error({path}, "it is another kind of file");
    for (const FilledRow& row : read_worksheet(bytes, path)) {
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

std::string Worksheet::text() const {
  std::string text = "field,key,value,documents,example\n";
  for (const auto& [question, row] : rows_) {
    const bool needs_mark = row.marked_as_text && !needs_guard(row.value);
    const std::string value = needs_mark ? csv_quoted("=\"" + row.value + '"') : written_cell(row.value);
    text += fmt::format("{},{},{},{},{}\n", written_cell(question.field), written_cell(question.key), value,
                        row.documents, written_cell(row.example));
  }
  return text;
}

}  // namespace xsdlift
