#include "batch/document_source.h"

#include "base/text.h"
#include "migrate/recognition.h"
#include "store/sha256.h"
#include "xml/document.h"

namespace xsdlift::batch {
namespace {

// As for an archive.
constexpr size_t kLeastUnpackedLimit = size_t{256} << 20;
constexpr size_t kMostUnpackedFactor = 200;

}  // namespace

bool is_packed_document(std::string_view start) {
  return store::is_gzip(start) && xml::looks_like_xml(store::start_of_gzip(start, kBytesToRecognise));
}

std::optional<std::vector<Warning>> warnings_if_other_file(const migrate::Migrations& migrations,
                                                           std::string_view start, const migrate::DocumentName& name) {
  return is_blank(start) || is_packed_document(start) ? std::nullopt : migrate::reason_to_skip(migrations, start, name);
}

size_t largest_unpacked_size(std::string_view stored) {
  constexpr size_t kMostGzipFactor = 1032;
  return stored.size() * (is_packed_document(stored) ? kMostGzipFactor : 1);
}

std::string as_stored(std::string bytes, const std::string& encoding_name) {
  return encoding_name.empty() ? std::move(bytes) : xml::with_declared_encoding(std::move(bytes), encoding_name);
}

std::string sha256_of_entry(const store::Store& store, const store::Entry& entry) {
  if (entry.kind != store::Entry::Kind::kDocument || entry.name.path == "-" || entry.name.location.empty()) return "";
  try {
    const std::unique_ptr<store::StoredBytes> stored = store.open(entry);
    if (stored->stored_encoding_name().empty()) return store::sha256_of(*stored);
    return store::sha256_of(as_stored(read_some(*stored, stored->expected_size()), stored->stored_encoding_name()));
  } catch (const std::runtime_error&) {
    return "";  // The result says why.
  }
}

DocumentSource::DocumentSource(const store::Store& store, const store::Entry& entry)
    : stored_(store.open(entry)),
      start_(read_some(*stored_, kBytesToRecognise)),
      joined_(std::in_place, start_, stored_.get()),
      source_(&*joined_) {
  const size_t limit = std::max(kLeastUnpackedLimit, kMostUnpackedFactor * stored_->expected_size());
  if (is_packed_document(start_)) source_ = &unpacked_.emplace(*joined_, entry.name.path, limit);
}

}  // namespace xsdlift::batch
