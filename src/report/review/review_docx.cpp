// Each source line is a paragraph. A line that one version lacks is tracked together with its paragraph mark, so
// accepting or rejecting everything gives the lines of one version exactly.
//
// A specification gives its own clause, styles and text. Of any other file, long unchanged stretches are hidden text:
// they take no pages, and yet the whole schema can be read back.
#include <fmt/chrono.h>

#include <algorithm>
#include "base/text.h"
#include "extract/carried_schemas.h"
#include "report/diff/diff_wording.h"
#include "report/review/review.h"

namespace xsdlift::report {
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

constexpr const char* kHidden = "<w:rPr><w:vanish/></w:rPr>";
constexpr size_t kContextLines = 6;
constexpr size_t kLeastLinesLeftOut = 12;

// The specification's own, with those of ours that it lacks.
std::string styles_for(const Review& review, const std::string& ours) {
  for (const ChangedSource& source : review.sources) {
    const std::optional<extract::ContainedSchema>& printed = source.versions.file.printed;
    std::string styles = printed && printed->word ? printed->word->styles : "";
    if (styles.rfind("</w:styles>") == std::string::npos) continue;

    for (size_t start = ours.find("<w:style "); start != std::string::npos; start = ours.find("<w:style ", start + 1)) {
      const size_t id = ours.find("w:styleId=", start);
      const bool is_there = styles.find(ours.substr(id, ours.find('>', id) - id)) != std::string::npos;
      if (!is_there)
        styles.insert(styles.rfind("</w:styles>"), ours.substr(start, ours.find("</w:style>", start) + 10 - start));
    }
    return styles;
  }
  return ours;
}

class WordBody {
 public:
  explicit WordBody(const Review& review)
      : review_(review),
        signature_(fmt::format(R"(w:author="{}" w:date="{:%Y-%m-%dT%H:%M:%SZ}")",
                               as_markup_text(collapse(review.author)), fmt::gmtime(review.time))) {}

  std::string text() {
    std::string body = paragraph("Title", run("Change request")) + cover() + summary();
    for (const ChangedSource& source : review_.sources) {
      const std::optional<extract::ContainedSchema>& printed = source.versions.file.printed;
      body += marker(&source == &review_.sources.front() ? "First change" : "Next change");
      body += printed && printed->word ? clause(source, *printed) : file(source);
    }
    return body + marker("End of changes");
  }

 private:
  static std::string marker(std::string_view words) {
    return paragraph("ChangeMarker", run(fmt::format("* * * {} * * *", words)),
                     words == "First change" ? "<w:pageBreakBefore/>" : "");
  }

  static std::string hidden(std::string_view style, std::string_view text) {
    return paragraph(style, run(text, "t", kHidden), kHidden);
  }

  std::string cover() const {
    std::string text =
        R"(<w:tbl><w:tblPr><w:tblStyle w:val="Changes"/><w:tblW w:w="9638" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>)"
        R"(<w:tblGrid><w:gridCol w:w="2800"/><w:gridCol w:w="6838"/></w:tblGrid>)";
    for (const CoverRow& row : cover_rows(review_)) {
      std::string value;
      for (const std::string_view line : split_lines(row.value)) value += paragraph("TableText", run(trim(line)));
      if (value.empty())
        value = paragraph("TableText", run("[missing: --cover " + row.field + "=...]", "t",
                                           R"(<w:rPr><w:highlight w:val="yellow"/></w:rPr>)"));
      text += "<w:tr><w:tc>" + paragraph("TableText", run(row.label, "t", "<w:rPr><w:b/></w:rPr>")) + "</w:tc><w:tc>" +
              value + "</w:tc></w:tr>\n";
    }
    return text + "</w:tbl>\n";
  }

  std::string file(const ChangedSource& source) {
    std::vector<bool> changed;
    for (const SourceRow& row : source.rows) changed.push_back(row.is_changed());
    const std::vector<bool> shown = with_context(changed, kContextLines);

    std::string text = paragraph("Heading2", run(one_line(source.heading())));
    for (size_t at = 0; at < shown.size();) {
      size_t end = at;
      while (end < shown.size() && !shown[end]) ++end;

      const bool is_left_out = end - at >= kLeastLinesLeftOut;
      if (is_left_out)
        text += paragraph(extract::kNoteStyle, run(fmt::format("[{} not shown]", counted(end - at, "unchanged line"))));
      for (end = std::max(end, at + 1); at < end; ++at)
        text += is_left_out ? hidden("PL", source.rows[at].line(kOld)) : line(source.rows[at]);
    }
    return text;
  }

