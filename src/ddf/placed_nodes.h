// A Path can put a node anywhere, so nodes are found by where they stand in the tree, and not in the file.
#pragma once

#include "ddf/model.h"

namespace xsdlift::ddf {

class PlacedNodes {
 public:
  // A node whose name differs only in case from one of `model` gets that one's key, if either ignores case.
  explicit PlacedNodes(const Document& document, const PlacedNodes* model = nullptr);
  PlacedNodes(const PlacedNodes&) = delete;

  struct Placed {
    const DdfNode* node;
    std::string key;
    std::string parent;
  };

  const std::vector<Placed>& all() const { return all_; }
  const DdfNode* find(const std::string& key) const { return by_key_.contains(key) ? by_key_.at(key) : nullptr; }
  std::vector<const DdfNode*> children(const std::string& key) const;

 private:
  void add(const DdfNode& node, std::string parent, const std::string& parent_path, const PlacedNodes* model);

  std::vector<DdfNode> roots_;
  std::vector<Placed> all_;
  std::map<std::string, const DdfNode*> by_key_;
  std::map<std::string, std::string> keys_by_lower_case_;
  std::map<std::string, std::vector<const DdfNode*>> children_;
};

}  // namespace xsdlift::ddf
