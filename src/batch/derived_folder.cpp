#include "batch/derived_folder.h"

#include <fmt/format.h>

#include "base/paths.h"
#include "store/disk.h"

namespace xsdlift::batch {

std::vector<std::string> write_folder(const derive::DerivedFolder& folder, const std::string& path) {
  std::vector<std::string> kept;
  for (const auto& [name, bytes] : folder.files) {
    const std::string target = joined_path(path, name);
    const std::string present = store::is_plain_file(target) ? store::read_file(target) : bytes;
    if (present != bytes && !derive::is_unedited(present) && !folder.with_all_edits.contains(name)) {
      std::string copy = target + ".kept";
      for (int number = 2; store::status_of(copy, store::Links::kNotFollowed); ++number)
        copy = fmt::format("{}.kept-{}", target, number);
      store::write_file(kept.emplace_back(copy), present);
    }
    store::write_file(target, bytes);
  }
  return kept;
}

}  // namespace xsdlift::batch
