#include "sample/sampler.h"

#include "migrate/pipeline.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

using Sampling = Scratch;

TEST_F(Sampling, IsSeededVariedAndValidForXmllint) {
  put("s.xsd", xsd(R"(<element name='r'><complexType><sequence>
      <element name='item' minOccurs='2' maxOccurs='9'><complexType><choice><element name='n' type='xs:unsignedByte'/>
        <element name='code'><simpleType><restriction base='xs:string'><pattern value='[A-Z]{2}-\d{3}'/></restriction></simpleType></element>
        <element name='s' type='Shape'/><element name='when' type='xs:dateTime' nillable='true'/></choice>
        <attribute name='id' type='xs:ID' use='required'/><attribute name='key' type='xs:int'/></complexType></element>
      <element name='link' maxOccurs='3'><complexType><attribute name='to' type='xs:IDREF' use='required'/>
        <attribute name='key' type='xs:int' use='required'/></complexType></element></sequence></complexType>
      <key name='k'><selector xpath='item'/><field xpath='@key'/></key>
      <keyref name='f' refer='k'><selector xpath='link'/><field xpath='@key'/></keyref></element>
    <complexType name='Shape' abstract='true'/>
    <complexType name='Dot'><complexContent><extension base='Shape'/></complexContent></complexType>)"));
  ASSERT_EQ(sh("for run in a b; do xsdlift sample s.xsd --out $run --count 30 --seed 5; done; xsdlift sample s.xsd "
               "--out c --count 30")
                .exit,
            0);
  EXPECT_EQ(files("a"), files("b"));
  std::set<std::string> distinct;
  for (const char* run : {"a", "c"}) {
    for (const auto& [name, text] : files(run)) distinct.insert(text);
  }
  EXPECT_EQ(distinct.size(), 60U);
  for (const char* part : {"<n>", "<code>", "xsi:type=\"Dot\"", "<when>", "xsi:nil"})
    EXPECT_THAT(join({distinct.begin(), distinct.end()}, ""), HasSubstr(part));
  EXPECT_EQ(sh("xmllint --noout --nonet --schema s.xsd a/* && xsdlift validate a --schema s.xsd").exit, 0);
}

TEST_F(Sampling, SaysWhyThereIsNoDocument) {
  put("s.xsd", root_with("<sequence><element ref='r'/></sequence>"));
  EXPECT_EQ(sh("xsdlift sample s.xsd --out o").exits(2).err,
            "xsdlift: s.xsd:1: no document can be made for 'r': it is abstract, requires itself, is too large, or "
            "needs a value that was not found\n");
  EXPECT_EQ(sh("xsdlift sample s.xsd --out o --root q").exits(2).err,
            "xsdlift: s.xsd: there is no global element 'q'; try r\n");
}

TEST_F(Sampling, EveryRelease13DocumentMigratesWithoutLossAndOnlyOnce) {
  const migrate::Migrations migrations(session_, {});
  migrate::OperatorValues answers(migrations);
  answers.set("User-Info-ID=000000000000");
  answers.set("uri-entry=sip:control@example.org");
  const migrate::Pipeline pipeline{migrations, answers};
  for (const migrate::Migration& migration : migrations.all()) {
    sample::Sampler sampler(migration.from);
    size_t migrated = 0;
    for (uint64_t number = 0; number < 200; ++number) {
      const std::string document = sampler.document(1, number);
      const migrate::MigrationResult first = pipeline.run(document, {"sample"});
      ASSERT_FALSE(first.is_finding()) << first.error << "\n" << document;
      if (first.status == migrate::Status::kCurrent) continue;
      ++migrated;
      ASSERT_THAT(first.round_trip, testing::AnyOf(migrate::RoundTrip::kExact, migrate::RoundTrip::kLossless));
      ASSERT_EQ(pipeline.run(first.bytes, {"sample"}).status, migrate::Status::kCurrent);
    }
    EXPECT_GT(migrated, 3U);
  }
}

}  // namespace
}  // namespace xsdlift
