// The versions that a path has had.
#pragma once

#include "diff/history.h"

namespace xsdlift::git {

struct Releases {
  std::vector<diff::History::Version> versions;  // Each is named by its revision.
  size_t named = 0;                              // With the tags that lack the path.
  std::vector<std::string> warnings;
};

// A name with "*" is a pattern of tags, as is each with `are_patterns`. A tag that a pattern matches and that lacks the
// path is left out, with a warning. Throws for a revision that does not exist, and if no version is left.
Releases releases_of(const SessionFiles& files, const std::string& path, const std::vector<std::string>& names,
                     bool are_patterns = false);

}  // namespace xsdlift::git
