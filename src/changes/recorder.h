// Collects changes, so that one in a shared type or group is listed once, at the first path that shows it.
#pragma once

#include <utility>
#include "changes/deltas.h"

namespace xsdlift::changes {

// What makes two findings of one kind the same change.
struct ChangeKey {
  Pair<const void*> places{};
  std::string subject;

  auto operator<=>(const ChangeKey&) const = default;
};

class Recorder {
 public:
  explicit Recorder(Deltas& deltas) : deltas_(deltas) {}

  // `make` runs only for a new change. Without shapes of its own, the change is drawn from its values.
  ChangeId record(const std::string& kind, ChangeKey key, const std::function<Change()>& make);
  // For what only one side has. `what` stands in front of the value in the message.
  ChangeId record_one_sided(const std::string& kind, size_t side, const schema::Source& source,
                            const std::string& value, const std::string& path, const std::string& what);
  Change& operator[](ChangeId change) { return deltas_.changes[change]; }
  Deltas& deltas() { return deltas_; }
  void merge(ChangeId part, ChangeId whole);

  // While set, the list gets each change that is recorded, new or not.
  void collect_in(ChangeIds* list) { collected_ = list; }
  // While set, new changes are unlisted if harmless. Gives the setting before.
  bool set_unlisted_if_harmless(bool is_unlisted_if_harmless) {
    return std::exchange(is_unlisted_if_harmless_, is_unlisted_if_harmless);
  }
  // From now on, a change takes the path at which it is next recorded. It keeps its identity.
  void place_again() { is_placed_.assign(is_placed_.size(), false); }

  // A declaration that only one side has, or the type that one side gives to a declaration.
  struct OneSided {
    ChangeId change;
    size_t side;
    const Type* type;
    QName name;  // Empty for a type.
  };
  void note(OneSided part) { one_sided_.push_back(std::move(part)); }
  const std::vector<OneSided>& one_sided() const { return one_sided_; }

 private:
  Deltas& deltas_;
  std::map<std::pair<std::string, ChangeKey>, ChangeId> known_;
  std::vector<bool> is_placed_;
  std::vector<OneSided> one_sided_;
  ChangeIds* collected_ = nullptr;
  bool is_unlisted_if_harmless_ = false;
};

// For a part that only one type has: the group or base type that it came with, if both types are built from that;
// otherwise the pair of types itself.
ChangeKey key_of_one_sided_part(const schema::Source& source, const schema::Origins& origins, size_t side,
                                const Pair<const Type*>& types);

inline ChangeSide side_at(const schema::Source& source, std::string value) {
  return {std::move(value), source.location()};
}
// A very long path loses its start, or a deep chain of types would need quadratic memory.
std::string path_below(const std::string& parent, const std::string& step);
// The last step of a path.
inline std::string last_step(const std::string& path) { return path.substr(path.rfind('/') + 1); }

}  // namespace xsdlift::changes
