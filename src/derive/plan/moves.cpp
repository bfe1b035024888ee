#include "derive/plan/moves.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/roots.h"

namespace xsdlift::derive {
namespace {

schema::PathSteps steps_of_members(const schema::Members& way) {
  schema::PathSteps steps;
  for (const schema::Member& each : way) steps.push_back(each.step());
  return steps;
}

// The new path, in full.
schema::PathSteps target_of(const Request& request, const schema::PathSteps& source, const std::string& written) {
  schema::PathSteps target = schema::steps_of_path(written);
  if (request.kind == Request::Kind::kMove || target.empty()) return target;

  // An attribute stays one. A new name with '@' makes one of an element.
  const bool lacks_mark = source.back().starts_with('@') && !target.back().starts_with('@');
  const std::string name = (lacks_mark ? "@" : "") + target.back();
  target = source;
  target.back() = name;
  return target;
}

}  // namespace

// A path from a global element that documents do not start with means that element wherever it stands.
bool starts_at_root(const Schema& schema, const std::string& path) {
  const schema::PathSteps steps = schema::steps_of_path(path);
  const auto is_first = [&](const Element* each) { return each->name.local == steps[0]; };
  return path.starts_with('/') && !path.starts_with("//") && !steps.empty() &&
         std::ranges::any_of(schema::document_elements(schema), is_first);
}

Moves::Moves(const Schema& schema, const Requests& requests) {
  // A move's new path may have renamed parents.
  for (const Request::Kind kind : {Request::Kind::kRename, Request::Kind::kMove}) {
    for (const Request& each : requests) {
      if (each.kind == kind) add_request(schema, each);
    }
  }
}

size_t Moves::shared_steps(const schema::PathSteps& before, const schema::PathSteps& after) const {
  size_t count = 0;
  for (; count + 1 < std::min(before.size(), after.size()); ++count) {
    const auto renames = [&](const Move& each) {
      return each.source == schema::PathSteps{before[count]} && each.target == schema::PathSteps{after[count]};
    };
    if (before[count] != after[count] && std::ranges::none_of(all_, renames)) break;
  }
  return count;
}

void Moves::add_request(const Schema& schema, const Request& request) {
  const size_t equals = request.value.rfind('=');
  const std::string path = request.value.substr(0, equals);
  const schema::PathSteps source = schema::steps_of_path(path);
  const schema::PathSteps target = equals == std::string::npos || source.empty()
                                       ? schema::PathSteps{}
                                       : target_of(request, source, request.value.substr(equals + 1));
  if (target.empty()) {
    throw Error(request.where(), request.kind == Request::Kind::kMove
                                     ? "write OLDPATH=NEWPATH, such as /order/zip=/order/address/zip"
                                     : "write OLDPATH=NEWNAME, such as /order/zip=postcode");
  }

  const bool is_absolute = path.starts_with('/') && !path.starts_with("//");
  if (schema::members_at(schema, source, !is_absolute).empty())
    throw Error(request.where(), fmt::format("{} has nothing at this path", schema.file()));

  const auto shared = static_cast<ptrdiff_t>(shared_steps(source, target));
  Move move{.request = request,
            .anchor = {source.begin(), source.begin() + shared},
            .source = {source.begin() + shared, source.end()},
            .target = {target.begin() + shared, target.end()},
            .starts_anywhere = !starts_at_root(schema, path)};
  if (shared == 0 && is_absolute && source.size() + target.size() > 2)
    throw Error(request.where(), "the two paths must start at the same root, or at one that --rename renames");

  for (const Move& known : all_) {
    const bool is_same_place =
        schema::steps_of_path(known.request.value.substr(0, known.request.value.rfind('='))) == source;
    if (is_same_place && known.anchor == move.anchor && known.target == move.target) return;
    if (is_same_place)
      throw Error(request.where(), fmt::format("{} gives the same declaration another name", known.request.text()));
  }

  std::set<const xmlNode*> declarations;
  for (const schema::Member& each :
       schema::members_at(schema, {source.begin(), source.begin() + shared + 1}, !is_absolute))
    declarations.insert(each.declaration());
  for (const xmlNode* each : declarations) by_declaration_.emplace(each, all_.size());
  all_.push_back(std::move(move));
}

AnchorMatches Moves::anchor_matches() {
  AnchorMatches found;
  for (Move& each : all_) {
    if (!each.starts_anywhere && (each.needs_anchor || !is_first_pass_done_)) found.emplace_back(&each, 0);
  }
  return found;
}

AnchorMatches Moves::after(const AnchorMatches& anchor_matches, const std::string& child) {
  AnchorMatches found;
  for (const auto& [move, depth] : anchor_matches) {
    if (depth < move->anchor.size() && move->anchor[depth] == child) found.emplace_back(move, depth + 1);
  }
  return found;
}

std::vector<PlacedMove> Moves::at(const AnchorMatches& anchor_matches, const schema::Members& from,
                                  const schema::Members& to, const schema::PathSteps& new_path) {
  std::map<schema::Members, schema::Members> found;
  std::vector<schema::Members> order;
  for (const schema::Member& member : from) {
    const auto [first, last] = by_declaration_.equal_range(member.declaration());
    for (auto entry = first; entry != last; ++entry) {
      Move& move = all_[entry->second];
      const bool is_own_place =
          move.starts_anywhere || std::ranges::count(anchor_matches, std::pair(&move, move.anchor.size())) > 0;
      const PlacedMove placed{schema::follow({member}, move.source), schema::follow(to, move.target)};
      move.was_reached = move.was_reached || is_own_place;
      if (placed.source.empty() || placed.target.empty()) continue;

      const bool is_implied = schema::follow(to, move.source).empty() && schema::follow(from, move.target).empty();
      if (!is_own_place && (!is_implied || found.contains(placed.source))) continue;

      move.was_applied = move.was_applied || is_own_place;
      move.needs_anchor = move.needs_anchor || !is_implied || std::distance(first, last) > 1;
      add_inverse(placed,
                  is_implied ? Move{}
                             : Move{.anchor = new_path, .starts_anywhere = move.starts_anywhere, .needs_anchor = true});
      if (found.insert_or_assign(placed.source, placed.target).second) order.push_back(placed.source);
    }
  }

  std::vector<PlacedMove> moves;
  moves.reserve(order.size());
  for (const schema::Members& source : order) moves.push_back({source, found.at(source)});
  return moves;
}

void Moves::add_inverse(const PlacedMove& move, Move back) {
  back.source = steps_of_members(move.target);
  back.target = steps_of_members(move.source);
  inverse_.emplace(std::tuple(move.target[0].declaration(), back.anchor, back.source, back.target), back);
}

Moves Moves::inverse() const {
  // Not in the order of their addresses, so that each run writes the same stylesheet.
  std::vector<std::pair<const xmlNode*, Move>> moves;
  for (const auto& [key, move] : inverse_) moves.emplace_back(std::get<0>(key), move);
  std::ranges::sort(
      moves, {}, [](const auto& each) { return std::tie(each.second.source, each.second.target, each.second.anchor); });

  Moves back;
  for (auto& [declaration, move] : moves) {
    back.by_declaration_.emplace(declaration, back.all_.size());
    back.all_.push_back(std::move(move));
  }
  back.finish_first_pass();
  return back;
}

}  // namespace xsdlift::derive
