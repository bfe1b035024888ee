#include "batch/store_choice.h"

#include <algorithm>

#include "base/sizes.h"
#include "store/store_name.h"

namespace xsdlift::batch {

size_t max_size_from(const std::string& given, size_t otherwise) {
  // libxml2 counts a document's bytes in an int.
  constexpr uint64_t kLargest = uint64_t{2047} << 20;
  const std::optional<uint64_t> size = given.empty() ? otherwise : parse_size(given);
  if (!size) throw Error("--max-size: '" + given + "' is not a size; write one such as 200M or 1G");
  return std::min(*size, kLargest);
}

store::StoreOptions StoreChoice::options(Selection& selection) const {
  store::StoreOptions options{.paths = paths, .table = table, .server = server};
  if (!files_from.empty()) options.listed = read_path_list(files_from);
  if (!select.empty()) selection.read_list(select);

  if (!max_expansion.empty()) {
    const auto size = parse_size(max_expansion);
    if (!size) throw Error("--max-expansion takes a size, such as 20G");
    options.max_expansion = *size;
  }

  const auto is_xcap = [](const std::string& each) {
    return store::is_server_name(each) && store::kind_of_store(each) == store::StoreKind::kXcap;
  };
  if (std::ranges::none_of(paths, is_xcap)) return options;
  if (paths.size() > 1) throw Error("an XCAP server must be the only STORE");
  if (!options.listed && !select.empty()) options.listed = selection.take_list();
  return options;
}

}  // namespace xsdlift::batch
