#include "derive/deriver.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "derive/accepted_losses.h"
#include "derive/namespace_pairs.h"
#include "derive/plan/planner.h"
#include "lint/legality.h"

namespace xsdlift::derive {
namespace {

using enum Request::Kind;

// The namespace of these files with which "NAMESPACE=..." starts. A namespace may hold '=' itself.
std::optional<std::string> leading_namespace(const Request& request, const xml::SchemaFiles& schema) {
  std::optional<std::string> longest;
  for (const xml::SchemaFile& each : schema.files) {
    if (request.value.starts_with(each.target_namespace + "="))
      longest = std::max(longest, std::optional(each.target_namespace));
  }
  return longest;
}

std::map<std::string, std::string> schema_locations(const Requests& requests, const xml::SchemaFiles& schema) {
  std::map<std::string, std::string> addresses;
  for (const Request& each : requests) {
    if (each.kind != kSchemaLocation) continue;
    const std::optional<std::string> ns = leading_namespace(each, schema);
    if (!ns) throw Error(each.where(), "write NAMESPACE=ADDRESS, with a namespace of the new schema");
    const std::string address = each.value.substr(ns->size() + 1);
    if (split_words(address) != std::vector{address})
      throw Error(each.where(), "an address is one word; write %20 for a blank");
    if (addresses.try_emplace(*ns, address).first->second != address)
      throw Error(each.where(), "that namespace has an address already");
  }
  return addresses;
}

void read_expressions(PlaceRules& rules, XPathNames& names, std::vector<std::string>& warnings) {
  for (PlaceRule& rule : rules) {
    if (!rule.is(kCompute)) continue;
    rule.expression = read_expression(rule.new_value, names, rule.request.where());
    for (const std::string& name : rule.expression.unknown_names)
      warnings.push_back(
          fmt::format("{}: warning: the old schema declares no element {}", rule.request.where().text(), name));
  }
}

void note_doubtful_requests(const Moves& moves, const PlaceRules& rules, Derivation& derivation) {
  const auto note = [&](const Request& request, const char* cause) {
    derivation.warnings.push_back(
        fmt::format("{}: warning: it has no effect, because {}", request.where().text(), cause));
    ++derivation.doubtful_requests;
  };
  for (const Move& each : moves.all()) {
    if (each.was_applied) continue;
    if (each.was_reached) throw Error(each.request.where(), "the new schema has no such name in that place");
    note(each.request, "a parent on its path is gone; rename or move that too");
  }
  for (const PlaceRule& each : rules) {
    if (each.drops_what_could_stay) ++derivation.doubtful_requests;
    if (each.was_applied || each.is(kForgetDefault)) continue;
    if (each.is(kDropValue)) {
      note(each.request,
           "the attribute is required or gone, or the new schema does not refuse that value; --map changes any value");
    } else {
      note(each.request,
           each.has_new_path() ? "no old element becomes a parent on its path" : "that place is gone, or computed");
    }
  }
}

// The first plan shows which moves and fields need their paths to be told apart.
Plan plan_twice(XPathNames& names, Moves& moves, PlaceRules& rules, AskedFields& fields) {
  Additions additions(names);
  plan_stylesheet(names, moves, rules, additions);
  moves.finish_first_pass();
  additions.reset_fields();

  Plan plan = plan_stylesheet(names, moves, rules, additions);
  fields = additions.fields();
  for (const auto& [name, field] : fields) plan.model.fields.push_back(name);
  return plan;
}

std::string heading_for(const XPathNames& names) {
  return fmt::format(
      "From the {} {} to the {} {}. What no template names stays as it is. A template that you add wins over these, "
      "and "
      "is kept when you derive again.",
      names.is_upgrade() ? "old" : "new", last_step_of(names.source_schema().file()),
      names.is_upgrade() ? "new" : "old", last_step_of(names.target_schema().file()));
}

}  // namespace

const prove::SchemaPair& Deriver::pair_with(const schema::NamespacePairs& imported) {
  std::unique_ptr<prove::SchemaPair>& pair = pairs_[imported];
  if (pair) return *pair;

  const auto is_published = [&](const auto& each) {
    return lint::sets_defects_aside(session_, each->main().document.file());
  };
  using enum prove::SchemaPair::Defects;
  const prove::SchemaPair::Options options{.defects = std::ranges::any_of(files_, is_published) ? kSetAside : kRefused,
                                           .imported = imported};
  return *(pair = std::make_unique<prove::SchemaPair>(session_, files_, options));
}

bool Deriver::concerns(const Request& request) {
  if (request.kind == kNamespace || request.kind == kSchemaLocation)
    return leading_namespace(request, *files_[request.kind == kNamespace ? kOld : kNew]).has_value();
  const prove::SchemaPair& pair = pair_with(pair_namespaces({files_[kOld].get(), files_[kNew].get()}, {}).pairs);
  const Schema& schema = pair.schema(request.kind == kCompute || request.kind == kNumber ? kNew : kOld);
  return !schema::members_at(schema, schema::steps_of_path(request.path()), true).empty();
}

Derivation Deriver::derive(const Requests& requests) {
  const PairedNamespaces namespaces = pair_namespaces({files_[kOld].get(), files_[kNew].get()}, requests);
  const prove::SchemaPair& pair = pair_with(namespaces.pairs);
  Derivation result{.pair = &pair, .namespace_proposals = namespaces.proposals};

  XPathNames old_names(pair, kBackward);
  Moves moves(pair.schema(kOld), requests);
  PlaceRules rules = place_rules(pair, requests);
  read_expressions(rules, old_names, result.warnings);
  Plan up = plan_twice(old_names, moves, rules, result.fields);
  up.model.schema_locations = schema_locations(requests, *files_[kNew]);
  note_doubtful_requests(moves, rules, result);
  result.up = stylesheet_text(up.model, old_names, heading_for(old_names));
  result.accepted = accepted_lines(rules, up.findings.version_marks, old_names);
  result.proposals = std::move(up.findings.proposals);

  XPathNames new_names(pair, kForward);
  Moves inverse_moves = moves.inverse();
  read_expressions(up.findings.inverse_rules, new_names, result.warnings);
  const Plan down = plan_twice(new_names, inverse_moves, up.findings.inverse_rules, result.fields_of_both);
  result.down = stylesheet_text(down.model, new_names, heading_for(new_names));

  for (const auto& [name, field] : result.fields) result.fields_of_both[name] = field;
  result.warnings.insert(result.warnings.end(), up.findings.warnings.begin(), up.findings.warnings.end());

  return result;
}

}  // namespace xsdlift::derive
