#include "support/store.h"

namespace xsdlift {
namespace {

using Archives = Stored;

TEST_F(Archives, EachFormGivesTheBytesOfAFolderRun) {
  sh("cp -rL corpus/r13 store; xsdlift migrate store --out expected; cd store; zip -qr ../s.zip .; for each in tar tgz "
     "tar.xz tar.bz2; do tar caf ../s.$each .; done");
  for (const std::string archive : {"s.zip", "s.tar", "s.tgz", "s.tar.xz", "s.tar.bz2"}) {
    EXPECT_EQ(sh("rm -rf out; xsdlift migrate " + archive + " --out out").exit, 0) << archive;
    EXPECT_EQ(files("out"), files("expected")) << archive;
    EXPECT_EQ(sh("xsdlift validate " + archive).exit, sh("xsdlift validate store").exit) << archive;
  }
  EXPECT_EQ(sh("xsdlift migrate store --out new.zip && unzip -qd unzipped new.zip").exit, 0);
  EXPECT_EQ(files("unzipped"), files("expected"));
  EXPECT_THAT(sh("xsdlift migrate s.tar --in-place").err,
              HasSubstr("an archive is not changed in place; write a new one with --out"));
  EXPECT_EQ(sh("xsdlift migrate s.tar --out s.tar").exit, 2);
}

TEST_F(Archives, ANewArchiveKeepsNamesModesAndOtherMembers) {
  put("store/소방/a.xml", ue());
  put("store/notes.txt", "text");
  sh("cd store; mkdir -m 750 empty; chmod 640 */a.xml; ln -s notes.txt link; head -c 9000000 /dev/zero >large; tar czf "
     "../old.tgz .");
  EXPECT_EQ(sh("xsdlift migrate old.tgz --out new.tgz --max-size 1M").exit, 0);

  const auto members = [&](const std::string& archive) {
    return sh("tar tvf " + archive + " | awk '{ $3 = \"\"; print }'").out;
  };
  EXPECT_EQ(members("new.tgz"), members("old.tgz"));
  sh("mkdir out; tar xf new.tgz -C out");
  EXPECT_EQ(get("out/소방/a.xml"), migrated_ue());
  EXPECT_EQ(sh("cmp out/large store/large").exit, 0);
}

TEST_F(Archives, NoMemberLeavesTheOutputFolder) {
  put("in/a.xml", ue());
  sh("mkdir outside; cd in; ln -s ../outside door; tar cPf ../s.tar door; tar rPf ../s.tar --transform 's,^,door/,' "
     "a.xml;"
     "tar rPf ../s.tar --transform 's,^,../,' a.xml; tar rf ../s.tar a.xml; tar rf ../s.tar a.xml");
  const Ran ran = sh("xsdlift migrate s.tar --out out");
  EXPECT_THAT(ran.err, HasSubstr("s.tar/../a.xml: its name leads out of the archive"));
  EXPECT_THAT(ran.err, HasSubstr("s.tar/a.xml: the archive has an earlier member of this name"));
  EXPECT_EQ(sh("find outside out a.xml -type f -o -type l | sort").out, "out/a.xml\nout/door/a.xml\n");
}

TEST_F(Archives, OneThatIsDamagedOrExpandsTooFarIsRefusedWhole) {
  sh("tar czhf s.tgz corpus/r13; head -c -300 s.tgz >cut.tgz; truncate -s 9G huge; tar cSzf huge.tgz huge; rm huge");
  EXPECT_THAT(sh("xsdlift migrate cut.tgz --out out").err,
              testing::StartsWith("xsdlift: cut.tgz: the archive is damaged"));
  EXPECT_THAT(sh("xsdlift migrate huge.tgz --out out").err,
              HasSubstr("expands to more than the limit of 256 MB; --max-expansion raises it"));
  EXPECT_FALSE(has("out"));
}

TEST_F(Archives, ACompressedDocumentStaysOneAndIsRestoredByteForByte) {
  put("store/a.xml", ue());
  sh("gzip -9 store/a.xml");
  const std::string before = get("store/a.xml.gz");
  EXPECT_EQ(
      sh("xsdlift migrate store --in-place --journal j && zcat store/a.xml.gz >now && xsdlift validate store").exit, 0);
  EXPECT_EQ(get("now"), migrated_ue());
  sh("xsdlift undo j");
  EXPECT_EQ(get("store/a.xml.gz"), before);

  put("store/a.xml.gz", before.substr(0, before.size() - 20));
  EXPECT_THAT(sh("xsdlift migrate store --dry-run").err, HasSubstr("the compressed data is damaged or cut off"));
}

TEST_F(Archives, DiffReadsItsDocumentsFromOne) {
  sh("tar czhf s.tgz -C corpus/hard .");
  EXPECT_THAT(sh("xsdlift diff schemas/{r13,fixed}/mcptt-ue-config.xsd --documents s.tgz").out,
              HasSubstr("breaks 1 of your documents: leading-extensions.xml"));
}

TEST_F(Archives, AWorkbookKeepsLeadingZerosAndNamesEveryBadRow) {
  put("store/a.xml", hard("recipient-uri-only"));
  const auto fill = [&](const std::string& first, const std::string& second) {
    sh("/usr/bin/python3 -c \"import openpyxl; b = openpyxl.load_workbook('w.xlsx'); b.active['C2'], b.active['C3'] "
       "= " +
       first + ", " + second + "; b.save('w.xlsx')\"");
  };
  sh("xsdlift migrate store --dry-run --worksheet w.xlsx");
  fill("123", "'=A1'");
  EXPECT_THAT(
      sh("xsdlift migrate store --dry-run --values w.xlsx").err,
      testing::MatchesRegex(
          "xsdlift: w.xlsx:2: '123' .*dropped leading zeros.*\nxsdlift: w.xlsx:3: .*a formula without a result\n"));

  fill("'000000000123'", "'00000000E123'");
  EXPECT_EQ(
      sh("xsdlift migrate store --dry-run --worksheet w.xlsx; xsdlift migrate store --out out --values w.xlsx").exit,
      0);
  EXPECT_THAT(get("out/a.xml"), HasSubstr(">000000000123<"));
}

}  // namespace
}  // namespace xsdlift
