#include <fmt/format.h>

#include "index/positions.h"
#include "sample/random.h"
#include "splice/source_text.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

class Index : public Scratch {};

std::string random_markup(sample::Random& random, int depth) {
  const std::vector<std::string> texts{"",
                                       " ",
                                       "\r\n ",
                                       "word",
                                       "&amp;",
                                       "&#233;",
                                       "é€",
                                       "<!--c-->",
                                       "<?p?>",
                                       "<?p <?q r?>",
                                       "&t;",
                                       "&m;",
                                       "<!-- <a> -->",
                                       "<![CDATA[<!--]]>",
                                       std::string(400, 'x')};
  const std::vector<std::string> names{"a", "p:a", "q:b"};
  const std::vector<std::string> attributes{
      "",          " k='/>'",        " k='&lt;1\n' p:k='2'",          " xml:lang='en'",
      " xmlns=''", " xmlns='urn:d'", "\n xmlns:p='urn:other' p:k='3'"};
  std::string markup;
  for (uint64_t count = random.below(6); count > 0; --count) {
    markup += random.pick(texts);
    if (depth == 0 || random.chance(50)) continue;
    markup +=
        fmt::format("<{0}{1}>{2}</{0}>", random.pick(names), random.pick(attributes), random_markup(random, depth - 1));
  }
  return markup;
}

std::string outline(const xmlNode* parent) {
  std::string text;
  for (const xmlNode* node = parent->children; node; node = node->next) {
    if (xml::is_text(node)) text += xml::view(node->content);
    if (!xml::is_markup(node)) continue;

    text +=
        fmt::format("({} '{}'", node->type == XML_COMMENT_NODE ? "" : xml::view(node->name), xml::view(node->content));
    if (xml::is_element(node)) {
      text += fmt::format(" {}={}", xml::prefix_of(node), xml::namespace_of(node));
      for (const xmlNs* each = node->nsDef; each; each = each->next)
        text += fmt::format(" binds {}={}", xml::view(each->prefix), xml::view(each->href));
      for (const xmlAttr* each = node->properties; each; each = each->next)
        text += fmt::format(" @{} {} '{}'", xml::written_name(each), xml::namespace_of(each), xml::value_of(each));
      text += outline(node);
    }
    text += ")";
  }
  return text;
}

std::string outline(const IndexNode& parent) {
  std::string text;
  for (const IndexNode& node : parent.markup()) {
    text += fmt::format("{}({} '{}'", node.text_before(), node.name().local, node.is_element() ? "" : node.value());
    if (node.is_element()) {
      text += fmt::format(" {}={}", node.prefix(), node.name().ns);
      for (const IndexNode& each : node.namespaces()) text += fmt::format(" binds {}={}", each.prefix(), each.value());
      for (const IndexNode& each : node.attributes())
        text += fmt::format(" @{} {} '{}'", each.written_name(), each.name().ns, each.value());
      text += outline(node);
    }
    text += ")";
  }
  return text.append(parent.value());
}

std::string spelled(const IndexNode& parent, const splice::SourceText& source) {
  std::string text;
  for (const IndexNode& node : parent.markup()) {
    text += source.gap_before(node);
    if (!node.is_element() || node.is_from_entity()) {
      text += source.of(node);
      continue;
    }

    const splice::WrittenTag tag = source.start_tag(node);
    text += fmt::format("<{}", tag.name);
    for (const splice::WrittenAttribute& each : tag.attributes)
      text += fmt::format("{}{}{}{}{}", each.lead, each.name, each.equals, each.value, each.quote());
    text += fmt::format("{}>{}{}", tag.padding, spelled(node, source), source.end_tag(node));
  }
  return text.append(source.last_gap(parent));
}

TEST_F(Index, HoldsWhatLibxml2HoldsAndKnowsEveryByte) {
  sample::Random random(1);
  for (int round = 0; round < 300; ++round) {
    const std::string text = fmt::format(
        "<?xml version='1.0'?><!--first--><!DOCTYPE r [<!--in--><!ENTITY t 'x'><!ENTITY m 'y<p:e>z</p:e><!--c-->w'>]> "
        "<r xmlns:p='urn:p' xmlns:q='urn:q'>{}</r>\n<?last?>\n",
        random_markup(random, 3));
    const IndexedDocument document(text, {"d"});
    ASSERT_EQ(outline(document.top()), outline(xml::as_node(Document::parse(text, "d").tree()))) << text;
    ASSERT_EQ(spelled(document.top(), splice::SourceText(document)), text);

    const std::string cut = text.substr(0, 125 + random.below(text.size() - 135));
    EXPECT_THROW(IndexedDocument(cut, {"d"}), Error) << cut;
  }
}

TEST_F(Index, HasTypesDefaultsAndFaultsFromTheSamePass) {
  const validate::SchemaValidator checker(
      session_, put("s.xsd", root_with("<sequence><element name='a' type='xs:int' default='7' "
                                       "maxOccurs='9'/></sequence><attribute name='u' default='ft'/>")));
  const IndexedDocument document("<r>\n <a/>\n <a>1<!--c-->x</a>\n</r>", {"d.xml"}, &checker);
  index::Positions positions(document);
  const IndexNode& first = positions.element_at("/r/a[1]");
  const IndexNode& second = positions.element_at("/r/a[2]/gone");

  EXPECT_EQ(document.root().text(), nullptr);
  EXPECT_EQ(document.root().attribute({"", "u"})->value(), "ft");
  EXPECT_TRUE(first.text()->is_default());
  EXPECT_EQ(first.text()->type()->label(), "xs:int");
  EXPECT_EQ(second.text()->value(), "1x");
  EXPECT_EQ(positions.path_of(second), "/r/a[2]");
  EXPECT_EQ(document.locate(second).text(), "d.xml:3");
  ASSERT_EQ(document.faults().size(), 1U);
  EXPECT_EQ(&document.node_of(document.faults()[0]), &second);
}

}  // namespace
}  // namespace xsdlift
