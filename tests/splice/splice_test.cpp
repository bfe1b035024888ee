#include "splice/splice.h"

#include "sample/random.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

std::string spliced(const std::string& input, const std::string& wanted) {
  return *splice::splice(IndexedDocument(input, {"in"}), Document::parse(wanted, "wanted").tree()).bytes;
}

TEST(Splice, KeepsEverySpellingThatItNeedNotTouch) {
  const std::string input =
      "<?xml version='1.0' standalone='yes' ?>\r\n<!DOCTYPE p:r [<!ENTITY e 'x'>]>\r\n<!-- c -->\r\n<p:r  "
      "xmlns:p='urn:p'\r\n\tk = 'v&#x41;' >\r\n"
      "\t<p:a><![CDATA[<&>]]>&e;&#233;&quot;</p:a >\r\n\t<p:b></p:b>\r\n\t<?pi x?>\r\n</p:r>";
  const std::string wanted = "<!-- c --><r xmlns='urn:p' k='vA'><a>&lt;&amp;>xé\"</a><b n='1'/><c/><?pi x?></r>";
  EXPECT_EQ(spliced(input, wanted), replaced(input, "<p:b></p:b>", "<p:b n='1'></p:b>\r\n\t<p:c/>"));
}

TEST(Splice, IndentsNewElementsLikeTheirNeighbours) {
  EXPECT_EQ(spliced("<r>\n   <a>\n      <b/>\n   </a>\n</r>\n", "<r><a><b/></a><n><m>1</m></n></r>"),
            "<r>\n   <a>\n      <b/>\n   </a>\n   <n>\n      <m>1</m>\n   </n>\n</r>\n");
  EXPECT_EQ(spliced("<r><a/></r>", "<r><a/><n><m>1</m></n></r>"), "<r><a/><n><m>1</m></n></r>");
}

TEST(Splice, WritesInTheEncodingOfTheInput) {
  for (const auto& [name, mark, word] : std::vector<std::array<std::string, 3>>{{"UTF-8", "\xEF\xBB\xBF", "소"},
                                                                                {"UTF-16LE", "\xFF\xFE", "소"},
                                                                                {"UTF-16BE", "\xFE\xFF", "é"},
                                                                                {"ISO-8859-1", "", "é"},
                                                                                {"windows-1252", "", "€"},
                                                                                {"EUC-KR", "", "소방"}}) {
    const std::string text = "<?xml version='1.0' encoding='" + name.substr(0, name.starts_with("UTF-16") ? 6 : 99) +
                             "'?><r>" + word + "</r>";
    const std::string wanted = "<r k='🚒'>" + word + "</r>";
    const std::string added = name.starts_with("UTF") ? "<r k=\"🚒\">" : "<r k=\"&#128658;\">";
    EXPECT_EQ(spliced(xml::encode(text, {name, mark}, ""), wanted),
              xml::encode(replaced(text, "<r>", added), {name, mark}, ""))
        << name;
  }
}

TEST(Splice, EditsInsideAnEntityThatHoldsMarkup) {
  const std::string output = spliced("<!DOCTYPE r [<!ENTITY e '<a>1</a>'>]><r xmlns='urn:r'>&e;<b/></r>",
                                     "<r xmlns='urn:r'><a k='1'>1</a><b/></r>");
  EXPECT_EQ(output, "<!DOCTYPE r [<!ENTITY e '<a>1</a>'>]><r xmlns='urn:r'><a k='1'>1</a><b/></r>");
}

std::string random_element(sample::Random& random, int depth) {
  const std::string name = random.pick(std::vector<std::string>{"a", "b", "p:a", "q:c"});
  std::string text = "<" + name +
                     random.pick(std::vector<std::string>{"", " k='1'", " k=\"&lt;\"  p:k='2' ", " xmlns='urn:d'",
                                                          " xmlns:p='urn:q'"}) +
                     ">";
  for (uint64_t left = depth == 0 ? 0 : random.below(4); left > 0; --left) {
    text += random.pick(std::vector<std::string>{"", "\n  ", "t&amp;", "<![CDATA[x]]>", "<!--c-->", "<?p?>"}) +
            random_element(random, depth - 1);
  }
  return text + random.pick(std::vector<std::string>{"", "v", " "}) + "</" + name + ">";
}

TEST(Splice, GivesAnyWantedTreeAndLeavesTheSameTreeAlone) {
  sample::Random random(3);
  const auto document = [&] {
    return "<r xmlns:p='urn:p' xmlns:q='urn:q'>" + random_element(random, 2) + "\n" + random_element(random, 2) +
           "</r>";
  };
  for (int round = 0; round < 400; ++round) {
    const std::string input = document();
    const std::string wanted = document();
    ASSERT_EQ(spliced(input, input), input);
    const std::string output = spliced(input, wanted);
    ASSERT_TRUE(splice::needs_no_edit(IndexedDocument(output, {"out"}), Document::parse(wanted, "wanted").tree(), {}))
        << input << "\n"
        << wanted;
  }
}

std::string refusal_of(const std::string& text) {
  try {
    Document::parse(text, "d.xml");
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(Parsing, RefusesWhatIsPastALimitOrOutsideTheFile) {
  const auto nested = [](size_t depth) {
    return join(std::vector<std::string>(depth, "<a>"), "") + join(std::vector<std::string>(depth, "</a>"), "");
  };
  EXPECT_EQ(refusal_of(nested(256)), "");
  EXPECT_EQ(refusal_of(nested(257)), "d.xml:1: elements nest deeper than the limit of 256");
  EXPECT_EQ(refusal_of("<!DOCTYPE r [<!ENTITY x SYSTEM 'other.txt'>]>\n<r>&x;</r>"),
            "d.xml:2: the external entity 'x' is never read; put its text in the file");
  std::string laughs = "<!DOCTYPE r [<!ENTITY e0 'ha'>";
  for (int level = 1; level <= 12; ++level)
    laughs += "<!ENTITY e" + std::to_string(level) + " '" +
              join(std::vector(10, "&e" + std::to_string(level - 1) + ";"), "") + "'>";
  EXPECT_EQ(refusal_of(laughs + "]><r>&e12;</r>"), "d.xml:1: entity expansion is past the limit of 8 MB and 16 levels");
  EXPECT_EQ(refusal_of("<r>\n\xE9</r>"),
            "d.xml:2: byte 0xE9 is not UTF-8; save the file as UTF-8, or declare its real encoding");
}

}  // namespace
}  // namespace xsdlift
