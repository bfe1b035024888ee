#include "extract/examples.h"

#include <algorithm>
#include <span>

#include "base/text.h"
#include "extract/listings.h"
#include "extract/mending.h"

namespace xsdlift::extract {
namespace {

constexpr size_t kMostLinesOfStartTag = 40;

bool has_declaration(const TextLine& line) { return lower_case(plain_words(line.text)).starts_with("<?xml"); }

// The name of the line's first start tag, with its prefix. Empty if there is none.
std::string_view first_start_tag(std::string_view line) {
  for (size_t open = line.find('<'); open != std::string_view::npos; open = line.find('<', open + 1)) {
    const std::string_view rest = line.substr(open + 1);
    if (!rest.empty() && std::isalpha(static_cast<unsigned char>(rest[0])) != 0)
      return rest.substr(0, rest.find_first_of(" \t/>\xC2"));
  }
  return "";
}

bool starts_example(std::span<const TextLine> lines) {
  if (!is_markup_line(lines[0].text)) return false;
  if (has_declaration(lines[0])) return true;
  std::string tag;
  for (size_t at = 0; at < std::min(lines.size(), kMostLinesOfStartTag) && tag.find('>') == std::string::npos; ++at)
    tag += lines[at].text + " ";
  return !first_start_tag(lines[0].text).empty() && tag.find("xmlns") < tag.find('>');
}

// How many more elements of that name the text opens than it closes.
int still_open(std::string_view text, const std::string& name) {
  int open = 0;
  for (const std::string_view part : split_at(text, '<')) {
    const std::string_view tag = part.substr(0, part.find('>'));
    const bool is_whole = tag.size() < part.size() && tag.ends_with('/');
    if (tag.substr(0, tag.find_first_of(" \t\n\xC2")) == name && !is_whole) ++open;
    if (trim(tag) == "/" + name) --open;
  }
  return open;
}

size_t length_of_example(std::span<const TextLine> lines) {
  std::string root;
  std::string unread;  // A tag may go on in the next line.
  int open = 0;
  size_t length = 1;
  for (size_t at = 0; at < lines.size(); ++at) {
    if (at > 0 && (lines[at].is_heading || has_declaration(lines[at]))) break;
    const std::string line = plain_words(lines[at].text);
    if (root.empty() && !line.empty() && !line.starts_with('<') && !line.ends_with('>') && unread.empty()) break;
    if (root.empty() && !line.starts_with("<!")) root = first_start_tag(line);
    if (line.ends_with('>')) length = at + 1;

    unread += line + "\n";
    if (unread.rfind('<') != std::string::npos && unread.find('>', unread.rfind('<')) == std::string::npos) continue;
    open += root.empty() ? 0 : still_open(unread, root);
    unread.clear();
    if (!root.empty() && open <= 0) return at + 1;
  }
  return length;
}

Example example_of(std::span<const TextLine> lines) {
  Example example{.clause = lines[0].clause, .has_declaration = has_declaration(lines[0])};
  for (const TextLine& line : lines) {
    example.text += line.text + "\n";
    if (example.root.empty() && !trim(line.text).starts_with("<!")) example.root = first_start_tag(line.text);
  }
  example.root.erase(0, example.root.find(':') + 1);
  example.text.resize(std::min(example.text.rfind('>'), example.text.size() - 1) + 1);
  example.text = declared_as_utf8(with_plain_spaces_between_tags(example.text.substr(example.text.find('<'))));
  return example;
}

}  // namespace

std::vector<Example> examples_in(const Container& container) {
  std::vector<Example> examples;
  for (const auto& word : container.word_files) {
    const TextLines lines = without_listings(word->lines);
    for (std::span<const TextLine> rest = lines; !rest.empty();) {
      const size_t length = starts_example(rest) ? length_of_example(rest) : 0;
      if (length > 0) examples.push_back(example_of(rest.first(length)));
      rest = rest.subspan(std::max<size_t>(length, 1));
    }
  }
  std::erase_if(examples, [](const Example& each) { return each.root.empty(); });
  return examples;
}

}  // namespace xsdlift::extract
