#include "migrate/way_back.h"

#include <algorithm>
#include <unordered_set>

#include "base/text.h"

namespace xsdlift {
namespace {

using NodeSet = std::unordered_set<const xmlNode*>;

bool lies_in(const xmlNode* node, const NodeSet& nodes) {
  while (node && !nodes.contains(node)) node = node->parent;
  return node != nullptr;
}

}  // namespace

void apply_way_back(const std::vector<Loss>& losses, const DocumentParts& input, std::vector<AccountEntry>& entries) {
  NodeSet lost;
  NodeSet around_lost;
  for (const Loss& each : losses) {
    lost.insert(each.node);
    for (const xmlNode* node = each.node; node && around_lost.insert(node).second;) node = node->parent;
  }

  NodeSet explained;
  NodeSet dropped;
  for (AccountEntry& each : entries) {
    if (each.approval != Approval::kNeeded || each.is_about_default) continue;

    const std::string& fate = each.difference.fate;
    const bool is_dropped = fate == "dropped";
    if (lies_in(each.node, lost) || (is_dropped && around_lost.contains(each.node))) {
      (is_dropped ? dropped : explained).insert(each.node);
      each.what += " on the round trip";
    } else {
      each.approval = fate == "renamed" || fate == "moved" ? Approval::kNeverNeeded : Approval::kUnderAList;
    }
  }

  for (const Loss& each : losses) {
    if (explained.contains(each.node) || lies_in(each.node, dropped)) continue;
    entries.push_back({{"", input.path_of(*input.part_at(each.node)), each.fate, "on the way back"},
                       Approval::kNeeded,
                       each.node,
                       each.what + " on the round trip"});
  }
}

bool is_written_default(const Loss& loss, const DocumentParts& input) {
  return std::ranges::any_of(input.part_at(loss.node)->children, [&](const DocumentPart* each) {
    return each->kind == DocumentPart::Kind::kText && each->is_default && collapse(each->value) == collapse(loss.now);
  });
}

}  // namespace xsdlift
