// A listing may be damaged, so it is found by its text and not by a parser. It starts at a schema or MgmtTree tag, or
// at the prolog directly before that, and ends at the first end tag. If another starts first, it was never closed.
#include "extract/listings.h"

#include <algorithm>
#include <array>
#include <map>

#include "base/text.h"
#include "extract/mending.h"

namespace xsdlift::extract {
namespace {

constexpr size_t kNowhere = std::string::npos;
constexpr size_t kLongestTag = 20'000;
constexpr size_t kLongestProlog = 100'000;

std::string_view tag_name_at(std::string_view text, size_t open) {
  const std::string_view rest = text.substr(open + 1, 80);
  return rest.substr(0, rest.find_first_of(" \t\n/><\xC2"));
}

std::string_view local_part(std::string_view name) { return name.substr(name.find(':') + 1); }

// A tag that has lost its '>' ends before the next one.
std::string_view tag_at(std::string_view text, size_t open) {
  std::string_view rest = text.substr(open, kLongestTag);
  rest = rest.substr(0, rest.find('<', 1));
  return rest.substr(0, std::min(rest.find('>'), rest.size() - 1) + 1);
}

std::map<std::string, std::string> attributes_in(std::string_view written) {
  const std::string tag = with_tags_mended(written);
  std::map<std::string, std::string> found;
  for (size_t equals = tag.find('='); equals != kNowhere; equals = tag.find('=', equals + 1)) {
    const std::string_view before = trim(std::string_view(tag).substr(0, equals));
    const size_t quote = tag.find_first_not_of(kBlanks, equals + 1);
    const size_t close = quote == kNowhere ? kNowhere : tag.find(tag[quote], quote + 1);
    if (close == kNowhere || (tag[quote] != '"' && tag[quote] != '\'')) continue;

    found.emplace(before.substr(before.find_last_of(" \t\n\"'") + 1), trim(tag.substr(quote + 1, close - quote - 1)));
    equals = close;
  }
  return found;
}

bool is_prolog(std::string_view text) {
  const std::string plain = replace_all(text, "\u00A0", " ");
  for (text = trim(plain); !text.empty();) {
    const bool has_subset = text.starts_with("<!DOCTYPE") && text.find('[') < text.find('>');
    const std::string_view close = text.starts_with("<!--") ? "-->" : ">";
    const size_t end = text.find(close, has_subset ? text.rfind(']') : 0);
    if ((!text.starts_with("<?") && !text.starts_with("<!")) || end == kNowhere) return false;
    text = trim(text.substr(end + close.size()));
  }
  return true;
}

class ListingFinder {
 public:
  ListingFinder(const TextLines& lines, bool is_xml) : lines_(lines), is_xml_(is_xml) {
    for (const TextLine& line : lines) {
      line_starts_.push_back(text_.size());
      text_.append(line.text).append("\n");
    }
  }

  std::vector<SchemaListing> run() {
    for (size_t open = text_.find('<'); open != kNowhere; open = text_.find('<', open + 1)) {
      if (is_xml_ && text_.compare(open, 4, "<!--") == 0) open = std::min(text_.find("-->", open), text_.size());
      if (open == text_.size()) break;
      if (text_[open + 1] == '/') {
        on_end_tag(open);
      } else {
        on_start_tag(open);
      }
    }
    if (start_ != kNowhere) close_listing(end_of_unclosed(lines_.size()), false);
    return std::move(found_);
  }

 private:
  void on_start_tag(size_t open) {
    const std::string_view name = tag_name_at(text_, open);
    const std::string_view local = local_part(name);
    if (local == "definitions" || local == "description" || local == "types") note_bindings(open);
    if (local != "schema" && local != "MgmtTree") return;

    // Prose may name the tag too.
    const std::string_view tag = tag_at(text_, open);
    const std::string binding = name == local ? "xmlns" : "xmlns:" + std::string(name.substr(0, name.find(':')));
    const bool inherits = bindings_.contains(binding) && bindings_.at(binding).ends_with("/XMLSchema");
    const bool starts_line = is_blank(
        replace_all(text_.substr(line_starts_[line_at(open)], open - line_starts_[line_at(open)]), "\u00A0", ""));
    if (local == "schema" ? !inherits && tag.find("XMLSchema") == kNowhere : !starts_line && text_[open - 1] != '>')
      return;

    if (start_ != kNowhere) close_listing(end_of_unclosed(line_at(open)), false);
    start_ = open;
    if (tag.ends_with("/>")) close_listing(open + tag.size(), true);
  }

