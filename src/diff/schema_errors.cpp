#include "diff/schema_errors.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "schema/xsd_reader.h"

namespace xsdlift::diff {
namespace {

constexpr size_t kMostWarningsOfOneSchema = 5;

// The advice for a missing import is given once, with the import.
std::string text_of(const lint::Violation& violation) {
  const std::string& advice = violation.diagnostic.fix_hint.advice;
  return advice.empty() || advice.find("(named at ") != std::string::npos ? violation.text()
                                                                          : violation.text() + "; " + advice;
}

bool is_same_link(const xml::MissingImport& a, const xml::MissingImport& b) {
  return a.location == b.location && a.fingerprint == b.fingerprint && (a.ns == b.ns || a.is_include);
}

bool is_missing_on_both_sides(const prove::SchemaPair& pair, const xml::MissingImport& link) {
  return std::ranges::all_of(std::array{kOld, kNew}, [&](size_t side) {
    return std::ranges::any_of(pair.schema(side).files->missing,
                               [&](const xml::MissingImport& each) { return is_same_link(each, link); });
  });
}

// The advice for a name that is not found names the link through which it should have come.
bool comes_from_shared_gap(const prove::SchemaPair& pair, const lint::Violation& violation) {
  return violation.rule == "unresolved-reference" &&
         std::ranges::any_of(pair.schema(kNew).files->missing, [&](const xml::MissingImport& each) {
           return violation.diagnostic.fix_hint.advice.starts_with(each.advice()) &&
                  is_missing_on_both_sides(pair, each);
         });
}

// Two schemas of a folder may share a file, and so an error.
void add_error(const lint::Violation& violation, bool was_there, Comparison& comparison) {
  SchemaError error{identity_of(violation.diagnostic), violation.diagnostic.source.location(),
                    std::string(violation.rule),
                    text_of(violation) + (was_there ? "; the old schema has this error too" : ""), was_there};
  const auto is_same = [&](const SchemaError& known) {
    return known.identity == error.identity && known.where.text() == error.where.text();
  };
  if (std::ranges::none_of(comparison.errors, is_same)) comparison.errors.push_back(std::move(error));
}

void warn_of(const Schema& schema, const std::vector<const lint::Violation*>& violations, const char* age,
             Comparison& comparison) {
  for (size_t at = 0; at < std::min(violations.size(), kMostWarningsOfOneSchema); ++at) {
    comparison.warn(fmt::format("{}: warning: the {} schema is not legal: {}",
                                violations[at]->diagnostic.source.location().text(), age, text_of(*violations[at])));
  }
  if (violations.size() <= kMostWarningsOfOneSchema) return;
  comparison.warn(fmt::format("{}: warning: and {}; xsdlift lint lists them all", schema.file(),
                              counted(violations.size() - kMostWarningsOfOneSchema, "more error")));
}

void add_file_of_new_side(const SessionFiles& files, const prove::SchemaPair& pair, const std::string& path,
                          Comparison& comparison) {
  const std::string old_folder = folder_of(files.canonical(pair.schema(kOld).file()));
  const std::string new_folder = folder_of(files.canonical(pair.schema(kNew).file()));
  if (is_builtin_path(path) || lies_within(files.canonical(path), old_folder) ||
      !lies_within(files.canonical(path), new_folder))
    return;

  const std::string name = path_below(files.canonical(path), new_folder);
  const std::string own = files.beside(pair.schema(kOld).file(), name);
  if (!files.is_file(own) || files.containers.find(own) || files.read(own) == files.read(path)) return;

  const std::string reason = fmt::format(
      "the old schema takes {} from the new version, and not its own {}; give each side a catalog with --old-catalog "
      "and --new-catalog",
      path, own);
  comparison.warn(fmt::format("{}: warning: {}", pair.schema(kOld).file(), reason));
  comparison.changes.push_back(uncompared_file(name, {own, path}, reason));
}

}  // namespace

JudgedChange uncompared_file(const std::string& name, const Pair<std::string>& paths, const std::string& reason) {
  JudgedChange change{{.kind = "file", .path = name}};
  for (const size_t side : {kOld, kNew}) {
    if (!paths.at(side).empty()) change.sides.at(side) = changes::ChangeSide{name, {paths.at(side), 1}};
    change.judgements.at(side) = {prove::Verdict::kUnknown, reason};
  }
  change.message = fmt::format("the file {} was {}, and could not be compared", name, change.action());
  change.clients = change.judgements[kOld];
  change.is_uncompared = true;
  return change;
}

void add_schema_errors(const prove::SchemaPair& pair, Comparison& comparison) {
  Pair<std::vector<const lint::Violation*>> warned;
  std::set<std::string> old_identities;
  for (const lint::Violation& each : pair.violations(kOld)) {
    warned[kOld].push_back(&each);
    old_identities.insert(identity_of(each.diagnostic));
    const std::string text = fmt::format("{}: {}", each.diagnostic.source.location().text(), each.text());
    if (std::ranges::count(comparison.old_errors, text) == 0) comparison.old_errors.push_back(text);
  }

  for (const lint::Violation& each : pair.violations(kNew)) {
    if (each.rule == "ambiguous-content" || comes_from_shared_gap(pair, each)) {
      warned[kNew].push_back(&each);
      continue;
    }

    add_error(each, old_identities.contains(identity_of(each.diagnostic)), comparison);
  }

  for (const size_t side : {kOld, kNew}) {
    for (const std::string& each : schema::import_warnings(pair.schema(side))) comparison.warn(each);
    warn_of(pair.schema(side), warned.at(side), side == kOld ? "old" : "new", comparison);
  }
}

void add_errors_of_new_file(std::shared_ptr<const xml::SchemaFiles> files, Comparison& comparison) {
  const Schema schema = schema::read_schema_leniently(std::move(files));
  for (const lint::Violation& each : lint::violations_in(schema)) {
    if (each.rule != "ambiguous-content") add_error(each, false, comparison);
  }
}

void add_uncompared_links(const SessionFiles& files, const prove::SchemaPair& pair, Comparison& comparison) {
  std::set<std::string> names;
  for (const size_t side : {kNew, kOld}) {
    for (const xml::MissingImport& each : pair.schema(side).files->missing) {
      // An import that is not there shows in the names that need it. An include may hold any global declaration.
      const bool could_hide_changes = each.is_include || !each.fingerprint.empty();
      if (!could_hide_changes || is_missing_on_both_sides(pair, each) || !names.insert(each.location).second) continue;
      comparison.changes.push_back(
          uncompared_file(each.location, {pair.schema(kOld).file(), pair.schema(kNew).file()}, each.advice()));
    }
  }
  for (const xml::SchemaFile& file : pair.schema(kOld).files->files)
    add_file_of_new_side(files, pair, file.document.file(), comparison);
}

void warn_of_unconfirmed(const prove::SchemaPair& pair, const std::vector<JudgedChange>& changes,
                         Comparison& comparison) {
  for (const size_t side : {kOld, kNew}) {
    const std::optional<Error>& refusal = pair.refusal(side);
    if (!refusal) continue;
    comparison.warn(fmt::format("{}: warning: no witness is confirmed, because libxml2 cannot compile this schema: {}",
                                refusal->where().text(), refusal->cause()));
  }

  std::vector<std::pair<const JudgedChange*, const prove::Judgement*>> disputed;
  for (const JudgedChange& change : changes) {
    for (const prove::Judgement& each : change.judgements) {
      if (!each.dispute.empty()) disputed.emplace_back(&change, &each);
    }
  }
  if (disputed.empty()) return;

  const auto [change, judgement] = disputed[0];
  const std::string more = disputed.size() > 1 ? fmt::format(" and {} more", disputed.size() - 1) : "";
  comparison.warn(fmt::format("{}: warning: libxml2 disputes the witness for {}{}: {}", change->where().text(),
                              change->path, more, shorten(judgement->dispute, 400)));
}

JudgedChange uncompared_fragment(const std::string& request, const std::string& reason) {
  JudgedChange change = uncompared_file("a fragment", {request, request}, reason);
  change.fix_identity();
  change.message = "a tracked change has no place in a whole schema, and could not be compared";
  return change;
}

std::string identity_of(const lint::Diagnostic& diagnostic) {
  std::string identity = "error\n" + diagnostic.clause;
  for (const xmlNode* node = diagnostic.source.node; node && xml::is_element(node); node = node->parent) {
    identity.append("\n").append(xml::local_name(node));
    for (const char* name : {"name", "ref", "value"}) identity += " " + xml::attribute(node, name).value_or("");
  }
  return identity;
}

}  // namespace xsdlift::diff
