// Runs a derived migration on one document after another, and answers its questions with example values.
#pragma once

#include "derive/deriver.h"
#include "migrate/pipeline.h"
#include "sample/random_values.h"

namespace xsdlift::derive {

struct Attempt {
  std::set<std::string> asked;       // Fields.
  migrate::MigrationResult outcome;  // With example values, and all reasons for a failure.

  bool has_reason(migrate::FailureReason::Kind kind) const;
  // The error, without the file and line, and without advice.
  std::string cause() const;
};

// Without namespaces, and without a last step such as text().
schema::PathSteps steps_of_reason(const migrate::FailureReason& reason);

class TrialRunner {
 public:
  // `derivation` has been written to `folder`.
  TrialRunner(Session& session, const std::string& folder, const Derivation& derivation);

  // From now on, as if that had been written there.
  void use(const Derivation& derivation);
  Attempt attempt(const std::string& bytes, const std::string& name = "trial");

  const validate::SchemaValidator& old_version() const { return migrations_.all()[0].from; }
  const AskedFields& fields() const { return fields_; }

 private:
  // The session's files, with others in the place of some.
  class Drafts final : public FileSystem {
   public:
    explicit Drafts(const FileSystem& below) : below_(below) {}

    Kind kind_of(const std::string& path) const override { return below_.kind_of(path); }
    std::string read(const std::string& path) const override {
      return files.contains(path) ? files.at(path) : below_.read(path);
    }
    std::vector<std::string> names_in(const std::string& folder) const override { return below_.names_in(folder); }
    std::string current_folder() const override { return below_.current_folder(); }

    std::map<std::string, std::string> files;

   private:
    const FileSystem& below_;
  };

  std::string folder_;
  Drafts drafts_;
  migrate::Migrations migrations_;
  AskedFields fields_;
  datatypes::SimpleTypes values_;
};

}  // namespace xsdlift::derive
