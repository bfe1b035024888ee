#include "xpath/expression.h"

#include <fmt/format.h>

#include "base/text.h"
#include "xpath/tokens.h"

namespace xsdlift::xpath {
namespace {

bool has_type(const Node& node, const std::string& wanted) {
  if (wanted.empty() || wanted == "anyType") return true;
  if (node.type) {
    const Type* type = schema::builtin_type(wanted, XsdVersion::k11);
    return type && node.type->derives_from(*type);
  }
  if (node.kind == Node::Kind::kElement) return wanted == "untyped";
  return wanted == "untypedAtomic" || wanted == "anyAtomicType" || wanted == "anySimpleType";
}

}  // namespace

bool is_or_derives_from(const Type* type, const QName& name) {
  return type && (type->name == name || is_or_derives_from(type->base, name));
}

bool ItemTest::matches(const Item& item) const {
  if (item.node) return matches(*item.node);
  return kind == Kind::kItem ||
         (kind == Kind::kAtomic && (type == "untypedAtomic" ? !item.atom.type : item.atom.is_a(type)));
}

bool ItemTest::matches(const Node& node) const {
  if (kind == Kind::kItem) return true;
  if (kind == Kind::kNode || kind == Kind::kText) return kind == Kind::kNode || node.kind == Node::Kind::kText;
  const bool is_of_kind = (kind == Kind::kElement && node.kind == Node::Kind::kElement) ||
                          (kind == Kind::kAttribute && node.kind == Node::Kind::kAttribute);
  if (!schema_type.empty() && !is_or_derives_from(node.type, schema_type)) return false;
  return is_of_kind && matches_name(name, node.name) && has_type(node, type) && (takes_nil || !node.is_nil);
}

std::string Expr::key() const {
  std::string key =
      fmt::format("({} {} {} {} {} {:?} {} {} {} {} {} {} {:?} {}", static_cast<int>(kind), static_cast<int>(operation),
                  variable, static_cast<int>(axis), static_cast<int>(test.kind),
                  test.name.ns ? "{" + *test.name.ns : "*", test.name.local, test.type + test.schema_type.expanded(),
                  test.takes_nil, occurs.text(), function_name, literal.type_name(), literal.text, literal.number);
  for (const Expr& each : operands) key += each.key();
  return key + ")";
}

std::vector<const Expr*> Expr::parts() const {
  std::vector<const Expr*> all{this};
  for (size_t next = 0; next < all.size(); ++next) {
    for (const Expr& each : all[next]->operands) all.push_back(&each);
  }
  return all;
}

const Expr* Expr::find_part(const std::function<bool(const Expr&)>& is_wanted) const {
  if (is_wanted(*this)) return this;
  for (const Expr& each : operands) {
    if (const Expr* found = each.find_part(is_wanted)) return found;
  }
  return nullptr;
}

std::vector<const Expr*> conjuncts_of(const Expr& expr) {
  if (expr.kind != Expr::Kind::kAnd) return {&expr};
  std::vector<const Expr*> all;
  for (const Expr& each : expr.operands) std::ranges::copy(conjuncts_of(each), std::back_inserter(all));
  return all;
}

std::string shown_text(std::string_view test) {
  std::string text;
  const char* end = test.data();
  for (const Token& token : tokens_of(test)) {
    if (!text.empty() && token.text.data() != end && !token.text.empty()) text += ' ';
    text += token.text;
    end = token.text.data() + token.text.size();
  }
  return replace_all(text, "\n", " ");
}

}  // namespace xsdlift::xpath
