#include "extract/mending.h"

#include <algorithm>
#include <vector>

#include "base/text.h"

namespace xsdlift::extract {
namespace {

bool is_tag(std::string_view piece) { return piece.starts_with('<') && !piece.starts_with("<!--"); }

// "xs:element" or "/xs:element". Empty for what is no start or end tag.
std::string_view name_in(std::string_view piece) {
  if (!is_tag(piece) || piece.starts_with("<?") || piece.starts_with("<!")) return "";
  return piece.substr(1, piece.find_first_of(" \t\r\n>") - 1);
}

// Tags, comments, and the texts between them.
std::vector<std::string_view> pieces_of(std::string_view text) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    size_t last = text.find('<') - 1;
    if (text.starts_with('<')) last = text.find('>', is_tag(text) ? 0 : text.find("-->"));
    pieces.push_back(text.substr(0, std::min(last, text.size() - 1) + 1));
    text.remove_prefix(pieces.back().size());
  }
  return pieces;
}

std::string mended_tag(std::string tag) {
  for (const char* quote : {"\u201C", "\u201D", "\u201E"}) tag = replace_all(tag, quote, "\"");
  tag = replace_all(tag, "\u00A0", " ");
  if (const size_t blank = tag.find(' '); blank != kNowhere && blank > 0 && tag[blank - 1] == ':') tag.erase(blank, 1);

  for (size_t at = tag.find("=http"); at != kNowhere; at = tag.find("=http", at + 1)) {
    if (std::count(tag.begin(), tag.begin() + static_cast<std::ptrdiff_t>(at), '"') % 2 == 1) continue;
    tag.insert(std::min(tag.find_first_of(" \t\n>", at), tag.size()), "\"").insert(at + 1, "\"");
  }
  return tag;
}

std::string with_end_tags_added(std::string_view text) {
  std::string mended;
  std::vector<std::string> end_tags;  // Of the open elements, each on a line with the indentation of its start tag.
  for (const std::string_view piece : pieces_of(text)) {
    const std::string_view name = name_in(piece);
    const size_t line_start = mended.rfind('\n') + 1;
    const bool is_in_type = end_tags.size() == 2 && end_tags.back().ends_with("Type>\n");
    const bool is_named_type = name.ends_with("Type") && piece.find("name=") != std::string_view::npos;
    const bool cannot_be_inside = is_named_type || name.ends_with("element") || name.ends_with("schema");
    if (is_in_type && cannot_be_inside && is_blank(mended.substr(line_start))) {
      mended.insert(line_start, end_tags.back());
      end_tags.pop_back();
    }

    if (name.starts_with('/') && !end_tags.empty()) {
      end_tags.pop_back();
    } else if (!name.empty() && !piece.ends_with("/>")) {
      const std::string line = mended.substr(mended.rfind('\n') + 1);
      end_tags.push_back((is_blank(line) ? line : "") + "</" + std::string(name) + ">\n");
    }
    mended += piece;
  }
  return end_tags.size() == 1 ? mended + end_tags[0] : mended;
}

}  // namespace

std::string with_tags_mended(std::string_view text) {
  std::string mended;
  for (const std::string_view piece : pieces_of(text)) mended += is_tag(piece) ? mended_tag(std::string(piece)) : piece;
  return mended;
}

std::string with_plain_spaces_between_tags(std::string_view text) {
  if (text.find("\u00A0") == std::string_view::npos) return std::string(text);
  std::string mended;
  bool is_in_documentation = false;
  for (const std::string_view piece : pieces_of(text)) {
    const std::string_view name = name_in(piece);
    if (name.ends_with("documentation") || name.ends_with("appinfo"))
      is_in_documentation = !piece.starts_with("</") && !piece.ends_with("/>");
    const bool is_layout = !is_in_documentation && plain_words(piece).empty();
    mended += is_layout ? replace_all(piece, "\u00A0", " ") : piece;
  }
  return mended;
}

std::string declared_as_utf8(std::string text) {
  const size_t end = text.starts_with("<?xml") ? text.find("?>") : 0;
  const size_t quote = text.find_first_of("\"'", text.find("encoding"));
  const size_t close = quote < end ? text.find(text[quote], quote + 1) : std::string::npos;
  if (close < end && lower_case(text.substr(quote + 1, close - quote - 1)) != "utf-8")
    text.replace(quote + 1, close - quote - 1, "UTF-8");
  return text;
}

std::string with_all_mended(std::string_view text) {
  return with_end_tags_added(with_plain_spaces_between_tags(with_tags_mended(text)));
}

}  // namespace xsdlift::extract
