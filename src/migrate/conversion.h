// One document through one migration.
#pragma once

#include "account/decide.h"
#include "migrate/pipeline.h"
#include "migrate/value_requests.h"
#include "splice/splice.h"

namespace xsdlift::migrate {

// The schema on one side of a migration, and the transformer that leads to the other.
struct SchemaVersion {
  const validate::SchemaValidator& checker;
  const std::string& label;
  const transform::Transformer* transformer;

  static SchemaVersion of(const Migration& migration, bool is_new);
};

class Conversion {
 public:
  // `stored` are the bytes in the store, of which `input` may be a later version.
  Conversion(const Pipeline& pipeline, const Migration& migration, const IndexedDocument& input,
             const DocumentName& name, std::string_view stored);

  // The input must have been read under the source schema. Gives the output too if it is migrated, or fails only for
  // differences that a person can accept.
  MigrationResult run(std::optional<splice::Spliced>& output);
  // Gives the output, if any, without checking it. The result has only the values that were supplied or are missing.
  MigrationResult run_unchecked(std::optional<splice::Spliced>& output);
  // Whether a later run would take the input for one of the source version, and change it.
  bool would_convert();

 private:
  void convert(std::optional<splice::Spliced>& output);
  MigrationResult finish(const std::optional<splice::Spliced>& output);
  // For one result of the stylesheet of `from`.
  splice::SpliceRules rules_for(const SchemaVersion& from, const SchemaVersion& to) const;
  bool can_stand_for(const IndexedDocument& output) const;
  transform::Transformed apply(const transform::Transformer& transformer, const IndexedDocument& document);
  xml::Tree try_on(const transform::Transformer& transformer, const IndexedDocument& document);
  account::Account& account(const IndexedDocument& output);

  void fail(const Location& where, const std::string& cause);
  void fail_for(const std::vector<validate::Fault>& faults, const std::string& what);
  void ask();
  void keep_as_new();
  void keep_unchanged();

  bool can_become_valid();
  bool would_change(const IndexedDocument& document);
  bool was_converted_before(const IndexedDocument& output);
  void check_validity(const IndexedDocument& output);
  void check_differences(const IndexedDocument& output);
  xml::Tree transform_back(const IndexedDocument& output);
  void judge(account::Account& account, const account::RoundTripCheck* round_trip);
  void refuse(const account::Decision& decision);

  void note_failure_reasons(const std::vector<validate::Fault>& faults, const IndexedDocument& output,
                            bool were_there_before);
  void warn_of_kept(const IndexedDocument& output);

  Location locate_in_input(const std::string& path);

  const Pipeline& pipeline_;
  const Migration& migration_;
  const IndexedDocument& input_;
  const DocumentName& name_;
  const SchemaVersion source_;
  const SchemaVersion target_;
  index::Positions positions_;
  ValueRequests value_requests_;
  std::optional<account::Account> account_;
  MigrationResult outcome_;
};

}  // namespace xsdlift::migrate
