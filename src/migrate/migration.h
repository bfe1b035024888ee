// A migration: two schemas, the stylesheets between them, and its checks.
#pragma once

#include "account/accept_list.h"
#include "migrate/checks.h"
#include "validate/schema_validator.h"
#include "xslt/stylesheet.h"

namespace xsdlift::migrate {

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
  std::string from_label = "old";
  std::string to_label = "new";
  std::vector<Field> fields;

  static MigrationPlan read(const FileSystem& files, const std::string& folder);
};

// May be shared between threads.
struct Migration {
  Migration(const Session& session, MigrationPlan parts);
  bool takes(const QName& root) const;

  MigrationPlan plan;
  validate::SchemaValidator from;
  validate::SchemaValidator to;
  xslt::Stylesheet up;
  std::optional<xslt::Stylesheet> down;
  Checks checks;
  std::optional<account::AcceptList> accepted;
  std::string name;  // Of its folder.
};

// From the oldest version to the newest.
using Chain = std::vector<const Migration*>;

// What the command line says about which migrations to run.
struct MigrationChoice {
  std::vector<std::string> folders, from, to;
  std::string up, down;
};

class Migrations {
 public:
  Migrations(const Session& session, const MigrationChoice& choice);

  const Session& session() const { return session_; }

  // Both are null if no migration takes the root. The migration is the last that does.
  const Chain* chain_for(const QName& root) const;
  const Migration* for_root(const QName& root) const;
  // Whether an older version has the namespace, and no newest one.
  bool leaves(std::string_view ns) const { return left_namespaces_.contains(ns); }
  bool leaves_any() const { return !left_namespaces_.empty(); }
  // A root that some migration takes, in whatever namespace; null if there is none of that name.
  const QName* root_named(std::string_view local) const;
  const std::deque<Migration>& all() const { return all_; }
  // Every file that was read to set them up.
  std::vector<std::string> files() const;

 private:
  void name_by_folders(const std::vector<std::string>& folders);
  void find_left_namespaces();

  const Session& session_;
  std::deque<Migration> all_;
  std::vector<Chain> chains_;
  std::set<std::string, std::less<>> left_namespaces_;
  std::map<std::string, QName, std::less<>> roots_;  // By local name.
};

// How the last line of a file begins that `derive` wrote.
constexpr std::string_view kDerivedMark = "<!-- Derived as ";
// Such a stylesheet chooses no prefixes, and leaves them to the document.
bool is_derived(const xslt::Stylesheet& stylesheet);

}  // namespace xsdlift::migrate
