// One schema for all the messages of a contract. It imports the contract's schemas, and declares an element around the
// parts of each message that has typed ones, as the rpc style sends them.
#pragma once

#include "extract/container.h"
#include "wsdl/contract_changes.h"
#include "xml/schema_files.h"

namespace xsdlift::wsdl {

constexpr const char* kMessageNamespace = "urn:xsdlift:message";

class MessageSchema {
 public:
  MessageSchema(const Session& session, const extract::Container& wsdl, const std::vector<SharedMessage>& messages,
                size_t side, const xml::LinkOptions& options);

  const std::shared_ptr<const xml::SchemaFiles>& files() const { return files_; }
  // The elements that the messages of this role consist of, as this side names them.
  const std::vector<QName>& roots(Role role) const { return roots_.at(role); }

  // The place in the WSDL for one in the schema's own text. Any other stays.
  Location in_wsdl(const Location& where) const;
  bool is_own(const Location& where) const { return where.file == files_->main().document.file(); }

 private:
  void add_line(const std::string& text, const Location& origin);
  void add_wrapper(const std::string& name, const std::vector<Part>& parts, const Location& fallback);

  std::string text_;
  std::vector<Location> origins_;  // For each line.
  std::array<std::vector<QName>, 2> roots_;
  std::shared_ptr<const xml::SchemaFiles> files_;
};

}  // namespace xsdlift::wsdl
