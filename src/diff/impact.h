// Which of the user's own documents break, and by which change.
#pragma once

#include "diff/compare.h"
#include "diff/judge.h"
#include "schema_set/schema_set.h"

namespace xsdlift::diff {

class DocumentImpact {
 public:
  explicit DocumentImpact(DocumentWalk documents) : documents_(std::move(documents)) {}

  // For folders and containers. The sets then say which documents are valid, and a pair only finds the cause.
  void use_sets(Session& session, const std::vector<FilePair>& pairs, const CompareOptions& options);
  // Takes the documents whose root the old schema declares, and adds each that breaks to its changes.
  void add(const prove::SchemaPair& pair, Judged& judged);
  void finish(Comparison& comparison);

 private:
  using Taker = std::function<bool(const std::string& name, const Document& document)>;

  // Offers each document that is not taken yet. One that is not well-formed is invalid if `declares` its root.
  void walk(const std::function<bool(const QName&)>& declares, const Taker& take);
  // None if there is no set, or it cannot tell.
  std::optional<bool> set_accepts(size_t side, const Document& document) const;

  Pair<std::unique_ptr<schema_set::SchemaSet>> sets_;
  DocumentWalk documents_;
  std::vector<bool> is_taken_;
  Impact impact_;
};

}  // namespace xsdlift::diff
