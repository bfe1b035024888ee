#include "support/scratch.h"

#include <fmt/format.h>
#include <sys/wait.h>

#include <filesystem>

#include "store/disk.h"

namespace xsdlift {
namespace {

class Notation {
 public:
  explicit Notation(std::string text) : text_(std::move(text)) { std::erase(text_, ' '); }

  std::string group(std::string* tag = nullptr) {
    std::string members;
    std::string own = "sequence";
    while (at_ < text_.size() && text_[at_] != ')') {
      members += particle();
      if (take('|')) own = "choice";
      if (take('&')) own = "all";
      take(',');
    }
    if (tag) *tag = own;
    return tag ? members : fmt::format("<{0}>{1}</{0}>", own, members);
  }

 private:
  bool take(char c) { return at_ < text_.size() && text_[at_] == c && ++at_ > 0; }

  std::string word() {
    const size_t start = at_;
    while (at_ < text_.size() && std::isalnum(text_[at_]) != 0) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string counts() {
    std::string min = "1";
    std::string max = "1";
    if (take('?')) min = "0";
    if (take('+')) max = "unbounded";
    if (take('*')) std::tie(min, max) = std::pair("0", "unbounded");
    if (take('{')) {
      min = word();
      max = take(',') ? word() : min;
      take('}');
    }
    return fmt::format(" minOccurs='{}' maxOccurs='{}'", min, max.empty() ? "unbounded" : max);
  }

  std::string particle() {
    if (take('(')) {
      std::string tag;
      const std::string members = group(&tag);
      take(')');
      return fmt::format("<{0}{1}>{2}</{0}>", tag, counts(), members);
    }
    const std::string name = word();
    return name == "any" ? "<any processContents='lax'" + counts() + "/>\n"
                         : "<element name='" + name + "' type='xs:string'" + counts() + "/>\n";
  }

  std::string text_;
  size_t at_ = 0;
};

}  // namespace

Scratch::Scratch() : folder_((std::filesystem::temp_directory_path() / "xsdlift-test-XXXXXX").string()) {
  if (!mkdtemp(folder_.data())) throw store::system_error(folder_, "make");
  for (const char* name : {"schemas", "xslt", "corpus", "examples"})
    std::filesystem::create_symlink(std::string(XSDLIFT_SOURCE "/") + name, at(name));
}

Scratch::~Scratch() { std::filesystem::remove_all(folder_); }

std::string Scratch::put(const std::string& name, std::string_view bytes) const {
  store::write_file(at(name), bytes);
  return at(name);
}

std::string Scratch::get(const std::string& name) const { return store::read_file(at(name)); }

bool Scratch::has(const std::string& name) const { return std::filesystem::exists(at(name)); }

ExitCode::ExitCode(int code, std::string command, Caller caller)
    : state_(new State{code, std::move(command), caller}) {}

ExitCode::State::~State() {
  if (!is_read && code != 0)
    ADD_FAILURE_AT(caller.file, caller.line) << "exit " << code << " is not expected: " << command;
}

Ran Ran::exits(int code, Caller caller) const {
  if (exit != code) ADD_FAILURE_AT(caller.file, caller.line) << "exit " << exit << ", not " << code << "\n" << err;
  return *this;
}

Ran Scratch::sh(const std::string& command, Caller caller) const {
  put(".command", command);
  const std::string line = fmt::format(
      "cd '{}' && PATH='{}:{}':\"$PATH\" XML_CATALOG_FILES= bash -e -o pipefail .command >.out 2>.err </dev/null",
      folder_, XSDLIFT_BUILD, XSDLIFT_SOURCE "/tests/support/bin");
  const int status = std::system(line.c_str());
  Ran ran{{WEXITSTATUS(status), command, caller}, get(".out"), get(".err")};
  // A sanitizer's report exits with 1, as findings do.
  EXPECT_THAT(ran.err, Not(testing::ContainsRegex("Sanitizer|[0-9]: runtime error:"))) << command;
  return ran;
}

std::map<std::string, std::string> Scratch::files(const std::string& name) const {
  std::map<std::string, std::string> found;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(at(name))) {
    if (entry.is_regular_file())
      found[entry.path().lexically_relative(at(name)).string()] = store::read_file(entry.path().string());
  }
  return found;
}

std::map<std::string, report::Json> Scratch::report(const std::string& name) const {
  std::map<std::string, report::Json> lines;
  const std::string text = get(name);
  for (const std::string_view line : split_lines(text)) {
    const report::Json json = report::Json::parse(line);
    lines[json["path"]] = json;
  }
  return lines;
}

std::string xsd(const std::string& body, const std::string& attributes) {
  std::string text = "<schema xmlns:xs='http://www.w3.org/2001/XMLSchema' " + attributes + ">" + body + "</schema>\n";
  std::string prefixed;
  for (size_t at = 0; at < text.size(); ++at) {
    prefixed += text[at];
    const bool opens_name = text[at] == '<' || (text[at] == '/' && text[at - 1] == '<');
    if (opens_name && std::isalpha(text[at + 1]) != 0 && text.compare(at + 1, 3, "xs:") != 0) prefixed += "xs:";
  }
  return prefixed;
}

std::string root_with(const std::string& content, const std::string& rest, const std::string& attributes) {
  return xsd("<element name='r'><complexType>" + content + "</complexType></element>" + rest, attributes);
}

std::string particles(const std::string& notation) { return Notation(notation).group(); }

std::string source_file(const std::string& relative) { return store::read_file(XSDLIFT_SOURCE "/" + relative); }

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  if (text.find(from) == std::string::npos) throw std::logic_error("not in the text: " + from);
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace xsdlift
