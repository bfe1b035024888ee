// A line is a paragraph, or ends at a w:br. A tracked run counts on one side only, and so does a tracked paragraph
// mark: without it, the paragraph runs on into the next.
#include "extract/word_text.h"

#include <algorithm>
#include <map>
#include <optional>

#include "base/text.h"
#include "base/zip.h"
#include "xml/document.h"

namespace xsdlift::extract {
namespace {

constexpr size_t kLinesOfTitle = 8;

// "7.2.2.3", "A.1", "A.x" or, for "Annex B (normative)", "B".
std::string clause_in_heading(const std::string& heading) {
  const std::vector<std::string> words = split_words(heading);
  if (words.size() < 2) return "";
  const auto is_plain = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.'; };
  if (lower_case(words[0]) == "annex") {
    const std::string letter(words[1].begin(), std::ranges::find_if_not(words[1], is_plain));
    return letter.substr(0, letter.find_last_not_of('.') + 1);
  }
  const bool is_in_annex = std::isupper(static_cast<unsigned char>(words[0][0])) != 0 && words[0].find('.') == 1;
  const bool is_number = is_in_annex || words[0].find_first_of("0123456789") < 4;
  return is_number && std::ranges::all_of(words[0], is_plain) ? words[0] : "";
}

// None unless it names a heading. 3GPP's template gives "heading 8" to an annex, which stands above "heading 1".
std::optional<int> heading_level(const std::string& style_name) {
  if (!lower_case(style_name).starts_with("heading") && style_name != "H6") return std::nullopt;
  const int level = style_name.back() - '0';
  return level >= 1 && level <= 7 ? level : 0;
}

// Word translates a style's id, as in "berschrift3" or just "3", but keeps its name in English.
std::map<std::string, std::string> style_names_in(std::string_view styles, const std::string& file) {
  std::map<std::string, std::string> names;
  if (styles.empty()) return names;
  const Document document = Document::parse(styles, file + "!word/styles.xml", kMostUnzippedBytes);
  for (const xmlNode* style : xml::child_elements(document.root())) {
    const xmlNode* name = xml::first_child(style, "name");
    if (name) names[word_attribute(style, "styleId")] = word_attribute(name, "val");
  }
  return names;
}

class WordReader {
 public:
  WordReader(TrackedChanges tracked, std::map<std::string, std::string> style_names)
      : tracked_(tracked), style_names_(std::move(style_names)) {}

  TextLines read(const xmlNode* root) {
    visit_children(root);
    if (!line_.text.empty()) end_line(true);
    return std::move(lines_);
  }

 private:
  static bool is_insertion(std::string_view tag) { return tag == "ins" || tag == "moveTo"; }
  static bool is_deletion(std::string_view tag) { return tag == "del" || tag == "moveFrom"; }

  void note_if_tracked(const xmlNode* element) {
    if (is_insertion(xml::local_name(element)) || is_deletion(xml::local_name(element))) line_.is_tracked = true;
  }

  bool is_left_out(const xmlNode* element) const {
    const std::string_view tag = xml::local_name(element);

    return tracked_ == TrackedChanges::kAccepted ? is_deletion(tag) : is_insertion(tag);
  }

  void visit_children(const xmlNode* parent) {
    for (const xmlNode* each : xml::child_elements(parent)) visit(each);
  }

  // A text box is there twice: as a drawing, and as a fallback for older programs.
  void visit(const xmlNode* element) {
    const std::string_view tag = xml::local_name(element);
    note_if_tracked(element);
    if (tag == "Fallback" || tag.ends_with("Pr")) return;
    if (is_left_out(element)) return count_paragraphs_in(element);

    if (tag == "p") return visit_paragraph(element);
    if (tag == "t" || tag == "delText") line_.text += replace_all(xml::own_text(element), "\n", " ");
    if (tag == "tab") line_.text += '\t';
    if (tag == "noBreakHyphen") line_.text += '-';
    if (tag == "br" || tag == "cr") end_line(false);
    visit_children(element);
  }

