// Each scope runs its selectors, and each target its fields, as a PathMatcher whose state is kept for each open
// element. An element that a selector picks is a target. It gathers the values of its fields, and as it closes, they go
// into the table of the constraint's scope. When the scope closes, its keyrefs are looked up. They see the keys of that
// element and of those inside it, so a table moves outwards for as long as an open keyref could use it.
//
// For a key with the selector "line" and the field "@sku" at <order>: order opens a scope, each line is a target, and
// its sku goes into the table as the line closes. A second line with that sku is a fault.
#include "validate/key_checker.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::validate {
namespace {

bool takes(const schema::NodePath::NameTest& step, const xml::NameView& name) {
  return (step.local.empty() || step.local == name.local) && (!step.ns || *step.ns == name.ns);
}

std::vector<const schema::NodePaths*> selectors_of(const Element& declaration) {
  std::vector<const schema::NodePaths*> selectors;
  selectors.reserve(declaration.constraints.size());
  for (const IdentityConstraint* each : declaration.constraints) selectors.push_back(&each->selector);
  return selectors;
}

std::string field_text(const IdentityConstraint& constraint, size_t field) {
  std::vector<const xmlNode*> fields = xml::child_elements(constraint.source.node);
  std::erase_if(fields, [](const xmlNode* each) { return !xml::is_xsd(each, "field"); });
  return "the field '" + collapse(xml::attribute(fields.at(field), "xpath").value_or("")) + "'";
}

}  // namespace

void KeyChecker::begin_document() {
  scopes_.clear();
  targets_.clear();
  selector_cursors_.clear();
  field_cursors_.clear();
  attribute_fields_.clear();
  content_fields_.clear();
  child_tables_.clear();
  open_keyrefs_.clear();
}

const IdentityConstraint& KeyChecker::constraint_of(const Target& target) const {
  return *scopes_[target.scope].node_tables[target.constraint].constraint;
}

KeyChecker::Selectors::Selectors(const Element& declaration) : matcher(selectors_of(declaration)) {
  for (const IdentityConstraint* constraint : declaration.constraints) {
    positions.try_emplace(constraint, fields.size());
    std::vector<const schema::NodePaths*> expressions;
    for (const schema::NodePaths& field : constraint->fields) expressions.push_back(&field);
    fields.emplace_back(expressions);
  }
}

// Takes the cursors of the parent to the current element. Gives the position of the first new one.
size_t KeyChecker::advance(std::vector<Cursor>& cursors) const {
  const size_t depth = state_.depth();
  const size_t end = cursors.size();
  size_t at = end;
  while (at > 0 && cursors[at - 1].depth + 1 == depth) --at;

  for (; at < end; ++at) {
    Cursor next = cursors[at];
    next.depth = depth;
    next.state = next.matcher->after(next.state, &state_.name_at(depth).name);
    if (next.state != schema::PathMatcher::kDead) cursors.push_back(next);
  }
  return end;
}

void KeyChecker::open(const Element& declaration) {
  attribute_fields_.clear();
  if (scopes_.empty() && declaration.constraints.empty()) return;

  const size_t first_selector = advance(selector_cursors_);
  const size_t first_field = advance(field_cursors_);
  if (!declaration.constraints.empty()) open_scope(declaration);
  for (size_t at = first_selector; at < selector_cursors_.size(); ++at) open_targets(selector_cursors_[at]);
  for (size_t at = first_field; at < field_cursors_.size(); ++at) note_fields(field_cursors_[at]);
}

void KeyChecker::open_scope(const Element& declaration) {
  Selectors& selectors = selectors_.try_emplace(&declaration, declaration).first->second;
  selector_cursors_.push_back({state_.depth(), scopes_.size(), &selectors.matcher, selectors.matcher.start()});

  Scope& scope = scopes_.emplace_back(Scope{state_.depth(), &selectors});
  scope.node_tables.reserve(declaration.constraints.size());
  for (const IdentityConstraint* constraint : declaration.constraints) {
    scope.node_tables.push_back({constraint});
    if (constraint->refers_to) ++open_keyrefs_[constraint->refers_to];
  }
}

