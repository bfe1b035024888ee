// The functions on nodes and names.
#include <fmt/format.h>

#include "base/text.h"
#include "xpath/functions.h"

namespace xsdlift::xpath {
namespace {

Atom uri_atom(std::string_view text) { return Atom::of(builtin("anyURI"), std::string(text)); }

// name(), local-name(), namespace-uri() and node-name()
Sequence fn_name(Call& call) {
  static const Node nameless;
  const Node& node = call.node(0) ? *call.node(0) : nameless;
  if (call.name == "namespace-uri") return {uri_atom(node.name.ns)};
  if (call.name == "local-name") return {Atom::string(std::string(node.name.local))};
  const Atom name = Atom::name(node.name.owned(), node.prefix);
  if (call.name == "name") return {Atom::string(string_of(name))};
  return node.name.local.empty() ? Sequence{} : Sequence{name};
}

Sequence fn_root(Call& call) {
  const Node* node = call.node(0);
  while (node && node->parent) node = node->parent;
  return node ? Sequence{node} : Sequence{};
}

Sequence fn_nilled(Call& call) {
  const Node* node = call.node(0);
  return node && node->kind == Node::Kind::kElement ? Sequence{Atom::boolean(node->is_nil)} : Sequence{};
}

Sequence fn_lang(Call& call) {
  if (!call.has(1)) call.arguments.push_back(call.focus.item ? Sequence{*call.focus.item} : Sequence{});
  if (!call.node(1)) throw DynamicError("XPTY0004", "lang() needs a node");
  for (const Node* node = call.node(1); node; node = node->parent) {
    for (const std::unique_ptr<Node>& each : node->attributes) {
      if (each->name == xml::NameView{xml::kXmlNamespace, "lang"})
        return {Atom::boolean(lower_case(each->text + "-").starts_with(lower_case(call.string(0) + "-")))};
    }
  }
  return {Atom::boolean(false)};
}

std::string prefix_in(const std::string& written) {
  if (!xml::is_qname(written)) throw DynamicError("FOCA0002", fmt::format("'{}' is no name", shorten(written, 60)));
  const size_t colon = written.find(':');
  return written.substr(0, colon == std::string::npos ? 0 : colon);
}

Sequence fn_qname(Call& call) {
  const std::string written = call.one(1, "string").text;
  return {Atom::name({call.string(0), written.substr(written.find(':') + 1)}, prefix_in(written))};
}

std::optional<std::string_view> namespace_at_second_argument(Call& call, const std::string& prefix) {
  const Context& context = call.evaluator.context();
  if (!call.node(1)) throw DynamicError("XPTY0004", fmt::format("{}() needs an element", call.name));
  if (call.node(1) != context.element || !context.scope)
    throw Undecided(fmt::format("xsdlift has {}() only for the test's own element", call.name));
  return context.scope->namespace_of_prefix(prefix);
}

Sequence fn_resolve_qname(Call& call) {
  const std::optional<Atom> written = call.optional(0, "string");
  if (!written) return {};
  const std::string prefix = prefix_in(written->text);
  const std::optional<std::string_view> ns = namespace_at_second_argument(call, prefix);
  if (!ns) throw DynamicError("FONS0004", fmt::format("the prefix '{}' is not declared", prefix));
  return {Atom::name({std::string(*ns), written->text.substr(written->text.find(':') + 1)}, prefix)};
}

Sequence fn_namespace_uri_for_prefix(Call& call) {
  const std::string_view ns = namespace_at_second_argument(call, call.string(0)).value_or("");
  return ns.empty() ? Sequence{} : Sequence{uri_atom(ns)};
}

Sequence fn_part_of_name(Call& call) {
  const std::optional<Atom> name = call.optional(0, "QName");
  if (!name) return {};
  if (call.name.starts_with("namespace")) return {uri_atom(name->as_name().ns)};
  const std::string part = call.name.starts_with("prefix") ? name->prefix() : name->as_name().local;
  return part.empty() ? Sequence{} : Sequence{Atom::of(builtin("NCName"), part)};
}

// XSD gives a test no documents, and an empty default collection.
Sequence fn_other_documents(Call& call) {
  if (call.name == "doc-available") return {Atom::boolean(false)};
  if (call.name == "document-uri" || !call.has(0) || call.arguments[0].empty()) return {};
  throw DynamicError("FODC0002", "a test cannot read other documents");
}

Sequence fn_base_uri(Call& call) {
  const std::string_view file = call.evaluator.context().base_file;
  if (!call.node(0)) return {};
  if (file.empty()) throw Undecided("xsdlift has base-uri() only where it validates a file without xml:base");
  return {file_uri(file)};
}

constexpr auto kNodeFunctions = std::to_array<Function>({
    {"name", {0, 1}, fn_name, Function::Reads::kPresence},
    {"local-name", {0, 1}, fn_name, Function::Reads::kPresence},
    {"namespace-uri", {0, 1}, fn_name, Function::Reads::kPresence},
    {"node-name", {1, 1}, fn_name, Function::Reads::kPresence},
    {"root", {0, 1}, fn_root, Function::Reads::kEverything},
    {"nilled", {1, 1}, fn_nilled},
    {"lang", {1, 2}, fn_lang, Function::Reads::kEverything},
    {"QName", {2, 2}, fn_qname},
    {"resolve-QName", {2, 2}, fn_resolve_qname},
    {"namespace-uri-for-prefix", {2, 2}, fn_namespace_uri_for_prefix},
    {"prefix-from-QName", {1, 1}, fn_part_of_name},
    {"local-name-from-QName", {1, 1}, fn_part_of_name},
    {"namespace-uri-from-QName", {1, 1}, fn_part_of_name},
    {"base-uri", {0, 1}, fn_base_uri, Function::Reads::kEverything},
    {"doc", {1, 1}, fn_other_documents},
    {"doc-available", {1, 1}, fn_other_documents},
    {"collection", {0, 1}, fn_other_documents},
    {"document-uri", {1, 1}, fn_other_documents, Function::Reads::kPresence},
});

}  // namespace

Atom file_uri(std::string_view file) {
  if (file.find("://") != std::string_view::npos) return uri_atom(file);
  return uri_atom((file.starts_with('/') ? "file://" : "") + percent_encode(file, "/"));
}

std::span<const Function> node_functions() { return kNodeFunctions; }

}  // namespace xsdlift::xpath
