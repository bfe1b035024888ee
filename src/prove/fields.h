// What a field of an identity constraint can find from one element, and how each side reads it.
#pragma once

#include "prove/graph_walk.h"

namespace xsdlift::prove {

// An attribute, or the text of an element.
struct FieldNode {
  struct Reading {
    bool is_seen = false;        // A skipped element is hidden from identity constraints.
    const Type* type = nullptr;  // Null if it is not simple.
    bool is_typed = true;        // An attribute without a declaration equals nothing.
    bool is_nillable = false;
    std::optional<std::string> default_value;  // The default.
  };

  Position position;
  QName attribute;
  Reading source, target;
  bool can_be_written = true;
  bool can_be_left_out = false;  // An attribute absent, or an element empty.

  const Node& type_node() const { return *position.typing->to; }
  // Whether the target can find a node or value where the source finds none, and the reverse.
  bool can_appear() const;
  bool can_vanish() const;
  bool can_lose_value() const { return can_vanish() || (can_be_written && source.is_typed && !target.is_typed); }
};

struct FieldFindings {
  std::vector<FieldNode> nodes;
  // How many the target finds in one element; 2 stands for more too.
  unsigned most = 0;
  unsigned least = 0;
  bool reaches_defect = false;
  std::unique_ptr<GraphWalk> walk;  // It holds the positions.

  bool can_have_value() const;
};

// `selected` is the position of an element without its type.
FieldFindings find_field(ProofContext& context, const Position& selected, const schema::NodePaths& paths,
                         bool is_usual_only, size_t paths_per_node = 1);

// Whether a part that is missing from the schema may lie here.
bool has_defect(const Node& node);

}  // namespace xsdlift::prove
