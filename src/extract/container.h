// A file that holds schemas: a Word file, a zip file, a WSDL, or an RFC or draft.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "base/error.h"
#include "base/session.h"
#include "extract/word_text.h"
#include "extract/wsdl_files.h"

namespace xsdlift::extract {

// What a change request needs of the specification that it is cut from.
struct WordSource {
  TextLines lines;
  std::string styles;       // word/styles.xml
  bool is_request = false;  // It has tracked changes, and no title page of a specification.
};

// For the file of a schema that cannot be read even mended.
constexpr const char* kDamagedEnding = ".damaged";

struct ContainedSchema {
  std::string name;  // For a file: "7.2.2.3-orders.xsd".
  std::string path;  // "spec.docx!7.2.2.3-orders.xsd"
  std::string ns;
  bool is_ddf = false;
  bool is_printed = false;  // It stands in a specification, and so has no files of its own around it.
  std::string clause;

  std::optional<Error> damage;  // Why it cannot be read as it stands.
  bool is_mended = false;       // It is read with its quotes and blanks mended.
  bool is_well_formed = true;   // As it stands. Its damage can then only be no-break spaces between tags.

  std::shared_ptr<const WordSource> word;
  size_t first_line = 0;
  size_t last_line = 0;

  std::string label() const {
    return is_ddf ? "the DDF" : ns.empty() ? "the schema without a namespace" : "the schema of " + ns;
  }
  // These two need `damage`. The warning begins with the file and line.
  std::string damage_report() const;
  std::string damage_warning() const { return damage->where().text() + ": warning: " + damage_report(); }
};

struct Container {
  std::string path;
  std::vector<ContainedSchema> schemas;
  std::vector<Error> fragments;  // Tracked changes of schema text outside any whole schema.
  bool has_tracked_changes = false;
  std::vector<std::shared_ptr<const WordSource>> word_files;
  std::shared_ptr<const WsdlFiles> wsdl;  // If it is a file of WSDL 1.1.
  bool has_other_wsdl = false;            // WSDL 2.0, or one inside a zip file. Only its schemas are read.
  bool has_old_word_file = false;

  bool is_request() const;
  // It is a text, or a zip file with one. Of a WSDL or a zip file of schemas, a new version may also lack a schema.
  bool is_specification() const;
  // The text of all its Word files.
  TextLines word_lines() const;
  // The error for one without any schema.
  Error no_schema() const;
};

// Whether the file is to be read with `open_container`, and not as a schema. False if it cannot be read.
bool is_container(const SessionFiles& files, const std::string& path);
// Whether a file that turns up in a folder is a container with at least one schema.
bool has_schemas_inside(SessionFiles& files, const std::string& path);
// Adds its schemas to `files`. With `tracked` given, the paths name that side.
Container read_container(SessionFiles& files, const std::string& path, std::optional<TrackedChanges> tracked = {});
// The same, but it throws if there is no schema.
Container open_container(SessionFiles& files, const std::string& path);

// A new version of a container, which exists only in the session.
struct Revision {
  std::string path;  // Of the request or folder that makes it.
  // The new text of its Word files, and of the other files that a heading there names. Without it they stay.
  std::shared_ptr<const WordSource> word;
  // The paths of files, by the name of the schema whose place each takes. Another name adds a schema.
  std::map<std::string, std::string> files;
};
Container revised_container(SessionFiles& files, const Container& original, const Revision& revision);

}  // namespace xsdlift::extract
