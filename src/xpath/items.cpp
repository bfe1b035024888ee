#include "xpath/items.h"

#include <fmt/format.h>

#include <cmath>

#include "language/date_time.h"
#include "language/floats.h"
#include "language/primitives.h"

namespace xsdlift::xpath {
namespace {

using Family = Atom::Family;

Family family_of(const std::string& primitive) {
  if (primitive == "string" || primitive == "anyURI") return Family::kString;
  if (primitive == "decimal") return Family::kDecimal;
  if (primitive == "boolean") return Family::kBoolean;
  if (primitive == "float") return Family::kFloat;
  if (primitive == "double") return Family::kDouble;
  if (primitive == "duration") return Family::kDuration;
  if (language::is_date_time(primitive)) return Family::kDateTime;
  return primitive.ends_with("Binary") ? Family::kBinary : Family::kName;
}

void append_typed_value(const Node& node, Sequence& atoms) {
  if (node.is_nil || (node.type && node.type->content == Type::Content::kEmpty)) return;
  if (!node.type || node.type->content == Type::Content::kMixed) {
    atoms.emplace_back(Atom::untyped(node.string_value()));
  } else if (node.type->content == Type::Content::kSimple) {
    atoms.insert(atoms.end(), node.value.begin(), node.value.end());
  } else {
    throw DynamicError("FOTY0012", fmt::format("'{}' holds only elements, and so has no value", node.name.local));
  }
}

}  // namespace

Atom Atom::of(const Type& atomic, std::string text) {
  if (schema::is_untyped(atomic)) return untyped(std::move(text));
  const Family family = family_of(atomic.primitive);
  if (family == Family::kBoolean) return boolean(text == "true" || text == "1");
  if (family == Family::kFloat || family == Family::kDouble)
    return real(language::parse_float(atomic.primitive, text), family);
  if (family == Family::kDecimal) text = language::Decimal::parse(text).text();
  return {family, &atomic.builtin_ancestor(), std::move(text)};
}

Atom Atom::string(std::string text) { return {Family::kString, &schema::builtins().string, std::move(text)}; }

Atom Atom::boolean(bool value) {
  static const Type& type = builtin("boolean");
  return {Family::kBoolean, &type, {}, value ? 1.0 : 0.0};
}

Atom Atom::integer(int64_t value) {
  static const Type& type = builtin("integer");
  return {Family::kDecimal, &type, std::to_string(value)};
}

Atom Atom::real(double value, Family family) {
  static const Type& single = builtin("float");
  static const Type& twice = builtin("double");
  if (family == Family::kFloat) return {family, &single, {}, static_cast<float>(value)};
  return {family, &twice, {}, value};
}

Atom Atom::name(const QName& name, std::string_view prefix) {
  return {Family::kName, &builtin("QName"), fmt::format("{{{}}}{}:{}", name.ns, prefix, name.local)};
}

bool Atom::is_a(std::string_view builtin) const {
  for (const Type* each = type; each; each = each->base) {
    if (each->name.local == builtin) return true;
  }
  return builtin == "anyAtomicType";
}

double Atom::as_double() const { return family == Family::kDecimal ? language::parse_float("double", text) : number; }

QName Atom::as_name() const { return {QName::from_expanded(text).ns, text.substr(text.rfind(':') + 1)}; }

std::string Atom::prefix() const {
  const std::string written = QName::from_expanded(text).local;
  return written.substr(0, written.find(':'));
}

Node& Node::add(Kind child_kind, const xml::NameView& child_name, uint64_t child_order) {
  Node& child = *(child_kind == Kind::kAttribute ? attributes : children).emplace_back(std::make_unique<Node>());
  child.kind = child_kind;
  child.name = child_name;
  child.order = child_order;
  child.parent = this;
  return child;
}

std::string Node::string_value() const {
  std::string all = text;
  for (const std::unique_ptr<Node>& child : children) all += child->string_value();
  return all;
}

Sequence atomized(Sequence items) {
  if (std::ranges::none_of(items, &Item::node)) return items;
  Sequence atoms;
  for (Item& item : items) {
    if (item.node) {
      append_typed_value(*item.node, atoms);
    } else {
      atoms.push_back(std::move(item));
    }
  }
  return atoms;
}

bool effective_boolean_value(const Sequence& items) {
  if (items.empty() || items[0].node) return !items.empty();
  if (items.size() > 1) throw DynamicError("FORG0006", "several values are neither true nor false");
  const Atom& atom = items[0].atom;
  if (atom.is_text()) return !atom.text.empty();
  if (atom.family == Family::kDecimal) return atom.text != "0";
  if (atom.family == Family::kBoolean || atom.is_number()) return atom.number != 0 && !std::isnan(atom.number);
  throw DynamicError("FORG0006", fmt::format("an {} is neither true nor false", atom.type_name()));
}

std::optional<Atom> at_most_one_atom(Sequence items) {
  items = atomized(std::move(items));
  if (items.size() > 1)
    throw DynamicError("XPTY0004", fmt::format("{} values stand where one is needed", items.size()));
  return items.empty() ? std::nullopt : std::optional(std::move(items[0].atom));
}

}  // namespace xsdlift::xpath
