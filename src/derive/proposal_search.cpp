#include "derive/proposal_search.h"

#include <algorithm>

#include "derive/element_rules.h"

namespace xsdlift::derive {
namespace {

constexpr size_t kMostRounds = 6;

bool is_well_formed(const Schema& schema, Requests requests, const Request& request) {
  try {
    requests.push_back(request);
    const Moves moves(schema, requests);
    return true;
  } catch (const Error&) {
    return false;
  }
}

bool was_applied(const Moves& moves, const Request& request) {
  return std::ranges::any_of(
      moves.all(), [&](const Move& each) { return each.was_applied && each.request.text() == request.text(); });
}

}  // namespace

// A renamed or moved element can hold further changes. So the proposals are tried, until no new ones come.
Requests find_proposals(const prove::SchemaPair& pair, const Requests& requests) {
  Requests proposed;
  std::set<std::string> sources;
  const auto source_of = [](const Request& each) { return each.value.substr(0, each.value.rfind('=')); };
  for (const Request& each : requests) {
    if (each.kind == Request::Kind::kRename || each.kind == Request::Kind::kMove) sources.insert(source_of(each));
  }

  for (size_t round = 0;; ++round) {
    Requests all = requests;
    all.insert(all.end(), proposed.begin(), proposed.end());
    Moves moves(pair.schema(kOld), all);
    XsltNames xslt_names(pair, kBackward);
    Additions additions(xslt_names);
    const Proposals found = plan_rules(xslt_names, moves, additions, {}).proposals;
    const size_t withdrawn = std::erase_if(proposed, [&](const Request& each) { return !was_applied(moves, each); });

    const size_t before = proposed.size();
    for (const Request& each : round < kMostRounds ? found.moves() : Requests{}) {
      if (sources.insert(source_of(each)).second && is_well_formed(pair.schema(kOld), all, each))
        proposed.push_back(each);
    }
    if (withdrawn > 0 || proposed.size() > before) continue;

    std::set<std::string> known;
    for (const Request& each : requests) known.insert(each.text());
    for (const Request& each : found.lost_values()) {
      const schema::PathSteps steps = schema::steps_of_path(each.value.substr(0, each.value.find('=')));
      if (known.insert(each.text()).second && !schema::members_at(pair.schema(kOld), steps, false).empty())
        proposed.push_back(each);
    }
    return proposed;
  }
}

}  // namespace xsdlift::derive
