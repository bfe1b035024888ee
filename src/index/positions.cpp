#include "index/positions.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace xsdlift::index {
namespace {

std::string_view step_name(const IndexNode& markup) {
  if (markup.is_element()) return markup.name().local;
  return markup.kind() == NodeKind::kComment ? "comment()" : "processing-instruction()";
}

}  // namespace

const IndexNodes& Positions::children_named(const IndexNode& parent, std::string_view local) {
  auto& by_name = children_[&parent];
  if (by_name.empty()) {
    for (const IndexNode& child : parent.markup()) by_name[std::string(step_name(child))].push_back(&child);
  }
  return by_name[std::string(local)];
}

std::string Positions::path_of(const IndexNode& element) {
  if (!element.parent()) return "";
  std::string path = fmt::format("{}/{}", path_of(*element.parent()), step_name(element));
  const IndexNodes& namesakes = children_named(*element.parent(), step_name(element));
  if (namesakes.size() == 1) return path;
  return fmt::format("{}[{}]", path, std::ranges::lower_bound(namesakes, &element) - namesakes.begin() + 1);
}

const IndexNode& Positions::element_at(std::string_view path) {
  // The root stands for itself, whatever its name.
  const IndexNode* element = &document_.root();
  path = path.substr(0, path.find('@'));
  for (size_t slash = path.find('/', 1); slash != std::string_view::npos; slash = path.find('/', slash + 1)) {
    const std::string_view step = path.substr(slash + 1, path.find('/', slash + 1) - slash - 1);
    const size_t bracket = step.find('[');
    size_t position = 1;
    if (bracket != std::string_view::npos) std::from_chars(step.data() + bracket + 1, &step.back(), position);

    const IndexNodes& namesakes = children_named(*element, step.substr(0, bracket));
    if (position > namesakes.size() || !namesakes[position - 1]->is_element()) break;
    element = namesakes[position - 1];
  }
  return *element;
}

}  // namespace xsdlift::index
