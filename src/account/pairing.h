// Which node of a source document is which node of a target document.
#pragma once

#include <unordered_set>

#include "index/indexed_document.h"

namespace xsdlift::account {

// One to one, by construction. The functions take a node of either document.
class Pairing {
 public:
  // Only the two document nodes are partners at first. The documents must be different objects.
  Pairing(const IndexedDocument& source, const IndexedDocument& target)
      : source_(source.top()), target_(target.top()), partners_(source_.subtree().size() + target_.subtree().size()) {
    join(source_, target_);
  }

  const IndexNode& source() const { return source_; }
  const IndexNode& target() const { return target_; }
  bool is_source(const IndexNode& node) const { return source_.contains(node); }
  const IndexNode* partner(const IndexNode& node) const { return partners_[slot(node)]; }

  // Does nothing if one of them has a partner, or if they cannot be the same thing.
  void join(const IndexNode& source, const IndexNode& target) {
    if (partner(source) || partner(target) || !index::are_comparable(source, target)) return;
    partners_[slot(source)] = &target;
    partners_[slot(target)] = &source;
  }

  // The nearest ancestor that has a partner.
  const IndexNode& anchor(const IndexNode& node) const {
    const IndexNode* ancestor = node.parent();
    while (!partner(*ancestor)) ancestor = ancestor->parent();
    return *ancestor;
  }
  // Whether the node and its partner have partners as parents, and are of one kind.
  bool is_in_place(const IndexNode& node) const {
    return partner(*node.parent()) == partner(node)->parent() && node.kind() == partner(node)->kind();
  }
  // Whether only elements without a partner lie between the node and the place of its partner.
  bool keeps_anchor(const IndexNode& node) const { return partner(anchor(node)) == &anchor(*partner(node)); }

  // An inline element has no partner, and its text is plain text of its parent in the other document.
  void propose_inline(const IndexNode& element) { inline_.insert(&element); }
  bool is_inline(const IndexNode& element) const { return inline_.contains(&element) && !partner(element); }

 private:
  size_t slot(const IndexNode& node) const {
    return is_source(node) ? static_cast<size_t>(&node - &source_)
                           : source_.subtree().size() + static_cast<size_t>(&node - &target_);
  }

  const IndexNode& source_;
  const IndexNode& target_;
  IndexNodes partners_;
  std::unordered_set<const IndexNode*> inline_;
};

}  // namespace xsdlift::account
