#include "xml/versioning.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "xml/schema_files.h"

namespace xsdlift::xml {
namespace {

constexpr std::string_view kVersioningNamespace = "http://www.w3.org/2007/XMLSchema-versioning";

// Each word has a blank on both sides.
constexpr std::string_view kTypesOf10 =
    " anyType anySimpleType string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay"
    " gDay gMonth hexBinary base64Binary anyURI QName NOTATION normalizedString token language NMTOKEN NMTOKENS Name"
    " NCName ID IDREF IDREFS ENTITY ENTITIES integer nonPositiveInteger negativeInteger long int short byte"
    " nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte positiveInteger ";
constexpr std::string_view kTypesOf11 = " anyAtomicType dateTimeStamp dayTimeDuration yearMonthDuration error ";
constexpr std::string_view kFacetsOf10 =
    " length minLength maxLength pattern enumeration whiteSpace maxInclusive maxExclusive minInclusive minExclusive"
    " totalDigits fractionDigits ";
constexpr std::string_view kFacetsOf11 = " assertion explicitTimezone ";

bool has_word(std::string_view words, std::string_view word) {
  const size_t at = words.find(word);
  if (word.empty() || at == std::string_view::npos) return false;
  return (words[at - 1] == ' ' && words[at + word.size()] == ' ') || has_word(words.substr(words.find(' ', at)), word);
}

bool is_counted_past_one(const xmlNode* particle) {
  return std::ranges::any_of(std::array{"minOccurs", "maxOccurs"}, [&](const char* name) {
    const std::string count = collapse(attribute(particle, name).value_or("1"));
    return count == "unbounded" || std::strtod(count.c_str(), nullptr) > 1;
  });
}

// Empty if XSD 1.0 has it too.
std::string newer_use_of(const xmlNode* element, const xmlAttr* attribute) {
  const std::string_view name = local_name(attribute);
  if (attribute->ns) {
    const bool is_least_version = name == "minVersion" && namespace_of(attribute) == kVersioningNamespace;
    return is_least_version && std::strtod(value_of(attribute).c_str(), nullptr) > 1 ? "vc:minVersion" : "";
  }
  if (is_attribute_of_xsd_11(local_name(element), name)) return fmt::format("{} on xs:{}", name, local_name(element));
  if (!holds_references(attribute)) return "";

  const std::vector<std::string> words = split_words(value_of(attribute));
  if (name == "substitutionGroup") return words.size() > 1 ? "a second substitution group" : "";
  for (const std::string& word : words) {
    if (!has_word(kTypesOf11, std::string_view(word).substr(word.find(':') + 1))) continue;
    const std::optional<QName> type = resolve_name(element, word);
    if (type && type->ns == kXsdNamespace && name != "ref" && name != "refer") return type->display();
  }
  return "";
}

std::optional<NewerConstruct> find_newer_construct_in(const xmlNode* element) {
  const std::string_view tag = local_name(element);
  if (tag == "annotation" || namespace_of(element) != kXsdNamespace) return std::nullopt;
  if (is_element_of_xsd_11(tag)) return NewerConstruct{element, fmt::format("xs:{}", tag)};
  for (const xmlAttr* each = element->properties; each; each = each->next) {
    if (std::string use = newer_use_of(element, each); !use.empty()) return NewerConstruct{element, std::move(use)};
  }
  if (is_xsd(element->parent, "all")) {
    if (tag == "any" || tag == "group") return NewerConstruct{element, fmt::format("xs:{} in xs:all", tag)};
    if (is_counted_past_one(element)) return NewerConstruct{element, "a repeated element in xs:all"};
  }

  for (const xmlNode* child = element->children; child; child = child->next) {
    if (auto found = is_element(child) ? find_newer_construct_in(child) : std::nullopt) return found;
  }
  return std::nullopt;
}

class ConditionalInclusion {
 public:
  ConditionalInclusion(const Document& schema, XsdVersion version) : schema_(schema), version_(version) {}

