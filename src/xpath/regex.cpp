#include "xpath/regex.h"

#include <fmt/format.h>

#include "base/text.h"
#include "language/characters.h"
#include "language/pattern.h"

namespace xsdlift::xpath {
namespace {

constexpr size_t kLongestProgram = 200'000;
constexpr int kDeepestGroup = 200;
constexpr uint64_t kInstructionsPerStep = 4;

// Calls `visit` for each character, and says whether it is plain: neither escaped nor inside a class.
template <class Visit>
void for_each_regex_character(std::string_view expression, Visit visit) {
  int classes = 0;
  bool is_escaped = false;
  for (const char c : expression) {
    if (!is_escaped && c == '[') ++classes;
    visit(c, classes == 0 && !is_escaped, is_escaped);
    if (!is_escaped && c == ']' && classes > 0) --classes;
    is_escaped = !is_escaped && c == '\\';
  }
}

}  // namespace

class RegexCompiler {
 public:
  RegexCompiler(Regex& regex, std::string_view expression, bool dot_takes_all)
      : regex_(regex), text_(to_characters(expression)), dot_takes_all_(dot_takes_all) {}

  void compile() {
    regex_.program_ = saved(0, branches(0));
    if (at_ < text_.size()) fail("a ')' has no '('");
    regex_.program_.push_back({Kind::kDone});
  }

 private:
  using Kind = Regex::Instruction::Kind;
  using Program = std::vector<Regex::Instruction>;

  [[noreturn]] void fail(const std::string& cause) const {
    throw DynamicError("FORX0002",
                       fmt::format("'{}' is no regular expression: {}", shorten(to_utf8(text_), 60), cause));
  }
  char32_t peek(size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : 0; }
  bool is_at_digit(size_t ahead = 0) const { return peek(ahead) >= '0' && peek(ahead) <= '9'; }
  bool take(char32_t wanted) {
    if (peek() != wanted) return false;
    ++at_;
    return true;
  }
  static int length(const Program& part) { return static_cast<int>(part.size()); }
  static void append(Program& program, const Program& part) {
    if (program.size() + part.size() > kLongestProgram) throw Undecided("a regular expression is too large");
    program.insert(program.end(), part.begin(), part.end());
  }
  static Program saved(size_t group, Program body) {
    body.insert(body.begin(), {Kind::kSave, static_cast<int>(2 * group)});
    body.push_back({Kind::kSave, static_cast<int>(2 * group + 1)});
    return body;
  }

  Program branches(int depth) {
    if (depth > kDeepestGroup) throw Undecided("the groups of a regular expression nest too deeply");
    Program program;
    std::vector<size_t> exits;
    for (Program branch = pieces(depth);; branch = pieces(depth)) {
      const bool is_last = !take('|');
      if (!is_last) program.push_back({Kind::kBranch, 1, length(branch) + 2});
      append(program, branch);
      if (is_last) break;
      exits.push_back(program.size());
      program.push_back({Kind::kJump});
    }
    for (const size_t exit : exits) program[exit].first = static_cast<int>(program.size() - exit);
    return program;
  }

  Program pieces(int depth) {
    Program program;
    while (peek() != 0 && peek() != '|' && peek() != ')') append(program, quantified(atom(depth)));
    return program;
  }

  Program quantified(const Program& body) {
    const size_t before = at_;
    const Occurs occurs = language::parse_quantifier(text_, at_);
    if (at_ == before) return body;
    const bool is_lazy = take('?');
    const auto branch = [&](int past) {
      return is_lazy ? Regex::Instruction{Kind::kBranch, past, 1} : Regex::Instruction{Kind::kBranch, 1, past};
    };

    Program program;
    for (uint64_t round = 0; round < occurs.min; ++round) append(program, body);
    if (occurs.max == schema::kUnbounded) {
      program.push_back(branch(length(body) + 2));
      append(program, body);
      program.push_back({Kind::kJump, -length(body) - 1});
      return program;
    }
    for (uint64_t left = occurs.max - occurs.min; left > 0; --left) {
      program.push_back(
          branch(static_cast<int>(std::min<uint64_t>(left, kLongestProgram) * (body.size() + 1) % INT_MAX)));
      append(program, body);
    }
    return program;
  }

