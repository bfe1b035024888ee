// Content models as terms over element names.
#pragma once

#include <functional>

#include "language/terms.h"

namespace xsdlift::language {

// Numbers the element names that some content models can tell apart: those that they declare and, for their
// wildcards, one name from each class of the others.
class ElementAlphabet {
 public:
  struct Model {
    const Schema* schema;
    const Particle* particle;
  };
  // Of the global elements in a class, that with the least `cost` is taken, so that it has valid content if any has.
  explicit ElementAlphabet(const std::vector<Model>& models, const std::function<uint64_t(const QName&)>& cost = {},
                           const std::set<QName>& further_names = {});

  Symbol size() const { return static_cast<Symbol>(names_.size()); }
  const QName& operator[](Symbol symbol) const { return names_[symbol]; }
  // Symbols below this are names that a model declares, or that one of its wildcards singles out.
  Symbol declared_count() const { return declared_count_; }
  // Whether an element of a model has it.
  bool is_element_name(Symbol symbol) const { return symbol < element_count_; }
  std::optional<Symbol> find(const QName& name) const;
  // The name's own symbol, or else a symbol that the wildcards cannot tell from it. None without a wildcard.
  std::optional<Symbol> class_of(const QName& name) const;

 private:
  void add(const QName& name);

  std::vector<QName> names_;
  std::map<QName, Symbol> symbols_;
  Symbol element_count_ = 0;
  Symbol declared_count_ = 0;
};

// `leaf_term` gives the term for one occurrence of an element or wildcard.
Term content_term(Terms& terms, const Particle& particle, const std::function<Term(const Particle&)>& leaf_term);
Term group_term(Terms& terms, Particle::Kind kind, std::vector<Term> parts);

// In XSD 1.1 a child goes to an element if one can take it, else to a wildcard, and last to the open content.
inline Term rank_of(const Particle& leaf) {
  if (leaf.element) return 0;
  return leaf.wildcard->is_open_content ? 2 : 1;
}
// Whether that order can decide where a child goes.
bool has_competing_leaves(const Particle& content);
// `content` is the term of the model without it, and `wildcard` that of one child.
Term with_open_content(Terms& terms, Term content, const schema::OpenContent& open, Term wildcard);

// The words over `all` that have so many of the symbols `counted`.
Term with_count(Terms& terms, const SymbolSet& counted, const SymbolSet& all, Occurs count);

// For examples: a namespace that no real schema uses, and a local name for what is not declared.
constexpr const char* kForeignNamespace = "urn:example:other";
QName undeclared_name(const std::string& ns, const std::function<bool(const QName&)>& is_taken);
// The namespaces that stand for all: those that the wildcards list, no namespace, and a foreign one.
std::vector<std::string> namespace_classes(const std::vector<const Wildcard*>& wildcards);

}  // namespace xsdlift::language
