#include <fmt/format.h>

#include "support/scratch.h"

namespace xsdlift {
namespace {

class ReleaseNotes : public Scratch {
 protected:
  // The entries and their details, without empty lines.
  std::string notes(const std::string& before, const std::string& after) const {
    put("old.xsd", before);
    put("new.xsd", after);
    return sh("xsdlift diff old.xsd new.xsd --fail-on never --format changelog | sed -n '/^[- ]/p'").out;
  }

  std::string notes_of_models(const std::string& before, const std::string& after) const {
    return notes(root_with(particles(before)), root_with(particles(after)));
  }

  static std::string documented(const std::string& text) {
    return "<annotation><documentation>" + text + "</documentation></annotation>";
  }
  static std::string restricted(const std::string& facets) {
    return xsd("<element name='r'><simpleType><restriction base='xs:string'>" + facets +
               "</restriction></simpleType></element>");
  }
};

TEST_F(ReleaseNotes, ContentModels) {
  EXPECT_EQ(notes_of_models("a, b?, c?", "a"), "- `r` may no longer contain `b` or `c`.\n");
  EXPECT_EQ(notes_of_models("a, b", "a?, b?"), "- `r` may now leave out `a` and `b`.\n");
  EXPECT_EQ(notes_of_models("a+", "a"), "- `r` must now contain `a` (exactly once; before: at least once).\n");
  EXPECT_EQ(notes_of_models("a, b, c, d", "a, c, b, d"), "- `r` must now have `c` and `b` in this order.\n");
  EXPECT_EQ(notes_of_models("a, b", "a | b"), "- `r` may now contain only one of `a` and `b`.\n");
  EXPECT_EQ(notes_of_models("a, (b | c), d", "a, (b | c | d)"), "- `r` may no longer combine `b` or `c` with `d`.\n");
  EXPECT_EQ(notes_of_models("a, (b, c)?, d", "a, b?, (c, d)?"),
            "- `r` will now hold `a`, `b` (optional) and (a group (optional) of `c` and `d`).\n");
  EXPECT_EQ(notes_of_models("(a, x) | (b, x)", "(a | b), x"), "");
}

TEST_F(ReleaseNotes, AnElementMovesToAnotherParentOrIntoANewOne) {
  const auto wrapped = [](const std::string& content) {
    return "<element name='w'><complexType>" + particles(content) + "</complexType></element>";
  };
  const auto sequence = [](const std::string& content) { return root_with("<sequence>" + content + "</sequence>"); };
  EXPECT_EQ(notes(sequence(wrapped("a") + "<element name='x' type='xs:string'/>"), sequence(wrapped("a, x"))),
            "- `x` will now stand in `w`, and no longer in `r`.\n");
  EXPECT_EQ(sh("changes old.xsd new.xsd").exits(1).out,
            "backward breaking, forward breaking\nelement changed /r/w/x breaking breaking: the element x moved from "
            "/r to /r/w\n");
  EXPECT_THAT(notes(root_with(particles("a, b")), sequence(wrapped("a, b"))),
              HasSubstr("- `r` must now use `w` to hold `a` and `b`.\n"));
}

TEST_F(ReleaseNotes, WhatIsNewComesWithItsContentAndItsDocumentation) {
  const std::string address =
      "<complexType name='Address'>" + documented("Where it\n goes.") +
      "<sequence><element name='line' type='xs:string' maxOccurs='3'/><element name='city' "
      "type='xs:string'/></sequence>"
      "<attribute name='kind' default='home'><simpleType><restriction base='xs:string'><enumeration value='home'/>"
      "<enumeration value='work'>" +
      documented("By day.") + "</enumeration></restriction></simpleType></attribute></complexType>";
  EXPECT_EQ(notes(root_with(particles("a")), root_with("<sequence><element name='a' type='xs:string'/><element "
                                                       "name='to' type='Address' minOccurs='0'/></sequence>",
                                                       address)),
            "- `r` may now contain `to`.\n"
            "  `to` holds `line` (1 to 3 times) and `city`. It may have the attribute `kind`. *Where it goes.*\n"
            "  The attribute `kind` holds one of `home` or `work`. It is by default `home`.\n"
            "  `work`: *By day.*\n"
            "  `line` and `city` hold text.\n");
}

TEST_F(ReleaseNotes, ValuesAndConstraints) {
  EXPECT_EQ(notes(restricted("<maxLength value='9'/>"), restricted("<maxLength value='4'/><pattern value='a|b'/>")),
            "- `r` must now have a length of at most `4` (before: `9`) and match the pattern `a|b`.\n");
  const std::string list =
      "<element name='r'><complexType><sequence><element name='i' maxOccurs='9'><complexType><attribute name='k' "
      "type='xs:int'/></complexType></element></sequence></complexType>";
  EXPECT_EQ(notes(xsd(list + "</element>"),
                  xsd(list + "<unique name='u'><selector xpath='i'/><field xpath='@k'/></unique></element>")),
            "- `r` must now have a different `@k` for each `i`.\n");
}

TEST_F(ReleaseNotes, ValuesAreToldEvenIfTheirTypeChangesToo) {
  const std::string before = restricted("<enumeration value='a'/><enumeration value='b'/>");
  EXPECT_EQ(notes(before, replaced(replaced(before, "xs:string", "xs:token"), "'b'", "'c'")),
            "- `r` may now be `c`, and may no longer be `b`.\n");
}

TEST_F(ReleaseNotes, ASharedElementMayBeRequiredAtOnePlaceAndOptionalAtTheNext) {
  const auto using_group = [](const std::string& model) {
    return xsd(
        "<element name='p'><complexType><group ref='G'/></complexType></element>"
        "<element name='q'><complexType><group ref='G' minOccurs='0'/></complexType></element><group name='G'>" +
        particles(model) + "</group>");
  };
  EXPECT_EQ(notes(using_group("a, z"), using_group("a, b, z")),
            "- `p` must now contain `b`.\n  `b` holds text.\n- `q` may now contain `b`.\n");
}

TEST_F(ReleaseNotes, ALongListOfValuesIsWholeInEachFormatForPublication) {
  std::string facets = "<enumeration value='first'/>";
  for (int at = 0; at < 30; ++at) facets += fmt::format("<enumeration value='v{}'/>", at);
  EXPECT_THAT(notes(restricted("<enumeration value='first'/>"), restricted(facets)),
              testing::EndsWith("`v27`, `v28` or `v29`.\n"));
  EXPECT_THAT(sh("xsdlift diff old.xsd new.xsd --format markdown").out,
              testing::AllOf(HasSubstr("'v19' and 10 more"), HasSubstr("All 30 at `/r`: `v0`, "), HasSubstr("`v29`.")));
}

TEST_F(ReleaseNotes, TheTextOfASchemaStaysText) {
  const std::string hostile = "&lt;script>*a* [b](http://c) `d`";
  EXPECT_EQ(notes(restricted("<enumeration value='a'/>"),
                  restricted("<enumeration value='a'/><enumeration value='" + hostile + "'>" +
                             documented("&lt;b>@all_of&#10;# x") + "</enumeration>")),
            R"(- `r` may now be &lt;script&gt;\*a\* \[b\](http\://c) \`d\`.
  &lt;script&gt;\*a\* \[b\](http\://c) \`d\`: *&lt;b&gt;@&#8203;all\_of \# x*
)");
  const std::string page = sh("cp new.xsd '<i>.xsd'; xsdlift history old.xsd '<i>.xsd' --format html").out;
  EXPECT_THAT(page, testing::AllOf(HasSubstr("<code>&lt;script&gt;"), HasSubstr("&lt;i&gt;.xsd"),
                                   Not(HasSubstr("<script")), Not(HasSubstr("<b>"))));
}

TEST_F(ReleaseNotes, ManySmallChangesOfOneKindAreOneList) {
  const auto lists = [](const std::string& model) {
    std::string elements;
    for (const char* name : {"x", "y", "z"})
      elements +=
          fmt::format("<element name='{}'><complexType>{}</complexType></element>", name, particles(name + model));
    return xsd(elements);
  };
  EXPECT_EQ(notes(lists("1"), lists("1?")), "- These are now optional: `x1` in `x`, `y1` in `y` and `z1` in `z`.\n");
}

TEST_F(ReleaseNotes, AnIllegalSchemaIsNamedOnStandardError) {
  notes(restricted(""), restricted("<minLength value='2'/><maxLength value='1'/>"));
  EXPECT_THAT(sh("xsdlift diff old.xsd new.xsd --format changelog").exits(1).err,
              testing::StartsWith("The new schema is not legal: new.xsd:1: "));
}

TEST_F(ReleaseNotes, AnotherDescriptionOfANodeIsAPatch) {
  const std::string tree =
      "<MgmtTree><Node><NodeName>A</NodeName><DFProperties><Description>One</Description></DFProperties></Node></"
      "MgmtTree>";
  EXPECT_EQ(notes(tree, replaced(tree, "One", "Two")), "");
  EXPECT_EQ(sh("xsdlift diff old.xsd new.xsd --format changelog | tail -1").out,
            "The documentation of `A` changed. The same documents are valid as before. These changes call for a patch "
            "version step.\n");
}

TEST_F(ReleaseNotes, TheReviewPageOpensWithAnOverviewOfManyChanges) {
  const auto page = [&](const std::string& model) {
    notes_of_models("a, z", model);
    return sh("xsdlift review old.xsd new.xsd --out pack >/dev/null; cat pack/index.html").out;
  };
  EXPECT_THAT(page("a, b?"), Not(HasSubstr("<h2>Overview")));
  EXPECT_THAT(
      page("a, b?, c?, d?, e?, f?, g?, h?, i?, j?, k?, l?"),
      testing::ContainsRegex(
          R"(/r</th><td><a class="breaking" href="#c[0-9a-f]{12}">1</a></td><td></td><td></td><td><a [^>]*>11</a>)"));
}

}  // namespace
}  // namespace xsdlift
