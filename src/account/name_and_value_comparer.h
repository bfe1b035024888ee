// What names and values stand for under their schemas.
#pragma once

#include "account/difference.h"
#include "index/indexed_document.h"

namespace xsdlift::account {

enum class Equivalence {
  kSame,
  kOtherPrefix,
  kNewNamespace,  // The schemas themselves moved it.
  kOtherSpelling,
  kDifferent,
};

class NameAndValueComparer {
 public:
  NameAndValueComparer(const IndexedDocument& source, const IndexedDocument& target)
      : source_(source), target_(target) {}

  Equivalence compare_names(const IndexNode& source, const IndexNode& target);
  Equivalence compare_values(const IndexNode& source, const IndexNode& target);
  // For values whose types know nothing of their prefixes, such as a path in a string: each declaration that `source`
  // uses, and that is gone or means something else for `target`.
  Differences compare_declarations(const IndexNode& source, const IndexNode& target);

  // Of an element, its text. Each name in it is spelled "{namespace}local".
  std::string value_of(const IndexNode& node) const { return expanded(node, node); }
  // Whether `text` stands for the value of `node`, in any spelling.
  bool is_value_of(const IndexNode& node, const std::string& text) const;

 private:
  const validate::SchemaValidator* checker_of(const IndexNode& node) const;
  std::string expanded(const IndexNode& node, const IndexNode& typed) const;
  std::optional<std::string> canonical(const IndexNode& typed, std::string_view text) const;
  Equivalence compare_expanded(const std::string& source, const std::string& target);
  bool is_moved_by_schemas(const QName& source, const QName& target);
  std::optional<std::string> successor(const QName& name) const;

  const IndexedDocument& source_;
  const IndexedDocument& target_;
  std::map<QName, std::optional<std::string>> successors_;
  std::map<std::pair<const index::IndexPath*, const index::IndexPath*>, Equivalence> names_;
};

}  // namespace xsdlift::account
