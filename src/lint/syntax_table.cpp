// A row has a kind, its attributes and its children.
// - A kind is a tag, maybe after a word that tells it from others of that tag: "top-level:element".
// - An attribute takes the form that usual_form gives its name, or the one after '='. A '!' makes it required.
// - Children are slots, in order. '|' parts the kinds of one slot; '?', '*' and '+' count it; '/' parts alternatives.
#include "lint/syntax_table.h"

#include <algorithm>
#include <map>

#include "base/text.h"

namespace xsdlift::lint {
namespace {

// - What stands in <> belongs only to XSD 1.1, and what stands in [] only to 1.0.
struct SyntaxRow {
  std::string kind;
  std::string attributes;
  std::string children;
};

std::vector<SyntaxRow> syntax_rows() {
  const std::string definitions = "top-level:simpleType|top-level:complexType|top-level:group|top-level:attributeGroup";
  const std::string occurs = " minOccurs maxOccurs";
  const std::string content = "<openContent? >local:group|all|choice|sequence? ";
  const std::string wildcard = "namespace processContents <notNamespace notQName=names:##defined";
  const std::string constraint = "[name!]<name ref>";
  const std::string paths = "[selector field+]<selector? field*>";
  const std::string test = "<test xpathDefaultNamespace>";
  const std::string in_all = "[all-group:element*]<local:element|any|local:group*>";
  const std::string particles = "local:element|local:group|choice|sequence|any*";
  const std::string attributes = " local:attribute|local:attributeGroup* anyAttribute?";
  const std::string with_assertions = attributes + "< assert*>";
  const std::string complex = "simpleContent|complexContent / " + content + with_assertions;
  const std::string element = " type default fixed nillable block=some:extension,restriction,substitution";
  const std::string in_element = "local:simpleType|local:complexType? <alternative* >unique|key|keyref*";
  const std::string facets =
      "local:simpleType? length|minLength|maxLength|pattern|enumeration|whiteSpace|minInclusive|minExclusive|"
      "maxInclusive|maxExclusive|totalDigits|fractionDigits<|assertion|explicitTimezone>*";

  std::vector<SyntaxRow> rows{
      {"schema",
       "targetNamespace=anyURI version elementFormDefault=qualified,unqualified "
       "attributeFormDefault=qualified,unqualified blockDefault=some:extension,restriction,substitution "
       "finalDefault=some:extension,restriction,list,union< defaultAttributes=QName xpathDefaultNamespace>",
       "include|import|redefine|<override|>annotation* <defaultOpenContent? >" + definitions +
           "|top-level:element|top-level:attribute|notation|annotation*"},
      {"include", "schemaLocation!"},
      {"import", "namespace=anyURI schemaLocation"},
      {"redefine", "schemaLocation!", definitions + "|annotation*"},
      {"override", "schemaLocation!", definitions + "|top-level:element|top-level:attribute|notation|annotation*"},
      {"openContent", "mode=none,interleave,suffix", "open-content:any?"},
      {"defaultOpenContent", "mode=interleave,suffix appliesToEmpty=boolean", "open-content:any"},
      {"open-content:any", wildcard + ",##definedSibling>"},
      {"assert", test},
      {"assertion", test},
      {"alternative", test + " type", "local:simpleType|local:complexType?"},
      {"explicitTimezone", "value!=optional,required,prohibited fixed=boolean"},
      {"annotation", "", "appinfo|documentation*"},
      {"appinfo", "source=anyURI"},
      {"documentation", "source=anyURI"},
      {"notation", "name! public system=anyURI"},

      {"top-level:element", "name! substitutionGroup<=names> abstract final" + element, in_element},
      {"local:element", "name ref form< targetNamespace=anyURI>" + occurs + element, in_element},
      {"all-group:element", "name ref form minOccurs=0,1 maxOccurs=0,1" + element, in_element},
      {"unique", constraint, paths},
      {"key", constraint, paths},
      {"keyref", constraint + " refer[!]", paths},
      {"selector", "xpath!< xpathDefaultNamespace>"},
      {"field", "xpath!< xpathDefaultNamespace>"},
      {"top-level:attribute", "name! type default fixed< inheritable>", "local:simpleType?"},
      {"local:attribute",
       "name ref type default fixed form use=optional,required,prohibited< inheritable targetNamespace=anyURI>",
       "local:simpleType?"},
      {"top-level:attributeGroup", "name!", attributes},
      {"local:attributeGroup", "ref!"},
      {"anyAttribute", wildcard + ">"},
      {"top-level:complexType", "name! mixed abstract final block=some:extension,restriction< defaultAttributesApply>",
       complex},
      {"local:complexType", "mixed< defaultAttributesApply>", complex},
      {"simpleContent", "", "simple-content:restriction|simple-content:extension"},
      {"simple-content:restriction", "base!", facets + with_assertions},
      {"simple-content:extension", "base!", with_assertions},
      {"complexContent", "mixed", "complex-content:restriction|complex-content:extension"},
      {"complex-content:restriction", "base!", content + with_assertions},
      {"complex-content:extension", "base!", content + with_assertions},

      {"top-level:group", "name!", "named-group:all|named-group:choice|named-group:sequence"},
      {"local:group", "ref!" + occurs},
      {"all", "minOccurs=0,1 maxOccurs=[1]<0>,1", in_all},
      {"choice", occurs, particles},
      {"sequence", occurs, particles},
      {"named-group:all", "", in_all},
      {"named-group:choice", "", particles},
      {"named-group:sequence", "", particles},
      {"any", wildcard + ",##definedSibling>" + occurs},

      {"top-level:simpleType", "name! final=some:restriction,list,union<,extension>", "restriction|list|union"},
      {"local:simpleType", "", "restriction|list|union"},
      {"restriction", "base", facets},
      {"list", "itemType", "local:simpleType?"},
      {"union", "memberTypes", "local:simpleType*"},
      {"pattern", "value!"},
      {"enumeration", "value!"},
      {"whiteSpace", "value!=preserve,replace,collapse fixed=boolean"},
      {"totalDigits", "value!=positiveInteger fixed=boolean"},
  };
  for (const char* facet : {"length", "minLength", "maxLength", "fractionDigits"}) {
    rows.push_back({facet, "value!=nonNegativeInteger fixed=boolean"});
  }
  for (const char* facet : {"minInclusive", "minExclusive", "maxInclusive", "maxExclusive"}) {
    rows.push_back({facet, "value! fixed=boolean"});
  }
  return rows;
}

std::string usual_form(const std::string& attribute) {
  static const std::map<std::string, std::string> forms{
      {"id", "NCName"},
      {"name", "NCName"},
      {"ref", "QName"},
      {"type", "QName"},
      {"base", "QName"},
      {"itemType", "QName"},
      {"refer", "QName"},
      {"substitutionGroup", "QName"},
      {"memberTypes", "names"},
      {"abstract", "boolean"},
      {"mixed", "boolean"},
      {"inheritable", "boolean"},
      {"defaultAttributesApply", "boolean"},
      {"notNamespace", "namespace-list"},
      {"xpathDefaultNamespace", "uri:##defaultNamespace,##targetNamespace,##local"},
      {"nillable", "boolean"},
      {"minOccurs", "nonNegativeInteger"},
      {"maxOccurs", "maxOccurs"},
      {"schemaLocation", "anyURI"},
      {"namespace", "namespaces"},
      {"form", "qualified,unqualified"},
      {"processContents", "strict,lax,skip"},
      {"final", "some:extension,restriction"}};
  return forms.contains(attribute) ? forms.at(attribute) : "";
}

AttributeSyntax read_attribute_syntax(const std::string& notation) {
  using enum AttributeSyntax::Form;
  AttributeSyntax syntax{notation.substr(0, notation.find_first_of("!="))};
  syntax.required = notation.find('!') != std::string::npos;

  const size_t equals = notation.find('=');
  const std::string form = equals == std::string::npos ? usual_form(syntax.name) : notation.substr(equals + 1);
  syntax.words = split_words(replace_all(form.substr(form.find(':') + 1), ",", " "));

  if (!form.empty()) syntax.form = syntax.words.size() > 1 ? kOneOf : kBuiltin;
  if (form.starts_with("some:")) syntax.form = kSomeOf;
  if (form == "names") syntax.words.clear();
  if (form.starts_with("names")) syntax.form = kNames;
  if (form.starts_with("uri:")) syntax.form = kUriOr;
  if (form == "namespace-list") syntax.form = kNamespaceList;
  if (form == "maxOccurs") syntax.form = kMaxOccurs;
  if (form == "namespaces") syntax.form = kNamespaces;
  syntax.words.erase(std::unique(syntax.words.begin(), syntax.words.end()), syntax.words.end());
  return syntax;
}

using SyntaxTable = std::map<std::string, ElementSyntax>;

ChildSlot read_slot(std::string notation, const SyntaxTable& table) {
  ChildSlot slot{.required = !notation.ends_with('?') && !notation.ends_with('*'),
                 .repeats = notation.ends_with('+') || notation.ends_with('*')};
  if (!slot.required || slot.repeats) notation.pop_back();
  for (const std::string& kind : split_words(replace_all(notation, "|", " "))) slot.kinds.push_back(&table.at(kind));
  return slot;
}

std::string for_version(std::string_view notation, XsdVersion version) {
  std::string kept;
  bool is_dropped = false;
  for (const char c : notation) {
    const bool is_bracket = std::string_view("<>[]").find(c) != std::string_view::npos;
    if (is_bracket) is_dropped = c == (version == XsdVersion::k10 ? '<' : '[');
    if (!is_bracket && !is_dropped) kept += c;
  }
  return kept;
}

SyntaxTable make_syntax_table(XsdVersion version) {
  std::vector<SyntaxRow> rows = syntax_rows();
  for (SyntaxRow& row : rows)
    row = {row.kind, for_version(row.attributes, version), for_version(row.children, version)};
  SyntaxTable table;
  for (const SyntaxRow& row : rows) table[row.kind];

  for (const SyntaxRow& row : rows) {
    ElementSyntax& syntax = table[row.kind];
    const size_t colon = row.kind.find(':');
    syntax.tag = row.kind.substr(colon + 1);
    syntax.description =
        (colon == std::string::npos ? "" : "this " + row.kind.substr(0, colon) + " ") + "xs:" + syntax.tag;

    const bool has_id = syntax.tag != "appinfo" && syntax.tag != "documentation";
    for (const std::string& each : split_words(row.attributes + (has_id ? " id" : ""))) {
      syntax.attributes.push_back(read_attribute_syntax(each));
    }

    syntax.contents.emplace_back();
    for (const std::string& each : split_words(row.children)) {
      if (each == "/") {
        syntax.contents.emplace_back();
      } else {
        syntax.contents.back().push_back(read_slot(each, table));
      }
    }
  }
  return table;
}

}  // namespace

const ElementSyntax* ChildSlot::kind_with_tag(std::string_view tag) const {
  const auto found = std::ranges::find(kinds, tag, &ElementSyntax::tag);
  return found == kinds.end() ? nullptr : *found;
}

const ElementSyntax& syntax_of(const std::string& tag, XsdVersion version) {
  if (version == XsdVersion::k11) {
    static const SyntaxTable of_11 = make_syntax_table(version);
    return of_11.at(tag);
  }
  static const SyntaxTable of_10 = make_syntax_table(version);
  return of_10.at(tag);
}

}  // namespace xsdlift::lint
