#include <fmt/format.h>

#include "support/scratch.h"

namespace xsdlift {
namespace {

class Contracts : public Scratch {
 protected:
  // The verdicts backward, forward and for clients, and then the same for each change, after a sed script.
  std::string after(const std::string& script) const {
    put("old.wsdl", source_file("tests/fixtures/depot.wsdl"));
    put("edit.sed", script);
    return sh(R"sh(sed -f edit.sed old.wsdl >new.wsdl; xsdlift diff old.wsdl new.wsdl --fail-on never --format json | jq -r '
      "\(.backward) \(.forward) \(.clients)",
      (.changes[] | "\(.kind) \(.path) \(.backward.verdict) \(.forward.verdict) \(.clients.verdict): \(.message)")')sh")
        .out;
  }

  // For an edit that is one change.
  void expect(const std::string& script, const std::string& place, const std::string& verdicts,
              const std::string& message) const {
    EXPECT_EQ(after(script), fmt::format("{0}\n{1} {0}: {2}\n", verdicts, place, message)) << script;
  }
};

TEST_F(Contracts, NamesThatNoMessageShowsAreNoChange) {
  EXPECT_EQ(
      after(R"(s/"soldOut"/"gone"/; s/OrderIn/In/g; s/Depot"/Store"/g; s/DepotSoap/B/g; s/"Main"/"P"/; s/"body"/"all"/
                     s/<soap:body use="literal"/<soap:body/)"),
      "compatible compatible compatible\n");
}

TEST_F(Contracts, RequestsMayWidenAndResponsesNarrow) {
  expect("s/xs:int/xs:long/", "type /Order/count", "compatible breaking compatible",
         "the type changed from xs:int to xs:long");
  expect("s/xs:int/xs:short/", "type /Order/count", "breaking compatible breaking",
         "the type changed from xs:int to xs:short");
  expect(R"(s/name="until"/& minOccurs="0"/)", "occurs /SoldOut/until", "compatible breaking breaking",
         "the count of until changed from 1..1 to 0..1");
  expect(R"(s/"Receipt" type="xs:string"/"Receipt" type="xs:boolean"/)", "type /Receipt", "breaking risky risky",
         "the type changed from xs:string to xs:boolean");
  expect(R"(s/"Token" type="xs:string"/& fixed="a"/)", "default /Token", "breaking risky compatible",
         "the fixed value 'a' was added");
}

TEST_F(Contracts, TypedPartsAreJudgedAsTheRpcStyleSendsThem) {
  expect("s/xs:short/xs:byte/", "type /find/aisle", "breaking compatible breaking",
         "the type changed from xs:short to xs:byte");
  expect(R"(s|<part name="aisle"|<part name="row" type="xs:int"/>&|)", "element /find/row",
         "breaking breaking breaking", "the element row (1..1) was added to the sequence");
  expect(R"(s/name="label"/& maxOccurs="2"/)", "occurs /*[@xsi:type='Shelf']/label", "compatible breaking breaking",
         "the count of label changed from 1..1 to 1..2");
  expect(R"(s/t:Shelf\[/xs:int[/)", "type /*[@xsi:type='Shelves']/item", "breaking breaking breaking",
         "the type changed from Shelf to xs:int");
}

TEST_F(Contracts, Operations) {
  expect(R"(/name="find"/d)", "operation /Depot/find", "breaking compatible breaking",
         "the operation find was removed from the port type Depot");
  expect("/<fault/d", "operation /Depot/order", "breaking compatible compatible",
         "the fault soldOut was removed from the operation order");
  expect(R"(/<fault/a <fault name="late" message="t:Login"/>)", "operation /Depot/order",
         "compatible breaking breaking", "the fault late was added to the operation order");
  expect(R"(s/element="t:Receipt"/element="t:Token"/)", "operation /Depot/order", "breaking breaking breaking",
         "the output of the operation order changed from Receipt to Token");
  expect(R"(s|<output message="t:OrderOut"/>||)", "operation /Depot/order", "breaking breaking breaking",
         "the output of the operation order changed from Receipt to none");
  expect(R"(/message name="OrderOut"/d)", "operation /Depot/order", "unknown unknown unknown",
         "the output of the operation order was changed");
  EXPECT_THAT(after(R"(/element name="Receipt"/d)"), testing::StartsWith("breaking unknown unknown\n"));
}

TEST_F(Contracts, Bindings) {
  const std::string all = "breaking breaking breaking";
  const std::string header = R"(<soap:header message="t:Login" part="token"/>)";
  expect(R"(s/soapAction="order"/soapAction="buy"/)", "binding /DepotSoap/order", all,
         "the SOAP action of the operation order changed from order to buy");
  expect("s|wsdl/soap/|wsdl/soap12/|", "binding /DepotSoap", all,
         "the protocol of the binding DepotSoap changed from SOAP 1.1 to SOAP 1.2");
  expect(R"(s/"document"/"rpc"/)", "binding /DepotSoap/order", all,
         "the style of the operation order changed from document to rpc");
  expect(R"(s/"encoded"/"literal"/)", "binding /DepotSoap/find", all,
         "the use of the input of the operation find changed from encoded to literal");
  expect(R"(s|<input><soap:body use="literal"/>|&)" + header + "|", "binding /DepotSoap/order",
         "breaking compatible breaking", "the input header Token was added to the operation order");
  expect(R"(s|<output><soap:body use="literal"/>|&)" + header + "|", "binding /DepotSoap/order",
         "breaking compatible compatible", "the output header Token was added to the operation order");
  expect(R"(/"find"><soap/d)", "binding /DepotSoap", "breaking compatible breaking",
         "the operation find was removed from the binding DepotSoap");
  expect(R"(/<binding/,/<\/service/d)", "binding /DepotSoap", "breaking compatible breaking",
         "the binding DepotSoap was removed from the service");
  expect("s|example/soap|example/v2|", "binding /Main", "risky risky risky",
         "the address of the port Main changed from http://depot.example/soap to http://depot.example/v2");
  expect(R"(s|<soap:binding|<p:Policy xmlns:p="urn:p"/>&|)", "binding /DepotSoap", "unknown unknown unknown",
         "the extension Policy of the binding DepotSoap was added");
}

TEST_F(Contracts, LikeChangesOnOneLineKeepTheirOwnVerdicts) {
  after(R"(/"count"\|"until"/s/ type=/ minOccurs="0"&/)");
  sh("for file in old new; do tr -d '\\n' <$file.wsdl >flat-$file.wsdl; done");
  EXPECT_EQ(sh("xsdlift diff flat-{old,new}.wsdl --format json | jq -c '[.changes[] | .path, .clients.verdict]'").out,
            "[\"/Order/count\",\"compatible\",\"/SoldOut/until\",\"breaking\"]\n");
}

TEST_F(Contracts, ANewNamespaceIsOneChange) {
  expect("s/depot:1/depot:2/g", "namespace /", "breaking breaking breaking",
         "the target namespace changed from urn:example:depot:1 to urn:example:depot:2");
}

TEST_F(Contracts, TheGateAndTheWitnessAreThoseOfTheClients) {
  after(R"(s/name="until"/& minOccurs="0"/)");
  sh("xsdlift diff old.wsdl new.wsdl");
  const Ran ran =
      sh("xsdlift diff old.wsdl new.wsdl --direction clients --format json --write-accept accepted.txt").exits(1);
  put("response.xml", ran.json()["changes"][0]["clients"]["witness"].get<std::string>());
  sh("xsdlift validate response.xml --schema new.wsdl; exits 1 xsdlift validate response.xml --schema old.wsdl");
  sh("xsdlift diff old.wsdl new.wsdl --direction clients --accept accepted.txt");
  EXPECT_THAT(sh("xsdlift diff old.wsdl new.wsdl --format changelog").out,
              HasSubstr("### Breaking\n\n- `SoldOut` may now leave out `until`.\n\n  Old messages stay valid, but"));
}

TEST_F(Contracts, AServiceMayBeSplitIntoFilesOrLeaveAFolder) {
  after("");
  sh(R"(mkdir old new; cp old.wsdl old/a.wsdl; sed '/<binding/,/<\/service/d' old.wsdl >new/abstract.wsdl
        sed '/<types/,/<\/portType/c <import namespace="urn:example:depot:1" location="abstract.wsdl"/>' old.wsdl >new/a.wsdl)");
  sh("xsdlift diff old/a.wsdl new/a.wsdl --fail-on change; xsdlift diff old new --fail-on change; xsdlift diff new old "
     "--fail-on change");
  EXPECT_THAT(sh("rm new/*; xsdlift diff old new --direction clients").exits(1).out,
              HasSubstr("the operation order was removed"));
}

TEST_F(Contracts, ThePackShowsTheWholeFileOnce) {
  after("/<fault/d; s/xs:int/xs:long/");
  sh("xsdlift review old.wsdl new.wsdl --out pack");
  EXPECT_EQ(sh("grep '^+++' pack/changes.diff").out, "+++ b/old.wsdl\n");
}

TEST_F(Contracts, AFixLeavesTheIdiomsAsTheyAreWritten) {
  const std::string schema =
      xsd("<element name='a' xsi:type='xs:int'/><element name='b'><complexType><sequence><element "
          "ref='xs:schema'/><any/></sequence></complexType></element>",
          "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'");
  put("a.xsd", schema);
  sh("xsdlift lint a.xsd; exits 1 xsdlift lint a.xsd --fix b.xsd");
  EXPECT_EQ(get("b.xsd"), replaced(schema, "xsi:type", "type"));
}

TEST_F(Contracts, AFaultIsNamedWithItsLine) {
  after("s/t:Token/u:Token/");
  EXPECT_EQ(
      sh("xsdlift diff old.wsdl new.wsdl --fail-on change").err,
      "new.wsdl:25: warning: the prefix of 'u:Token' is not declared, and is taken for the file's own namespace\n");

  put("torn.wsdl", "<definitions>");
  EXPECT_EQ(after(R"(/<types/i <import location="torn.wsdl"/>)"),
            "unknown unknown unknown\nfile torn.wsdl unknown unknown unknown: the file torn.wsdl was changed, and "
            "could not be compared\n");
}

}  // namespace
}  // namespace xsdlift
