#include <fmt/format.h>

#include "support/server.h"
#include "support/store.h"

namespace xsdlift {
namespace {

using XcapServers = Stored;

TEST_F(XcapServers, KamailioIsMigratedAndRestoredWithADigestLogin) {
  const TestServer server("kamailio", at("server"));
  const std::string root = "http://127.0.0.1:" + server.port() + "/xcap-root";
  const std::string name = "org.3gpp.mcptt.ue-config/users/sip:pump4@fire.example.org/default.xml";
  const std::string curl = "curl -sf --anyauth -u me:s3cret -H Expect: " + root + "/" + name;
  put("d.xml", ue());
  ASSERT_EQ(sh(curl + " -X PUT --data-binary @d.xml").exit, 0);

  put("names", name + "\n" + replaced(name, "default", "missing") + "\n");
  const Ran ran = sh("xsdlift migrate " + replaced(root, "//", "//me:s3cret@") +
                     " --files-from names --in-place --journal j --changed-list changed")
                      .exits(1);
  EXPECT_THAT(ran.out, testing::StartsWith("2 files: 1 migrated (1 exact), 1 failed."));
  EXPECT_THAT(ran.err, HasSubstr("missing.xml: the server answers GET with 404"));
  EXPECT_THAT(ran.out + ran.err + get("j"), Not(HasSubstr("s3cret")));
  EXPECT_EQ(sh(curl).out, migrated_ue());

  put(".netrc", "machine 127.0.0.1 login me password s3cret\n");
  EXPECT_EQ(sh("HOME=$PWD xsdlift validate " + root + " --select changed | tail -1").out,
            "1 file: 1 valid, 0 invalid, 0 skipped; 0 warnings.\n");
  EXPECT_EQ(sh("HOME=$PWD xsdlift undo j").exit, 0);
  EXPECT_EQ(sh(curl).out, ue());
}

TEST_F(XcapServers, EachFaultFailsOnlyItsDocument) {
  put("server/document", ue());
  const TestServer server("faulty-xcap", at("server"));
  put("names",
      "busy\nconflict\nfolder/\ngenerated\nlost-answer\nmoved\nno-etag\nplain%20one\nraced\n%2e%2e/up\nhttp://"
      "127.0.0.1:1/x/other\n");
  put("token", "t0ken\n");
  const Ran ran = sh("xsdlift migrate http://127.0.0.1:" + server.port() +
                     "/x --files-from names --token-file token --in-place --journal j --report r")
                      .exits(1);

  std::map<std::string, std::string> found;
  for (const auto& [path, line] : report("r")) {
    const std::string error = line["error"].is_null() ? "" : line["error"].get<std::string>();
    found[path] = error.empty() ? line["status"].get<std::string>() : error.substr(error.find(": ") + 2, 46);
  }
  EXPECT_EQ(found, (Statuses{{"busy", "migrated"},
                             {"lost-answer", "migrated"},
                             {"plain one", "migrated"},
                             {"conflict", "the server answers PUT with 409 (constraint-fa"},
                             {"folder", "it is a folder, and a server cannot list one; "},
                             {"generated", "the store has accepted the write, but still gi"},
                             {"moved", "the server answers GET with 302; a redirect is"},
                             {"no-etag", "the server gives no strong ETag, so a PUT coul"},
                             {"raced", "the server answers PUT with 412; the document "},
                             {"%../up", "it is not the name of a whole document below t"},
                             {"other", "the list names it on another server"}}));
  EXPECT_THAT(ran.err, HasSubstr("locked by dispatch"));
  EXPECT_THAT(ran.out + ran.err + get("j") + get("r"), Not(HasSubstr("t0ken")));
  EXPECT_THAT(get("server/requests"), HasSubstr("PUT /x/plain%20one application/x-test+xml"));
  EXPECT_THAT(get("server/requests"), Not(testing::ContainsRegex("PUT /x/no-etag|elsewhere|up |other")));
  EXPECT_EQ(
      sh("awk '/GET .x.busy/ { if (first) { print ($4 - first >= 1000); exit } first = $4 }' server/requests").out,
      "1\n");

  EXPECT_THAT(sh("XSDLIFT_TOKEN=t0ken xsdlift undo j").out, testing::StartsWith("3 files restored"));
}

class FaultyXcap : public Stored {
 protected:
  Ran run(const std::string& command, const std::string& names, const std::string& flags = "",
          Caller caller = {}) const {
    put("names", replace_all(names, " ", "\n"));
    return sh(fmt::format("XSDLIFT_TOKEN=t0ken xsdlift {} {} --files-from names {}", command, root_, flags), caller);
  }
  std::string served(const std::string& name) const {
    return sh("curl -s --compressed -u me:s3cret " + root_ + "/" + name).out;
  }

