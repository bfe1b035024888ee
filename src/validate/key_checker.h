// xs:unique, xs:key and xs:keyref (cvc-identity-constraint).
#pragma once

#include "schema/path_matcher.h"
#include "validate/validation_state.h"

namespace xsdlift::validate {

// What an element or attribute gives to a field.
struct FieldValue {
  enum class Kind {
    kValue,
    kNil,
    kNotSimple,
    kUntyped,  // An attribute without a declaration is there, but equals nothing.
  };

  Kind kind = Kind::kValue;
  std::string canonical;
  std::string shown;
  bool is_nillable = false;
};

// Its calls are about the element that is open in the state, and come in this order.
class KeyChecker {
 public:
  explicit KeyChecker(ValidationState& state) : state_(state) {}

  void begin_document();
  void open(const Element& declaration);
  bool wants_attribute(const xml::NameView& name) const;
  void add_attribute(const xml::NameView& name, const FieldValue& value);
  bool wants_content() const { return !content_fields_.empty() && content_fields_.back().depth == state_.depth(); }
  void add_content(const FieldValue& value);
  void close();

 private:
  struct Entry {
    int line = 0;
    bool is_conflicting = false;  // Two children brought it, so it counts for neither.
  };
  using Table = std::unordered_map<std::string, Entry>;

  struct Reference {
    std::string key;
    std::string shown;
    std::shared_ptr<const ElementPlace> place;
  };

  // The key sequences of one constraint at one element (XSD 1.0 part 1, 3.11.5).
  struct NodeTable {
    const IdentityConstraint* constraint;
    Table keys;
    std::vector<Reference> references;  // Those whose key had not come yet.
  };

  // The selectors and fields of one declaration's constraints.
  struct Selectors {
    explicit Selectors(const Element& declaration);

    schema::PathMatcher matcher;
    std::deque<schema::PathMatcher> fields;  // For each constraint.
    std::unordered_map<const IdentityConstraint*, size_t> positions;
  };

  // An open element that has constraints.
  struct Scope {
    size_t depth;
    Selectors* selectors;
    std::vector<NodeTable> node_tables;
  };

  // An open element that a selector has picked.
  struct Target {
    size_t depth;
    size_t scope;
    size_t constraint;
    std::vector<std::optional<FieldValue>> values;
    bool is_reported = false;
  };

  // How far the selectors of a scope, or the fields of a target, have matched at an open element.
  struct Cursor {
    size_t depth;
    size_t owner;  // The scope or the target.
    schema::PathMatcher* matcher;
    schema::PathMatcher::State state;
  };
  struct FieldOfTarget {
    size_t depth;
    size_t target;
    size_t field;
    const schema::NodePath::NameTest* attribute;
  };

  // Keys of closed elements inside an open one, which a keyref further out may use.
  struct ChildTable {
    size_t depth;
    const IdentityConstraint* key;
    Table table;
  };

  const IdentityConstraint& constraint_of(const Target& target) const;
  size_t advance(std::vector<Cursor>& cursors) const;
  void open_scope(const Element& declaration);
  void open_targets(const Cursor& selectors);
  void note_fields(const Cursor& fields);
  void fill(const FieldOfTarget& field, const FieldValue& value);
  void close_target(Target& target);
  void close_scope(Scope& scope, std::map<const IdentityConstraint*, Table>& inherited);
  bool is_referred_to(const IdentityConstraint& key) const;
  void pass_to_parent(const IdentityConstraint& key, Table table);
  void report(const IdentityConstraint& constraint, const char* clause, const std::string& cause,
              std::shared_ptr<const ElementPlace> place = nullptr);

  ValidationState& state_;
  std::unordered_map<const Element*, Selectors> selectors_;
  std::vector<Scope> scopes_;
  std::vector<Target> targets_;
  std::vector<Cursor> selector_cursors_;
  std::vector<Cursor> field_cursors_;
  std::vector<FieldOfTarget> attribute_fields_;  // Of the element that opened last.
  std::vector<FieldOfTarget> content_fields_;
  std::vector<ChildTable> child_tables_;
  std::unordered_map<const IdentityConstraint*, size_t> open_keyrefs_;  // By the key that they refer to.
};

}  // namespace xsdlift::validate
