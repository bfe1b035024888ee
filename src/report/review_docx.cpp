// Each source line is a paragraph. A line that one version lacks is tracked together with its paragraph mark, so
// accepting or rejecting everything gives the lines of one version exactly.
#include <fmt/chrono.h>

#include "base/files.h"
#include "base/text.h"
#include "report/diff_wording.h"
#include "report/review.h"

namespace xsdlift {
namespace {

constexpr const char* kWordNamespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
constexpr const char* kDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";

std::string run(std::string_view text, std::string_view tag = "t", std::string_view properties = "") {
  const std::string open = fmt::format("<w:{} xml:space=\"preserve\">", tag);
  const std::string close = fmt::format("</w:{}>", tag);
  return fmt::format("<w:r>{}{}{}{}</w:r>", properties, open,
                     replace_all(as_markup_text(text), "\t", close + "<w:tab/>" + open), close);
}

std::string paragraph(std::string_view style, const std::string& runs, const std::string& mark = "") {
  return fmt::format("<w:p><w:pPr><w:pStyle w:val=\"{}\"/>{}</w:pPr>{}</w:p>\n", style, mark, runs);
}

class WordBody {
 public:
  explicit WordBody(const Review& review)
      : review_(review),
        signature_(fmt::format(R"(w:author="{}" w:date="{:%Y-%m-%dT%H:%M:%SZ}")",
                               as_markup_text(collapse(review.author)), fmt::gmtime(review.time))) {}

  std::string text() {
    std::string body = paragraph("Title", run(collapse(review_.title))) + summary();
    for (const ChangedSource& source : review_.sources) {
      body += marker(&source == &review_.sources.front() ? "First change" : "Next change") +
              paragraph("Heading2", run(one_line(source.heading())));
      for (const SourceRow& row : source.rows) body += line(row);
    }
    return body + marker("End of changes");
  }

 private:
  static std::string marker(const char* words) {
    return paragraph("ChangeMarker", run(fmt::format("* * * {} * * *", words)));
  }

  static std::string table_row(const std::array<std::string, 4>& cells, bool heading) {
    constexpr std::array<int, 4> kWidths{3500, 3738, 1200, 1200};
    std::string text = heading ? "<w:tr><w:trPr><w:tblHeader/></w:trPr>" : "<w:tr><w:trPr><w:cantSplit/></w:trPr>";
    for (size_t at = 0; at < cells.size(); ++at) {
      const char* look = heading                      ? "<w:rPr><w:b/></w:rPr>"
                         : cells.at(at) == "breaking" ? R"(<w:rPr><w:b/><w:color w:val="B42318"/></w:rPr>)"
                                                      : "";
      text += fmt::format(R"(<w:tc><w:tcPr><w:tcW w:w="{}" w:type="dxa"/></w:tcPr>{}</w:tc>)", kWidths.at(at),
                          paragraph("TableText", run(collapse(cells.at(at)), "t", look)));
    }
    return text + "</w:tr>\n";
  }

  std::string summary() const {
    const Comparison& comparison = review_.comparison;
    std::string text = paragraph("Heading1", run("Summary of change"));
    for (const Direction direction : kDirections) {
      const std::string verdict =
          fmt::format("{}: {}. ", heading_of(direction), name_of(comparison.verdict(direction)));
      text += paragraph("Normal",
                        run(verdict, "t", "<w:rPr><w:b/></w:rPr>") + run(verdict_sentence(comparison, direction)));
    }
    for (const std::string& sentence : further_sentences(comparison))
      text += paragraph("Normal", run(one_line(sentence)));
    if (comparison.changes.empty()) return text + paragraph("Normal", run("The structure did not change."));
    text +=
        R"(<w:tbl><w:tblPr><w:tblStyle w:val="Changes"/><w:tblW w:w="9638" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>)"
        R"(<w:tblGrid><w:gridCol w:w="3500"/><w:gridCol w:w="3738"/><w:gridCol w:w="1200"/><w:gridCol w:w="1200"/></w:tblGrid>)";
    text += table_row({"Where", "Change", "Backward", "Forward"}, true);
    for (const JudgedChange* change : worst_first(comparison, {})) {
      const std::string impact = change->broken.count > 0 ? ". Breaks " + tally_phrase(change->broken) : "";
      text += table_row({change->path, change->message + impact, std::string(name_of(change->verdict(kBackward))),
                         std::string(name_of(change->verdict(kForward)))},
                        false);
    }
    return text + "</w:tbl>\n";
  }

  std::string revision(std::string_view tag) {
    return fmt::format("<w:{} w:id=\"{}\" {}", tag, ++revisions_, signature_);
  }

  std::string line(const SourceRow& row) {
    const bool alone = row.numbers[kOld] == 0 || row.numbers[kNew] == 0;
    const std::string mark =
        alone ? fmt::format("<w:rPr>{}/></w:rPr>", revision(row.numbers[kOld] == 0 ? "ins" : "del")) : "";
    std::string runs;
    for (const Fragment& each : row.fragments) {
      if (each.text.empty()) continue;
      if (each.side == Fragment::Side::kBoth) runs += run(each.text);
      if (each.side == Fragment::Side::kAdded) runs += revision("ins") + ">" + run(each.text) + "</w:ins>";
      if (each.side == Fragment::Side::kRemoved) runs += revision("del") + ">" + run(each.text, "delText") + "</w:del>";
    }
    return paragraph("PL", runs, mark);
  }

  const Review& review_;
  std::string signature_;
  size_t revisions_ = 0;
};

}  // namespace

std::string review_as_docx(const Review& review) {
  const auto asset = [](const std::string& name) { return read_file("builtin:/src/report/assets/" + name); };
  const std::string document = fmt::format(
      R"({}<w:document xmlns:w="{}"><w:body>{}<w:sectPr><w:pgSz w:w="11906" w:h="16838"/>)"
      R"(<w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr></w:body></w:document>)",
      kDeclaration, kWordNamespace, WordBody(review).text());
  const std::string properties = fmt::format(
      R"({}<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">)"
      "<dc:title>{}</dc:title><dc:creator>{}</dc:creator></coreProperties>",
      kDeclaration, as_markup_text(review.title), as_markup_text(review.author));
  return zip_archive({{"[Content_Types].xml", asset("docx-content-types.xml")},
                      {"_rels/.rels", asset("docx-package.rels")},
                      {"docProps/core.xml", properties},
                      {"word/document.xml", document},
                      {"word/_rels/document.xml.rels", asset("docx-document.rels")},
                      {"word/styles.xml", asset("docx-styles.xml")},
                      {"word/settings.xml", asset("docx-settings.xml")}},
                     review.time);
}

}  // namespace xsdlift
