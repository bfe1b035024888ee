#include "changes/recorder.h"

#include <fmt/format.h>

#include "changes/shapes.h"

namespace xsdlift {

ChangeId Recorder::record(const std::string& kind, ChangeKey key, const std::function<Change()>& make) {
  const auto [entry, is_new] = known_.try_emplace({kind, std::move(key)}, changes_.size());
  if (collected_) collected_->push_back(entry->second);
  if (!is_new) return entry->second;
  Change& change = changes_.emplace_back(make());
  change.kind = kind;
  for (const size_t side : {kOld, kNew}) {
    const std::optional<State>& state = change.states.at(side);
    if (!change.shapes.at(side))
      change.shapes.at(side) = shape_of_value(last_step(change.path), state ? state->value : "");
  }
  return entry->second;
}

std::string path_below(const std::string& parent, const std::string& step) {
  constexpr size_t kMaxPathBytes = 2000;
  return (parent.size() <= kMaxPathBytes ? parent : "/" + parent.substr(parent.rfind('/', kMaxPathBytes / 2))) + "/" +
         step;
}

ChangeKey key_of_lone_part(const Source& source, const Origins& origins, size_t side, const Pair<const Type*>& types) {
  ChangeKey key;
  key.places.at(side) = source.node;
  for (const std::string* label : origins) {
    if (!types.at(1 - side)->built_from.contains(*label) && *label != "type " + types.at(1 - side)->name.expanded())
      continue;
    key.subject = *label;
    return key;
  }
  // The types that derive from this one see the part under the same label.
  const bool same_name = !types[kOld]->name.empty() && types[kOld]->name == types[kNew]->name;
  key.subject = same_name ? "type " + types[kOld]->name.expanded()
                          : fmt::format("{} {}", fmt::ptr(types[kOld]), fmt::ptr(types[kNew]));
  return key;
}

}  // namespace xsdlift
