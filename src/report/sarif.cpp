#include "report/sarif.h"

#include <filesystem>

#include "base/text.h"

namespace xsdlift {
namespace {

// Code hosts resolve a relative address against the checkout.
std::string address_of(const std::string& file) {
  std::filesystem::path path = std::filesystem::path(file).lexically_normal();
  const std::filesystem::path inside = path.lexically_relative(std::filesystem::current_path());
  if (path.is_absolute() && !inside.empty() && *inside.begin() != "..") path = inside;
  return (path.is_absolute() ? "file://" : "") + percent_encode(path.string(), "/");
}

// In a message, square brackets would make a link.
std::string plain(const std::string& text) {
  return replace_all(replace_all(replace_all(text, "\\", "\\\\"), "[", "\\["), "]", "\\]");
}

}  // namespace

Json SarifLog::location(const Location& where) {
  return {{"physicalLocation",
           {{"artifactLocation", {{"uri", address_of(where.file)}}},
            {"region", {{"startLine", std::max(where.line, 1)}}}}}};
}

Json& SarifLog::add(const std::string& rule, const std::string& summary, std::string_view level,
                    const std::string& message, const Location& where) {
  size_t index = 0;
  while (index < rules_.size() && rules_[index]["id"] != rule) ++index;
  if (index == rules_.size()) rules_.push_back({{"id", rule}, {"shortDescription", {{"text", summary}}}});
  results_.push_back({{"ruleId", rule},
                      {"ruleIndex", index},
                      {"level", level},
                      {"message", {{"text", plain(message)}}},
                      {"locations", Json::array({location(where)})}});
  return results_.back();
}

std::string SarifLog::text() const {
  const Json driver{{"name", "xsdlift"}, {"version", XSDLIFT_VERSION}, {"rules", rules_}};
  // The SARIF schema allows no further member at the top, so our own version goes into the property bag.
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({{{"tool", {{"driver", driver}}}, {"results", results_}}})},
               {"properties", versioned_json()}});
}

}  // namespace xsdlift
