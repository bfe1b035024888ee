// Spells the model's names in the stylesheet of one direction. The two schemas were read with one namespace, but
// documents come and go with their own.
#pragma once

#include "prove/schema_pair.h"
#include "schema/members.h"

namespace xsdlift::derive {

using Lines = std::vector<std::string>;

// Stands for the mode attribute in a template's body until the modes are assigned. XML cannot hold the character.
constexpr const char* kModeMark = "\x01";

// The children that are neither elements nor text.
constexpr const char* kCommentsAndPis = "comment() | processing-instruction()";

// "<xsl:if test=...>", the body indented, "</xsl:if>".
Lines xsl(const std::string& instruction, const std::string& attributes, const Lines& body = {});
Lines& operator+=(Lines& lines, const Lines& more);
// ` name="value"`
std::string attr(const std::string& name, const std::string& value);
Lines apply_templates(const std::string& select);
Lines literal_text(const std::string& text);
std::string xpath_literal(const std::string& text);
std::string comment(const std::string& text);
// For an attribute value template.
std::string without_expressions(const std::string& text);

class XsltNames {
 public:
  XsltNames(const prove::SchemaPair& pair, Direction direction);

  const Schema& source_schema() const { return pair_.schema(direction_); }
  const Schema& target_schema() const { return pair_.schema(1 - direction_); }
  bool is_upgrade() const { return direction_ == kBackward; }
  // As documents have them, from source to target. No namespace is among the sources only if all its elements move.
  const schema::NamespacePairs& moved_namespaces() const { return moved_; }
  bool moves_namespaces() const { return pair_.move(kOld) || pair_.move(kNew); }
  const std::string& source_namespace() const { return source_schema().files->main().target_namespace; }
  const std::string& target_namespace() const { return target_schema().files->main().target_namespace; }
  // The namespace that copying and moving give an element of the source.
  std::string namespace_after(const Element& source) const {
    return after_move(original_namespace(direction_, source));
  }

  // "old:order"
  std::string name_test(const QName& name);
  // The same, with "@" for an attribute.
  std::string step_test(const schema::Member& member);
  std::string self_test(const std::vector<QName>& names);
  // A predicate for the nodes that the wildcard admits.
  std::string wildcard_test(const Wildcard& wildcard) const;
  // The attributes of xsl:element or xsl:attribute that make this name.
  std::string constructor_attributes(const Element& element) const;
  std::string constructor_attributes(const Attribute& attribute);
  // Whether copying, or the move of the namespace, turns the one name into the other.
  bool keeps_name(const Element& source, const Element& target) const;
  bool keeps_name(const Attribute& source, const Attribute& target) const;
  // The declarations of the prefixes used so far, by prefix.
  std::map<std::string, std::string> bindings() const;

 private:
  std::string original_namespace(size_t side, const std::string& ns) const {
    return pair_.move(side) ? pair_.move(side)->original(ns) : ns;
  }
  std::string original_namespace(size_t side, const Element& element) const {
    return pair_.move(side) ? pair_.move(side)->original(element) : element.name.ns;
  }
  std::string after_move(const std::string& ns) const { return moved_.contains(ns) ? moved_.at(ns) : ns; }
  std::string prefixed(const std::string& ns, const std::string& local);

  const prove::SchemaPair& pair_;
  Direction direction_;
  schema::NamespacePairs moved_;
  std::map<QName, std::set<std::string>> merged_names_;  // Their namespaces in the source, where several became one.
  std::map<std::string, std::string> prefixes_;
};

}  // namespace xsdlift::derive
