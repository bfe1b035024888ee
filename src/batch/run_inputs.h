// What `migrate` and `audit` both take from the command line, and how they speak to the user.
#pragma once

#include "batch/run_files.h"
#include "batch/store_choice.h"
#include "migrate/operator_values.h"

namespace xsdlift::batch {

// Where a run's own words go.
struct Console {
  std::function<void(std::string_view line)> warn;
  std::function<void(std::string_view bytes)> print;

  // To the file, or to standard output for "-", or nowhere if the path is empty.
  void write(const std::string& path, const std::string& text) const;
};

// Each field is the flag of its name.
struct RunInputs {
  StoreChoice store;
  migrate::MigrationChoice choice;
  std::vector<std::string> assignments, values;
  std::string accept, write_accept, report, html, max_size;
  uint64_t jobs = 0;
  std::vector<std::string> command_line;

  // Throws if standard input or output would serve twice.
  void check_streams(size_t other_lists, bool has_other_output) const;
  // All bad rows are named before it throws.
  void add_values_to(migrate::OperatorValues& operator_values, const Console& console) const;
  // Throws if an output would replace an input. `schemas` are further files that are read, and `worksheet` may be
  // written over its own earlier version.
  RunFiles files(const Session& session, const std::vector<std::string>& schemas,
                 const std::string& worksheet = "") const;
};

}  // namespace xsdlift::batch
