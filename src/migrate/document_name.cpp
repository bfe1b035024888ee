#include "migrate/document_name.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/xcap_path.h"

namespace xsdlift::migrate {
namespace {

// These would not come back from JSON or a spreadsheet as they went, or would read as the start of a place.
bool needs_escape(char32_t character, bool is_last) {
  constexpr std::u32string_view kUnsafe = U"\\#\u007F\u00A0\u200B\uFEFF\uFFFD";
  return character < ' ' || kUnsafe.find(character) != std::u32string_view::npos || (is_last && character == ' ');
}

}  // namespace

std::string DocumentName::id(std::string_view bytes) const {
  if (location.empty()) return fmt::format("content:{}-{:016x}", bytes.size(), stable_hash(bytes));

  std::string id;
  for (size_t at = 0; at < location.size();) {
    const size_t start = at;
    const char32_t character = next_character(location, at);
    const bool escaped = needs_escape(character, at == location.size());
    for (const char byte : std::string_view(location).substr(start, at - start)) {
      if (escaped) {
        id += fmt::format("\\x{:02X}", static_cast<unsigned char>(byte));
      } else {
        id += byte;
      }
    }
  }
  return id;
}

std::vector<std::string> DocumentName::relative_keys() const {
  std::vector<std::string> keys;
  // A path that includes the user also serves when only a part of the store is named.
  if (const auto xcap = find_xcap_path(location); xcap && xcap->user_end > 0) {
    for (size_t slash = location.find('/'); slash < xcap->tree; slash = location.find('/', slash + 1)) {
      if (location.size() - slash - 1 > relative.size()) keys.push_back(location.substr(slash + 1));
    }
  }
  keys.push_back(relative);
  return keys;
}

}  // namespace xsdlift::migrate
