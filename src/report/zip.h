#pragma once

#include <ctime>
#include <string>
#include <vector>

namespace xsdlift {

struct NamedBytes {
  std::string name;
  std::string bytes;
};

// The bytes depend on the members and the time alone, not on the time zone.
std::string zip_archive(const std::vector<NamedBytes>& members, std::time_t time);

}  // namespace xsdlift
