#include "diff/hearing.h"

#include <algorithm>

#include "schema/builtins.h"

namespace xsdlift {

namespace {

std::set<std::string> names_of_references(const Schema& schema) {
  std::set<std::string> names;
  for (const Element& element : schema.all_elements) {
    if (identity_of(element.type->text_type()) == Identity::kReference) names.insert(element.name.local);
    for (const Attribute& each : element.type->attributes) {
      if (identity_of(*each.type) == Identity::kReference) names.insert({element.name.local, each.name.local});
    }
  }
  return names;
}

}  // namespace

Hearing::Hearing(const SchemaPair& pair, const Deltas& found, Direction way)
    : deltas(found),
      direction(way),
      own(pair.schema(way)),
      other(pair.schema(1 - way)),
      references(names_of_references(other).empty() ? std::set<std::string>{} : names_of_references(own)),
      generator(own, values),
      witnesses(pair, way, generator),
      judgements(found.changes.size()) {}

ChangeId Hearing::blame(const Site& site, ChangeId change) {
  if (const ChangeId known = first_of({change, site.owner}); known != kNoChange) return known;
  const std::string path = site.path();
  const auto earlier = std::ranges::find(made_up, path, &Change::path);
  if (earlier != made_up.end()) return deltas.changes.size() + static_cast<size_t>(earlier - made_up.begin());
  const auto state = [](const Schema& schema, const Type* type) {
    return type && !type->is_builtin() ? State{type->label(), type->source.location()} : State{"", {schema.file()}};
  };
  made_up.push_back(
      {.kind = "content",
       .path = path,
       .message = "what is valid here changed",
       .states = pair_of<std::optional<State>>(state(own, site.own_type), state(other, site.other_type))});
  judgements.emplace_back();
  return judgements.size() - 1;
}

bool Hearing::is_settled(const Site& site, ChangeId change, bool unusual) const {
  change = first_of({change, site.owner});
  if (change == kNoChange) return false;
  const Judgement& known = judgements[change];
  if (site.taint) return known.verdict >= Verdict::kUnknown;
  if (unusual || !site.unusual.empty()) return known.verdict > Verdict::kRisky || !known.witness.empty();
  return known.verdict == Verdict::kBreaking && known.confirmed;
}

void Hearing::rule(const Site& site, ChangeId change, Judgement judgement, const std::string& unusual) {
  const std::string& excuse = unusual.empty() ? site.unusual : unusual;
  if (site.taint) {
    judgement = {Verdict::kUnknown, uninterpreted(*site.taint)};
  } else if (!excuse.empty() && judgement.verdict > Verdict::kRisky) {
    judgement.verdict = Verdict::kRisky;
    judgement.reason = excuse;
  }
  Judgement& known = judgements[blame(site, change)];
  const auto weight = [](const Judgement& each) {
    return std::tuple(each.verdict, each.confirmed, !each.witness.empty());
  };
  if (weight(judgement) > weight(known)) known = std::move(judgement);
}

bool Hearing::show(const Site& site, ChangeId change, std::optional<Item> item, const std::string& unusual) {
  if (is_settled(site, change, !unusual.empty())) return true;
  if (item && std::ranges::none_of(item->children, &Item::focus)) item->focus = true;
  if (item) item = witnesses.document(site, std::move(*item));
  Judgement judgement =
      item ? witnesses.confirm(*item)
           : Judgement{Verdict::kUnknown,
                       "a document that shows it would be too large, or needs a value, ID or key that was not found"};
  const bool shown = judgement.verdict == Verdict::kBreaking;
  rule(site, change, std::move(judgement), unusual);
  return shown;
}

}  // namespace xsdlift