  void on_end_tag(size_t open) {
    const std::string_view local = local_part(tag_name_at(text_, open + 1));
    if (start_ == kNowhere && local == "types") bindings_.clear();
    if (start_ != kNowhere && local == local_part(tag_name_at(text_, start_)))
      close_listing(open + tag_at(text_, open).size(), true);
  }

  void note_bindings(size_t open) {
    for (auto& [name, value] :
         start_ == kNowhere ? attributes_in(tag_at(text_, open)) : std::map<std::string, std::string>{}) {
      if (name.starts_with("xmlns")) bindings_[name] = value;
    }
  }

  size_t line_at(size_t offset) const {
    return static_cast<size_t>(std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin()) - 1;
  }

  // The end of the last line of its clause that begins with a tag, and is no part of the next prolog.
  size_t end_of_unclosed(size_t next_listing) const {
    size_t end = start_ + tag_at(text_, start_).size();
    for (size_t at = line_at(end - 1) + 1; at < next_listing && !lines_[at].is_heading; ++at) {
      const std::string_view line = trim(lines_[at].text);
      if (line.starts_with("<?xml") || line.starts_with("<!DOCTYPE")) break;
      if (is_markup_line(line) && line.ends_with('>')) end = line_starts_[at] + lines_[at].text.size();
    }
    return end;
  }

  size_t start_of_prolog() const {
    const size_t from = std::max(last_end_, start_ - std::min(start_, kLongestProlog));
    const std::string_view before = std::string_view(text_).substr(from, start_ - from);
    for (const char* opening : {"<?xml ", "<!DOCTYPE"}) {
      const size_t at = before.rfind(opening);
      if (at != kNowhere && is_prolog(before.substr(at))) return from + at;
    }
    return start_;
  }

  void close_listing(size_t end, bool is_closed) {
    const size_t begin = start_of_prolog();
    const std::string_view name = tag_name_at(text_, start_);
    std::map<std::string, std::string> own = attributes_in(tag_at(text_, start_));

    // In a WSDL, prefixes may be declared further out.
    std::string inherited;
    for (const auto& [binding, ns] : bindings_) {
      if (!own.contains(binding)) inherited += " " + binding + "=\"" + ns + "\"";
    }
    std::string text = text_.substr(begin, end - begin).insert(start_ - begin + 1 + name.size(), inherited) + "\n";

    found_.push_back({std::move(text), line_at(begin), line_at(end - 1), own["targetNamespace"],
                      local_part(name) == "MgmtTree", is_closed});
    last_end_ = is_closed ? end : start_;
    start_ = kNowhere;
  }

  const TextLines& lines_;
  bool is_xml_;
  std::string text_;
  std::vector<size_t> line_starts_;
  std::map<std::string, std::string> bindings_;
  size_t start_ = kNowhere;  // Of the open listing's root.
  size_t last_end_ = 0;
  std::vector<SchemaListing> found_;
};

}  // namespace

std::vector<SchemaListing> find_listings(const TextLines& lines, bool is_xml) {
  return ListingFinder(lines, is_xml).run();
}

bool is_markup_line(std::string_view line) { return plain_words(line).starts_with('<'); }

TextLines without_listings(TextLines lines) {
  for (const SchemaListing& listing : find_listings(lines, false)) {
    for (size_t at = listing.first_line; at <= listing.last_line; ++at) lines[at] = {.is_heading = true};
  }
  return lines;
}

}  // namespace xsdlift::extract
