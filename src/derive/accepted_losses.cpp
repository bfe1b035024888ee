#include "derive/accepted_losses.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

PathSteps place_of(const Schema& schema, const Request& request) {
  PathSteps steps = steps_of_path(request.value.substr(0, request.value.find('=')));
  if (members_at(schema, steps, true).empty())
    throw Error(request.where(), fmt::format("{} has nothing at this path", schema.file()));
  return steps;
}

// One declaration can stand at many paths.
std::string ending_of(const PathSteps& steps) {
  return "//" + join({steps.end() - std::min<ptrdiff_t>(std::ssize(steps), 2), steps.end()}, "/");
}

}  // namespace

DroppedValues dropped_values(const Schema& schema, const Requests& requests) {
  DroppedValues dropped;
  for (const Request& each : requests) {
    if (each.flag != "--drop-value") continue;
    const PathSteps steps = place_of(schema, each);
    const size_t equals = each.value.find('=');
    if (equals == std::string::npos || !steps.back().starts_with('@'))
      throw Error(each.where(), "write PATH=VALUE for an attribute, such as /order/@weight=0");

    for (const Member& member : members_at(schema, steps, true))
      dropped[member.declaration()].insert(each.value.substr(equals + 1));
  }
  return dropped;
}

std::string accepted_lines(const Schema& schema, const Requests& requests, const std::set<std::string>& version_marks) {
  std::set<std::string> lines;
  for (const std::string& path : version_marks) lines.insert(fmt::format("rewritten {}  # the version mark\n", path));

  for (const Request& each : requests) {
    if (each.flag == "--drop-value") lines.insert(fmt::format("dropped {}\n", ending_of(place_of(schema, each))));
    if (each.flag != "--forget-default") continue;

    const PathSteps steps = place_of(schema, each);
    lines.insert(fmt::format("rewritten {} by default\n", ending_of(steps)));
    lines.insert(
        fmt::format("dropped {}{} by default\n", ending_of(steps), steps.back().starts_with('@') ? "" : "/text()"));
  }
  return join({lines.begin(), lines.end()}, "");
}

}  // namespace xsdlift
