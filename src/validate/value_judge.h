// Takes one value of a document through all that concerns it: its type, its fixed value, IDs, keys and the observer.
#pragma once

#include "language/value_checker.h"
#include "validate/id_checker.h"
#include "validate/key_checker.h"
#include "validate/observer.h"

namespace xsdlift {

// What a declaration says of a value.
struct ValueDemand {
  const Type& type;
  const std::optional<Preset>& preset;
  const Type& type_of_preset;  // Differs from `type` under xsi:type.
  const Source& declaration;
  const QName& attribute;  // Empty for an element's text.
  bool is_nillable = false;
};

struct ValueJudge {
  explicit ValueJudge(Progress& document) : progress(document), ids(document), keys(document) {}

  void judge(const ValueDemand& demand, std::string_view text, const NameScope& scope);
  // For an attribute that is absent or an element that is empty.
  void apply_preset(const ValueDemand& demand);
  void report(const ValueDemand& demand, const Mismatch& mismatch);

  Progress& progress;
  ValueChecker values;
  IdChecker ids;
  KeyChecker keys;
  ValidationObserver* observer = nullptr;

 private:
  void check_fixed(const ValueDemand& demand, std::string_view text, const NameScope& scope);
  void pass_on(const ValueDemand& demand, std::string_view text, const NameScope& scope, bool is_valid,
               bool is_default);
  void tell_observer(const ValueDemand& demand, std::string_view text, const NameScope& scope, bool is_default);
};

}  // namespace xsdlift
