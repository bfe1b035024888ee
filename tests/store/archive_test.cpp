#include <fmt/format.h>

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
  EXPECT_THAT(sh("xsdlift migrate s.tar --in-place").exits(2).err,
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
  const Ran ran = sh("xsdlift migrate s.tar --out out").exits(1);
  EXPECT_THAT(ran.err, HasSubstr("s.tar/../a.xml: its name leads out of the archive"));
  EXPECT_THAT(ran.err, HasSubstr("s.tar/a.xml: the archive has an earlier member of this name"));
  EXPECT_EQ(sh("find outside out a.xml -type f -o -type l | sort").exits(1).out, "out/a.xml\nout/door/a.xml\n");
}

TEST_F(Archives, OneThatIsDamagedOrExpandsTooFarIsRefusedWhole) {
  sh("tar czhf s.tgz corpus/r13; head -c -300 s.tgz >cut.tgz; truncate -s 9G huge; tar cSzf huge.tgz huge; rm huge");
  EXPECT_THAT(sh("xsdlift migrate cut.tgz --out out").exits(2).err,
              testing::StartsWith("xsdlift: cut.tgz: the archive is damaged"));
  EXPECT_THAT(sh("xsdlift migrate huge.tgz --out out").exits(2).err,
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
  EXPECT_THAT(sh("xsdlift migrate store --dry-run").exits(1).err,
              HasSubstr("the compressed data is damaged or cut off"));
}

TEST_F(Archives, DiffReadsItsDocumentsFromOne) {
  sh("tar czhf s.tgz -C corpus/hard .");
  EXPECT_THAT(sh("xsdlift diff schemas/{r13,fixed}/mcptt-ue-config.xsd --documents s.tgz").exits(1).out,
              HasSubstr("breaks 1 of your documents: leading-extensions.xml"));
}

TEST_F(Archives, EveryMemberIsInTheResultOrTheArchiveIsRefused) {
  for (const char* name : {"a", "b", "c"}) put(name, ue());
  sh("tar cf whole.tar a b c; tar cf first.tar a; gzip -k whole.tar; xz -k first.tar; zip -q a.zip a; zip -q b.zip b "
     "c");
  const std::string whole = get("whole.tar");
  const size_t member = 512 + (ue().size() + 511) / 512 * 512;
  std::string checksum = get("whole.tar.gz");
  checksum[checksum.size() - 6] ^= 1;

  const auto cause = [&](const std::string& name, const std::string& bytes) {
    put(name, bytes);
    const Ran ran = sh("xsdlift migrate " + name + " --out out");
    EXPECT_EQ(ran.exit, 2) << name;
    EXPECT_FALSE(has("out")) << name;
    return ran.err;
  };
  EXPECT_THAT(cause("cut.tar", whole.substr(0, member)), HasSubstr("it has no end mark"));
  EXPECT_THAT(cause("hole.tar", std::string(whole).replace(member, 1024, 1024, '\0')),
              HasSubstr(fmt::format("more data follows an end mark at byte {}", member)));
  EXPECT_THAT(cause("joined.tar.xz", get("first.tar.xz") + get("first.tar.xz")),
              HasSubstr("more data follows an end mark"));
  EXPECT_THAT(cause("checksum.tgz", checksum), HasSubstr("the compressed data is damaged"));
  EXPECT_THAT(cause("joined.zip", get("a.zip") + get("b.zip")), HasSubstr("damaged"));

  // The name follows 30 bytes of a member's header. The kind is in byte 41 of its entry in the directory.
  const std::string zip = get("b.zip");
  EXPECT_THAT(cause("name.zip", std::string(zip).replace(30, 1, "f")), HasSubstr("its directory lacks the member 'f'"));
  EXPECT_THAT(cause("kind.zip", std::string(zip).replace(zip.find("PK\1\2") + 41, 1, "\x41")),
              HasSubstr("has content, but is no file"));

  put("padded.tgz", get("whole.tar.gz") + std::string(700, '\0'));
  EXPECT_EQ(sh("xsdlift migrate padded.tgz --dry-run").exit, 0);
}

TEST_F(Archives, AZipFromWindowsKeepsItsNames) {
  put("KXln.xml", ue());
  sh("zip -q plain.zip KXln.xml");
  put("windows.zip", replace_all(get("plain.zip"), "KXln", "K\x94ln"));
  EXPECT_EQ(sh("xsdlift migrate windows.zip --out new.zip").exit, 0);
  EXPECT_EQ(
      sh("PYTHONUTF8=1 /usr/bin/python3 -c \"import zipfile; print(*zipfile.ZipFile('new.zip').namelist())\"").out,
      "Köln.xml\n");
}

}  // namespace
}  // namespace xsdlift
