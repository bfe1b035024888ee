#include "extract/pairing.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "extract/member_path.h"
#include "xml/document.h"
#include "xml/likeness.h"

namespace xsdlift::extract {
namespace {

using Schemas = std::vector<const ContainedSchema*>;
using SchemaPairs = std::vector<Pair<const ContainedSchema*>>;

std::string kind_and_namespace(const ContainedSchema& schema) { return schema.is_ddf ? "DDF" : "XSD " + schema.ns; }

std::string without_version(const ContainedSchema& schema) { return xml::without_version(kind_and_namespace(schema)); }

// The clauses of a specification keep their numbers from one version to the next, unlike the sections of an RFC.
std::string kind_and_place(const ContainedSchema& schema) {
  const bool has_clause = schema.word && !schema.clause.empty();
  return (schema.is_ddf ? "DDF " : "XSD ") + (has_clause ? schema.clause : schema.name);
}

std::set<std::string> declared_in(const FileSystem& files, const ContainedSchema& schema) {
  std::set<std::string> names;
  if (schema.damage && !schema.is_mended) return names;
  const Document document = Document::load(files, schema.path);
  for (const xmlNode* each : xml::child_elements(document.root())) {
    const xmlNode* node_name = xml::first_child(each, "NodeName");
    names.insert(node_name ? xml::own_text(node_name) : xml::attribute(each, "name").value_or(""));
  }
  return names;
}

// Among several, the one that shares most top-level names.
const ContainedSchema* most_similar(const FileSystem& files, const ContainedSchema& own, const Schemas& others) {
  if (others.size() < 2) return others.empty() ? nullptr : others[0];
  const std::set<std::string> names = declared_in(files, own);
  const auto score = [&](const ContainedSchema* other) {
    const auto is_shared = [&](const std::string& each) { return !each.empty() && names.contains(each); };
    return std::pair(std::ranges::count_if(declared_in(files, *other), is_shared), other->name == own.name);
  };
  return *std::ranges::max_element(others, {}, score);
}

void pair_by(const FileSystem& files, const std::function<std::string(const ContainedSchema&)>& key_of,
             Pair<Schemas>& left, SchemaPairs& pairs) {
  const auto like = [&](const ContainedSchema& own, size_t side) {
    Schemas found;
    std::ranges::copy_if(left.at(side), std::back_inserter(found),
                         [&](const ContainedSchema* each) { return key_of(*each) == key_of(own); });
    return found;
  };
  for (const ContainedSchema* own : Schemas(left[kOld])) {
    const ContainedSchema* other = most_similar(files, *own, like(*own, kNew));
    if (!other || most_similar(files, *other, like(*own, kOld)) != own) continue;
    pairs.push_back({own, other});
    std::erase(left[kOld], own);
    std::erase(left[kNew], other);
  }
}

bool is_one_file(const SessionFiles& files, const Container& container) {
  return container.schemas.size() == 1 && !container.wsdl && !files.containers.find(container.schemas[0].path);
}

}  // namespace

Container schemas_at(SessionFiles& files, const std::string& path) {
  if (const std::optional<std::string> container_path = container_named_by(files, path)) {
    Container container = open_container(files, *container_path);
    if (*container_path == path) return container;

    std::erase_if(container.schemas, [&](const ContainedSchema& each) { return each.path != path; });
    if (container.schemas.empty()) throw Error({path}, "the container has no such schema; xsdlift extract lists them");
    return container;
  }

  const Document document = Document::load(files, path);
  return {path,
          {{.name = std::string(last_step_of(path)),
            .path = path,
            .ns = collapse(xml::attribute(document.root(), "targetNamespace").value_or("")),
            .is_ddf = xml::local_name(document.root()) == "MgmtTree"}}};
}

std::vector<Pair<const ContainedSchema*>> pair_schemas(const SessionFiles& files,
                                                       const Pair<const Container*>& containers) {
  Pair<Schemas> left;
  for (const size_t side : {kOld, kNew}) {
    for (const ContainedSchema& each : containers.at(side)->schemas) left.at(side).push_back(&each);
  }
  if (left[kOld].size() == 1 && left[kNew].size() == 1) return {{left[kOld][0], left[kNew][0]}};

  SchemaPairs pairs;
  pair_by(
      files, [](const ContainedSchema& each) { return kind_and_namespace(each) + " " + each.name; }, left, pairs);
  pair_by(files, kind_and_namespace, left, pairs);
  pair_by(files, without_version, left, pairs);
  pair_by(files, kind_and_place, left, pairs);
  pair_by(files, &ContainedSchema::name, left, pairs);

  for (const size_t side : {kOld, kNew}) {
    if (!is_one_file(files, *containers.at(side))) continue;
    const ContainedSchema& file = containers.at(side)->schemas[0];
    if (pairs.empty())
      throw Error({file.path}, fmt::format("the other version has no schema of the namespace '{}'", file.ns));
    return pairs;
  }

  for (const ContainedSchema* each : left[kOld]) pairs.push_back({each, nullptr});
  for (const ContainedSchema* each : left[kNew]) pairs.push_back({nullptr, each});
  return pairs;
}

const ContainedSchema& one_schema_in(const Container& container) {
  std::vector<std::string> paths;
  for (const ContainedSchema& each : container.schemas) {
    if (!each.is_ddf) paths.push_back(each.path);
  }
  if (paths.size() == 1) return *std::ranges::find(container.schemas, paths[0], &ContainedSchema::path);
  throw Error(paths.empty() ? "no schema was found, only DDF"
                            : "it holds several schemas; name one of " + join_choices(paths, 30));
}

Pair<ContainedSchema> one_pair_in(SessionFiles& files, const Pair<std::string>& paths) {
  const Pair<Container> sides{schemas_at(files, paths[kOld]), schemas_at(files, paths[kNew])};
  SchemaPairs pairs = pair_schemas(files, {&sides[kOld], &sides[kNew]});
  const auto has_no_change = [&](const Pair<const ContainedSchema*>& each) {
    return !each[kOld] || !each[kNew] || files.read_unpadded(each[kOld]->path) == files.read_unpadded(each[kNew]->path);
  };
  if (pairs.size() > 1) std::erase_if(pairs, has_no_change);
  if (pairs.size() == 1) return {*pairs[0][kOld], *pairs[0][kNew]};
  return {one_schema_in(sides[kOld]), one_schema_in(sides[kNew])};
}

}  // namespace xsdlift::extract
