#include "derive/text/markup.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kWidth = 120;
constexpr size_t kContinuation = 4;
constexpr size_t kShortText = 60;

// Text that is broken into lines between the pieces that it is given.
class Lines {
 public:
  explicit Lines(size_t indent) : text_(indent, ' '), indent_(indent), column_(indent) {}

  bool fits(std::string_view piece) const { return column_ + count_characters(piece) + 3 <= kWidth; }

  // A blank at its start is left out at the start of a line.
  void add(std::string_view piece) {
    if (!fits(piece) && column_ > indent_ + kContinuation) break_line();
    if (text_.ends_with(' ') && piece.starts_with(' ')) piece.remove_prefix(1);
    text_ += piece;
    column_ += count_characters(piece);
  }

  void break_line() {
    column_ = indent_ + kContinuation;
    text_ += "\n" + std::string(column_, ' ');
  }

  const std::string& text() const { return text_; }

 private:
  std::string text_;
  size_t indent_;
  size_t column_;
};

// A piece starts at a blank, or follows a slash, outside any literal.
std::vector<std::string> pieces_of_xpath(std::string_view xpath) {
  std::vector<std::string> pieces{""};
  char quote = 0;
  for (size_t at = 0; at < xpath.size(); ++at) {
    const char c = xpath[at];
    const bool follows_step =
        at > 1 && xpath[at - 1] == '/' && c != '/' && xpath[at - 2] != ' ' && xpath[at - 2] != '/';
    if (quote == 0 && (c == ' ' || follows_step)) pieces.emplace_back();
    if (c == quote) {
      quote = 0;
    } else if (quote == 0 && (c == '\'' || c == '"')) {
      quote = c;
    }
    pieces.back() += c;
  }
  return pieces;
}

void add_attribute(const std::string& name, const std::string& value, Lines& lines) {
  const std::string start = " " + name + "=\"";
  const std::string whole = start + escape_attribute(value) + "\"";
  const bool is_xpath = name == "select" || name == "test" || name == "match";
  if (!is_xpath || lines.fits(whole)) return lines.add(whole);

  const std::vector<std::string> pieces = pieces_of_xpath(value);
  for (size_t at = 0; at < pieces.size(); ++at) {
    // Each alternative of a long pattern has a line of its own.
    if (name == "match" && pieces[at] == " |") lines.break_line();
    lines.add((at == 0 ? start : "") + escape_attribute(pieces[at]) + (at + 1 == pieces.size() ? "\"" : ""));
  }
}

Lines start_tag(const Markup& element, size_t indent) {
  Lines lines(indent);
  lines.add("<" + element.name);
  for (const auto& [name, value] : element.attributes) add_attribute(name, value, lines);
  return lines;
}

// Blanks around bare text would become part of it, so a longer text stands in several xsl:text.
std::string literal_text(const std::string& text, size_t indent) {
  std::string lines;
  const std::u32string characters = to_characters(text);
  for (size_t at = 0; at < characters.size(); at += kShortText) {
    const std::string piece = replace_all(escape_text(to_utf8(characters.substr(at, kShortText))), "\n", "&#10;");
    lines += std::string(indent, ' ') + "<xsl:text>" + piece + "</xsl:text>\n";
  }
  return lines;
}

}  // namespace

Markup xsl(const std::string& instruction, std::vector<std::pair<std::string, std::string>> attributes,
           std::vector<Markup> children) {
  return {"xsl:" + instruction, std::move(attributes), std::move(children)};
}

std::string markup_text(const Markup& element, size_t indent) {
  if (element.name.empty()) return literal_text(element.text, indent);
  const Lines start = start_tag(element, indent);
  if (element.children.empty()) return start.text() + "/>\n";

  const std::string end = "</" + element.name + ">\n";
  const Markup& first = element.children[0];
  const bool is_plain_text = element.children.size() == 1 && first.name.empty() && first.text == collapse(first.text);
  if (is_plain_text && start.fits(escape_text(first.text) + end))
    return start.text() + ">" + escape_text(first.text) + end;

  std::string text = start.text() + ">\n";
  for (const Markup& child : element.children) text += markup_text(child, indent + 2);
  return text + std::string(indent, ' ') + end;
}

std::string start_tag_text(const Markup& element) { return start_tag(element, 0).text() + ">\n"; }

std::string comment_text(const std::string& text, size_t indent) {
  const std::string safe = replace_all(replace_all(printable(collapse(text)), "--", "- -"), "--", "- -");
  Lines lines(indent);
  lines.add("<!--");
  for (const std::string& word : split_words(safe)) {
    for (const std::string& piece : pieces_of_xpath(" " + word)) lines.add(piece);
  }
  lines.add(" -->");
  return lines.text() + "\n";
}

}  // namespace xsdlift::derive
