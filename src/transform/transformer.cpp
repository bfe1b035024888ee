#include "transform/transformer.h"

#include <fmt/chrono.h>

#include <algorithm>

#include "base/text.h"
#include "xml/document.h"

namespace xsdlift::transform {

bool Description::may_read_clock() const {
  return std::ranges::any_of(files, [](const auto& file) {
    const auto is_named = [&](std::string_view function) { return file.second.find(function) != std::string::npos; };
    return is_named("current-date") || is_named("current-time") || is_named(":date-time(");
  });
}

xml::Tree Transformer::read_result(std::string_view bytes, const Call& call) const {
  if (is_blank(bytes)) throw Error(description_.name + " gave no result");
  try {
    return xml::parse_for_libxslt(bytes, call.file, nullptr, call.input.options().max_bytes);
  } catch (const Error& error) {
    throw Error(fmt::format("the result of {} is {}", description_.name, error.cause()));
  }
}

std::string current_time() { return fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", fmt::gmtime(std::time(nullptr))); }

}  // namespace xsdlift::transform