  void count_paragraphs_in(const xmlNode* parent) {
    for (const xmlNode* each : xml::child_elements(parent)) {
      if (xml::local_name(each) == "p") ++paragraphs_;
      count_paragraphs_in(each);
    }
  }

  void visit_paragraph(const xmlNode* paragraph) {
    const xmlNode* properties = xml::first_child(paragraph, "pPr");
    const xmlNode* style = properties ? xml::first_child(properties, "pStyle") : nullptr;
    const std::string name = style ? word_attribute(style, "val") : "";
    if (name == kNoteStyle) return;

    const std::string outer = std::exchange(style_, name);
    visit_children(paragraph);

    const xmlNode* mark = properties ? xml::first_child(properties, "rPr") : nullptr;
    if (mark) std::ranges::for_each(xml::child_elements(mark), [&](const xmlNode* each) { note_if_tracked(each); });
    const auto is_gone = [&](const xmlNode* each) { return is_left_out(each); };
    if (!mark || std::ranges::none_of(xml::child_elements(mark), is_gone)) end_line(true);
    style_ = outer;
    ++paragraphs_;
  }

  // A heading may begin with a page break, and go on after a line break.
  void end_line(bool ends_paragraph) {
    const std::string words = plain_words(line_.text);
    const auto named = style_names_.find(style_);
    std::optional<int> level = heading_level(style_);
    if (!level && named != style_names_.end()) level = heading_level(named->second);
    line_.is_heading = level && !paragraph_has_text_ && !words.empty();
    if (line_.is_heading) note_heading(words, *level);
    paragraph_has_text_ = !ends_paragraph && (paragraph_has_text_ || !words.empty());

    line_.paragraph = paragraphs_;
    line_.style = style_;
    line_.clause = clause_;
    line_.file_name = file_name_;
    line_.ends_paragraph = ends_paragraph;
    lines_.push_back(std::exchange(line_, {}));
  }

  // A lower heading without a number stays in its clause.
  void note_heading(const std::string& heading, int level) {
    const std::string clause = clause_in_heading(heading);
    const std::string name = heading.substr(0, std::min(heading.find(" ("), heading.find(": ")));
    const bool is_file_name = name.ends_with(".xsd") || name.ends_with(".ddf");
    file_name_ = is_file_name && clause.empty() ? name : "";
    if (clause.empty() && !is_file_name && level > clause_level_) return;
    line_.starts_clause = !clause.empty();
    clause_ = clause;
    clause_level_ = level;
  }

  TrackedChanges tracked_;
  std::map<std::string, std::string> style_names_;
  TextLines lines_;
  TextLine line_;
  std::string style_, clause_, file_name_;
  int clause_level_ = 0;
  size_t paragraphs_ = 0;
  bool paragraph_has_text_ = false;
};

}  // namespace

TextLines lines_of_word_file(std::string_view body, std::string_view styles, const std::string& file,
                             TrackedChanges tracked) {
  const Document document = Document::parse(body, file, kMostUnzippedBytes);
  return WordReader(tracked, style_names_in(styles, file)).read(document.root());
}

std::string word_attribute(const xmlNode* element, std::string_view local) {
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    if (xml::local_name(each) == local) return xml::value_of(each);
  }
  return "";
}

std::optional<Edition> edition_in(const TextLines& lines) {
  size_t seen = 0;
  for (const TextLine& line : lines) {
    const std::vector<std::string> words = split_words(plain_words(line.text));
    if (!words.empty() && ++seen > kLinesOfTitle) break;
    const bool names_document = words.size() > 3 && words[0] == "3GPP" && (words[1] == "TS" || words[1] == "TR");
    if (names_document && words[3].starts_with('V')) return Edition{words[2], words[3].substr(1)};
  }
  return std::nullopt;
}

}  // namespace xsdlift::extract
