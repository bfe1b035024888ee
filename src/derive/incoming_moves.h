// XSLT that makes a child or attribute from a node elsewhere in the document. With --move /r/a/zip=/r/b/zip, the rule
// of <b> has an incoming move with the steps "zip" and the selection "../a/zip".
#pragma once

#include "derive/additions.h"
#include "schema/members.h"

namespace xsdlift::derive {

struct IncomingMove {
  schema::PathSteps steps;  // From the context element to the new place.
  std::string select;       // From the context element to the old place.
  schema::Member source;

  auto operator<=>(const IncomingMove&) const = default;
};
using IncomingMoves = std::vector<IncomingMove>;

// Those whose first step is `member`, without that step.
IncomingMoves incoming_at(const IncomingMoves& incoming, const schema::Member& member);
std::string select_of(const IncomingMoves& incoming);

class IncomingMoveWriter {
 public:
  // Gives the name of a template that turns the context element into the target.
  using Converter = std::function<std::string(const Element& source, const Element& target)>;

  IncomingMoveWriter(XsltNames& xslt_names, Additions& additions, Converter converter)
      : xslt_names_(xslt_names), additions_(additions), converter_(std::move(converter)) {}

  // `incoming` are those at the member.
  Lines make(const schema::Member& member, const IncomingMoves& incoming);

 private:
  Lines make_parent(const Element& parent, const IncomingMoves& incoming);

  XsltNames& xslt_names_;
  Additions& additions_;
  Converter converter_;
};

}  // namespace xsdlift::derive
