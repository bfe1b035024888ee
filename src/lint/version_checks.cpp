// What belongs to XSD 1.1. A schema that is plainly written for it draws warnings. In any other, a form that only
// XSD 1.1 allows is a mistake.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lint/checks.h"

namespace xsdlift::lint {
namespace {

bool asks_for_newer_version(const xml::SchemaFile& file) {
  const xml::XmlString least(xmlGetNsProp(file.document.root(), xml::xml_chars("minVersion"),
                                          xml::xml_chars("http://www.w3.org/2007/XMLSchema-versioning")));
  return std::strtod(std::string(xml::view(least.get())).c_str(), nullptr) > 1.0;
}

}  // namespace

bool is_element_of_newer_xsd(std::string_view tag) {
  constexpr std::array<std::string_view, 7> kTags{"assert",   "assertion",          "alternative",     "openContent",
                                                  "override", "defaultOpenContent", "explicitTimezone"};
  return std::ranges::count(kTags, tag) > 0;
}

bool is_attribute_of_newer_xsd(std::string_view name) {
  constexpr std::array<std::string_view, 8> kNames{
      "notNamespace",    "notQName", "defaultAttributes",    "defaultAttributesApply", "inheritable",
      "targetNamespace", "ref",      "xpathDefaultNamespace"};
  return std::ranges::count(kNames, name) > 0;
}

bool is_written_for_newer_xsd(const Schema& schema) {
  const auto is_new_word = [](const schema::Uninterpreted* each) { return each->name.find(' ') == std::string::npos; };
  return std::ranges::any_of(schema.files->files, asks_for_newer_version) ||
         std::ranges::any_of(schema.all_uninterpreted(), is_new_word);
}

Diagnostics check_version(const Schema& schema) {
  Diagnostics diagnostics;
  if (!is_written_for_newer_xsd(schema)) return diagnostics;

  for (const schema::Uninterpreted* each : schema.all_uninterpreted()) {
    diagnostics.push_back(
        {each->source,
         "",
         fmt::format("{} is XSD 1.1, which libxml2, the JDK and xsdlift do not interpret", each->name),
         {"say it in XSD 1.0, or in prose"}});
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
