#pragma once

#include <nlohmann/json.hpp>

namespace xsdlift::report {

using Json = nlohmann::ordered_json;

inline Json versioned_json() { return {{"format_version", 1}}; }

inline Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

// A file name need not be UTF-8; its other bytes become U+FFFD.
inline std::string dump(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace xsdlift::report
