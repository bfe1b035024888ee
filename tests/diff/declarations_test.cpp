#include "support/compared.h"

namespace xsdlift {
namespace {

using DeclarationDiff = Compared;

std::string valued(const std::string& base, const std::string& facets) {
  return root_with("<attribute name='v' use='required'><simpleType><restriction base='xs:" + base + "'>" + facets +
                   "</restriction></simpleType></attribute>");
}

std::string facet(const std::string& name, const std::string& value) { return "<" + name + " value='" + value + "'/>"; }

TEST_F(DeclarationDiff, FacetsAreJudgedOneByOne) {
  expect_changes(valued("int", facet("minInclusive", "0") + facet("maxInclusive", "10")),
                 valued("int", facet("minInclusive", "1") + facet("maxInclusive", "20")),
                 {"facet changed /r/@v breaking compatible", "facet changed /r/@v compatible breaking"});
  expect_changes(valued("int", facet("maxInclusive", "9")), valued("int", facet("maxExclusive", "10")),
                 {"facet removed /r/@v compatible compatible", "facet added /r/@v compatible compatible"});
  expect_changes(valued("token", facet("enumeration", "a") + facet("enumeration", "b")),
                 valued("token", facet("enumeration", "c") + facet("enumeration", "a")),
                 {"facet removed /r/@v breaking compatible", "facet added /r/@v compatible breaking"});
  expect_changes(valued("string", facet("pattern", "[A-Z]{2}[0-9]+")),
                 valued("string", facet("pattern", "[A-Z]+[0-9]*")), {"facet changed /r/@v compatible breaking"});
  expect_changes(valued("string", facet("pattern", "aa*")), valued("string", facet("pattern", "a+")),
                 {"facet changed /r/@v compatible compatible"});
  expect_changes(valued("string", facet("pattern", "[a-z]{3}")),
                 valued("string", facet("pattern", "[a-z]{3}") + facet("maxLength", "5")),
                 {"facet added /r/@v compatible compatible"});
  expect_changes(valued("date", ""), valued("date", facet("minInclusive", "2020-01-01")),
                 {"facet added /r/@v breaking compatible"});
  expect_changes(valued("decimal", facet("totalDigits", "4")), valued("decimal", facet("totalDigits", "04")), {});
  expect_changes(valued("string", facet("length", "2")),
                 valued("string", facet("length", "2") + facet("whiteSpace", "collapse")),
                 {"facet changed /r/@v breaking breaking"});
}

TEST_F(DeclarationDiff, TypesAreComparedByTheirValues) {
  expect_changes(valued("int", ""), valued("long", ""), {"type changed /r/@v compatible breaking"});
  expect_changes(valued("NCName", ""), valued("QName", ""), {"type changed /r/@v compatible breaking"});
  expect_changes(valued("int", facet("maxInclusive", "5")), valued("double", facet("maxInclusive", "9")),
                 {"type changed /r/@v compatible breaking"});
  expect_changes(valued("boolean", ""), valued("string", ""), {"type changed /r/@v compatible breaking"});
  expect_changes(valued("date", ""), valued("dateTime", ""), {"type changed /r/@v breaking breaking"});
  const auto made = [](const std::string& type) {
    return root_with("<attribute name='v'><simpleType>" + type + "</simpleType></attribute>");
  };
  expect_changes(made("<list itemType='xs:byte'/>"), made("<list itemType='xs:int'/>"),
                 {"type changed /r/@v compatible breaking"});
  expect_changes(made("<union memberTypes='xs:int xs:date'/>"),
                 made("<union memberTypes='xs:date xs:int xs:boolean'/>"), {"type changed /r/@v compatible breaking"});
}

TEST_F(DeclarationDiff, Attributes) {
  const auto with = [](const std::string& attributes) {
    return root_with("<attribute name='k' type='xs:int' " + attributes + "/>");
  };
  const std::string open = "<anyAttribute processContents='lax'/>";
  expect_changes(root_with(""), with("use='required'"), {"attribute added /r/@k breaking breaking"});
  expect_changes(with(""), with("use='required'"), {"attribute changed /r/@k breaking compatible"});
  expect_changes(with(""), with("use='prohibited'"), {"attribute removed /r/@k breaking compatible"});
  expect_changes(with("default='1'"), with("default='2'"), {"default changed /r/@k risky risky"});
  expect_changes(with("default='1'"), with("fixed='01'"), {"default changed /r/@k breaking compatible"});
  expect_changes(root_with(open), root_with(""), {"any-attribute removed /r/@* breaking compatible"});
  expect_changes(root_with(open), root_with("<attribute name='k' type='xs:int'/>" + open),
                 {"attribute added /r/@k risky compatible"});
}

TEST_F(DeclarationDiff, ElementProperties) {
  const auto with = [](const std::string& attributes) {
    return xsd("<element name='r' type='xs:int' " + attributes + "/>");
  };
  expect_changes(with("nillable='true'"), with(""), {"nillable changed /r breaking compatible"});
  expect_changes(with("default='1'"), with(""), {"default removed /r breaking compatible"});
  expect_changes(with(""), with("abstract='true'"), {"abstract changed /r breaking compatible"});
  const std::string plain = root_with(particles("a"));
  expect_changes(replaced(plain, "<xs:complexType>", "<xs:complexType mixed='true'>"), plain,
                 {"mixed changed /r breaking compatible"});
}

TEST_F(DeclarationDiff, AChangeInSomethingSharedIsReportedOnce) {
  const auto with = [](const std::string& model, const std::string& attributes) {
    return root_with(
        "<sequence><element name='x' type='T'/><element name='y' type='T'/><element name='z' type='U'/></sequence>",
        "<complexType name='T'><group ref='g'/><attributeGroup ref='h'/></complexType>"
        "<complexType name='U'><sequence><element name='u'/><group ref='g'/></sequence><attributeGroup "
        "ref='h'/></complexType>"
        "<group name='g'>" +
            particles(model) + "</group><attributeGroup name='h'>" + attributes + "</attributeGroup>");
  };
  expect_changes(with("a, b", ""), with("a, b?, c?", "<attribute name='k'/>"),
                 {"occurs changed /r/x/b compatible breaking", "element added /r/x/c compatible breaking",
                  "attribute added /r/x/@k compatible breaking"});
}

TEST_F(DeclarationDiff, RefactoringsAndSpellingsAreNoChanges) {
  const std::string flat = xsd("<element name='r' type='T'/><complexType name='T'>" + particles("a, b") +
                               "<attribute name='k'/></complexType>");
  expect_changes(
      flat,
      xsd("<complexType name='B'>" + particles("a") +
          "<attributeGroup ref='h'/></complexType><attributeGroup name='h'><attribute name='k'/></attributeGroup>"
          "<complexType name='T'><annotation/><complexContent><extension base='B'><group "
          "ref='g'/></extension></complexContent></complexType>"
          "<group name='g'>" +
          particles("b") + "</group><element name='r' type='T'/>"),
      {});
  expect_changes(flat, replace_all(replace_all(flat, "xs:", "xsd:"), "xmlns:xs=", "xmlns:xsd="), {});
}

TEST_F(DeclarationDiff, ARenamedTypeIsFollowed) {
  const auto with = [](const std::string& name, const std::string& model) {
    return xsd("<element name='r' type='" + name + "'/><complexType name='" + name + "'>" + particles(model) +
               "</complexType>");
  };
  expect_changes(with("T", "a"), with("U", "a, b?"),
                 {"type changed /r risky risky", "element added /r/b compatible breaking"});
}

TEST_F(DeclarationDiff, NamespacesAndForms) {
  const auto with = [](const std::string& attributes, const std::string& model) {
    return root_with(particles(model), "", attributes);
  };
  const std::string qualified = " elementFormDefault='qualified'";
  expect_changes(with("targetNamespace='urn:1'" + qualified, "a, b?"),
                 with("targetNamespace='urn:2'" + qualified, "a?"),
                 {"namespace changed / breaking breaking", "occurs changed /r/a compatible breaking",
                  "element removed /r/b breaking compatible"});
  expect_changes(with("", "a"), with("targetNamespace='urn:2'" + qualified, "a"),
                 {"namespace changed / breaking breaking"});
  expect_changes(with("targetNamespace='urn:1'", "a, b"), with("targetNamespace='urn:1'" + qualified, "a, b"),
                 {"namespace changed /r/a breaking breaking"});
}

TEST_F(DeclarationDiff, SubstitutionAndDerivation) {
  const auto group = [](const std::string& head, const std::string& member) {
    return root_with(
        "<sequence><element ref='h'/></sequence>",
        "<element name='h' type='xs:string' " + head + "/><element name='m' type='xs:string' " + member + "/>");
  };
  expect_changes(group("", "substitutionGroup='h'"), group("", ""), {"substitution removed /r/m breaking compatible"});
  expect_changes(group("", "substitutionGroup='h'"), group("block='substitution'", "substitutionGroup='h'"),
                 {"block changed /r/h breaking compatible"});
  const auto derived = [](const std::string& model) {
    return xsd("<element name='r' type='B'/><complexType name='B'/>" +
               (model.empty() ? ""
                              : "<complexType name='D'><complexContent><extension base='B'>" + particles(model) +
                                    "</extension></complexContent></complexType>"));
  };
  expect_changes(derived("a?"), derived("a"), {"occurs changed /r[@xsi:type='D']/a breaking compatible"});
  expect_changes(derived("a"), derived(""), {"type removed /r[@xsi:type='D'] breaking compatible"});
}

TEST_F(DeclarationDiff, EachMemberThatLeavesALargeGroupBreaks) {
  const auto group = [](bool is_whole) {
    std::string members = "<element name='h' type='xs:string'/>";
    for (int number = 0; number < 2000; ++number) {
      const std::string head = is_whole || number % 100 != 0 ? " substitutionGroup='h'/>" : "/>";
      members += "<element type='xs:string' name='m" + std::to_string(number) + "'" + head;
    }
    return root_with("<sequence><element ref='h'/></sequence>", members);
  };
  std::vector<std::string> expected;
  for (int number = 0; number < 2000; number += 100)
    expected.push_back("substitution removed /r/m" + std::to_string(number) + " breaking compatible");
  EXPECT_THAT(lines_of(compared(group(true), group(false))), UnorderedElementsAreArray(expected));
}

TEST_F(DeclarationDiff, RecursionEndsAndImpossibleContentBreaksNothing) {
  const auto tree = [](const std::string& type, const std::string& least) {
    return xsd("<element name='r' type='T'/><complexType name='T'><sequence><element name='n' type='T' minOccurs='" +
               least + "'/></sequence><attribute name='k' type='xs:" + type + "'/></complexType>");
  };
  expect_changes(tree("int", "0"), tree("byte", "0"), {"type changed /r/@k breaking compatible"});
  expect_changes(tree("int", "1"), tree("byte", "1"), {"type changed /r/@k compatible compatible"});
}

TEST_F(DeclarationDiff, AChainOfTypesDeeperThanAnyDocumentIsUnknown) {
  std::string chain = "<element name='r' type='T0'/>";
  for (int level = 0; level < 1500; ++level) {
    chain += "<complexType name='T" + std::to_string(level) + "'><sequence><element name='e' type='T" +
             std::to_string(level + 1) + "'/></sequence></complexType>";
  }
  const auto ending_in = [&](const std::string& base) {
    return xsd(chain + "<simpleType name='T1500'><restriction base='xs:" + base + "'/></simpleType>");
  };
  const diff::Comparison comparison = compared(ending_in("int"), ending_in("byte"));
  ASSERT_EQ(comparison.changes.size(), 1U);
  EXPECT_EQ(comparison.verdict(kBackward), prove::Verdict::kUnknown);
  EXPECT_THAT(comparison.changes[0].path, testing::StartsWith("//e/e/"));
  EXPECT_THAT(sh("xsdlift sample old.xsd --out o").exits(2).err,
              HasSubstr("elements nest deeper than the limit of 256"));
}

TEST_F(DeclarationDiff, KeysAndIds) {
  const auto list = [](const std::string& type, const std::string& constraint) {
    return xsd(
        "<element name='r'><complexType><sequence><element name='i' maxOccurs='unbounded'><complexType><attribute "
        "name='k' type='xs:" +
        type + "'/><attribute name='to' type='xs:NCName'/></complexType></element></sequence></complexType>" +
        constraint + "</element>");
  };
  const auto constraint = [](const std::string& kind, const std::string& name, const std::string& field,
                             const std::string& more = "") {
    return "<" + kind + " name='" + name + "' " + more + "><selector xpath='i'/><field xpath='@" + field + "'/></" +
           kind + ">";
  };
  const std::string key = constraint("key", "u", "k");
  expect_changes(list("NCName", ""), list("NCName", constraint("unique", "u", "k")),
                 {"identity added /r breaking compatible"});
  expect_changes(list("NCName", key), list("NCName", constraint("key", "other", "k")), {});
  expect_changes(list("NCName", key), list("NCName", constraint("unique", "u", "k")),
                 {"identity changed /r compatible breaking"});
  expect_changes(list("NCName", key), list("NCName", key + constraint("keyref", "f", "to", "refer='u'")),
                 {"identity added /r breaking compatible"});
  expect_changes(list("NCName", ""), list("ID", ""), {"type changed /r/i/@k breaking compatible"});
  const std::string referring = replaced(list("ID", ""), "'to' type='xs:NCName'", "'to' type='xs:IDREF'");
  EXPECT_EQ(compared(referring, replaced(referring, "<xs:attribute name='k' type='xs:ID'/>",
                                         "<xs:attribute name='k' type='xs:NCName'/>"))
                .verdict(kBackward),
            prove::Verdict::kBreaking);
}

TEST_F(DeclarationDiff, AnAssertionCanMakeUpForAContentModel) {
  const auto with = [](const std::string& inner) {
    return root_with("<sequence><element name='x' minOccurs='0'><complexType>" + particles(inner) +
                     "<assert test='a'/></complexType></element></sequence>");
  };
  expect_changes(with("a"), with("a?"), {"occurs changed /r/x/a compatible compatible"});
  expect_changes(with("a"), replaced(with("a"), "test='a'", "test='b'"),
                 {"assertion changed /r/x breaking compatible"});
}

TEST_F(DeclarationDiff, AConstraintWithRefSeesTheOneItRefersTo) {
  const auto selecting = [](const std::string& name) {
    return xsd("<element name='r'><complexType>" + particles("a*") +
               "</complexType><unique ref='u'/></element>"
               "<element name='o'><unique name='u'><selector xpath='" +
               name + "'/><field xpath='.'/></unique></element>");
  };
  EXPECT_EQ(compared(selecting("b"), selecting("a"), {"r"}).verdict(kBackward), prove::Verdict::kBreaking);
}

TEST_F(DeclarationDiff, ACompilationThatNeverEndsIsLeftBehind) {
  const std::string stalls =
      "<simpleType name='U'><union memberTypes='xs:date xs:int'/></simpleType><element name='h' type='U'/>"
      "<element name='m' type='xs:int' substitutionGroup='h'/>";
  put("a.xsd", root_with(particles("a?"), stalls));
  put("b.xsd", root_with(particles("a"), stalls));
  const Ran ran = sh("xsdlift diff a.xsd b.xsd --format json");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(ran.json()["changes"][0]["backward"]["witness"], "<r/>\n");
}

}  // namespace
}  // namespace xsdlift
