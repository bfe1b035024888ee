// The function library (XPath Functions 1.0).
#pragma once

#include "xpath/evaluator.h"

namespace xsdlift::xpath {

// Its readers convert an argument as XPath does, and raise an error if it has another type.
struct Call {
  Evaluator& evaluator;
  const Focus& focus;
  std::string_view name;
  std::vector<Sequence> arguments;

  bool has(size_t at) const { return at < arguments.size(); }
  // None for the empty sequence. An untyped value is cast to the built-in type.
  std::optional<Atom> optional(size_t at, std::string_view type);
  Atom one(size_t at, std::string_view type);
  // "" for the empty sequence.
  std::string string(size_t at);
  double real(size_t at) { return one(at, "double").as_double(); }
  // Null for the empty sequence.
  const Node* node(size_t at) const;
  // Only code points are compared. It throws Undecided if that argument asks for more.
  void check_collation(size_t at);
};

struct Function {
  // What it can see of the nodes in its arguments.
  enum class Reads : uint8_t {
    kValues,
    kPresence,    // And names.
    kNothing,     // It only hands them on.
    kEverything,  // Also outside and inside them.
  };

  std::string_view name;
  Occurs arguments;  // If it may have some and gets none, it gets the context item.
  Sequence (*run)(Call&);
  Reads reads = Reads::kValues;
};

// Null if we do not have it.
const Function* function_named(std::string_view name);
// Whether XPath 2.0 has it.
bool is_standard_function(std::string_view name);

std::span<const Function> string_functions();
std::span<const Function> sequence_functions();
Atom file_uri(std::string_view file);

std::span<const Function> node_functions();
std::span<const Function> date_time_functions();

constexpr std::string_view kCodepointCollation = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

}  // namespace xsdlift::xpath