  const std::string document_ = put("server/document", ue());
  const TestServer server_{"faulty-xcap", at("server")};
  const std::string root_ = "http://127.0.0.1:" + server_.port();
};

TEST_F(FaultyXcap, UndoStartsFromWhatTheServerHasMadeOfADocument) {
  const Ran ran = run("migrate", "altered coded overtaken sign-in tidied", "--in-place --journal j --report r");
  EXPECT_EQ(ran.exit, 1);
  EXPECT_EQ(statuses("r"), (Statuses{{"altered", "failed"},
                                     {"coded", "migrated exact"},
                                     {"overtaken", "failed"},
                                     {"sign-in", "failed"},
                                     {"tidied", "migrated exact"}}));
  EXPECT_THAT(ran.err, HasSubstr("sign-in: the server answers GET with 200, but with a web page"));
  EXPECT_EQ(served("coded"), migrated_ue());

  EXPECT_EQ(sh("XSDLIFT_TOKEN=t0ken xsdlift undo j").exits(1).out,
            "3 files restored, 0 had their old bytes already, 1 left as they are.\n");
  EXPECT_EQ(served("altered") + served("coded") + served("tidied") + served("overtaken"),
            ue() + ue() + ue() + "<theirs/>");
}

TEST_F(FaultyXcap, ARunEndsWhenTheServerAltersEachDocumentOrGivesNone) {
  EXPECT_EQ(run("migrate", "altered1 altered2 altered3 altered4", "--in-place --journal j --jobs 1").exit, 2);
  EXPECT_EQ(served("altered4"), ue());
  EXPECT_THAT(run("migrate", "a", "--dry-run --max-size 100").exits(1).err,
              HasSubstr("larger than the limit of 100 bytes; --max-size raises it"));

  const Ran signed_out = run("migrate", "last-before-sign-out y z", "--dry-run --jobs 1");
  EXPECT_EQ(signed_out.exit, 2);
  EXPECT_THAT(signed_out.out, testing::StartsWith("1 file: 1 migrated"));
  EXPECT_EQ(sh("echo a | XSDLIFT_TOKEN=wrong xsdlift validate " + root_ + " --files-from -").exit, 2);
}

TEST_F(XcapServers, ACertificateIsVerified) {
  put("server/document", ue());
  sh("cd server; openssl req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout "
     "key.pem -out certificate.pem");
  const TestServer server("faulty-xcap", at("server"));
  const std::string run =
      "echo a | xsdlift migrate https://me:s3cret@127.0.0.1:" + server.port() + " --files-from - --out out";

  EXPECT_THAT(sh(run).exits(2).err, HasSubstr("name a private CA with --ca-file"));
  EXPECT_EQ(sh("rm -r out; " + run + " --ca-file server/certificate.pem").exit, 0);
  EXPECT_EQ(get("out/a"), migrated_ue());
  EXPECT_EQ(sh("stat -c %a out out/a").out, "700\n600\n");
}

}  // namespace
}  // namespace xsdlift
