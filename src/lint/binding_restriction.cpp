// Both content models run side by side in the validator's automata, breadth first. At each step, what the restriction
// binds the child to must be subsumed by what the base binds it to.
#include "lint/binding_restriction.h"

#include <fmt/format.h>

#include "language/content.h"
#include "lint/checks.h"
#include "lint/particle_restriction.h"
#include "schema/builtins.h"
#include "validate/content_automata.h"

namespace xsdlift::lint {
namespace {

// Each particle is met long before that. What is left are more rounds of large counts, and more orders of an xs:all.
constexpr size_t kMostBindingSteps = 200'000;

// Null if the declaration is subsumed.
const char* objection_to(const Element& own, const Element& base) {
  if (&own == &base) return nullptr;
  if (own.nillable && !base.nillable) return "is nillable, and in the base it is not";
  if (!keeps_fixed_value(*own.type, own.value_constraint, *base.type, base.value_constraint))
    return "must keep the fixed value that it has in the base";
  const auto is_kept = [&](const IdentityConstraint* each) { return std::ranges::count(own.constraints, each) > 0; };
  if (!std::ranges::all_of(base.constraints, is_kept)) return "lacks an identity constraint that it has in the base";
  if ((base.blocked & ~own.blocked) != 0) return "blocks less than it does in the base";
  if (!own.type->derives_from(*base.type, schema::kExtension))
    return "has a type that does not restrict its type in the base";
  return have_same_alternatives(own, base) ? nullptr : "has other type alternatives than in the base";
}

struct Binding {
  const Particle& leaf;
  const Element* declaration;  // Null if the wildcard finds none, or skips.
};

const char* objection_to(const Binding& own, const Binding& base) {
  if (own.declaration && base.declaration) return objection_to(*own.declaration, *base.declaration);
  if (base.leaf.element) return "is left to a wildcard, but the base declares it";
  const bool checks_less =
      own.leaf.wildcard && own.leaf.wildcard->process_contents < base.leaf.wildcard->process_contents;
  return checks_less ? "is checked less than by the wildcard of the base" : nullptr;
}

}  // namespace

std::optional<Diagnostic> check_bindings(const Schema& schema, const Type& derived, const Type& base) {
  const language::ElementAlphabet alphabet({{&schema, &derived.particle}, {&schema, &base.particle}});
  std::deque<validate::InternedName> names;
  for (language::Symbol symbol = 0; symbol < alphabet.size(); ++symbol)
    names.push_back({alphabet[symbol], symbol, schema.element(alphabet[symbol])});

  validate::ContentAutomata automata;
  const Pair<validate::ContentAutomaton*> models{&automata.of(derived), &automata.of(base)};
  const auto binding = [&](size_t side, const validate::ContentAutomaton::Attribution& each) {
    const bool is_declared = each.declaration && !schema::is_undeclared(*each.declaration);
    return Binding{*models.at(side)->leaves[each.leaf], is_declared ? each.declaration : nullptr};
  };

  std::vector<Pair<language::Term>> states{{models[0]->start, models[1]->start}};
  std::set<Pair<language::Term>> seen;
  for (size_t next = 0; next < states.size() && next * names.size() < kMostBindingSteps; ++next) {
    for (const validate::InternedName& name : names) {
      const auto own = automata.step(*models[0], states[next][0], name);
      const auto other = automata.step(*models[1], states[next][1], name);
      if (own.next == language::kNothing || other.next == language::kNothing) continue;
      const Pair<Binding> bindings{binding(0, own.attribution), binding(1, other.attribution)};
      if (const char* objection = objection_to(bindings[0], bindings[1])) {
        return Diagnostic{bindings[0].leaf.source,
                          "cos-content-act-restrict.2",
                          fmt::format("the element {} {}", name.name.display(), objection),
                          {},
                          bindings[1].leaf.source};
      }
      if (seen.insert({own.next, other.next}).second) states.push_back({own.next, other.next});
    }
  }
  return std::nullopt;
}

}  // namespace xsdlift::lint
