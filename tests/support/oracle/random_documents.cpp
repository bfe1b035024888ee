#include <algorithm>
#include <array>

#include "support/oracle/naive_validator.h"

namespace xsdlift {
namespace {

constexpr int kDeepest = 4;
constexpr std::array kBuiltinsToName{"xs:int", "xs:token", "xs:string", "xs:decimal", "xs:anyType"};
constexpr std::array kWildElements{"t:e", "t:f", "t:g", "t:h", "t:a", "a", "t:z", "o:z", "z"};
constexpr std::array kWildAttributes{"x", "y", "t:x", "t:g", "o:z", "z"};

class DocumentMaker {
 public:
  DocumentMaker(const SmallSchema& schema, sample::Random& random, uint64_t mistakes)
      : schema_(schema), random_(random), mistakes_(mistakes) {}

  SmallNode make(const SmallElement& declaration, int depth) {
    SmallNode node{declaration.name};
    const std::vector<SmallAlternative>& alternatives = declaration.alternatives;
    const std::string selected =
        alternatives.empty() || random_.chance(40) ? "xs:error" : random_.pick(alternatives).type;
    const SmallComplexType type = schema_.flattened(selected != "xs:error" ? selected : choose_type(declaration, node));
    add_attributes(type, node);

    if (declaration.nillable ? random_.chance(25) : slips()) {
      const bool is_nil = random_.chance(70);
      node.attributes["xsi:nil"] = is_nil ? "true" : "false";
      if (is_nil && !slips()) return node;
    }
    if (!declaration.preset_kind.empty() && random_.chance(30)) return node;

    if (!type.base.empty()) node.content = value(type.base, declaration);
    if (type.base.empty() && random_.chance(type.mixed ? 50 : 10)) {
      node.content = type.mixed || slips() ? random_.pick(small_spellings()) : " ";
    }
    if (type.model && depth < kDeepest) add_children(*type.model, node, depth + 1);
    if (type.open_content && random_.chance(50)) {
      const auto place = static_cast<ptrdiff_t>(random_.below(node.children.size() + 1));
      node.children.insert(node.children.begin() + place, {random_.pick(kWildElements)});
    }
    if (slips()) node.children.push_back({random_.pick(kWildElements)});
    if (slips()) std::ranges::reverse(node.children);
    return node;
  }

 private:
  bool slips() { return random_.chance(mistakes_); }

  std::string choose_type(const SmallElement& declaration, SmallNode& node) {
    const SmallComplexType* declared = schema_.complex_type(declaration.type);
    if (!random_.chance(declared && declared->abstract ? 95 : 15)) return declaration.type;

    std::vector<std::string> names(kBuiltinsToName.begin(), kBuiltinsToName.end());
    for (const auto& [name, type] : schema_.simple_types) names.push_back(name);
    for (const auto& [name, type] : schema_.complex_types) names.push_back(name);
    std::erase_if(names, [&](const std::string& name) {
      return (schema_.anonymous.contains(name) || !naively_derives(schema_, name, declaration.type, "")) && !slips();
    });
    return names.empty() ? declaration.type : node.attributes["xsi:type"] = random_.pick(names);
  }

  std::string value(const std::string& type, const SmallDeclaration& declaration) {
    const bool is_fixed = declaration.preset_kind == "fixed";
    const std::optional<NaiveValue> fixed = is_fixed ? naive_value(schema_, type, declaration.preset) : std::nullopt;
    std::string text = random_.pick(small_spellings());
    for (int tries = slips() ? 0 : 60; tries > 0; --tries) {
      const std::optional<NaiveValue> found = naive_value(schema_, type, text);
      if (found && (!fixed || fixed->key == found->key)) break;
      text = random_.pick(small_spellings());
    }
    return schema_.is_11 && text.size() >= 8 && random_.chance(30) ? text + "Z" : text;
  }

  void add_attributes(const SmallComplexType& type, SmallNode& node) {
    if (type.any_attribute ? random_.chance(50) : slips()) {
      const std::string name = random_.pick(kWildAttributes);
      const bool fits = !type.any_attribute || type.any_attribute->admits(name) || slips();
      if (fits) node.attributes[name] = random_.pick(small_spellings());
    }
    for (const SmallAttribute& each : type.attributes) {
      if (each.required ? !slips() : random_.chance(60)) node.attributes[each.name] = value(each.type, each);
    }
  }

  void add_children(const SmallModel& model, SmallNode& parent, int depth) {
    const uint64_t more = random_.below(model.kind == '*' ? 2 : 3);
    const uint64_t count = slips() ? more : std::min(model.occurs.min + more, model.occurs.max);
    for (uint64_t round = 0; round < count && parent.children.size() < 6; ++round) {
      if (model.parts.empty()) add_child(model.kind, parent, depth);
      if (model.kind == '|') add_children(random_.pick(model.parts), parent, depth);

      std::vector<SmallModel> parts = model.kind == '|' ? std::vector<SmallModel>{} : model.parts;
      if (model.kind == '&' && random_.chance(50)) std::ranges::reverse(parts);
      for (const SmallModel& part : parts) add_children(part, parent, depth);
    }
  }

  void add_child(char letter, SmallNode& parent, int depth) {
    const bool is_wild = !schema_.elements.contains(letter);
    SmallElement declaration = is_wild ? SmallElement{{wild_name(letter), "xs:anyType"}} : schema_.elements.at(letter);
    for (const auto& [other, each] : schema_.elements) {
      const bool is_named = is_wild && each.name == declaration.name && random_.chance(80);
      const bool is_member =
          (each.head == letter || each.second_head == letter) && random_.chance(declaration.abstract ? 90 : 40);
      if (each.global && (is_named || is_member)) declaration = each;
    }
    parent.children.push_back(make(declaration, depth));
  }

  std::string wild_name(char letter) {
    const SmallWildcard any = letter == '*' ? SmallWildcard{} : schema_.wildcards.at(letter);
    std::string name = random_.pick(kWildElements);
    while (!any.admits(name) && !slips()) name = random_.pick(kWildElements);
    return name;
  }

  const SmallSchema& schema_;
  sample::Random& random_;
  uint64_t mistakes_;
};

}  // namespace

SmallNode random_small_document(const SmallSchema& schema, sample::Random& random, uint64_t percent_of_mistakes) {
  const SmallElement& other = schema.elements.at(static_cast<char>('e' + random.below(3)));
  const SmallElement& root = other.global && random.chance(15) ? other : schema.elements.at('r');
  return DocumentMaker(schema, random, percent_of_mistakes).make(root, 0);
}

}  // namespace xsdlift
