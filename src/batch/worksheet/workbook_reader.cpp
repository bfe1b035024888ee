// A cell holds a value, and a number format says how that is shown: 412 with the format 00000 is shown as 00412, and
// 46082 with yyyy-mm-dd as 2026-03-01. The operator means what is shown. That is worked out for plain text, plain
// numbers and leading zeros. Other formats depend on the spreadsheet's language, so such a cell is in doubt.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/zip.h"
#include "batch/worksheet/workbook.h"
#include "xml/document.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kMostColumns = 256;
constexpr size_t kMostMergedCells = 4'000'000;
constexpr size_t kDigitsOfASpreadsheet = 15;
constexpr size_t kCharactersOfAFraction = 11;  // The format General rounds a longer one.

struct SharedParts {
  std::vector<std::string> strings;
  std::vector<std::string> formats;  // By the number of a style, in lower case.
  bool has_conditional_format = false;
};

std::vector<const xmlNode*> items_of(const xmlNode* parent, std::string_view list) {
  const xmlNode* found = xml::first_child(parent, list);
  return found ? xml::child_elements(found) : std::vector<const xmlNode*>{};
}

// A string may come in runs of different fonts. Its phonetic reading is no part of it.
std::string text_of_string(const xmlNode* string) {
  std::string raw;
  for (const xmlNode* each : xml::child_elements(string)) {
    const xmlNode* text = xml::local_name(each) == "r" ? xml::first_child(each, "t") : each;
    if (text && xml::local_name(text) == "t") raw += xml::own_text(text);
  }

  std::string text;
  for (size_t at = 0; at < raw.size(); ++at) {
    if (!is_escape_at(raw, at)) {
      text += raw[at];
      continue;
    }
    text += to_utf8(std::u32string(1, static_cast<char32_t>(std::stoul(raw.substr(at + 2, 4), nullptr, 16))));
    at += 6;
  }
  return text;
}

void read_styles(const xmlNode* styles, SharedParts& shared) {
  std::map<std::string, std::string> codes{{"0", "general"}, {"1", "0"}, {"49", "@"}};
  for (const xmlNode* each : items_of(styles, "numFmts"))
    codes[xml::attribute(each, "numFmtId").value_or("")] = lower_case(xml::attribute(each, "formatCode").value_or(""));

  for (const xmlNode* each : items_of(styles, "cellXfs")) {
    const auto code = codes.find(xml::attribute(each, "numFmtId").value_or("0"));
    shared.formats.push_back(code == codes.end() ? "built in" : code->second);
  }
  for (const xmlNode* each : items_of(styles, "dxfs"))
    shared.has_conditional_format = shared.has_conditional_format || xml::first_child(each, "numFmt");
}

std::optional<std::string> shown_number(const std::string& number, const std::string& format) {
  const bool is_integer = number.find_first_not_of("0123456789", number.starts_with('-') ? 1 : 0) == std::string::npos;
  if (number.size() > (is_integer ? kDigitsOfASpreadsheet : kCharactersOfAFraction)) return std::nullopt;
  if (format == "general" || format == "@") return number;

  const bool pads_with_zeros = !format.empty() && format.find_first_not_of('0') == std::string::npos;
  if (!pads_with_zeros || !is_integer || number.starts_with('-')) return std::nullopt;
  return std::string(format.size() - std::min(format.size(), number.size()), '0') + number;
}

// Its part for text is the fourth, or else the one with the '@'.
bool shows_text_as_it_is(const std::string& format) {
  const std::vector<std::string_view> parts = split_at(format, ';');
  const bool has_part_for_text = parts.size() >= 4 || parts.back().find('@') != std::string_view::npos;
  return !has_part_for_text || parts.back() == "@" || parts.back() == "general" || parts.back() == "_(@_)";
}

void read_cell_into(SheetRow& row, const xmlNode* cell, const SharedParts& shared, bool has_conditions) {
  const size_t column = column_in(xml::attribute(cell, "r").value_or(""), row.cells.size());
  if (column >= kMostColumns) return;
  row.cells.resize(std::max(row.cells.size(), column + 1));

  const std::string type = xml::attribute(cell, "t").value_or("n");
  const xmlNode* value = xml::first_child(cell, type == "inlineStr" ? "is" : "v");
  std::string& text = row.cells[column];
  if (value) text = type == "inlineStr" ? text_of_string(value) : xml::own_text(value);

  const size_t index = std::strtoul(text.c_str(), nullptr, 10);
  const bool lacks_result = xml::first_child(cell, "f") && text.empty() && type != "str";
  if (type == "e" || lacks_result || (type == "s" && value && index >= shared.strings.size())) {
    row.doubts[column] = "is an error, or a formula without a result";
    return;
  }
  if (text.empty()) return;
  if (type == "s") text = shared.strings[index];
  if (type == "b") text = text == "1" ? "true" : "false";

  const size_t style = std::strtoul(xml::attribute(cell, "s").value_or("0").c_str(), nullptr, 10);
  const std::string format = style < shared.formats.size() ? shared.formats[style] : "general";
  std::optional<std::string> shown;
  if (type == "n") {
    row.numbers.insert(column);
    if (!has_conditions) shown = shown_number(text, format);
  } else if (type != "d" && (text.empty() || shows_text_as_it_is(format))) {
    shown = text;
  }

  if (shown) {
    text = *shown;
  } else {
    row.doubts[column] = fmt::format(
        "is held as '{}', which the spreadsheet may have rounded, or shows otherwise, as it does "
        "a date; format the cell as text, and enter it again",
        shorten(text, 40));
  }
}