  Program atom(int depth) {
    if (take('^')) return {{Kind::kLineStart}};
    if (take('$')) return {{Kind::kLineEnd}};
    if (peek() == '\\' && is_at_digit(1)) return back_reference();
    if (!take('(')) return {{Kind::kCharacter, character_set()}};

    const size_t group = regex_.groups_++;
    Program body = saved(group, branches(depth + 1));
    if (!take(')')) fail("a '(' is not closed");
    closed_groups_.insert(group);
    return body;
  }

  Program back_reference() {
    size_t group = text_[at_ + 1] - '0';
    for (at_ += 2; is_at_digit() && group * 10 + (peek() - '0') < regex_.groups_; ++at_)
      group = group * 10 + (peek() - '0');
    if (!closed_groups_.contains(group)) fail("a back-reference has no group before it");
    regex_.has_back_reference_ = true;
    return {{Kind::kBackReference, static_cast<int>(group)}};
  }

  int character_set() {
    const bool is_negated = peek() == '[' && peek(1) == '^';
    const bool has_cases = regex_.ignores_case_ && peek() != '\\';
    language::SymbolSet set =
        dot_takes_all_ && take('.') ? language::xml_characters() : language::parse_character_set(text_, at_);
    if (has_cases)
      set = is_negated ? language::all_but(language::in_both_cases(language::all_but(set)))
                       : language::in_both_cases(set);
    regex_.sets_.push_back(std::move(set));
    return static_cast<int>(regex_.sets_.size() - 1);
  }

  Regex& regex_;
  language::Word text_;
  bool dot_takes_all_;
  size_t at_ = 0;
  std::set<size_t> closed_groups_;
};

class RegexRun {
 public:
  RegexRun(const Regex& regex, const language::Word& text, Budget& budget)
      : regex_(regex), text_(text), budget_(budget), slots_(2 * regex.groups_, std::string::npos) {
    const uint64_t places = uint64_t{regex.program_.size()} * (text.size() + 1);
    budget.spend(places / 256);
    tried_.resize(static_cast<size_t>(places));
  }

  std::optional<Regex::Match> match_at(size_t start) {
    for (waiting_ = {{0, start}}; !waiting_.empty();) {
      const Choice choice = waiting_.back();
      waiting_.pop_back();
      if (choice.kind == Choice::Kind::kRestoreSlot) {
        slots_[choice.index] = choice.position;
      } else if (choice.kind == Choice::Kind::kForget) {
        tried_[choice.index] = false;
      } else if (reaches_end(choice.index, choice.position)) {
        // The next match starts where this one ends, and may take the same branches there.
        std::fill_n(tried_.begin() + static_cast<ptrdiff_t>(slots_[1] * regex_.program_.size()), regex_.program_.size(),
                    false);
        return std::exchange(slots_, Regex::Match(slots_.size(), std::string::npos));
      }
    }
    return std::nullopt;
  }

 private:
  using Kind = Regex::Instruction::Kind;

  struct Choice {
    enum class Kind { kTry, kRestoreSlot, kForget };

    size_t index;  // Of an instruction, a slot, or a place in `tried_`.
    size_t position;
    Kind kind = Kind::kTry;
  };

  bool reaches_end(size_t at, size_t position) {
    for (;; ++at) {
      if (++instructions_ % kInstructionsPerStep == 0) budget_.spend(1);
      const Regex::Instruction& instruction = regex_.program_[at];
      const auto first = static_cast<size_t>(instruction.first);
      switch (instruction.kind) {
        case Kind::kCharacter:
          if (position == text_.size() || !regex_.sets_[first].contains(text_[position++])) return false;
          break;
        case Kind::kBranch: {
          const size_t place = position * regex_.program_.size() + at;
          if (tried_[place]) return false;
          tried_[place] = true;
          // With other groups, the same place may match after all. The mark then only ends empty loops.
          if (regex_.has_back_reference_) waiting_.push_back({place, 0, Choice::Kind::kForget});
          waiting_.push_back({at + static_cast<size_t>(instruction.second), position});
          [[fallthrough]];
        }
        case Kind::kJump:
          at += first - 1;
          break;
        case Kind::kSave:
          waiting_.push_back({first, std::exchange(slots_[first], position), Choice::Kind::kRestoreSlot});
          break;
        case Kind::kBackReference: {
          const std::optional<size_t> end = end_of_repetition(first, position);
          if (!end) return false;
          position = *end;
          break;
        }
        case Kind::kLineStart:
          if (position > 0 && !(regex_.is_multiline_ && text_[position - 1] == '\n')) return false;
          break;
        case Kind::kLineEnd:
          if (position < text_.size() && !(regex_.is_multiline_ && text_[position] == '\n')) return false;
          break;
        case Kind::kDone:
          return true;
      }
    }
  }

