// Requests that look likely from the schemas alone. `trial/` tries them, and none is applied unless the user asks.
#pragma once

#include "derive/plan/member_mapping.h"

namespace xsdlift::derive {

class Proposals {
 public:
  // An element, in both schemas.
  struct Parent {
    std::string path;  // Empty for the document node.
    schema::PathSteps new_path;
    size_t repeats_at = 0;  // The length of the path to the innermost element around its members that can repeat.
    const Type* from = nullptr;
    const Type* to = nullptr;
  };

  // Notes the members that `mapping` leaves without a link.
  void add_candidates(const Parent& parent, const MappingInput& members, const MemberMapping& mapping);
  // A default that documents cannot be made to keep.
  void note_lost_default(const std::string& path) { lost_values_.push_back({Request::Kind::kForgetDefault, path}); }
  // A value of an optional attribute that the new schema refuses, and that is likely to occur.
  void note_lost_value(const std::string& path, const std::string& value) {
    lost_values_.push_back({Request::Kind::kDropValue, path + "=" + value});
  }

  // At most one for each member.
  Requests moves() const;
  // For each newly required member, the renames of all siblings that could become it. Only documents can tell which.
  const std::vector<Requests>& open_renames() const { return open_renames_; }
  const Requests& lost_values() const { return lost_values_; }
  // For the attributes that are newly required of the members of a list, and are named like a count.
  const Requests& numberings() const { return numberings_; }

 private:
  struct Candidate {
    schema::Member member;
    std::string path;
    schema::PathSteps around;  // The old path of the element for which it was noted.
    size_t repeats_at;
    std::string outer;  // The path of its parent, if only one side has that too.
  };
  struct Rename {
    std::string path, new_path;
  };

  // A member that has no link, and how many children with a link stand before it.
  struct Loose {
    schema::Member member;
    size_t position;
  };

  const Candidate* destination_of(const Candidate& only_in_source) const;
  void note_renames(const Parent& parent, const std::vector<Loose>& only_in_source,
                    const std::vector<Loose>& only_in_target);
  void note_open_renames(const Parent& parent, const std::vector<Loose>& only_in_source,
                         const std::vector<Loose>& only_in_target);
  bool note_text_move(const Parent& parent);

  std::vector<Candidate> only_in_source_;
  std::multimap<std::string, Candidate> only_in_target_;  // By name, in lower case.
  std::vector<Rename> renames_;
  std::set<const xmlNode*> renamed_;
  std::vector<Requests> open_renames_;
  Requests text_moves_, lost_values_, numberings_;
};

}  // namespace xsdlift::derive
