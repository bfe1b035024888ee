#include "derive/incoming_moves.h"

#include <algorithm>
#include "base/text.h"

namespace xsdlift::derive {

IncomingMoves incoming_at(const IncomingMoves& incoming, const schema::Member& member) {
  IncomingMoves found;
  for (const IncomingMove& each : incoming) {
    if (!each.steps.empty() && each.steps[0] == member.step())
      found.push_back({{each.steps.begin() + 1, each.steps.end()}, each.select, each.source});
  }
  return found;
}

std::string select_of(const IncomingMoves& incoming) {
  Lines selects;
  for (const IncomingMove& each : incoming) selects.push_back(each.select);
  return join(selects, " | ");
}

Lines IncomingMoveWriter::make(const schema::Member& member, const IncomingMoves& incoming) {
  const Lines value = xsl("value-of", attr("select", "."));
  if (member.attribute) {
    return xsl("for-each", attr("select", "(" + select_of(incoming) + ")[1]"),
               xsl("attribute", xslt_names_.constructor_attributes(*member.attribute), value));
  }
  if (!std::ranges::all_of(incoming, [](const IncomingMove& each) { return each.steps.empty(); }))
    return make_parent(*member.element, incoming);

  Lines lines;
  for (const IncomingMove& each : incoming) {
    Lines made = each.source.element
                     ? xsl("call-template", attr("name", converter_(*each.source.element, *member.element)))
                     : additions_.required_attributes(member.type(), "", member.name().local);
    if (!each.source.element) made = xsl("element", xslt_names_.constructor_attributes(*member.element), made += value);
    lines += xsl("for-each", attr("select", each.select), made);
  }
  return lines;
}

Lines IncomingMoveWriter::make_parent(const Element& parent, const IncomingMoves& incoming) {
  Lines attributes;
  Lines content;
  for (const schema::Member& each : schema::members_of(*parent.type)) {
    const IncomingMoves own = incoming_at(incoming, each);
    if (!own.empty()) {
      (each.element ? content : attributes) += make(each, own);
    } else if (each.attribute && each.attribute->required) {
      attributes += additions_.attribute(*each.attribute, parent.name.local);
    } else if (each.element && schema::occurrences(parent.type->particle, each.name()).min == 1) {
      content += additions_.element(*each.element).value_or(Lines{});
    }
  }
  for (const IncomingMove& each : incoming) {
    if (each.steps.empty()) content += xsl("value-of", attr("select", each.select));
  }
  return xsl("if", attr("test", select_of(incoming)),
             xsl("element", xslt_names_.constructor_attributes(parent), attributes += content));
}

}  // namespace xsdlift::derive