  std::optional<size_t> end_of_repetition(size_t group, size_t position) const {
    if (slots_[2 * group + 1] == std::string::npos) return position;
    const size_t size = slots_[2 * group + 1] - slots_[2 * group];
    budget_.spend(size / kInstructionsPerStep);
    const auto part_at = [&](size_t start) {
      const language::Word part = text_.substr(start, size);
      return regex_.ignores_case_ ? language::in_case(language::Case::kLower, part) : part;
    };
    return part_at(slots_[2 * group]) == part_at(position) ? std::optional(position + size) : std::nullopt;
  }

  const Regex& regex_;
  const language::Word& text_;
  Budget& budget_;
  Regex::Match slots_;
  std::vector<bool> tried_;  // By position and instruction.
  std::vector<Choice> waiting_;
  uint64_t instructions_ = 0;
};

Regex::Regex(std::string_view expression, std::string_view flags) {
  if (flags.find_first_not_of("smix") != std::string_view::npos)
    throw DynamicError("FORX0001", fmt::format("'{}' are no flags of a regular expression", shorten(flags, 20)));
  const auto has = [&](char flag) { return flags.find(flag) != std::string_view::npos; };
  is_multiline_ = has('m');
  ignores_case_ = has('i');

  std::string compact;
  for_each_regex_character(expression, [&](char c, bool is_plain, bool /*is_escaped*/) {
    if (!is_plain || !is_blank(c) || !has('x')) compact += c;
  });
  try {
    RegexCompiler(*this, compact, has('s')).compile();
  } catch (const Error& error) {
    throw DynamicError("FORX0002", error.cause());
  }
}

std::vector<Regex::Match> Regex::matches_in(const language::Word& text, size_t most, Budget& budget) const {
  RegexRun run(*this, text, budget);
  std::vector<Match> matches;
  for (size_t start = 0; start <= text.size() && matches.size() < most; ++start) {
    std::optional<Match> match = run.match_at(start);
    if (!match) continue;
    start = std::max(start + 1, (*match)[1]) - 1;
    matches.push_back(std::move(*match));
  }
  return matches;
}

std::optional<std::string> as_xsd_pattern(std::string_view expression) {
  // An anchor becomes a control character, which no XML text has.
  constexpr char kStart = '\1';
  constexpr char kEnd = '\2';
  std::vector<std::string> branches(1);
  int depth = 0;
  bool has_back_reference = false;
  for_each_regex_character(expression, [&](char c, bool is_plain, bool is_escaped) {
    if (is_escaped && c >= '0' && c <= '9') has_back_reference = true;
    if (is_plain && c == '(') ++depth;
    if (is_plain && c == ')') --depth;
    if (is_plain && (c == '^' || c == '$')) c = c == '^' ? kStart : kEnd;
    if (is_plain && c == '|' && depth == 0) {
      branches.emplace_back();
    } else {
      branches.back() += c;
    }
  });

  const std::string anything = R"([\s\S]*)";
  for (std::string& branch : branches) {
    branch = branch.starts_with(kStart) ? branch.substr(1) : anything + branch;
    branch = branch.ends_with(kEnd) ? branch.substr(0, branch.size() - 1) : branch + anything;
    if (has_back_reference || branch.find_first_of({kStart, kEnd}) != std::string::npos) return std::nullopt;
  }
  try {
    const Regex checked(expression, "");
    language::Terms terms;
    language::parse_pattern(terms, join(branches, "|"), XsdVersion::k11);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
  return join(branches, "|");
}

}  // namespace xsdlift::xpath
