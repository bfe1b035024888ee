#include "batch/workbook.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/zip.h"
#include "xml/document.h"

namespace xsdlift {
namespace {

constexpr const char* kSheetNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* kRelationTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
constexpr size_t kMostColumns = 256;

// Style 1 is text, which is the number format 49, and style 2 the same in bold.
constexpr const char* kStyles =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
    R"(<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>)"
    R"(<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>)"
    R"(<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>)"
    R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

constexpr const char* kSheetStart =
    R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>)"
    R"(<cols><col min="1" max="1" width="20" style="1" customWidth="1"/><col min="2" max="2" width="50" style="1" customWidth="1"/>)"
    R"(<col min="3" max="5" width="30" style="1" customWidth="1"/></cols>)";

std::string part(const char* root, const char* ns, const std::string& content) {
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n<{0} xmlns=\"{1}\">{2}</{0}>",
                     root, ns, content);
}

std::string relations(const std::vector<std::pair<const char*, const char*>>& targets) {
  std::string content;
  for (const auto& [type, target] : targets)
    content += fmt::format(R"(<Relationship Id="{0}" Type="{1}/{0}" Target="{2}"/>)", type, kRelationTypes, target);
  return part("Relationships", "http://schemas.openxmlformats.org/package/2006/relationships", content);
}

// "_x000D_"
bool is_escape_at(std::string_view text, size_t at) {
  const std::string_view escape = text.substr(at, 7);
  return escape.size() == 7 && escape.starts_with("_x") && escape.find_first_not_of("0123456789abcdefABCDEF", 2) == 6 &&
         escape.ends_with('_');
}

std::string escaped_cell(const std::string& given) {
  const std::string text = to_utf8(to_characters(given));
  std::string escaped;
  for (size_t at = 0; at < text.size(); ++at) {
    const bool is_control = text[at] >= 0 && text[at] < ' ' && text[at] != '\n' && text[at] != '\t';
    is_control || is_escape_at(text, at) ? escaped += fmt::format("_x{:04X}_", static_cast<int>(text[at]))
                                         : escaped += text[at];
  }
  return escape_text(escaped);
}

