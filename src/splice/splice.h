// The source-preserving writer: gives a document's own bytes, edited as little as it takes to spell another tree.
#pragma once

#include "splice/tag_writer.h"

namespace xsdlift::splice {

struct Spliced {
  std::unique_ptr<std::string> bytes;  // They stay at their address, since `document` points into them.
  IndexedDocument document;            // `bytes`, parsed again and found to be the wanted tree.
  std::vector<std::string> changes;    // In words; filled only on request.
};

struct SpliceRules {
  // Compared: names are written with the prefixes of `wanted`. Ignored: with those of the input where they serve.
  Prefixes prefixes = Prefixes::kIgnored;
  BlankRule blanks;  // For the elements of `wanted`. Layout is taken from the input.
  bool describe_changes = false;
  const validate::SchemaValidator* checker = nullptr;  // The result is read under its schema.
};

// Whether `input` already spells `wanted`.
bool needs_no_edit(const IndexedDocument& input, const xmlDoc* wanted, const SpliceRules& rules);
// Throws if the edited bytes would not parse to `wanted`.
Spliced splice(const IndexedDocument& input, const xmlDoc* wanted, const SpliceRules& rules = {});

}  // namespace xsdlift::splice
