// The requests that act at one place: --map, --drop, --drop-value and --forget-default at a path of the old schema, and
// --compute and --number at a path of the new.
#pragma once

#include <deque>

#include "derive/plan/expression.h"
#include "derive/requests.h"

namespace xsdlift::derive {

struct PlaceRule {
  Request request;  // Of a rule for the way back, only the kind.
  schema::PathSteps steps;
  bool starts_anywhere = false;
  std::string old_value, new_value;  // The new one of --compute is its XPath.
  Expression expression;

  // What planning has found.
  bool was_applied = false;
  bool drops_what_could_stay = false;

  bool is(Request::Kind kind) const { return request.kind == kind; }
  bool has_new_path() const { return is(Request::Kind::kCompute) || is(Request::Kind::kNumber); }
};

using PlaceRules = std::deque<PlaceRule>;

// Throws if a request is malformed, or its schema has nothing at its path.
PlaceRules place_rules(const prove::SchemaPair& pair, const Requests& requests);

// The rules whose paths fit the way to an element, each with the number of its steps that have matched.
class PendingRules {
 public:
  PendingRules() = default;
  // At the document node: those with a new path, or those with an old one.
  PendingRules(PlaceRules& rules, bool have_new_path);

  auto operator<=>(const PendingRules&) const = default;

  PendingRules below(const std::string& step) const;
  // Those whose path ends here.
  std::vector<PlaceRule*> here(Request::Kind kind) const;
  // The first of those, or null.
  PlaceRule* one_here(Request::Kind kind) const;
  // Whether some path has begun, and ends here or below.
  bool has_begun() const;
  // Whether a path ends at a child or an attribute of this element.
  bool computes_a_member() const { return ends_at_a_member(Request::Kind::kCompute); }
  bool numbers_an_attribute() const { return ends_at_a_member(Request::Kind::kNumber); }

 private:
  bool ends_at_a_member(Request::Kind kind) const;

  std::vector<std::pair<PlaceRule*, size_t>> matches_;
};

}  // namespace xsdlift::derive
