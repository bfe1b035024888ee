// Seeded, varied documents, each checked to be valid.
#pragma once

#include "sample/generator.h"
#include "sample/serializer.h"
#include "validate/schema_validator.h"
#include "validate/second_opinion.h"
#include "validate/tree_validator.h"

namespace xsdlift::sample {

// Not for sharing between threads.
class Sampler {
 public:
  // `root` is a local or an expanded name. Without it, the main file's elements take turns, those that nothing else
  // refers to if there are any. Throws if no document can be made.
  // Among valid documents, it prefers one that the second opinion does not refuse by mistake.
  explicit Sampler(const validate::SchemaValidator& checker, const std::string& root = "",
                   const validate::SecondOpinion& second_opinion = {});

  // The same seed and number give the same document.
  std::string document(uint64_t seed, uint64_t number);
  // The smallest document of the first root.
  std::string smallest();

 private:
  const validate::SchemaValidator& checker_;
  validate::ForeignValidator foreign_validator_;
  datatypes::SimpleTypes values_;
  Generator generator_;
  validate::TreeValidator validator_;
  Serializer writer_;
  std::vector<const Element*> roots_;
};

}  // namespace xsdlift::sample
