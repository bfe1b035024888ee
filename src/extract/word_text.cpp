// A line is a paragraph, or ends at a w:br. A tracked run counts on one side only, and so does a tracked paragraph
// mark: without it, the paragraph runs on into the next.
#include "extract/word_text.h"

#include <algorithm>
#include <set>

#include "base/text.h"
#include "base/zip.h"
#include "xml/document.h"

namespace xsdlift::extract {
namespace {

// "7.2.2.3", "A.1" or, for "Annex B (normative)", "B".
std::string clause_in_heading(const std::string& heading) {
  const std::vector<std::string> words = split_words(replace_all(heading, "\u00A0", " "));
  if (words.size() > 1 && words[0] == "Annex") return words[1].substr(0, words[1].find(':'));

  const auto is_plain = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.'; };
  const bool is_number =
      words.size() > 1 && words[0].find_first_of("0123456789") < 4 && std::ranges::all_of(words[0], is_plain);
  return is_number ? words[0] : "";
}

bool is_heading_name(const std::string& name) { return lower_case(name).starts_with("heading") || name == "H6"; }

// Word translates a style's id, as in "berschrift3" or just "3", but keeps its name in English.
std::set<std::string> heading_styles_in(std::string_view styles, const std::string& file) {
  std::set<std::string> ids;
  if (styles.empty()) return ids;

  const Document document = Document::parse(styles, file + "!word/styles.xml", kMostUnzippedBytes);
  for (const xmlNode* style : xml::child_elements(document.root())) {
    const xmlNode* name = xml::first_child(style, "name");
    if (!name || !name->properties || !is_heading_name(xml::value_of(name->properties))) continue;
    for (const xmlAttr* each = style->properties; each; each = each->next) {
      if (xml::local_name(each) == "styleId") ids.insert(xml::value_of(each));
    }
  }
  return ids;
}

class WordReader {
 public:
  WordReader(TrackedChanges tracked, std::set<std::string> heading_styles)
      : tracked_(tracked), heading_styles_(std::move(heading_styles)) {}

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
    if (tag == "Fallback" || tag.ends_with("Pr") || is_left_out(element)) return;

    if (tag == "p") return visit_paragraph(element);
    if (tag == "t" || tag == "delText") line_.text += replace_all(xml::own_text(element), "\n", " ");
    if (tag == "tab") line_.text += '\t';
    if (tag == "noBreakHyphen") line_.text += '-';
    if (tag == "br" || tag == "cr") end_line(false);
    visit_children(element);
  }

  void visit_paragraph(const xmlNode* paragraph) {
    const xmlNode* properties = xml::first_child(paragraph, "pPr");
    const xmlNode* style = properties ? xml::first_child(properties, "pStyle") : nullptr;
    const std::string name = style && style->properties ? xml::value_of(style->properties) : "";
    if (name == kNoteStyle) return;

    const std::string outer = std::exchange(style_, name);
    visit_children(paragraph);

    const xmlNode* mark = properties ? xml::first_child(properties, "rPr") : nullptr;
    if (mark) std::ranges::for_each(xml::child_elements(mark), [&](const xmlNode* each) { note_if_tracked(each); });
    const auto is_gone = [&](const xmlNode* each) { return is_left_out(each); };
    if (!mark || std::ranges::none_of(xml::child_elements(mark), is_gone)) end_line(true);
    style_ = outer;
  }

  void end_line(bool ends_paragraph) {
    const bool starts_paragraph = lines_.empty() || lines_.back().ends_paragraph;
    const bool has_heading_style = is_heading_name(style_) || heading_styles_.contains(style_);
    line_.is_heading = starts_paragraph && has_heading_style && !is_blank(line_.text);
    if (line_.is_heading) note_heading(collapse(line_.text));

    line_.style = style_;
    line_.clause = clause_;
    line_.file_name = file_name_;
    line_.ends_paragraph = ends_paragraph;
    lines_.push_back(std::exchange(line_, {}));
  }

  void note_heading(const std::string& heading) {
    clause_ = clause_in_heading(heading);
    const std::string name = heading.substr(0, std::min(heading.find(" ("), heading.find(": ")));
    const bool is_file_name = name.ends_with(".xsd") || name.ends_with(".ddf");
    file_name_ = is_file_name && clause_.empty() ? name : "";
  }

  TrackedChanges tracked_;
  std::set<std::string> heading_styles_;
  TextLines lines_;
  TextLine line_;
  std::string style_, clause_, file_name_;
};

}  // namespace

TextLines lines_of_word_file(std::string_view body, std::string_view styles, const std::string& file,
                             TrackedChanges tracked) {
  const Document document = Document::parse(body, file, kMostUnzippedBytes);
  return WordReader(tracked, heading_styles_in(styles, file)).read(document.root());
}

}  // namespace xsdlift::extract
