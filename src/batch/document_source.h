// Reads stored documents, whether or not they are .gz files.
#pragma once

#include "store/gzip.h"
#include "store/store.h"

namespace xsdlift::batch {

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

}  // namespace xsdlift::batch
