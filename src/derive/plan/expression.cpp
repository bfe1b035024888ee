// The text is cut into tokens, and each name is told apart as in section 3.7 of XPath 1.0:
//
//   div div div          an element, the operator, an element       old:div div old:div
//   count(@id | id)      a function, an attribute, an element       count(@id | old:id)
#include "derive/plan/expression.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "transform/xpath.h"
#include "xml/tree.h"

namespace xsdlift::derive {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_' || (c & 0x80) != 0; }
bool continues_name(char c) { return starts_name(c) || is_digit(c) || c == '-' || c == '.'; }

bool is_one_of(std::string_view word, std::string_view words) {
  return std::ranges::count(split_at(words, ' '), word) > 0;
}

constexpr std::string_view kFunctions =
    "boolean ceiling comment concat contains count current false floor format-number id lang last lift:value "
    "local-name name namespace-uri node normalize-space not number position processing-instruction round starts-with "
    "string string-length substring substring-after substring-before sum text translate true";

// `text` is not empty, and starts with no blank.
size_t length_of_token(std::string_view text) {
  const auto end_of = [&](size_t at, bool (*continues)(char)) {
    while (at < text.size() && continues(text[at])) ++at;
    return at;
  };
  if (text[0] == '\'' || text[0] == '"') return std::min(text.find(text[0], 1), text.size() - 1) + 1;
  if (is_digit(text[0]) || text[0] == '.') return end_of(0, [](char c) { return is_digit(c) || c == '.'; });
  if (!starts_name(text[0])) return text.starts_with("::") ? 2 : 1;

  const size_t end = end_of(0, continues_name);
  if (text.substr(end).starts_with(":*")) return end + 2;
  return text.substr(end).starts_with(':') && !text.substr(end).starts_with("::") ? end_of(end + 1, continues_name)
                                                                                  : end;
}

class ExpressionReader {
 public:
  ExpressionReader(XPathNames& names, const Location& where) : names_(names), where_(where) {}

  Expression read(std::string_view text) {
    for (std::string_view rest = trim(text); !rest.empty();) {
      const std::string token(rest.substr(0, length_of_token(rest)));
      const bool has_blank = token.size() < rest.size() && is_blank(rest[token.size()]);
      rest = trim(rest.substr(token.size()));
      result_.select += read_token(token, rest) + (has_blank ? " " : "");
    }
    return std::move(result_);
  }

 private:
  std::string read_token(const std::string& token, std::string_view rest) {
    const bool is_operator = follows_operand_ && (token == "*" || starts_name(token[0]));
    std::string written = token;
    if (token == "$") throw Error(where_, "an expression cannot have variables");
    if (token == "[") ++depth_;
    if (token == "]") --depth_;
    if (token == "." || token == "..") note_own_node();

    if (starts_name(token[0]) && !is_operator) {
      if (rest.starts_with('(')) {
        check_function(token, trim(rest.substr(1)).starts_with(')'));
      } else if (!rest.starts_with("::")) {
        written = name_test(token);
      }
    }

    const bool is_punctuation = is_one_of(token, "@ :: ( [ , / | + - = ! < >");
    follows_operand_ = !is_operator && !is_punctuation;
    names_attribute_ = token == "@" || (token == "::" && is_one_of(previous_, "attribute namespace"));
    previous_ = token;
    return written;
  }

  void note_own_node() { result_.reads_own_node = result_.reads_own_node || (depth_ == 0 && previous_ != "/"); }

  void check_function(const std::string& name, bool has_no_argument) {
    if (!is_one_of(name, kFunctions)) throw Error(where_, fmt::format("XPath 1.0 has no function {}()", name));
    if (depth_ == 0 && is_one_of(name, "position last"))
      throw Error(where_,
                  name + "() has a meaning only in a predicate; count(preceding-sibling::NAME) counts siblings");
    if (has_no_argument && is_one_of(name, "text string number normalize-space string-length")) note_own_node();
  }

  // A prefix means what it means in the source's main file.
  std::string name_test(const std::string& name) {
    const size_t colon = name.find(':');
    if (colon == std::string::npos) return names_attribute_ ? name : element_test(name);

    const std::string prefix = name.substr(0, colon);
    const auto ns = xml::bound_namespace(names_.source_schema().files->main().document.root(), prefix);
    if (!ns && prefix != "xsi" && prefix != "xml")
      throw Error(where_, fmt::format("{} does not declare the prefix {}", names_.source_schema().file(), prefix));
    return ns ? names_.prefixed({std::string(*ns), name.substr(colon + 1)}) : name;
  }

  // In the target namespace, unless the schema has that name only in another, or unqualified.
  std::string element_test(const std::string& local) {
    std::set<std::string> namespaces;
    for (const Element& each : names_.source_schema().all_elements) {
      if (each.name.local == local) namespaces.insert(names_.source_name({&each}).ns);
    }
    if (namespaces.empty()) result_.unknown_names.push_back(local);
    const bool is_elsewhere = !namespaces.empty() && !namespaces.contains(names_.source_namespace());
    return names_.prefixed({is_elsewhere ? *namespaces.begin() : names_.source_namespace(), local});
  }

  XPathNames& names_;
  const Location& where_;
  Expression result_;
  std::string previous_;
  int depth_ = 0;  // Of predicates.
  bool follows_operand_ = false;
  bool names_attribute_ = false;
};

}  // namespace

Expression read_expression(const std::string& text, XPathNames& names, const Location& where) {
  if (!transform::is_xpath(text)) throw Error(where, fmt::format("'{}' is not valid XPath 1.0", text));
  return ExpressionReader(names, where).read(text);
}

}  // namespace xsdlift::derive
