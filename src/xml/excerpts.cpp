#include "xml/excerpts.h"

#include <algorithm>
#include <map>

#include "base/text.h"
#include "xml/encoding.h"

namespace xsdlift::xml {
namespace {

constexpr size_t kBytesReadAtOnce = size_t{64} << 10;
constexpr size_t kShortLine = 140;
constexpr size_t kKeptBytes = 1000;

class ExcerptCollector {
 public:
  explicit ExcerptCollector(const std::vector<TextPosition>& positions) : excerpts_(positions.size()) {
    for (size_t at = 0; at < positions.size(); ++at) {
      excerpts_[at].column = positions[at].column;
      by_line_.emplace(positions[at].line, &excerpts_[at]);
    }
  }

  bool is_done() const { return by_line_.lower_bound(here_.line) == by_line_.end(); }

  void add(std::string_view text) {
    for (const std::string_view piece : split_lines(text)) {
      const auto [first, last] = by_line_.equal_range(here_.line);
      for (auto each = first; each != last; ++each) extend(*each->second, piece);

      if (piece.ends_with('\n')) here_ = {here_.line + 1, 1};
      if (!piece.ends_with('\n')) here_.column += count_characters(piece);
    }
  }

  std::vector<std::string> result() const {
    std::vector<std::string> texts;
    for (const Excerpt& each : excerpts_) {
      const bool is_short =
          count_characters(trim(each.from_start)) <= kShortLine && each.from_start.size() < kKeptBytes;
      texts.push_back(to_utf8(to_characters(trim(is_short ? each.from_start : each.from_column))));
    }
    return texts;
  }

 private:
  struct Excerpt {
    uint64_t column = 0;
    std::string from_start;
    std::string from_column;
  };

  void extend(Excerpt& excerpt, std::string_view piece) const {
    excerpt.from_start += piece.substr(0, kKeptBytes - excerpt.from_start.size());
    if (excerpt.from_column.size() == kKeptBytes || here_.column + piece.size() < excerpt.column) return;

    size_t start = 0;
    for (uint64_t column = here_.column; column < excerpt.column && start < piece.size(); ++column)
      next_character(piece, start);
    excerpt.from_column += piece.substr(start, kKeptBytes - excerpt.from_column.size());
  }

  std::vector<Excerpt> excerpts_;
  std::multimap<int, Excerpt*> by_line_;
  TextPosition here_{1, 1};
};

}  // namespace

std::vector<std::string> excerpts_at(ByteSource& source, const std::vector<TextPosition>& positions) {
  ExcerptCollector collector(positions);
  std::string bytes = read_some(source, kBytesReadAtOnce);
  Decoder decoder(detect_encoding(bytes), "");
  bytes = std::string(decoder.after_mark(bytes));

  for (bool has_more = true; has_more && !collector.is_done();) {
    const std::string block = read_some(source, kBytesReadAtOnce);
    has_more = !block.empty();
    bytes += block;

    // A wrong byte is shown as U+FFFD, since it may be what the message is about.
    std::string text;
    std::string_view rest = bytes;
    const size_t waiting = has_more ? Decoder::kLongestCharacter : 0;
    for (decoder.decode(rest, text); rest.size() > waiting; decoder.decode(rest, text)) {
      text += "\uFFFD";
      rest.remove_prefix(1);
    }
    collector.add(text);
    bytes = std::string(rest);
  }
  return collector.result();
}

}  // namespace xsdlift::xml
