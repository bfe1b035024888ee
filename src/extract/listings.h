// Finds the schemas and DDFs that stand among other text.
#pragma once

#include "extract/text_line.h"

namespace xsdlift::extract {

struct SchemaListing {
  std::string text;
  size_t first_line = 0;  // Indexes of the container's lines.
  size_t last_line = 0;
  std::string ns;
  bool is_ddf = false;
  bool is_closed = true;
};

// With `is_xml`, the lines are one XML document, in whose comments nothing counts.
std::vector<SchemaListing> find_listings(const TextLines& lines, bool is_xml);

// Undoes what a word processor does to tags: curly quotes, no-break spaces, a blank after a prefix, lost quotes.
std::string with_tags_mended(std::string_view text);

}  // namespace xsdlift::extract
