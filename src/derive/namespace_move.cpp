#include "derive/namespace_move.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::derive {
namespace {

constexpr const char* kPrefixes = R"x(<!-- Prefixes stay declared where they were, so names in values, such as xsi:type,
     keep their meaning. XSLT 1.0 can declare a prefix only by copying it from an element. -->
<xsl:template name="prefixes">
  <xsl:variable name="outer" select="../namespace::*"/>
  <xsl:for-each select="namespace::*">
    <xsl:if test="string() and not($outer[name() = name(current()) and . = current()])">
      <xsl:variable name="moved">
        <xsl:call-template name="moved-namespace">
          <xsl:with-param name="uri" select="string()"/>
        </xsl:call-template>
      </xsl:variable>
      <xsl:choose>
        <xsl:when test=". = $moved">
          <xsl:copy-of select="."/>
        </xsl:when>
        <xsl:when test="name() and string($moved)">
          <xsl:variable name="carrier">
            <xsl:element name="{name()}:carrier" namespace="{$moved}"/>
          </xsl:variable>
          <xsl:copy-of select="exsl:node-set($carrier)/*/namespace::*[. = $moved]"/>
        </xsl:when>
      </xsl:choose>
    </xsl:if>
  </xsl:for-each>
</xsl:template>)x";

constexpr const char* kHint =
    R"x(<!-- xsi:schemaLocation names the new namespaces. An address changes only if it begins with an old one. -->
<xsl:template match="@xsi:schemaLocation" mode="move" priority="1">
  <xsl:attribute name="xsi:schemaLocation">
    <xsl:call-template name="moved-words"/>
  </xsl:attribute>
</xsl:template>
<xsl:template name="moved-words">
  <xsl:param name="text" select="string()"/>
  <xsl:variable name="word" select="substring-before(concat(normalize-space($text), ' '), ' ')"/>
  <xsl:choose>
    <xsl:when test="$word">
      <xsl:value-of select="substring-before($text, $word)"/>
      <xsl:call-template name="moved-address">
        <xsl:with-param name="uri" select="$word"/>
      </xsl:call-template>
      <xsl:call-template name="moved-words">
        <xsl:with-param name="text" select="substring-after($text, $word)"/>
      </xsl:call-template>
    </xsl:when>
    <xsl:otherwise>
      <xsl:value-of select="$text"/>
    </xsl:otherwise>
  </xsl:choose>
</xsl:template>)x";

Lines lines_of(std::string_view text) {
  Lines lines;
  for (const std::string_view line : split_lines(text)) lines.emplace_back(line.substr(0, line.find('\n')));
  return lines;
}

Lines move_template(const std::string& pattern, const Lines& body, const char* priority = "1") {
  return xsl("template", attr("match", pattern) + attr("mode", "move") + attr("priority", priority), body);
}

Lines value_of(const std::string& select) { return xsl("value-of", attr("select", select)); }

Lines lookup_template(const char* name, const Lines& branches, const Lines& otherwise) {
  Lines choices = branches;
  Lines body = xsl("param", attr("name", "uri"));
  return xsl("template", attr("name", name),
             body += branches.empty() ? otherwise : xsl("choose", "", choices += xsl("otherwise", "", otherwise)));
}

Lines lookup_templates(const schema::NamespacePairs& moved) {
  Lines namespaces;
  Lines addresses;
  for (const auto& [before, after] : moved) {
    if (before.empty()) continue;
    namespaces +=
        xsl("when", attr("test", "$uri = " + xpath_literal(before)), after.empty() ? Lines{} : literal_text(after));
    if (after.empty()) continue;

    const auto as_folder = [](const std::string& ns) { return xpath_literal(ns.ends_with('/') ? ns : ns + "/"); };
    addresses +=
        xsl("when",
            attr("test", fmt::format("starts-with($uri, {0}) and $uri != {0} and not(starts-with($uri, {1}))",
                                     as_folder(before), as_folder(after))),
            value_of(fmt::format("concat({}, substring-after($uri, {}))", as_folder(after), as_folder(before))));
  }

  Lines lines = lookup_template("moved-namespace", namespaces, value_of("$uri"));
  return lines += lookup_template("moved-address", addresses,
                                  xsl("call-template", attr("name", "moved-namespace"),
                                      xsl("with-param", attr("name", "uri") + attr("select", "$uri"))));
}

// A document that gains or loses its namespace needs the other of the two hints.
Lines other_hint(const XsltNames& xslt_names) {
  const auto hint = [](const char* name, const std::string& select) {
    return xsl("attribute", attr("name", name), value_of(select));
  };
  if (xslt_names.source_namespace() == xslt_names.target_namespace()) return {};
  if (xslt_names.source_namespace().empty()) {
    return move_template(
        "@xsi:noNamespaceSchemaLocation[not(../@xsi:schemaLocation)]",
        hint("xsi:schemaLocation", fmt::format("concat({}, .)", xpath_literal(xslt_names.target_namespace() + " "))));
  }
  if (!xslt_names.target_namespace().empty()) return {};

  const char* rest = "substring-after(normalize-space(), ' ')";
  return move_template(fmt::format("@xsi:schemaLocation[starts-with(normalize-space(), {})][not(contains({}, ' '))]",
                                   xpath_literal(xslt_names.source_namespace() + " "), rest),
                       hint("xsi:noNamespaceSchemaLocation", rest), "2");
}

Lines element_in(const std::string& name, const std::string& ns, const Lines& body) {
  Lines inside = xsl("call-template", attr("name", "prefixes"));
  return xsl("element", attr("name", name) + attr("namespace", ns), inside += body);
}

}  // namespace

Lines moved_element(const std::string& ns, const Lines& body) {
  return element_in(ns.empty() ? "{local-name()}" : "{name()}", without_expressions(ns), body);
}

Lines namespace_move_templates(const XsltNames& xslt_names) {
  const auto shown = [](const std::string& ns) { return ns.empty() ? "none" : ns; };
  const Lines content = xsl("apply-templates", attr("select", "@* | node()") + attr("mode", "move"));

  Lines lines;
  for (const auto& [before, after] : xslt_names.moved_namespaces()) {
    lines.push_back(comment(fmt::format("The namespace changed from {} to {}.", shown(before), shown(after))));
    const std::string is_old = "[namespace-uri() = " + xpath_literal(before) + "]";
    lines += move_template("*" + is_old, moved_element(after, content));
    if (!before.empty()) {
      lines += move_template("@*" + is_old, xsl("attribute",
                                                attr("name", after.empty() ? "{local-name()}" : "{name()}") +
                                                    attr("namespace", without_expressions(after)),
                                                value_of(".")));
    }
    lines.emplace_back();
  }

  lines.push_back(comment("Other names stay as they are."));
  lines += move_template("*", element_in("{name()}", "{namespace-uri()}", content), "0");
  lines += move_template("@* | node()", xsl("copy-of", attr("select", ".")), "-1");
  for (const Lines& part : {lines_of(kHint), other_hint(xslt_names), lookup_templates(xslt_names.moved_namespaces()),
                            lines_of(kPrefixes)}) {
    if (!part.empty()) lines.emplace_back();
    lines += part;
  }
  return lines;
}

}  // namespace xsdlift::derive
