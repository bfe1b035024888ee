// Counts, values and content in the words of someone who writes documents.
#pragma once

#include "changes/note.h"
#include "schema/model.h"

namespace xsdlift::changes {

inline std::string may(size_t side) { return side == kNew ? "may now" : "may no longer"; }
inline Note::Section section_of(size_t side) { return side == kNew ? Note::Section::kAdded : Note::Section::kRemoved; }
// The last step of a path: an element, or the type that it names.
std::string step_as_code(const std::string& path);

std::string all_of(const std::vector<std::string>& parts);
std::vector<std::string> each_as_code(std::vector<std::string> texts);

// "at most once", "any number of times"
std::string how_often(const Occurs& occurs);
// "elements of other namespaces", for the noun "elements".
std::string names_admitted_by(const Wildcard& wildcard, const std::string& noun);
// "have a length of at most 10"
std::string demand_of_facet(const std::string& facet, const std::string& value);

// Describes what the new schema declares. It goes into each type that the old schema lacks, once.
class Contents {
 public:
  explicit Contents(const Schema& old_schema) : old_schema_(old_schema) {}

  // "a decimal number (xs:decimal)", "one of a or b"
  std::string value_of(const Type& type) const;
  // "a, b (optional), and one of c or d"
  std::string children_of(const Particle& particle) const;

  // `use` is the declaration or reference in its parent, whose documentation comes first.
  void describe(const Element& element, const xmlNode* use, std::vector<Note::Detail>& details);
  void describe(const Attribute& attribute, std::vector<Note::Detail>& details);
  void describe(const Type& type, std::vector<Note::Detail>& details);

 private:
  struct Waiting {
    std::string name;
    const Type* type;
    std::string documentation;
  };

  bool is_new(const Type& type) const { return !type.is_builtin() && !old_schema_.type(type.name); }
  std::string documentation_for(const Type& type, std::initializer_list<const xmlNode*> declarations) const;
  std::string content_of(const Type& type) const;
  void describe(Waiting first, std::vector<Note::Detail>& details);
  void describe_members(const Type& type, std::deque<Waiting>& waiting, std::vector<Note::Detail>& details);
  void describe_values(const Type& type, std::vector<Note::Detail>& details);

  const Schema& old_schema_;
  std::map<const Type*, std::string> described_;  // With the name under which it was.
};

// A detail for each of these values of the enumeration that has documentation.
void add_documented_values(const schema::Enumeration& enumeration, const std::vector<std::string>& values,
                           std::vector<Note::Detail>& details);

}  // namespace xsdlift::changes
