// What a user has added to a derived stylesheet, or changed in it, is kept when it is derived again.
//
// A comment at its end lists a hash for each top-level element and comment that was derived. Any other is the user's.
#pragma once

#include "derive/text/stylesheet_text.h"

namespace xsdlift::derive {

struct MergedStylesheet {
  std::string text;            // With the list of hashes.
  bool has_all_edits = false;  // Nothing of the earlier file is lost.
  std::vector<std::string> warnings;
};

// `earlier` are the bytes at `path`, or empty.
MergedStylesheet with_own_parts(StylesheetText derived, const std::string& earlier, const std::string& path);

}  // namespace xsdlift::derive
