#include "schema/definitions.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <array>
#include <ranges>
#include "base/text.h"
#include "schema/builtins.h"
#include "schema/overrides.h"

namespace xsdlift::schema {
namespace {

const char* clause_against_cycles(std::string_view tag) {
  if (tag == "simpleType") return "st-props-correct.2";
  if (tag == "complexType") return "ct-props-correct.3";
  if (tag == "element") return "e-props-correct.6";
  return tag == "attributeGroup" ? "src-attribute_group.3" : "mg-props-correct.2";
}

// Whether `user` is the xs:restriction or xs:extension of the definition itself, and not of a type inside it.
bool derives_definition(const SchemaNode& user) {
  const xmlNode* top = user.definition->place.node;
  return user.node->parent == top || (user.node->parent->parent == top && xml::is_xsd(top, "complexType"));
}

}  // namespace

std::optional<SymbolSpace> space_of(std::string_view tag) {
  if (tag == "simpleType" || tag == "complexType") return SymbolSpace::kType;
  const auto found = std::ranges::find(kSymbolSpaceNames, tag);
  if (tag == "type" || found == kSymbolSpaceNames.end()) return std::nullopt;
  return static_cast<SymbolSpace>(found - kSymbolSpaceNames.begin());
}

std::string spelled_out(const xmlNode* element) {
  std::set<std::string> attributes;
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    if (!each->ns && xml::local_name(each) != "id") {
      attributes.insert(fmt::format(" {}=\"{}\"", xml::local_name(each), collapse(xml::value_of(each))));
    }
  }
  std::string text = fmt::format("<{}{}>", xml::local_name(element), fmt::join(attributes, ""));
  for (const SchemaNode& child : SchemaNode{element}.children()) text += spelled_out(child.node);
  return text;
}

bool SchemaNode::is_top_level() const { return definition->place.node == node; }

SchemaNode SchemaNode::schema() const {
  const xml::SchemaFile* home = definition ? definition->home : file;
  return {home->document.root(), home};
}

std::optional<std::string> SchemaNode::get(std::string_view name) const {
  const auto value = raw(name);
  return value ? std::optional(std::string(trim(*value))) : std::nullopt;
}

bool SchemaNode::flag(std::string_view name) const {
  const auto value = get(name);
  return value == "true" || value == "1";
}

std::vector<SchemaNode> SchemaNode::children() const {
  std::vector<SchemaNode> places;
  for (const xmlNode* each = node->children; each; each = each->next) {
    if (xml::is_element(each) && xml::local_name(each) != "annotation" &&
        xml::namespace_of(each) == xml::kXsdNamespace) {
      places.push_back({each, file, definition});
    }
  }
  return places;
}

SchemaNode SchemaNode::child(std::string_view wanted) const {
  for (const xmlNode* each = node->children; each; each = each->next) {
    if (xml::is_xsd(each, wanted)) return {each, file, definition};
  }
  return {};
}

Definitions::Definitions(Schema& schema, std::optional<NamespaceMove> move) : schema_(schema), move_(std::move(move)) {
  const Overrides overrides(*schema.files);
  for (const SchemaNode& each : overrides.duplicates()) {
    report({"duplicate-declaration", "sch-props-correct.2"}, each,
           fmt::format("this xs:override has '{}' twice", each.get("name").value_or("")), "remove one of the two");
  }

  for (const xml::SchemaFile& file : schema.files->files) {
    const SchemaNode root{file.document.root(), &file};
    std::set<std::string>& imported = imported_[&file] = {target_namespace(root), std::string(xml::kXsdNamespace)};
    for (const SchemaNode& written : root.children()) {
      if (written.tag() == "import") imported.insert(moved(written.get("namespace").value_or("")));
      for (const SchemaNode& place : overrides.in_place_of(written)) add(place, file, false);
    }
  }

  std::set<const xml::SchemaFile*> visited;
  for (const xml::SchemaFile& file : schema.files->files) add_redefinitions(overrides, file, visited);
}

