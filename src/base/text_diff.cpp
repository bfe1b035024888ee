#include "base/text_diff.h"

#include <fmt/format.h>

#include <algorithm>
#include <dtl/dtl.hpp>
#include <span>
#include <unordered_map>

#include "base/increasing_subsequence.h"
#include "base/text.h"

namespace xsdlift::inline base {
namespace {

using Tokens = std::span<const std::string_view>;
using Pairs = std::vector<std::pair<size_t, size_t>>;

constexpr size_t kContext = 3;
// dtl takes quadratic time and memory on unlike texts, so longer ones are cut at tokens that both have once.
constexpr size_t kMaxExactTokens = 1400;

struct Counts {
  size_t before = 0, after = 0, place = 0;
};

Pairs anchors(Tokens before, Tokens after) {
  std::unordered_map<std::string_view, Counts> counts;
  for (const std::string_view token : before) ++counts[token].before;
  for (size_t at = 0; at < after.size(); ++at) {
    Counts& count = counts[after[at]];
    ++count.after;
    count.place = at;
  }
  Pairs unique;
  for (size_t at = 0; at < before.size(); ++at) {
    const Counts& count = counts[before[at]];
    if (count.before == 1 && count.after == 1) unique.emplace_back(at, count.place);
  }
  std::vector<size_t> places(unique.size());
  std::ranges::transform(unique, places.begin(), &Pairs::value_type::second);
  Pairs chain;
  for (const size_t at : longest_increasing_subsequence(places)) chain.push_back(unique[at]);
  return chain;
}

// Appends the positions of the tokens that the two have in common.
void match(Tokens before, Tokens after, size_t old_start, size_t new_start, Pairs& pairs) {
  for (; !before.empty() && !after.empty() && before[0] == after[0];
       before = before.subspan(1), after = after.subspan(1)) {
    pairs.emplace_back(old_start++, new_start++);
  }
  if (before.empty() || after.empty()) return;
  if (before.size() + after.size() <= kMaxExactTokens) {
    dtl::Diff<std::string_view> diff({before.begin(), before.end()}, {after.begin(), after.end()});
    diff.compose();
    for (const auto& [token, info] : diff.getSes().getSequence()) {
      if (info.type == dtl::SES_COMMON) pairs.emplace_back(old_start, new_start);
      old_start += info.type != dtl::SES_ADD ? 1 : 0;
      new_start += info.type != dtl::SES_DELETE ? 1 : 0;
    }
    return;
  }
  Pairs cuts = anchors(before, after);
  if (cuts.empty() || cuts == Pairs{{0, 0}}) cuts = {{(before.size() + 1) / 2, (after.size() + 1) / 2}};
  cuts.emplace_back(before.size(), after.size());
  std::pair<size_t, size_t> from;
  for (const auto& cut : cuts) {
    match(before.subspan(from.first, cut.first - from.first), after.subspan(from.second, cut.second - from.second),
          old_start + from.first, new_start + from.second, pairs);
    from = cut;
  }
}

std::vector<std::string_view> split_tokens(std::string_view text) {
  const auto sort_of = [](char c) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || static_cast<unsigned char>(c) >= 0x80 || c == '-' ||
        c == '_' || c == '#')
      return 1;
    return c == ' ' || c == '\t' ? 2 : 0;
  };
  std::vector<std::string_view> tokens;
  for (size_t at = 0, end = 0; at < text.size(); at = end) {
    for (end = at + 1; end < text.size() && sort_of(text[at]) != 0 && sort_of(text[end]) == sort_of(text[at]);) ++end;
    tokens.push_back(text.substr(at, end - at));
  }
  return tokens;
}

std::string_view joined(const std::vector<std::string_view>& tokens, size_t begin, size_t end) {
  return begin == end ? "" : std::string_view(tokens[begin].data(), tokens[end - 1].data() + tokens[end - 1].size());
}

