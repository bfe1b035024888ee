// As an element opens, its parent's content model gives it a declaration, and that or xsi:type gives it a type. The
// attributes are checked then, the children as they come, and the text when the element closes. An element for which no
// type is found is skipped whole, so that one fault does not bring more.
#include "validate/validator.h"

#include <fmt/format.h>

#include "base/text.h"
#include "validate/child_messages.h"
#include "validate/value_messages.h"

namespace xsdlift::validate {
namespace {

constexpr size_t kLongText = size_t{1} << 20;

bool has_xml_base(const xml::StartTag& tag) {
  return std::ranges::count(tag.attributes, xml::NameView{xml::kXmlNamespace, "base"}, &xml::AttributeView::name) > 0;
}

ValueDeclaration demand_on_text(const Element& declaration, const Type& type) {
  static const QName no_attribute;
  const Type& declared = declaration.type->text_type();
  const bool is_typed =
      declaration.type->content == Type::Content::kSimple && &declared != &schema::builtins().any_simple_type;
  return {type.text_type(),
          declaration.value_constraint,
          is_typed ? declared : type.text_type(),
          declaration.source,
          no_attribute,
          declaration.nillable && !schema::is_undeclared(declaration)};
}

}  // namespace

void Validator::begin(Detail detail, ValidationObserver* observer, const Element* root) {
  root_ = root;
  value_validator_.assertions.begin_document();
  state_.begin_document(detail);
  children_.begin_document();
  value_validator_.ids.begin_document();
  value_validator_.keys.begin_document();
  value_validator_.observer = observer;
  open_.clear();
  skipped_depth_ = 0;
  state_.base_file.clear();
}

void Validator::name_file(const std::string& file) {
  if (schema_.is_11()) state_.base_file = file;
}

void Validator::start(const xml::StartTag& tag, const xml::NameScope& scope) {
  if (!state_.base_file.empty() && has_xml_base(tag)) state_.base_file.clear();
  if (skipped_depth_ > 0 || state_.has_enough_faults()) {
    state_.pass_over();
    return pass_over(tag);
  }

  const Element* declaration = declaration_for(state_.open(tag), tag);
  value_validator_.type_selector.forget_closed_elements();
  if (declaration && !declaration->alternatives.empty())
    declaration = value_validator_.type_selector.select(*declaration, tag, scope);
  if (declaration && declaration->abstract) state_.report(abstract_element(*declaration));

  const bool is_skipped = declaration == &schema::builtins().skipped_element;
  const bool is_usable = declaration && !is_skipped && !(declaration->abstract && declaration->type->abstract);
  const Type* type = is_usable ? attributes_.actual_type(*declaration, tag, scope) : nullptr;
  if (value_validator_.observer && declaration) value_validator_.observer->element(state_.number(), *declaration, type);
  if (type) check_meaning(*declaration, *type);
  if (!type && !is_skipped) state_.note_unread_part();
  if (!type) {
    locally_declared_type_ = nullptr;
    state_.close();
    return pass_over(tag);
  }

  if (locally_declared_type_) check_consistency(*declaration, *type, tag);
  AssertionChecker& assertions = value_validator_.assertions;
  if (assertions.is_recording() || (!type->assertions.empty() && !type->is_simple())) assertions.start(tag, type);

  value_validator_.keys.open(*declaration);
  attributes_.check(*type, tag, scope);
  const bool is_nil = attributes_.check_nil(*declaration, tag);
  if (is_nil && assertions.is_recording()) assertions.mark_nil();

  open_.push_back({declaration, type, is_nil ? Text::kForbidden : use_of_text(*declaration, *type), is_nil});
  if (type->holds_elements() && !is_nil) children_.open(*type);
  scope_ = &scope;
  text_.clear();
  long_text_.reset();
}

void Validator::check_meaning(const Element& declaration, const Type& type) {
  if (!state_.refuses_defects) return;
  state_.check_meaning(declaration.uninterpreted);
  state_.check_meaning(type.uninterpreted);
  // Any child could belong to a group that is not declared.
  for (const Particle* leaf : type.particle.leaves()) {
    if (leaf->element && xml::is_xsd(leaf->element->source.node, "group"))
      state_.check_meaning(leaf->element->uninterpreted);
  }
}

void Validator::check_consistency(const Element& declaration, const Type& type, const xml::StartTag& tag) {
  const Type& local = *std::exchange(locally_declared_type_, nullptr);
  if (type.derives_from(local) || (schema::is_undeclared(declaration) && !xsi_attribute(tag, "type"))) return;
  state_.report({Fault::Kind::kElement, "cvc-complex-type.5",
                 fmt::format("a wildcard gives the element {}, but its content model declares it with {}", type.label(),
                             local.label()),
                 open_.back().type->source});
}

void Validator::pass_over(const xml::StartTag& tag) {
  ++skipped_depth_;
  if (value_validator_.assertions.is_recording()) value_validator_.assertions.start(tag, nullptr);
}

const Element* Validator::declaration_for(const InternedName& name, const xml::StartTag& tag) {
  if (!open_.empty()) return declaration_of_child(open_.back(), name, tag);
  if (root_ || name.global) return root_ ? root_ : name.global;
  if (xsi_attribute(tag, "type")) return &schema::builtins().undeclared_element;

  state_.report(state_.is_brief() ? Fault{Fault::Kind::kElement} : undeclared_element(name.name, schema_, nullptr));
  return nullptr;
}

const Element* Validator::declaration_of_child(Open& parent, const InternedName& name, const xml::StartTag& tag) {
  parent.has_content = parent.has_children = true;
  const bool is_fixed = parent.declaration->value_constraint && parent.declaration->value_constraint->fixed;
  if (parent.is_nil || is_fixed || !parent.type->holds_elements()) {
    refuse_content(parent, fmt::format("'{}'", name.name.display()), Fault::Kind::kChild);
    return nullptr;
  }

  const auto [declaration, strict_wildcard, locally_declared_type] = children_.take(name);
  locally_declared_type_ = locally_declared_type;
  if (!strict_wildcard) return declaration;
  if (xsi_attribute(tag, "type")) return &schema::builtins().undeclared_element;

  state_.report(undeclared_element(name.name, schema_, strict_wildcard));
  return nullptr;
}

Validator::Text Validator::use_of_text(const Element& declaration, const Type& type) {
  if (type.content == Type::Content::kEmpty) return Text::kForbidden;
  if (type.content == Type::Content::kElements) return Text::kBlanksOnly;
  if (declaration.value_constraint || value_validator_.observer) return Text::kKept;
  if (type.content == Type::Content::kMixed) return Text::kFree;
  const bool is_wanted = value_validator_.keys.wants_content() || value_validator_.assertions.wants_content();
  return is_wanted || !value_validator_.values.accepts_any_text(type.text_type()) ? Text::kKept : Text::kFree;
}

void Validator::refuse_content(Open& element, const std::string& what, Fault::Kind kind) {
  const Type& type = *element.type;
  const bool is_stray_text = kind == Fault::Kind::kText && type.content == Type::Content::kElements && !element.is_nil;
  if (std::exchange(is_stray_text ? element.has_stray_text : element.has_wrong_content, true)) return;

  std::pair<const char*, const char*> reason{"cvc-elt.5.2.2.1", "has a fixed value"};
  if (type.content == Type::Content::kSimple)
    reason = {type.is_simple() ? "cvc-type.3.1.2" : "cvc-complex-type.2.2", "holds only text"};
  if (type.content == Type::Content::kEmpty) reason = {"cvc-complex-type.2.1", "must be empty"};
  if (is_stray_text) reason = {"cvc-complex-type.2.3", "holds only elements"};
  if (element.is_nil) reason = {"cvc-elt.3.2.1", "is nil"};

  const QName& name = state_.name_at(open_.size()).name;
  state_.report({element.is_nil ? Fault::Kind::kElement : kind, reason.first,
                 fmt::format("{} is not allowed in '{}', which {}", what, name.display(), reason.second),
                 type.source.node ? type.source : element.declaration->source});
}

void Validator::text(std::string_view part) {
  if (value_validator_.assertions.is_recording() && !part.empty()) value_validator_.assertions.text(part);
  if (skipped_depth_ > 0 || part.empty() || open_.empty()) return;

  Open& element = open_.back();
  element.has_content = true;
  if (element.text == Text::kKept) return keep_text(element, part);
  if (element.text == Text::kFree || (element.text == Text::kBlanksOnly && is_blank(part))) return;
  refuse_content(element, is_blank(part) ? "white space" : "the text " + quoted_value(trim(part)), Fault::Kind::kText);
}

void Validator::keep_text(const Open& element, std::string_view part) {
  if (element.has_children) return;
  text_ += part;
  if (text_.size() < kLongText) return;

  const Type& type = element.type->text_type();
  const bool is_fixed = element.declaration->value_constraint && element.declaration->value_constraint->fixed;
  const bool is_needed_whole = is_fixed || value_validator_.observer || value_validator_.keys.wants_content() ||
                               value_validator_.assertions.wants_content();
  if (!long_text_ && !is_needed_whole && datatypes::LongValue::can_check(value_validator_.values, type))
    long_text_.emplace(value_validator_.values, type);
  if (long_text_) long_text_->consume(text_, *scope_);
}

void Validator::end(const xml::NameScope& scope) {
  const bool is_checked = skipped_depth_ == 0 && !state_.has_enough_faults();
  if (is_checked) check_content(open_.back(), scope);
  if (value_validator_.assertions.is_recording()) value_validator_.assertions.end(scope);
  if (skipped_depth_ > 0) {
    --skipped_depth_;
    return;
  }

  if (is_checked) {
    value_validator_.keys.close();
    if (open_.size() == 1) value_validator_.ids.end_document();
  }
  state_.close();
  open_.pop_back();
}

void Validator::check_content(const Open& element, const xml::NameScope& scope) {
  const Type& type = *element.type;
  const Element& declaration = *element.declaration;
  if (type.holds_elements() && !element.is_nil) children_.close(element.has_wrong_content);

  if (value_validator_.keys.wants_content() && (type.content != Type::Content::kSimple || element.is_nil)) {
    const auto kind = type.content == Type::Content::kSimple ? FieldValue::Kind::kNil : FieldValue::Kind::kNotSimple;
    value_validator_.keys.add_content({.kind = kind, .is_nillable = declaration.nillable});
  }
  if (element.has_children) return value_validator_.keys.add_content({FieldValue::Kind::kNil});

  const bool takes_preset = declaration.value_constraint && !element.has_content && !element.is_nil;
  if (element.text != Text::kKept && !takes_preset) return;

  const ValueDeclaration demand = demand_on_text(declaration, type);
  if (takes_preset) return value_validator_.apply_default(demand, scope);
  if (!long_text_) return value_validator_.validate(demand, text_, scope);
  if (const auto mismatch = long_text_->finish(std::exchange(text_, {}), scope))
    value_validator_.report(demand, *mismatch);
}

}  // namespace xsdlift::validate
