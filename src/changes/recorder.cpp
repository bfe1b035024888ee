#include "changes/recorder.h"

#include <fmt/format.h>

#include <algorithm>
#include "base/text.h"
#include "changes/diagrams.h"

namespace xsdlift::changes {

ChangeId Recorder::record(const std::string& kind, ChangeKey key, const std::function<Change()>& make) {
  const auto [entry, is_new] = known_.try_emplace({kind, std::move(key)}, deltas_.changes.size());
  const ChangeId id = entry->second;
  if (collected_) collected_->push_back(id);
  if (!is_unlisted_if_harmless_) deltas_.unlisted_if_harmless.erase(id);
  if (!is_new && is_placed_[id]) return id;

  Change change = make();
  change.kind = kind;
  for (const size_t side : {kOld, kNew}) {
    const std::optional<ChangeSide>& state = change.sides.at(side);
    if (!change.diagrams.at(side))
      change.diagrams.at(side) = diagram_of_value(last_step(change.path), state ? state->value : "");
  }
  if (!is_new) change.identities = deltas_.changes[id].identities;
  change.fix_identity();

  deltas_.changes.resize(known_.size());
  is_placed_.resize(known_.size());
  deltas_.changes[id] = std::move(change);
  is_placed_[id] = true;
  if (is_new && is_unlisted_if_harmless_) deltas_.unlisted_if_harmless.insert(id);
  return id;
}

ChangeId Recorder::record_one_sided(const std::string& kind, size_t side, const schema::Source& source,
                                    const std::string& value, const std::string& path, const std::string& what) {
  return record(kind, {as_pair<const void*>(Direction{side}, source.node, nullptr), what + value}, [&] {
    Change change{.path = path};
    change.sides.at(side) = side_at(source, value);
    change.message = fmt::format("{} {} was {}", what, shorten(value, 160), change.action());
    return change;
  });
}

void Recorder::merge(ChangeId part, ChangeId whole) {
  part = deltas_.listed_as(part);
  whole = deltas_.listed_as(whole);
  if (part == whole) return;

  deltas_.merged[part] = whole;
  if (!deltas_.unlisted_if_harmless.contains(part)) deltas_.unlisted_if_harmless.erase(whole);
  std::ranges::copy(deltas_.changes[part].identities, std::back_inserter(deltas_.changes[whole].identities));
}

std::string path_below(const std::string& parent, const std::string& step) {
  constexpr size_t kMaxPathBytes = 2000;
  return (parent.size() <= kMaxPathBytes ? parent : "/" + parent.substr(parent.rfind('/', kMaxPathBytes / 2))) + "/" +
         step;
}

ChangeKey key_of_one_sided_part(const schema::Source& source, const schema::Origins& origins, size_t side,
                                const Pair<const Type*>& types) {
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

}  // namespace xsdlift::changes
