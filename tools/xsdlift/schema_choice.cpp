#include "schema_choice.h"

#include <fmt/format.h>

#include <algorithm>

#include "command.h"
#include "extract/container.h"
#include "lint/legality.h"
#include "report/terminal.h"

namespace xsdlift::cli {
namespace {

class LoadedSchemas {
 public:
  explicit LoadedSchemas(Session& session) : session_(session) {}

  // A schema that cannot be used ends the run, and is no fault of the document that needed it.
  const validate::SchemaValidator& at(const std::string& path) try {
    if (const auto known = checkers_.find(path); known != checkers_.end()) return known->second;

    const validate::SchemaValidator& checker =
        checkers_.try_emplace(path, session_, schema_named(session_, path)).first->second;
    std::ranges::for_each(lint::schema_warnings(checker.schema()), report::print_diagnostic);
    return checker;
  } catch (const Error& error) {
    throw error.where().file.empty() ? schema::UnusableSchema(error.cause())
                                     : schema::UnusableSchema(error.where(), error.cause());
  }

 private:
  Session& session_;
  std::map<std::string, validate::SchemaValidator> checkers_;
};

std::vector<extract::ContainedSchema> xsds_inside(SessionFiles& files, const std::string& path) {
  if (!extract::is_container(files, path)) return {};
  std::vector<extract::ContainedSchema> schemas = extract::open_container(files, path).schemas;
  std::erase_if(schemas, [](const extract::ContainedSchema& each) { return each.is_ddf; });
  return schemas;
}

}  // namespace

batch::SchemaChoice schema_choice(Session& session, const std::string& path) {
  const auto loaded = std::make_shared<LoadedSchemas>(session);
  const std::vector<extract::ContainedSchema> held = xsds_inside(session.files, path);
  if (held.size() < 2) {
    loaded->at(path);
    return [=](const QName& /*root*/) -> const validate::SchemaValidator& { return loaded->at(path); };
  }

  return [=](const QName& root) -> const validate::SchemaValidator& {
    const auto found = std::ranges::find(held, root.ns, &extract::ContainedSchema::ns);
    if (found == held.end()) throw Error(fmt::format("{} has no schema for the root '{}'", path, root.expanded()));
    return loaded->at(found->path);
  };
}

}  // namespace xsdlift::cli
