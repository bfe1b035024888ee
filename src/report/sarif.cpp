#include "report/sarif.h"

#include <filesystem>

#include <algorithm>
#include "base/text.h"

namespace xsdlift::report {
namespace {

// Code hosts resolve a relative address against the checkout.
std::string address_of(const FileSystem& files, const std::string& file) {
  std::filesystem::path path = std::filesystem::path(file).lexically_normal();
  const std::filesystem::path inside = path.lexically_relative(files.current_folder());
  if (path.is_absolute() && !inside.empty() && *inside.begin() != "..") path = inside;
  return (path.is_absolute() ? "file://" : "") + percent_encode(path.string(), "/");
}

// In a message, square brackets would make a link, and braces a placeholder.
std::string plain(const std::string& text) {
  const std::string doubled = replace_all(replace_all(text, "{", "{{"), "}", "}}");
  return replace_all(replace_all(replace_all(doubled, "\\", "\\\\"), "[", "\\["), "]", "\\]");
}

}  // namespace

Json SarifLog::location(const Location& given) const {
  const ContainerMember* held = files_.containers.find(given.file);
  const Location where = !held ? given : Location{held->container, held->lines.empty() ? 1 : given.line};
  return {{"physicalLocation",
           {{"artifactLocation", {{"uri", address_of(files_, where.file)}}},
            {"region", {{"startLine", std::max(where.line, 1)}}}}}};
}

Json& SarifLog::add(const std::string& rule, const std::string& summary, std::string_view level,
                    const std::string& message, const Location& where) {
  size_t index = 0;
  while (index < rules_.size() && rules_[index]["id"] != rule) ++index;
  if (index == rules_.size()) {
    rules_.push_back({{"id", rule},
                      {"shortDescription", {{"text", summary}}},
                      {"fullDescription", {{"text", summary + "."}}},
                      {"help", {{"text", help_}}}});
  }
  results_.push_back({{"ruleId", rule},
                      {"ruleIndex", index},
                      {"level", level},
                      {"message", {{"text", plain(message)}}},
                      {"locations", Json::array({location(where)})}});
  return results_.back();
}

std::string SarifLog::text() const {
  // Either all results have suppressions, or none.
  Json results = results_;
  const bool has_any = std::ranges::any_of(results, [](const Json& each) { return each.contains("suppressions"); });
  for (Json& each : results) {
    if (has_any && !each.contains("suppressions")) each["suppressions"] = Json::array();
  }

  const Json driver{{"name", "xsdlift"}, {"version", XSDLIFT_VERSION}, {"rules", rules_}};
  // The SARIF schema allows no further member at the top, so our own version goes into the property bag.
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({{{"tool", {{"driver", driver}}}, {"results", results}}})},
               {"properties", versioned_json()}});
}

}  // namespace xsdlift::report
