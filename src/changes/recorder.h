// Collects changes, so that one in a shared type or group is listed once, at the first path that shows it.
#pragma once

#include "changes/deltas.h"

namespace xsdlift {

// What makes two findings of one kind the same change.
struct ChangeKey {
  Pair<const void*> places{};
  std::string subject;

  auto operator<=>(const ChangeKey&) const = default;
};

class Recorder {
 public:
  explicit Recorder(std::vector<Change>& changes) : changes_(changes) {}

  // `make` runs only for a new change. Without shapes of its own, the change is drawn from its values.
  ChangeId record(const std::string& kind, ChangeKey key, const std::function<Change()>& make);
  // While set, the list gets each change that is recorded, new or not.
  void collect_in(ChangeIds* list) { collected_ = list; }

 private:
  std::vector<Change>& changes_;
  std::map<std::pair<std::string, ChangeKey>, ChangeId> known_;
  ChangeIds* collected_ = nullptr;
};

// For a part that only one type has: the group or base type that it came with, if both types are built from that;
// otherwise the pair of types itself.
ChangeKey key_of_lone_part(const Source& source, const Origins& origins, size_t side, const Pair<const Type*>& types);

inline State state_at(const Source& source, std::string value) { return {std::move(value), source.location()}; }
// A very long path loses its start, or a deep chain of types would need quadratic memory.
std::string path_below(const std::string& parent, const std::string& step);
// The last step of a path.
inline std::string last_step(const std::string& path) { return path.substr(path.rfind('/') + 1); }

}  // namespace xsdlift
