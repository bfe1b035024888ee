#include "derive/arrivals.h"

#include <algorithm>
#include "base/text.h"

namespace xsdlift {

Arrivals arrivals_at(const Arrivals& arrivals, const Member& member) {
  Arrivals found;
  for (const Arrival& each : arrivals) {
    if (!each.steps.empty() && each.steps[0] == member.step())
      found.push_back({{each.steps.begin() + 1, each.steps.end()}, each.select, each.source});
  }
  return found;
}

std::string select_of(const Arrivals& arrivals) {
  Lines selects;
  for (const Arrival& each : arrivals) selects.push_back(each.select);
  return join(selects, " | ");
}

Lines ArrivalWriter::make(const Member& member, const Arrivals& arrivals) {
  const Lines value = xsl("value-of", with("select", "."));
  if (member.attribute) {
    return xsl("for-each", with("select", "(" + select_of(arrivals) + ")[1]"),
               xsl("attribute", dialect_.making(*member.attribute), value));
  }
  if (!std::ranges::all_of(arrivals, [](const Arrival& each) { return each.steps.empty(); }))
    return make_parent(*member.element, arrivals);

  Lines lines;
  for (const Arrival& each : arrivals) {
    Lines made = each.source.element
                     ? xsl("call-template", with("name", converter_(*each.source.element, *member.element)))
                     : additions_.required_attributes(member.type(), "", member.name().local);
    if (!each.source.element) made = xsl("element", dialect_.making(*member.element), made += value);
    lines += xsl("for-each", with("select", each.select), made);
  }
  return lines;
}

Lines ArrivalWriter::make_parent(const Element& parent, const Arrivals& arrivals) {
  Lines attributes;
  Lines content;
  for (const Member& each : members_of(*parent.type)) {
    const Arrivals own = arrivals_at(arrivals, each);
    if (!own.empty()) {
      (each.element ? content : attributes) += make(each, own);
    } else if (each.attribute && each.attribute->required) {
      attributes += additions_.attribute(*each.attribute, parent.name.local);
    } else if (each.element && occurrences(parent.type->particle, each.name()).min == 1) {
      content += additions_.element(*each.element).value_or(Lines{});
    }
  }
  for (const Arrival& each : arrivals) {
    if (each.steps.empty()) content += xsl("value-of", with("select", each.select));
  }
  return xsl("if", with("test", select_of(arrivals)), xsl("element", dialect_.making(parent), attributes += content));
}

}  // namespace xsdlift
