// The cover sheet of a change request.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace xsdlift::report {

struct Review;

// By the name of the field.
using CoverValues = std::map<std::string, std::string>;

struct CoverRow {
  std::string field;
  std::string label;
  std::string value;  // Empty if it is still missing.
};

// Each is FIELD=VALUE. Throws for a field that is not known.
CoverValues read_cover(const std::vector<std::string>& assignments);
// What is not given is filled in where the comparison knows it.
std::vector<CoverRow> cover_rows(const Review& review);

}  // namespace xsdlift::report
