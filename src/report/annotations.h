// Findings at the lines of a checkout, in the forms that code hosts read.
#pragma once

#include "base/error.h"
#include "base/session.h"
#include "report/json.h"

namespace xsdlift::report {

struct Annotation {
  std::string rule;
  std::string summary;  // Of the rule.
  std::string level;    // "error", "warning" or "note"
  std::string message;
  Location where;
  std::optional<Location> related;
  std::string id;
  std::optional<std::string> accepted;
  Json properties;
};

struct Annotations {
  std::string help;  // What to do about any of them.
  std::vector<Annotation> list;
};

// "sarif" is SARIF 2.1.0, "github" the workflow commands of GitHub Actions, and "gitlab" a Code Quality report.
inline bool is_annotation_format(std::string_view format) {
  return format == "sarif" || format == "github" || format == "gitlab";
}
std::string annotations_as(std::string_view format, const SessionFiles& files, Annotations annotations);

}  // namespace xsdlift::report
