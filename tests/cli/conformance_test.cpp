#include "support/scratch.h"

namespace xsdlift {
namespace {

using Conformance = Scratch;

TEST_F(Conformance, RunsTheTestsForXsd10ThatHaveOneSchema) {
  put("suite/aData/int.xsd", xsd("<element name='n' type='xs:int'/>"));
  put("suite/aData/a 1.xml", "<n>1</n>");
  put("suite/aData/word.xml", "<n>one</n>");
  put("suite/bData/bad.xsd", xsd("<element name='n' type='missing'/>"));
  put("suite/aMeta/a.xml", R"(
<testSet xmlns="http://www.w3.org/XML/2004/xml-schema-test-suite/" xmlns:l="http://www.w3.org/1999/xlink">
  <testGroup>
    <schemaTest><schemaDocument l:href="../aData/int.xsd"/><expected validity="valid"/></schemaTest>
    <instanceTest><instanceDocument l:href="../aData/a%201.xml"/>
      <expected validity="invalid" version="1.1"/><expected validity="valid" version="1.0"/></instanceTest>
    <instanceTest><instanceDocument l:href="../aData/word.xml"/><expected validity="valid"/></instanceTest>
    <instanceTest><instanceDocument l:href="../aData/word.xml"/><expected validity="indeterminate"/></instanceTest>
  </testGroup>
  <testGroup>
    <schemaTest><schemaDocument l:href="../bData/bad.xsd"/><expected validity="invalid"/></schemaTest>
  </testGroup>
  <testGroup version="1.1">
    <schemaTest><schemaDocument l:href="../bData/bad.xsd"/><expected validity="valid"/></schemaTest>
  </testGroup>
  <testGroup>
    <schemaTest><schemaDocument l:href="../bData/bad.xsd"/><schemaDocument l:href="../aData/int.xsd"/>
      <expected validity="valid"/></schemaTest>
  </testGroup>
</testSet>)");

  const std::string command =
      "/usr/bin/python3 -B " XSDLIFT_SOURCE "/tools/benchmarks/conformance.py --all --program xsdlift suite";
  EXPECT_EQ(sh(command).exits(1).out, "aData/word.xml should be valid\n3 of 4 tests pass.\n");
  EXPECT_EQ(sh(command + " bData").out, "1 of 1 tests pass.\n");
  EXPECT_THAT(sh(command + " cData").exits(2).err, HasSubstr("suite holds no test there"));
}

}  // namespace
}  // namespace xsdlift
