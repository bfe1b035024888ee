// How an audit pairs the files of two stores, and what it says of many.
#include <fmt/format.h>

#include <random>

#include "support/database.h"

namespace xsdlift {
namespace {

class AuditOfStores : public Stored {
 protected:
  static constexpr const char* kName = "org.3gpp.mcptt.ue-config/users/sip:pump4@fire.example.org/default.xml";

  Statuses statuses_of(const std::string& arguments, int exit) const {
    sh("xsdlift audit " + arguments + " --report r").exits(exit);
    Statuses found;
    for (const auto& [path, line] : report("r")) found[path] = line["status"];
    return found;
  }
};

TEST_F(AuditOfStores, FilesArePairedInWhateverOrderTheyCome) {
  std::mt19937 random(1);
  Statuses expected;
  Pair<std::vector<std::string>> names;
  for (int number = 0; number < 300; ++number) {
    const std::string name = fmt::format("{}/{}.txt", random() % 5, number);
    const std::string status = expected[name] =
        std::array{"same", "same", "failed", "missing", "extra"}.at(random() % 5);
    if (status != "extra") put("before/" + names[kOld].emplace_back(name), name);
    if (status != "missing") put("after/" + names[kNew].emplace_back(name), status == "failed" ? "other" : name);
  }
  for (const size_t side : {kOld, kNew}) {
    std::ranges::shuffle(names.at(side), random);
    put("names", join(names.at(side), "\n"));
    sh(fmt::format("tar cf {0}.tar -C {0} -T names", side == kOld ? "before" : "after"));
  }
  for (const char* stores : {"before after", "before.tar after", "before after.tar", "before.tar after.tar"})
    EXPECT_EQ(statuses_of(stores, 1), expected) << stores;
}

TEST_F(AuditOfStores, AnXcapNameCountsHoweverItIsSpelledOrPlaced) {
  put(std::string("before/") + kName, ue());
  put("after/xcap-root/" + replaced(kName, "sip:pump4@", "sip%3Apump4%40"), migrated_ue());
  EXPECT_EQ(statuses_of("before after", 0), (Statuses{{kName, "passed"}}));

  sh("mv after/xcap-root/org.3gpp.mcptt.{ue,other}-config");
  EXPECT_THAT(sh("xsdlift audit before after").exits(1).out, testing::StartsWith("2 files: 1 missing, 1 extra.\n"));
}

TEST_F(AuditOfStores, OneTenantsDocumentDoesNotStandInForAnothers) {
  const std::string name = kName;
  for (const char* folder : {"before/north/", "before/south/"}) put(folder + name, ue());
  put("after/south/" + name, migrated_ue());
  EXPECT_EQ(statuses_of("before after", 1), (Statuses{{"north/" + name, "missing"}, {"south/" + name, "passed"}}));
}

TEST_F(AuditOfStores, LinksAndLargeFilesAreComparedToo) {
  for (const char* folder : {"before", "after"}) {
    for (const char* name : {"/large", "/grown"}) put(folder + std::string(name), std::string(5000, 'x'));
    put(folder + std::string("/large.xml"), "<r>" + std::string(5000, 'x') + "</r>");
    sh(fmt::format("ln -s large {0}/link && ln -s {0} {0}/moved", folder));
  }
  sh("echo >>after/grown");
  EXPECT_EQ(
      statuses_of("before after --max-size 4K", 1),
      (Statuses{
          {"large", "same"}, {"grown", "failed"}, {"large.xml", "failed"}, {"link", "same"}, {"moved", "failed"}}));
  EXPECT_EQ(report("r")["large.xml"]["error"],
            "after/large.xml: the file is larger than the limit of 4 KB; --max-size raises it");
  EXPECT_EQ(report("r")["grown"]["sha256_after"], sh("sha256sum <after/grown").out.substr(0, 64));
}

TEST_F(AuditOfStores, AServerIsAskedForTheDocumentsOfTheOtherStore) {
  const TestServer server("kamailio", at("server"));
  const std::string root = "http://me:s3cret@127.0.0.1:" + server.port() + "/xcap-root";
  const std::string lost = replaced(kName, "default", "lost");
  put(std::string("before/") + kName, ue());
  put("before/" + lost, ue());
  put("d.xml", migrated_ue());
  sh(fmt::format("curl -sf --anyauth -H Expect: -X PUT --data-binary @d.xml {}/{}", root, kName));

  EXPECT_EQ(statuses_of("before " + root + " --html page", 1), (Statuses{{kName, "passed"}, {lost, "missing"}}));
  EXPECT_THAT(get("page"), HasSubstr("xsdlift audit before " + replaced(root, ":s3cret", "")));
  EXPECT_THAT(get("page"), HasSubstr("A server has no listing"));
  EXPECT_THAT(get("page") + get("r"), Not(HasSubstr("s3cret")));
}

class AuditOfATable : public Databases, public testing::WithParamInterface<std::string> {};

TEST_P(AuditOfATable, ItsRowsArePairedWithFiles) {
  start(GetParam());
  sql(
      fmt::format("CREATE TABLE xcap (id INTEGER PRIMARY KEY, doc_uri VARCHAR(9), doc TEXT, etag VARCHAR(64));"
                  "INSERT INTO xcap VALUES (1, 'c', {0}, 'e'), (2, 'b', {0}, 'e'), (3, 'a', {0}, 'e')",
                  literal(ue())));
  put("after/a", migrated_ue());
  put("after/b", replaced(migrated_ue(), ">false<", ">true<"));
  EXPECT_THAT(run("audit", "after --report r --html page").exits(1).out,
              testing::StartsWith("3 files: 1 passed, 1 failed, 1 missing.\n"));
  EXPECT_THAT(get("page"), Not(HasSubstr("s3cret")));
}

INSTANTIATE_TEST_SUITE_P(Kinds, AuditOfATable, testing::Values("sqlite", "postgresql", "mariadb"),
                         [](const auto& each) { return each.param; });

TEST_F(AuditOfStores, TwentyLinesAndTwoMegabytesHoldAnyNumberOfKinds) {
  const std::string padding(300, '"');
  for (int number = 0; number < 1500; ++number) {
    put(fmt::format("before/{}.xml", number),
        fmt::format("<r{0}><a>1{1}</a><lost>2{1}</lost></r{0}>", number, padding));
    put(fmt::format("after/{}.xml", number), fmt::format("<r{0} new='3'><a>4{1}</a></r{0}>", number, padding));
  }
  const std::string summary = sh("xsdlift audit before after --html page").exits(1).out;
  EXPECT_EQ(split_lines(summary).size(), 20U);
  for (const char* line : {"\nLost: dropped /r0/lost: ", "\nChanged: rewritten /r0/a: ", "\nInvented: added /r0/@new: ",
                           "not shown: 1495 lost, 1495 changed, 1495 invented."})
    EXPECT_THAT(summary, HasSubstr(line));
  EXPECT_LT(get("page").size(), 2'000'000U);
  EXPECT_THAT(get("page"), HasSubstr("more, for which the page has no room"));
}

TEST_F(AuditOfStores, NothingToCompareIsNoSuccess) {
  EXPECT_EQ(sh("mkdir a b; xsdlift audit a b").exits(2).err,
            "xsdlift: no file was compared: both stores are empty, or the list selects nothing\n");
  EXPECT_EQ(sh("xsdlift lint a").exits(2).err, "xsdlift: no schema was examined: the input holds no XSD or DDF file\n");
}

}  // namespace
}  // namespace xsdlift
