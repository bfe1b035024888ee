// The place of the parser among the tokens of a test, and the names and types that it reads there.
#pragma once

#include "xpath/expression.h"
#include "xpath/tokens.h"

namespace xsdlift::xpath {

constexpr std::string_view kFunctionNamespace = "http://www.w3.org/2005/xpath-functions";

class TokenReader {
 public:
  explicit TokenReader(const schema::XPath& test) : test_(test), tokens_(tokens_of(test.text)) {}

  const Token& peek(size_t ahead = 0) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }
  bool is_at(std::string_view text, size_t ahead = 0) const { return peek(ahead).text == text; }
  const Token& next();
  bool take(std::string_view text);
  void expect(std::string_view text);
  // From that token to the last one that was read.
  std::string_view text_since(const Token& first) const;

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

  // `usual` is the namespace of a name without a prefix.
  QName resolve(std::string_view written, std::string_view usual) const;
  QName read_name(std::string_view usual);
  std::string file() const { return test_.source.location().file; }
  const std::string& default_namespace() const { return test_.prefixes.at(""); }

  bool is_at_kind_test() const;
  ItemTest read_node_test(Axis axis);
  // Both set the test and the count of the expression.
  void read_sequence_type(Expr& expr);
  void read_single_type(Expr& expr);
  // The local name of a built-in atomic type, or "untypedAtomic".
  std::string atomic_type_named(const QName& name) const;

 private:
  NameTest read_name_test(ItemTest::Kind kind);
  ItemTest read_kind_test();
  void read_name_and_type(ItemTest& test);

  const schema::XPath& test_;
  std::vector<Token> tokens_;
  size_t at_ = 0;
};

}  // namespace xsdlift::xpath
