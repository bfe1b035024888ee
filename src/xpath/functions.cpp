#include "xpath/functions.h"

#include <fmt/format.h>

namespace xsdlift::xpath {

std::optional<Atom> Call::optional(size_t at, std::string_view type) {
  std::optional<Atom> atom = at_most_one_atom(arguments[at]);
  if (!atom || atom->is_a(type)) return atom;
  if (!atom->type) return evaluator.caster().cast(*atom, &builtin(type));
  if ((type == "double" && atom->is_number()) || (type == "string" && atom->is_text())) return atom;
  throw DynamicError("XPTY0004", fmt::format("{}() needs an xs:{}, and not an {}", name, type, atom->type_name()));
}

Atom Call::one(size_t at, std::string_view type) {
  if (std::optional<Atom> atom = optional(at, type)) return std::move(*atom);
  throw DynamicError("XPTY0004", fmt::format("{}() needs an xs:{}, and gets nothing", name, type));
}

std::string Call::string(size_t at) {
  std::optional<Atom> atom = optional(at, "string");
  if (atom) evaluator.budget().spend_on(atom->text);
  return atom ? std::move(atom->text) : "";
}

const Node* Call::node(size_t at) const {
  const Sequence& items = arguments[at];
  if (items.size() > 1 || !std::ranges::all_of(items, &Item::node))
    throw DynamicError("XPTY0004", fmt::format("{}() needs one node", name));
  return items.empty() ? nullptr : items[0].node;
}

void Call::check_collation(size_t at) {
  if (has(at) && string(at) != kCodepointCollation)
    throw Undecided("xsdlift does not have the collation " + string(at));
}

const Function* function_named(std::string_view name) {
  for (const auto functions : {string_functions(), sequence_functions(), node_functions(), date_time_functions()}) {
    const auto found = std::ranges::find(functions, name, &Function::name);
    if (found != functions.end()) return &*found;
  }
  return nullptr;
}

bool is_standard_function(std::string_view name) {
  // They need the prefixes or IDs of a whole document, the rules of URIs, or Unicode's normal forms.
  constexpr auto kRefused = std::to_array<std::string_view>(
      {"resolve-uri", "id", "idref", "element-with-id", "in-scope-prefixes", "normalize-unicode"});
  return function_named(name) || std::ranges::count(kRefused, name) > 0;
}

}  // namespace xsdlift::xpath
