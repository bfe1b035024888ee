#include "support/oracle/naive_validator.h"

namespace xsdlift {
namespace {

void vary(const SmallNode& root, SmallNode& node, std::vector<SmallNode>& variants) {
  const auto respell = [&](std::string& value) {
    const std::string before = value;
    for (const std::string& each : small_spellings()) {
      value = each;
      variants.push_back(root);
    }
    value = before;
  };

  if (node.children.empty()) respell(node.content);
  for (const auto& [name, value] : std::map(node.attributes)) {
    if (!name.starts_with("xsi:")) respell(node.attributes[name]);
    node.attributes.erase(name);
    variants.push_back(root);
    node.attributes[name] = value;
  }

  const std::vector<SmallNode> children = node.children;
  for (ptrdiff_t at = 0; at < std::ssize(children); ++at) {
    node.children.erase(node.children.begin() + at);
    variants.push_back(root);

    // Beside a twin, each spelling of a key meets the first.
    node.children = children;
    node.children.insert(node.children.begin() + at, *(children.begin() + at));
    variants.push_back(root);
    if (node.children.at(static_cast<size_t>(at)).children.empty())
      vary(root, node.children.at(static_cast<size_t>(at)), variants);

    node.children = children;
    vary(root, node.children.at(static_cast<size_t>(at)), variants);
  }
}

}  // namespace

std::vector<SmallNode> small_variants(SmallNode root) {
  std::vector<SmallNode> variants;
  vary(root, root, variants);
  return variants;
}

}  // namespace xsdlift