// A file's redefinitions go on top of those in the files that it redefines.
void Definitions::add_redefinitions(const Overrides& overrides, const xml::SchemaFile& file,
                                    std::set<const xml::SchemaFile*>& visited) {
  if (!visited.insert(&file).second) return;

  for (const SchemaNode& link : SchemaNode{file.document.root(), &file}.children()) {
    if (link.tag() != "redefine") continue;
    std::set<const xml::SchemaFile*> originals;
    if (const auto target = file.links.find(link.node); target != file.links.end()) {
      originals = files_within(schema_.files->files[target->second]);
    }

    if (schema_.is_11() && originals.contains(&file) && !link.children().empty()) {
      report({"circular-definition", "src-redefine"}, link, "the file that this redefines leads back to this file",
             "break the cycle", false);
    }

    for (const xml::SchemaFile& other : schema_.files->files) {
      if (originals.contains(&other)) add_redefinitions(overrides, other, visited);
    }
    for (const SchemaNode& written : link.children()) {
      for (const SchemaNode& place : overrides.in_place_of(written)) redefine(place, file, originals);
    }
  }
}

// The file, and those that it includes or redefines.
std::set<const xml::SchemaFile*> Definitions::files_within(const xml::SchemaFile& file) const {
  std::set<const xml::SchemaFile*> found{&file};
  for (std::vector<const xml::SchemaFile*> waiting{&file}; !waiting.empty();) {
    const xml::SchemaFile& next = *waiting.back();
    waiting.pop_back();
    for (const auto& [link, index] : next.links) {
      const xml::SchemaFile* linked = &schema_.files->files[index];
      if (!xml::is_xsd(link, "import") && found.insert(linked).second) waiting.push_back(linked);
    }
  }
  return found;
}

void Definitions::redefine(const SchemaNode& place, const xml::SchemaFile& home,
                           const std::set<const xml::SchemaFile*>& originals) {
  const size_t before = all_.size();
  add(place, home, true);
  if (all_.size() == before) return;

  const Definition& added = all_.back();
  const std::string what = fmt::format("the {} '{}'", name_of(added.symbol_space), added.name.local);
  if (originals.empty()) {
    report({"unresolved-reference", "src-redefine.1"}, place, what + " is redefined from a file that is missing",
           "put the file in its place");
  } else if (!added.redefined) {
    const char* clause = added.symbol_space == SymbolSpace::kType    ? "src-redefine.5"
                         : added.symbol_space == SymbolSpace::kGroup ? "src-redefine.6.2.1"
                                                                     : "src-redefine.7.2.1";
    report({"unresolved-reference", clause}, place, what + " is redefined, but that schema does not define it",
           "move it out of the xs:redefine", false);
  } else if (!originals.contains(added.redefined->home)) {
    report({"duplicate-declaration", "sch-props-correct.2"}, place,
           fmt::format("{} is also defined at {}, outside the redefined schema", what,
                       added.redefined->place.source().location().text()),
           "redefine it once, and from the file that defines it", false);
  }
}

void Definitions::add(SchemaNode place, const xml::SchemaFile& home, bool replaces) {
  const std::optional<SymbolSpace> defines = space_of(place.tag());
  if (!defines) return;
  const SymbolSpace space = *defines;
  const QName name{target_namespace(place), place.get("name").value_or("")};
  if (name.empty()) {
    return report({"invalid-declaration", "s4s-att-must-appear"}, place,
                  fmt::format("a top-level xs:{} has no name", place.tag()), "give it one");
  }
  const Definition*& current = current_[space][name];
  if (current && !replaces) {
    // The same file under two paths is common, and harmless.
    const bool is_elsewhere = current->place.file != place.file;
    if (is_elsewhere && current->place.file->document.text() == place.file->document.text()) return;

    const bool is_alike = is_elsewhere && spelled_out(current->place.node) == spelled_out(place.node);
    return report({"duplicate-declaration", "sch-props-correct.2"}, place,
                  fmt::format("the {} '{}' is already declared at {}", name_of(space), name.local,
                              current->place.source().location().text()),
                  "remove or rename one of the two", space != SymbolSpace::kNotation && !is_alike);
  }
  const std::string& label = *schema_.labels.insert(name_of(space) + " " + name.expanded()).first;
  Definition& added = all_.emplace_back(Definition{space, name, place, current, &label, &home});
  added.place.definition = &added;
  current = &added;
}

