#include "schema/overrides.h"

#include <fmt/format.h>

namespace xsdlift::schema {
namespace {

constexpr size_t kMostWaysToOverride = 100;

}  // namespace

Overrides::Overrides(const xml::SchemaFiles& files) {
  for (const xml::SchemaFile& start : files.files) {
    if (!reached_with_.contains(&start)) reach(start, {});

    while (!waiting_.empty()) {
      const auto [file, replacements] = std::move(waiting_.back());
      waiting_.pop_back();
      for (const auto& [link, index] : file->links) {
        const bool passes_them_on = xml::is_xsd(link, "include") || xml::is_xsd(link, "override");
        // An import only asks for the namespace, so it brings nothing that is there already.
        if (xml::is_xsd(link, "import") && reached_with_.contains(&files.files[index])) continue;
        reach(files.files[index], passes_them_on ? with_children_of({link, file}, replacements) : Replacements{});
      }
    }
  }
}

void Overrides::reach(const xml::SchemaFile& file, const Replacements& replacements) {
  std::vector<Replacements>& known = reached_with_[&file];
  if (std::ranges::count(known, replacements) > 0) return;
  if (known.size() == kMostWaysToOverride) {
    throw Error({file.document.file()},
                fmt::format("the file is overridden in more than the limit of {} ways", kMostWaysToOverride));
  }
  known.push_back(replacements);
  waiting_.emplace_back(&file, replacements);
}

Overrides::Replacements Overrides::with_children_of(const SchemaNode& link, Replacements outer) {
  std::set<Replacements::key_type> own;
  for (const SchemaNode& each : link.children()) {
    const std::optional<SymbolSpace> space = space_of(each.tag());
    if (!space) continue;
    const Replacements::key_type key{*space, each.get("name").value_or("")};
    if (!own.insert(key).second) duplicates_.push_back(each);
    outer.try_emplace(key, each.node, each.file);
  }
  return outer;
}

std::vector<SchemaNode> Overrides::in_place_of(const SchemaNode& definition) const {
  const std::optional<SymbolSpace> space = space_of(definition.tag());
  std::vector<SchemaNode> places;
  for (const Replacements& replacements : reached_with_.at(definition.file)) {
    const bool may_be_replaced = space && !replacements.empty();
    const auto found =
        may_be_replaced ? replacements.find({*space, definition.get("name").value_or("")}) : replacements.end();
    const SchemaNode place =
        found == replacements.end() ? definition : SchemaNode{found->second.first, found->second.second};
    if (std::ranges::count(places, place.node, &SchemaNode::node) == 0) places.push_back(place);
  }
  return places;
}

}  // namespace xsdlift::schema
