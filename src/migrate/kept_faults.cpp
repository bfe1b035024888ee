#include "migrate/kept_faults.h"

#include <tuple>

namespace xsdlift {
namespace {

using FaultKey = std::tuple<const DocumentPart*, Fault::Kind, std::string, std::string>;

// `place` is in the input.
FaultKey key_of(const Fault& fault, const DocumentPart* place, const DocumentPart& own_place) {
  // A wrong value is the same fault under any facet, as long as it is the same value. What is missing must have the
  // same name.
  std::string subject = fault.kind == Fault::Kind::kChildren ? fault.message : fault.attribute.local;
  if (own_place.is_value()) subject = own_place.value;
  for (const DocumentPart* each : own_place.children) {
    if (fault.kind == Fault::Kind::kText && each->kind == DocumentPart::Kind::kText) subject = each->value;
  }

  const bool is_about_structure = fault.clause.starts_with("cvc-complex-type");
  return {place, fault.kind, is_about_structure ? "structure" : "", subject};
}

}  // namespace

std::vector<Fault> new_faults(const DocumentParts& input, const DocumentParts& output) {
  std::multiset<FaultKey> known;
  for (const Fault& each : input.faults()) known.insert(key_of(each, &input.place_of(each), input.place_of(each)));

  std::vector<Fault> fresh;
  for (const Fault& each : output.faults()) {
    const DocumentPart& place = output.place_of(each);
    if (!known.extract(key_of(each, place.partner, place))) fresh.push_back(each);
  }
  return fresh;
}

}  // namespace xsdlift
