#include "ddf/lint.h"

#include "support/scratch.h"

namespace xsdlift {
namespace {

class Linting : public Scratch {
 protected:
  std::multiset<std::string> rules_in(const std::string& path) const {
    std::multiset<std::string> rules;
    for (const lint::LintFinding& finding : ddf::lint(session_, path, {}).findings) rules.emplace(finding.rule->name);
    return rules;
  }

  std::multiset<std::string> rules_in_example(const std::string& text) const {
    if (text.starts_with("<Node>")) return rules_in(put("e.xml", "<MgmtTree>" + text + "</MgmtTree>"));
    return rules_in(put("e.xsd", xsd(text)));
  }
};

TEST_F(Linting, EachRuleHasABadAndAGoodExampleInTheManual) {
  const std::string page = source_file("docs/rules.md");
  for (const lint::Rule* each : ddf::all_rules()) {
    const lint::Rule& rule = *each;
    const size_t heading = page.find("\n### " + std::string(rule.name) + "\n");
    ASSERT_NE(heading, std::string::npos) << rule.name;
    const size_t bad = page.find("<!-- bad -->\n", heading) + 13;
    const size_t good = page.find("<!-- good -->\n", heading);
    EXPECT_EQ(rules_in_example(page.substr(bad, good - bad)), std::multiset{std::string(rule.name)}) << rule.name;
    EXPECT_THAT(rules_in_example(page.substr(good + 14, page.find("```", good) - good - 14)), IsEmpty()) << rule.name;
  }
}

TEST_F(Linting, FindsTheRelease13DefectsAndNoneAfterTheCorrection) {
  EXPECT_THAT(rules_in(at("schemas/r13/mcptt-ue-config.xsd")),
              ElementsAre("list-of-one", "list-without-index", "redundant-extension", "redundant-extension",
                          "required-extension", "required-extension"));
  EXPECT_EQ(sh("xsdlift lint schemas/fixed").out, "0 errors, 0 warnings.\n");
  const Ran ran =
      sh("xsdlift lint schemas/r13/mcptt-ue-config.xsd --disable required-extension,redundant-extension --format json");
  EXPECT_EQ(ran.exit, 0);
  EXPECT_EQ(ran.json()["findings"].size(), 2U);
  EXPECT_EQ(sh("xsdlift lint schemas/fixed --disable no-such-rule").exit, 2);
}

TEST_F(Linting, TheFixesForRelease13AreTheCorrections) {
  EXPECT_THAT(sh("xsdlift lint schemas/r13/mcptt-ue-config.xsd --fix fixed.xsd").out,
              HasSubstr("Fixed 6 of 6 findings in fixed.xsd. What that changes:"));
  EXPECT_EQ(sh("xsdlift diff fixed.xsd schemas/fixed/mcptt-ue-config.xsd --format json").json()["changes"].size(), 0U);
}

TEST_F(Linting, CopiesOfAFaultyListDoNotOutvoteTheSoundOnes) {
  const auto list = [](const std::string& name, const std::string& attribute) {
    return "<element name='" + name + "' maxOccurs='unbounded'><complexType>" + particles("x") + attribute +
           "</complexType></element>";
  };
  std::string content = list("a", "<attribute name='index'/>") + list("b", "<attribute name='index'/>");
  for (const char* name : {"c", "d", "e"})
    content += std::string("<element name='") + name + "'><complexType><sequence>" + list("priority", "") +
               "</sequence></complexType></element>";
  EXPECT_THAT(rules_in(put("s.xsd", root_with("<sequence>" + content + "</sequence>"))),
              ElementsAre("list-without-index", "list-without-index", "list-without-index"));
}

TEST_F(Linting, AnAmbiguityShowsBothParticlesAndItsFixKeepsTheBytes) {
  const std::string schema = root_with(
      "<sequence>\r\n<element name='a'/><element name='b' minOccurs='0'/>\r\n<any   namespace = '##any' "
      "minOccurs='0'></any>\r\n</sequence>",
      "", "targetNamespace='urn:t' elementFormDefault='qualified'");
  put("s.xsd", schema);
  const Ran ran = sh("xsdlift lint s.xsd");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(
      ran.out,
      R"(s.xsd:3: error: the content model breaks Unique Particle Attribution: with the children <a>, <b>, the last one fits both the element b at line 2 and the wildcard ##any strict at line 3 (cos-nonambig) [ambiguous-content]
     2 | <xs:element name='a'/><xs:element name='b' minOccurs='0'/>
     3 | <xs:any   namespace = '##any' minOccurs='0'></xs:any>
  fix (--fix does it): write namespace="##other" on the wildcard
1 error, 0 warnings.
)");
  EXPECT_EQ(sh("xsdlift lint s.xsd --fix out/s.xsd --format json").exits(1).json()["diff"]["backward"], "breaking");
  EXPECT_EQ(get("out/s.xsd"), replaced(schema, "##any", "##other"));
  EXPECT_EQ(sh("xsdlift lint s.xsd --format sarif")
                .exits(1)
                .json()["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["region"]["startLine"],
            3);
}

TEST_F(Linting, ADdfMessageHasTheNodesPath) {
  put("t.xml",
      "<MgmtTree><Node><NodeName/><Node><NodeName>L</NodeName><DFProperties>\n<DFType/></DFProperties></Node></Node></"
      "MgmtTree>");
  const report::Json finding = sh("xsdlift lint t.xml --format json").exits(1).json()["findings"][0];
  EXPECT_EQ(finding["message"], "<X>/L: DFType is empty; it needs a MIME type or a DDFName");
  EXPECT_EQ(finding["line"], 2);
}

}  // namespace
}  // namespace xsdlift
