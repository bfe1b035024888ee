// What the page does with the files that a user chooses. It decides nothing that a command would not.
#pragma once

#include <functional>
#include <string>

#include "base/file_system.h"
#include "report/json.h"

namespace xsdlift::page {

struct Job {
  MemoryFileSystem::BytesByPath files;  // In the folders old, new, documents and form.
  std::vector<std::string> cover;       // Each is FIELD=VALUE.
  bool repairs = false;                 // The new version is what `lint --fix` makes of the old.
  std::vector<std::string> disabled;    // The rules whose fixes are left out.
  std::string download;                 // "pack.zip", or the name of a file in the pack.
  std::time_t time = 0;
  int libxml2_runs = -1;  // How many schemas libxml2 may compile, if it took too long for the next one.
  std::function<void(const std::string& stage)> show_stage;
};

// The page ends a job that stays in this stage for too long, and runs it again with `libxml2_runs`.
constexpr const char* kCompilingStage = "Compiling with libxml2";

struct Answer {
  std::string html;
  std::string json;                            // As the command prints it.
  report::Json cover;                          // For a review: the name, the label and the value of each field.
  std::map<std::string, std::string> fixable;  // The summary of each rule that has a fix to offer.
  std::string download;
};

// Throws for input that cannot be used.
Answer run(const Job& job);

}  // namespace xsdlift::page
