#include "batch/survey/streamed_document.h"

#include "xml/excerpts.h"

namespace xsdlift::batch {

StreamedDocument::StreamedDocument(const store::Store& store, const store::Entry& entry, size_t max_bytes)
    : store_(store), entry_(entry), rest_(std::make_unique<DocumentSource>(store, entry)) {
  const size_t size = rest_->expected_size();
  const size_t most = size > 0 ? size : std::min(max_bytes, kMaxFileBytes);
  start_ = read_some(*rest_, size > max_bytes ? kBytesToRecognise : most + 1);
  is_whole_ = size <= max_bytes && start_.size() <= most;
  if (is_whole_) rest_.reset();
}

void StreamedDocument::read_again(const std::function<void(ByteSource&)>& read) const {
  if (!can_be_read_again())
    throw Error({entry_.name.path}, "it must be read twice, and is too large to keep; give it as a file");
  JoinedSource held(start_, nullptr);
  if (is_whole_) return read(held);
  read(*std::make_unique<DocumentSource>(store_, entry_));
}

void StreamedDocument::stream(xml::XmlEvents& events) {
  const auto parse = [&](ByteSource& source) { xml::stream_document(source, entry_.name.path, events); };
  const std::unique_ptr<DocumentSource> rest = std::move(rest_);
  if (!rest) return read_again(parse);
  JoinedSource source(start_, rest.get());
  parse(source);
}

std::vector<std::string> StreamedDocument::excerpts_at(const std::vector<xml::TextPosition>& positions) const {
  std::vector<std::string> lines;
  read_again([&](ByteSource& source) { lines = xml::excerpts_at(source, positions); });
  return lines;
}

}  // namespace xsdlift::batch
