// Each was seen with xmlschema 4.3.1, on a schema and a document that were cut down until only the fault was left.
#include "support/oracle/xmlschema_excuses.h"

#include <regex>
#include <vector>

#include "language/content.h"
#include "schema/xsd_reader.h"

namespace xsdlift {
namespace {

// The patterns are for the schema, for our complaint, and for that of xmlschema. One of the two complaints is empty.
struct Departure {
  const char* reason;
  std::regex schema;
  std::regex own;
  std::regex judge;

  Departure(const char* what, const char* in_schema, const char* in_own, const char* in_judge)
      : reason(what), schema(in_schema), own(in_own), judge(in_judge) {}
};

bool has_element_that_competes_with_wildcard(const std::string& text) {
  const Session session(std::make_unique<MemoryFileSystem>(MemoryFileSystem::BytesByPath{{"s.xsd", text}}));
  const Schema schema = schema::load_schema(session, "s.xsd");
  return std::ranges::any_of(schema.all_types,
                             [](const Type& each) { return language::has_competing_leaves(each.particle); });
}

}  // namespace

std::string xmlschema_excuse(const std::string& schema, const std::string& own, const std::string& judge) {
  static const std::vector<Departure> departures{
      {"takes no prefix xml in a QName", "xs:QName", "^$", "unmapped prefix 'xml'"},
      {"reads the prefix of a default in the document", "(default|fixed)='.:", "^$", "unmapped prefix"},
      {"compares a fixed QName by its text", "fixed='.:", "^$", "must have the fixed value '.:"},
      {"compares values of other types in a facet", "xs:assertion", "fits no member of the union", "^$"},
      {"overlooks the default of an element in a test", "<xs:element [^>]*(default|fixed)=", "^the assertion", "^$"},
      {"takes the boolean false for true", "xs:boolean'[^$]*true\\(\\)", "^$", "XPTY0004"},
      {"allows a blank inside a decimal", "xs:decimal", "[0-9] [0-9]' is not a valid xs:decimal", "^$"},
      {"takes the boolean false for true", "xs:boolean", "^the assertion.*true\\(\\).* is '(false|0)'", "^$"},
      {"binds an ID in content to its element, and not to the parent", "xs:ID'", "^$", "duplicated xs:ID"},
      {"forgets the keys of an element inside one of its own kind", "ref='t:e'", "^xs:(unique|key) .* twice", "^$"},
      {"compares values of types that XPath keeps apart", "test=", "XPTY0004", "^$"},
      {"fails on the value of an empty element", "test=", "^$", "FORG0001.*( ''|typed value)"},
      {"passes over the assertions of a nil element", "nillable", "^the assertion", "^$"},
      {"gives an undeclared attribute a value in a key", "xpath='@", "^$|has no entry", "^$|for Xsd11(Unique|Key)"},
      {"takes a field without a simple type", "xs:field", "without a simple type", "^$"},
      {"allows text beside a lone wildcard", "<xs:any ", "holds only elements", "^$"},
      {"misses a derivation through a union", "xs:union", "^$", "cannot substitute Xsd11Union"},
      {"misplaces a child that a wildcard could take too", "<xs:any ", "^$", "Unexpected child|element '.*' not found"},
      {"loses an xs:all in an empty extension", "<xs:all", "^$", "Unexpected child"},
      {"miscounts in a group", "Occurs=|mode=", "^$", "occurs . times"},
      {"misplaces a child in open content", "mode='interleave'", "^$", "."},
      {"compares an untyped value with a decimal exactly", "test=.*1\\.5", "^$", "assertion test is false"},
      {"loses IDs in a union", "memberTypes", "^$|the ID", "^$|IDREF '.*' not found"},
      {"loses IDREFs below an inheritable attribute", "inheritable", "^no element has the ID", "^$"},
      {"takes a value with a zone for one without", "xs:(date|time)'", "Z' ", "^$"},
      {"misses a field below a wildcard", "<xs:any |anyType", "^xs:(unique|key)", "^$"},
      {"takes a blank enumeration for empty content", "value=' ?'", "^$", "content is empty"},
  };
  for (const Departure& each : departures) {
    if (std::regex_search(own, each.own) && std::regex_search(judge, each.judge) &&
        std::regex_search(schema, each.schema))
      return each.reason;
  }
  // It then judges the child by the wrong declaration, so the complaint can be any.
  const bool may_be_misplaced =
      own.empty() || std::regex_search(own, std::regex("(is|are) missing|not expected here|not nillable"));
  return may_be_misplaced && has_element_that_competes_with_wildcard(schema) ? "takes a child from a wildcard" : "";
}

}  // namespace xsdlift
