// The form has no fields to fill. A value's cell is found by the text of the cell beside it, and Word may have cut that
// text into any runs.
//
// The form is copied, not edited. Only its text, its layout and its hyperlinks are taken, so that no comment, header,
// author or body of an earlier request can come along.
#include "report/review/request_form.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "base/zip.h"
#include "extract/word_text.h"
#include "report/review/word_markup.h"

namespace xsdlift::report {
namespace {

constexpr const char* kRelationshipsPart = "word/_rels/document.xml.rels";

// These refer to other parts of the file, or are the history of an earlier request.
bool is_left_behind(std::string_view tag) {
  static const std::set<std::string_view> tags{
      "del",      "moveFrom", "sectPr",  "numPr",     "drawing", "pict",     "object",     "AlternateContent",
      "altChunk", "proofErr", "fldChar", "instrText", "sdtPr",   "sdtEndPr", "smartTagPr", "lastRenderedPageBreak"};
  return tags.contains(tag) || tag.ends_with("Change") || tag.ends_with("Reference") || tag.ends_with("Start") ||
         tag.ends_with("End");
}

bool is_wrapper(std::string_view tag) {
  return tag == "ins" || tag == "moveTo" || tag == "sdt" || tag == "sdtContent" || tag == "smartTag" ||
         tag == "fldSimple" || tag == "customXml";
}

// The children, as if all tracked changes were accepted and nothing were wrapped. With a tag, only those that have it.
std::vector<const xmlNode*> parts_of(const xmlNode* parent, std::string_view tag = "") {
  std::vector<const xmlNode*> parts;
  for (const xmlNode* each : xml::child_elements(parent)) {
    const std::string_view name = xml::local_name(each);
    if (is_left_behind(name) || xml::namespace_of(each) != xml::namespace_of(parent)) continue;
    if (is_wrapper(name)) {
      std::ranges::copy(parts_of(each, tag), std::back_inserter(parts));
    } else if (tag.empty() || name == tag) {
      parts.push_back(each);
    }
  }
  return parts;
}

std::string joined_text_in(const xmlNode* element) {
  std::string text = xml::local_name(element) == "t" ? xml::own_text(element) : "";
  for (const xmlNode* each : parts_of(element)) text += joined_text_in(each);
  return text;
}

std::string text_in(const xmlNode* element) { return plain_words(replace_all(joined_text_in(element), "\u2019", "'")); }

bool has_hyperlink(const xmlNode* element, const std::string& id) {
  if (xml::local_name(element) == "hyperlink") return extract::word_attribute(element, "id") == id;
  return std::ranges::any_of(parts_of(element), [&](const xmlNode* each) { return has_hyperlink(each, id); });
}

std::map<std::string, std::string> hyperlinks_in(const Document& relationships) {
  std::map<std::string, std::string> addresses;
  for (const xmlNode* each : xml::child_elements(relationships.root())) {
    if (extract::word_attribute(each, "Type").ends_with("/hyperlink"))
      addresses[extract::word_attribute(each, "Id")] = extract::word_attribute(each, "Target");
  }
  return addresses;
}

// The two paragraphs above the tables have no labels, and an earlier request may have made anything of them.
std::string heading_lines(const CoverValues& values) {
  const auto bold = [](const std::string& text, std::string_view more) {
    return run(plain_words(text), "t", fmt::format("<w:rPr><w:b/>{}</w:rPr>", more));
  };
  constexpr const char* kLarge = R"(<w:sz w:val="24"/>)";
  const std::string first = bold(values.at("meeting"), kLarge) + "<w:r><w:tab/></w:r>" +
                            bold(values.at("document"), R"(<w:i/><w:sz w:val="28"/>)");
  return paragraph("CRCoverPage", first,
                   R"(<w:tabs><w:tab w:val="right" w:pos="9639"/></w:tabs><w:spacing w:after="0"/>)") +
         paragraph("CRCoverPage", bold(values.at("place"), kLarge));
}

struct FormCopier {
  const std::map<const xmlNode*, std::string>& values;  // By cell.
  const std::map<std::string, std::string>& addresses;

