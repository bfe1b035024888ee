#include "derive/plan/content_fit.h"

#include <algorithm>

#include "language/content.h"
#include "language/search.h"

namespace xsdlift::derive {
namespace {

class ContentFit {
 public:
  ContentFit(const Type& from, const Type& to, const MemberMapping& mapping, const XPathNames& names)
      : from_(from),
        to_(to),
        mapping_(mapping),
        target_schema_(names.target_schema()),
        alphabet_({{&names.source_schema(), &from.particle}, {&target_schema_, &to.particle}}) {}

  bool holds() {
    const language::Term target = language::content_term(terms_, to_.particle, [&](const Particle& leaf) {
      const language::Word symbols = admitted_by(leaf, 0);
      allowed_ += symbols;
      return terms_.symbols(language::SymbolSet::of(symbols));
    });
    return language::Search(terms_).word_in(converted(from_.particle, {}), target).none();
  }

 private:
  language::Word admitted_by(const Particle& leaf, language::Symbol first) const {
    language::Word symbols;
    for (language::Symbol symbol = first; symbol < alphabet_.size(); ++symbol) {
      const QName& name = alphabet_[symbol];
      if (leaf.wildcard ? leaf.wildcard->admits(name) : target_schema_.declaration_for(leaf, name) != nullptr)
        symbols += symbol;
    }
    return symbols;
  }

  // What becomes of the children that `content` allows. `path` leads to their parent.
  language::Term converted(const Particle& content, const schema::Members& path) {
    return language::content_term(terms_, content, [&](const Particle& leaf) {
      std::vector<language::Term> options;
      for (const language::Symbol symbol :
           leaf.wildcard ? admitted_by(leaf, alphabet_.declared_count()) : language::Word{})
        options.push_back(allowed_.find(symbol) == language::Word::npos ? language::kEmptyWord
                                                                        : terms_.literal({symbol}));
      for (const Element* each : leaf.substitution_group()) options.push_back(converted(*each, path));
      return terms_.choice(options);
    });
  }

  language::Term converted(const Element& child, const schema::Members& path) {
    const auto is_child = [&](const schema::Member& each) { return each.element && each.name() == child.name; };
    const auto link = std::ranges::find_if(mapping_.links, [&](const Link& each) {
      return each.is_in_place && each.source.size() == path.size() + 1 && is_child(each.source.back()) &&
             (path.empty() || each.source[0] == path[0]);
    });
    if (link != mapping_.links.end()) return terms_.literal({*alphabet_.find(link->target[0].name())});
    if (!path.empty() || std::ranges::any_of(mapping_.removed, is_child) ||
        std::ranges::any_of(mapping_.leaving, is_child))
      return language::kEmptyWord;

    const auto parent = std::ranges::find_if(mapping_.unwrapped, is_child);
    return parent == mapping_.unwrapped.end() ? terms_.literal({*alphabet_.find(child.name)})
                                              : converted(child.type->particle, {*parent});
  }

  const Type& from_;
  const Type& to_;
  const MemberMapping& mapping_;
  const Schema& target_schema_;
  const language::ElementAlphabet alphabet_;
  language::Terms terms_;
  language::Word allowed_;
};

bool have_same_shape(const Particle& a, const Particle& b) {
  const auto same_name = [](const Element* one, const Element* other) { return one->name == other->name; };
  return a.kind == b.kind && b.occurs.includes(a.occurs) && !a.wildcard &&
         std::ranges::equal(a.substitution_group(), b.substitution_group(), same_name) &&
         std::ranges::equal(a.children, b.children, have_same_shape);
}

}  // namespace

bool fits_already(const Type& from, const Type& to, const MemberMapping& mapping, const XPathNames& names) {
  // Most types have not changed, and need no search.
  const auto stays = [](const Link& each) {
    return each.has_own_source() && each.source[0].name() == each.target[0].name();
  };
  const bool all_stay = mapping.removed.empty() && mapping.leaving.empty() && std::ranges::all_of(mapping.links, stays);
  return (all_stay && have_same_shape(from.particle, to.particle)) || ContentFit(from, to, mapping, names).holds();
}

}  // namespace xsdlift::derive
