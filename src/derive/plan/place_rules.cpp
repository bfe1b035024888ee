#include "derive/plan/place_rules.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "derive/plan/moves.h"

namespace xsdlift::derive {
namespace {

using Kind = Request::Kind;

std::string_view form_of(Kind kind) {
  if (kind == Kind::kMap) return "write OLDPATH=OLD=>NEW, such as '/ticket/state=On Hold=>Waiting'";
  if (kind == Kind::kCompute) return "write NEWPATH=XPATH, such as '/order/@total=sum(line/@price)'";
  if (kind == Kind::kNumber) return "write the new path of an attribute, such as /route/stop/@n";
  if (kind == Kind::kDropValue) return "write PATH=VALUE for an attribute, such as /order/@weight=0";
  return "write the old path of a child or an attribute, such as /order/fax";
}

// False if the text is not of the rule's form.
bool read_values(PlaceRule& rule) {
  const size_t equals = rule.request.value.find('=');
  const bool needs_value = rule.is(Kind::kMap) || rule.is(Kind::kCompute) || rule.is(Kind::kDropValue);
  if (!needs_value || equals == std::string::npos) return needs_value == (equals != std::string::npos);

  const std::string value = rule.request.value.substr(equals + 1);
  const size_t arrow = rule.is(Kind::kMap) ? value.find("=>") : std::string::npos;
  (rule.is(Kind::kCompute) ? rule.new_value : rule.old_value) = value.substr(0, arrow);
  if (arrow != std::string::npos) rule.new_value = value.substr(arrow + 2);
  return !rule.is(Kind::kMap) || arrow != std::string::npos;
}

PlaceRule read_rule(const prove::SchemaPair& pair, const Request& request) {
  const std::string path = request.path();
  if (path.find('[') != std::string::npos) throw Error(request.where(), "a path names a place, and has no predicate");

  PlaceRule rule{.request = request, .steps = schema::steps_of_path(path)};
  const bool needs_attribute = rule.is(Kind::kNumber) || rule.is(Kind::kDropValue);
  if (rule.steps.empty() || !read_values(rule) || (needs_attribute && !rule.steps.back().starts_with('@')))
    throw Error(request.where(), std::string(form_of(request.kind)));

  const Schema& schema = pair.schema(rule.has_new_path() ? kNew : kOld);
  rule.starts_anywhere = !starts_at_root(schema, path);
  const schema::Members members = schema::members_at(schema, rule.steps, rule.starts_anywhere);
  if (members.empty()) throw Error(request.where(), fmt::format("{} has nothing at this path", schema.file()));
  if (rule.is(Kind::kDrop) && !rule.starts_anywhere && rule.steps.size() == 1)
    throw Error(request.where(), std::string(form_of(request.kind)));

  const auto has_text = [](const schema::Member& each) {
    return each.type().content == Type::Content::kSimple || each.type().content == Type::Content::kMixed;
  };
  if ((rule.is(Kind::kMap) || rule.is(Kind::kCompute)) && std::ranges::none_of(members, has_text))
    throw Error(request.where(), fmt::format("in {}, the element at this path holds no text", schema.file()));
  return rule;
}

void check_no_conflict(const PlaceRule& rule, const PlaceRule& earlier) {
  if (rule.steps != earlier.steps || rule.has_new_path() != earlier.has_new_path()) return;
  if (rule.is(Kind::kForgetDefault) || earlier.is(Kind::kForgetDefault)) return;
  const bool covers_place = rule.has_new_path() || rule.is(Kind::kDrop) || earlier.is(Kind::kDrop);
  if (covers_place || rule.old_value == earlier.old_value)
    throw Error(rule.request.where(), fmt::format("{} says something else of the same place", earlier.request.text()));
}

}  // namespace

PlaceRules place_rules(const prove::SchemaPair& pair, const Requests& requests) {
  static const std::set<Kind> kinds{Kind::kMap,  Kind::kCompute,   Kind::kNumber,
                                    Kind::kDrop, Kind::kDropValue, Kind::kForgetDefault};
  PlaceRules rules;
  std::set<std::string> seen;
  for (const Request& each : requests) {
    if (!kinds.contains(each.kind) || !seen.insert(each.text()).second) continue;
    PlaceRule rule = read_rule(pair, each);
    for (const PlaceRule& earlier : rules) check_no_conflict(rule, earlier);
    rules.push_back(std::move(rule));
  }
  return rules;
}

PendingRules::PendingRules(PlaceRules& rules, bool have_new_path) {
  for (PlaceRule& each : rules) {
    const bool goes_by_declaration = each.is(Kind::kDropValue) || each.is(Kind::kForgetDefault);
    if (each.has_new_path() == have_new_path && !goes_by_declaration) matches_.emplace_back(&each, 0);
  }
}

PendingRules PendingRules::below(const std::string& step) const {
  PendingRules next;
  for (const auto& [rule, matched] : matches_) {
    if (matched == 0 && rule->starts_anywhere) next.matches_.emplace_back(rule, 0);
    if (matched < rule->steps.size() && rule->steps[matched] == step) next.matches_.emplace_back(rule, matched + 1);
  }
  return next;
}

std::vector<PlaceRule*> PendingRules::here(Request::Kind kind) const {
  std::vector<PlaceRule*> found;
  for (const auto& [rule, matched] : matches_) {
    if (rule->is(kind) && matched == rule->steps.size()) found.push_back(rule);
  }
  return found;
}

PlaceRule* PendingRules::one_here(Request::Kind kind) const {
  const std::vector<PlaceRule*> found = here(kind);
  return found.empty() ? nullptr : found[0];
}

bool PendingRules::has_begun() const {
  return std::ranges::any_of(matches_, [](const auto& each) { return each.second > 0; });
}

bool PendingRules::ends_at_a_member(Request::Kind kind) const {
  return std::ranges::any_of(
      matches_, [&](const auto& each) { return each.first->is(kind) && each.second + 1 == each.first->steps.size(); });
}

}  // namespace xsdlift::derive
