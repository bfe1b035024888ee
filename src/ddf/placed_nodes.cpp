#include "ddf/placed_nodes.h"

#include "base/text.h"

namespace xsdlift::ddf {

PlacedNodes::PlacedNodes(const Document& document, const PlacedNodes* model) : roots_(read_ddf(document)) {
  for (const DdfNode& root : roots_) add(root, "", "", model);
}

std::vector<const DdfNode*> PlacedNodes::children(const std::string& key) const {
  return children_.contains(key) ? children_.at(key) : std::vector<const DdfNode*>{};
}

void PlacedNodes::add(const DdfNode& node, std::string parent, const std::string& parent_path,
                      const PlacedNodes* model) {
  const std::string folder = node.path.substr(0, node.path.size() - node.name.size());
  if (parent.empty() || folder != parent_path + "/") {
    parent = replace_all(folder.substr(std::min(folder.find_first_not_of("./"), folder.size())), "*/", "<X>/");
    if (!parent.empty()) parent.pop_back();
  }

  const std::string name = node.is_unnamed() ? "<X>" : node.name;
  std::string key = parent.empty() ? name : parent + "/" + name;
  if (model && !model->find(key) && model->keys_by_lower_case_.contains(lower_case(key))) {
    const std::string& like = model->keys_by_lower_case_.at(lower_case(key));
    if (node.ignores_case || model->find(like)->ignores_case) key = like;
  }

  while (!by_key_.emplace(key, &node).second) key += "\n";
  keys_by_lower_case_.emplace(lower_case(key), key);
  all_.push_back({&node, key, parent});
  children_[parent].push_back(&node);
  for (const DdfNode& child : node.children) add(child, key, node.path, model);
}

}  // namespace xsdlift::ddf
