#include "account/accept_list.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "datatypes/simple_types.h"
#include "schema/builtins.h"
#include "xml/encoding.h"

namespace xsdlift::account {
namespace {

constexpr std::string_view kListHeading = "# What the migration may do under --accept. Delete a line to withdraw it.\n";
constexpr std::string_view kNeedsNoApproval = "# Needs no approval: ";
constexpr std::string_view kNoBreakSpace = "\u00A0";

// On one line, and safe for a terminal.
std::string quoted(std::string_view value) {
  std::string text = "'";
  for (size_t at = 0; at < value.size();) {
    const size_t start = at;
    const char32_t code = next_character(value, at);
    const std::string_view character = value.substr(start, at - start);
    const bool is_plain =
        code >= ' ' && code != '\'' && code != '%' && character != kNoBreakSpace && printable(character) == character;
    text += is_plain ? std::string(character) : percent_encode(character, "");
  }
  return text + "'";
}

// What limits the line to the values that were seen, or nothing.
std::string values_in_list(const AccountLine& line, const Occurrences& found) {
  const bool is_always_empty = found.values == std::vector{LineValue{.before = ""}};
  if (found.has_more_values || found.values.empty() || (line.verb == Verb::kDropped && !is_always_empty)) return "";

  std::vector<std::string> texts;
  for (const LineValue& value : std::set(found.values.begin(), found.values.end())) texts.push_back(value_text(value));

  // Numbers of which none came twice are a sample of many.
  if (found.has_open_numbers && found.places == found.values.size()) texts.emplace_back("others");
  return " " + join(texts, ", ");
}

// Up to a comment. A value keeps its first apostrophe, to tell it from a word.
std::vector<std::string> words_of_line(std::string_view line, const Location& where) {
  const std::string text = replace_all(line, kNoBreakSpace, " ");
  std::vector<std::string> words;
  for (size_t at = text.find_first_not_of(kBlanks); at != std::string::npos && text[at] != '#';) {
    const bool is_value = text[at] == '\'';
    const size_t end = is_value ? text.find('\'', at + 1) : text.find_first_of(kBlanks, at);
    if (is_value && end == std::string::npos) throw Error(where, "a value lacks its closing apostrophe");

    words.push_back(text.substr(at, end - at));
    at = is_value ? text.find_first_not_of(", \t\n", end + 1) : text.find_first_not_of(kBlanks, end);
  }
  return words;
}

bool is_date_time(const std::string& text) {
  return text.ends_with('Z') && datatypes::SimpleTypes().accepts(*schema::builtin_type("dateTime"), text);
}

bool is_quoted(const std::string& word) { return word.starts_with('\''); }

// 'a', 'b'        'a' to 'b', others        to 'b'
ListedValues read_values(std::span<const std::string> words, Verb verb, const Location& where) {
  const auto take_value = [&]() -> std::optional<std::string> {
    if (words.empty() || !is_quoted(words[0])) return std::nullopt;
    return percent_decode(std::exchange(words, words.subspan(1))[0].substr(1));
  };
  const auto take_word = [&](std::string_view word) {
    const bool is_next = !words.empty() && words[0] == word;
    if (is_next) words = words.subspan(1);
    return is_next;
  };

  ListedValues listed;
  while (!words.empty()) {
    LineValue value;
    if (verb == Verb::kDropped || verb == Verb::kRewritten) value.before = take_value();
    if (verb == Verb::kAdded || (verb == Verb::kRewritten && take_word("to"))) value.after = take_value();
    if (verb == Verb::kDropped ? !value.before : !value.after) {
      throw Error(where,
                  "the values cannot be read; write 'a', 'b' for what is added or dropped, and 'a' to 'b', 'c' "
                  "to 'd' for what is rewritten");
    }
    listed.values.push_back(std::move(value));
    if (verb == Verb::kRewritten && take_word("others")) listed.accepts_others = true;
  }
  return listed;
}

}  // namespace

std::string value_text(const LineValue& value) {
  if (!value.after) return quoted(value.before.value_or(""));
  return (value.before ? quoted(*value.before) + " to " : "") + quoted(*value.after);
}

std::string accept_list_text(const AccountLines& lines, const std::string& clock) {
  std::string text = std::string(kListHeading) + "format-version 2\n";
  if (!clock.empty()) text += fmt::format("clock {}  # the time that stylesheets are given under this list\n", clock);
  std::string step;
  for (const auto& [line, found] : lines) {
    if (line.step != step) text += "\nmigration " + percent_encode(step = line.step, "/") + "\n";

    text += fmt::format("{}{}{}  # {}, such as {}\n", found.approval == Approval::kNeverNeeded ? kNeedsNoApproval : "",
                        line.text(), values_in_list(line, found), counted(found.documents, "document"),
                        printable(collapse(found.where.text())));
  }
  return text;
}

AcceptList::AcceptList(std::string_view bytes, const std::string& file, Waived waived) {
  const std::string text = replace_all(replace_all(xml::decode_plain_text(bytes, file), "\r\n", "\n"), "\r", "\n");
  Location where{file};
  std::string step;
  for (std::string_view line : split_lines(text)) {
    ++where.line;
    // Some of what version 1 let pass without approval needs it now.
    const bool is_waived = (version_ == 1 || waived == Waived::kListed) && line.starts_with(kNeedsNoApproval);
    if (is_waived && line.find("  # ") != std::string_view::npos) line.remove_prefix(kNeedsNoApproval.size());
    read_line(line, where, step);
  }
}

void AcceptList::read_line(std::string_view text, const Location& where, std::string& step) {
  const std::vector<std::string> words = words_of_line(text, where);
  if (words.empty()) return;

  const std::string first = lower_case(words[0]);
  if (words.size() == 2 && first == "format-version") {
    if (words[1] != "1" && words[1] != "2")
      throw Error(where,
                  fmt::format("format version {} needs a newer xsdlift; this one reads versions 1 and 2", words[1]));
    version_ = std::stoi(words[1]);
    return;
  }
  if (words.size() == 2 && first == "clock") {
    if (!is_date_time(words[1])) throw Error(where, "write the clock in UTC, such as 2030-01-31T08:00:00Z");
    clock_ = words[1];
    return;
  }
  if (words.size() == 2 && first == "migration") {
    step = percent_decode(words[1]);
    return;
  }

  const auto* verb_name = std::ranges::find(kVerbNames, first);
  const std::string path = words.size() > 1 ? words[1] : "";
  if (verb_name == kVerbNames.end() ||
      !(path.starts_with('/') || path.starts_with('{') || path.starts_with(kDeclaredAt))) {
    throw Error(where, fmt::format("'{}' is not a difference; a line has dropped, renamed, moved, rewritten, added, "
                                   "merged or split, and then a path",
                                   shorten(trim(text), 60)));
  }

  const auto verb = static_cast<Verb>(verb_name - kVerbNames.begin());
  auto values = std::find_if(words.begin() + 2, words.end(), is_quoted);
  if (values != words.end() && *(values - 1) == "to") --values;
  lines_.emplace(
      AccountLine{.step = step, .path = path, .verb = verb, .detail = join({words.begin() + 2, values}, " ")},
      read_values({values, words.end()}, verb, where));
  has_endings_ = has_endings_ || path.starts_with("//");
}

std::vector<const ListedValues*> AcceptList::find(AccountLine line, const std::string& migration) const {
  std::vector<std::string> paths{line.path};
  for (size_t slash = line.path.find('/'); has_endings_ && slash != std::string::npos;
       slash = line.path.find('/', slash + 1))
    paths.push_back("/" + line.path.substr(slash));

  std::vector<const ListedValues*> found;
  for (const std::string& step : std::set{migration, std::string()}) {
    for (const std::string& path : paths) {
      line.step = step;
      line.path = path;
      for (auto [each, end] = lines_.equal_range(line); each != end; ++each) found.push_back(&each->second);
    }
  }
  return found;
}

bool is_accept_list(std::string_view start) {
  try {
    return start.starts_with(kListHeading) || !AcceptList(start, "").empty();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace xsdlift::account
