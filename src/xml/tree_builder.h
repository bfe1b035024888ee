// Builds a tree that is only read. Internal to xml/.
#pragma once

#include <memory_resource>

#include "xml/guarded_parser.h"

namespace xsdlift {

// The nodes are libxml2's, but lie one after another in `arena`, so that they are quick to make and are released in one
// step. libxml2 must never free or replace one: see `Document::parse_read_only`.
class TreeBuilder {
 public:
  // Entities, defaults and IDs are left to libxml2's own builder.
  static bool can_build(std::string_view text);

  explicit TreeBuilder(std::pmr::monotonic_buffer_resource& arena) : arena_(arena) {}

  // `tree` has the parser's dictionary, which holds the names of `tag`.
  xmlNode* start(xmlDoc* tree, const RawTag& tag);
  void end();
  // Gives whether it begins a new node.
  bool text(std::string_view part);
  void comment(xmlDoc* tree, const xmlChar* text);
  void instruction(xmlDoc* tree, const xmlChar* target, const xmlChar* data);

  // Links the root, and the comments around it, into `tree`.
  void finish(xmlDoc* tree) const;

 private:
  template <class T>
  T* make();
  xmlChar* copy_of(std::string_view text);
  xmlNode* make_text(xmlDoc* tree, std::string_view text);
  xmlNode* append(xmlDoc* tree, xmlElementType type, const xmlChar* name);
  void append(xmlNode* node);
  void close_text();
  void add_bindings(xmlNode* element, const RawTag& tag);
  void add_attributes(xmlNode* element, const RawTag& tag);

  std::pmr::monotonic_buffer_resource& arena_;
  xmlNode top_{};  // Stands for the document until `finish`, since libxml2 frees that if the parse fails.
  xmlNode* parent_ = &top_;
  std::string joined_;  // The latest text, while it comes in several parts.
};

}  // namespace xsdlift
