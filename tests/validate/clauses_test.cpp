#include "support/scratch.h"
#include "validate/schema_validator.h"

namespace xsdlift {
namespace {

class Clauses : public Scratch {
 protected:
  // Each document, with "path clause" for each of its faults.
  void expect_faults(const std::string& schema, const std::vector<std::pair<std::string, std::string>>& documents) {
    const validate::SchemaValidator checker(session_, put("s.xsd", schema));
    for (auto [text, expected] : documents) {
      text.insert(text.find_first_of(" />", text.rfind("<r", text.find("</"))),
                  " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xmlns:xs='http://www.w3.org/2001/XMLSchema'");
      std::vector<std::string> found;
      for (const validate::Fault& each : checker.faults(Document::parse(text, "d.xml").tree())) {
        found.push_back(each.path() + " " + each.clause);
      }
      EXPECT_EQ(join(found, "; "), expected) << text;
    }
  }

  void expect_values(const std::string& base, const std::string& facets, const std::vector<std::string>& valid,
                     const std::vector<std::string>& invalid) {
    const std::string type =
        "<simpleType><restriction base='xs:" + base + "'>" + facets + "</restriction></simpleType>";
    const validate::SchemaValidator checker(
        session_, put("s.xsd", xsd("<element name='r'>" + type + "</element>", "xmlns:s='urn:q'")));
    for (const auto* texts : {&valid, &invalid}) {
      for (const std::string& text : *texts) {
        const Document document = Document::parse("<r xmlns:q='urn:q' xmlns:z='urn:z'>" + text + "</r>", "d.xml");
        EXPECT_EQ(checker.is_valid(document.tree()), texts == &valid) << base << facets << " '" << text << "'";
      }
    }
  }
};

TEST_F(Clauses, FacetsSpeakOfValuesAndPatternsOfSpellings) {
  expect_values("int", "<enumeration value='1'/>", {"1", "01", " +1\n"}, {"2", "1.0", ""});
  expect_values("int", "<enumeration value='1'/><pattern value='0.'/>", {"01"}, {"1", "02"});
  expect_values("integer", "<maxInclusive value='100000000000000000000000000000000'/>",
                {"100000000000000000000000000000000"}, {"100000000000000000000000000000001"});
  expect_values("decimal", "<totalDigits value='3'/><fractionDigits value='1'/>", {"012.30", "999", "-.5"},
                {"1000", "1.25", "."});
  expect_values("float", "<minExclusive value='0'/>", {"1e-3", "INF"}, {"-0", "NaN", "+INF", "1e"});
  expect_values("QName", "<enumeration value='s:a'/>", {"q:a"}, {"s:a", "z:a", "a"});
  expect_values("base64Binary", "<length value='2'/>", {"YWI=", "Y W I ="}, {"YWJ=", "YWI", "YWJj", "Y!I="});
  expect_values("hexBinary", "<enumeration value='0a'/>", {"0A"}, {"a", "0b"});
  expect_values("NMTOKENS", "<maxLength value='2'/>", {"a", " a  b "}, {"", "a b c"});
  expect_values("string", "<length value='2'/>", {"\U0001F692é", "  "}, {"\U0001F692"});
}

TEST_F(Clauses, MomentsAndDurationsArePartlyOrdered) {
  expect_values("dateTime", "<enumeration value='2001-01-01T00:00:00Z'/>",
                {"2000-12-31T24:00:00Z", "2001-01-01T01:00:00.0+01:00"}, {"2001-01-01T00:00:00"});
  expect_values("dateTime", "<maxInclusive value='2001-01-02T00:00:00Z'/>", {"2001-01-01T09:59:59"},
                {"2001-01-01T10:00:01"});
  expect_values("date", "", {"2000-02-29", "-0001-01-01", "12345-01-01+14:00"},
                {"1900-02-29", "0000-01-01", "2001-01-01+14:01", "01234-01-01"});
  expect_values("duration", "<maxInclusive value='P1M'/>", {"P27D", "P1M", "-P1Y"}, {"P30D", "P", "PT", "P1Y"});
}

TEST_F(Clauses, PatternsKnowUnicode) {
  expect_values("string", "<pattern value='\\p{L}+'/>", {"消防", "é", "\U00020000"}, {"1", ""});
  expect_values("string", "<pattern value='\\p{IsGreek}\\d'/>", {"α٣"}, {"a1"});
  expect_values("string", "<pattern value='[a-z-[aeiou]]'/>", {"b"}, {"a"});
  expect_values("string", "<pattern value='(a{2}|b{3})'/>", {"aa", "bbb"}, {"aabbb", "bb"});
}

TEST_F(Clauses, ARepeatedWildcardDoesNotLetEarlierElementsInAgain) {
  expect_faults(
      root_with("<sequence><element name='a' minOccurs='0'/><any namespace='##other' processContents='lax' "
                "minOccurs='0' maxOccurs='unbounded'/></sequence>"),
      {{"<r><a/><x xmlns='urn:o'/></r>", ""}, {"<r><x xmlns='urn:o'/><a/></r>", "/r/a cvc-complex-type.2.4"}});
}

TEST_F(Clauses, NilFixedAndDefault) {
  expect_faults(root_with("<choice><element name='n' type='xs:int' nillable='true'/><element name='p' type='xs:int'/>"
                          "<element name='f' type='xs:int' fixed='1' nillable='true'/></choice>"),
                {{"<r><n xsi:nil='1'/></r>", ""},
                 {"<r><n xsi:nil='true'>1</n></r>", "/r/n cvc-elt.3.2.1"},
                 {"<r><p xsi:nil='false'>1</p></r>", "/r/p/@xsi:nil cvc-elt.3.1"},
                 {"<r><f/></r>", ""},
                 {"<r><f>+01</f></r>", ""},
                 {"<r><f>2</f></r>", "/r/f cvc-elt.5.2.2"},
                 {"<r><f xsi:nil='true'/></r>", "/r/f cvc-elt.3.2.2"}});
}

TEST_F(Clauses, XsiTypeMustDeriveAndNotBeBlocked) {
  expect_faults(root_with("<choice><element name='a' type='B'/><element name='b' type='B' block='extension'/>"
                          "<element name='d' type='xs:decimal'/></choice>",
                          "<complexType name='B' abstract='true'/><complexType name='D'><complexContent>"
                          "<extension base='B'/></complexContent></complexType>"),
                {{"<r><a xsi:type='D'/></r>", ""},
                 {"<r><a/></r>", "/r/a cvc-type.2"},
                 {"<r><a xsi:type='E'/></r>", "/r/a/@xsi:type cvc-elt.4.2"},
                 {"<r><b xsi:type='D'/></r>", "/r/b/@xsi:type cvc-elt.4.3"},
                 {"<r><d xsi:type='xs:byte'>127</d></r>", ""},
                 {"<r><d xsi:type='xs:byte'>128</d></r>", "/r/d cvc-maxInclusive-valid"}});
}

TEST_F(Clauses, IdsEntitiesAndTheInternalSubset) {
  const std::string doctype =
      "<!DOCTYPE r [<!NOTATION n SYSTEM 'n'><!ENTITY pic SYSTEM 'p' NDATA n><!ENTITY part \"<a id='x'/>\">]>";
  expect_faults(root_with("<sequence><element name='a' maxOccurs='9'><complexType><attribute name='id' type='xs:ID'/>"
                          "<attribute name='to' type='xs:IDREFS'/><attribute name='e' type='xs:ENTITY'/>"
                          "</complexType></element></sequence>"),
                {{"<r><a to='x y'/><a id='x'/><a id=' y'/></r>", ""},
                 {"<r><a id='x'/><a id='x'/></r>", "/r/a[2]/@id cvc-id.2"},
                 {"<r><a to='x'/></r>", "/r/a/@to cvc-id.1"},
                 {doctype + "<r>&part;<a e='pic' to='x'/></r>", ""},
                 {doctype + "<r><a e='part'/></r>", "/r/a/@e cvc-simple-type.2"},
                 {"<!DOCTYPE r [<!ATTLIST a id CDATA '1'>]><r><a/></r>", "/r/a/@id cvc-datatype-valid.1.2.1"}});
}

TEST_F(Clauses, KeysCompareValuesAndSeeDefaults) {
  const std::string entry = "<complexType><attribute name='n' type='xs:int' default='7'/></complexType>";
  expect_faults(xsd("<element name='r'><complexType><choice maxOccurs='9'><element name='k'>" + entry +
                    "</element><element name='u'>" + entry +
                    "</element></choice></complexType><key name='K'><selector xpath='k'/><field xpath='@n'/></key>"
                    "<keyref name='R' refer='K'><selector xpath='.//u'/><field xpath='@n'/></keyref></element>"),
                {{"<r><u n='01'/><k n='1'/><k/><u n='7'/></r>", ""},
                 {"<r><k n='07'/><k/></r>", "/r/k[2] cvc-identity-constraint.4.2.2"},
                 {"<r><k/><u n='1'/></r>", "/r/u cvc-identity-constraint.4.3"}});
}

TEST_F(Clauses, OneMistakeIsOneFault) {
  expect_faults(
      root_with("<sequence><element name='first' type='xs:int'/><element name='second' type='xs:int'/>"
                "<element name='third' type='xs:int'/></sequence><attribute name='colour' use='required'/>"),
      {{"<r colour=''><second>1</second><third>x</third></r>",
        "/r/second cvc-complex-type.2.4; /r/third cvc-datatype-valid.1.2.1"},
       {"<r colour=''><first>1</first><secnod>1</secnod><third>1</third></r>", "/r/secnod cvc-complex-type.2.4"},
       {"<r colour=''><second>1</second><first>1</first><third>1</third></r>", "/r/second cvc-complex-type.2.4"},
       {"<r color=''><first>1</first><second>1</second><third>1</third></r>", "/r/@color cvc-complex-type.3.2"}});
}

TEST_F(Clauses, AnObserverGetsTypesValuesAndDefaults) {
  struct Notes : validate::ValidationObserver {
    std::vector<std::string> lines;

    void element(uint64_t number, const Element& /*declaration*/, const Type* type) override {
      lines.push_back(std::to_string(number) + (type->name.empty() ? "" : " " + type->label()));
    }
    void attribute(uint64_t /*number*/, const QName& name, const validate::TypedValue& value) override {
      lines.push_back("@" + name.local + "=" + std::string(value.text) + (value.is_default ? " by default" : ""));
    }
    void content(uint64_t /*number*/, const validate::TypedValue& value) override {
      lines.push_back(std::string(value.text) + (value.is_default ? " by default" : ""));
    }
  } notes;
  const validate::SchemaValidator checker(
      session_, put("s.xsd", root_with("<sequence><element name='a' type='xs:token' default='d' "
                                       "maxOccurs='2'/></sequence><attribute name='unit' default='mm'/>")));

  EXPECT_THAT(checker.faults(Document::parse("<r><a> x  y</a><a/></r>", "d.xml").tree(), &notes), IsEmpty());
  EXPECT_THAT(notes.lines,
              ElementsAre("0", "@unit=mm by default", "1 xs:token", " x  y", "2 xs:token", "d by default"));
}

}  // namespace
}  // namespace xsdlift
