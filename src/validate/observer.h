// What validation finds out about each part of a document, for those who need more than the verdict.
#pragma once

#include "schema/model.h"
#include "xml/events.h"

namespace xsdlift::validate {

struct TypedValue {
  const Type* type;       // The declared simple type.
  std::string_view text;  // As written. A name in a default is spelled "{namespace}local".
  bool is_default;        // The document lacks it, and the schema gives it.
};

// Elements are known by their number in document order. Nothing is said of what lies inside a skipped one.
class ValidationObserver {
 public:
  virtual ~ValidationObserver() = default;

  // `type` is null if a wildcard skips the element.
  virtual void element(uint64_t number, const Element& declaration, const Type* type) = 0;
  // For each attribute that has a declaration.
  virtual void attribute(uint64_t number, const QName& name, const TypedValue& value) = 0;
  // For each element with simple content, or mixed content and no children, unless it is nil.
  virtual void content(uint64_t number, const TypedValue& value) = 0;
};

}  // namespace xsdlift::validate
