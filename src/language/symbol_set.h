#pragma once

#include <compare>
#include <string>
#include <utility>
#include <vector>

namespace xsdlift::language {

// A character, or the number of a class of element names.
using Symbol = char32_t;
using Word = std::u32string;

class SymbolSet {
 public:
  using Range = std::pair<Symbol, Symbol>;  // Both ends included.

  SymbolSet() = default;
  // In any order; they may overlap.
  explicit SymbolSet(std::vector<Range> ranges);
  static SymbolSet of(const Word& symbols);

  const std::vector<Range>& ranges() const { return ranges_; }
  bool empty() const { return ranges_.empty(); }
  bool contains(Symbol symbol) const;
  bool includes(const SymbolSet& other) const;
  SymbolSet united(const SymbolSet& other) const;
  SymbolSet without(const SymbolSet& other) const;
  auto operator<=>(const SymbolSet&) const = default;

 private:
  std::vector<Range> ranges_;
};

}  // namespace xsdlift::language
