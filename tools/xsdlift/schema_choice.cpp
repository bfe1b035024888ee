#include "schema_choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "command.h"
#include "extract/container.h"
#include "lint/legality.h"
#include "report/terminal.h"

namespace xsdlift {
namespace {

class LoadedSchemas {
 public:
  explicit LoadedSchemas(std::vector<std::string> catalogs) : catalogs_(std::move(catalogs)) {}

  // A schema that cannot be used ends the run, and is no fault of the document that needed it.
  const DocumentChecker& at(const std::string& path) try {
    if (const auto known = checkers_.find(path); known != checkers_.end()) return known->second;

    const DocumentChecker& checker = checkers_.try_emplace(path, schema_named(path), catalogs_).first->second;
    std::ranges::for_each(schema_warnings(checker.schema()), print_diagnostic);
    return checker;
  } catch (const Error& error) {
    throw error.where().file.empty() ? UnusableSchema(error.cause()) : UnusableSchema(error.where(), error.cause());
  }

 private:
  std::vector<std::string> catalogs_;
  std::map<std::string, DocumentChecker> checkers_;
};

std::vector<HeldSchema> xsds_inside(const std::string& path) {
  std::vector<HeldSchema> schemas = is_container(path) ? open_container(path).schemas : std::vector<HeldSchema>{};
  std::erase_if(schemas, [](const HeldSchema& each) { return each.is_ddf; });
  return schemas;
}

}  // namespace

SchemaChoice schema_choice(const std::string& path, const std::vector<std::string>& catalogs) {
  const auto loaded = std::make_shared<LoadedSchemas>(catalogs);
  const std::vector<HeldSchema> held = xsds_inside(path);
  if (held.size() < 2) {
    loaded->at(path);
    return [=](const QName& /*root*/) -> const DocumentChecker& { return loaded->at(path); };
  }

  return [=](const QName& root) -> const DocumentChecker& {
    const auto found = std::ranges::find(held, root.ns, &HeldSchema::ns);
    if (found == held.end()) throw Error(fmt::format("{} has no schema for the root '{}'", path, root.expanded()));
    return loaded->at(found->path);
  };
}

}  // namespace xsdlift
