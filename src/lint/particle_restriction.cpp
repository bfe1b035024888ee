// The two models are compared from the top. First each loses its pointless groups, which the reader has mostly
// dissolved, and the head of a substitution group becomes a choice of its members. The pair of kinds then picks one of
// the cases of part 1, clause 3.9.6. Most of these map each derived child to a base child that it restricts in turn. In
// a model without ambiguity the first that fits is the only one, so no mapping is ever taken back.
#include "lint/particle_restriction.h"

#include <fmt/format.h>

#include <algorithm>

#include "datatypes/value_checker.h"

namespace xsdlift::lint {
namespace {

using Kind = Particle::Kind;

constexpr size_t kMostComparisons = 20'000'000;

// The least and greatest number of elements that it takes.
Occurs total_range(const Particle& particle) {
  if (particle.is_leaf()) return particle.occurs;

  const bool chooses = particle.kind == Kind::kChoice;
  Occurs total{chooses && !particle.children.empty() ? schema::kUnbounded : 0, 0};
  for (const Particle& child : particle.children) {
    const Occurs each = total_range(child);
    total = chooses ? Occurs{std::min(total.min, each.min), std::max(total.max, each.max)}
                    : Occurs{schema::saturating_add(total.min, each.min), schema::saturating_add(total.max, each.max)};
  }
  return {schema::saturating_multiply(total.min, particle.occurs.min),
          schema::saturating_multiply(total.max, particle.occurs.max)};
}

bool is_emptiable(const Particle& particle) { return total_range(particle).min == 0; }
bool holds_nothing(const Particle& particle) { return total_range(particle).max == 0; }

// A particle as the cases see it.
struct Shaped {
  const Particle* particle;
  Kind kind;
  Occurs occurs;
  const Element* element = nullptr;
  bool is_substitution_group = false;

  static Shaped of(const Particle& particle) {
    const bool is_pointless = !particle.is_leaf() && particle.occurs.once() && particle.children.size() == 1;
    if (is_pointless) return of(particle.children[0]);

    const auto is_member = [&](const Element* each) { return each != particle.element; };
    if (std::ranges::any_of(particle.substitution_group(), is_member))
      return {&particle, Kind::kChoice, particle.occurs, nullptr, true};
    return {&particle, particle.kind, particle.occurs, particle.element};
  }

  std::vector<Shaped> children() const {
    std::vector<Shaped> all;
    for (const Particle& child : particle->children) {
      if (child.is_leaf() || !child.children.empty()) all.push_back(of(child));
    }
    if (!is_substitution_group) return all;

    if (particle->element->abstract) all.push_back({particle, Kind::kElement, {}, particle->element});
    for (const Element* each : particle->substitution_group()) all.push_back({particle, Kind::kElement, {}, each});
    return all;
  }

  std::string label() const {
    if (particle->element) return "the element " + (element ? element : particle->element)->name.display();
    return particle->wildcard ? "the wildcard " + particle->wildcard->text()
                              : fmt::format("the {}", schema::name_of(kind));
  }
};

// Why one particle does not restrict another. Most are dropped for the next try, so the words are made only at the end.
struct Objection {
  const char* clause;
  const char* cause;  // With {0} and {1} for the two particles, and {2} and {3} for their counts.
  Shaped derived;
  Shaped base;
  bool is_unrelated = false;  // The two are not meant for each other.
};
using Ruling = std::optional<Objection>;

class Restriction {
 public:
  Ruling check(const Shaped& derived, const Shaped& base) {
    if (++comparisons_ > kMostComparisons) throw Error("the comparison ran past its work budget");
    if (derived.is_substitution_group && base.is_substitution_group &&
        derived.particle->element == base.particle->element) {
      return check_counts("rcase-RecurseLax.1", derived, derived.occurs, base);
    }

    if (base.kind == Kind::kWildcard) return check_within_wildcard(derived, base);
    if (derived.kind == Kind::kElement && base.kind == Kind::kElement) return check_elements(derived, base);
    if (derived.kind == Kind::kElement) return map_in_order(derived, {}, {derived}, base);
    if (derived.kind == base.kind) return map_in_order(derived, derived.occurs, derived.children(), base);
    if (derived.kind == Kind::kSequence && base.kind == Kind::kAll) return map_unordered(derived, base);
    if (derived.kind == Kind::kSequence && base.kind == Kind::kChoice) return map_and_sum(derived, base);
    return Objection{"cos-particle-restrict.2", "{0} cannot restrict {1}", derived, base, true};
  }

