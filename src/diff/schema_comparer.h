// Compares pairs of XSD or DDF files, and gathers what they show in one comparison.
#pragma once

#include "diff/compare.h"
#include "diff/impact.h"

namespace xsdlift::diff {

class SchemaComparer {
 public:
  SchemaComparer(const Session& session, const CompareOptions& options, Comparison& result,
                 std::optional<DocumentImpact>& impact)
      : session_(session), options_(options), result_(result), impact_of_documents_(impact) {}

  // `alone` unless they are two of many.
  void compare_files(const Pair<std::string>& paths, bool alone);
  void add_one_sided_file(const FilePair& pair, size_t side);

  // For a new version of a schema that cannot be read: whether it is legal now.
  void check_new_alone(const Pair<std::string>& paths);

  // A file is covered once it has been compared as a part of another.
  bool is_covered(const std::string& path) const { return covered_.contains(files_.canonical(path)); }
  void cover(const std::string& path) { covered_.insert(files_.canonical(path)); }
  bool knows_root(const std::string& root) const { return known_roots_.contains(root); }

 private:
  void cover(const xml::SchemaFiles& schema);
  Document document_of(const std::string& path, size_t side) const;

  LoadedVersions::Files with_same_siblings(const Pair<LoadedVersions::Files>& files, size_t side) const;
  // Null for a DDF.
  LoadedVersions::Files load(const Pair<std::string>& paths, size_t side) const;
  prove::Judgement judge_one_sided_schema(const LoadedVersions::Files& files, size_t side);
  void add_files_outside(const std::vector<FilePair>& used);
  void compare_schemas(const Pair<LoadedVersions::Files>& files);
  void add_annotations(const Pair<LoadedVersions::Files>& files);
  void merge(std::vector<JudgedChange> changes);

  const Session& session_;
  const SessionFiles& files_ = session_.files;
  const CompareOptions& options_;
  Comparison& result_;
  std::optional<DocumentImpact>& impact_of_documents_;
  bool has_schemas_ = false;

  std::set<std::string> covered_;
  std::set<std::string> known_roots_;
  Pair<std::set<QName>> declared_;
  std::map<std::string, size_t> positions_;
};

// The change for a file that only `side` has.
changes::Change one_sided_file(const FilePair& pair, size_t side);

}  // namespace xsdlift::diff
