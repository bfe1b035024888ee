// What a comparison gives: plain data, the same for XSD and DDF, and all that any report needs.
#pragma once

#include <set>
#include "changes/change.h"
#include "extract/container.h"
#include "prove/verdict.h"
#include "xml/schema_files.h"

namespace xsdlift::diff {

// The user's own documents that something happens to.
struct DocumentCount {
  size_t count = 0;
  std::vector<std::string> examples;

  void add(const std::string& path);
};

struct JudgedChange : changes::Change {
  Pair<prove::Judgement> judgements;
  prove::Judgement clients;  // Whether an old client works with the new service.
  std::string id;
  std::vector<std::string> former_ids;  // Those of its parts, which an earlier release listed one by one.
  std::vector<std::string>
      former_wholes;                    // The identities of what an earlier release listed in place of it and others.
  std::optional<std::string> accepted;  // The reviewer's reason.
  DocumentCount broken;
  bool is_uncompared = false;  // A file that differs and could not be read.

  prove::Verdict verdict(Direction direction) const { return judgements.at(direction).verdict; }
  // Takes each judgement of `other` that is worse.
  void raise_to(const JudgedChange& other);
};

constexpr const char* kMisquoteRule = "misquoted-text";

// A way in which the new schema is not legal, or in which a request misquotes its specification.
struct SchemaError {
  std::string identity;
  Location where;
  std::string rule;
  std::string message;
  bool was_there = false;  // The old schema has it too.
  std::string id;
  std::optional<std::string> accepted;
};

// A defect of the old version that the new one does not have.
struct Repair {
  Location where;        // In the old version.
  bool is_error = true;  // Otherwise lint only warns of it.
  std::string fault;     // "the schema is not well-formed XML"
  std::string sentence;  // What is done about it. Empty if the changes tell that.
};

struct Impact {
  size_t valid = 0;  // Before and after.
  size_t other = 0;  // Not documents of this schema.
  DocumentCount broken;
  DocumentCount invalid_before;
  DocumentCount untraced;  // Broken, by no change that could be named.
};

// A file as it is on both sides. A path is empty where the file does not exist.
struct FilePair {
  std::string name;  // Relative to the version's folder.
  Pair<std::string> paths;
  std::string new_name;
  bool is_renamed = false;                          // By more than a folder or a number.
  std::optional<extract::ContainedSchema> printed;  // If it stands in a clause: the old one, or else the new.
};

// The part of a version number that must change.
enum class Bump { kNone, kPatch, kMinor, kMajor };
std::string_view name_of(Bump bump);

struct Comparison {
  Pair<std::string> names;
  bool is_about_ddf = false;   // DDF: there are no documents, and so no witnesses.
  bool has_contracts = false;  // Of WSDL. Only then is there a verdict for clients.

  std::vector<JudgedChange> changes;
  std::set<Pair<std::string>> versions;  // The version attributes that differ.
  std::set<std::string> annotated_anew;  // The names of components; empty for a file as a whole.
  std::vector<SchemaError> errors;
  std::vector<std::string> old_errors;
  std::vector<Repair> repairs;  // Only for a review.
  std::vector<FilePair> files;
  std::vector<std::shared_ptr<const xml::SchemaFiles>> new_schemas;  // Only for a review.
  std::vector<std::string> warnings;
  std::optional<Impact> impact;

  prove::Verdict verdict(Direction direction) const;
  prove::Verdict clients() const;
  Bump bump() const;
  size_t count(Direction direction, prove::Verdict verdict) const;
  // Unless it has been given already.
  void warn(const std::string& warning);
  // Ids depend on what changed and where a document shows it, never on files or lines.
  void assign_ids();
};

}  // namespace xsdlift::diff
