// What one thread does with the entries that it is given: read, convert, and write.
#pragma once

#include "batch/resources.h"
#include "migrate/pipeline.h"
#include "store/journal.h"
#include "store/output_folder.h"

namespace xsdlift::batch {

struct Result {
  store::Entry entry;
  migrate::MigrationResult outcome;
  std::string input;                 // Only with `keep_bytes`, as is `outcome.bytes`.
  std::string content_id;            // Only for a document without a location.
  std::string stored_encoding_name;  // As in StoredBytes.
  Pair<std::string> sha256;          // Of the stored bytes, before and after. Empty where there are none.
  size_t input_size = 0;
  bool is_read_in_part = false;
  bool changed = false;    // Its new bytes were written, or would be.
  std::string obstacle;    // In a dry run without a destination: why --in-place would fail on it.
  std::string stale_copy;  // What an earlier run left under --out, in the place of a document that now has none.

  std::string id() const { return content_id.empty() ? entry.name.id("") : content_id; }
};

struct RunOptions {
  bool dry_run = false;
  bool in_place = false;
  store::Journal* journal = nullptr;   // In place, unless it is a dry run.
  store::OutputFolder* out = nullptr;  // Otherwise, if anywhere.
  bool keep_bytes = false;
  bool gives_hashes = false;
  bool keeps_output = false;  // For an archive, which is written in the order of the results.
};

class Worker {
 public:
  Worker(const migrate::Pipeline& pipeline, const store::Store& store, const RunOptions& options, Resources& resources);

  // Fills in each result. Cuts the chunk short if the session is cancelled, and if it throws.
  void process(std::vector<Result>& chunk);

 private:
  void process_safely(Result& result);
  void process(Result& result);
  bool skip_large_file(Result& result, store::StoredBytes& stored);
  void pass_over(Result& result);
  void copy(const Result& result, std::string_view bytes, store::StoredBytes& stored, bool copies_rest);

  void complete_hashes(Result& result) const;
  void check_replaceable(Result& result) const;
  void queue(Result& result);
  void commit();

  const migrate::Pipeline& pipeline_;
  const store::Store& store_;
  const RunOptions& options_;
  Resources& resources_;
  std::optional<store::OutputWriter> output_;
  std::vector<Result*> queued_;
  size_t queued_bytes_ = 0;
};

}  // namespace xsdlift::batch
