// One way in which a document is invalid.
#pragma once

#include <memory>

#include "schema/model.h"
#include "xml/events.h"

namespace xsdlift::validate {

// Where an element stands. It outlasts the element, of which a stream keeps nothing.
struct ElementPlace {
  std::shared_ptr<const ElementPlace> parent;
  std::string local_name;
  uint64_t index = 1;   // Among the siblings of its name.
  uint64_t number = 0;  // In document order; the root has 0.
  xml::TextPosition position;

  std::string path() const;  // "/a/b[2]/c"
};

// How much a validation is to tell.
enum class Detail {
  kVerdict,          // It stops at the first fault, which may have no message.
  kFirstFaults,      // As many as a person reads.
  kEveryFault,       // Also one that is probably the consequence of a misspelt attribute.
  kHiddenFaultsToo,  // Also a reference that may point into a part which another fault left unread.
};
constexpr size_t kMostFaultsShown = 100;

struct Fault {
  enum class Kind {
    kElement,
    kChildren,  // Those of the element are incomplete.
    kChild,     // The element is one that its parent does not take there.
    kText,
    kAttribute,
    kIdentity,
    kAssertion,
    kSchema,  // The schema does not say what is valid here.
  };

  Kind kind;
  std::string clause;  // Of XSD.
  std::string message;
  schema::Source demanded_by;
  QName attribute;
  const IdentityConstraint* constraint = nullptr;  // None for a fault of IDs.
  std::shared_ptr<const ElementPlace> place;
  std::vector<const Particle*> missing_before;  // For a child: what would have to stand before it.
  const schema::XPath* assertion = nullptr;

  std::string path() const;  // "/a/b[2]/@c"
};

}  // namespace xsdlift::validate
