#include "migrate/migration.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/files.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

constexpr std::string_view kPlanFile = "migration.xml";

std::vector<MigrationPlan> builtin_plans() {
  std::vector<MigrationPlan> plans;
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path.ends_with(kPlanFile)) plans.push_back(MigrationPlan::read(std::string(file.path)));
  }
  return plans;
}

// A schema given on the command line replaces that of the migrations whose root it declares.
void replace_schema(std::vector<MigrationPlan>& plans, const std::string& path, std::string MigrationPlan::*part,
                    const MigrationChoice& choice) {
  if (path.empty()) return;
  const Schema schema = load_schema(path, choice.catalogs);
  bool replaced = false;
  for (MigrationPlan& plan : plans) {
    if (choice.folder.empty() &&
        std::ranges::none_of(plan.roots, [&](const QName& root) { return schema.element(root); }))
      continue;
    plan.*part = path;
    replaced = true;
  }
  if (replaced) return;
  throw Error(
      {path},
      "the schema declares no root element of a built-in migration; give --from, --to and --up together, or --using");
}

}  // namespace

MigrationPlan MigrationPlan::read(const std::string& folder) {
  const std::string path = is_file(folder) ? folder : (std::filesystem::path(folder) / kPlanFile).string();
  if (!is_file(path)) throw Error({folder}, "not a migration folder: it holds no migration.xml");
  const Document document = Document::load(path);
  const Location top = document.locate(document.root());
  if (name_of(document.root()) != QName{std::string(kMigrationNamespace), "migration"}) {
    throw Error(top, fmt::format("the root element must be 'migration' in the namespace {}", kMigrationNamespace));
  }
  if (const std::string version = required_attribute(document, document.root(), "format-version"); version != "1") {
    throw Error(top, fmt::format("format version {} needs a newer xsdlift; this one reads version 1", version));
  }
  MigrationPlan plan;
  for (const xmlNode* element : child_elements(document.root())) {
    const std::string_view tag = local_name(element);
    const auto file = [&](std::string_view name) {
      return path_beside(path, required_attribute(document, element, name));
    };
    const auto optional = [&](std::string_view name) { return attribute(element, name).value_or(""); };
    if (tag == "root") {
      plan.roots.push_back({optional("namespace"), required_attribute(document, element, "name")});
    } else if (tag == "from" || tag == "to") {
      (tag == "from" ? plan.from : plan.to) = file("schema");
      if (!optional("label").empty()) (tag == "from" ? plan.from_label : plan.to_label) = optional("label");
    } else if (tag == "up" || tag == "down") {
      (tag == "up" ? plan.up : plan.down) = file("stylesheet");
    } else if (tag == "checks") {
      plan.checks = file("file");
    } else if (tag == "field") {
      plan.fields.push_back({required_attribute(document, element, "name"), optional("pattern"), optional("expected")});
      Values().pattern(plan.fields.back().pattern, {&document, element});
    } else {
      throw Error(document.locate(element),
                  fmt::format("<{}> is not known; expected is root, from, to, up, down, checks or field", tag));
    }
  }
  if (plan.from.empty() || plan.to.empty() || plan.up.empty())
    throw Error(top, "a migration needs <from>, <to> and <up>");
  return plan;
}

Migration::Migration(MigrationPlan parts, const std::vector<std::string>& catalogs)
    : plan(std::move(parts)), from(plan.from, catalogs), to(plan.to, catalogs), up(plan.up) {
  if (!plan.down.empty()) down.emplace(plan.down);
  if (!plan.checks.empty()) checks = Checks(plan.checks);
}

bool Migration::takes(const QName& root) const {
  if (!plan.roots.empty()) return std::ranges::count(plan.roots, root) > 0;
  const auto declares = [&](const Schema& schema) {
    return schema.element(root) && root.ns == schema.files->main().target_namespace;
  };
  return declares(from.schema()) || declares(to.schema());
}

Migrations::Migrations(const MigrationChoice& choice) {
  std::vector<MigrationPlan> plans;
  if (!choice.folder.empty()) {
    plans = {MigrationPlan::read(choice.folder)};
  } else if (!choice.from.empty() && !choice.to.empty() && !choice.up.empty()) {
    plans = {{.from = choice.from, .to = choice.to}};
  } else {
    plans = builtin_plans();
  }
  if (plans[0].from != choice.from) replace_schema(plans, choice.from, &MigrationPlan::from, choice);
  if (plans[0].to != choice.to) replace_schema(plans, choice.to, &MigrationPlan::to, choice);
  for (MigrationPlan& plan : plans) {
    if (!choice.up.empty()) plan.up = choice.up;
    if (!choice.down.empty()) plan.down = choice.down;
    all_.emplace_back(std::move(plan), choice.catalogs);
  }
}

const Migration* Migrations::for_root(const QName& root) const {
  const auto found = std::ranges::find_if(all_, [&](const Migration& each) { return each.takes(root); });
  return found == all_.end() ? nullptr : &*found;
}

}  // namespace xsdlift