  std::string copy(const xmlNode* element) const {
    const std::string_view tag = xml::local_name(element);
    std::string content = tag == "t" ? as_markup_text(xml::own_text(element)) : "";
    if (tag == "tc" && (values.contains(element) || is_shaded(element))) {
      content = filled_cell(element, values.contains(element) ? values.at(element) : "");
    } else {
      for (const xmlNode* each : parts_of(element)) content += copy(each);
    }
    return fmt::format("<w:{0}{1}>{2}</w:{0}>", tag, attributes_of(element), content);
  }

  // The copy of the first part with that tag. Empty if there is none.
  std::string copy_of_first(const xmlNode* parent, std::string_view tag) const {
    const xmlNode* part = parent ? xml::first_child(parent, tag) : nullptr;
    return part ? copy(part) : "";
  }

  static bool is_shaded(const xmlNode* cell) {
    const xmlNode* properties = xml::first_child(cell, "tcPr");
    const xmlNode* shading = properties ? xml::first_child(properties, "shd") : nullptr;
    return shading && extract::word_attribute(shading, "val") == "pct30";
  }

  std::string attributes_of(const xmlNode* element) const {
    std::string text = xml::local_name(element) == "t" ? R"( xml:space="preserve")" : "";
    for (const xmlAttr* each = element->properties; each; each = each->next) {
      const std::string value = xml::value_of(each);
      if (xml::namespace_of(each) == xml::namespace_of(element) && !xml::local_name(each).starts_with("rsid"))
        text += fmt::format(R"( w:{}="{}")", xml::local_name(each), as_markup_text(value));
      if (xml::local_name(element) == "hyperlink" && xml::local_name(each) == "id" && addresses.contains(value))
        text += fmt::format(R"( r:id="form-{}")", as_markup_text(value));
    }
    return text;
  }

