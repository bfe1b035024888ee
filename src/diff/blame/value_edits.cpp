// Which edits of a simple type or a fixed value cause a failure. An edit is a cause if it alone refuses a valid text
// that the target refuses too. If maxLength falls from 9 to 3 and the pattern "[a-z]*" comes, "aaaa" shows the first
// edit and "1" the second.
#include <algorithm>

#include "base/text.h"
#include "diff/blame/blame.h"
#include "schema/builtins.h"

namespace xsdlift::diff {
namespace {

// What `target` demands by one facet alone.
Type only_facet(const changes::FacetEdit& edit, Direction direction) {
  const std::string& facet = edit.facet;
  const Type& source = *edit.types.at(direction);
  const Type& target = *edit.types.at(1 - direction);
  Type made = schema::restriction_of(facet == "whiteSpace" ? source : target);
  made.whitespace = target.whitespace;
  if (facet == "whiteSpace") return made;

  made.item_type = source.item_type;
  made.member_types = source.member_types;
  std::erase_if(made.facets, [&](const auto& entry) { return entry.first != facet; });
  std::erase_if(made.patterns, [&](const Facet& each) { return facet != "pattern" && !each.owner->is_builtin(); });
  if (facet != "enumeration") made.enumeration.reset();
  std::erase_if(made.assertions, [&](const schema::XPath* each) { return each != edit.assertions.at(1 - direction); });
  return made;
}

class ValueEditTest {
 public:
  ValueEditTest(datatypes::SimpleTypes& values, prove::ValueRules& rules, const Failure& failure, CauseSink& sink)
      : sink_(sink), rules_(rules), values_(values), pair_(failure.obligation.value) {
    if (!failure.instance) return;
    const QName& attribute = failure.obligation.subject;
    text_ = attribute.empty() ? failure.instance->content.text : failure.instance->attribute(attribute)->text;
  }

  bool is_explained() const { return is_explained_; }

  void test_facet(const changes::FacetEdit& edit, Direction direction) {
    if (!edit.can_narrow.at(direction)) return;
    test(edit.change, [&] {
      const Type& part = *edit.types.at(direction);
      const Type& demand = values_.keep(only_facet(edit, direction));
      return text_ ? instance_refused_by(demand, part) : texts_refused_by(demand, part);
    });
  }

  void test_type(ChangeId change) {
    prove::ValuePair retyped = pair_;
    if (pair_.target.value_constraint && pair_.target.value_constraint->fixed)
      retyped.target.value_constraint = nullptr;
    test(change, [&] { return texts_refused_by_both(retyped); });
  }

  void test_value_constraint(ChangeId change) {
    prove::ValuePair constrained = pair_;
    constrained.target = {.type = pair_.source.type,
                          .value_constraint = pair_.target.value_constraint,
                          .declared = pair_.source.declared};
    test(change, [&] { return texts_refused_by_both(constrained); });
  }

 private:
  void test(ChangeId change, const std::function<datatypes::RefusedTexts()>& find_refused) {
    if (change == kNoChange) return;
    if (!sink_.wants(change, false)) {
      is_explained_ = true;
      return;
    }

    const datatypes::RefusedTexts refused = find_refused();
    if (refused.none()) return;
    sink_.add({change, refused});
    is_explained_ = is_explained_ || !refused.texts.empty() || rules_.refused_texts(pair_).texts.empty();
  }

  bool has_default_for_empty() const {
    return pair_.can_be_empty_element && (pair_.source.value_constraint || pair_.target.value_constraint);
  }

  // `part` has the facet. It is the whole type, or the type of a list's items or of a union's member.
  datatypes::RefusedTexts instance_refused_by(const Type& demand, const Type& part) {
    const bool is_whole = &part == pair_.source.type;
    const auto is_refused = [&](const std::string& text) {
      return (is_whole || values_.accepts(part, text)) && !values_.accepts(demand, text);
    };
    const std::vector<std::string> texts =
        !is_whole && pair_.source.type->item_type ? split_words(*text_) : std::vector{*text_};
    return std::ranges::any_of(texts, is_refused) ? datatypes::RefusedTexts{{*text_}} : datatypes::RefusedTexts{};
  }

  datatypes::RefusedTexts texts_refused_by(const Type& demand, const Type& part) {
    const Type& source = rules_.with_fixed_value(pair_.source);
    const Type& target = rules_.with_fixed_value(pair_.target);
    const bool is_whole = &part == pair_.source.type;
    datatypes::RefusedTexts found =
        datatypes::find_refused_texts(values_, is_whole ? source : part, demand, is_whole && has_default_for_empty());
    if (found.none()) return {};

    // Another member of the union may take the text.
    const bool is_member = !is_whole && !source.member_types.empty();
    if (is_member && datatypes::find_refused_texts(values_, part, target, has_default_for_empty()).none()) return {};
    if (!is_whole && source.item_type) {
      const size_t length = std::max<size_t>(split_words(values_.example(source).value_or("")).size(), 1);
      for (std::string& text : found.texts) text = join(std::vector(length, text), " ");
    }

    std::erase_if(found.texts, [&](const std::string& text) {
      return !values_.read_as(source, source, text) || values_.read_as(target, source, text);
    });
    return found.none() ? rules_.refused_texts(pair_) : found;
  }

  // By the target of `edited`, and by the real target.
  datatypes::RefusedTexts texts_refused_by_both(const prove::ValuePair& edited) {
    if (text_) return accepts(edited.target, *text_) ? datatypes::RefusedTexts{} : datatypes::RefusedTexts{{*text_}};
    datatypes::RefusedTexts gap = rules_.refused_texts(edited);
    std::erase_if(gap.texts, [&](const std::string& text) { return accepts(pair_.target, text); });
    return gap;
  }

  bool accepts(const prove::ValuePair::Side& side, const std::string& text) {
    if (text.empty() && has_default_for_empty()) return rules_.accepts_empty_element(side);
    return values_.read_as(rules_.with_fixed_value(side), *pair_.source.type, text).has_value();
  }

  CauseSink& sink_;
  prove::ValueRules& rules_;
  datatypes::SimpleTypes& values_;
  const prove::ValuePair& pair_;
  std::optional<std::string> text_;  // Of the failure's instance.
  bool is_explained_ = false;
};

}  // namespace

Blame::Explained Blame::test_value_edits(const Failure& failure, CauseSink& sink) const {
  const changes::ValueDelta delta = suspects_.of_value(failure.node, failure.obligation.subject, failure.enclosing);
  const prove::ValuePair& pair = failure.obligation.value;

  // What is not interpreted may bear on every facet.
  if (!pair.source.type->uninterpreted.empty() || !pair.target.type->uninterpreted.empty()) {
    for (const changes::FacetEdit& edit : delta.facets)
      sink.add({edit.change, Cause::Undecided{value_rules_.refused_texts(pair).undecided}});
    return delta.facets.empty() ? Explained::kNo : Explained::kYes;
  }

  ValueEditTest test(context_.values, value_rules_, failure, sink);
  for (const changes::FacetEdit& edit : delta.facets) test.test_facet(edit, direction_);
  if (delta.facets.empty()) test.test_type(delta.type);
  test.test_value_constraint(delta.value_constraint);
  return test.is_explained() ? Explained::kYes : Explained::kNo;
}

}  // namespace xsdlift::diff
