// The schemas of the containers that have been opened, as files in memory.
#pragma once

#include <deque>

#include "base/file_system.h"

namespace xsdlift::inline base {

struct ContainerMember {
  std::string path;       // "spec.docx!7.2-config.xsd"
  std::string container;  // "spec.docx"
  std::string name;       // "7.2-config.xsd"
  std::string text;
  std::vector<int> lines;  // For each line of the text, its number in the container. Empty if that has no lines.

  std::string group;  // The members of one group import each other by namespace.
  std::string ns;
  bool is_module = false;  // It includes no other schema.
  std::string original;    // Of a revision, the path of the container that it revises. Links resolve beside that too.
  std::string unmended;    // The text as the container has it, if `text` is mended.

  int line_in_text(int line) const;
};

// `read` gives each line of a member at its number in the container, so that messages name the container's line.
class ContainerFiles final : public MemoryFileSystem {
 public:
  // The containers lie in `outer`.
  explicit ContainerFiles(const FileSystem& outer) : outer_(outer) {}

  std::string absolute(const std::string& path) const override { return outer_.absolute(path); }

  // It takes the place of an earlier member with the same path.
  void add(ContainerMember member);

  // Null for any other path.
  const ContainerMember* find(const std::string& path) const;
  // The other members of its group that have this namespace, in their order.
  std::vector<const ContainerMember*> siblings_of(const ContainerMember& member, const std::string& ns) const;

 private:
  const FileSystem& outer_;
  std::deque<ContainerMember> members_;
  std::map<std::string, ContainerMember*> by_key_;
};

}  // namespace xsdlift::inline base
