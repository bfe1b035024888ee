// Spells the model's names in the XPath of one direction. The two schemas were read with one namespace, but documents
// come and go with their own.
#pragma once

#include <map>
#include <set>

#include "prove/schema_pair.h"
#include "schema/members.h"

namespace xsdlift::derive {

constexpr const char* kCommentsAndPis = "comment() | processing-instruction()";

std::string xpath_literal(const std::string& text);

class XPathNames {
 public:
  XPathNames(const prove::SchemaPair& pair, Direction direction);

  const Schema& source_schema() const { return pair_.schema(direction_); }
  const Schema& target_schema() const { return pair_.schema(1 - direction_); }
  bool is_upgrade() const { return direction_ == kBackward; }

  // As documents have them, from source to target. No namespace is among the sources only if all its elements move.
  const schema::NamespacePairs& moved_namespaces() const { return moved_; }
  const std::string& source_namespace() const { return source_schema().files->main().target_namespace; }
  const std::string& target_namespace() const { return target_schema().files->main().target_namespace; }
  bool moves_main_namespace() const { return pair_.has_moved(); }

  // The names that documents have.
  QName source_name(const schema::Member& member) const { return name_in_documents(direction_, member); }
  QName target_name(const schema::Member& member) const { return name_in_documents(1 - direction_, member); }
  // Whether copying, or the move of the namespace, turns the one name into the other.
  bool keeps_name(const schema::Member& source, const schema::Member& target) const;

  // "old:order", for a name as documents have it.
  std::string prefixed(const QName& name);
  // The same for a name of the model, in the source.
  std::string name_test(const QName& name);
  // With "@" for an attribute.
  std::string step_test(const schema::Member& member);
  // "self::old:a or self::old:b"; for attributes, the same by their names.
  std::string self_test(const schema::Members& members);
  // A predicate for the nodes that the wildcard admits.
  std::string wildcard_test(const Wildcard& wildcard) const;

  // Of the source's elements.
  std::set<std::string> source_namespaces() const;
  // The declarations of the prefixes used so far, by prefix.
  std::map<std::string, std::string> bindings() const;

 private:
  QName name_in_documents(size_t side, const schema::Member& member) const;
  std::string original_namespace(size_t side, const std::string& ns) const {
    return pair_.move(side) ? pair_.move(side)->original(ns) : ns;
  }

  const prove::SchemaPair& pair_;
  Direction direction_;
  schema::NamespacePairs moved_;
  std::map<QName, std::set<std::string>> merged_names_;  // Their namespaces in the source, where several became one.
  std::map<std::string, std::string> prefixes_;
};

}  // namespace xsdlift::derive
