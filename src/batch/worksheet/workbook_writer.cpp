#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/zip.h"
#include "batch/worksheet/workbook.h"
#include "xml/document.h"

namespace xsdlift::batch {
namespace {

constexpr const char* kSheetNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* kRelationTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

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

std::string escaped_cell(const std::string& given) {
  const std::string text = to_utf8(to_characters(given));
  std::string escaped;
  for (size_t at = 0; at < text.size(); ++at) {
    const bool is_control = text[at] >= 0 && text[at] < ' ' && text[at] != '\n' && text[at] != '\t';
    if (is_control || is_escape_at(text, at)) {
      escaped += fmt::format("_x{:04X}_", static_cast<int>(text[at]));
    } else {
      escaped += text[at];
    }
  }
  return escaped;
}

// Column 2 is "C".
std::string column_name(size_t column) {
  return (column < 26 ? "" : column_name(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

void set_attribute(xmlNode* element, const char* name, const std::string& value) {
  xmlSetProp(element, xml::xml_chars(name), xml::xml_chars(value));
}

// The rows of a sheet or the cells of a row, by their numbers. One without a number follows the one before it.
class Numbered {
 public:
  // `row` is 0 for the rows of a sheet.
  Numbered(xmlNode* parent, int row) : parent_(parent), row_(row) {
    for (xmlNode* each = xmlFirstElementChild(parent); each; each = xmlNextElementSibling(each)) {
      if (xml::local_name(each) != child_name()) continue;
      const std::string reference = xml::attribute(each, "r").value_or("");
      const size_t next = children_.empty() ? 0 : children_.rbegin()->first + 1;
      add(row_ > 0 ? column_in(reference, next)
                   : static_cast<size_t>(row_in(reference, static_cast<int>(std::max<size_t>(next, 1)))),
          each);
    }
  }

  // Makes it if it is not there.
  xmlNode* at(size_t number) {
    const auto next = children_.lower_bound(number);
    if (next != children_.end() && next->first == number) return next->second;

    xmlNode* made = xmlNewChild(parent_, parent_->ns, xml::xml_chars(child_name()), nullptr);
    if (next != children_.end()) xmlAddPrevSibling(next->second, made);
    add(number, made);
    return made;
  }

 private:
  const char* child_name() const { return row_ > 0 ? "c" : "row"; }

  void add(size_t number, xmlNode* child) {
    set_attribute(child, "r", row_ > 0 ? column_name(number) + std::to_string(row_) : std::to_string(number));
    children_[number] = child;
  }

  xmlNode* parent_;
  int row_;
  std::map<size_t, xmlNode*> children_;
};

void set_text(xmlNode* cell, const std::string& text) {
  if (xml::first_child(cell, "f")) return;
  xmlNodeSetContent(cell, nullptr);
  set_attribute(cell, "t", "inlineStr");
  xmlNode* string = xmlNewChild(cell, cell->ns, xml::xml_chars("is"), nullptr);
  xmlNodeSetSpacePreserve(xmlNewTextChild(string, cell->ns, xml::xml_chars("t"), xml::xml_chars(escaped_cell(text))),
                          1);
}

std::string edited_sheet(const Document& sheet, const CellEdits& edits) {
  xmlNode* root = xmlDocGetRootElement(sheet.tree());
  for (xmlNode* each = xmlFirstElementChild(root); each; each = xmlNextElementSibling(each)) {
    // Some readers go no further than this says.
    if (xml::local_name(each) == "dimension" && !edits.empty()) {
      const std::string end(split_at(xml::attribute(each, "ref").value_or(""), ':').back());
      set_attribute(
          each, "ref",
          fmt::format("A1:{}{}", column_name(column_in(end, 0)), std::max(row_in(end, 1), edits.rbegin()->first)));
    }
    if (xml::local_name(each) != "sheetData") continue;

    Numbered rows(each, 0);
    for (const auto& [number, texts] : edits) {
      xmlNode* row = rows.at(static_cast<size_t>(number));
      xmlUnsetProp(row, xml::xml_chars("spans"));
      Numbered cells(row, number);
      for (const auto& [column, text] : texts) set_text(cells.at(column), text);
    }
  }

  xmlChar* written = nullptr;
  int size = 0;
  xmlDocDumpMemoryEnc(sheet.tree(), &written, &size, "UTF-8");
  return std::string(xml::view(xml::XmlString(written).get()));
}

}  // namespace

std::string workbook_bytes(const std::vector<std::vector<std::string>>& rows) {
  std::string data;
  for (size_t row = 0; row < rows.size(); ++row) {
    data += fmt::format(R"(<row r="{}">)", row + 1);
    for (size_t column = 0; column < rows[row].size(); ++column) {
      data += fmt::format(R"(<c r="{}{}" s="{}")", column_name(column), row + 1, row == 0 ? 2 : 1);
      const std::string& text = rows[row][column];
      data += text.empty() ? "/>"
                           : R"( t="inlineStr"><is><t xml:space="preserve">)" + escape_text(escaped_cell(text)) +
                                 "</t></is></c>";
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

std::string edited_workbook(std::string_view bytes, const std::string& file,
                            const std::map<std::string, CellEdits>& edits) {
  std::vector<NamedBytes> parts = unzip(bytes, file, [](std::string_view name) { return !name.ends_with('/'); });
  for (NamedBytes& each : parts) {
    if (edits.contains(each.name))
      each.bytes = edited_sheet(Document::parse(each.bytes, file, kMostUnzippedBytes), edits.at(each.name));
  }
  return zip_archive(parts, 0);
}

}  // namespace xsdlift::batch
