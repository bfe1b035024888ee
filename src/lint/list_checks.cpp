// Lists that break the custom of their own schema. A record is an element with children, and a list member is a record
// that can repeat. Say that three kinds of member have the attribute `index`, and
//
//   Group-Priority*  (Group-ID, priority)    has none: it lacks the index;
//   Relayed-Group    (Group-ID, code)        is a record about one group, as that member is: it is a list of one.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "lint/checks.h"

namespace xsdlift::lint {
namespace {

struct Records {
  std::vector<const Particle*> repeated;
  std::vector<const Particle*> single;
};

void collect_records(const Particle& particle, bool repeats, Records& found) {
  repeats = repeats || particle.occurs.max > 1;
  const bool is_record =
      particle.element && particle.element->type->holds_elements() && !particle.element->type->is_builtin();
  if (is_record && !is_extension(particle)) (repeats ? found.repeated : found.single).push_back(&particle);
  for (const Particle& child : particle.children) collect_records(child, repeats, found);
}

Records records_of(const Schema& schema) {
  Records records;
  for (const Type* type : own_types(schema)) collect_records(type->particle, false, records);
  return records;
}

// "Group-ID" for a record that begins with that child and has "Group" in its own name. Otherwise empty.
std::string subject_key(const Element& record) {
  const std::vector<const Particle*> leaves = record.type->particle.leaves();
  if (leaves.empty() || !leaves[0]->element || !leaves[0]->occurs.once()) return "";

  const std::string& key = leaves[0]->element->name.local;
  if (!key.ends_with("ID") && !key.ends_with("Id") && !key.ends_with("-id")) return "";
  std::string subject = lower_case(key.substr(0, key.size() - 2));
  if (subject.ends_with('-') || subject.ends_with('_')) subject.pop_back();
  return !subject.empty() && lower_case(record.name.local).find(subject) != std::string::npos ? key : "";
}

// Each with the list member that it resembles.
std::vector<std::pair<const Particle*, const Element*>> lists_of_one(const Records& records) {
  std::map<std::string, const Element*> members_by_key;
  std::set<const Type*> member_types;
  for (const Particle* each : records.repeated) {
    members_by_key.emplace(subject_key(*each->element), each->element);
    member_types.insert(each->element->type);
  }
  members_by_key.erase("");

  std::vector<std::pair<const Particle*, const Element*>> found;
  for (const Particle* each : records.single) {
    // One of the members' own type, such as a default, is single on purpose.
    const auto member = members_by_key.find(subject_key(*each->element));
    if (member != members_by_key.end() && !member_types.contains(each->element->type))
      found.emplace_back(each, member->second);
  }
  return found;
}

// One type for each kind. Anonymous copies under one name are one kind, and cannot outvote the others.
std::vector<const Type*> kinds_of_member(const Records& records) {
  std::set<std::pair<const Type*, QName>> seen;
  std::vector<const Type*> kinds;
  for (const Particle* each : records.repeated) {
    const Type* type = each->element->type;
    const auto kind =
        type->name.empty() ? std::pair<const Type*, QName>(nullptr, each->element->name) : std::pair(type, QName{});
    if (seen.insert(kind).second) kinds.push_back(type);
  }
  return kinds;
}

bool is_identifying(const Attribute& each) {
  const std::string name = lower_case(each.name.local);
  return name == "index" || name == "id" || name == "key";
}

// The child of the type's definition that brings `source` in: itself, or a reference to its group.
const xmlNode* written_in(const Type& type, const schema::Source& source) {
  for (const xmlNode* child : xml::child_elements(type.source.node)) {
    const auto group = xml::is_xsd(child, "attributeGroup")
                           ? xml::resolve_name(child, xml::attribute(child, "ref").value_or(""))
                           : std::nullopt;
    if (child == source.node && !xml::has_child_elements(child)) return child;
    if (group && xml::attribute(source.node->parent, "name") == group->local &&
        xml::child_elements(source.node->parent).size() == 1)
      return child;
  }
  return nullptr;
}

// What nearly all members of the schema's lists have.
struct Custom {
  std::string label;
  std::function<const schema::Source*(const Type&)> find;
  size_t count = 0;  // Of the kinds that have it.
};

Fix remedy_for_member(const Type& type, const std::vector<const Custom*>& lacking,
                      const std::vector<const Type*>& members) {
  Fix fix_hint{"declare it as the other list members do"};
  if (xml::first_child(type.source.node, "complexContent")) return fix_hint;
  std::vector<const xmlNode*> models;
  for (const Custom* custom : lacking) {
    const auto model = [&](const Type* each) {
      return each->source.document == type.source.document && custom->find(*each)
                 ? written_in(*each, *custom->find(*each))
                 : nullptr;
    };
    const auto other = std::ranges::find_if(members, model);
    if (other == members.end()) return fix_hint;
    models.push_back(model(*other));
  }
  fix_hint.apply = [models, node = type.source.node](splice::Editor& editor) {
    for (const xmlNode* model : models) editor.append_copy(node, model, xml::first_child(node, "anyAttribute"));
  };
  return fix_hint;
}

bool is_most(size_t count, const std::vector<const Type*>& kinds) {
  return count >= 2 && 3 * count >= 2 * kinds.size();
}

// The identifying attribute, and the anyAttribute. None where most lists have no such attribute.
std::vector<Custom> customs_of(const std::vector<const Type*>& kinds) {
  std::map<QName, size_t> names;
  for (const Type* type : kinds) {
    for (const Attribute& each : type->attributes) names[each.name] += is_identifying(each) ? 1 : 0;
  }
  const auto commonest = std::ranges::max_element(names, {}, [](const auto& entry) { return entry.second; });
  if (commonest == names.end() || !is_most(commonest->second, kinds)) return {};

  const QName name = commonest->first;
  std::vector<Custom> customs{
      {"the attribute " + name.display(),
       [name](const Type& type) { return type.attribute(name) ? &type.attribute(name)->source : nullptr; }},
      {"an anyAttribute", [](const Type& type) { return type.any_attribute ? &type.any_attribute->source : nullptr; }}};
  for (Custom& custom : customs)
    custom.count =
        static_cast<size_t>(std::ranges::count_if(kinds, [&](const Type* each) { return custom.find(*each); }));
  return customs;
}

std::optional<Diagnostic> check_member(const Element& element, std::string_view role,
                                       const std::vector<Custom>& customs, const std::vector<const Type*>& kinds) {
  const Type& type = *element.type;
  std::vector<const Custom*> lacking;
  std::vector<std::string> labels;
  for (const Custom& custom : customs) {
    if (!is_most(custom.count, kinds) || custom.find(type)) continue;
    lacking.push_back(&custom);
    labels.push_back(fmt::format("{} (which {} of the schema's {} kinds of list member have)", custom.label,
                                 custom.count, kinds.size()));
  }

  // Schemas open some types and not others on purpose, so that alone counts only where it is nearly the rule.
  const bool by_choice =
      customs[0].find(type) && kinds.size() - customs[1].count > std::max<size_t>(1, kinds.size() / 8);
  if (lacking.empty() || by_choice) return std::nullopt;
  return Diagnostic{type.name.empty() ? element.source : type.source, "",
                    fmt::format("{} {}, but lacks {}", element.name.display(), role, join(labels, " and ")),
                    remedy_for_member(type, lacking, kinds)};
}

}  // namespace

Diagnostics check_list_members(const Schema& schema) {
  const Records records = records_of(schema);
  const std::vector<const Type*> kinds = kinds_of_member(records);
  const std::vector<Custom> customs = customs_of(kinds);
  if (customs.empty()) return {};

  const std::vector<const Type*> own = own_types(schema);
  std::set<const Type*> unchecked(own.begin(), own.end());
  Diagnostics diagnostics;
  const auto check = [&](const Element& element, std::string_view role) {
    if (unchecked.erase(element.type) == 0) return;
    if (std::optional<Diagnostic> found = check_member(element, role, customs, kinds))
      diagnostics.push_back(std::move(*found));
  };
  for (const Particle* each : records.repeated) check(*each->element, "repeats");
  for (const auto& [single, member] : lists_of_one(records)) check(*single->element, "looks like a list member");
  return diagnostics;
}

Diagnostics check_lists_of_one(const Schema& schema) {
  const Records records = records_of(schema);
  if (customs_of(kinds_of_member(records)).empty()) return {};

  Diagnostics diagnostics;
  for (const auto& [single, member] : lists_of_one(records)) {
    const xmlNode* node = single->source.node;
    Fix fix_hint{R"(if it is a list, write minOccurs="0" maxOccurs="unbounded")"};
    if (!xml::is_xsd(node->parent, "all")) {
      fix_hint.apply = [node](splice::Editor& editor) {
        editor.set_attribute(node, "minOccurs", "0");
        editor.set_attribute(node, "maxOccurs", "unbounded");
      };
    }
    diagnostics.push_back(
        {single->source, "",
         fmt::format("{} can stand only once, though it begins with {}, as each member of the list of {} does",
                     single->element->name.display(), subject_key(*member), member->name.display()),
         fix_hint, member->source});
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
