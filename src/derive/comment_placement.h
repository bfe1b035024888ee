// Where comments and processing instructions go when the children around them change their order.
//
// A comment that ends the line of an element moves with that element, and any other comment with the element that
// follows it. Where children are split or merged, down.xsl could not undo that. There the comments keep their own
// order, and each stands before the first, in the new order, of the elements that followed it.
#pragma once

#include "derive/child_batch.h"
#include "derive/member_mapping.h"

namespace xsdlift::derive {

class CommentPlacement {
 public:
  CommentPlacement(const MemberMapping& mapping, XsltNames& xslt_names) : mapping_(mapping), xslt_names_(xslt_names) {}

  // Each writes the batches and all comments. The first sets $trailing and $notes: those that end a line, and the rest.
  Lines with_elements(const std::vector<ChildBatch>& batches) const;
  Lines in_own_order(const std::vector<ChildBatch>& batches) const;

  // Writes the batches, with their trailing comments and those of `notes` that stand before their elements.
  Lines batches_with(const std::vector<ChildBatch>& batches, const std::string& notes) const;
  // The elements that a comment can move with.
  std::string later_elements() const;

 private:
  std::string all_comments() const;
  std::string trailing_test() const;

  const MemberMapping& mapping_;
  XsltNames& xslt_names_;
};

}  // namespace xsdlift::derive
