// The fields on the cover of a change request.
#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace xsdlift::report {

struct Review;

struct CoverField {
  std::string_view name;
  std::string_view label;          // On our own cover.
  std::string_view label_on_form;  // Empty if no cell follows a label of its own.
  bool is_needed = true;           // A request without it is not complete.
};
std::span<const CoverField> cover_fields();

// The values of "affects", as the form labels their boxes.
constexpr std::array<std::string_view, 4> kAffectedParts{"UICC apps", "ME", "Radio Access Network", "Core Network"};

// By the name of the field.
using CoverValues = std::map<std::string, std::string, std::less<>>;

// Each is FIELD=VALUE. Throws for a field that is not known.
CoverValues read_cover(const std::vector<std::string>& assignments);
// Each field has an entry. What is not given is filled in where the files tell it, and is else empty.
CoverValues completed_cover(const Review& review);
// The names of those that are needed and empty.
std::vector<std::string> missing_fields(const CoverValues& values);

}  // namespace xsdlift::report
