// A stored document of any size, for `validate`. It is held whole if it is small, and otherwise only by its start.
#pragma once

#include "batch/document_source.h"
#include "xml/events.h"

namespace xsdlift::batch {

class StreamedDocument {
 public:
  StreamedDocument(const store::Store& store, const store::Entry& entry, size_t max_bytes);

  const store::Entry& entry() const { return entry_; }
  // All of it, if `is_whole`.
  const std::string& start() const { return start_; }
  bool is_whole() const { return is_whole_; }
  // A large document that came through a pipe cannot.
  bool can_be_read_again() const { return is_whole_ || (entry_.name.path != "-" && !entry_.name.location.empty()); }

  // Throws the second time, unless it can be read again.
  void stream(xml::XmlEvents& events);
  // The lines of the source at these places. None if it cannot be read again.
  std::vector<std::string> excerpts_at(const std::vector<xml::TextPosition>& positions) const;

 private:
  void read_again(const std::function<void(ByteSource&)>& read) const;

  const store::Store& store_;
  const store::Entry& entry_;
  std::unique_ptr<DocumentSource> rest_;  // Null once it is used up.
  std::string start_;
  bool is_whole_ = false;
};

}  // namespace xsdlift::batch
