// The Word file of a review: a cover, the tracked text, and the parts that these need.
#include <fmt/format.h>

#include "extract/carried_schemas.h"
#include "report/asset.h"
#include "report/review/review.h"
#include "report/review/tracked_text.h"
#include "report/review/word_markup.h"

namespace xsdlift::report {
namespace {

constexpr const char* kDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";

// The specification's own, then those of the form that it lacks, and then ours.
std::string styles_for(const Review& review) {
  std::vector<std::string> all;
  for (const ChangedSource& source : review.sources) {
    const std::optional<extract::ContainedSchema>& printed = source.versions.file.printed;
    if (all.empty() && printed && printed->word) all.push_back(printed->word->styles);
  }
  if (review.form) all.push_back(review.form->styles());
  all.push_back(asset("docx-styles.xml"));
  std::erase_if(all, [](const std::string& each) { return each.rfind("</w:styles>") == std::string::npos; });

  std::string styles = all[0];
  for (const std::string& more : std::span(all).subspan(1)) {
    for (size_t start = more.find("<w:style "); start != std::string::npos; start = more.find("<w:style ", start + 1)) {
      const std::string style = more.substr(start, more.find("</w:style>", start) - start) + "</w:style>";
      const size_t id = style.find("w:styleId=\"");
      const bool is_wanted = id != std::string::npos &&
                             styles.find(style.substr(id, style.find('"', id + 11) + 1 - id)) == std::string::npos;
      if (is_wanted) styles.insert(styles.rfind("</w:styles>"), replace_all(style, " w:default=\"1\"", ""));
    }
  }
  return styles;
}

std::string own_cover(const CoverValues& values) {
  std::string text =
      paragraph("CoverTitle", run("Change request")) +
      R"(<w:tbl><w:tblPr><w:tblStyle w:val="CoverTable"/><w:tblW w:w="9638" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>)"
      R"(<w:tblGrid><w:gridCol w:w="2800"/><w:gridCol w:w="6838"/></w:tblGrid>)";
  for (const CoverField& field : cover_fields()) {
    std::string value;
    for (const std::string_view line : split_lines(values.find(field.name)->second))
      value += paragraph("CoverText", run(trim(line)));
    if (value.empty())
      value = paragraph(
          "CoverText", field.is_needed ? run("[missing]", "t", R"(<w:rPr><w:highlight w:val="yellow"/></w:rPr>)") : "");
    text += "<w:tr><w:tc>" + paragraph("CoverText", run(field.label, "t", "<w:rPr><w:b/></w:rPr>")) + "</w:tc><w:tc>" +
            value + "</w:tc></w:tr>\n";
  }
  return text + "</w:tbl>\n";
}

}  // namespace

std::string review_as_docx(const Review& review) {
  const CoverValues values = completed_cover(review);
  const std::string cover = review.form ? review.form->filled_in(values) : own_cover(values);
  std::string relationships = asset("docx-document.rels");
  if (review.form) relationships.insert(relationships.rfind("</"), review.form->relationships());

  const std::string document = fmt::format(
      R"({}<w:document xmlns:w="{}" xmlns:r="{}"><w:body>{}<w:sectPr>)"
      R"(<w:footerReference w:type="default" r:id="rId3"/><w:pgSz w:w="11906" w:h="16838"/>)"
      R"(<w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr></w:body></w:document>)",
      kDeclaration, kWordNamespace, kRelationshipsNamespace, cover + tracked_text_of(review));
  const std::string properties = fmt::format(
      R"({}<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">)"
      "<dc:title>{}</dc:title><dc:creator>{}</dc:creator></coreProperties>",
      kDeclaration, as_markup_text(values.at("title")), as_markup_text(review.author));
  return zip_archive({{"[Content_Types].xml", asset("docx-content-types.xml")},
                      {"_rels/.rels", asset("docx-package.rels")},
                      {"customXml/item1.xml", extract::carrying_part(unquoted_schemas(review))},
                      {"customXml/itemProps1.xml", asset("docx-carried-properties.xml")},
                      {"customXml/_rels/item1.xml.rels", asset("docx-carried.rels")},
                      {"docProps/core.xml", properties},
                      {"word/document.xml", document},
                      {"word/_rels/document.xml.rels", relationships},
                      {"word/styles.xml", styles_for(review)},
                      {"word/footer1.xml", asset("docx-footer.xml")},
                      {"word/settings.xml", asset("docx-settings.xml")}},
                     review.time);
}

}  // namespace xsdlift::report
