// Grows one element into a whole document, and has it confirmed on both sides.
#pragma once

#include "diff/schema_pair.h"
#include "diff/site.h"
#include "sample/generator.h"
#include "sample/writer.h"
#include "validate/item_validator.h"

namespace xsdlift {

// Not for sharing between threads.
class Witnesses {
 public:
  Witnesses(const SchemaPair& pair, Direction direction, Generator& generator);

  // The element at `site` without children; it has the attributes that either side requires.
  Item shell(const Site& site);
  Item smallest(const Site& site);
  // None if the children would be too many.
  std::optional<Item> with_children(const Site& site, const Siblings& children);
  // The whole document around `item`; none if its IDs and keys cannot be made right.
  std::optional<Item> document(const Site& site, Item item);

  // Breaking with the witness, or unknown with the reason.
  Judgement confirm(Item& root, bool as_moved = true);
  ItemValidator& validator(size_t side) { return side == direction_ ? own_validator_ : other_validator_; }
  Random& random() { return random_; }

 private:
  bool fill(Item& parent, const Siblings& siblings, Item* singled_out);
  void ask_libxml2(const Item& root, bool as_moved, Judgement& judgement);

  const SchemaPair& pair_;
  Direction direction_;
  Generator& generator_;
  ItemValidator own_validator_;
  ItemValidator other_validator_;
  Writer own_writer_;
  Writer other_writer_;
  Random random_{1};
  std::map<const Site*, std::optional<Siblings>> siblings_;
};

// The reason for a verdict that this construct makes unknown.
std::string uninterpreted(const Unsupported& construct);

}  // namespace xsdlift
