// One run of `migrate`: everything that can be refused is refused before a document is touched.
#pragma once

#include "batch/store_choice.h"
#include "migrate/migration.h"

namespace xsdlift {

struct MigrateArguments {
  std::vector<std::string> assignments, values;
  StoreChoice store;
  MigrationChoice choice;
  std::string out, journal, report, worksheet, changed_list, shard, stdin_path;
  std::string accept, write_accept, max_size;
  bool in_place = false, dry_run = false, diff = false, reverse = false, allow_loss = false, keep_invalid = false;
  uint64_t jobs = 0;

  bool to_standard_output() const { return out.empty() && !in_place && !dry_run; }
};

int run_migrate(const MigrateArguments& given);

}  // namespace xsdlift
