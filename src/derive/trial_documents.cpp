#include "derive/trial_documents.h"

#include <algorithm>

#include "sample/repair.h"
#include "schema/members.h"

namespace xsdlift::derive {
namespace {

constexpr uint64_t kFullDocuments = 3;
constexpr int64_t kMostItemsInFull = 40;

ElementItem* item_at(ElementItem& root, const schema::PathSteps& steps) {
  ElementItem* item = &root;
  for (size_t at = 1; at < steps.size(); ++at) {
    const auto child =
        std::ranges::find(item->children, steps[at], [](const ElementItem& each) { return each.name.local; });
    if (child == item->children.end()) return nullptr;
    item = &*child;
  }
  return item;
}

}  // namespace

TrialDocuments::TrialDocuments(const validate::SchemaValidator& old_version)
    : checker_(old_version),
      generator_(old_version.schema(), values_),
      validator_(old_version.schema(), values_),
      writer_(old_version.schema()) {}

std::vector<std::string> TrialDocuments::filled_witnesses(const diff::JudgedChange& change) {
  const Document witness = Document::parse(change.judgements[kBackward].witness, "witness");
  const schema::PathSteps steps = schema::steps_of_path(change.path);

  std::vector<std::string> documents;
  for (uint64_t seed = 1; seed <= kFullDocuments && !steps.empty(); ++seed) {
    ElementItem root = ElementItem::from(witness.root());
    validator_.validate(root);
    ElementItem* item = item_at(root, steps);
    if (!item || !item->declaration || generator_.costs().of(*item->declaration) >= sample::kTooLargeToBuild) break;

    sample::Random random(seed);
    sample::Variation variation{random, 100, kMostItemsInFull};
    *item = generator_.varied({item->name, item->declaration}, variation);
    item->pinned = true;
    if (!sample::repair(root, generator_, validator_, random)) continue;

    std::string text = writer_.serialize(root).text;
    if (checker_.is_valid(Document::parse(text, "witness").tree())) documents.push_back(std::move(text));
  }
  return documents;
}

}  // namespace xsdlift::derive
