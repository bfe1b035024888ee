#include "support/oracle/naive_validator.h"

#include <algorithm>
#include <sstream>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr const char* kNotSimple = "not simple";
constexpr const char* kNilValue = "nil";
constexpr const char* kUntypedValue = "untyped";

std::vector<std::string> separated_by(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

void add_letters(const SmallModel& model, std::set<char>& letters) {
  if (model.parts.empty()) letters.insert(model.kind);
  for (const SmallModel& part : model.parts) add_letters(part, letters);
}

class NaiveValidator {
 public:
  explicit NaiveValidator(const SmallSchema& schema) : schema_(schema) {}

  bool validate(const SmallNode& root) {
    const SmallElement* declaration = global(root.name);
    if (!declaration || !check(root, *declaration)) return false;

    const bool has_repeated_id = std::ranges::adjacent_find(ids_) != ids_.end();
    return !has_repeated_id && std::ranges::all_of(references_, [&](const auto& each) { return ids_.contains(each); });
  }

 private:
  using Tuples = std::vector<std::vector<std::string>>;

  const SmallElement* global(const std::string& name) const {
    for (const auto& [letter, each] : schema_.elements) {
      if (each.global && each.name == name) return &each;
    }
    return nullptr;
  }

  std::string block_of(const SmallElement& element) const {
    const SmallComplexType* type = schema_.complex_type(element.type);
    return element.block + " " + (type && !schema_.anonymous.contains(element.type) ? type->block : "");
  }

  bool is_nameable(const std::string& type) const {
    const bool exists = schema_.complex_type(type) || schema_.simple_types.contains(type);
    return type.starts_with("xs:") || (exists && !schema_.anonymous.contains(type));
  }

  bool check(const SmallNode& node, const SmallElement& declaration) {
    const bool is_declared = !declaration.name.empty();
    std::string type_name = declaration.type;
    if (node.attributes.contains("xsi:type")) {
      type_name = node.attributes.at("xsi:type");
      if (!is_nameable(type_name)) return false;
      if (!naively_derives(schema_, type_name, declaration.type, block_of(declaration))) return false;
    }

    const SmallComplexType type = schema_.flattened(type_name);
    if ((declaration.global && declaration.abstract) || (type.abstract && is_nameable(type_name))) return false;
    if (is_declared && node.attributes.contains("xsi:nil") && !declaration.nillable) return false;
    if (!check_attributes(node, type)) return false;

    values_[{&node, "."}] = kNotSimple;
    if (declaration.nillable) nillable_.insert(&node);
    const auto nil = node.attributes.find("xsi:nil");
    if (is_declared && nil != node.attributes.end() && nil->second == "true") {
      if (!type.base.empty()) values_[{&node, "."}] = kNilValue;
      if (!node.content.empty() || !node.children.empty() || declaration.preset_kind == "fixed") return false;
    } else if (!check_content(node, declaration, type)) {
      return false;
    }
    return check_keys(node, declaration);
  }

  bool check_value(const SmallNode& node, const std::string& field, const std::string& type, const std::string& text,
                   const SmallDeclaration& declaration) {
    const std::optional<NaiveValue> value = naive_value(schema_, type, text);
    if (!value) return false;

    ids_.insert(value->ids.begin(), value->ids.end());
    references_.insert(value->references.begin(), value->references.end());
    values_[{&node, field}] = value->key;
    if (declaration.preset_kind != "fixed") return true;
    const std::string declared = schema_.flattened(declaration.type).base;
    const bool is_typed = !declared.empty() && declared != "xs:anySimpleType";
    return naive_value(schema_, is_typed ? declared : type, declaration.preset).value_or(NaiveValue{}).key ==
           value->key;
  }

  bool check_attributes(const SmallNode& node, const SmallComplexType& type) {
    std::map<std::string, std::string> rest = node.attributes;
    for (const SmallAttribute& each : type.attributes) {
      const auto given = rest.extract(each.name);
      if (!given && each.required) return false;
      if (!given && each.preset_kind.empty()) continue;
      if (!check_value(node, "@" + each.name, each.type, given ? given.mapped() : each.preset, each)) return false;
    }

    for (const auto& [name, text] : rest) {
      if (name.starts_with("xsi:")) continue;
      if (!type.any_attribute || !type.any_attribute->admits(name)) return false;
      values_[{&node, "@" + name}] = kUntypedValue;
      if (type.any_attribute->process == "skip") continue;

      const auto found = std::ranges::find(schema_.global_attributes, name, &SmallAttribute::name);
      const bool is_declared = found != schema_.global_attributes.end();
      if (!is_declared && type.any_attribute->process == "strict") return false;
      if (is_declared && !check_value(node, "@" + name, found->type, text, *found)) return false;
    }
    return true;
  }

  bool check_content(const SmallNode& node, const SmallElement& declaration, const SmallComplexType& type) {
    const bool takes_preset = node.content.empty() && node.children.empty() && !declaration.preset_kind.empty();
    const std::string text = takes_preset ? declaration.preset : node.content;
    if (!type.base.empty() && takes_preset) return check_value(node, ".", type.base, text, {});
    if (!type.base.empty()) return node.children.empty() && check_value(node, ".", type.base, text, declaration);

    if (declaration.preset_kind == "fixed" && (text != declaration.preset || !node.children.empty())) return false;
    if (!type.mixed && (takes_preset || (type.model ? !is_blank(text) : !text.empty()))) return false;
    if (!type.model) return node.children.empty();

    std::string word;
    if (!attribute_children(node, *type.model, word)) return false;
    for (size_t at = 0; at < word.size(); ++at) {
      if (!check_child(node.children[at], word[at])) return false;
    }
    return true;
  }

  SmallWildcard wildcard(char letter) const { return letter == '*' ? SmallWildcard{} : schema_.wildcards.at(letter); }

  bool takes(char letter, const std::string& name) const {
    if (!schema_.elements.contains(letter)) return wildcard(letter).admits(name);

    const SmallElement& head = schema_.elements.at(letter);
    const SmallElement* member = global(name);
    if (head.name == name) return true;
    const bool is_in_group =
        member && (member->head == letter || (member->head != 0 && schema_.elements.at(member->head).head == letter));
    if (!is_in_group || head.block == "substitution") return false;
    return naively_derives(schema_, member->type, head.type, block_of(head));
  }

  // Finds the letters that take the children, by trying all.
  bool attribute_children(const SmallNode& node, const SmallModel& model, std::string& word) const {
    if (word.size() == node.children.size()) return model.matches(word);

    std::set<char> letters;
    add_letters(model, letters);
    for (const char letter : letters) {
      if (!takes(letter, node.children[word.size()].name)) continue;
      word += letter;
      if (attribute_children(node, model, word)) return true;
      word.pop_back();
    }
    return false;
  }

  bool check_child(const SmallNode& child, char letter) {
    const auto declared = schema_.elements.find(letter);
    if (declared != schema_.elements.end()) {
      return check(child, declared->second.global ? *global(child.name) : declared->second);
    }

    const std::string process = wildcard(letter).process;
    if (process == "skip") return true;
    if (const SmallElement* declaration = global(child.name)) return check(child, *declaration);
    if (process == "strict" && !child.attributes.contains("xsi:type")) return false;
    return check(child, SmallElement{{"", "xs:anyType"}});
  }

  // Nothing inside a skipped element has a value, and nothing there is selected.
  std::set<const SmallNode*> select(const SmallNode& start, const std::string& paths) const {
    std::set<const SmallNode*> all;
    for (const std::string& path : separated_by(paths, '|')) {
      std::vector<const SmallNode*> reached{&start};
      for (const std::string& step : separated_by(path, '/')) {
        if (step == ".") continue;
        std::vector<const SmallNode*> next = step.empty() ? reached : std::vector<const SmallNode*>{};
        for (size_t at = 0; at < (step.empty() ? next : reached).size(); ++at) {
          for (const SmallNode& child : (step.empty() ? next : reached)[at]->children) {
            const bool fits = step.empty() || step == "*" || step == child.name;
            if (fits && values_.contains({&child, "."})) next.push_back(&child);
          }
        }
        reached = next;
      }
      all.insert(reached.begin(), reached.end());
    }
    return all;
  }

  // False if a field is at fault. A tuple with an absent field is left out.
  bool gather(const SmallNode& scope, const SmallKey& key, Tuples& tuples) const {
    for (const SmallNode* target : select(scope, key.selector)) {
      std::vector<std::string> tuple;
      for (const std::string& field : key.fields) {
        const bool is_attribute = field.starts_with("@");
        const std::set<const SmallNode*> holders = select(*target, is_attribute ? "." : field);
        if (holders.size() > 1) return false;

        const auto value =
            holders.empty() ? values_.end() : values_.find({*holders.begin(), is_attribute ? field : "."});
        if (value == values_.end()) continue;
        if (value->second == kNotSimple) return false;
        if (key.kind == "key" && !is_attribute && nillable_.contains(*holders.begin())) return false;
        if (value->second != kNilValue) tuple.push_back(value->second);
      }
      if (tuple.size() == key.fields.size() && std::ranges::count(tuple, kUntypedValue) == 0) tuples.push_back(tuple);
      if (tuple.size() < key.fields.size() && key.kind == "key") return false;
    }
    return true;
  }

  bool check_keys(const SmallNode& node, const SmallElement& declaration) const {
    std::vector<Tuples> tables;
    for (const SmallKey& key : declaration.keys) {
      if (!gather(node, key, tables.emplace_back())) return false;
      for (const std::vector<std::string>& tuple : tables.back()) {
        if (std::ranges::count(key.kind == "keyref" ? tables.front() : tables.back(), tuple) != 1) return false;
      }
    }
    return true;
  }

  const SmallSchema& schema_;
  std::multiset<std::string> ids_;
  std::set<std::string> references_;
  std::map<std::pair<const SmallNode*, std::string>, std::string> values_;  // By "." or "@name".
  std::set<const SmallNode*> nillable_;
};

}  // namespace

bool is_naively_valid(const SmallSchema& schema, const SmallNode& root) {
  return NaiveValidator(schema).validate(root);
}

}  // namespace xsdlift
