#include "migrate/migration_choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "extract/pairing.h"
#include "schema/xsd_reader.h"
#include "schema_set/given_schemas.h"

namespace xsdlift::migrate {
namespace {

using SchemaOfPlan = std::string MigrationPlan::*;

class PlanChooser {
 public:
  PlanChooser(Session& session, const MigrationChoice& choice) : session_(session), choice_(choice) {}

  ChosenPlans run() {
    if (!choice_.up.empty() && !choice_.up_command.empty()) throw Error("--up and --up-command exclude each other");
    if (!choice_.down.empty() && !choice_.down_command.empty())
      throw Error("--down and --down-command exclude each other");

    const bool is_whole = choice_.from.size() == 1 && choice_.to.size() == 1 && choice_.has_up();
    if (choice_.folders.empty() && is_whole) {
      const Pair<extract::ContainedSchema> pair =
          extract::one_pair_in(session_.files, {choice_.from[0], choice_.to[0]});
      plans_.push_back({.from = path_of(pair[kOld]), .to = path_of(pair[kNew])});
    } else {
      read_plans();
      replace_schemas(choice_.from, &MigrationPlan::from);
      replace_schemas(choice_.to, &MigrationPlan::to);
    }

    for (MigrationPlan& plan : plans_) {
      if (!choice_.up.empty()) plan.up = choice_.up;
      if (!choice_.down.empty()) plan.down = choice_.down;
      plan.up_command = choice_.up_command;
      plan.down_command = choice_.down_command;
    }
    return {std::move(plans_), std::move(warnings_)};
  }

 private:
  // A migration folder may have that name too.
  bool means_builtin(const std::string& folder) const {
    return folder == kBuiltin && !session_.files.is_file(joined_path(folder, kPlanFile));
  }

  void read_plans() {
    const std::vector<std::string>& folders = choice_.folders;
    const bool has_builtin =
        folders.empty() || std::ranges::any_of(folders, [&](const std::string& each) { return means_builtin(each); });
    const bool replaces_schemas = !choice_.from.empty() || !choice_.to.empty();
    const bool replaces_transformers = choice_.has_up() || choice_.has_down();
    const bool has_several = folders.size() > 1 || migration_folders().size() > 1;
    if (has_several && (replaces_transformers || (replaces_schemas && !has_builtin)))
      throw Error("--from, --to, --up and --down go with one --using at most");

    for (const auto& [path, bytes] : builtin_files().all()) {
      if (has_builtin && path.ends_with(kPlanFile))
        plans_.emplace_back(MigrationPlan::read(builtin_files(), path)).name = kBuiltin;
    }
    read_folders();
  }

  // A folder without a migration of its own stands for those that lie in it.
  std::vector<std::string> migration_folders() const {
    const FileSystem& files = session_.files;
    std::vector<std::string> found;
    for (const std::string& folder : choice_.folders) {
      if (means_builtin(folder)) continue;
      const size_t before = found.size();
      const bool is_group = files.is_folder(folder) && !files.exists(joined_path(folder, kPlanFile));
      for (const std::string& name : is_group ? files.names_in(folder) : std::vector<std::string>{}) {
        if (files.is_file(joined_path(joined_path(folder, name), kPlanFile)))
          found.push_back(joined_path(folder, name));
      }
      if (found.size() == before) found.push_back(folder);
    }
    return found;
  }

  // Each is known by its last step, if that tells it from the others.
  void read_folders() {
    std::multiset<std::string> names{std::string(kBuiltin)};
    std::map<size_t, std::string> folders;
    for (const std::string& folder : migration_folders()) {
      folders[plans_.size()] = folder;
      MigrationPlan& plan = plans_.emplace_back(MigrationPlan::read(session_.files, folder));
      names.insert(plan.name = last_step_of(folder_of(session_.files.canonical(plan.file))));
    }
    for (const auto& [at, folder] : folders) {
      if (names.count(plans_[at].name) > 1) plans_[at].name = folder;
    }
  }

  std::string path_of(const extract::ContainedSchema& schema) {
    if (schema.damage) warnings_.push_back(schema.damage_warning());
    return schema.path;
  }

  // A schema stands in for that of each migration whose root it declares.
  bool fits(const extract::ContainedSchema& offered, const MigrationPlan& plan) const {
    if (plans_.size() == 1) return true;
    const Schema schema = schema::read_schema_leniently(xml::SchemaFiles::load(session_, offered.path));
    return std::ranges::any_of(plan.roots, [&](const QName& root) { return schema.element(root) != nullptr; });
  }

  // Of several in a container, only those count that have the namespace of the schema to be replaced, and are no
  // included part.
  std::vector<extract::ContainedSchema> offered_by(const std::string& path, const std::string& replaced) {
    std::vector<extract::ContainedSchema> offered = extract::schemas_at(session_.files, path).schemas;
    if (offered.size() == 1) return offered;
    const std::string ns = extract::schemas_at(session_.files, replaced).schemas.at(0).ns;
    const std::vector<schema_set::GivenSchema> whole = schema_set::schemas_named_by(session_.files, {path});
    std::erase_if(offered, [&](const extract::ContainedSchema& each) {
      return each.ns != ns || std::ranges::count(whole, each.path, &schema_set::GivenSchema::path) == 0;
    });
    return offered;
  }

  void replace_schemas(const std::vector<std::string>& paths, SchemaOfPlan part) {
    std::set<const MigrationPlan*> replaced;
    for (const std::string& path : paths) {
      const size_t before = replaced.size();
      for (MigrationPlan& plan : plans_) {
        if (plans_.size() > 1 && !plan.is_builtin()) continue;
        for (const extract::ContainedSchema& each : offered_by(path, plan.*part)) {
          if (!fits(each, plan)) continue;
          if (!replaced.insert(&plan).second)
            throw Error({each.path}, fmt::format("{} is given for the same migration; keep one", plan.*part));
          plan.*part = path_of(each);
        }
      }
      if (replaced.size() > before) continue;
      throw Error({path},
                  "the schema declares no root element of a built-in migration; give --from, --to and --up together, "
                  "or --using");
    }
  }

  Session& session_;
  const MigrationChoice& choice_;
  std::vector<MigrationPlan> plans_;
  std::vector<std::string> warnings_;
};

}  // namespace

ChosenPlans choose_plans(Session& session, const MigrationChoice& choice) { return PlanChooser(session, choice).run(); }

}  // namespace xsdlift::migrate
