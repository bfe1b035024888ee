// Builds whole documents that have given parts, and holds them against both schemas.
#pragma once

#include "prove/reach.h"
#include "prove/schema_pair.h"
#include "prove/verdict.h"
#include "sample/writer.h"
#include "validate/item_validator.h"

namespace xsdlift {

// An element that a document is to have.
struct Wish {
  Position position;
  std::function<void(Item&)> finish;  // Edits the smallest valid element.
  const Type* type = nullptr;         // In place of the position's.
  std::optional<Siblings> children;
  bool is_aside = false;  // It is there only to make the document valid.

  // An empty `attribute` means the text. Without a value, the attribute is left out or the element empty.
  static Wish for_value(const Position& position, const QName& attribute, std::optional<Value> value);
};

// Not for sharing between threads.
class Witnesses {
 public:
  using IsShown = std::function<bool(const ItemFault&)>;

  Witnesses(ProofContext& context, const SchemaPair& pair, Direction direction);

  // Breaking with the witness, or unknown with the reason. Goals share their ancestors where they can, but the goals of
  // `apart` get an ancestor of their own at the depth `split`. With `is_wanted_fault`, the target must find such a
  // fault.
  Judgement show(const std::vector<Wish>& wishes, const IsShown& is_shown = {}, const std::vector<Wish>& apart = {},
                 size_t split = 0);
  // The same for a document that is complete.
  Judgement confirm(Item& root, const IsShown& is_shown = {});
  // A document whose root is in the source's namespace, which the target does not have.
  Judgement show_namespace(const Position& root);

  std::optional<Item> document(const std::vector<Wish>& wishes, const std::vector<Wish>& apart = {}, size_t split = 0);
  ItemValidator& own_validator() { return own_validator_; }
  ItemValidator& other_validator() { return other_validator_; }
  Random& random() { return random_; }

 private:
  // An ancestor of the goal elements. For the goals /r/a/x and /r/b: r and a.
  struct Sketch {
    Position position;
    bool is_apart = false;
    std::vector<const Wish*> wishes;
    std::list<Sketch> children;
  };

  static Sketch* place(Sketch& documents, const Position& position, size_t split);
  std::optional<Item> unrepaired(const std::vector<Wish>& wishes, const std::vector<Wish>& apart, size_t split);
  const std::vector<Wish>& wishes_for_an_id(const Position& position);
  std::optional<Item> build(const Sketch& sketch);
  Item shell(const Position& position, const Type& type);
  bool add_children(Item& parent, const Siblings& siblings, const std::list<Sketch>& sketches);

  Judgement written_down(const Item& root, const std::string& reason, bool as_moved);
  void ask_second_opinion(const Item& root, bool as_moved, Judgement& judgement);

  ProofContext& context_;
  const SchemaPair& pair_;
  Direction direction_;
  ItemValidator own_validator_;
  ItemValidator other_validator_;
  Writer model_writer_;
  Writer own_writer_;
  Writer other_writer_;
  Random random_{1};
  std::map<const Node*, std::pair<std::unique_ptr<Reach>, std::vector<Wish>>> ids_by_root_;
};

}  // namespace xsdlift
