#include "base/zip.h"
#include "support/store.h"

namespace xsdlift {
namespace {

using LaterReleases = Stored;

// Release 13 as it was, then a published version with a fault in a part that no document uses, and then its successor.
TEST_F(LaterReleases, TheBuiltinMigrationChainsWithThoseDerivedFromSpecifications) {
  const std::string fixed = source_file("schemas/fixed/mcptt-ue-config.xsd");
  const auto put_release = [&](const std::string& name, const std::string& text) {
    const std::string faulty = replaced(text, "</xs:schema>", R"(<xs:element name="spare" type="Nope"/></xs:schema>)");
    put(name, zip_archive({{"ue.xsd", faulty}, {"other.xsd", xsd("<element name='other'/>")}}, 0));
  };
  put_release("r14.zip", fixed);
  put_release("r15.zip", replaced(fixed, "IPv6Preferred", "IPv6"));
  put_release("r16.zip", replaced(fixed, "IPv6Preferred", "PrefersIPv6"));
  sh("xsdlift derive r14.zip r15.zip --out r15 --rename /mcptt-UE-configuration/on-network/IPv6Preferred=IPv6");
  sh("xsdlift derive r15.zip r16.zip --out r16 --rename /mcptt-UE-configuration/on-network/IPv6=PrefersIPv6");

  const std::string old = ue();
  const std::string corrected = migrated_ue();
  const std::string newest = replace_all(corrected, "IPv6Preferred", "PrefersIPv6");
  put("store/13", old);
  put("store/14", replaced(old, "<anyExt/>", ""));
  put("store/15", replace_all(corrected, "IPv6Preferred", "IPv6"));
  put("store/16", newest);
  const std::string chain = " --using r16 --using builtin --using r15";
  EXPECT_EQ(sh("xsdlift migrate store --out out" + chain + " | sed -n 1p").out,
            "4 files: 3 migrated (2 exact, 1 one-way), 1 current.\n");
  EXPECT_EQ(files("out"),
            (std::map<std::string, std::string>{
                {"13", newest}, {"14", replaced(newest, "<anyExt/>", "")}, {"15", newest}, {"16", newest}}));
  EXPECT_EQ(sh("xsdlift audit store out" + chain + " | sed -n 1p").out, "4 files: 1 same, 3 passed.\n");
  EXPECT_EQ(sh("xsdlift migrate store/13 --to r14.zip").out, corrected);
}

}  // namespace
}  // namespace xsdlift
