#include "validate/id_checker.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/near_miss.h"
#include "validate/value_messages.h"

namespace xsdlift::validate {
namespace {

constexpr size_t kMostIdsToSuggestFrom = 10'000;

}  // namespace

void IdChecker::begin_document() {
  if (!holders_.empty()) holders_ = {};
  forward_references_.clear();
}

void IdChecker::add(schema::IdRole identity, std::string_view value, const QName& attribute,
                    const schema::Source& declaration) {
  std::string id(value);
  if (identity == schema::IdRole::kReference) {
    if (!holders_.contains(id)) forward_references_.push_back({std::move(id), &attribute, declaration, state_.place()});
    return;
  }

  // In XSD 1.1, an element's text is an ID of its parent, and one element may have the same ID twice.
  const size_t depth = state_.depth() - (attribute.empty() && state_.is_11() ? 1 : 0);
  if (depth == 0) return;
  const auto [first, is_new] = holders_.try_emplace(std::move(id), Holder{state_.line(), state_.number_at(depth)});
  if (is_new || (state_.is_11() && first->second.element == state_.number_at(depth))) return;
  const std::string where = first->second.line > 0 ? fmt::format(", first at line {}", first->second.line) : "";
  state_.report({Fault::Kind::kIdentity, "cvc-id.2",
                 fmt::format("the ID {} is used twice{}", quoted_value(value), where), declaration, attribute});
}

void IdChecker::end_document() {
  std::erase_if(forward_references_, [&](const Reference& each) { return holders_.contains(each.value); });
  if (forward_references_.empty() || state_.has_unread_part()) return;

  std::vector<std::string> ids;
  if (holders_.size() <= kMostIdsToSuggestFrom && !state_.is_brief()) {
    for (const auto& [id, holder] : holders_) ids.push_back(id);
  }
  std::ranges::sort(ids);

  for (const Reference& each : forward_references_) {
    if (state_.has_enough_faults()) return;
    const auto near = near_miss(each.value, ids);
    const std::string hint = near ? fmt::format("; did you mean {}?", quoted_value(*near)) : "";
    state_.report({Fault::Kind::kIdentity, "cvc-id.1", "no element has the ID " + quoted_value(each.value) + hint,
                   each.declaration, *each.attribute, nullptr, each.place});
  }
}

}  // namespace xsdlift::validate
