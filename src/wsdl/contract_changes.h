// What changed between two contracts, but for the content of their messages.
#pragma once

#include "changes/change.h"
#include "prove/verdict.h"
#include "schema/model.h"
#include "wsdl/contract.h"

namespace xsdlift::wsdl {

struct ContractChange {
  changes::Change change;
  Pair<prove::Judgement> judgements;
  prove::Judgement clients;
};

// What both contracts send for one purpose. Whether its content is compatible is for the schemas to say.
struct SharedMessage {
  Role role;
  std::string name;               // For the element around typed parts.
  Pair<std::vector<Part>> parts;  // The same elements on both sides, unless a part has a type.
};

struct ContractDelta {
  std::vector<ContractChange> changes;
  std::vector<SharedMessage> messages;
  std::vector<Warning> warnings;
};

// An element whose namespace has moved stays the same element.
ContractDelta compare_contracts(const Pair<Contract>& contracts, const schema::NamespacePairs& moved);

}  // namespace xsdlift::wsdl
