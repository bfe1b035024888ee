#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <unordered_map>

namespace xsdlift::inline base {

// A map from the address of an object. The latest keys are found by one comparison, without the division and the chain
// of an unordered_map. Values never move.
template <class Key, class Value>
class AddressMap {
 public:
  AddressMap() = default;
  AddressMap(const AddressMap&) = delete;

  Value* find(const Key& key) {
    Recent& recent = recent_[(reinterpret_cast<uintptr_t>(&key) * kOddMultiplier) >> (64 - kRecentBits)];
    if (recent.key == &key) return recent.value;

    const auto found = all_.find(&key);
    if (found == all_.end()) return nullptr;
    recent = {&key, &found->second};
    return recent.value;
  }

  Value& add(const Key& key, Value value) { return all_[&key] = std::move(value); }
  auto begin() { return all_.begin(); }
  auto end() { return all_.end(); }

 private:
  static constexpr uint64_t kOddMultiplier = 0x9E37'79B9'7F4A'7C15;
  static constexpr int kRecentBits = 7;

  struct Recent {
    const Key* key = nullptr;
    Value* value = nullptr;
  };

  std::array<Recent, size_t{1} << kRecentBits> recent_;
  std::unordered_map<const Key*, Value> all_;
};

}  // namespace xsdlift::inline base
