// Checks the assertions of complex types (cvc-assertion), on a tree that holds only what their tests can see.
//
// While an element with assertions is open, each element inside gets a node. As it closes, the node goes again unless
// the footprint of an open element's tests has it. For "count(line) le 3" on an order, each line leaves one bare node.
#pragma once

#include "datatypes/value_checker.h"
#include "validate/validation_state.h"
#include "xpath/footprint.h"

namespace xsdlift::validate {

class AssertionChecker {
 public:
  AssertionChecker(ValidationState& state, datatypes::ValueChecker& values) : state_(state), values_(values) {}

  void begin_document();
  // While this holds, it needs every event, also those of skipped elements.
  bool is_recording() const { return !open_.empty(); }

  // `type` is null for an element that is not validated.
  void start(const xml::StartTag& tag, const Type* type);
  void mark_nil() { open_.back().node->is_nil = true; }
  void text(std::string_view part);
  bool wants_content() const { return is_recording() && (open_.back().keeps_text || open_.back().has_assertions); }
  // For the open element: an attribute, or with an empty name its text. A null `type` says that it is not valid.
  void set_value(const QName& attribute, const Type* type, std::string_view text, const xml::NameScope& scope);
  void end(const xml::NameScope& scope);

 private:
  struct Open {
    xpath::Node* node;
    bool keeps_text;  // With all inside.
    bool has_assertions;
    std::optional<std::string> normalised_text;
  };
  // An open element with assertions.
  struct Scope {
    size_t depth;
    const Type* type;
    const xpath::Footprint* footprint;
    size_t earlier_faults;
    uint64_t first_order;
  };
  using Names = xpath::Footprint::Names xpath::Footprint::*;

  const xpath::Footprint& footprint_of(const Type& type);
  bool is_seen(Names names, const xml::NameView& name, size_t depth) const;
  xml::NameView kept(const xml::NameView& name);
  void check(const Scope& scope, xpath::Node& element, const xml::NameScope& names);
  void prune(xpath::Node& element, size_t depth) const;

  ValidationState& state_;
  datatypes::ValueChecker& values_;
  std::unordered_map<const Type*, xpath::Footprint> footprints_;
  std::set<std::string, std::less<>> names_;
  std::unique_ptr<xpath::Node> root_;
  std::vector<Open> open_;
  std::vector<Scope> scopes_;
  uint64_t order_ = 0;
};

}  // namespace xsdlift::validate
