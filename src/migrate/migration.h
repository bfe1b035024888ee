// A migration: two schemas, the stylesheets between them, and its checks.
#pragma once

#include "account/accept_list.h"
#include "migrate/checks.h"
#include "transform/transformers.h"
#include "validate/schema_validator.h"

namespace xsdlift::migrate {

constexpr std::string_view kPlanFile = "migration.xml";

// A kind of value that only the operator has.
struct Field {
  std::string name;
  std::string pattern;   // As in xs:pattern. Empty: any value.
  std::string expected;  // The same in words.
  std::string suggestion;
};

// What migration.xml says. Paths are ready to open; an empty one is absent.
struct MigrationPlan {
  std::vector<QName> roots;          // Empty: the global elements of the two schemas' own namespaces.
  std::vector<std::string> folders;  // Patterns for the names of folders that hold nothing but documents.
  std::string file, from, to, up, down, checks, accept;
  std::string up_command, down_command;  // Instead of the stylesheets. Only the command line gives these.
  std::string from_label = "old";
  std::string to_label = "new";
  std::vector<Field> fields;
  bool sets_defects_aside = false;  // A faulty part of a schema then fails only the documents that need it.
  std::string name;                 // Of its folder.

  bool is_builtin() const { return is_builtin_path(file); }

  static MigrationPlan read(const FileSystem& files, const std::string& folder);
};

// May be shared between threads.
struct Migration {
  Migration(const Session& session, MigrationPlan parts, transform::Transformers& transformers);
  bool takes(const QName& root) const { return roots.contains(root); }
  // Of the way up, and of the way back if there is one.
  std::vector<const transform::Description*> descriptions() const;

  MigrationPlan plan;
  validate::SchemaValidator from;
  validate::SchemaValidator to;
  std::unique_ptr<const transform::Transformer> up;
  std::unique_ptr<const transform::Transformer> down;  // May be null.
  Checks checks;
  std::optional<account::AcceptList> accepted;
  std::set<QName> roots;
};

// From the oldest version to the newest.
using Chain = std::vector<const Migration*>;

// What the command line says about which migrations to run.
struct MigrationChoice {
  std::vector<std::string> folders, from, to;
  std::string up, down, up_command, down_command;
  uint64_t transform_timeout = 0;

  bool has_up() const { return !up.empty() || !up_command.empty(); }
  bool has_down() const { return !down.empty() || !down_command.empty(); }
};

class Migrations {
 public:
  Migrations(Session& session, const MigrationChoice& choice);

  const Session& session() const { return session_; }

  // Both are null if no migration takes the root. The migration is the last that does.
  const Chain* chain_for(const QName& root) const;
  const Migration* for_root(const QName& root) const;
  // Whether an older version has the namespace, and no newest one.
  bool leaves(std::string_view ns) const { return left_namespaces_.contains(ns); }
  bool leaves_any() const { return !left_namespaces_.empty(); }
  // The roots of this name that some migration takes, in whatever namespace.
  std::span<const QName> roots_named(std::string_view local) const;
  const std::deque<Migration>& all() const { return all_; }
  // Every file that was read to set them up.
  std::vector<std::string> files() const;
  bool may_read_clock() const;
  // For trying other stylesheets with the same schemas. `files` must outlive their use.
  void reload_stylesheets(const FileSystem& files, const account::AcceptList& accepted);
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void find_left_namespaces();

  const Session& session_;
  transform::Transformers transformers_;
  std::deque<Migration> all_;
  std::vector<Chain> chains_;
  std::set<std::string, std::less<>> left_namespaces_;
  std::map<std::string, std::vector<QName>, std::less<>> roots_;  // By local name.
  std::vector<std::string> warnings_;
};

// How the last line of a file begins that `derive` wrote.
constexpr std::string_view kDerivedMark = "<!-- Derived as ";
// Such a stylesheet chooses no prefixes, and leaves them to the document.
bool is_derived(const transform::Transformer& transformer);

}  // namespace xsdlift::migrate