  // The mark of its first paragraph has the format for the value.
  std::string filled_cell(const xmlNode* cell, const std::string& value) const {
    const std::vector<const xmlNode*> paragraphs = parts_of(cell, "p");
    const xmlNode* first = paragraphs.empty() ? nullptr : paragraphs[0];
    const std::string format = copy_of_first(first ? xml::first_child(first, "pPr") : nullptr, "rPr");
    std::string text = copy_of_first(cell, "tcPr");
    for (const std::string_view line : split_at(trim(value), '\n'))
      text += "<w:p>" + copy_of_first(first, "pPr") + (line.empty() ? "" : run(trim(line), "t", format)) + "</w:p>";
    return text;
  }
};

}  // namespace

const xmlNode* RequestForm::Cell::beside(int offset) const {
  const size_t at = index + static_cast<size_t>(offset);
  return at < row.size() ? row[at] : nullptr;
}

RequestForm::RequestForm(const FileSystem& files, const std::string& path) : path_(path) {
  const std::string bytes = files.read(path);
  if (!is_zip(bytes)) throw Error({path}, "the form must be a .docx file; Word can save a .doc as one");
  std::map<std::string, std::string> parts;
  for (NamedBytes& each : unzip(bytes, path, [](std::string_view name) {
         return name.starts_with("word/") && (name.ends_with(".xml") || name.ends_with(".rels"));
       }))
    parts[each.name] = std::move(each.bytes);
  if (!parts.contains("word/document.xml")) throw Error({path}, "the form must be a .docx file; this zip file is none");
  document_ = Document::parse(parts["word/document.xml"], path, kMostUnzippedBytes);
  if (parts.contains("word/styles.xml")) {
    const Document styles = Document::parse(parts["word/styles.xml"], path, kMostUnzippedBytes);
    styles_ = fmt::format(R"(<w:styles xmlns:w="{}">)", kWordNamespace);
    for (const xmlNode* each : parts_of(styles.root())) styles_ += FormCopier{{}, {}}.copy(each);
    styles_ += "</w:styles>";
  }
  if (parts.contains(kRelationshipsPart)) addresses_ = hyperlinks_in(Document::parse(parts[kRelationshipsPart], path));

  const xmlNode* body = xml::first_child(document_.root(), "body");
  std::vector<const xmlNode*> blocks;
  for (const xmlNode* block : body ? parts_of(body) : blocks_) {
    const size_t known = labels_.size();
    const bool is_table = xml::local_name(block) == "tbl";
    if (is_table) find_labels(block);
    if (is_table || !blocks.empty()) blocks.push_back(block);
    if (labels_.size() > known) blocks_ = blocks;
    if (labels_.contains("Clauses affected:") && !is_table && !text_in(block).empty()) break;
  }
  for (const char* label : {"CR", "Title:", "Summary of change:", "Clauses affected:"}) {
    if (!labels_.contains(label))
      throw Error({path}, fmt::format("it is no change request form: no cell of a table has the text '{}'", label));
  }
}

// The value of an earlier request may look like a label, so the cell after a label is passed over.
void RequestForm::find_labels(const xmlNode* table) {
  std::vector<std::string_view> known(kAffectedParts.begin(), kAffectedParts.end());
  for (const CoverField& field : cover_fields()) known.push_back(field.label_on_form);
  std::erase(known, "");

  for (const xmlNode* row : parts_of(table, "tr")) {
    const std::vector<const xmlNode*> cells = parts_of(row, "tc");
    for (size_t at = 0; at < cells.size(); ++at) {
      for (const xmlNode* inner : parts_of(cells[at], "tbl")) find_labels(inner);
      const auto label = std::ranges::find(known, lower_case(text_in(cells[at])), lower_case);
      if (label == known.end() || at + 1 == cells.size()) continue;
      labels_.emplace(*label, Cell{cells, at});
      ++at;
    }
  }
}

std::string RequestForm::filled_in(const CoverValues& values) const {
  std::map<const xmlNode*, std::string> cells;
  const auto fill = [&](std::string_view label, int offset, const std::string& value) {
    const auto found = labels_.find(label);
    if (found != labels_.end()) {
      cells[found->second.beside(offset)] = value;
    } else if (!value.empty()) {
      throw Error({path_}, fmt::format("the form has no cell with the text '{}', so '{}' has no place", label,
                                       shorten(value, 40)));
    }
  };

  fill("CR", -1, values.at("specification"));
  const std::vector<std::string_view> affected = split_at(values.at("affects"), ',');
  for (const std::string_view part : kAffectedParts)
    fill(part, 1, std::ranges::count(affected, part, trim) > 0 ? "X" : "");
  for (const CoverField& field : cover_fields()) {
    const std::string& value = values.find(field.name)->second;
    const bool is_no = lower_case(value) == "no" || lower_case(value) == "n";
    if (field.name.starts_with("other-") && labels_.contains(field.label_on_form)) {
      const bool is_yes = !value.empty() && !is_no;
      fill(field.label_on_form, -2, is_yes ? "X" : "");
      fill(field.label_on_form, -1, is_no ? "X" : "");
      fill(field.label_on_form, 1, is_yes ? value : "TS/TR ... CR ...");
    } else if (!field.label_on_form.empty()) {
      fill(field.label_on_form, 1, value);
    }
  }

  std::string text = heading_lines(values);
  for (const xmlNode* block : blocks_) text += FormCopier{cells, addresses_}.copy(block) + "\n";
  return text;
}

std::string RequestForm::relationships() const {
  std::string text;
  for (const auto& [id, address] : addresses_) {
    const auto uses_it = [&, wanted = id](const xmlNode* block) { return has_hyperlink(block, wanted); };
    if (std::ranges::none_of(blocks_, uses_it)) continue;
    text += fmt::format(R"(<Relationship Id="form-{}" Type="{}/hyperlink" Target="{}" TargetMode="External"/>)",
                        as_markup_text(id), kRelationshipsNamespace, as_markup_text(address));
  }
  return text;
}

}  // namespace xsdlift::report
