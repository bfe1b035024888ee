// libxml2's parser behind our limits: no network, no external entity or DTD, and bounded depth and entity expansion.
// A tree, a stream and an index are all read through it.
#pragma once

#include <libxml/parser.h>

#include <exception>

#include "xml/document.h"

namespace xsdlift::xml {

// The arguments of libxml2's startElementNs. Each attribute is five pointers: name, prefix, namespace, value, its end.
struct RawTag {
  const xmlChar* local;
  const xmlChar* prefix;
  const xmlChar* ns;
  int binding_count;
  const xmlChar** bindings;
  int attribute_count;
  int defaulted_count;
  const xmlChar** attributes;
};

class GuardedParser {
 public:
  // Takes over `parser`, which must read UTF-8.
  GuardedParser(xmlParserCtxt* parser, std::string file);
  GuardedParser(const GuardedParser&) = delete;
  virtual ~GuardedParser() = default;

  // Gives what libxml2 holds of the document: at least its DTD. Throws a ParseError, or what an event threw.
  Tree parse(int more_options);

 protected:
  // The events of an entity come at each reference to it, with the namespaces that are in scope there.
  virtual void on_start(const RawTag& tag) = 0;
  virtual void on_end() = 0;
  virtual void on_text(const xmlChar* text, int length) = 0;
  virtual void on_comment(const xmlChar* text) = 0;
  virtual void on_instruction(const xmlChar* target, const xmlChar* data) = 0;
  // What to add to the message about that line.
  virtual std::string explain(int line) const = 0;

  xmlParserCtxt* parser() const { return parser_.get(); }
  // How much of the text has been read. Inside an entity, that includes the reference to it.
  uint64_t offset() const;
  // Whether the event in hand comes from the text of an entity.
  bool is_in_entity() const { return is_in_entity_; }
  // Ends the parse with this cause, at the current line.
  void refuse(const std::string& cause);
  void refuse(std::exception_ptr failure);

 private:
  struct Hooks;

  bool has_failed() const { return !cause_.empty() || failure_; }
  void enter_element(const RawTag& tag);
  xmlEntity* count_reference(xmlEntity* entity);
  void add_expansion_size(const xmlEntity* entity, int depth);
  std::string cause_of(const xmlError& error) const;

  Owned<xmlParserCtxt, xmlFreeParserCtxt> parser_;
  std::string file_;
  std::string cause_;
  std::exception_ptr failure_;
  int line_ = 0;
  QName root_;
  std::vector<int> namespaces_in_scope_;  // For each open element.
  bool is_in_entity_ = false;
  size_t entity_bytes_ = 0;
};

}  // namespace xsdlift::xml
