#include "language/document_checker.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/builtins.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

constexpr size_t kMaxProblems = 100;

bool has_references(const Schema& schema) {
  const auto is_reference = [](const Type* type) { return identity_of(*type) == Identity::kReference; };
  const auto refers = [&](const Type& type) {
    return is_reference(&type.text_type()) || std::ranges::any_of(type.text_type().members, is_reference);
  };
  const auto attribute_refers = [&](const Attribute& each) { return refers(*each.type); };
  return std::ranges::any_of(schema.all_elements, [&](const Element& each) { return refers(*each.type); }) ||
         std::ranges::any_of(schema.all_types,
                             [&](const Type& each) { return std::ranges::any_of(each.attributes, attribute_refers); });
}

}  // namespace

DocumentChecker::DocumentChecker(const std::string& path, const std::vector<std::string>& catalogs)
    : schema_(load_schema(path, catalogs)), has_references_(has_references(schema_)) {
  if (const auto constructs = schema_.all_unsupported(); !constructs.empty()) {
    const Unsupported* construct = constructs.front();
    throw Error(construct->source.location(),
                fmt::format("{} is XSD 1.1, and documents can only be validated against XSD 1.0", construct->name));
  }
  try {
    compiled_.emplace(*schema_.files);
  } catch (const Error&) {
    // Bad patterns would otherwise come to light only with some later document.
    Values values;
    for (const Type& type : schema_.all_types) {
      for (const Facet& pattern : type.patterns) values.pattern(pattern.value, pattern.source);
    }
  }
}

std::vector<Problem> DocumentChecker::review(xmlDoc* tree) const {
  std::unique_ptr<Reviewer> reviewer;
  if (const std::lock_guard lock(mutex_); !idle_.empty()) {
    reviewer = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!reviewer) reviewer = std::make_unique<Reviewer>(schema_);
  Item root = Item::from(xmlDocGetRootElement(tree));
  std::vector<Problem> problems;
  for (const Fault& fault : reviewer->validator.validate(root)) {
    if (problems.size() == kMaxProblems) break;
    problems.push_back({fault.item->node, fmt::format("Element '{}': {}.", fault.item->name.display(), fault.message)});
  }
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(reviewer));
  return problems;
}

std::vector<Problem> DocumentChecker::problems(xmlDoc* tree) const {
  if (!compiled_) return review(tree);
  std::vector<Problem> found = compiled_->validate(tree);
  if (found.empty() ? !has_references_ : std::ranges::none_of(found, &Problem::about_value)) return found;
  std::vector<Problem> reviewed = review(tree);
  std::erase_if(found, [&](const Problem& problem) {
    const xmlNode* element = problem.node && !is_element(problem.node) ? problem.node->parent : problem.node;
    return reviewed.empty() || (problem.about_value && std::ranges::count(reviewed, element, &Problem::node) == 0);
  });
  return found.empty() ? reviewed : found;
}

Blanks DocumentChecker::blanks_in(const xmlNode* element) const {
  const Type* type = type_at(element);
  if (!type || type == &builtins().any_type) return Blanks::kUnknown;
  return type->content == Type::Content::kElements ? Blanks::kLayout : Blanks::kContent;
}

const Type* DocumentChecker::type_at(const xmlNode* element) const {
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    const auto named = is_xsi_type(each) ? resolve_name(element, value_of(each)) : std::nullopt;
    if (const Type* type = named ? schema_.type(*named) : nullptr) return type;
  }

  const QName name = name_of(element);
  const Type* parent = is_element(element->parent) ? type_at(element->parent) : nullptr;
  for (const Particle* leaf : parent ? parent->particle.leaves() : std::vector<const Particle*>{}) {
    const Element* declaration = leaf->element ? schema_.declaration_for(*leaf, name) : nullptr;
    if (declaration) return declaration->type;
  }
  const Element* global = schema_.element(name);
  return global ? global->type : nullptr;
}

}  // namespace xsdlift
