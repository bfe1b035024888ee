#include "batch/relative_keys.h"

#include <fmt/format.h>

#include <algorithm>

namespace xsdlift::batch {
namespace {

// A file outside the store is a rival only if it is no mere copy, and would take the same row.
bool would_take_row(const migrate::Pipeline& pipeline, const store::Store& store, const migrate::DocumentName& other,
                    std::string_view bytes, const migrate::RelativeKeyMatch& match) {
  try {
    const std::string other_bytes = read_all(*store.open({.name = other}), other.path, pipeline.max_bytes);
    if (other_bytes == bytes) return false;

    const auto is_same_row = [&](const migrate::RelativeKeyMatch& each) { return each.row.text() == match.row.text(); };
    return std::ranges::any_of(pipeline.run(other_bytes, other).relative_key_matches, is_same_row);
  } catch (const Error&) {
    return false;  // No worksheet was written for what cannot be read.
  }
}

// Empty if the row can only mean this document.
std::string other_meaning(const migrate::Pipeline& pipeline, const store::Store& store, const store::Entry& entry,
                          std::string_view bytes, const migrate::RelativeKeyMatch& match) {
  if (match.path == "-" || entry.name.location.empty()) return "any document that is piped in";

  std::string found;
  store.find_same_named(entry, match.path, [&](const store::SameNamedDocument& other) {
    if (other.certain || would_take_row(pipeline, store, other.name, bytes, match)) found = other.name.path;
    return !found.empty();
  });
  return found;
}

}  // namespace

void refuse_ambiguous_rows(const migrate::Pipeline& pipeline, const store::Store& store, const store::Entry& entry,
                           std::string_view bytes, migrate::MigrationResult& outcome) {
  migrate::MigrationResult refusal{.status = migrate::Status::kNeedsInput, .missing = outcome.missing};
  for (const migrate::RelativeKeyMatch& match : outcome.relative_key_matches) {
    const std::string other = other_meaning(pipeline, store, entry, bytes, match);
    if (other.empty()) continue;

    refusal.missing.insert(match.question);
    if (!refusal.error.empty()) continue;
    refusal.error = fmt::format(
        "{}: the row at {} is refused, because its key '{}' could also mean {}; if it is meant for this document, "
        "change the key to '{}'",
        entry.name.path, match.row.text(), match.path, other, match.question.key);
  }
  if (!refusal.error.empty()) outcome = std::move(refusal);
}

}  // namespace xsdlift::batch
