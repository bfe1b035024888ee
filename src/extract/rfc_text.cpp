#include "extract/rfc_text.h"

#include <algorithm>

#include <set>
#include "base/text.h"
#include "xml/document.h"

namespace xsdlift::extract {
namespace {

bool is_footer(std::string_view line) {
  line = trim(line);
  const size_t open = line.rfind("[Page ");
  return open != std::string_view::npos && line.ends_with(']') && line.size() - open < 13;
}

// A heading starts in the first column: "4.1.  Schema", "Appendix A.  Schema" or "A.2.  Schema".
std::string section_in(const std::string& line) {
  std::vector<std::string> words = line.empty() || is_blank(line[0]) ? std::vector<std::string>{} : split_words(line);
  const bool is_appendix = !words.empty() && words[0] == "Appendix";
  if (is_appendix) words.erase(words.begin());
  if (words.size() < 2) return "";

  std::string number = words[0];
  const bool has_dot = number.find('.') != std::string::npos;
  while (number.ends_with('.') || number.ends_with(':')) number.pop_back();
  if (number.empty() || number.find_first_not_of("0123456789.", 1) != std::string::npos) return "";
  const bool is_letter = number[0] >= 'A' && number[0] <= 'Z';
  return (number[0] >= '0' && number[0] <= '9') || (is_letter && (has_dot || is_appendix)) ? number : "";
}

TextLines unfolded(TextLines lines) {
  TextLines joined;
  bool is_folded = false;
  bool has_two_marks = false;
  for (TextLine& line : lines) {
    if (line.text.find("line wrapping per") != std::string::npos)
      std::tie(is_folded, has_two_marks) = std::pair(true, line.text.find(R"('\\')") != std::string::npos);
    if (line.is_heading) is_folded = false;

    const std::string_view rest =
        std::string_view(line.text).substr(std::min(line.text.find_first_not_of(' '), line.text.size()));
    const bool continues = is_folded && !joined.empty() && joined.back().text.ends_with('\\') &&
                           (!has_two_marks || rest.starts_with('\\'));
    if (continues) joined.back().text.replace(joined.back().text.size() - 1, 1, rest.substr(has_two_marks ? 1 : 0));
    if (!continues) joined.push_back(std::move(line));
  }
  return joined;
}

std::set<std::string> internal_entities(std::string_view xml) {
  std::set<std::string> names{"amp", "lt", "gt", "quot", "apos"};
  for (size_t at = xml.find("<!ENTITY"); at != std::string_view::npos; at = xml.find("<!ENTITY", at + 1)) {
    const std::vector<std::string> words = split_words(xml.substr(at, 200));
    if (words.size() > 2 && (words[2][0] == '"' || words[2][0] == '\'')) names.insert(words[1]);
  }
  return names;
}

// A source takes its references and named characters from other files, which are never read. So they stay as text.
std::string with_foreign_entities_as_text(std::string_view xml) {
  const std::set<std::string> known = internal_entities(xml);
  std::string text;
  for (size_t at = 0; at < xml.size(); ++at) {
    if (xml.substr(at).starts_with("<![CDATA[")) {
      const size_t end = std::min(xml.find("]]>", at), xml.size() - 1);
      text += xml.substr(at, end - at);
      at = end;
    }
    text += xml[at];
    if (xml[at] != '&') continue;

    const std::string_view rest = xml.substr(at + 1, 200);
    if (!rest.starts_with('#') && !known.contains(std::string(rest.substr(0, rest.find(';'))))) text += "amp;";
  }
  return text;
}

void add_artwork(const xmlNode* parent, const std::string& section, TextLines& lines) {
  int count = 0;
  for (const xmlNode* child : xml::child_elements(parent)) {
    const std::string_view tag = xml::local_name(child);
    if (tag != "artwork" && tag != "sourcecode") {
      const bool is_appendix = xml::local_name(parent) == "back";
      if (tag == "section") ++count;
      const std::string own =
          is_appendix ? std::string(1, static_cast<char>('A' + (count + 25) % 26)) : std::to_string(count);
      const std::string inner = section.empty() ? own : section + "." + own;
      add_artwork(child, tag == "section" ? inner : section, lines);
      continue;
    }

    for (TextLine& line : numbered_lines(xml::own_text(child))) {
      line.number += xml::line_of(child) - 1;
      line.clause = section;
      lines.push_back(std::move(line));
    }
  }
}

}  // namespace

TextLines numbered_lines(std::string_view text) {
  const bool ends_lines_with_cr = text.find('\n') == std::string_view::npos;
  const std::string with_line_feeds = ends_lines_with_cr ? replace_all(text, "\r", "\n") : std::string(text);

  TextLines lines;
  for (std::string_view line : split_lines(with_line_feeds)) {
    while (line.ends_with('\n') || line.ends_with('\r')) line.remove_suffix(1);
    lines.push_back({std::string(line), static_cast<int>(lines.size()) + 1});
  }
  return lines;
}

TextLines lines_of_rfc_text(std::string_view text) {
  enum class Place { kInPage, kBeforeHeader, kAfterHeader };
  Place place = Place::kInPage;
  std::string section;
  TextLines lines;
  for (TextLine& line : numbered_lines(text)) {
    const bool has_form_feed = std::erase(line.text, '\f') > 0;
    if (has_form_feed || is_footer(line.text)) {
      while (!lines.empty() && is_blank(lines.back().text)) lines.pop_back();
      place = Place::kBeforeHeader;
    }
    if (place != Place::kInPage && (is_blank(line.text) || is_footer(line.text))) continue;

    const bool is_header = place == Place::kBeforeHeader && line.text.find_first_of("<>=") == std::string::npos;
    place = is_header ? Place::kAfterHeader : Place::kInPage;
    if (is_header) continue;

    line.is_heading = !section_in(line.text).empty();
    if (line.is_heading) section = section_in(line.text);
    line.clause = section;
    lines.push_back(std::move(line));
  }
  return unfolded(std::move(lines));
}

TextLines lines_of_rfc_source(std::string_view xml, const std::string& file) {
  const Document source = Document::parse(with_foreign_entities_as_text(xml), file);
  TextLines lines;
  add_artwork(source.root(), "", lines);
  return unfolded(std::move(lines));
}

}  // namespace xsdlift::extract
