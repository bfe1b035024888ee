#include "derive/trial/trial_documents.h"

#include <algorithm>

#include "sample/repair.h"
#include "sample/sampler.h"
#include "schema/members.h"

namespace xsdlift::derive {
namespace {

constexpr uint64_t kSamples = 100;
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
class WitnessFiller {
 public:
  explicit WitnessFiller(const validate::SchemaValidator& old_version)
      : checker_(old_version),
        generator_(old_version.schema(), values_),
        validator_(old_version.schema(), values_),
        writer_(old_version.schema()) {}

  std::vector<std::string> documents_for(const diff::JudgedChange& change) {
    if (change.judgements[kBackward].witness.empty()) return {};
    const Document witness = Document::parse(change.judgements[kBackward].witness, "witness");
    const schema::PathSteps steps = schema::steps_of_path(change.path);

    std::vector<std::string> documents{change.judgements[kBackward].witness};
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

 private:
  const validate::SchemaValidator& checker_;
  datatypes::SimpleTypes values_;
  sample::Generator generator_;
  validate::TreeValidator validator_;
  sample::Serializer writer_;
};

}  // namespace

diff::DocumentWalk TrialDocuments::walk() const {
  return [this](const diff::DocumentVisitor& visit) {
    const auto visit_all = [&](const std::vector<std::string>& documents) {
      for (const std::string& each : documents) visit("trial", [&] { return diff::StoredDocument{"trial", each}; });
    };
    for (const auto& [change, documents] : witnesses) visit_all(documents);
    visit_all(samples);
  };
}

TrialDocuments make_trial_documents(const validate::SchemaValidator& old_version,
                                    const std::vector<diff::JudgedChange>& changes,
                                    const validate::SecondOpinion& second_opinion) {
  TrialDocuments documents;
  WitnessFiller filler(old_version);
  for (const diff::JudgedChange& each : changes) {
    if (each.verdict(kBackward) >= prove::Verdict::kUnknown)
      documents.witnesses.emplace_back(&each, filler.documents_for(each));
  }

  try {
    sample::Sampler sampler(old_version, "", second_opinion);
    while (documents.samples.size() < kSamples)
      documents.samples.push_back(sampler.document(1, documents.samples.size()));
  } catch (const Error& error) {
    documents.sampling_error = error.cause();
  }
  return documents;
}

}  // namespace xsdlift::derive
