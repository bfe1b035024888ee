#include "derive/comment_placement.h"

#include <fmt/format.h>

namespace xsdlift::derive {

std::string CommentPlacement::all_comments() const {
  std::vector<std::string> selects{kCommentsAndPis};
  for (const Element* each : mapping_.unwrapped)
    selects.push_back(fmt::format("{0}/comment() | {0}/processing-instruction()", xslt_names_.name_test(each->name)));
  return join(selects, " | ");
}

std::string CommentPlacement::later_elements() const {
  std::vector<QName> dropped;
  for (const ChildLink& link : mapping_.children) {
    if (link.removed) dropped.push_back(link.from->name);
  }
  return "following-sibling::*" + (dropped.empty() ? "" : "[not(" + xslt_names_.self_test(dropped) + ")]");
}

// No line ends between the comment and an element before it that stays, and one ends before the next element.
std::string CommentPlacement::trailing_test() const {
  std::vector<QName> leaving;
  for (const ChildLink& link : mapping_.children) {
    if (link.removed) leaving.push_back(link.from->name);
  }
  for (const Element* each : mapping_.unwrapped) leaving.push_back(each->name);

  const std::string nearest = "::node()[self::* or self::text()[contains(., '\n')]][1]";
  const std::string stays = leaving.empty() ? "" : "[not(" + xslt_names_.self_test(leaving) + ")]";
  return fmt::format("preceding-sibling{0}[self::*]{1} and following-sibling{0}[self::text()]", nearest, stays);
}

Lines CommentPlacement::batches_with(const std::vector<ChildBatch>& batches, const std::string& notes) const {
  Lines body;
  for (const ChildBatch& batch : batches) {
    if (batch.replacement.empty() && !batch.selects.empty())
      body += apply_templates(fmt::format("{0} | {1}[{2}[1][{3}]] | $trailing[preceding-sibling::*[1][{3}]]",
                                          batch.select(), notes, later_elements(), batch.test()));
    body += batch.replacement;
    body += batch.appended;
  }
  return body;
}

Lines CommentPlacement::with_elements(const std::vector<ChildBatch>& batches) const {
  const std::string all = all_comments();
  Lines body =
      xsl("variable", attr("name", "trailing") + attr("select", fmt::format("({})[{}]", all, trailing_test())));
  body += xsl("variable", attr("name", "notes") + attr("select", fmt::format("({})[not({})]", all, trailing_test())));
  body += batches_with(batches, "$notes");
  return body += apply_templates("$notes[not(" + later_elements() + ")]");
}

Lines CommentPlacement::in_own_order(const std::vector<ChildBatch>& batches) const {
  Lines body = xsl("variable", attr("name", "notes") + attr("select", all_comments()));
  std::string done = "0";
  std::string so_far;
  for (size_t at = 0; at < batches.size(); ++at) {
    const ChildBatch& batch = batches[at];
    const std::string part = fmt::format("part{}", at + 1);
    const std::string upto = fmt::format("notes{}", at + 1);
    so_far += (at == 0 ? "$" : " | $") + part;
    body += xsl("variable", attr("name", part) + attr("select", batch.select()));
    body += xsl("variable",
                attr("name", upto) +
                    attr("select",
                         fmt::format("({})[last()]/preceding-sibling::node()[not(self::* or self::text())]", so_far)));
    body += apply_templates(
        fmt::format("{}${}[position() > {}]", batch.replacement.empty() ? "$" + part + " | " : "", upto, done));
    body += batch.replacement;
    body += batch.appended;
    done = "count($" + upto + ")";
  }
  return body += apply_templates(fmt::format("$notes[position() > {}]", done));
}

}  // namespace xsdlift::derive
