// The root of a document picks the candidates. The other names in it pick the extensions: the schemas of the set that
// declare one of them in a namespace which the candidate lacks. A candidate is read together with those, so that its
// wildcards find their declarations.
//
//   <group xmlns="urn:host"><x:priority xmlns:x="urn:ext">HIGH</x:priority></group>
//
// is valid under host.xsd alone, whose wildcard is lax. With ext.xsd in the set it is invalid, since priority is a
// number there. If two schemas declare priority, each is tried in turn.
#include "schema_set/schema_set.h"

#include <fmt/format.h>

#include <algorithm>

#include "extract/member_path.h"
#include "lint/legality.h"
#include "schema/vocabularies.h"
#include "schema/xsd_reader.h"

namespace xsdlift::schema_set {
namespace {

constexpr size_t kMostCombinationsKept = 256;

void add_result(const std::string& path, const SharedValidator& validator, std::vector<validate::Fault> faults,
                SetJudgement& judgement) {
  if (faults.empty() && std::ranges::count(judgement.accepted_by, path) == 0) judgement.accepted_by.push_back(path);
  if (judgement.validator && judgement.faults.size() <= faults.size()) return;
  judgement.validator = validator;
  judgement.faults = std::move(faults);
}

SetJudgement::Verdict verdict_of(const SetJudgement& judgement) {
  using enum SetJudgement::Verdict;
  if (!judgement.accepted_by.empty()) return kValid;
  if (judgement.obstacle) return kUnchecked;
  return judgement.validator ? kInvalid : kOtherKind;
}

}  // namespace

SchemaSet::SchemaSet(const Session& session, std::vector<GivenSchema> schemas, std::vector<std::string> catalogs)
    : session_(session), schemas_(std::move(schemas)), links_{.catalogs = std::move(catalogs)} {
  for (const GivenSchema& each : schemas_) {
    if (each.fault) {
      warnings_[fmt::format("{}: warning: the schema cannot be used: {}", each.fault->where().text(),
                            each.fault->cause())];
    } else {
      links_.by_namespace.emplace(each.ns, each.path);
    }
  }
}

std::unique_ptr<SchemaSet> SchemaSet::named_by(Session& session, const std::vector<std::string>& paths) {
  const bool is_one_name = paths.size() == 1 && !session.files.is_folder(paths[0]);
  // Such a file is read whole at once, so it need not be skimmed.
  const bool is_xsd_file = is_one_name && !extract::container_named_by(session.files, paths[0]);
  auto set = std::make_unique<SchemaSet>(
      session, is_xsd_file ? std::vector<GivenSchema>{{paths[0]}} : schemas_named_by(session.files, paths));
  if (is_one_name && set->schemas_.size() == 1) set->read_single(is_xsd_file);
  return set;
}

void SchemaSet::read_single(bool refuses_defects) {
  is_single_ = true;
  refuses_defects_ = refuses_defects;
  links_.by_namespace.clear();

  GivenSchema& single = schemas_[0];
  const auto [validator, error] = load({&single});
  if (error) throw Error(*error);
  single.ns = validator->schema().files->main().target_namespace;
  for (const auto& [name, element] : validator->schema().elements) single.declared.insert(name.local);
}

SchemaSet::Loaded SchemaSet::read_schemas(const Combination& combination) try {
  xml::LinkOptions links = links_;
  for (const GivenSchema* each : combination) {
    if (each != combination[0]) links.extensions.push_back(each->path);
    if (!each->damage_warning.empty()) warnings_[each->damage_warning];
  }

  const auto files = xml::SchemaFiles::load(session_, combination[0]->path, links);
  for (const xml::SchemaFile& file : files->files) files_.insert(file.document.file());
  const auto validator = std::make_shared<const validate::SchemaValidator>(
      refuses_defects_ ? schema::read_schema(files) : lint::read_setting_aside(files).schema);
  for (const std::string& warning : lint::schema_warnings(validator->schema())) warnings_[warning];
  return {validator};
} catch (const Error& error) {
  return {nullptr, error};
}

SchemaSet::Loaded SchemaSet::load(const Combination& combination) {
  const std::lock_guard lock(mutex_);
  if (const auto known = loaded_.find(combination); known != loaded_.end()) return known->second;
  if (loaded_.size() > schemas_.size() + kMostCombinationsKept)
    std::erase_if(loaded_, [](const auto& each) { return each.first.size() > 1; });
  return loaded_[combination] = read_schemas(combination);
}

bool SchemaSet::declares(const QName& name) const {
  return std::ranges::any_of(schemas_, [&](const GivenSchema& each) { return each.may_declare(name.ns, name.local); });
}

// The first test that picks any schema decides. The last two pick one that then says why the root is wrong.
std::vector<const GivenSchema*> SchemaSet::candidates_for(const QName& root) {
  const auto has_root = [&](const GivenSchema& each) {
    const SharedValidator validator = load({&each}).validator;
    return validator ? validator->schema().element(root) != nullptr : each.may_declare(root.ns, root.local);
  };
  const std::array<std::function<bool(const GivenSchema&)>, 4> tests{
      [&](const GivenSchema& each) { return each.ns == root.ns && has_root(each); },
      [&](const GivenSchema& each) { return (is_single_ || each.imported.contains(root.ns)) && has_root(each); },
      [&](const GivenSchema& each) { return each.ns == root.ns && !root.ns.empty(); },
      [&](const GivenSchema& each) {
        return each.declared.contains(root.local) && !schema::are_sibling_vocabularies(each.ns, root.ns);
      }};

  std::vector<const GivenSchema*> found;
  for (size_t at = 0; at < tests.size() && found.empty(); ++at) {
    for (const GivenSchema& each : schemas_) {
      if (tests.at(at)(each)) found.push_back(&each);
    }
  }
  return found;
}

std::set<SchemaSet::Combination> SchemaSet::combinations_for(const GivenSchema& host, const Outline& outline) {
  const SharedValidator alone = load({&host}).validator;
  std::vector<Combination> rivals;  // For each name, the schemas that declare it.
  size_t most_rivals = 1;
  for (const auto& [name, line] : outline.names) {
    if (!alone || alone->has_namespace(name.ns)) continue;
    Combination declaring;
    for (const GivenSchema& each : schemas_) {
      if (each.may_declare(name.ns, name.local)) declaring.push_back(&each);
    }
    most_rivals = std::max(most_rivals, declaring.size());
    if (!declaring.empty()) rivals.push_back(std::move(declaring));
  }

  std::set<Combination> combinations;
  for (size_t turn = 0; turn < most_rivals; ++turn) {
    std::set<const GivenSchema*> chosen;
    for (const Combination& declaring : rivals) {
      const bool is_covered =
          std::ranges::any_of(declaring, [&](const GivenSchema* each) { return chosen.contains(each); });
      if (!is_covered) chosen.insert(declaring[turn % declaring.size()]);
    }
    Combination combination{&host};
    combination.insert(combination.end(), chosen.begin(), chosen.end());
    combinations.insert(std::move(combination));
  }
  return combinations;
}

SetJudgement SchemaSet::judge(const DocumentReader& read) {
  // Most documents have one candidate and no extension, and so are read once.
  SetJudgement judgement;
  std::vector<const GivenSchema*> candidates;
  SharedValidator first;
  const auto choose = [&](const QName& root) {
    candidates = candidates_for(root);
    judgement.is_of_known_kind = !candidates.empty();
    if (is_single_) candidates = {schemas_.data()};
    if (!candidates.empty()) first = load({candidates[0]}).validator;
    return first.get();
  };
  FirstReading reading(choose, schemas_.size() > 1);
  read(reading);

  judgement.outline = std::move(reading.outline);
  for (const GivenSchema* candidate : candidates) {
    for (const Combination& combination : combinations_for(*candidate, judgement.outline)) {
      const auto [validator, error] = load(combination);
      if (error) judgement.obstacle = error;
      if (!validator) continue;
      try {
        add_result(candidate->path, validator,
                   validator == first ? reading.run.value().finish()
                                      : faults_under(*validator, read, validate::Detail::kFirstFaults),
                   judgement);
      } catch (const schema::UnusableSchema& unusable) {
        judgement.obstacle = unusable;
      }
    }
  }
  judgement.verdict = verdict_of(judgement);
  return judgement;
}

std::set<std::string> SchemaSet::files() const {
  const std::lock_guard lock(mutex_);
  return files_;
}

std::vector<std::string> SchemaSet::take_warnings() {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> fresh;
  for (auto& [warning, is_taken] : warnings_) {
    if (!std::exchange(is_taken, true)) fresh.push_back(warning);
  }
  return fresh;
}

}  // namespace xsdlift::schema_set
