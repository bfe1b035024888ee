#include "diff/namespace_move.h"

#include <fmt/format.h>

#include <algorithm>

namespace xsdlift::diff {
namespace {

std::string shown_namespace(const std::string& ns) { return ns.empty() ? "none" : ns; }

void word_move(JudgedChange& change, const char* what) {
  std::vector<std::string> pairs;
  changes::Note note{.subjects = {{"", "a document"}}, .verb = "must now use the", .noun = "namespace"};
  for (const auto& [before, after] : change.namespaces) {
    const auto coded = [](const std::string& ns) { return ns.empty() ? "none" : changes::as_code(ns); };
    pairs.push_back(fmt::format("{} to {}", shown_namespace(before), shown_namespace(after)));
    note.objects.push_back(fmt::format("{} (before: {})", coded(after), coded(before)));
  }

  change.notes = {note};
  change.message = fmt::format("the {} changed from {}", what, pairs[0]);
  pairs.erase(pairs.begin());
  if (!pairs.empty()) change.message += ", and with it " + join_some(pairs, changes::kMostInAMessage);
}

// The path is the third line of an identity.
std::string without_path(const std::string& identity) {
  std::vector<std::string_view> lines = split_lines(identity);
  if (lines.size() > 2) lines.erase(lines.begin() + 2);
  return fmt::format("{}", fmt::join(lines, ""));
}

// Its line, and then its path.
std::array<std::string, 2> places_of(const JudgedChange& change) {
  return {fmt::format("{} {} {}", change.kind, change.action(), change.where().text()), change.path};
}

// What is left of the two without the start and the end that they share.
Pair<std::string_view> edit_of(const Pair<std::string>& move) {
  Pair<std::string_view> rest{move[kOld], move[kNew]};
  const auto has_text = [&] { return !rest[kOld].empty() && !rest[kNew].empty(); };
  while (has_text() && rest[kOld].front() == rest[kNew].front()) rest = {rest[kOld].substr(1), rest[kNew].substr(1)};
  while (has_text() && rest[kOld].back() == rest[kNew].back()) {
    for (std::string_view& each : rest) each.remove_suffix(1);
  }
  return rest;
}

}  // namespace

JudgedChange namespace_change(const prove::SchemaPair& pair) {
  JudgedChange change{{.kind = "namespace", .path = "/"}};
  const auto target = [&](size_t side) { return pair.schema(side).files->main().target_namespace; };
  if (pair.has_moved()) change.namespaces.push_back({target(kOld), target(kNew)});
  if (pair.has_moved_imports()) {
    for (const auto& [before, after] : pair.move(kOld)->imported) change.namespaces.push_back({before, after});
  }
  if (change.namespaces.empty()) return change;

  for (const size_t side : {kOld, kNew}) {
    const std::string& ns = change.namespaces[0].at(side);
    const Document& file =
        std::ranges::find(pair.schema(side).files->files, ns, &xml::SchemaFile::target_namespace)->document;
    change.sides.at(side) = changes::ChangeSide{ns, file.locate(file.root())};
    change.diagrams.at(side) = changes::Diagram{"namespace", "", false, {{shown_namespace(ns), "", true}}};
  }
  word_move(change, pair.has_moved() ? "target namespace" : "imported namespace");
  change.fix_identity();
  return change;
}

void take_in_unpaired(const std::vector<JudgedChange>& unpaired, std::vector<JudgedChange>& changes) {
  JudgedChange& move = changes.back();
  std::map<std::string, JudgedChange*> by_identity;
  std::map<std::string, JudgedChange*> by_values;
  std::map<std::string, JudgedChange*> by_place;
  for (JudgedChange& each : changes) {
    each.fix_identity();
    for (const std::string& identity : each.identities) by_identity[identity] = &each;
    by_values[without_path(each.identities[0])] = &each;
    for (const std::string& place : places_of(each)) by_place.try_emplace(place, &each);
  }

  const auto heir_of = [&](const JudgedChange& change) -> JudgedChange& {
    if (by_identity.contains(change.identities[0])) return *by_identity.at(change.identities[0]);
    for (const std::string& place : places_of(change)) {
      if (change.kind != "namespace" && by_place.contains(place)) return *by_place.at(place);
    }
    return move;
  };

  for (JudgedChange each : unpaired) {
    each.fix_identity();
    JudgedChange& heir = heir_of(each);
    for (const std::string& identity : each.identities) {
      if (!by_identity.contains(identity)) heir.identities.push_back(identity);
      // A part of it may now be a change of its own, at a better path.
      const auto part = by_values.find(without_path(identity));
      if (part != by_values.end() && part->second != &heir && each.kind == "namespace")
        part->second->former_wholes.push_back(each.identities[0]);
    }

    for (const Direction direction : kDirections) {
      const prove::Judgement& judgement = each.judgements.at(direction);
      if (judgement.verdict > heir.verdict(direction)) move.judgements.at(direction).raise_to(judgement);
    }
  }
}

bool move_together(const JudgedChange& a, const JudgedChange& b) {
  return std::ranges::any_of(a.namespaces, [&](const Pair<std::string>& own) {
    return std::ranges::any_of(b.namespaces,
                               [&](const Pair<std::string>& other) { return edit_of(own) == edit_of(other); });
  });
}

void join_moves(const JudgedChange& later, JudgedChange& move) {
  const size_t known = move.namespaces.size();
  for (const Pair<std::string>& each : later.namespaces) {
    if (std::ranges::count(move.namespaces, each) == 0) move.namespaces.push_back(each);
  }
  if (move.namespaces.size() > known) word_move(move, "namespace");
}

}  // namespace xsdlift::diff