void copy_cell(const SheetRow& from, SheetRow& to, size_t column) {
  to.cells.resize(std::max(to.cells.size(), column + 1));
  to.cells[column] = column < from.cells.size() ? from.cells[column] : "";
  to.numbers.erase(column);
  to.doubts.erase(column);
  if (from.numbers.contains(column)) to.numbers.insert(column);
  if (from.doubts.contains(column)) to.doubts[column] = from.doubts.at(column);
}

// Merged cells show the first of them. It counts for each of their rows, in its own column.
void merge_cells(std::vector<SheetRow>& rows, const xmlNode* sheet, const std::string& file) {
  size_t merged = 0;
  for (const xmlNode* each : items_of(sheet, "mergeCells")) {
    const std::string range = xml::attribute(each, "ref").value_or("");
    const std::string_view start = split_at(range, ':').front();
    const std::string_view end = split_at(range, ':').back();
    const size_t left = column_in(start, 0);
    const size_t right = std::min(column_in(end, 0), kMostColumns - 1);

    auto row = std::ranges::lower_bound(rows, row_in(start, 0), {}, &SheetRow::row);
    const SheetRow top = row != rows.end() && row->row == row_in(start, 0) ? *row : SheetRow{};
    for (; row != rows.end() && row->row <= row_in(end, 0) && left <= right; ++row) {
      merged += right - left + 1;
      if (merged > kMostMergedCells) throw Error({file}, "it has too many merged cells");
      for (size_t column = left; column <= right; ++column) copy_cell(column == left ? top : SheetRow{}, *row, column);
    }
  }
}

std::vector<SheetRow> read_sheet(const xmlNode* sheet, const SharedParts& shared, const std::string& file) {
  const bool has_conditions = shared.has_conditional_format && xml::first_child(sheet, "conditionalFormatting");
  std::vector<SheetRow> rows;
  for (const xmlNode* each : items_of(sheet, "sheetData")) {
    const int next = rows.empty() ? 1 : rows.back().row + 1;
    SheetRow row{.row = row_in(xml::attribute(each, "r").value_or(""), next), .is_from_workbook = true};
    if (row.row < next) throw Error({file, row.row}, "the rows are out of order; save the workbook again");
    for (const xmlNode* cell : xml::child_elements(each)) read_cell_into(row, cell, shared, has_conditions);
    rows.push_back(std::move(row));
  }
  merge_cells(rows, sheet, file);
  return rows;
}

// Its namespace differs between the two forms of the standard.
std::string relation_of(const xmlNode* sheet) {
  for (const xmlAttr* each = sheet->properties; each; each = each->next) {
    if (each->ns && xml::local_name(each) == "id") return xml::value_of(each);
  }
  return "";
}

}  // namespace

size_t column_in(std::string_view reference, size_t otherwise) {
  constexpr size_t kLastColumn = 16'384;
  size_t number = 0;
  for (const char c : reference) {
    if (c >= 'A' && c <= 'Z') number = std::min(number * 26 + static_cast<size_t>(c - 'A' + 1), kLastColumn);
  }
  return number == 0 ? otherwise : number - 1;
}

int row_in(std::string_view reference, int otherwise) {
  const std::string digits(reference.substr(std::min(reference.find_first_of("0123456789"), reference.size()), 8));
  const auto number = static_cast<int>(std::strtol(digits.c_str(), nullptr, 10));
  return number > 0 ? number : otherwise;
}

bool is_escape_at(std::string_view text, size_t at) {
  const std::string_view escape = text.substr(at, 7);
  return escape.size() == 7 && escape.starts_with("_x") && escape.find_first_not_of("0123456789abcdefABCDEF", 2) == 6 &&
         escape.ends_with('_');
}

std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& file) {
  const std::vector<NamedBytes> parts =
      unzip(bytes, file, [](std::string_view name) { return name.ends_with(".xml") || name.ends_with(".rels"); });
  const auto part_named = [&](const std::string& name) -> const NamedBytes& {
    const auto found =
        std::ranges::find(parts, lower_case(name), [](const NamedBytes& each) { return lower_case(each.name); });
    if (found == parts.end()) throw Error({file}, "it is no .xlsx workbook; save it as one, or as CSV");
    return *found;
  };
  const auto parsed = [&](const std::string& name) {
    return Document::parse(part_named(name).bytes, file, kMostUnzippedBytes);
  };

  SharedParts shared;
  std::map<std::string, std::string> sheet_parts;
  const Document relations = parsed("xl/_rels/workbook.xml.rels");
  for (const xmlNode* each : xml::child_elements(relations.root())) {
    const std::string type = xml::attribute(each, "Type").value_or("");
    const std::string target = xml::attribute(each, "Target").value_or("");
    const std::string name = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    if (type.ends_with("/worksheet")) sheet_parts[xml::attribute(each, "Id").value_or("")] = name;
    if (type.ends_with("/styles")) read_styles(parsed(name).root(), shared);
    if (!type.ends_with("/sharedStrings")) continue;

    const Document table = parsed(name);
    for (const xmlNode* string : xml::child_elements(table.root())) shared.strings.push_back(text_of_string(string));
  }

  std::vector<Sheet> sheets;
  const Document workbook = parsed("xl/workbook.xml");
  for (const xmlNode* each : items_of(workbook.root(), "sheets")) {
    const auto name = sheet_parts.extract(relation_of(each));
    if (name.empty() || xml::attribute(each, "state").value_or("visible") != "visible") continue;
    sheets.push_back({part_named(name.mapped()).name, read_sheet(parsed(name.mapped()).root(), shared, file)});
  }
  return sheets;
}

}  // namespace xsdlift::batch