// A string may come in runs of different fonts. Its phonetic reading is no part of it.
std::string text_of_string(const xmlNode* string) {
  std::string raw;
  for (const xmlNode* each : child_elements(string)) {
    const xmlNode* text = local_name(each) == "r" ? first_child(each, "t") : each;
    if (text && local_name(text) == "t") raw += own_text(text);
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

// "C7" is in column 2.
size_t column_of(const xmlNode* cell, size_t otherwise) {
  size_t number = 0;
  for (const char c : attribute(cell, "r").value_or("")) {
    if (c >= 'A' && c <= 'Z') number = std::min(number * 26 + static_cast<size_t>(c - 'A' + 1), kMostColumns + 1);
  }
  return number == 0 ? otherwise : number - 1;
}

void read_cell_into(SheetRow& row, const xmlNode* cell, const std::vector<std::string>& strings) {
  const size_t column = column_of(cell, row.cells.size());
  if (column >= kMostColumns) return;
  row.cells.resize(std::max(row.cells.size(), column + 1));

  const std::string type = attribute(cell, "t").value_or("n");
  const xmlNode* value = first_child(cell, type == "inlineStr" ? "is" : "v");
  std::string& text = row.cells[column];
  text = !value ? "" : type == "inlineStr" ? text_of_string(value) : own_text(value);

  const size_t index = std::strtoul(text.c_str(), nullptr, 10);
  const bool lacks_result = first_child(cell, "f") && text.empty() && type != "str";
  if (type == "e" || lacks_result || (type == "s" && index >= strings.size())) row.errors.insert(column);
  if (type == "s" && index < strings.size() && value) text = strings[index];
  if (type == "b") text = text == "1" ? "true" : "false";
  if (type == "n" || type == "d") row.numbers.insert(column);
}

std::vector<SheetRow> read_sheet(const Document& sheet, const std::vector<std::string>& strings) {
  std::vector<SheetRow> rows;
  const xmlNode* data = first_child(sheet.root(), "sheetData");
  for (const xmlNode* each : data ? child_elements(data) : std::vector<const xmlNode*>{}) {
    const auto number =
        static_cast<int>(std::strtol(attribute(each, "r").value_or("").substr(0, 9).c_str(), nullptr, 10));
    SheetRow row{.row = number > 0 ? number : static_cast<int>(rows.size()) + 1, .is_from_workbook = true};
    for (const xmlNode* cell : child_elements(each)) read_cell_into(row, cell, strings);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

std::string workbook_bytes(const std::vector<std::vector<std::string>>& rows) {
  std::string data;
  for (size_t row = 0; row < rows.size(); ++row) {
    data += fmt::format(R"(<row r="{}">)", row + 1);
    for (size_t column = 0; column < rows[row].size(); ++column) {
      data += fmt::format(R"(<c r="{}{}" s="{}")", static_cast<char>('A' + column), row + 1, row == 0 ? 2 : 1);
      const std::string& text = rows[row][column];
      data +=
          text.empty() ? "/>" : R"( t="inlineStr"><is><t xml:space="preserve">)" + escaped_cell(text) + "</t></is></c>";
    }
    data += "</row>";
  }

  std::string types =
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)";
  for (const auto& [name, type] :
       {std::pair("workbook", "sheet.main"), {"worksheets/sheet1", "worksheet"}, {"styles", "styles"}}) {
    types += fmt::format(
        R"(<Override PartName="/xl/{}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        name, type);
  }
  const std::string sheets = fmt::format(
      R"(<sheets><sheet name="Missing values" sheetId="1" xmlns:r="{}" r:id="worksheet"/></sheets>)", kRelationTypes);
  return zip_archive(
      {{"[Content_Types].xml", part("Types", "http://schemas.openxmlformats.org/package/2006/content-types", types)},
       {"_rels/.rels", relations({{"officeDocument", "xl/workbook.xml"}})},
       {"xl/workbook.xml", part("workbook", kSheetNamespace, sheets)},
       {"xl/_rels/workbook.xml.rels", relations({{"worksheet", "worksheets/sheet1.xml"}, {"styles", "styles.xml"}})},
       {"xl/styles.xml", part("styleSheet", kSheetNamespace, kStyles)},
       {"xl/worksheets/sheet1.xml",
        part("worksheet", kSheetNamespace, kSheetStart + ("<sheetData>" + data + "</sheetData>"))}},
      0);
}

std::vector<std::vector<SheetRow>> read_workbook(std::string_view bytes, const std::string& file) {
  const auto is_sheet = [](std::string_view name) {
    return name.starts_with("xl/worksheets/") && name.ends_with(".xml");
  };
  const auto is_strings = [](std::string_view name) { return lower_case(name) == "xl/sharedstrings.xml"; };
  const std::vector<NamedBytes> parts =
      unzip(bytes, file, [&](std::string_view name) { return is_sheet(name) || is_strings(name); });

  std::vector<std::string> strings;
  for (const NamedBytes& each : parts) {
    if (!is_strings(each.name)) continue;
    const Document table = Document::parse(each.bytes, file, kMostUnzippedBytes);
    for (const xmlNode* string : child_elements(table.root())) strings.push_back(text_of_string(string));
  }

  std::vector<std::vector<SheetRow>> sheets;
  for (const NamedBytes& each : parts) {
    if (is_sheet(each.name))
      sheets.push_back(read_sheet(Document::parse(each.bytes, file, kMostUnzippedBytes), strings));
  }
  if (sheets.empty()) throw Error({file}, "it is no .xlsx workbook; save it as one, or as CSV");
  return sheets;
}

}  // namespace xsdlift
