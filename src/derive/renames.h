// The renames that the user asked for, and the likely ones that are only proposed.
#pragma once

#include "schema/model.h"

namespace xsdlift {

class Renames {
 public:
  Renames() = default;
  // Each is OLDPATH=NEWNAME. Throws if the old schema has no such path.
  Renames(const Schema& schema, const std::vector<std::string>& requests);

  // A declaration is known by its node. Null if it keeps its name.
  const std::string* new_name(const Source& declaration) const;
  // Notes that a rename was applied, and what `target` goes back to.
  void apply(const Source& declaration, const Source& target, const std::string& old_name);
  Renames inverse() const;
  // Throws if a rename found no place in the new schema.
  void check_all_applied() const;

  struct Candidate {
    QName name;
    const Type* type;
  };
  // `prefix` is the parent's path with "/" or "/@".
  void propose(const std::string& prefix, const std::vector<Candidate>& gone, const std::vector<Candidate>& come);
  const std::vector<std::string>& proposals() const { return proposals_; }

 private:
  struct Request {
    std::string text;
    std::string name;
  };
  std::map<const xmlNode*, Request> requests_;
  std::set<std::string> waiting_;
  std::map<const xmlNode*, Request> inverse_;
  std::vector<std::string> proposals_;
};

}  // namespace xsdlift
