#include "sample/sampler.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "sample/repair.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

constexpr uint64_t kDocumentAttempts = 40;

}  // namespace

Sampler::Sampler(const DocumentChecker& checker, const std::string& root)
    : checker_(checker),
      generator_(checker.schema(), values_),
      validator_(checker.schema(), values_),
      writer_(checker.schema()) {
  const Schema& schema = checker.schema();
  const auto unbuildable = [&](const Element* each) { return generator_.costs().of(*each) >= kUnbuildable; };
  roots_ = root.empty() ? document_elements(schema) : elements_named(schema, root);
  if (roots_.empty() && !root.empty()) throw unknown_root(schema, root);
  if (root.empty() && std::ranges::all_of(roots_, unbuildable)) roots_ = schema.elements_in_order;
  if (roots_.empty()) throw Error({schema.file()}, "the schema declares no global element, so it has no documents");
  const Element& first = *roots_[0];
  std::erase_if(roots_, unbuildable);
  if (!roots_.empty()) return;
  throw Error(first.source.location(),
              fmt::format("no document can be made for '{}': it is abstract, requires itself, is too large, or needs "
                          "a value that was not found",
                          first.name.local));
}

std::string Sampler::smallest() {
  Random random(1);
  Item item = generator_.smallest({roots_[0]->name, roots_[0]});
  const bool valid = repair(item, generator_, validator_, random) && validator_.validate(item).empty();
  return valid ? writer_.write(item).text : document(1, 0);
}

std::string Sampler::document(uint64_t seed, uint64_t number) {
  Random random(stable_hash(fmt::format("{} {}", seed, number)));
  std::string complaint = "its keys or references could not be satisfied";
  for (uint64_t attempt = 0; attempt < kDocumentAttempts; ++attempt) {
    const Element& root = *roots_[(number + attempt / (kDocumentAttempts / 2)) % roots_.size()];
    Variation variation{random, attempt % 4 == 3 ? 5 : 20 + random.below(55)};
    variation.roots = roots_;
    variation.plain_values = attempt % 8 == 7;
    Item item = generator_.varied({root.name, &root}, variation);
    if (!repair(item, generator_, validator_, random)) continue;
    std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + writer_.write(item).text;
    const Document parsed = Document::parse(text, "a sample of " + checker_.schema().file());
    // What libxml2 refuses by mistake would still trouble those who use it.
    const std::vector<Problem> problems = checker_.problems(parsed.tree());
    if (problems.empty() && (attempt >= kDocumentAttempts / 2 || checker_.passes_libxml2(parsed.tree()))) return text;
    if (!problems.empty()) complaint = problems[0].message;
  }
  throw Error({checker_.schema().file()}, "no valid document was found: " + complaint);
}

}  // namespace xsdlift
