#include "validate/assertion_checker.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::validate {
namespace {

using NodeKind = xpath::Node::Kind;

bool is_element_node(const std::unique_ptr<xpath::Node>& node) { return node->kind == NodeKind::kElement; }

}  // namespace

void AssertionChecker::begin_document() {
  open_.clear();
  scopes_.clear();
  root_.reset();
  names_.clear();
}

const xpath::Footprint& AssertionChecker::footprint_of(const Type& type) {
  if (const auto known = footprints_.find(&type); known != footprints_.end()) return known->second;
  xpath::Footprint footprint;
  for (const schema::XPath* each : type.assertions) footprint.add(values_.evaluator().parsed(*each));
  return footprints_[&type] = std::move(footprint);
}

// `depth` is that of the element, or of the attribute's element.
bool AssertionChecker::is_seen(Names names, const xml::NameView& name, size_t depth) const {
  const bool is_about_elements = names == &xpath::Footprint::elements || names == &xpath::Footprint::element_values;
  return std::ranges::any_of(scopes_, [&](const Scope& each) {
    const bool is_within = depth - each.depth <= each.footprint->depth && (depth > each.depth || !is_about_elements);
    return is_within && (each.footprint->*names).has(name);
  });
}

xml::NameView AssertionChecker::kept(const xml::NameView& name) {
  const auto keep = [&](std::string_view text) -> std::string_view {
    const auto known = names_.find(text);
    return known == names_.end() ? *names_.emplace(text).first : *known;
  };
  return {keep(name.ns), keep(name.local)};
}

void AssertionChecker::start(const xml::StartTag& tag, const Type* type) {
  const size_t depth = open_.size();
  Open element{.keeps_text = depth > 0 && open_.back().keeps_text,
               .has_assertions = type && !type->is_simple() && !type->assertions.empty()};
  if (depth == 0) root_ = std::make_unique<xpath::Node>();
  element.node = &(depth == 0 ? *root_ : *open_.back().node).add(NodeKind::kElement, kept(tag.name), ++order_);
  if (depth == 0) element.node->parent = nullptr;
  element.node->prefix = tag.prefix;
  element.node->type = type;
  if (is_seen(&xpath::Footprint::element_values, tag.name, depth)) element.keeps_text = true;
  if (element.has_assertions) {
    scopes_.push_back({depth, type, &footprint_of(*type), state_.other_faults(), order_});
    if (scopes_.back().footprint->reads_own_text) element.keeps_text = true;
  }

  for (const xml::AttributeView& each : tag.attributes) {
    if (!is_seen(&xpath::Footprint::attributes, each.name, depth)) continue;
    xpath::Node& attribute = element.node->add(NodeKind::kAttribute, kept(each.name), ++order_);
    attribute.prefix = each.prefix;
    attribute.text = each.value;
  }
  open_.push_back(std::move(element));
}

void AssertionChecker::text(std::string_view part) {
  xpath::Node& element = *open_.back().node;
  if (!open_.back().keeps_text || (element.type && element.type->content == Type::Content::kElements)) return;
  if (element.children.empty() || is_element_node(element.children.back())) element.add(NodeKind::kText, {}, ++order_);
  element.children.back()->text += part;
}

void AssertionChecker::set_value(const QName& attribute, const Type* type, std::string_view text,
                                 const xml::NameScope& scope) {
  xpath::Node& element = *open_.back().node;
  if (attribute.empty()) {
    if (!wants_content()) return;
    if (element.children.empty() && !text.empty()) this->text(text);  // A default.
    if (element.type->content != Type::Content::kSimple) return;
    if (type) element.value = values_.typed_value(*type, text, scope);
    if (type) open_.back().normalised_text = values_.normalised(*type, text, scope);
    if (!type) element.type = nullptr;
    return;
  }

  const xml::NameView name{attribute.ns, attribute.local};
  if (!type || !is_seen(&xpath::Footprint::attributes, name, open_.size() - 1)) return;
  const auto written = std::ranges::find(element.attributes, name, &xpath::Node::name);
  xpath::Node& node =
      written == element.attributes.end() ? element.add(NodeKind::kAttribute, name, ++order_) : **written;
  if (name.ns == xml::kXmlNamespace) node.prefix = "xml";
  node.type = type;
  node.value = values_.typed_value(*type, text, scope);
  node.text = values_.normalised(*type, text, scope);
}

void AssertionChecker::check(const Scope& scope, xpath::Node& element, const xml::NameScope& names) {
  // A test on content that has other faults would most likely repeat one of them.
  if (state_.has_enough_faults() || (state_.other_faults() > scope.earlier_faults && !state_.lists_every_fault()))
    return;

  // To its own tests, the element is the root, and has no type yet.
  const xpath::Context context{&element, std::exchange(element.value, {}), &names, order_ - scope.first_order,
                               state_.base_file};
  xpath::Node* const parent = std::exchange(element.parent, nullptr);
  const Type* const type = std::exchange(element.type, &schema::builtins().any_type);
  const bool is_nil = std::exchange(element.is_nil, false);
  for (const schema::XPath* test : scope.type->assertions) {
    try {
      if (values_.evaluator().holds(*test, context)) continue;
      const std::string facts = state_.is_brief() ? "" : values_.evaluator().explain(*test, context);
      state_.report(
          {.kind = Fault::Kind::kAssertion,
           .clause = "cvc-assertion",
           .message = fmt::format("the assertion '{}' does not hold{}{}", shorten(xpath::shown_text(test->text), 300),
                                  facts.empty() ? "" : ": ", facts),
           .demanded_by = test->source,
           .assertion = test});
    } catch (const schema::UnusableSchema& undecided) {
      state_.report({Fault::Kind::kSchema, "", undecided.cause(), test->source});
    }
  }
  element.value = context.value;
  element.parent = parent;
  element.type = type;
  element.is_nil = is_nil;
}

// Takes out what only the tests of a closed element saw.
void AssertionChecker::prune(xpath::Node& element, size_t depth) const {
  if (is_seen(&xpath::Footprint::element_values, element.name, depth)) return;
  for (const std::unique_ptr<xpath::Node>& child : element.children) prune(*child, depth + 1);
  std::erase_if(element.children, [&](const std::unique_ptr<xpath::Node>& child) {
    if (!is_element_node(child)) return true;
    return child->children.empty() && !is_seen(&xpath::Footprint::elements, child->name, depth + 1);
  });
}

void AssertionChecker::end(const xml::NameScope& scope) {
  const Open element = std::move(open_.back());
  open_.pop_back();
  xpath::Node& node = *element.node;
  if (element.has_assertions) {
    check(scopes_.back(), node, scope);
    scopes_.pop_back();
  }
  if (open_.empty()) return root_.reset();

  if (element.normalised_text && node.children.size() == 1) node.children[0]->text = *element.normalised_text;
  if (open_.back().keeps_text) return;
  if (element.has_assertions) prune(node, open_.size());
  if (node.children.empty() && !is_seen(&xpath::Footprint::elements, node.name, open_.size()))
    node.parent->children.pop_back();
}

}  // namespace xsdlift::validate
