#include "validate/fault.h"

#include <fmt/format.h>

namespace xsdlift::validate {

std::string ElementPlace::path() const {
  return fmt::format("{}/{}{}", parent ? parent->path() : "", local_name, index > 1 ? fmt::format("[{}]", index) : "");
}

std::string Fault::path() const { return place->path() + (attribute.empty() ? "" : "/@" + attribute.display()); }

}  // namespace xsdlift::validate
