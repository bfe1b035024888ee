#include "migrate/migration.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "datatypes/simple_types.h"
#include "lint/legality.h"
#include "migrate/chains.h"
#include "migrate/migration_choice.h"
#include "schema/roots.h"

namespace xsdlift::migrate {
namespace {

// A schema without elements of its own, such as one that only imports modules, stands for all that it imports.
std::set<QName> roots_of(const Schema& schema) {
  const bool takes_imported = schema::is_library(schema);
  std::set<QName> roots;
  for (const auto& [name, element] : schema.elements) {
    const bool is_own = name.ns == schema.files->main().target_namespace;
    if (is_own || (takes_imported && !is_builtin_path(element->source.document->file()))) roots.insert(name);
  }
  return roots;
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
  plan.sets_defects_aside = xml::attribute(document.root(), "defects") == "set-aside";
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
      datatypes::SimpleTypes().languages().pattern(
          schema::Facet{plan.fields.back().pattern, nullptr, {&document, element}});
    } else {
      throw Error(document.locate(element),
                  fmt::format("<{}> is not known; expected is root, from, to, up, down, checks, accept or field", tag));
    }
  }
  if (plan.from.empty() || plan.to.empty() || plan.up.empty())
    throw Error(top, "a migration needs <from>, <to> and <up>");
  return plan;
}

Migration::Migration(const Session& session, MigrationPlan parts, transform::Transformers& transformers)
    : plan(std::move(parts)),
      from(lint::load_for_use(session, plan.from, plan.sets_defects_aside)),
      to(lint::load_for_use(session, plan.to, plan.sets_defects_aside)),
      up(plan.up_command.empty() ? transformers.stylesheet(session.files, plan.up)
                                 : transformers.command(plan.up_command)),
      roots(plan.roots.begin(), plan.roots.end()) {
  if (roots.empty()) {
    roots = roots_of(from.schema());
    roots.merge(roots_of(to.schema()));
  }
  if (!plan.down_command.empty()) {
    down = transformers.command(plan.down_command);
  } else if (!plan.down.empty()) {
    down = transformers.stylesheet(session.files, plan.down);
  }
  if (!plan.checks.empty()) checks = Checks(Document::load(session.files, plan.checks));
  if (!plan.accept.empty()) accepted.emplace(session.files.read(plan.accept), plan.accept);
}

std::vector<const transform::Description*> Migration::descriptions() const {
  if (!down) return {&up->description()};
  return {&up->description(), &down->description()};
}

Migrations::Migrations(Session& session, const MigrationChoice& choice)
    : session_(session), transformers_(choice.transform_timeout) {
  ChosenPlans chosen = choose_plans(session, choice);
  warnings_ = std::move(chosen.warnings);
  for (MigrationPlan& plan : chosen.plans) {
    for (const QName& root : all_.emplace_back(session, std::move(plan), transformers_).roots)
      roots_[root.local].push_back(root);
  }
  chains_ = link_chains(all_);
  find_left_namespaces();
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

std::span<const QName> Migrations::roots_named(std::string_view local) const {
  const auto found = roots_.find(local);
  return found == roots_.end() ? std::span<const QName>() : found->second;
}

std::vector<std::string> Migrations::files() const {
  std::vector<std::string> paths;
  for (const Migration& migration : all_) {
    paths.insert(paths.end(), {migration.plan.file, migration.plan.checks, migration.plan.accept});
    for (const validate::SchemaValidator* side : {&migration.from, &migration.to}) {
      for (const xml::SchemaFile& file : side->schema().files->files) paths.push_back(file.document.file());
    }
    for (const transform::Description* transformer : migration.descriptions()) {
      for (const auto& [path, bytes] : transformer->files) paths.push_back(path);
    }
  }
  std::erase_if(paths, [](const std::string& path) { return path.empty(); });
  return paths;
}

void Migrations::reload_stylesheets(const FileSystem& files, const account::AcceptList& accepted) {
  for (Migration& each : all_) {
    each.up = transformers_.stylesheet(files, each.plan.up);
    each.down = transformers_.stylesheet(files, each.plan.down);
    each.accepted = accepted;
  }
}

bool Migrations::may_read_clock() const {
  return std::ranges::any_of(all_, [](const Migration& each) {
    return std::ranges::any_of(each.descriptions(), &transform::Description::may_read_clock);
  });
}

bool is_derived(const transform::Transformer& transformer) {
  const transform::Description& description = transformer.description();
  if (description.files.empty()) return false;
  const std::string_view text = description.files.at(description.name);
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
