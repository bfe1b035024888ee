#include "batch/changed_list.h"

#include <fmt/format.h>

#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::batch {
namespace {

std::string list_start() {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<resource-lists xmlns=\"{}\">\n  <list name=\"changed\">\n",
      kResourceListNamespace);
}

// The journal also holds documents that were then not replaced, or were restored since.
bool has_changed(const store::Store& store, const store::JournalRecord& record) {
  try {
    return store.read(record.address) != record.before;
  } catch (const Error&) {
    return true;
  }
}

}  // namespace

ChangedList::ChangedList(const std::string& path, const store::Store& store, const store::JournalReader* earlier)
    : file_(path), uri_of_(store.uri_naming(earlier ? earlier->roots() : std::set<std::string>{})) {
  file_.add(list_start());
  for (size_t index = 0; earlier && index < earlier->size(); ++index) {
    const store::JournalRecord record = earlier->record(index);
    const uint64_t location = stable_hash(record.address.location());
    if (earlier_.contains(location) || !has_changed(store, record)) continue;
    earlier_.insert(location);
    write(uri_of_(record.address));
  }
}

void ChangedList::add(const store::Entry& entry) {
  if (entry.address.inside.empty()) return write(entry.uri);
  if (!earlier_.contains(stable_hash(entry.address.location()))) write(uri_of_(entry.address));
}

void ChangedList::write(const std::string& uri) {
  // Each step is decoded by itself, since an encoded slash is part of a name.
  std::string encoded;
  for (const std::string_view step : steps_of(uri)) {
    encoded = joined_path(encoded, percent_encode(percent_decode(step), ":@!$&'()*+,;="));
  }
  file_.add(fmt::format("    <entry uri=\"{}\"/>\n", escape_attribute(encoded)));
}

void ChangedList::finish() {
  file_.add("  </list>\n</resource-lists>\n");
  file_.finish();
}

bool ChangedList::is_one(std::string_view start) { return start.starts_with(list_start()); }

}  // namespace xsdlift::batch
