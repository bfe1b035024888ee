// No ID twice, and no reference without its ID (cvc-id).
#pragma once

#include "schema/builtins.h"
#include "validate/validation_state.h"

namespace xsdlift::validate {

class IdChecker {
 public:
  explicit IdChecker(ValidationState& state) : state_(state) {}

  void begin_document();
  // In the current element. `attribute` is empty for its text.
  void add(schema::IdRole identity, std::string_view value, const QName& attribute, const schema::Source& declaration);
  void end_document();

 private:
  struct Holder {
    int line;
    uint64_t element;
  };
  struct Reference {
    std::string value;
    const QName* attribute;
    schema::Source declaration;
    std::shared_ptr<const ElementPlace> place;
  };

  ValidationState& state_;
  std::unordered_map<std::string, Holder> holders_;
  std::vector<Reference> forward_references_;
};

}  // namespace xsdlift::validate
