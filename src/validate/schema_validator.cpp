#include "validate/schema_validator.h"

#include <fmt/format.h>

#include <algorithm>
#include "schema/xsd_reader.h"
#include "validate/validator.h"

namespace xsdlift::validate {
namespace {

// A validator remembers each name that it has met, so one that has met too many is not used again.
constexpr size_t kMostKnownNames = 50'000;

const Element* declared_child(const Particle& particle, const xml::NameView& name) {
  for (const Element* each : particle.substitution_group()) {
    if (name.is(each->name)) return each;
  }
  for (const Particle& child : particle.children) {
    if (const Element* found = declared_child(child, name)) return found;
  }
  return nullptr;
}

}  // namespace

SchemaValidator::SchemaValidator(const Session& session, const std::string& path)
    : SchemaValidator(schema::load_schema(session, path)) {}

SchemaValidator::SchemaValidator(Schema schema) : schema_(std::move(schema)) {
  for (const xml::SchemaFile& file : schema_.files->files) namespaces_.insert(file.target_namespace);

  if (!schema_.uninterpreted.empty())
    throw Error(schema_.uninterpreted[0].source.location(), schema_.uninterpreted[0].name);
}

SchemaValidator::~SchemaValidator() = default;

std::unique_ptr<Validator> SchemaValidator::idle_validator() const {
  std::unique_ptr<Validator> validator = std::move(idle_.for_this_thread());
  if (!validator) validator = std::make_unique<Validator>(schema_);
  if (schema_.has_defects_set_aside) validator->refuse_defects();
  return validator;
}

SchemaValidator::Run::Run(const SchemaValidator& checker, Detail detail, ValidationObserver* observer)
    : checker_(checker), validator_(checker.idle_validator()), events_(*validator_) {
  validator_->begin(detail, observer);
}

SchemaValidator::Run::~Run() = default;

std::vector<Fault> SchemaValidator::Run::finish() {
  std::vector<Fault> found = validator_->take_faults();
  for (const Fault& each : found) {
    if (each.kind == Fault::Kind::kSchema)
      throw schema::UnusableSchema(each.demanded_by.location(), each.path() + ": " + each.message);
  }

  if (validator_->known_names() < kMostKnownNames) checker_.idle_.for_this_thread() = std::move(validator_);
  return found;
}

std::vector<Fault> SchemaValidator::faults(const xmlDoc* tree, ValidationObserver* observer) const {
  Run run(*this, Detail::kFirstFaults, observer);
  xml::walk_tree(tree, run.events());
  return run.finish();
}

bool SchemaValidator::is_valid(const xmlDoc* tree) const {
  Run run(*this, Detail::kVerdict);
  xml::walk_tree(tree, run.events());
  return run.finish().empty();
}

Blanks blanks_of(const Type* type) {
  if (!type || type == &schema::builtins().any_type) return Blanks::kUnknown;
  return type->content == Type::Content::kElements ? Blanks::kLayout : Blanks::kContent;
}

const Type* TreeTypes::of(const xmlNode* element) {
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    const auto named = xml::is_xsi_type(each) ? xml::resolve_name(element, xml::value_of(each)) : std::nullopt;
    if (const Type* type = named ? schema_.type(*named) : nullptr) return type;
  }

  // Most questions are about the members of one list.
  if (!last_.first || last_.first->parent != element->parent || last_.first->name != element->name ||
      last_.first->ns != element->ns)
    last_ = {element, declared_type(element)};
  return last_.second;
}

const Type* TreeTypes::declared_type(const xmlNode* element) {
  const xml::NameView name{xml::namespace_of(element), xml::local_name(element)};
  const Type* parent = xml::is_element(element->parent) ? of(element->parent) : nullptr;
  const Element* declaration = parent ? declared_child(parent->particle, name) : nullptr;
  if (!declaration) declaration = schema_.element(name.owned());
  return declaration ? declaration->type : nullptr;
}

}  // namespace xsdlift::validate
