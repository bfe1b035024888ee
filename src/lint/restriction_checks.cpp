// Whether a complex type or a redefined group restricts what it says it does (derivation-ok-restriction).
#include <fmt/format.h>

#include "language/content.h"
#include "language/search.h"
#include "lint/binding_restriction.h"
#include "lint/checks.h"
#include "lint/particle_restriction.h"
#include "schema/builtins.h"

namespace xsdlift::lint {
namespace {

using Content = Type::Content;

class RestrictionCheck {
 public:
  RestrictionCheck(const Schema& schema, const Type& type, const Type& base, Diagnostics& diagnostics)
      : schema_(schema), type_(type), base_(base), complaints_(diagnostics) {}

  void check_attributes() {
    for (const Attribute& each : type_.attributes) check_attribute(each);

    for (const Attribute& each : base_.attributes) {
      if (!each.required || type_.attribute(each.name)) continue;
      complain(type_.source, "3", fmt::format("the base requires the attribute '{}'", each.name.display()), "keep it",
               each.source);
    }
    if (type_.any_attribute) check_attribute_wildcard(*type_.any_attribute);
  }

  void check_content() {
    if (type_.content == Content::kSimple) return check_simple_content();

    if (type_.content == Content::kMixed && base_.content != Content::kMixed) {
      return complain(type_.source, "5.4.1.2", "this restriction is mixed, and its base is not", "remove mixed",
                      base_.source);
    }
    if (base_.content == Content::kSimple || (base_.content == Content::kEmpty && !type_.particle.leaves().empty())) {
      const char* content = base_.content == Content::kEmpty ? "is empty" : "has simple content";
      return complain(type_.source, "5",
                      fmt::format("the base {} {}, and its restriction must be alike", base_.label(), content),
                      "choose another base", base_.source);
    }
    if (!schema_.is_11()) return check_form();
    if (!check_language("cos-content-act-restrict")) add_for_content(check_bindings(schema_, type_, base_));
  }

 private:
  void complain(const schema::Source& source, const char* number, std::string message, std::string advice,
                const schema::Source& related) {
    complaints_.push_back({source,
                           fmt::format("derivation-ok-restriction.{}", number),
                           std::move(message),
                           {std::move(advice)},
                           related});
  }

  void check_attribute(const Attribute& own) {
    const Attribute* other = base_.attribute(own.name);
    const auto refuse = [&](const char* number, const char* cause, const char* advice) {
      complain(own.source, number, fmt::format("the attribute '{}' {}", own.name.display(), cause), advice,
               other ? other->source : base_.source);
    };

    if (!other) {
      if (base_.any_attribute && base_.any_attribute->admits(own.name)) return;
      return refuse("2.2", "is not allowed by the base", "remove it, or derive by extension");
    }
    if (other->required && !own.required) return refuse("2.1.1", "is required in the base", "add use=\"required\"");
    if (own.inheritable != other->inheritable)
      return refuse("3", "differs from the base's in inheritable", "give it the same");
    if (!own.type->derives_from(*other->type)) {
      return refuse("2.1.2", "has a type that does not restrict its type in the base", "derive its type from that one");
    }
    if (!keeps_fixed_value(*own.type, own.value_constraint, *other->type, other->value_constraint)) {
      refuse("2.1.3", "must keep the fixed value that it has in the base", "give it the same fixed value");
    }
  }

  void check_attribute_wildcard(const Wildcard& own) {
    const std::optional<Wildcard>& other = base_.any_attribute;
    if (!other) return complain(own.source, "4.1", "the base has no attribute wildcard", "remove it", base_.source);
    if (!other->includes(own)) {
      return complain(own.source, "4.2", "this attribute wildcard admits more than the base's", "narrow its namespaces",
                      other->source);
    }
    if (own.process_contents < other->process_contents) {
      complain(own.source, "4.3", "this attribute wildcard checks less than the base's",
               "give it the same processContents", other->source);
    }
  }

  void check_simple_content() {
    if (base_.content != Content::kSimple || type_.text_type().derives_from(base_.text_type())) return;
    complain(type_.source, "5.2.2.1", "the type of this simple content does not restrict that of the base",
             "derive it from " + base_.text_type().label(), base_.source);
  }

  void check_form() {
    std::optional<Diagnostic> diagnostic;
    try {
      diagnostic = check_particle_restriction(type_.particle, base_.particle);
    } catch (const Error&) {
      check_language("cos-particle-restrict");
      return;
    }

    // Children that only the restriction allows say more than a rule of form does.
    if (diagnostic && !check_language(diagnostic->clause)) add_for_content(std::move(diagnostic));
  }

  void add_for_content(std::optional<Diagnostic> diagnostic) {
    if (!diagnostic) return;
    if (!diagnostic->source.node) diagnostic->source = type_.source;
    diagnostic->message = fmt::format("this is no restriction of {}: {}", base_.label(), diagnostic->message);
    diagnostic->fix_hint = {"repeat the base's particles in its order, and only narrow them"};
    complaints_.push_back(std::move(*diagnostic));
  }

  // Says whether it found children that the base does not allow.
  bool check_language(const std::string& clause) {
    language::Terms terms;
    const language::ElementAlphabet names({{&schema_, &type_.particle}, {&schema_, &base_.particle}});
    const bool is_ranked = schema_.is_11() && (language::has_competing_leaves(type_.particle) ||
                                               language::has_competing_leaves(base_.particle));
    const auto leaf_term = [&](const Particle& leaf) {
      language::Word taken;
      for (language::Symbol symbol = 0; symbol < names.size(); ++symbol) {
        if (leaf.takes(names[symbol])) taken += symbol;
      }
      return terms.symbols(language::SymbolSet::of(taken), is_ranked ? language::rank_of(leaf) : 0);
    };
    const auto term_of = [&](const Particle& content) {
      const language::Term term = language::content_term(terms, content, leaf_term);
      return is_ranked ? terms.prioritised(term) : term;
    };
    const language::SearchResult finding =
        language::Search(terms).word_in(term_of(type_.particle), term_of(base_.particle));
    if (!finding.found()) return false;

    std::vector<QName> children;
    for (const language::Symbol symbol : finding.word) children.push_back(names[symbol]);
    const std::string allowed = children.empty() ? "no children" : "the children " + children_text(children);
    complaints_.push_back(
        {type_.source,
         clause,
         fmt::format("this restriction allows {}, which its base {} does not", allowed, base_.label()),
         {"narrow the content, or derive by extension"},
         base_.source});
    return true;
  }

  const Schema& schema_;
  const Type& type_;
  const Type& base_;
  Diagnostics& complaints_;
};

}  // namespace

Diagnostics check_restrictions(const Schema& schema) {
  Diagnostics diagnostics;

  const auto check = [&](const Type& type, const Type& base) {
    try {
      RestrictionCheck restriction(schema, type, base, diagnostics);
      restriction.check_attributes();
      restriction.check_content();
    } catch (const schema::UnusableSchema&) {
      // A bad pattern has a rule of its own.
    }
  };

  for (const Type& type : schema.all_types) {
    if (!type.is_simple() && type.derivation == schema::kRestriction && !type.base->is_simple() &&
        !type.base->is_builtin())
      check(type, *type.base);
  }
  for (const schema::Group& group : schema.groups) {
    if (!group.restricted) continue;

    const size_t earlier = diagnostics.size();
    check(group.content, *group.restricted);
    const std::string clause =
        group.restricted->particle.children.empty() ? "src-redefine.7.2.2" : "src-redefine.6.2.2";
    for (Diagnostic& each : std::span(diagnostics).subspan(earlier)) each.clause = clause + ", " + each.clause;
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
