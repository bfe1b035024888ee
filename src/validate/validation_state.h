// The state of the validation of one document: the elements that are open, and the faults so far.
#pragma once

#include <deque>
#include <unordered_map>

#include "validate/fault.h"

namespace xsdlift::validate {

// An element name. There is one object for each, so its address stands for it.
struct InternedName {
  struct Count {
    uint64_t parent = 0;
    uint64_t siblings = 0;
  };

  QName name;
  uint32_t number = 0;
  const Element* global = nullptr;
  std::vector<Count> counts;          // By depth: how often it has stood in the latest parent there.
  InternedName* successor = nullptr;  // The name of the start tag that last followed one of this name.
};

class ValidationState {
 public:
  explicit ValidationState(const Schema& schema) : schema_(schema) {}

  void begin_document(Detail detail);
  const InternedName& open(const xml::StartTag& tag);
  void close() { open_.pop_back(); }
  // For an element inside one that is not checked.
  void pass_over() { ++elements_; }

  size_t depth() const { return open_.size(); }
  // The root has the depth 1.
  const InternedName& name_at(size_t depth) const { return *open_[depth - 1].name; }
  uint64_t number_at(size_t depth) const { return open_[depth - 1].serial - first_serial_; }
  uint64_t number() const { return number_at(open_.size()); }
  bool is_11() const { return schema_.is_11(); }
  int line() const { return open_.back().position.line; }
  std::shared_ptr<const ElementPlace> place() { return place_at(open_.size()); }
  std::shared_ptr<const ElementPlace> place_at(size_t depth);
  size_t known_names() const { return names_.size(); }

  // At the current element, unless the fault has a place.
  void report(Fault fault);
  // A part of the schema that is set aside cannot judge the element in hand.
  void check_meaning(const std::vector<schema::Uninterpreted>& defects) {
    if (refuses_defects && !defects.empty())
      report({Fault::Kind::kSchema, "", "the schema is faulty here: " + defects[0].name, defects[0].source});
  }
  bool is_brief() const { return most_faults_ == 1; }
  bool lists_every_fault() const { return most_faults_ == SIZE_MAX; }
  bool has_enough_faults() const { return faults_.size() >= most_faults_; }
  // How many so far are neither of assertions nor of IDs and keys.
  size_t other_faults() const { return other_faults_; }
  // In document order.
  std::vector<Fault> take_faults();

  // After a fault, part of the document went unread. A reference may point there.
  void note_unread_part() { has_unread_part_ = detail_ != Detail::kHiddenFaultsToo; }
  bool has_unread_part() const { return has_unread_part_; }

  bool refuses_defects = false;
  std::string base_file;  // For base-uri(). Empty if there is none, or once an xml:base has been seen.

 private:
  struct Open {
    const InternedName* name;
    uint64_t serial;  // Goes on counting from one document to the next.
    uint64_t index;
    xml::TextPosition position;
    std::shared_ptr<const ElementPlace> place;  // Made when it is first asked for.
  };
  struct NameHash {
    size_t operator()(const xml::NameView& name) const noexcept;
    bool operator()(const xml::NameView& a, const xml::NameView& b) const { return a.local == b.local && a.ns == b.ns; }
  };

  InternedName& intern(const xml::NameView& name);

  const Schema& schema_;
  std::deque<InternedName> names_;
  std::unordered_map<xml::NameView, InternedName*, NameHash, NameHash> names_by_view_;
  InternedName* latest_name_ = nullptr;

  std::vector<Open> open_;
  uint64_t elements_ = 1;
  uint64_t first_serial_ = 1;
  std::vector<Fault> faults_;
  Detail detail_ = Detail::kVerdict;
  size_t most_faults_ = 0;
  size_t other_faults_ = 0;
  bool has_unread_part_ = false;
};

}  // namespace xsdlift::validate