bool Definitions::is_current(const Definition& definition) const {
  return current_.at(definition.symbol_space).at(definition.name) == &definition;
}

std::set<QName> Definitions::names_in(SymbolSpace space) const {
  std::set<QName> names;
  for (const Definition& each : all_) {
    if (each.symbol_space == space) names.insert(each.name);
  }
  return names;
}

const Definition* Definitions::find(SymbolSpace space, const QName& name, const SchemaNode& user,
                                    bool may_mean_original) {
  const Definition* around = user.definition;
  const bool names_itself = around && around->redefined && around->symbol_space == space && around->name == name;
  if (may_mean_original && names_itself && (space != SymbolSpace::kType || derives_definition(user)))
    return around->redefined;

  const auto& known = current_[space];
  const auto found = known.find(name);
  if (found == known.end()) {
    report_undeclared(space, name, user);
  } else {
    check_imported(name, user);
  }
  return found == known.end() ? nullptr : found->second;
}

void Definitions::check_imported(const QName& name, const SchemaNode& user) {
  if (imported_.at(user.file).contains(name.ns) || imported_.at(user.schema().file).contains(name.ns)) return;
  report({"unresolved-reference", "src-resolve.4"}, user,
         fmt::format("'{}' is in a namespace that this file does not import", name.expanded()),
         name.ns.empty() ? "add <xs:import/>" : fmt::format("add <xs:import namespace=\"{}\"/>", name.ns), false,
         {{name, name}});
}

void Definitions::report_undeclared(SymbolSpace space, const QName& name, const SchemaNode& user) {
  const Citation cited{"unresolved-reference", "src-resolve"};
  const std::string message = fmt::format("the {} '{}' is not declared", name_of(space), name.expanded());
  for (const xml::MissingImport& missing : schema_.files->missing) {
    if (moved(missing.ns) != name.ns) continue;
    return report(cited, user, message, fmt::format("{} (named at {})", missing.advice(), missing.where.text()));
  }

  const std::vector<QName> alike = names_like(space, name);
  if (alike.empty()) {
    const bool is_element = space == SymbolSpace::kType && current_[SymbolSpace::kElement].contains(name);
    return report(cited, user, message,
                  is_element ? "that is the name of an element; refer to it with ref, or give its type a name"
                             : "declare it, or import the schema that does");
  }

  // A name in a third namespace may well be declared in a file that was forgotten.
  const auto is_near = [&](const std::string& ns) {
    return ns.empty() || ns == xml::kXsdNamespace || ns == target_namespace(user);
  };
  const bool is_certain = alike.size() == 1 && (alike[0].ns == name.ns || (is_near(name.ns) && is_near(alike[0].ns)));
  report(cited, user, message, fmt::format("write the name of '{}', if that is meant", alike[0].expanded()), true,
         is_certain ? std::optional(Pair<QName>{name, alike[0]}) : std::nullopt);
}

// Those that differ only in case or in their namespace.
std::vector<QName> Definitions::names_like(SymbolSpace space, const QName& name) const {
  const std::string wanted = lower_case(name.local);
  std::set<QName> alike;
  const auto consider = [&](std::string_view ns, const std::string& local) {
    if (local.size() == wanted.size() && lower_case(local) == wanted) alike.insert({std::string(ns), local});
  };
  for (const Definition& each : all_) {
    if (each.symbol_space == space) consider(each.name.ns, each.name.local);
  }
  if (space == SymbolSpace::kType) {
    for (const char* local : {"string", "anyType", "anySimpleType"}) consider(xml::kXsdNamespace, local);
    for (const auto& [local, type] : other_builtin_types(version())) consider(xml::kXsdNamespace, local);
  }
  return {alike.begin(), alike.end()};
}

