// XSLT that makes a child or attribute from a node elsewhere in the document. With --move /r/a/zip=/r/b/zip, the rule
// of <b> has an incoming move with the steps "zip" and the selection "../a/zip".
#pragma once

#include "derive/additions.h"
#include "schema/members.h"

namespace xsdlift {

struct Arrival {
  PathSteps steps;     // From the context element to the new place.
  std::string select;  // From the context element to the old place.
  Member source;

  auto operator<=>(const Arrival&) const = default;
};
using Arrivals = std::vector<Arrival>;

// Those whose first step is `member`, without that step.
Arrivals arrivals_at(const Arrivals& arrivals, const Member& member);
std::string select_of(const Arrivals& arrivals);

class ArrivalWriter {
 public:
  // Gives the name of a template that turns the context element into the target.
  using Converter = std::function<std::string(const Element& source, const Element& target)>;

  ArrivalWriter(Dialect& dialect, Additions& additions, Converter converter)
      : dialect_(dialect), additions_(additions), converter_(std::move(converter)) {}

  // `arrivals` are those at the member.
  Lines make(const Member& member, const Arrivals& arrivals);

 private:
  Lines make_parent(const Element& parent, const Arrivals& arrivals);

  Dialect& dialect_;
  Additions& additions_;
  Converter converter_;
};

}  // namespace xsdlift