void KeyChecker::open_targets(const Cursor& selectors) {
  for (const schema::PathMatcher::Match& match : selectors.matcher->matches(selectors.state)) {
    schema::PathMatcher& fields = scopes_[selectors.owner].selectors->fields[match.expression];
    field_cursors_.push_back({selectors.depth, targets_.size(), &fields, fields.start()});

    Target& target = targets_.emplace_back(
        Target{.depth = selectors.depth, .scope = selectors.owner, .constraint = match.expression});
    target.values.resize(constraint_of(target).fields.size());
  }
}

void KeyChecker::note_fields(const Cursor& fields) {
  for (const schema::PathMatcher::Match& match : fields.matcher->matches(fields.state)) {
    std::vector<FieldOfTarget>& list = match.attribute ? attribute_fields_ : content_fields_;
    list.push_back(
        {.depth = fields.depth, .target = fields.owner, .field = match.expression, .attribute = match.attribute});
  }
}

bool KeyChecker::wants_attribute(const xml::NameView& name) const {
  return std::ranges::any_of(attribute_fields_,
                             [&](const FieldOfTarget& each) { return takes(*each.attribute, name); });
}

void KeyChecker::add_attribute(const xml::NameView& name, const FieldValue& value) {
  const FieldOfTarget* last = nullptr;
  for (const FieldOfTarget& each : attribute_fields_) {
    const bool is_same_field = last && last->target == each.target && last->field == each.field;
    if (is_same_field || !takes(*each.attribute, name)) continue;
    fill(each, value);
    last = &each;
  }
}

void KeyChecker::add_content(const FieldValue& value) {
  for (; wants_content(); content_fields_.pop_back()) fill(content_fields_.back(), value);
}

void KeyChecker::fill(const FieldOfTarget& field, const FieldValue& value) {
  Target& target = targets_[field.target];
  const IdentityConstraint& constraint = constraint_of(target);
  const bool had_value = std::exchange(target.values[field.field], value).has_value();
  const auto refuse = [&](const char* clause, const char* cause) {
    if (std::exchange(target.is_reported, true)) return;
    report(constraint, clause, field_text(constraint, field.field) + cause, state_.place_at(target.depth));
  };

  if (had_value) refuse("3", " has more than one value");
  if (value.kind == FieldValue::Kind::kNotSimple) refuse("3", " is an element without a simple type");
  if (value.is_nillable && constraint.kind == IdentityConstraint::Kind::kKey) refuse("4.2.3", " is a nillable element");
}

void KeyChecker::close() {
  const size_t depth = state_.depth();
  while (!selector_cursors_.empty() && selector_cursors_.back().depth == depth) selector_cursors_.pop_back();
  while (!field_cursors_.empty() && field_cursors_.back().depth == depth) field_cursors_.pop_back();
  for (; !targets_.empty() && targets_.back().depth == depth; targets_.pop_back()) close_target(targets_.back());

  const bool ends_scope = !scopes_.empty() && scopes_.back().depth == depth;
  if (!ends_scope && (child_tables_.empty() || child_tables_.back().depth < depth)) return;

  std::map<const IdentityConstraint*, Table> tables;
  for (; !child_tables_.empty() && child_tables_.back().depth == depth; child_tables_.pop_back()) {
    Table& table = tables[child_tables_.back().key] = std::move(child_tables_.back().table);
    std::erase_if(table, [](const auto& each) { return each.second.is_conflicting; });
  }

  if (ends_scope) {
    close_scope(scopes_.back(), tables);
    scopes_.pop_back();
  }
  for (auto& [key, table] : tables) {
    if (is_referred_to(*key)) pass_to_parent(*key, std::move(table));
  }
}