QName Definitions::resolve(const SchemaNode& place, std::string_view written) {
  const size_t colon = written.find(':');
  const std::string_view prefix = colon == std::string_view::npos ? "" : written.substr(0, colon);
  const auto ns = xml::bound_namespace(place.node, prefix);
  if (!ns) {
    report({"unresolved-reference", "src-qname"}, place, fmt::format("the prefix of '{}' is not declared", written),
           fmt::format("add xmlns:{}", prefix));
  }
  const bool adopts = ns.value_or("").empty() && place.file->chameleon;
  return {moved(adopts ? place.file->target_namespace : std::string(ns.value_or(""))),
          std::string(written.substr(colon + 1))};
}

PrefixBindings Definitions::prefixes_in(const SchemaNode& place, std::string_view value) const {
  PrefixBindings prefixes;
  for (const std::string& word : split_words(value)) {
    const std::string prefix = word.substr(0, word.find(':') == std::string::npos ? 0 : word.find(':'));
    const auto ns = xml::bound_namespace(place.node, prefix);
    if (ns) prefixes[prefix] = ns->empty() ? "" : moved(std::string(*ns));
  }
  return prefixes;
}

QName Definitions::local_name_of(const SchemaNode& declaration) {
  const bool element = declaration.tag() == "element";
  auto form = declaration.get("form");
  if (!form) form = declaration.schema().get(element ? "elementFormDefault" : "attributeFormDefault");
  bool qualified = form == "qualified";
  if (move_ && move_->from.empty() && !move_->to.empty() && declaration.file->target_namespace.empty()) {
    qualified = element && move_->qualify_locals;
  }
  QName name{qualified ? target_namespace(declaration) : "", declaration.get("name").value_or("")};
  if (const auto written = declaration.get("targetNamespace")) name.ns = moved(*written);
  if (name.empty()) {
    report({"invalid-declaration", element ? "src-element.2.1" : "src-attribute.3.1"}, declaration,
           fmt::format("this xs:{} has neither name nor ref", declaration.tag()), "give it one of the two");
    name.local = "unnamed";
  }
  return name;
}

std::string Definitions::moved(const std::string& ns) const {
  if (!move_) return ns;
  if (ns == move_->from) return move_->to;
  if (const auto paired = move_->imported.find(ns); paired != move_->imported.end()) return paired->second;
  // A swap, so that no two names become one.
  return ns == move_->to ? move_->from : ns;
}

void Definitions::report(const Citation& cited, const SchemaNode& place, const std::string& message,
                         const std::string& fix, bool fatal, std::optional<Pair<QName>> meant) {
  const auto is_same = [&](const Defect& each) { return each.source.node == place.node && each.message == message; };
  const auto recent = std::min<ptrdiff_t>(std::ssize(schema_.defects), 64);
  if (std::any_of(schema_.defects.end() - recent, schema_.defects.end(), is_same)) return;

  const std::string damage = xml::explain_copy_damage(place.file->document.text(), xml::line_of(place.node));
  schema_.defects.push_back({cited.rule, cited.clause, place.source(), message, damage.empty() ? fix : damage.substr(2),
                             fatal, std::move(meant)});
}

CycleGuard::CycleGuard(Definitions& names, std::vector<const xmlNode*>& open, const SchemaNode& place)
    : open_(open), circular_(std::ranges::count(open, place.node) > 0) {
  constexpr size_t kMaxNesting = 256;
  if (open_.size() >= kMaxNesting) {
    throw Error(place.source().location(), fmt::format("definitions nest deeper than the limit of {}", kMaxNesting));
  }
  if (circular_) {
    names.report({"circular-definition", clause_against_cycles(place.tag())}, place,
                 fmt::format("'{}' is defined in terms of itself", place.get("name").value_or("this type")),
                 "break the cycle");
  }
  open_.push_back(place.node);
}

Uninterpreted uninterpreted_at(const SchemaNode& place, const std::string& name) {
  return {name, spelled_out(place.node), place.source()};
}

}  // namespace xsdlift::schema
