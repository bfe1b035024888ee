// Renames and moves that look likely. None is applied unless the user asks for it.
#pragma once

#include "derive/requests.h"
#include "schema/members.h"

namespace xsdlift::derive {

class Proposals {
 public:
  // The members of one element that only the old schema has, and those that only the new one has.
  // `repeats_at` is the length of the path to the innermost element around them that can repeat.
  void add_candidates(const std::string& path, const schema::PathSteps& new_path, size_t repeats_at,
                      const schema::Members& only_in_source, const schema::Members& only_in_target);
  // A default that documents cannot be made to keep.
  void note_lost_default(const std::string& path) { lost_values_.push_back({Request::Kind::kForgetDefault, path}); }

  // A value of an optional attribute that the new schema refuses, and that is likely to occur.
  void note_lost_value(const std::string& path, const std::string& value) {
    lost_values_.push_back({Request::Kind::kDropValue, path + "=" + value});
  }

  // At most one for each member.
  Requests moves() const;
  const Requests& lost_values() const { return lost_values_; }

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

  const Candidate* destination_of(const Candidate& only_in_source) const;
  void note_renames(const std::string& path, const std::string& new_path, const schema::Members& only_in_source,
                    const schema::Members& only_in_target);

  std::vector<Candidate> only_in_source_;
  std::multimap<std::string, Candidate> only_in_target_;  // By name, in lower case.
  std::vector<Rename> renames_;
  std::set<const xmlNode*> renamed_;
  Requests lost_values_;
};

}  // namespace xsdlift::derive