void KeyChecker::close_target(Target& target) {
  if (target.is_reported) return;
  Scope& scope = scopes_[target.scope];
  NodeTable& node_table = scope.node_tables[target.constraint];
  const IdentityConstraint& constraint = *node_table.constraint;

  std::string key;
  std::vector<std::string> shown;
  for (size_t field = 0; field < target.values.size(); ++field) {
    std::optional<FieldValue>& value = target.values[field];
    if (!value || (value->kind != FieldValue::Kind::kValue && value->kind != FieldValue::Kind::kUntyped)) {
      const bool is_needed = constraint.kind == IdentityConstraint::Kind::kKey && !state_.has_unread_part();
      if (is_needed) report(constraint, "4.2.1", field_text(constraint, field) + " is missing");
      return;
    }
    key.append(value->canonical).push_back('\0');
    shown.push_back(std::move(value->shown));
  }

  const auto is_untyped = [](const auto& each) { return each->kind == FieldValue::Kind::kUntyped; };
  if (std::ranges::any_of(target.values, is_untyped)) return;

  if (constraint.refers_to) {
    const auto beside = scope.selectors->positions.find(constraint.refers_to);
    if (beside != scope.selectors->positions.end() && scope.node_tables[beside->second].keys.contains(key)) return;
    return node_table.references.push_back({std::move(key), join(shown, ", "), state_.place()});
  }

  const auto [first, is_new] = node_table.keys.try_emplace(std::move(key), Entry{state_.line()});
  if (is_new) return;
  const std::string where = first->second.line > 0 ? fmt::format(", first at line {}", first->second.line) : "";
  report(constraint, constraint.kind == IdentityConstraint::Kind::kKey ? "4.2.2" : "4.1",
         fmt::format("{} is used twice{}", join(shown, ", "), where));
}

void KeyChecker::close_scope(Scope& scope, std::map<const IdentityConstraint*, Table>& inherited) {
  for (NodeTable& each : scope.node_tables) {
    if (each.keys.empty() || !is_referred_to(*each.constraint)) continue;
    Table& table = inherited[each.constraint];
    if (table.size() < each.keys.size()) table.swap(each.keys);
    table.merge(each.keys);
  }

  for (NodeTable& each : scope.node_tables) {
    const IdentityConstraint* key = each.constraint->refers_to;
    if (!key) continue;
    --open_keyrefs_[key];

    for (Reference& reference : each.references) {
      if (inherited[key].contains(reference.key) || state_.has_unread_part()) continue;
      report(*each.constraint, "4.3", fmt::format("'{}' has no entry {}", key->name.local, reference.shown),
             std::move(reference.place));
    }
  }
}

bool KeyChecker::is_referred_to(const IdentityConstraint& key) const {
  const auto found = open_keyrefs_.find(&key);
  return found != open_keyrefs_.end() && found->second > 0;
}

void KeyChecker::pass_to_parent(const IdentityConstraint& key, Table table) {
  const size_t depth = state_.depth() - 1;
  for (auto each = child_tables_.rbegin(); each != child_tables_.rend() && each->depth == depth; ++each) {
    if (each->key != &key) continue;

    // What stays behind is in both.
    each->table.merge(table);
    for (const auto& [value, entry] : table) each->table[value].is_conflicting = true;
    return;
  }
  child_tables_.push_back({depth, &key, std::move(table)});
}

void KeyChecker::report(const IdentityConstraint& constraint, const char* clause, const std::string& cause,
                        std::shared_ptr<const ElementPlace> place) {
  const std::string message =
      fmt::format("xs:{} '{}': {}", xml::local_name(constraint.source.node), constraint.name.local, cause);
  state_.report({Fault::Kind::kIdentity,
                 fmt::format("cvc-identity-constraint.{}", clause),
                 message,
                 constraint.source,
                 {},
                 &constraint,
                 std::move(place)});
}

}  // namespace xsdlift::validate
