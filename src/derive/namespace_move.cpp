#include "derive/namespace_move.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr const char* kPrefixes = R"x(<!-- Prefixes stay declared where they were, so names in values, such as xsi:type,
     keep their meaning. XSLT 1.0 can declare a prefix only by copying it from an element. -->
<xsl:template name="prefixes">
  <xsl:variable name="outer" select="../namespace::*"/>
  <xsl:for-each select="namespace::*">
    <xsl:choose>
      <xsl:when test="$outer[name() = name(current()) and . = current()] or not(string())"/>
      <xsl:when test=". != $source-namespace">
        <xsl:copy-of select="."/>
      </xsl:when>
      <xsl:when test="name() and $target-namespace">
        <xsl:variable name="carrier">
          <xsl:element name="{name()}:carrier" namespace="{$target-namespace}"/>
        </xsl:variable>
        <xsl:copy-of select="exsl:node-set($carrier)/*/namespace::*[. = $target-namespace]"/>
      </xsl:when>
    </xsl:choose>
  </xsl:for-each>
</xsl:template>)x";

constexpr const char* kMovedLocation = R"x(<xsl:variable name="padded" select="concat(' ', ., ' ')"/>
<xsl:variable name="word" select="concat(' ', $source-namespace, ' ')"/>
<xsl:variable name="moved" select="concat(substring-before($padded, $word), ' ', $target-namespace, ' ', substring-after($padded, $word))"/>)x";

Lines lines_of(std::string_view text) {
  Lines lines;
  for (const std::string_view line : split_lines(text)) lines.emplace_back(line.substr(0, line.find('\n')));
  return lines;
}

Lines moving(const std::string& pattern, const Lines& body) {
  return xsl("template", with("match", pattern) + with("mode", "move") + with("priority", "1"), body);
}

Lines attribute_with(const std::string& name, const std::string& select) {
  return xsl("attribute", with("name", name), xsl("value-of", with("select", select)));
}

// The location stays as it is: where the new schema is published, only the owner of the documents knows.
Lines schema_location(const Dialect& dialect) {
  const std::string source = xpath_literal(" " + dialect.source_namespace() + " ");
  if (dialect.source_namespace().empty()) {
    return moving("@xsi:noNamespaceSchemaLocation[not(../@xsi:schemaLocation)]",
                  attribute_with("xsi:schemaLocation", "concat($target-namespace, ' ', .)"));
  }
  if (dialect.target_namespace().empty()) {
    return moving(fmt::format("@xsi:schemaLocation[starts-with(concat(' ', .), "
                              "{})][not(contains(substring-after(normalize-space(), ' '), ' '))]",
                              source),
                  attribute_with("xsi:noNamespaceSchemaLocation", "substring-after(., ' ')"));
  }
  Lines body = lines_of(kMovedLocation);
  return moving(fmt::format("@xsi:schemaLocation[contains(concat(' ', ., ' '), {})]", source),
                body += attribute_with("xsi:schemaLocation", "substring($moved, 2, string-length($moved) - 2)"));
}

}  // namespace

Lines moved_element(const Dialect& dialect, const Lines& body) {
  const char* own_namespace =
      "{substring($target-namespace, 1 div (namespace-uri() = "
      "$source-namespace))}{namespace-uri(self::*[namespace-uri() != $source-namespace])}";
  Lines inside = xsl("call-template", with("name", "prefixes"));
  const std::string name = dialect.target_namespace().empty()
                               ? "{name(self::*[namespace-uri() != "
                                 "$source-namespace])}{local-name(self::*[namespace-uri() = $source-namespace])}"
                               : "{name()}";
  return xsl("element",
             with("name", name) + with("namespace", dialect.moves_all_elements() ? own_namespace : "{namespace-uri()}"),
             inside += body);
}

Lines namespace_move_templates(const Dialect& dialect) {
  const auto shown = [](const std::string& ns) { return ns.empty() ? "none" : ns; };
  Lines lines{comment(fmt::format("The namespace changed from {} to {}.", shown(dialect.source_namespace()),
                                  shown(dialect.target_namespace())))};
  lines +=
      xsl("variable", with("name", "source-namespace") + with("select", xpath_literal(dialect.source_namespace())));
  lines +=
      xsl("variable", with("name", "target-namespace") + with("select", xpath_literal(dialect.target_namespace())));
  lines.push_back(comment(
      "The namespace attribute below gives the target namespace for the source's elements, and their own for others."));
  lines +=
      moving("*", moved_element(dialect, xsl("apply-templates", with("select", "@* | node()") + with("mode", "move"))));
  if (!dialect.source_namespace().empty()) {
    lines += moving(fmt::format("@*[namespace-uri() = {}]", xpath_literal(dialect.source_namespace())),
                    xsl("attribute",
                        with("name", dialect.target_namespace().empty() ? "{local-name()}" : "{name()}") +
                            with("namespace", "{$target-namespace}"),
                        xsl("value-of", with("select", "."))));
  }
  lines += xsl("template", with("match", "@* | node()") + with("mode", "move"), xsl("copy-of", with("select", ".")));
  lines +=
      {"", comment("xsi:schemaLocation names the new namespace. The address of the schema file is left as it is.")};
  lines += schema_location(dialect);
  lines.emplace_back();
  return lines += lines_of(kPrefixes);
}

}  // namespace xsdlift
