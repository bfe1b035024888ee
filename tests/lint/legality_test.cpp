#include "ddf/lint.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class Legality : public Scratch {
 protected:
  std::string clauses_in(const std::string& body) const {
    std::set<std::string> clauses;
    for (const lint::LintFinding& each : ddf::lint(session_, put("s.xsd", xsd(body)), {}).findings) {
      if (each.rule->severity == lint::Rule::Severity::kError) clauses.insert(each.clause);
    }
    return join({clauses.begin(), clauses.end()}, " ");
  }

  std::string clauses_in_derivation(const std::string& method, const std::string& base, const std::string& own) const {
    return clauses_in("<complexType name='B'>" + base + "</complexType><complexType name='D'><complexContent><" +
                      method + " base='B'>" + own + "</" + method + "></complexContent></complexType>");
  }

  std::string clauses_in_facets(const std::string& builtin, const std::string& base, const std::string& own) const {
    return clauses_in("<simpleType name='B'><restriction base='xs:" + builtin + "'>" + base +
                      "</restriction></simpleType><simpleType name='D'><restriction base='B'>" + own +
                      "</restriction></simpleType>");
  }
};

TEST_F(Legality, TheSchemaForSchemas) {
  EXPECT_EQ(clauses_in("<element name='a' minOccurs='0'/>"), "s4s-att-not-allowed");
  EXPECT_EQ(clauses_in("<element name='a' nillable='yes'/>"), "s4s-att-invalid-value");
  EXPECT_EQ(clauses_in("<complexType name='T'><attribute name='a'/><sequence/></complexType>"), "s4s-elt-must-match");
  EXPECT_EQ(clauses_in("<element name='a' default='1' fixed='1'/>"), "src-element.1");
  EXPECT_EQ(clauses_in("<element name='a' xmlns:o='urn:o' o:note='free'/>"), "");
}

TEST_F(Legality, ParticleRestriction) {
  const auto restricting = [&](const std::string& base, const std::string& own) {
    return clauses_in_derivation("restriction", particles(base), particles(own));
  };
  EXPECT_EQ(restricting("a?, b*", "b{1,2}"), "");
  EXPECT_EQ(restricting("(a | b){1,2}", "b, a"), "");
  EXPECT_EQ(restricting("a & b", "b, a"), "");
  EXPECT_EQ(restricting("any*", "a, b"), "");
  EXPECT_EQ(restricting("a, b", "a"), "cos-particle-restrict, rcase-Recurse.2.2");
  EXPECT_EQ(restricting("a, b", "a, b*"), "cos-particle-restrict, rcase-NameAndTypeOK.3");
  EXPECT_EQ(restricting("a?, b?", "a | b"), "cos-particle-restrict.2");
}

TEST_F(Legality, ARestrictionMayNameAnAbstractMember) {
  const auto with_member = [&](const std::string& attributes) {
    return clauses_in(
        "<element name='unit' abstract='true'/><element name='vehicle' abstract='true' " + attributes +
        "/><element name='truck' substitutionGroup='vehicle'/>"
        "<element name='boat' substitutionGroup='vehicle'/><element name='crew' substitutionGroup='unit'/>"
        "<complexType name='B'><sequence><element ref='unit'/></sequence></complexType>"
        "<complexType name='D'><complexContent><restriction base='B'>"
        "<sequence><element ref='vehicle'/></sequence></restriction></complexContent></complexType>");
  };
  EXPECT_EQ(with_member("substitutionGroup='unit'"), "");
  EXPECT_THAT(with_member(""), HasSubstr("cos-particle-restrict"));
}

TEST_F(Legality, AttributeUses) {
  const std::string base = "<attribute name='a' type='xs:int' use='required'/>";
  const auto restricting = [&](const std::string& own) { return clauses_in_derivation("restriction", base, own); };
  EXPECT_EQ(restricting("<attribute name='a' type='xs:byte' use='required'/>"), "");
  EXPECT_EQ(restricting("<attribute name='a' type='xs:int'/>"), "derivation-ok-restriction.2.1.1");
  EXPECT_EQ(restricting("<attribute name='a' use='required'/>"), "derivation-ok-restriction.2.1.2");
  EXPECT_EQ(restricting("<attribute name='b'/>"), "derivation-ok-restriction.2.2");
  EXPECT_EQ(restricting("<anyAttribute/>"), "derivation-ok-restriction.4.1");
  EXPECT_EQ(clauses_in_derivation("extension", base, "<attribute name='a'/>"), "ct-props-correct.4");
}

TEST_F(Legality, Facets) {
  EXPECT_EQ(clauses_in_facets("int", "<maxInclusive value='5'/>", "<maxExclusive value='5'/>"), "");
  EXPECT_EQ(clauses_in_facets("int", "<maxInclusive value='5'/>", "<maxInclusive value='6'/>"),
            "maxInclusive-valid-restriction");
  EXPECT_EQ(clauses_in_facets("string", "<minLength value='3'/>", "<maxLength value='2'/>"),
            "minLength-less-than-equal-to-maxLength");
  EXPECT_EQ(clauses_in_facets("int", "", "<length value='1'/>"), "cos-applicable-facets");
  EXPECT_EQ(clauses_in_facets("int", "", "<enumeration value='a'/>"), "enumeration-valid-restriction");
  EXPECT_EQ(clauses_in_facets("token", "", "<whiteSpace value='preserve'/>"), "whiteSpace-valid-restriction");
}

TEST_F(Legality, Redefinitions) {
  put("base.xsd", xsd("<group name='G'>" + particles("a, b?") + "</group><complexType name='T'/>"));
  const auto redefining = [&](const std::string& body) {
    return clauses_in("<redefine schemaLocation='base.xsd'>" + body + "</redefine>");
  };
  EXPECT_EQ(redefining("<group name='G'>" + particles("a") + "</group>"), "");
  EXPECT_EQ(redefining("<group name='G'>" + particles("c") + "</group>"),
            "src-redefine.6.2.2, cos-particle-restrict, rcase-Recurse.2.2");
  EXPECT_EQ(redefining("<complexType name='T'/>"), "src-redefine.5");
}

TEST_F(Legality, AnExtensionOfAnyTypeCompetesWithItsWildcard) {
  EXPECT_EQ(clauses_in("<complexType name='T' mixed='true'><complexContent><extension base='xs:anyType'>" +
                       particles("a") + "</extension></complexContent></complexType>"),
            "cos-nonambig");
}

}  // namespace
}  // namespace xsdlift
