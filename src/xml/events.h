// A document as a series of events, so that a tree and a stream look alike to whoever reads them.
#pragma once

#include <span>

#include "base/byte_source.h"
#include "xml/tree.h"

namespace xsdlift::xml {

struct NameView {
  std::string_view ns;
  std::string_view local;

  bool operator==(const NameView& other) const { return local == other.local && ns == other.ns; }
  bool is(const QName& name) const { return local == name.local && ns == name.ns; }
  QName owned() const { return {std::string(ns), std::string(local)}; }
};

struct AttributeView {
  NameView name;
  std::string_view value;
  std::string_view prefix;
};

// Both count from 1, and are 0 where they are not known. A column counts characters.
struct TextPosition {
  int line = 0;
  uint64_t column = 0;
};

struct StartTag {
  NameView name;
  std::span<const AttributeView> attributes;
  TextPosition position;
  std::string_view prefix;
};

// What gives meaning to the names in a value.
class NameScope {
 public:
  virtual ~NameScope() = default;

  // "" asks for the default namespace. None if the prefix is not declared.
  virtual std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const = 0;
  virtual bool has_unparsed_entity(std::string_view name) const = 0;
  // Whether a name may also be written "{namespace}local", as the model and generated documents hold it.
  virtual bool takes_expanded_names() const { return false; }
};

// The scope at an element of a tree.
class NodeScope : public NameScope {
 public:
  explicit NodeScope(const xmlNode* element = nullptr) : element_(element) {}

  std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const override;
  bool has_unparsed_entity(std::string_view name) const override;

 private:
  const xmlNode* element_;
};

bool has_unparsed_entity(const xmlDoc* tree, std::string_view name);

// What an event is given lasts until it returns. `scope` is that of the element which starts, or ends.
class XmlEvents {
 public:
  virtual ~XmlEvents() = default;

  // Comes first, unless the document is a tree in memory.
  virtual void name_file(const std::string& /*file*/) {}
  virtual void start(const StartTag& tag, const NameScope& scope) = 0;
  // One text may come in many parts.
  virtual void text(std::string_view part) = 0;
  virtual void end(const NameScope& scope) = 0;
};

// Gives lines, but no columns.
void walk_tree(const xmlDoc* tree, XmlEvents& events);
// Keeps no more of the document than its DTD and the tag, comment or CDATA section in hand. Throws a ParseError.
void stream_document(ByteSource& source, const std::string& file, XmlEvents& events);

}  // namespace xsdlift::xml