std::string header_name(const std::string& name) {
  const auto is_plain = [](char c) { return c != '"' && c != '\\' && static_cast<unsigned char>(c) >= ' '; };
  // `patch` drops a blank at the end of a name without quotes.
  if (std::ranges::all_of(name, is_plain) && !name.ends_with(' ')) {
    return name.find(' ') == std::string::npos ? name : name + "\t";
  }

  std::string quoted;
  for (const char c : name) {
    quoted += is_plain(c) ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return '"' + quoted + '"';
}

}  // namespace

std::vector<Stretch> align(const std::vector<std::string_view>& before, const std::vector<std::string_view>& after) {
  Pairs pairs;
  match(before, after, 0, 0, pairs);
  pairs.emplace_back(before.size(), after.size());
  std::vector<Stretch> stretches;
  size_t old_at = 0;
  size_t new_at = 0;
  for (const auto& [x, y] : pairs) {
    if (x > old_at || y > new_at) stretches.push_back({false, old_at, x, new_at, y});
    if (x == before.size()) break;
    if (stretches.empty() || !stretches.back().equal) stretches.push_back({true, x, x, y, y});
    stretches.back().old_end = old_at = x + 1;
    stretches.back().new_end = new_at = y + 1;
  }
  return stretches;
}

std::string unified_diff(std::string_view before, std::string_view after, const std::string& old_name,
                         const std::string& new_name) {
  if (before == after) return "";
  const std::vector<std::string_view> old_lines = split_lines(before);
  const std::vector<std::string_view> new_lines = split_lines(after);
  const std::vector<Stretch> stretches = align(old_lines, new_lines);
  std::string text = fmt::format("--- {}\n+++ {}\n", header_name(old_name), header_name(new_name));
  const auto print = [&](char mark, const std::vector<std::string_view>& lines, size_t begin, size_t end) {
    for (; begin < end; ++begin)
      text.append(1, mark)
          .append(lines[begin])
          .append(lines[begin].ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
  };
  const auto length = [&](size_t at) {
    return at < stretches.size() ? stretches[at].old_end - stretches[at].old_begin : 0;
  };
  const auto range = [](size_t begin, size_t end) {
    return fmt::format("{},{}", begin + (end > begin ? 1 : 0), end - begin);
  };
  for (size_t first = stretches[0].equal ? 1 : 0, last = 0; first < stretches.size(); first = last + 2) {
    for (last = first; last + 2 < stretches.size() && length(last + 1) <= 2 * kContext;) last += 2;
    const size_t lead = first == 0 ? 0 : std::min(kContext, length(first - 1));
    const size_t trail = std::min(kContext, length(last + 1));
    const Stretch& start = stretches[first];
    const Stretch& end = stretches[last];
    text += fmt::format("@@ -{} +{} @@\n", range(start.old_begin - lead, end.old_end + trail),
                        range(start.new_begin - lead, end.new_end + trail));
    print(' ', old_lines, start.old_begin - lead, start.old_begin);
    for (const Stretch& each : std::span(stretches).subspan(first, last - first + 1)) {
      print(each.equal ? ' ' : '-', old_lines, each.old_begin, each.old_end);
      if (!each.equal) print('+', new_lines, each.new_begin, each.new_end);
    }
    print(' ', old_lines, end.old_end, end.old_end + trail);
  }
  return text;
}

std::vector<Fragment> word_diff(std::string_view before, std::string_view after) {
  const std::vector<std::string_view> old_tokens = split_tokens(before);
  const std::vector<std::string_view> new_tokens = split_tokens(after);
  std::vector<Fragment> fragments;
  for (const Stretch& each : align(old_tokens, new_tokens)) {
    const std::string_view was = joined(old_tokens, each.old_begin, each.old_end);
    const std::string_view is = joined(new_tokens, each.new_begin, each.new_end);
    if (!was.empty()) fragments.push_back({each.equal ? Fragment::Side::kBoth : Fragment::Side::kRemoved, was});
    if (!is.empty() && !each.equal) fragments.push_back({Fragment::Side::kAdded, is});
  }
  return fragments;
}

}  // namespace xsdlift::inline base
