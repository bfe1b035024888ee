#include "derive/accepted_losses.h"

#include <fmt/format.h>

#include <algorithm>

#include "account/accept_list.h"
#include "base/text.h"

namespace xsdlift::derive {
namespace {

schema::PathSteps place_of(const Schema& schema, const Request& request) {
  schema::PathSteps steps = schema::steps_of_path(request.value.substr(0, request.value.find('=')));
  if (schema::members_at(schema, steps, true).empty())
    throw Error(request.where(), fmt::format("{} has nothing at this path", schema.file()));
  return steps;
}

// The stylesheet acts wherever the declaration is used, and so does the line.
std::string declaration_at(const schema::PathSteps& steps) {
  return fmt::format("{}/{}", account::kDeclaredAt, join(steps, "/"));
}

}  // namespace

DroppedValues dropped_values(const Schema& schema, const Requests& requests) {
  DroppedValues dropped;
  for (const Request& each : requests) {
    if (each.kind != Request::Kind::kDropValue) continue;
    const schema::PathSteps steps = place_of(schema, each);
    const size_t equals = each.value.find('=');
    if (equals == std::string::npos || !steps.back().starts_with('@'))
      throw Error(each.where(), "write PATH=VALUE for an attribute, such as /order/@weight=0");

    for (const schema::Member& member : schema::members_at(schema, steps, true))
      dropped[member.declaration()].insert(each.value.substr(equals + 1));
  }
  return dropped;
}

std::string accepted_lines(const Schema& schema, const Requests& requests, const VersionMarks& version_marks) {
  std::set<std::string> lines;
  for (const auto& [path, value] : version_marks)
    lines.insert(fmt::format("rewritten {} to {}  # the version mark\n", path, account::value_text({.after = value})));

  for (const Request& each : requests) {
    if (each.kind != Request::Kind::kDropValue && each.kind != Request::Kind::kForgetDefault) continue;
    const std::string declaration = declaration_at(place_of(schema, each));
    if (each.kind == Request::Kind::kDropValue) {
      const std::string value = each.value.substr(each.value.find('=') + 1);
      lines.insert(fmt::format("dropped {} {}\n", declaration, account::value_text({.before = value})));
    } else {
      lines.insert(fmt::format("rewritten {0} by default\ndropped {0} by default\n", declaration));
    }
  }
  return join({lines.begin(), lines.end()}, "");
}

}  // namespace xsdlift::derive
