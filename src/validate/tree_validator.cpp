#include "validate/tree_validator.h"

namespace xsdlift::validate {
namespace {

// An item that was read from a document has its prefixes and entities. A generated one holds its names expanded, and
// gets its entities declared as it is written.
class ItemScope : public xml::NodeScope {
 public:
  explicit ItemScope(const xmlNode* element) : xml::NodeScope(element), is_generated_(!element) {}

  bool takes_expanded_names() const override { return is_generated_; }
  bool has_unparsed_entity(std::string_view name) const override {
    return is_generated_ || xml::NodeScope::has_unparsed_entity(name);
  }

 private:
  bool is_generated_;
};

class ItemWalk : public ValidationObserver {
 public:
  explicit ItemWalk(Validator& validator) : validator_(validator) {}

  void visit(ElementItem& item) {
    items_.push_back(&item);
    item.declaration = nullptr;
    item.type = item.content.type = nullptr;

    attributes_.clear();
    for (auto& [name, value] : item.attributes) {
      value.type = nullptr;
      attributes_.push_back({{name.ns, name.local}, value.text});
    }

    for (const xmlAttr* written = item.node ? item.node->properties : nullptr; written; written = written->next) {
      const xml::NameView name{xml::namespace_of(written), xml::local_name(written)};
      const auto found = std::ranges::find(attributes_, name, &xml::AttributeView::name);
      if (found != attributes_.end()) found->prefix = xml::prefix_of(written);
    }
    const ItemScope scope(item.node);
    validator_.start({{item.name.ns, item.name.local}, attributes_, {}, item.node ? xml::prefix_of(item.node) : ""},
                     scope);
    validator_.text(item.content.text);
    for (ElementItem& child : item.children) visit(child);
    validator_.end(scope);
  }

  const ElementItem* item_at(const ElementPlace& place) const { return items_.at(place.number); }

 private:
  void element(uint64_t number, const Element& declaration, const Type* type) override {
    items_.at(number)->declaration = &declaration;
    items_.at(number)->type = type;
  }

  void attribute(uint64_t number, const QName& name, const TypedValue& value) override {
    if (!value.is_default && name.ns != xml::kXsiNamespace) items_.at(number)->attribute(name)->type = value.type;
  }

  void content(uint64_t number, const TypedValue& value) override {
    if (!value.is_default) items_.at(number)->content.type = value.type;
  }

  Validator& validator_;
  std::vector<ElementItem*> items_;
  std::vector<xml::AttributeView> attributes_;
};

}  // namespace

std::vector<ElementFault> TreeValidator::validate(ElementItem& root, const Element* declaration) {
  ItemWalk walk(*validator_);
  validator_->begin(Detail::kEveryFault, &walk, declaration);
  walk.visit(root);

  std::vector<ElementFault> faults;
  for (Fault& each : validator_->take_faults()) {
    const bool is_of_child = each.kind == Fault::Kind::kChild;
    faults.push_back({is_of_child ? Fault::Kind::kChildren : each.kind,
                      walk.item_at(is_of_child ? *each.place->parent : *each.place), each.path() + ": " + each.message,
                      std::move(each.attribute), each.constraint, each.assertion});
  }
  return faults;
}

std::optional<std::string> TreeValidator::key_of(ElementItem& item, const IdentityConstraint& constraint) {
  std::string key;
  for (const schema::NodePaths& field : constraint.fields) {
    const std::vector<SimpleValue*> found = language::select_values(item, field);
    const Attribute* absent = nullptr;
    if (found.empty() && item.type && field.size() == 1 && field[0].steps.empty() && field[0].attribute) {
      absent = item.type->attribute({field[0].attribute->ns.value_or(""), field[0].attribute->local});
    }
    if (found.size() != 1 && !(absent && absent->value_constraint)) return std::nullopt;

    const SimpleValue value = absent ? SimpleValue{absent->value_constraint->value, absent->type} : *found[0];
    const bool is_valid = value.type && values_.accepts(*value.type, value.text);
    key.append(is_valid ? values_.canonical(*value.type, value.text) : value.text).push_back('\0');
  }
  return key;
}

}  // namespace xsdlift::validate
