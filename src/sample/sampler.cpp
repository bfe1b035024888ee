#include "sample/sampler.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "sample/repair.h"
#include "schema/roots.h"

namespace xsdlift::sample {
namespace {

constexpr uint64_t kDocumentAttempts = 40;

// libxml2 needs many seconds for a larger schema.
constexpr size_t kMostBytesForLibxml2 = size_t{2} << 20;

validate::ForeignValidator compiled_if_quick(const Schema& schema, const validate::SecondOpinion& second_opinion) {
  size_t bytes = 0;
  for (const xml::SchemaFile& file : schema.files->files) bytes += file.document.text().size();
  if (!second_opinion || schema.is_11() || bytes > kMostBytesForLibxml2) return {};
  try {
    return second_opinion(schema);
  } catch (const Error&) {
    return {};
  }
}  // A document that needs a faulty part of the schema is no sample either.
std::string first_fault_in(const Document& document, const validate::SchemaValidator& checker) {
  try {
    const std::vector<validate::Fault> faults = checker.faults(document.tree());
    return faults.empty() ? "" : faults[0].path() + ": " + faults[0].message;
  } catch (const schema::UnusableSchema& unusable) {
    return unusable.what();
  }
}

}  // namespace

Sampler::Sampler(const validate::SchemaValidator& checker, const std::string& root,
                 const validate::SecondOpinion& second_opinion)
    : checker_(checker),
      foreign_validator_(compiled_if_quick(checker.schema(), second_opinion)),
      generator_(checker.schema(), values_),
      validator_(checker.schema(), values_),
      writer_(checker.schema()) {
  const Schema& schema = checker.schema();
  const auto unbuildable = [&](const Element* each) { return generator_.costs().of(*each) >= kTooLargeToBuild; };
  roots_ = root.empty() ? schema::document_elements(schema) : schema::elements_named(schema, root);
  if (roots_.empty() && !root.empty()) throw schema::unknown_root(schema, root);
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
  ElementItem item = generator_.smallest({roots_[0]->name, roots_[0]});
  const bool valid = repair(item, generator_, validator_, random) && validator_.validate(item).empty();
  return valid ? writer_.serialize(item).text : document(1, 0);
}

std::string Sampler::document(uint64_t seed, uint64_t number) {
  Random random(stable_hash(fmt::format("{} {}", seed, number)));
  std::string diagnostic = checker_.schema().all_tests.empty()
                               ? "its keys or references could not be satisfied"
                               : "its assertions, keys or references could not be satisfied";
  for (uint64_t attempt = 0; attempt < kDocumentAttempts; ++attempt) {
    const Element& root = *roots_[(number + attempt / (kDocumentAttempts / 2)) % roots_.size()];
    Variation variation{random, attempt % 4 == 3 ? 5 : 20 + random.below(55)};
    variation.roots = roots_;
    variation.plain_values = attempt % 8 == 7;
    ElementItem item = generator_.varied({root.name, &root}, variation);
    if (!repair(item, generator_, validator_, random)) continue;
    std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + writer_.serialize(item).text;
    const Document parsed = Document::parse(text, "a sample of " + checker_.schema().file());
    if (std::string fault = first_fault_in(parsed, checker_); !fault.empty()) {
      diagnostic = std::move(fault);
      continue;
    }

    if (attempt >= kDocumentAttempts / 2 || !foreign_validator_ || foreign_validator_(text).empty()) return text;
  }
  throw Error({checker_.schema().file()}, "no valid document was found: " + diagnostic);
}

}  // namespace xsdlift::sample
