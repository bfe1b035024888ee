#include "schema/definitions.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift {
namespace {

std::string space_of(std::string_view tag) {
  if (tag == "simpleType" || tag == "complexType") return "type";
  const bool defines = tag == "element" || tag == "attribute" || tag == "group" || tag == "attributeGroup";
  return defines ? std::string(tag) : "";
}

// The element with its attributes and children, on one line, for comparing what is not interpreted.
std::string spelled_out(const Place& place) {
  std::set<std::string> attributes;
  for (const xmlAttr* each = place.node->properties; each; each = each->next) {
    if (!each->ns && local_name(each) != "id") {
      attributes.insert(fmt::format(" {}=\"{}\"", local_name(each), collapse(value_of(each))));
    }
  }
  std::string text = fmt::format("<{}{}>", place.tag(), fmt::join(attributes, ""));
  for (const Place& child : place.children()) text += spelled_out(child);
  return text;
}

}  // namespace

std::optional<std::string> Place::get(std::string_view name) const {
  const auto value = raw(name);
  return value ? std::optional(std::string(trim(*value))) : std::nullopt;
}

bool Place::flag(std::string_view name) const {
  const auto value = get(name);
  return value == "true" || value == "1";
}

std::vector<Place> Place::children() const {
  std::vector<Place> places;
  for (const xmlNode* each = node->children; each; each = each->next) {
    if (is_element(each) && local_name(each) != "annotation" && namespace_of(each) == kXsdNamespace) {
      places.push_back({each, file, definition});
    }
  }
  return places;
}

Place Place::child(std::string_view wanted) const {
  for (const xmlNode* each = node->children; each; each = each->next) {
    if (is_xsd(each, wanted)) return {each, file, definition};
  }
  return {};
}

Definitions::Definitions(Schema& schema, std::optional<NamespaceMove> move) : schema_(schema), move_(std::move(move)) {
  std::vector<Place> redefinitions;
  for (const SchemaFile& file : schema.files->files) {
    const Place root{file.document.root(), &file};
    if (root.get("defaultAttributes")) {
      schema.unsupported.push_back({"defaultAttributes", *root.get("defaultAttributes"), root.source()});
    }
    for (const Place& place : root.children()) {
      if (place.tag() == "redefine" || place.tag() == "override") redefinitions.push_back(place);
      if (place.tag() == "override" || place.tag() == "defaultOpenContent") {
        schema.unsupported.push_back(unsupported_at(place, fmt::format("xs:{}", place.tag())));
      }
      add(place, false);
    }
  }
  // A file is loaded before those that it redefines, and its redefinitions go on top of theirs.
  std::ranges::reverse(redefinitions);
  for (const Place& redefinition : redefinitions) {
    for (const Place& place : redefinition.children()) add(place, true);
  }
}

void Definitions::add(Place place, bool replaces) {
  const std::string space = space_of(place.tag());
  if (space.empty()) return;
  const QName name{target_namespace(place), place.get("name").value_or("")};
  if (name.empty()) {
    return report("invalid-declaration", place, fmt::format("a top-level xs:{} has no name", place.tag()),
                  "give it one");
  }
  const Definition*& current = current_[space][name];
  if (current && !replaces) {
    // The same file under two paths is common, and harmless.
    if (current->place.file != place.file && spelled_out(current->place) == spelled_out(place)) return;
    return report("duplicate-declaration", place,
                  fmt::format("the {} '{}' is already declared at {}", space, name.local,
                              current->place.source().location().text()),
                  "remove or rename one of the two");
  }
  const std::string& label = *schema_.labels.insert(space + " " + name.expanded()).first;
  Definition& added = all_.emplace_back(Definition{space, name, place, current, &label});
  added.place.definition = &added;
  current = &added;
}

bool Definitions::is_current(const Definition& definition) const {
  return current_.at(definition.space).at(definition.name) == &definition;
}

const Definition* Definitions::find(const std::string& space, const QName& name, const Place& user,
                                    bool may_mean_original) {
  const Definition* around = user.definition;
  if (may_mean_original && around && around->redefined && around->space == space && around->name == name) {
    return around->redefined;
  }
  const auto& known = current_[space];
  if (const auto found = known.find(name); found != known.end()) return found->second;
  const std::string message = fmt::format("the {} '{}' is not declared", space, name.expanded());
  for (const MissingImport& missing : schema_.files->missing) {
    if (moved(missing.ns) != name.ns) continue;
    report("unresolved-reference", user, message,
           fmt::format("{} (named at {})", missing.advice(), missing.where.text()));
    return nullptr;
  }
  const auto alike = std::ranges::find_if(
      known, [&](const auto& entry) { return lower_case(entry.first.local) == lower_case(name.local); });
  report("unresolved-reference", user, message,
         alike == known.end() ? "declare it, or import the schema that does"
                              : fmt::format("write the name of '{}', if that is meant", alike->first.expanded()));
  return nullptr;
}

QName Definitions::resolve(const Place& place, std::string_view written) {
  const size_t colon = written.find(':');
  const std::string_view prefix = colon == std::string_view::npos ? "" : written.substr(0, colon);
  const auto ns = bound_namespace(place.node, prefix);
  if (!ns) {
    report("unresolved-reference", place, fmt::format("the prefix of '{}' is not declared", written),
           fmt::format("add xmlns:{}", prefix));
  }
  const bool adopts = ns.value_or("").empty() && place.file->chameleon;
  return {moved(adopts ? place.file->target_namespace : std::string(ns.value_or(""))),
          std::string(written.substr(colon + 1))};
}

QName Definitions::local_name_of(const Place& declaration) {
  const bool element = declaration.tag() == "element";
  auto form = declaration.get("form");
  if (!form) form = declaration.schema().get(element ? "elementFormDefault" : "attributeFormDefault");
  bool qualified = form == "qualified";
  if (move_ && move_->from.empty() && declaration.file->target_namespace.empty()) {
    qualified = element && move_->qualify_locals;
  }
  QName name{qualified ? target_namespace(declaration) : "", declaration.get("name").value_or("")};
  if (name.empty()) {
    report("invalid-declaration", declaration, fmt::format("this xs:{} has neither name nor ref", declaration.tag()),
           "give it one of the two");
    name.local = "unnamed";
  }
  return name;
}

std::string Definitions::moved(const std::string& ns) const {
  if (!move_) return ns;
  if (ns == move_->from) return move_->to;
  // A swap, so that no two names become one.
  return ns == move_->to ? move_->from : ns;
}

void Definitions::report(const std::string& rule, const Place& place, const std::string& message,
                         const std::string& fix, bool fatal) {
  const std::string damage = explain_copy_damage(place.file->document.text(), line_of(place.node));
  schema_.defects.push_back({rule, place.source(), message, damage.empty() ? fix : damage.substr(2), fatal});
}

Visit::Visit(Definitions& names, std::vector<const xmlNode*>& open, const Place& place)
    : open_(open), circular_(std::ranges::count(open, place.node) > 0) {
  constexpr size_t kMaxNesting = 256;
  if (open_.size() >= kMaxNesting) {
    throw Error(place.source().location(), fmt::format("definitions nest deeper than the limit of {}", kMaxNesting));
  }
  if (circular_) {
    names.report("circular-definition", place,
                 fmt::format("'{}' is defined in terms of itself", place.get("name").value_or("this type")),
                 "break the cycle");
  }
  open_.push_back(place.node);
}

Unsupported unsupported_at(const Place& place, const std::string& name) {
  return {name, spelled_out(place), place.source()};
}

}  // namespace xsdlift
