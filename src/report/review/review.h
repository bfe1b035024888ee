// The review pack of a change request.
#pragma once

#include <deque>

#include "base/zip.h"
#include "report/diff/diff_formats.h"
#include "report/review/cover.h"
#include "report/review/request_form.h"
#include "report/review/source_rows.h"

namespace xsdlift::report {

struct ChangedSource {
  explicit ChangedSource(FileVersions file);
  ChangedSource(const ChangedSource&) = delete;

  // Its name, and whether it is new, gone or renamed.
  std::string heading() const;

  FileVersions versions;
  Pair<std::string> texts;
  std::vector<SourceRow> rows;
};

struct ReviewOptions {
  std::string title;   // The cover's comes first. Without either, one is made.
  std::string author;  // Of the tracked changes.
  std::time_t time = 0;
  diff::Gate gate;  // Which changes are listed.
  CoverValues cover;
  const RequestForm* form = nullptr;
};

struct Review {
  Review(const SessionFiles& session_files, const diff::Comparison& compared, const ReviewOptions& options);

  // Whether it is a new schema in a clause that the old specification does not have.
  bool adds_clause(const ChangedSource& source) const;

  const SessionFiles& files;
  const diff::Comparison& comparison;
  std::string title;
  std::string author;
  std::time_t time;
  diff::Gate gate;
  CoverValues cover;  // Only what the user gave.
  const RequestForm* form;
  std::deque<ChangedSource> sources;
};

// Without the folders of this machine in anything that a pack shows.
diff::Comparison without_local_folders(const FileSystem& files, diff::Comparison comparison);

// By path inside the pack.
std::vector<NamedBytes> review_files(const Review& review);

std::string review_as_html(const Review& review);
// The same without the head and the script.
std::string review_as_html_body(const Review& review);
// For the top of that page. Empty if the changes are few enough to read through.
std::string overview_as_html(const Review& review);
std::string review_as_docx(const Review& review);
std::string review_as_erratum(const Review& review);
// The revised files, with all that they need to compile.
std::vector<NamedBytes> attached_schemas(const Review& review);
// The unchanged files that belong to one schema with a revised file, as UTF-8.
std::vector<NamedBytes> unquoted_schemas(const Review& review);

// `question` is that of an answer.
std::string witness_file(const diff::JudgedChange& change, std::string_view question);

}  // namespace xsdlift::report