 private:
  static Ruling check_counts(const char* clause, Shaped derived, Occurs occurs, const Shaped& base) {
    if (base.occurs.includes(occurs)) return std::nullopt;
    derived.occurs = occurs;
    return Objection{clause, "{0} occurs {2} times, but {1} of the base {3} times", derived, base};
  }

  static Ruling check_elements(const Shaped& derived, const Shaped& base) {
    const Element& own = *derived.element;
    const Element& other = *base.element;
    const auto object = [&](const char* clause, const char* cause) { return Objection{clause, cause, derived, base}; };

    // An abstract member takes no child itself, and so is not among those that stand for the head.
    const bool is_abstract_member = own.abstract && own.is_affiliated_to(other);
    if (own.name != other.name && !is_abstract_member)
      return Objection{"rcase-NameAndTypeOK.1", "{0} is not {1} of the base", derived, base, true};
    if (Ruling counts = check_counts("rcase-NameAndTypeOK.3", derived, derived.occurs, base)) return counts;
    if (&own == &other || is_abstract_member) return std::nullopt;

    if (own.nillable && !other.nillable)
      return object("rcase-NameAndTypeOK.2", "{0} is nillable, and in the base it is not");
    if (!keeps_fixed_value(*own.type, own.value_constraint, *other.type, other.value_constraint)) {
      return object("rcase-NameAndTypeOK.4", "{0} must keep the fixed value that it has in the base");
    }
    if (!own.constraints.empty())
      return object("rcase-NameAndTypeOK.5", "{0} has an identity constraint that the base's lacks");
    if ((other.blocked & ~own.blocked) != 0)
      return object("rcase-NameAndTypeOK.6", "{0} blocks less than it does in the base");
    if (own.type->derives_from(*other.type, schema::kExtension)) return std::nullopt;
    return object("rcase-NameAndTypeOK.7", "the type of {0} is not a restriction of its type in the base");
  }

  Ruling check_within_wildcard(const Shaped& derived, const Shaped& base) {
    if (Ruling leaves = check_leaves_admitted(derived, base)) return leaves;

    if (derived.kind == Kind::kElement) return check_counts("rcase-NSCompat.2", derived, derived.occurs, base);
    if (derived.kind == Kind::kWildcard) return check_counts("rcase-NSSubset.1", derived, derived.occurs, base);
    return check_counts("rcase-NSRecurseCheckCardinality.2", derived, total_range(*derived.particle), base);
  }

  Ruling check_leaves_admitted(const Shaped& derived, const Shaped& base) {
    const Wildcard& wildcard = *base.particle->wildcard;
    if (derived.kind == Kind::kElement && !wildcard.admits(derived.element->name)) {
      return Objection{"rcase-NSCompat.1", "{0} is in a namespace that {1} of the base does not admit", derived, base,
                       true};
    }

    if (derived.kind == Kind::kWildcard) {
      const Wildcard& own = *derived.particle->wildcard;
      if (!wildcard.includes(own))
        return Objection{"rcase-NSSubset.2", "{0} admits more than {1} of the base", derived, base};
      const bool is_weaker = own.process_contents < wildcard.process_contents && wildcard.source.node;
      if (is_weaker) return Objection{"rcase-NSSubset.3", "{0} checks less than {1} of the base", derived, base};
    }

    for (const Shaped& child : derived.children()) {
      if (Ruling ruling = check_leaves_admitted(child, base)) return ruling;
    }
    return std::nullopt;
  }

  // The first of the candidates that `child` restricts. `closest` is set if there is none.
  size_t find_partner(const Shaped& child, std::span<const Shaped> candidates, bool may_skip_any, const Shaped& base,
                      Ruling& closest) {
    for (size_t at = 0; at < candidates.size(); ++at) {
      const Ruling ruling = check(child, candidates[at]);
      if (!ruling) return at;
      if (!closest && !ruling->is_unrelated) closest = ruling;
      if (may_skip_any || is_emptiable(*candidates[at].particle)) continue;

      if (!closest)
        closest = {"rcase-Recurse.2.2", "{0} stands where the base requires {1}", child, candidates[at], true};
      return candidates.size();
    }

    const char* clause = base.kind == Kind::kChoice ? "rcase-RecurseLax.2" : "rcase-Recurse.2.1";
    if (!closest) closest = {clause, "{0} has no counterpart, in this order, in {1} of the base", child, base, true};
    return candidates.size();
  }

