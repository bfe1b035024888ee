// A folder of its own for each test, and a shell in it that has the program and tests/support/bin on its PATH.
#pragma once

#include <gmock/gmock.h>

#include <map>

#include "base/session.h"
#include "base/text.h"
#include "report/json.h"
#include "store/disk.h"

namespace xsdlift {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAreArray;

// As a default argument, it is the place of the call.
struct Caller {
  Caller(const char* in = __builtin_FILE(), int at = __builtin_LINE()) : file(in), line(at) {}

  const char* file;
  int line;
};

// No exit code is discarded: one that a test never reads must be 0.
class ExitCode {
 public:
  ExitCode(int code, std::string command, Caller caller);

  operator int() const {
    state_->is_read = true;
    return state_->code;
  }

 private:
  struct State {
    ~State();

    int code;
    std::string command;
    Caller caller;
    bool is_read = false;
  };

  std::shared_ptr<State> state_;
};

struct Ran {
  ExitCode exit;
  std::string out;
  std::string err;

  // Fails the test unless the command ended so.
  Ran exits(int code, Caller caller = {}) const;
  report::Json json() const { return report::Json::parse(out); }
};

class Scratch : public testing::Test {
 protected:
  Scratch();
  ~Scratch() override;

  std::string at(const std::string& name) const { return folder_ + "/" + name; }
  const std::string& folder() const { return folder_; }
  // Gives the full path.
  std::string put(const std::string& name, std::string_view bytes) const;
  std::string get(const std::string& name) const;
  bool has(const std::string& name) const;
  // In bash, which ends at the first command that fails, also inside a pipeline. schemas, xslt, corpus and examples are
  // linked into the folder.
  Ran sh(const std::string& command, Caller caller = {}) const;

  // Every file below a folder, by relative path.
  std::map<std::string, std::string> files(const std::string& name) const;
  // The lines of a report, by path.
  std::map<std::string, report::Json> report(const std::string& name) const;

  // On the disk.
  mutable Session session_{std::make_unique<store::DiskFileSystem>()};

 private:
  std::string folder_;
};

// A schema file around `body`, in which "xs:" may be left off the elements.
std::string xsd(const std::string& body, const std::string& attributes = "");
// A schema whose root `r` has this complex type.
std::string root_with(const std::string& content, const std::string& rest = "", const std::string& attributes = "");
// "a, (b | c)*, d{2,3}" as particles; '&' joins an xs:all, and "any" is a lax wildcard.
std::string particles(const std::string& notation);
std::string source_file(const std::string& relative);
// Throws if `from` does not occur.
std::string replaced(std::string text, const std::string& from, const std::string& to);

}  // namespace xsdlift
