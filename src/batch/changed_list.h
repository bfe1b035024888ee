// The RFC 4826 resource list of the documents that a run changed, and the runs before it on the same journal.
#pragma once

#include <unordered_set>

#include "batch/run_files.h"
#include "store/journal.h"

namespace xsdlift::batch {

constexpr std::string_view kResourceListNamespace = "urn:ietf:params:xml:ns:resource-lists";

class ChangedList {
 public:
  // `earlier` may be null.
  ChangedList(const std::string& path, const store::Store& store, const store::JournalReader* earlier);

  void add(const store::Entry& entry);
  void finish();

  // A stored resource list is not one.
  static bool is_one(std::string_view start);

 private:
  void write(const std::string& uri);

  GrowingFile file_;
  std::function<std::string(const store::Address&)> uri_of_;
  std::unordered_set<uint64_t> earlier_;  // The locations that came from the journal.
};

}  // namespace xsdlift::batch
