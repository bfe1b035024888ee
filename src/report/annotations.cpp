#include "report/annotations.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::report {
namespace {

Location in_checkout(const SessionFiles& files, const std::string& top, const Location& given) {
  const ContainerMember* held = files.containers.find(given.file);
  const Location where = !held ? given : Location{held->container, held->lines.empty() ? 1 : given.line};

  const std::string path(without_revision(where.file));
  const bool is_inside = lies_within(files.absolute(path), top);
  return {is_inside ? path_below(files.absolute(path), top) : std::filesystem::path(path).lexically_normal().string(),
          std::max(where.line, 1)};
}

// In a message, square brackets would make a link, and braces a placeholder.
std::string plain(const std::string& text) {
  const std::string doubled = replace_all(replace_all(text, "{", "{{"), "}", "}}");
  return replace_all(replace_all(replace_all(doubled, "\\", "\\\\"), "[", "\\["), "]", "\\]");
}

Json sarif_locations(const Location& where) {
  const std::string address = (where.file.starts_with('/') ? "file://" : "") + percent_encode(where.file, "/");
  return Json::array(
      {{{"physicalLocation", {{"artifactLocation", {{"uri", address}}}, {"region", {{"startLine", where.line}}}}}}});
}

std::string as_sarif(const Annotations& annotations) {
  // Either all results have suppressions, or none.
  const bool has_suppressions =
      std::ranges::any_of(annotations.list, [](const Annotation& each) { return each.accepted.has_value(); });
  std::map<std::string, size_t> indexes;
  Json rules = Json::array();
  Json results = Json::array();
  for (const Annotation& each : annotations.list) {
    if (indexes.try_emplace(each.rule, rules.size()).second) {
      rules.push_back({{"id", each.rule},
                       {"shortDescription", {{"text", each.summary}}},
                       {"fullDescription", {{"text", each.summary + "."}}},
                       {"help", {{"text", annotations.help}}}});
    }

    Json result{{"ruleId", each.rule},
                {"ruleIndex", indexes.at(each.rule)},
                {"level", each.level},
                {"message", {{"text", plain(each.message)}}},
                {"locations", sarif_locations(each.where)}};
    if (each.related) result["relatedLocations"] = sarif_locations(*each.related);
    if (!each.id.empty()) result["partialFingerprints"] = {{"changeId/v1", each.id}};
    if (has_suppressions) result["suppressions"] = Json::array();
    if (each.accepted)
      result["suppressions"].push_back(
          {{"kind", "external"}, {"status", "accepted"}, {"justification", *each.accepted}});
    if (!each.properties.is_null()) result["properties"] = each.properties;
    results.push_back(std::move(result));
  }

  const Json driver{{"name", "xsdlift"}, {"version", XSDLIFT_VERSION}, {"rules", rules}};
  // The SARIF schema allows no further member at the top, so our own version goes into the property bag.
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({{{"tool", {{"driver", driver}}}, {"results", results}}})},
               {"properties", versioned_json()}});
}

std::string message_with_id(const Annotation& annotation) {
  return annotation.id.empty() ? annotation.message : fmt::format("{} [id {}]", annotation.message, annotation.id);
}

// With a raw line end, a schema's text could start a command of its own.
std::string as_workflow_commands(const std::vector<Annotation>& list) {
  const auto data = [](const std::string& text) {
    return replace_all(replace_all(printable(text), "%", "%25"), "\n", "%0A");
  };
  const auto property = [&](const std::string& text) {
    return replace_all(replace_all(data(text), ":", "%3A"), ",", "%2C");
  };

  std::string text;
  for (const Annotation& each : list) {
    text += fmt::format("::{} file={},line={},title={}::{}\n", each.level == "note" ? "notice" : each.level,
                        property(each.where.file), each.where.line, property("xsdlift " + each.rule),
                        data(message_with_id(each)));
  }
  return text;
}

std::string as_code_quality_report(const std::vector<Annotation>& list) {
  static const std::map<std::string, std::string> severities{
      {"error", "major"}, {"warning", "minor"}, {"note", "info"}};
  std::map<std::string, int> seen;
  Json issues = Json::array();
  for (const Annotation& each : list) {
    // GitLab shows one issue for each fingerprint.
    const std::string identity = each.id.empty() ? each.where.file + each.message : each.id;
    issues.push_back(
        {{"description", message_with_id(each)},
         {"check_name", each.rule},
         {"fingerprint", fmt::format("{:016x}", stable_hash(fmt::format("{} {}", seen[identity]++, identity)))},
         {"severity", severities.at(each.level)},
         {"location", {{"path", each.where.file}, {"lines", {{"begin", each.where.line}}}}}});
  }
  return dump(issues);
}

}  // namespace

std::string annotations_as(std::string_view format, const SessionFiles& files, Annotations annotations) {
  // A SARIF log is uploaded together with the folder that its paths start at. The others start at the repository.
  const std::string repository = format == "sarif" ? "" : files.repository_of(".");
  const std::string top = repository.empty() ? files.current_folder() : repository;
  for (Annotation& each : annotations.list) {
    each.where = in_checkout(files, top, each.where);
    if (each.related) each.related = in_checkout(files, top, *each.related);
  }

  if (format == "sarif") return as_sarif(annotations);
  std::erase_if(annotations.list, [](const Annotation& each) { return each.accepted.has_value(); });
  return format == "github" ? as_workflow_commands(annotations.list) : as_code_quality_report(annotations.list);
}

}  // namespace xsdlift::report
