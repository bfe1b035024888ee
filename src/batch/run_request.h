// What a user asks of one run of `migrate`. Each field is the flag of its name.
#pragma once

#include "batch/run_inputs.h"

namespace xsdlift::batch {

struct RunRequest : RunInputs {
  std::string out, journal, worksheet, changed_list, shard, stdin_path;
  bool in_place = false, dry_run = false, diff = false, reverse = false, allow_loss = false, keep_invalid = false;

  bool reads_standard_input() const { return std::ranges::count(store.paths, "-") > 0; }
  bool to_standard_output() const { return out.empty() && !in_place && !dry_run; }
  bool prints_documents() const { return diff || to_standard_output(); }
  bool copies_one_folder() const;

  // Throws if its parts contradict each other.
  void check() const;
  // The one that was given. Otherwise, for a run in place, a new one in the current folder or beside the store.
  std::string journal_path() const;
  // Throws if the run would write over a file that it reads, or over a file of another kind.
  RunFiles all_files(const migrate::Migrations& migrations, const std::string& journal_file) const;
};

}  // namespace xsdlift::batch