  void apply(xmlNode* element, std::vector<int>& excluded_lines) const {
    const bool is_all_excluded = element == schema_.root() && is_excluded(element);
    for (xmlNode* next = element->children; next;) {
      xmlNode* child = std::exchange(next, next->next);
      if (!is_element(child)) continue;
      if (is_all_excluded || is_excluded(child)) {
        excluded_lines.push_back(line_of(child));
        xmlUnlinkNode(child);
        const Owned<xmlNode, xmlFreeNode> removed(child);
      } else if (!is_xsd(child, "annotation")) {
        apply(child, excluded_lines);
      }
    }
  }

 private:
  bool is_excluded(const xmlNode* element) const {
    for (const xmlAttr* each = element->properties; each; each = each->next) {
      if (each->ns && namespace_of(each) == kVersioningNamespace && excludes(element, each)) return true;
    }
    return false;
  }

  bool excludes(const xmlNode* element, const xmlAttr* condition) const {
    const std::string_view name = local_name(condition);
    const double version = version_ == XsdVersion::k11 ? 1.1 : 1.0;
    if (name == "minVersion") return version < number_in(element, condition);
    if (name == "maxVersion") return version >= number_in(element, condition);
    if (name == "typeAvailable" || name == "facetAvailable") return !are_all_available(element, condition);
    return (name == "typeUnavailable" || name == "facetUnavailable") && are_all_available(element, condition);
  }

  Error misspelt(const xmlNode* element, const xmlAttr* condition, std::string_view expected) const {
    return {schema_.locate(element),
            fmt::format("vc:{}=\"{}\" is not {}", local_name(condition), shorten(value_of(condition), 60), expected)};
  }

  double number_in(const xmlNode* element, const xmlAttr* condition) const {
    const std::string text = collapse(value_of(condition));
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != '\0' || text.find_first_not_of("+-.0123456789") != std::string::npos)
      throw misspelt(element, condition, "a decimal number");
    return number;
  }

  bool are_all_available(const xmlNode* element, const xmlAttr* condition) const {
    const bool is_about_types = local_name(condition).starts_with("type");
    bool are_available = true;
    for (const std::string& word : split_words(value_of(condition))) {
      const std::optional<QName> name = is_qname(word) ? resolve_name(element, word) : std::nullopt;
      if (!name) throw misspelt(element, condition, "a list of names");
      const bool is_in_10 = has_word(is_about_types ? kTypesOf10 : kFacetsOf10, name->local);
      const bool is_in_11 = has_word(is_about_types ? kTypesOf11 : kFacetsOf11, name->local);
      if (name->ns != kXsdNamespace || !(is_in_10 || (is_in_11 && version_ == XsdVersion::k11))) are_available = false;
    }
    return are_available;
  }

  const Document& schema_;
  XsdVersion version_;
};

}  // namespace

bool is_element_of_xsd_11(std::string_view tag) {
  constexpr auto kTags = std::to_array<std::string_view>(
      {"assert", "assertion", "alternative", "openContent", "defaultOpenContent", "override", "explicitTimezone"});
  return std::ranges::count(kTags, tag) > 0;
}

bool is_attribute_of_xsd_11(std::string_view tag, std::string_view name) {
  if (name == "ref") return tag == "unique" || tag == "key" || tag == "keyref";
  if (name == "targetNamespace") return tag == "element" || tag == "attribute";
  constexpr auto kNames =
      std::to_array<std::string_view>({"notNamespace", "notQName", "defaultAttributes", "defaultAttributesApply",
                                       "inheritable", "xpathDefaultNamespace"});
  return std::ranges::count(kNames, name) > 0;
}

std::optional<NewerConstruct> find_newer_construct(const Document& schema) {
  return find_newer_construct_in(schema.root());
}

std::vector<int> apply_conditional_inclusion(Document& schema, XsdVersion version) {
  std::vector<int> excluded_lines;
  ConditionalInclusion(schema, version).apply(xmlDocGetRootElement(schema.tree()), excluded_lines);
  return excluded_lines;
}

}  // namespace xsdlift::xml
