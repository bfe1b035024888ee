#include "batch/derived_folder.h"

#include <fmt/format.h>

#include "base/paths.h"
#include "store/disk.h"

namespace xsdlift {

std::vector<std::string> write_folder(const DerivedFolder& folder, const std::string& path) {
  std::vector<std::string> kept;
  for (const auto& [name, bytes] : folder.files) {
    const std::string target = joined_path(path, name);
    const std::string present = is_plain_file(target) ? read_file(target) : bytes;
    if (present != bytes && !is_unedited(present)) {
      std::string copy = target + ".kept";
      for (int number = 2; status_of(copy, Links::kNotFollowed); ++number)
        copy = fmt::format("{}.kept-{}", target, number);
      write_file(kept.emplace_back(copy), present);
    }
    write_file(target, bytes);
  }
  return kept;
}

}  // namespace xsdlift
