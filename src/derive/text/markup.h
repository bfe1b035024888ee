// The elements of a stylesheet as text, in lines of at most 120 characters.
#pragma once

#include <string>
#include <vector>

namespace xsdlift::derive {

struct Markup {
  std::string name;  // Empty for a text.
  std::vector<std::pair<std::string, std::string>> attributes;
  std::vector<Markup> children;
  std::string text;
};

// An element of XSLT.
Markup xsl(const std::string& instruction, std::vector<std::pair<std::string, std::string>> attributes,
           std::vector<Markup> children = {});

// Each line of these ends in a line feed. XPath is broken between its tokens; no other value is.
std::string markup_text(const Markup& element, size_t indent);
std::string start_tag_text(const Markup& element);
std::string comment_text(const std::string& text, size_t indent);

}  // namespace xsdlift::derive
