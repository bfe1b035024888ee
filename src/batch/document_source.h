// Reads stored documents, whether or not they are .gz files.
#pragma once

#include "migrate/migration.h"
#include "store/gzip.h"
#include "store/store.h"

namespace xsdlift::batch {

constexpr size_t kBytesToRecognise = 4096;

// The bytes of a document, unpacked if it is a .gz file of XML.
class DocumentSource : public ByteSource {
 public:
  DocumentSource(const store::Store& store, const store::Entry& entry);

  size_t read(std::span<char> buffer) override { return source_->read(buffer); }
  size_t expected_size() const override { return source_ == &*joined_ ? stored_->expected_size() : 0; }

 private:
  std::unique_ptr<store::StoredBytes> stored_;
  std::string start_;
  std::optional<JoinedSource> joined_;
  std::optional<store::GzipSource> unpacked_;
  ByteSource* source_;
};

// `start` are the first few KB.
bool is_packed_document(std::string_view start);
// For a file that is too large to read whole, from its start. None if it may be a document.
std::optional<std::vector<Warning>> warnings_if_other_file(const migrate::Migrations& migrations,
                                                           std::string_view start, const migrate::DocumentName& name);
// The most bytes that the document in it can have.
size_t largest_unpacked_size(std::string_view stored);
// The bytes as the store has them, from those that it has given. `encoding_name` is as in StoredBytes.
std::string as_stored(std::string bytes, const std::string& encoding_name);

// Reads it once more, however large. Empty if it is no plain file, or cannot be read again.
std::string sha256_of_entry(const store::Store& store, const store::Entry& entry);

}  // namespace xsdlift::batch
