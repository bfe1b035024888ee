#include "xpath/token_reader.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::xpath {

const Token& TokenReader::next() {
  const Token& token = peek();
  if (token.kind != Token::Kind::kEnd) ++at_;
  return token;
}

bool TokenReader::take(std::string_view text) {
  if (!is_at(text)) return false;
  next();
  return true;
}

void TokenReader::expect(std::string_view text) {
  if (!take(text)) fail_expecting(fmt::format("'{}'", text));
}

std::string_view TokenReader::text_since(const Token& first) const {
  const std::string_view last = tokens_[at_ - 1].text;
  return {first.text.data(), static_cast<size_t>(last.data() - first.text.data()) + last.size()};
}

void TokenReader::fail(const std::string& cause) const {
  throw schema::UnusableSchema(test_.source.location(), fmt::format("the test '{}' is not valid: {}",
                                                                    shorten(shown_text(test_.text), 100), cause));
}

void TokenReader::fail_expecting(std::string_view what) const {
  if (peek().kind == Token::Kind::kUnclosed) fail("a string or a comment is not closed");
  const std::string found = peek().text.empty() ? "the end" : fmt::format("'{}'", shorten(peek().text, 30));
  fail(fmt::format("expected is {}, and not {}", what, found));
}

QName TokenReader::resolve(std::string_view written, std::string_view usual) const {
  const size_t colon = written.find(':');
  if (colon == std::string_view::npos) return {std::string(usual), std::string(written)};
  const auto bound = test_.prefixes.find(written.substr(0, colon));
  if (bound == test_.prefixes.end()) fail(fmt::format("the prefix of '{}' is not declared", written));
  return {bound->second, std::string(written.substr(colon + 1))};
}

QName TokenReader::read_name(std::string_view usual) {
  if (peek().kind != Token::Kind::kName || peek().text.find('*') != std::string_view::npos) fail_expecting("a name");
  return resolve(next().text, usual);
}

NameTest TokenReader::read_name_test(ItemTest::Kind kind) {
  if (peek().kind != Token::Kind::kName) fail_expecting("a name or a value");
  const std::string_view written = next().text;
  if (written.starts_with('*')) return {std::nullopt, std::string(written.substr(std::min<size_t>(written.size(), 2)))};
  const QName name = resolve(written, kind == ItemTest::Kind::kElement ? default_namespace() : "");
  return {name.ns, name.local == "*" ? "" : name.local};
}

bool TokenReader::is_at_kind_test() const {
  constexpr auto kKinds =
      std::to_array<std::string_view>({"node", "text", "element", "attribute", "comment", "processing-instruction",
                                       "document-node", "schema-element", "schema-attribute"});
  return is_at("(", 1) && std::ranges::count(kKinds, peek().text) > 0;
}

ItemTest TokenReader::read_node_test(Axis axis) {
  if (is_at_kind_test()) return read_kind_test();
  const ItemTest::Kind kind = axis == Axis::kAttribute ? ItemTest::Kind::kAttribute : ItemTest::Kind::kElement;
  return {kind, read_name_test(kind)};
}

ItemTest TokenReader::read_kind_test() {
  const std::string_view kind = next().text;
  expect("(");
  if (kind.starts_with("schema-")) fail(fmt::format("{}() needs a declaration, and a test of XSD sees none", kind));

  ItemTest test{ItemTest::Kind::kAbsent};
  if (kind == "node") test.kind = ItemTest::Kind::kNode;
  if (kind == "text") test.kind = ItemTest::Kind::kText;
  if (kind == "element" || kind == "attribute") {
    test.kind = kind == "element" ? ItemTest::Kind::kElement : ItemTest::Kind::kAttribute;
    if (!is_at(")")) read_name_and_type(test);
  }
  if (kind == "document-node" && is_at("element")) read_kind_test();
  if (kind == "processing-instruction" && !is_at(")")) next();
  expect(")");
  return test;
}

void TokenReader::read_name_and_type(ItemTest& test) {
  test.name = read_name_test(test.kind);
  if (!take(",")) return;
  const QName type = read_name(default_namespace());
  test.takes_nil = test.kind == ItemTest::Kind::kAttribute || take("?");
  if (type.ns != xml::kXsdNamespace) {
    test.schema_type = type;
    return;
  }
  const bool is_known = type.local == "untyped" || type.local == "untypedAtomic" ||
                        schema::builtin_type(type.local, XsdVersion::k11) != nullptr;
  if (!is_known) fail(fmt::format("'{}' is no built-in type", type.expanded()));
  test.type = type.local;
}

std::string TokenReader::atomic_type_named(const QName& name) const {
  const Type* type = schema::builtin_type(name.local, XsdVersion::k11);
  const bool is_atomic = type && type->variety == Type::Variety::kAtomic && name.local != "anySimpleType";
  if (name.ns != xml::kXsdNamespace || !(is_atomic || name.local == "untypedAtomic"))
    fail(fmt::format("'{}' is no built-in atomic type", name.expanded()));
  return name.local;
}

void TokenReader::read_single_type(Expr& expr) {
  expr.test = {.kind = ItemTest::Kind::kAtomic, .type = atomic_type_named(read_name(default_namespace()))};
  expr.occurs = {take("?") ? 0U : 1U, 1};
}

void TokenReader::read_sequence_type(Expr& expr) {
  if (is_at_kind_test()) {
    expr.test = read_kind_test();
  } else if (is_at("(", 1) && (is_at("item") || is_at("empty-sequence"))) {
    expr.test = {ItemTest::Kind::kItem};
    if (next().text != "item") expr.occurs = {0, 0};
    expect("(");
    expect(")");
  } else {
    expr.test = {.kind = ItemTest::Kind::kAtomic, .type = atomic_type_named(read_name(default_namespace()))};
  }

  if (expr.occurs.max == 0) return;
  if (take("?")) {
    expr.occurs = {0, 1};
  } else if (is_at("*") || is_at("+")) {
    expr.occurs = {next().text == "+" ? 1U : 0U, schema::kUnbounded};
  }
}

}  // namespace xsdlift::xpath
