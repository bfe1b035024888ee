#include "extract/request.h"

#include <fmt/format.h>
#include <random>

#include "extract/quotation.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

using extract::Places;
using Gap = extract::QuotedLine::Gap;

// A line is a letter, and a capital ends a declaration. '*' is a gap to anywhere, and '.' one within a declaration.
extract::Placements placed(std::string_view quotation, std::string_view text) {
  std::vector<extract::QuotedLine> quoted;
  Gap gap = Gap::kAny;
  for (const char c : quotation) {
    if (c != '*' && c != '.') quoted.push_back({{c}, gap});
    gap = c == '*' ? Gap::kAny : c == '.' ? Gap::kWithin : Gap::kUnlikely;
  }
  std::vector<extract::SourceLine> source;
  for (const char c : text) source.push_back({{c}, std::isupper(c) != 0});
  return extract::place_quotation(quoted, source);
}

TEST(Quotation, StaysTogether) { EXPECT_EQ(placed("xz", "axyEbxzE").first, (Places{5, 6})); }

TEST(Quotation, SaysWhenTwoPlacesFit) {
  EXPECT_EQ(placed("x", "axyEbxzE").first, (Places{1}));
  EXPECT_EQ(placed("x", "axyEbxzE").last, (Places{5}));
  EXPECT_EQ(placed("a*x", "axyEbxzE").last, (Places{0, 5}));
}

TEST(Quotation, StaysInItsDeclarationIfItCan) {
  EXPECT_EQ(placed("a.x", "ayxEbxzE").last, (Places{0, 2}));
  EXPECT_EQ(placed("a.z", "ayxEbxzE").first, (Places{0, 6}));
}

TEST(Quotation, GoesOnAfterALineThatIsNotThere) {
  EXPECT_EQ(placed("bqz", "axyEbxzE").first, (Places{4, std::nullopt, 6}));
}

extract::TextLines clause_of(const std::vector<std::string>& texts) {
  extract::TextLines lines{{.text = "7.1 Schema", .clause = "7.1", .is_heading = true, .starts_clause = true}};
  for (const std::string& text : texts) lines.push_back({.text = text, .clause = "7.1", .paragraph = lines.size()});
  return lines;
}

TEST(Request, TakesAnAttributeOnALineOfItsOwnForXml) {
  const extract::AppliedRequest applied =
      extract::apply_request({clause_of({"...", R"(min="0")", "..."}), clause_of({"...", R"(min="1")", "..."})},
                             clause_of({"<a", R"(min="0")", "/>", "<b", R"(min="0")", "/>"}));
  ASSERT_EQ(applied.remarks.size(), 1U);
  EXPECT_EQ(applied.remarks[0].kind, extract::AppliedRequest::Remark::Kind::kNotApplied);
  EXPECT_EQ(applied.remarks[0].text,
            R"(clause 7.1: the fragment fits in more than one place; quote more around min="0")");
}

// A specification of like lines, random edits, and a request that quotes a random amount around each.
class RandomRequest {
 public:
  explicit RandomRequest(unsigned seed) : random_(seed), context_(random_() % 8) {
    std::vector<std::string> texts;
    for (int type = 0; type < 6; ++type) {
      texts.push_back(fmt::format("<t name='{}'>", type));
      for (size_t count = 1 + random_() % 5; count > 0; --count)
        texts.push_back(fmt::format("<e name='{}'/>", random_() % 6));
      texts.emplace_back("</t>");
    }
    std::vector<bool> is_edited(texts.size());
    for (int edit = 0; edit < 3; ++edit) is_edited[random_() % texts.size()] = true;

    const extract::TextLine heading{.text = "7.1 Schema", .clause = "7.1", .is_heading = true, .starts_clause = true};
    specification = request[kOld] = request[kNew] = {heading};
    expected = heading.text + "\n";
    for (size_t at = 0; at < texts.size(); ++at) {
      const auto near = is_edited.begin() + static_cast<int>(at - std::min(at, context_));
      const auto far = is_edited.begin() + static_cast<int>(std::min(texts.size(), at + context_ + 1));
      add(texts[at], is_edited[at], std::find(near, far, true) != far);
    }
  }

  extract::TextLines specification;
  Pair<extract::TextLines> request;
  std::string expected;

 private:
  void add(const std::string& text, bool is_edited, bool is_quoted) {
    specification.push_back({.text = text, .clause = "7.1"});
    const bool is_kept = !is_edited || !text.starts_with("<e") || random_() % 2 == 0;
    const extract::TextLine line{.text = is_quoted ? text : "...", .clause = "7.1", .paragraph = ++paragraphs_};
    request[kOld].push_back(line);
    if (is_kept) request[kNew].push_back(line);
    if (is_kept) expected += text + "\n";
    if (!is_edited) return;
    request[kNew].push_back({.text = "<new/>", .clause = "7.1", .paragraph = ++paragraphs_});
    expected += "<new/>\n";
  }

  std::mt19937 random_;
  size_t context_;
  size_t paragraphs_ = 0;
};

TEST(Request, IsAppliedAsItWasMeantOrSaysThatItIsNot) {
  size_t applied_whole = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const RandomRequest made(seed);
    const extract::AppliedRequest applied = extract::apply_request(made.request, made.specification);
    const auto count = [&](auto kind) {
      return std::ranges::count(applied.remarks, kind, &extract::AppliedRequest::Remark::kind);
    };
    ASSERT_EQ(count(extract::AppliedRequest::Remark::Kind::kMisquoted), 0) << "seed " << seed;
    if (count(extract::AppliedRequest::Remark::Kind::kNotApplied) > 0) continue;

    std::string text;
    for (const extract::TextLine& each : applied.lines) text += each.text + "\n";
    EXPECT_EQ(text, made.expected) << "seed " << seed;
    ++applied_whole;
  }
  EXPECT_GT(applied_whole, 800U);
}

}  // namespace
}  // namespace xsdlift
