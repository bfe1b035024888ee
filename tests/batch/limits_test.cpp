#include <fmt/format.h>

#include "sample/random.h"
#include "support/store.h"
#include "xml/tag_limit.h"

namespace xsdlift {
namespace {

using RunLimits = Stored;

std::string tag_with(int count, const char* form) {
  std::string tag = "<r";
  for (int number = 0; number < count; ++number) tag += fmt::format(fmt::runtime(form), number);
  return tag + "/>";
}

TEST_F(RunLimits, UnderACapOnMemoryALargeDocumentFailsAndTheRestGoesOn) {
  if (sh("ldd $(which xsdlift) | grep san").exit == 0) GTEST_SKIP() << "a sanitizer maps more than any cap";
  fill("store", 100);
  const std::string text = ue();
  const size_t start = text.find("<MCPTT-Group-Priority>");
  const std::string entry = text.substr(start, text.find("<MCPTT-Group-Priority>", start + 1) - start);
  std::string entries;
  while (entries.size() < 30'000'000) entries += entry;
  put("store/large", std::string(text).insert(start, entries));

  const Ran ran = sh("ulimit -v 500000; xsdlift migrate store --dry-run --jobs 16").exits(1);
  EXPECT_THAT(ran.out, testing::StartsWith("101 files: 100 migrated (100 exact), 1 failed."));
  EXPECT_THAT(ran.err, HasSubstr("store/large: out of memory"));

  for (const char* command : {"validate store --max-size 64M", "lint store/large", "migrate store --out out"}) {
    for (const int cap : {150'000, 200'000, 300'000}) {
      const Ran capped = sh(fmt::format("ulimit -v {}; xsdlift {}", cap, command));
      EXPECT_LE(capped.exit, 2) << command << " under " << cap;
      EXPECT_NE(capped.out + capped.err, "");
    }
  }
}

TEST_F(RunLimits, TooManyAttributesOrNamespacesAreRefused) {
  for (const std::string& tag :
       {tag_with(1001, " a{}=''"), tag_with(2001, " xmlns:a{}='urn:a'"), tag_with(200'000, " a{}=''")}) {
    put("d.xml", "\n" + tag);
    EXPECT_THAT(sh("xsdlift migrate d.xml --dry-run").exits(1).err,
                HasSubstr("d.xml:2: an element has more than the limit"));
    EXPECT_THAT(sh("xsdlift validate d.xml").exits(1).out,
                HasSubstr("d.xml:2: error: an element has more than the limit"));
  }
}

TEST(TagLimits, OnlyATagCountsHoweverTheTextIsParted) {
  const std::string tag = tag_with(xml::kMostInATag + 1, " a{}='>'");
  const std::string signs(xml::kBytesOfShortTag * 2, '=');
  const std::string harmless = fmt::format("<?p {0}?><r a='{1}'>{1}<!-- > {0} --><![CDATA[]>{0}]]>{2}", tag, signs,
                                           tag_with(xml::kMostInATag, " a{}=''"));

  sample::Random random(1);
  for (int round = 0; round < 40; ++round) {
    const std::string text = harmless + tag;
    const uint64_t most = round % 2 == 0 ? 4 : 70'000;
    xml::TagLimit limit;
    size_t found = std::string::npos;
    for (size_t at = 0, size = 0; at < text.size() && found == std::string::npos; at += size) {
      size = 1 + random.below(most);
      const size_t place = limit.find_excess(std::string_view(text).substr(at, size));
      if (place != std::string::npos) found = at + place;
    }
    EXPECT_EQ(found, text.rfind('='));
  }
}

TEST_F(RunLimits, ADeclarationThatContradictsTheByteOrderMarkDrawsAWarning) {
  put("d.xml", "\xEF\xBB\xBF" + replaced(ue(), "UTF-8", "utf-16"));
  const char* warning = "the declaration says utf-16, but the byte order mark UTF-8";
  EXPECT_THAT(sh("xsdlift validate d.xml").out, HasSubstr(warning));
  EXPECT_THAT(sh("xsdlift migrate d.xml --dry-run").err, HasSubstr(warning));
}

}  // namespace
}  // namespace xsdlift