  static Ruling check_left_out(const char* clause, const Shaped& derived, std::span<const Shaped> left_out) {
    const auto required =
        std::ranges::find_if(left_out, [](const Shaped& each) { return !is_emptiable(*each.particle); });
    if (required == left_out.end()) return std::nullopt;
    return Objection{clause, "{1} is required in the base, and is left out", derived, *required};
  }

  Ruling map_in_order(const Shaped& derived, Occurs occurs, const std::vector<Shaped>& children, const Shaped& base) {
    const bool chooses = base.kind == Kind::kChoice;
    const std::vector<Shaped> candidates = base.children();
    std::span<const Shaped> rest = candidates;

    for (const Shaped& child : children) {
      Ruling closest;
      const size_t at = find_partner(child, rest, chooses, base, closest);
      if (at == rest.size()) return closest;

      // The members of a substitution group have no order, and several may restrict one reference to its head.
      const bool stays = chooses && rest[at].is_substitution_group;
      if (!base.is_substitution_group) rest = rest.subspan(at + (stays ? 0 : 1));
    }

    if (Ruling counts = check_counts(chooses ? "rcase-RecurseLax.1" : "rcase-Recurse.1", derived, occurs, base))
      return counts;
    return chooses ? std::nullopt : check_left_out("rcase-Recurse.2.2", derived, rest);
  }

  Ruling map_unordered(const Shaped& derived, const Shaped& base) {
    std::vector<Shaped> rest = base.children();
    for (const Shaped& child : derived.children()) {
      Ruling closest;
      const size_t at = find_partner(child, rest, true, base, closest);
      if (at == rest.size() && closest->is_unrelated) closest->clause = "rcase-RecurseUnordered.2";
      if (at == rest.size()) return closest;
      rest.erase(rest.begin() + static_cast<ptrdiff_t>(at));
    }

    if (Ruling counts = check_counts("rcase-RecurseUnordered.1", derived, derived.occurs, base)) return counts;
    return check_left_out("rcase-RecurseUnordered.2.3", derived, rest);
  }

  Ruling map_and_sum(const Shaped& derived, const Shaped& base) {
    const std::vector<Shaped> children = derived.children();
    const std::vector<Shaped> candidates = base.children();
    for (const Shaped& child : children) {
      Ruling closest;
      if (find_partner(child, candidates, true, base, closest) < candidates.size()) continue;
      if (closest->is_unrelated) closest->clause = "rcase-MapAndSum.1";
      return closest;
    }

    const Occurs rounds{schema::saturating_multiply(derived.occurs.min, children.size()),
                        schema::saturating_multiply(derived.occurs.max, children.size())};
    return check_counts("rcase-MapAndSum.2", derived, rounds, base);
  }

  size_t comparisons_ = 0;
};

}  // namespace

bool keeps_fixed_value(const Type& type, const std::optional<ValueConstraint>& value_constraint, const Type& base_type,
                       const std::optional<ValueConstraint>& base_constraint) {
  if (!base_constraint || !base_constraint->fixed) return true;
  if (!value_constraint || !value_constraint->fixed) return false;
  if (value_constraint->value == base_constraint->value && value_constraint->prefixes == base_constraint->prefixes)
    return true;

  datatypes::ValueChecker values;
  const auto canonical_value_of = [&](const Type& of, const ValueConstraint& each) {
    const datatypes::ModelScope scope(&each.prefixes);
    return values.accepts(of.text_type(), each.value, scope) ? values.canonical(of.text_type(), each.value, scope)
                                                             : each.value;
  };
  return canonical_value_of(type, *value_constraint) == canonical_value_of(base_type, *base_constraint);
}

std::optional<Diagnostic> check_particle_restriction(const Particle& derived, const Particle& base) {
  Ruling ruling;
  if (holds_nothing(derived)) {
    if (!is_emptiable(base))
      ruling = {"derivation-ok-restriction.5.3.2", "it has no children, but the base requires some",
                Shaped::of(derived), Shaped::of(base)};
  } else {
    ruling = Restriction().check(Shaped::of(derived), Shaped::of(base));
  }
  if (!ruling) return std::nullopt;

  const std::string cause = fmt::format(fmt::runtime(ruling->cause), ruling->derived.label(), ruling->base.label(),
                                        ruling->derived.occurs.text(), ruling->base.occurs.text());
  const std::string clause =
      std::string(std::string_view(ruling->clause).starts_with("rcase") ? "cos-particle-restrict, " : "") +
      ruling->clause;
  return Diagnostic{ruling->derived.particle->source, clause, cause, {}, ruling->base.particle->source};
}

}  // namespace xsdlift::lint