  // The clause from its heading to the end of the schema. The listing may have been mended, so the lines are taken
  // again.
  std::string clause(const ChangedSource& source, const extract::ContainedSchema& printed) {
    const extract::TextLines& lines = printed.word->lines;
    size_t first = printed.first_line;
    while (first > 0 && !lines[first].is_heading) --first;

    std::string text;
    std::string runs;
    const auto end_line = [&](const extract::TextLine& original) {
      if (!original.ends_paragraph) runs += "<w:r><w:br/></w:r>";
      if (original.ends_paragraph)
        text += paragraph(original.style.empty() ? "Normal" : as_markup_text(original.style), std::exchange(runs, ""));
    };
    for (size_t at = first; at < printed.first_line; ++at) {
      runs += run(lines[at].text);
      end_line(lines[at]);
    }

    std::string before;
    for (size_t at = printed.first_line; at <= printed.last_line; ++at) before += lines[at].text + "\n";
    const std::string after = with_layout_of(before, source.texts[kNew]);
    for (const SourceRow& row : source_rows(before, after)) {
      const bool is_on_both_sides = row.numbers[kOld] > 0 && row.numbers[kNew] > 0;
      const extract::TextLine* original =
          row.numbers[kOld] > 0 ? &lines[printed.first_line + static_cast<size_t>(row.numbers[kOld]) - 1] : nullptr;
      if (is_on_both_sides) {
        runs += runs_of(row);
        end_line(*original);
      } else if (runs.empty() && (!original || original->ends_paragraph)) {
        text += line(row, original && !original->style.empty() ? as_markup_text(original->style) : "PL");
      } else {
        runs += runs_of(row);
        runs += revision(original ? "del" : "ins") + "><w:r><w:br/></w:r>" + (original ? "</w:del>" : "</w:ins>");
      }
    }
    return runs.empty() ? text : text + paragraph("PL", runs);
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
    const diff::Comparison& comparison = review_.comparison;
    std::string text = paragraph("Heading1", run("Summary of change"));
    for (const Direction direction : kDirections) {
      const std::string verdict =
          fmt::format("{}: {}. ", heading_of(direction), prove::name_of(comparison.verdict(direction)));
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
    for (const auto& group : folded(worst_first(comparison, review_.gate))) {
      const diff::JudgedChange* change = group[0];
      std::string impact = change->broken.count > 0 ? ". Breaks " + tally_phrase(change->broken) : "";
      for (const diff::JudgedChange* each : std::span(group).subspan(1))
        impact += (each == group[1] ? ". Likewise " : ", ") + each->path.substr(each->path.rfind('/') + 1);
      text += table_row(
          {change->path, message_with_places(*change) + impact, std::string(prove::name_of(change->verdict(kBackward))),
           std::string(prove::name_of(change->verdict(kForward)))},
          false);
    }
    return text + "</w:tbl>\n";
  }

  std::string revision(std::string_view tag) {
    return fmt::format("<w:{} w:id=\"{}\" {}", tag, ++revisions_, signature_);
  }

  std::string line(const SourceRow& row, std::string_view style = "PL") {
    const bool alone = row.numbers[kOld] == 0 || row.numbers[kNew] == 0;
    const std::string mark =
        alone ? fmt::format("<w:rPr>{}/></w:rPr>", revision(row.numbers[kOld] == 0 ? "ins" : "del")) : "";
    return paragraph(style, runs_of(row), mark);
  }

  std::string runs_of(const SourceRow& row) {
    std::string runs;
    for (const Fragment& each : row.fragments) {
      if (each.text.empty()) continue;
      if (each.side == Fragment::Side::kBoth) runs += run(each.text);
      if (each.side == Fragment::Side::kAdded) runs += revision("ins") + ">" + run(each.text) + "</w:ins>";
      if (each.side == Fragment::Side::kRemoved) runs += revision("del") + ">" + run(each.text, "delText") + "</w:del>";
    }
    return runs;
  }

  const Review& review_;
  std::string signature_;
  size_t revisions_ = 0;
};

}  // namespace

std::string review_as_docx(const Review& review) {
  const auto asset = [](const std::string& name) { return builtin_files().read("builtin:/src/report/assets/" + name); };
  const std::string document = fmt::format(
      R"({}<w:document xmlns:w="{}"><w:body>{}<w:sectPr>)"
      R"(<w:footerReference xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" w:type="default" r:id="rId3"/><w:pgSz w:w="11906" w:h="16838"/>)"
      R"(<w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr></w:body></w:document>)",
      kDeclaration, kWordNamespace, WordBody(review).text());
  const std::string properties = fmt::format(
      R"({}<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">)"
      "<dc:title>{}</dc:title><dc:creator>{}</dc:creator></coreProperties>",
      kDeclaration, as_markup_text(review.title), as_markup_text(review.author));
  return zip_archive({{"[Content_Types].xml", asset("docx-content-types.xml")},
                      {"_rels/.rels", asset("docx-package.rels")},
                      {"customXml/item1.xml", extract::carrying_part(unquoted_schemas(review))},
                      {"customXml/itemProps1.xml", asset("docx-carried-properties.xml")},
                      {"customXml/_rels/item1.xml.rels", asset("docx-carried.rels")},
                      {"docProps/core.xml", properties},
                      {"word/document.xml", document},
                      {"word/_rels/document.xml.rels", asset("docx-document.rels")},
                      {"word/styles.xml", styles_for(review, asset("docx-styles.xml"))},
                      {"word/footer1.xml", asset("docx-footer.xml")},
                      {"word/settings.xml", asset("docx-settings.xml")}},
                     review.time);
}

}  // namespace xsdlift::report
