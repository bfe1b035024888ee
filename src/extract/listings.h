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

// Each line of a listing becomes an empty heading, so that what stood before it ends there.
TextLines without_listings(TextLines lines);

// Whether the line begins with a tag or a comment.
bool is_markup_line(std::string_view line);

}  // namespace xsdlift::extract
