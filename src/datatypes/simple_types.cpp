#include "datatypes/simple_types.h"

#include <algorithm>

#include "base/text.h"
#include "datatypes/disputed_spellings.h"
#include "datatypes/name_values.h"
#include "datatypes/neighbours.h"
#include "datatypes/suggested_texts.h"
#include "datatypes/value_classes.h"
#include "language/content.h"
#include "language/primitives.h"
#include "schema/builtins.h"

namespace xsdlift::datatypes {
namespace {

void append(std::vector<std::string>& texts, std::vector<std::string> more) {
  std::ranges::move(more, std::back_inserter(texts));
}

void collect_listed_namespaces(ValueLanguages& languages, const Type& type, std::set<std::string>& namespaces) {
  for (const std::string& text : type.enumeration ? languages.listed_values(type) : std::vector<std::string>{}) {
    for (const std::string& word : split_words(text)) namespaces.insert(QName::from_expanded(word).ns);
  }
  if (type.item_type) collect_listed_namespaces(languages, *type.item_type, namespaces);
  for (const Type* member : type.member_types) collect_listed_namespaces(languages, *member, namespaces);
}

}  // namespace

std::optional<std::string> SimpleTypes::read_as(const Type& reader, const Type& type, const std::string& text) {
  const WrittenValue written = as_written(type, text);
  const ModelScope scope(&written.prefixes, type.may_hold_entities());
  if (!checker_.accepts(reader, written.text, scope)) return std::nullopt;
  return checker_.canonical(reader, written.text, scope);
}

std::vector<const xpath::Expr*> SimpleTypes::conditions_of(const Type& type) {
  std::vector<const xpath::Expr*> conditions;
  for (const schema::XPath* each : type.assertions)
    std::ranges::copy(xpath::conjuncts_of(evaluator().parsed(*each)), std::back_inserter(conditions));
  return conditions;
}

bool SimpleTypes::meets(const Type& type, std::string_view text, const xpath::Expr& condition) {
  return evaluator().truth_of(condition, {.value = typed_value(type, text)}) == xpath::Truth::kTrue;
}

std::string SimpleTypes::text_of(const Type& type, const ValueConstraint& value_constraint) {
  return checker_.with_names_expanded(type, value_constraint.value, ModelScope(&value_constraint.prefixes));
}

const Type& SimpleTypes::with_value_constraint(const Type& type, const std::optional<ValueConstraint>& value_constraint,
                                               const Type* declared) {
  if (!value_constraint || !value_constraint->fixed) return type;
  const Type& reader = declared ? *declared : type;
  const std::string text = text_of(reader, *value_constraint);
  const Type*& known = fixed_[{&type, &reader, text}];
  if (known) return *known;

  // The fixed value takes the place of the type's own enumeration, so it has to be in that.
  schema::Enumeration listed{{text}, &keep(schema::restriction_of(reader))};
  const auto is_fixed_value = [&](const std::string& each) {
    const Type& lister = *type.enumeration->owner->base;
    return accepts(reader, text) && accepts(lister, each) && canonical(lister, each) == canonical(reader, text);
  };
  if (type.enumeration && std::ranges::none_of(languages_.listed_values(type), is_fixed_value)) listed.values.clear();

  Type& narrowed = made_.emplace_back(schema::restriction_of(type));
  narrowed.source = type.source;
  narrowed.enumeration = std::make_shared<schema::Enumeration>(std::move(listed));
  return *(known = &narrowed);
}

std::vector<std::string> SimpleTypes::texts_for(const Type& type, const Word& word) {
  if (!type.may_hold_names()) return {to_utf8(word)};

  std::set<std::string> namespaces{"", kForeignNamespace};
  collect_listed_namespaces(languages_, type, namespaces);
  std::vector<std::string> texts{to_utf8(word)};
  for (const std::string& ns : namespaces) texts.push_back(in_namespace(texts[0], ns));
  return texts;
}

std::vector<std::string> SimpleTypes::listed_candidates(const Type& type) {
  const std::vector<std::string> listed = languages_.listed_values(type);
  std::vector<std::string> texts = listed;
  if (type.primitive == "string") return texts;

  // A pattern may ask for another spelling than the schema's own.
  for (const std::string& value : listed) {
    if (read_as(type, type, value)) continue;
    const Language spellings = languages_.spellings(type, *type.enumeration->owner->base, value);
    for (const Term each : {spellings.lower, spellings.upper}) {
      const SearchResult finding = search_.word_in(terms_.intersection({each, language(type).upper}));
      if (finding.found()) append(texts, texts_for(type, finding.word));
    }
  }

  for (const std::string& value : listed) append(texts, respellings(value));
  return texts;
}

std::vector<std::string> SimpleTypes::candidates_at_facets(const Type& type) {
  const std::string item = type.item_type ? example(*type.item_type).value_or("") : "";
  std::vector<std::string> texts;
  for (const auto& [name, facet] : type.facets) {
    if (is_bound(name)) {
      texts.push_back(facet.value);
      if (facet_applies(name, type)) append(texts, values_around(type.primitive, facet.value));
      continue;
    }

    if (is_timezone(name)) continue;
    const uint64_t count = std::strtoull(facet.value.c_str(), nullptr, 10);
    if (count >= kMaxWordLength) continue;
    for (const uint64_t size : {count, count + 1, std::max<uint64_t>(count, 1) - 1}) {
      if (type.item_type) texts.push_back(join(std::vector<std::string>(size, item), " "));
      if (name == "fractionDigits") texts.push_back("0." + std::string(size, '1'));
      texts.emplace_back(type.primitive == "hexBinary" ? 2 * size : size, is_length(name) ? 'a' : '1');
    }
  }
  return texts;
}

std::vector<std::string> SimpleTypes::candidates_at_assertions(const Type& type) {
  std::vector<std::string> texts;
  for (const xpath::Expr* each : conditions_of(type)) append(texts, texts_suggested_by(*this, *each, type));
  return texts;
}

std::vector<std::string> SimpleTypes::candidates(const Type& type) {
  if (type.enumeration) return listed_candidates(type);

  std::vector<std::string> texts;
  for (const Type* member : type.member_types) {
    if (const auto& text = example(*member)) texts.push_back(*text);
    append(texts, candidates(*member));
  }
  if (type.variety == Type::Variety::kAtomic) append(texts, primitive_named(type.primitive).examples);
  if (type.item_type) {
    const std::string item = example(*type.item_type).value_or("");
    append(texts, {item, item + " " + item, ""});
    append(texts, candidates(*type.item_type));
  }
  append(texts, candidates_at_facets(type));
  append(texts, candidates_at_assertions(type));
  return texts;
}

std::optional<std::string> SimpleTypes::find_example(const Type& type) {
  const auto serves = [&](const std::string& text) { return read_as(type, type, text) && accepts(type, text); };
  if (type.enumeration && !type.enumeration->values.empty() && serves(type.enumeration->values[0]) &&
      !type.may_hold_names()) {
    return type.enumeration->values[0];
  }
  for (const std::string& text : candidates(type)) {
    const bool is_odd = text.empty() && !type.patterns.empty() && !type.enumeration;
    if (!is_odd && serves(text)) return text;
  }

  if (!type.assertions.empty()) {
    for (const std::string& text : divide(*this, type, {}).texts) {
      if (serves(text)) return text;
    }
  }
  const Language bounds = language(type);
  for (const Term unwanted : {pattern(R"(\s*)"), kNothing}) {
    for (const Term wanted : {bounds.lower, bounds.upper}) {
      const SearchResult finding = search_.word_in(wanted, unwanted);
      for (const std::string& text : finding.found() ? texts_for(type, finding.word) : std::vector<std::string>{}) {
        if (serves(text)) return text;
      }
    }
  }
  return std::nullopt;
}

const std::optional<std::string>& SimpleTypes::example(const Type& type) {
  if (const auto known = examples_.find(&type); known != examples_.end()) return known->second;
  std::optional<std::string> found = find_example(type);
  const Type& undisputed = undisputed_part_of(*this, type);
  if (found && type.version == XsdVersion::k10 && &undisputed != &type && !accepts(undisputed, *found))
    found = find_example(undisputed).value_or(*found);
  return examples_[&type] = std::move(found);
}

bool SimpleTypes::is_empty(const Type& type) {
  if (example(type)) return false;
  if (type.assertions.empty()) return search_.word_in(language(type).upper).none();
  const ValueClasses classes = divide(*this, type, {});
  return classes.is_complete && classes.texts.empty() && classes.doubtful.empty();
}

}  // namespace xsdlift::datatypes
