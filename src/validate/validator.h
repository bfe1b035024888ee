// The one validator. It is fed events, so a stream, a tree and a generated document are all judged alike.
#pragma once

#include "datatypes/long_value.h"
#include "validate/attribute_checker.h"
#include "validate/child_checker.h"

namespace xsdlift::validate {

// Not for sharing between threads. It keeps its automata from one document to the next.
class Validator final : public xml::XmlEvents {
 public:
  explicit Validator(const Schema& schema) : schema_(schema), state_(schema) {}
  Validator(const Validator&) = delete;

  // Comes before the events of each document. `observer` may be null.
  // With a `root`, that governs the first element in place of a global declaration.
  void begin(Detail detail, ValidationObserver* observer = nullptr, const Element* root = nullptr);
  void name_file(const std::string& file) override;
  void start(const xml::StartTag& tag, const xml::NameScope& scope) override;
  void text(std::string_view part) override;
  void end(const xml::NameScope& scope) override;
  std::vector<Fault> take_faults() { return state_.take_faults(); }

  void refuse_defects() { state_.refuses_defects = true; }
  size_t known_names() const { return state_.known_names(); }

 private:
  // What becomes of the text directly inside an element.
  enum class Text { kForbidden, kBlanksOnly, kFree, kKept };

  struct Open {
    const Element* declaration;
    const Type* type;
    Text text;
    bool is_nil;
    bool has_content = false;
    bool has_children = false;
    bool has_stray_text = false;
    bool has_wrong_content = false;  // Its content is of the wrong kind, which has been reported.
  };

  const Element* declaration_for(const InternedName& name, const xml::StartTag& tag);
  const Element* declaration_of_child(Open& parent, const InternedName& name, const xml::StartTag& tag);
  void check_meaning(const Element& declaration, const Type& type);
  void check_consistency(const Element& declaration, const Type& type, const xml::StartTag& tag);
  void pass_over(const xml::StartTag& tag);
  Text use_of_text(const Element& declaration, const Type& type);
  void refuse_content(Open& element, const std::string& what, Fault::Kind kind);
  void keep_text(const Open& element, std::string_view part);
  void check_content(const Open& element, const xml::NameScope& scope);

  const Schema& schema_;
  ValidationState state_;
  ValueValidator value_validator_{state_};
  AttributeChecker attributes_{schema_, value_validator_};
  ChildChecker children_{state_};

  std::vector<Open> open_;
  const Element* root_ = nullptr;
  const Type* locally_declared_type_ = nullptr;  // Of the child in hand, if a wildcard took it.
  size_t skipped_depth_ = 0;
  const xml::NameScope* scope_ = nullptr;  // Of the element whose text is kept.
  std::string text_;
  std::optional<datatypes::LongValue> long_text_;
};

}  // namespace xsdlift::validate
