// Small schemas over the features of XSD 1.0 and 1.1, as plain data that shares nothing with the product's model.
// Names keep their prefixes: t is the target namespace, p is another prefix for it, and o is a foreign namespace.
#pragma once

#include <map>
#include <optional>

#include "support/models.h"

namespace xsdlift {

struct SmallWildcard {
  std::string namespaces = "##any";
  std::string process = "lax";
  bool is_negated = false;
  std::string not_names;

  bool admits(const std::string& name) const;
};

// What elements and attributes have in common.
struct SmallDeclaration {
  std::string name;
  std::string type;
  std::string preset_kind;  // "", "default" or "fixed"
  std::string preset;
};

struct SmallAttribute : SmallDeclaration {
  bool required = false;
  bool inheritable = false;
};

struct SmallKey {
  std::string kind;  // A keyref refers to the first key of its element.
  std::string selector;
  std::vector<std::string> fields;
};

struct SmallAlternative {
  std::string test;  // Empty for the default.
  std::string type;
};

struct SmallOpenContent {
  std::string mode;
  SmallWildcard any;
};

struct SmallElement : SmallDeclaration {
  bool global = false;
  bool nillable = false;
  bool abstract = false;
  std::string block;
  char head = 0;
  std::vector<SmallKey> keys;
  char second_head = 0;
  std::vector<SmallAlternative> alternatives;
};

struct SmallSimpleType {
  std::string variety = "restriction";  // Or "list", or "union".
  std::vector<std::string> parts;       // The base, the item or the members.
  std::multimap<std::string, std::string> facets;
};

struct SmallComplexType {
  std::string base;  // A simple type, for simple content; or a complex type; or nothing.
  std::string method = "extension";
  std::optional<SmallModel> model;  // Its letters are those of elements and wildcards.
  bool model_in_group = false;
  bool mixed = false;
  bool abstract = false;
  std::string block;
  std::vector<SmallAttribute> attributes;
  std::optional<SmallWildcard> any_attribute;
  std::optional<SmallOpenContent> open_content;
  std::vector<std::string> assertions;
};

struct SmallSchema {
  std::map<char, SmallElement> elements;  // The root is 'r'.
  std::map<char, SmallWildcard> wildcards;
  std::map<std::string, SmallSimpleType> simple_types;
  std::map<std::string, SmallComplexType> complex_types;
  std::set<std::string> anonymous;  // Types that are written out where they are used.
  std::vector<SmallAttribute> global_attributes;
  bool is_11 = false;
  std::vector<SmallAttribute> default_attributes;
  std::optional<SmallOpenContent> default_open_content;

  std::string text() const;
  const SmallComplexType* complex_type(const std::string& name) const;
  // With what it inherits. Its `base` is then the type of its text, or nothing.
  SmallComplexType flattened(const std::string& name) const;
};

struct SmallNode {
  std::string name;
  std::map<std::string, std::string> attributes;
  std::string content;
  std::vector<SmallNode> children;

  std::string text(bool is_root = true) const;
};

// Every text that a document or a facet holds.
const std::vector<std::string>& small_spellings();

// These may be illegal.
SmallSchema random_small_schema(sample::Random& random, bool is_11 = false);
void edit_small_schema(SmallSchema& schema, sample::Random& random);
// Adds, changes or removes something that only XSD 1.1 has.
void edit_with_xsd11(SmallSchema& schema, sample::Random& random);

}  // namespace xsdlift
