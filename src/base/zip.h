// Small zip files, held in memory: Word files, workbooks and attachments.
#pragma once

#include <ctime>
#include <functional>
#include <string>
#include <vector>

namespace xsdlift::inline base {

constexpr size_t kMostUnzippedBytes = size_t{256} << 20;
constexpr size_t kMostZipMembers = 20'000;

struct NamedBytes {
  std::string name;
  std::string bytes;
};

// The bytes depend on the members and the time alone, not on the time zone.
std::string zip_archive(const std::vector<NamedBytes>& members, std::time_t time);

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6"); }
// By the directory at its end, for a file of any size. Throws if that is damaged.
std::vector<std::string> zip_member_names(const std::string& path);
// Throws if it is damaged, or the wanted members are past the limits.
std::vector<NamedBytes> unzip(std::string_view bytes, const std::string& file,
                              const std::function<bool(std::string_view name)>& is_wanted);

}  // namespace xsdlift::inline base
