// Seeded, varied documents, each checked to be valid.
#pragma once

#include "sample/generator.h"
#include "sample/serializer.h"
#include "validate/schema_validator.h"
#include "validate/second_opinion.h"
#include "validate/tree_validator.h"

namespace xsdlift {

// Not for sharing between threads.
class Sampler {
 public:
  // `root` is a local or an expanded name. Without it, the main file's elements take turns, those that nothing else
  // refers to if there are any. Throws if no document can be made.
  // Among valid documents, it prefers one that the second opinion does not refuse by mistake.
  explicit Sampler(const SchemaValidator& checker, const std::string& root = "",
                   const SecondOpinion& second_opinion = {});

  // The same seed and number give the same document.
  std::string document(uint64_t seed, uint64_t number);
  // The smallest document of the first root.
  std::string smallest();

 private:
  const SchemaValidator& checker_;
  ForeignValidator foreign_validator_;
  SimpleTypes values_;
  Generator generator_;
  TreeValidator validator_;
  Serializer writer_;
  std::vector<const Element*> roots_;
};

}  // namespace xsdlift
