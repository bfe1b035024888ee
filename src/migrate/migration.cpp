#include "migrate/migration.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "language/simple_types.h"
#include "migrate/chains.h"
#include "schema/xsd_reader.h"

namespace xsdlift::migrate {
namespace {

constexpr std::string_view kPlanFile = "migration.xml";

std::vector<MigrationPlan> builtin_plans() {
  std::vector<MigrationPlan> plans;
  for (const auto& [path, bytes] : builtin_files().all()) {
    if (path.ends_with(kPlanFile)) plans.push_back(MigrationPlan::read(builtin_files(), path));
  }
  return plans;
}

// A schema given on the command line replaces that of the migrations whose root it declares.
void replace_schemas(std::vector<MigrationPlan>& plans, const std::vector<std::string>& paths,
                     std::string MigrationPlan::*part, const Session& session) {
  std::map<const MigrationPlan*, std::string> replaced;
  for (const std::string& path : paths) {
    const Schema schema = schema::load_schema(session, path);
    const auto is_declared = [&](const QName& root) { return schema.element(root) != nullptr; };
    const size_t before = replaced.size();

    for (MigrationPlan& plan : plans) {
      if (plans.size() > 1 && std::ranges::none_of(plan.roots, is_declared)) continue;
      if (!replaced.emplace(&plan, path).second) {
        throw Error({path}, fmt::format("{} is given for the same migration; keep one", replaced.at(&plan)));
      }
      plan.*part = path;
    }

    if (replaced.size() > before) continue;
    throw Error(
        {path},
        "the schema declares no root element of a built-in migration; give --from, --to and --up together, or --using");
  }
}

}  // namespace

MigrationPlan MigrationPlan::read(const FileSystem& files, const std::string& folder) {
  const std::string path = files.is_file(folder) ? folder : (std::filesystem::path(folder) / kPlanFile).string();
  if (!files.is_file(path)) throw Error({folder}, "not a migration folder: it holds no migration.xml");
  const Document document = Document::load(files, path);
  const Location top = document.locate(document.root());
  if (xml::name_of(document.root()) != QName{std::string(kMigrationNamespace), "migration"}) {
    throw Error(top, fmt::format("the root element must be 'migration' in the namespace {}", kMigrationNamespace));
  }
  if (const std::string version = required_attribute(document, document.root(), "format-version"); version != "1") {
    throw Error(top, fmt::format("format version {} needs a newer xsdlift; this one reads version 1", version));
  }
  MigrationPlan plan{.file = path};
  for (const xmlNode* element : xml::child_elements(document.root())) {
    const std::string_view tag = xml::local_name(element);
    const auto file = [&](std::string_view name) {
      return files.beside(path, required_attribute(document, element, name));
    };
    const auto optional = [&](std::string_view name) { return xml::attribute(element, name).value_or(""); };
    if (tag == "root") {
      plan.roots.push_back({optional("namespace"), required_attribute(document, element, "name")});
      if (!optional("folder").empty()) plan.folders.push_back(optional("folder"));
    } else if (tag == "from" || tag == "to") {
      (tag == "from" ? plan.from : plan.to) = file("schema");
      if (!optional("label").empty()) (tag == "from" ? plan.from_label : plan.to_label) = optional("label");
    } else if (tag == "up" || tag == "down") {
      (tag == "up" ? plan.up : plan.down) = file("stylesheet");
    } else if (tag == "checks" || tag == "accept") {
      (tag == "checks" ? plan.checks : plan.accept) = file("file");
    } else if (tag == "field") {
      plan.fields.push_back({required_attribute(document, element, "name"), optional("pattern"), optional("expected"),
                             optional("suggestion")});
      language::SimpleTypes().languages().pattern(plan.fields.back().pattern, {&document, element});
    } else {
      throw Error(document.locate(element),
                  fmt::format("<{}> is not known; expected is root, from, to, up, down, checks, accept or field", tag));
    }
  }
  if (plan.from.empty() || plan.to.empty() || plan.up.empty())
    throw Error(top, "a migration needs <from>, <to> and <up>");
  return plan;
}

Migration::Migration(const Session& session, MigrationPlan parts)
    : plan(std::move(parts)), from(session, plan.from), to(session, plan.to), up(session.files, plan.up) {
  if (!plan.down.empty()) down.emplace(session.files, plan.down);
  if (!plan.checks.empty()) checks = Checks(Document::load(session.files, plan.checks));
  if (!plan.accept.empty()) accepted.emplace(session.files.read(plan.accept), plan.accept);
}

bool Migration::takes(const QName& root) const {
  if (!plan.roots.empty()) return std::ranges::count(plan.roots, root) > 0;
  const auto declares = [&](const Schema& schema) {
    return schema.element(root) && root.ns == schema.files->main().target_namespace;
  };
  return declares(from.schema()) || declares(to.schema());
}

Migrations::Migrations(const Session& session, const MigrationChoice& choice) : session_(session) {
  std::vector<MigrationPlan> plans;
  const bool replaces_parts = !choice.from.empty() || !choice.to.empty() || !choice.up.empty() || !choice.down.empty();
  if (choice.folders.size() > 1 && replaces_parts)
    throw Error("--from, --to, --up and --down go with one --using at most");

  if (!choice.folders.empty()) {
    for (const std::string& folder : choice.folders) plans.push_back(MigrationPlan::read(session.files, folder));
  } else if (choice.from.size() == 1 && choice.to.size() == 1 && !choice.up.empty()) {
    plans = {{.from = choice.from[0], .to = choice.to[0]}};
  } else {
    plans = builtin_plans();
  }
  if (!plans[0].file.empty()) {
    replace_schemas(plans, choice.from, &MigrationPlan::from, session);
    replace_schemas(plans, choice.to, &MigrationPlan::to, session);
  }

  for (MigrationPlan& plan : plans) {
    if (!choice.up.empty()) plan.up = choice.up;
    if (!choice.down.empty()) plan.down = choice.down;
    const Migration& migration = all_.emplace_back(session, std::move(plan));

    for (const QName& root : migration.plan.roots) roots_.emplace(root.local, root);
    for (const validate::SchemaValidator* side : {&migration.from, &migration.to}) {
      for (const auto& [name, element] : side->schema().elements) {
        if (migration.takes(name)) roots_.emplace(name.local, name);
      }
    }
  }

  name_by_folders(choice.folders);
  if (choice.folders.size() > 1) {
    chains_ = link_chains(all_);
  } else {
    for (const Migration& each : all_) chains_.push_back({&each});
  }
  find_left_namespaces();
}

void Migrations::name_by_folders(const std::vector<std::string>& folders) {
  std::multiset<std::string> names;
  for (size_t at = 0; at < folders.size(); ++at)
    names.insert(all_[at].name = last_step_of(folder_of(session_.files.canonical(all_[at].plan.file))));
  for (size_t at = 0; at < folders.size(); ++at) {
    if (names.count(all_[at].name) > 1) all_[at].name = folders[at];
  }
}

void Migrations::find_left_namespaces() {
  for (const Migration& each : all_) {
    for (const xml::SchemaFile& file : each.from.schema().files->files) {
      const auto keeps = [&](const Chain& chain) { return chain.back()->to.has_namespace(file.target_namespace); };
      const bool is_own = !is_builtin_path(file.document.file());
      if (is_own && std::ranges::none_of(chains_, keeps)) left_namespaces_.insert(file.target_namespace);
    }
  }
}

const QName* Migrations::root_named(std::string_view local) const {
  const auto found = roots_.find(local);
  return found == roots_.end() ? nullptr : &found->second;
}

std::vector<std::string> Migrations::files() const {
  std::vector<std::string> paths;
  for (const Migration& migration : all_) {
    paths.insert(paths.end(), {migration.plan.file, migration.plan.checks, migration.plan.accept});
    for (const validate::SchemaValidator* side : {&migration.from, &migration.to}) {
      for (const xml::SchemaFile& file : side->schema().files->files) paths.push_back(file.document.file());
    }
    for (const xslt::Stylesheet* stylesheet : {&migration.up, migration.down ? &*migration.down : &migration.up}) {
      for (const auto& [path, bytes] : stylesheet->files()) paths.push_back(path);
    }
  }
  std::erase_if(paths, [](const std::string& path) { return path.empty() || is_builtin_path(path); });
  return paths;
}

bool is_derived(const xslt::Stylesheet& stylesheet) {
  const std::string_view text = stylesheet.files().at(stylesheet.path());
  return text.substr(text.size() - std::min<size_t>(text.size(), 256)).find(kDerivedMark) != std::string_view::npos;
}

const Chain* Migrations::chain_for(const QName& root) const {
  const auto takes_root = [&](const Migration* each) { return each->takes(root); };
  const auto found =
      std::ranges::find_if(chains_, [&](const Chain& each) { return std::ranges::any_of(each, takes_root); });
  return found == chains_.end() ? nullptr : &*found;
}

const Migration* Migrations::for_root(const QName& root) const {
  const Chain* chain = chain_for(root);
  if (!chain) return nullptr;
  return *std::find_if(chain->rbegin(), chain->rend(), [&](const Migration* each) { return each->takes(root); });
}

}  // namespace xsdlift::migrate
