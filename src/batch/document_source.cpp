#include "batch/document_source.h"

#include "xml/document.h"

namespace xsdlift::batch {
namespace {

constexpr size_t kBytesToTellGzip = 4096;
// As for an archive.
constexpr size_t kLeastUnpackedLimit = size_t{256} << 20;
constexpr size_t kMostUnpackedFactor = 200;

}  // namespace

bool is_packed_document(std::string_view start) {
  return store::is_gzip(start) && xml::looks_like_xml(store::start_of_gzip(start, kBytesToTellGzip));
}

DocumentSource::DocumentSource(const store::Store& store, const store::Entry& entry)
    : stored_(store.open(entry)),
      start_(read_some(*stored_, kBytesToTellGzip)),
      joined_(std::in_place, start_, stored_.get()),
      source_(&*joined_) {
  const size_t limit = std::max(kLeastUnpackedLimit, kMostUnpackedFactor * stored_->expected_size());
  if (is_packed_document(start_)) source_ = &unpacked_.emplace(*joined_, entry.name.path, limit);
}

}  // namespace xsdlift::batch
