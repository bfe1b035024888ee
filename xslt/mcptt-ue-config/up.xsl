<?xml version="1.0" encoding="UTF-8"?>
<!-- UE configuration: from Release 13 to the corrected schema.
     Templates descend only along the paths that change, and copy everything else whole. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:lift="urn:xsdlift:functions"
                xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0"
                exclude-result-prefixes="ue lift">

  <xsl:key name="index-in-use" match="ue:*/@index" use="concat(generate-id(../..), local-name(..), ' ', number())"/>

  <xsl:template match="* | comment() | processing-instruction()" priority="-1">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="ue:common | ue:MCPTT-Group-Call">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <!-- Extensions move behind on-network: one merged anyExt, then the foreign elements. Comments stay where they are. -->
  <xsl:template match="/ue:mcptt-UE-configuration">
    <xsl:variable name="leading" select="ue:on-network[1]/preceding-sibling::*[self::ue:anyExt or not(self::ue:*)]"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="$leading or ue:anyExt[2] or ue:anyExt/preceding-sibling::*[not(self::ue:*)]">
          <xsl:call-template name="gather-extensions"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:apply-templates/>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:copy>
  </xsl:template>

  <xsl:template name="gather-extensions">
    <xsl:variable name="last" select="ue:on-network[1]"/>
    <xsl:variable name="wrappers" select="ue:anyExt"/>
    <xsl:variable name="wrapper-in-tail" select="$last/following-sibling::ue:anyExt[1]"/>
    <xsl:variable name="joint" select="($last | $wrapper-in-tail)[last()]"/>
    <xsl:apply-templates select="$joint/preceding-sibling::node()[not(self::*) or (self::ue:* and not(self::ue:anyExt))]"/>
    <xsl:apply-templates select="$joint[self::ue:on-network]"/>
    <xsl:for-each select="$wrappers[last()]">
      <xsl:copy>
        <xsl:copy-of select="$wrappers/@*"/>
        <xsl:copy-of select="$wrappers/node()"/>
      </xsl:copy>
    </xsl:for-each>
    <xsl:copy-of select="$joint/preceding-sibling::*[not(self::ue:*)]"/>
    <xsl:copy-of select="$joint/following-sibling::node()[not(self::ue:anyExt)]"/>
  </xsl:template>

  <!-- The usual list has no attributes and nothing between its members, and takes the quick way. -->
  <xsl:template match="ue:Prioritized-MCPTT-Group">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="*/@* or comment() or processing-instruction() or count(*) != count(ue:MCPTT-Group-Priority)">
          <xsl:call-template name="index-members"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:for-each select="*">
            <xsl:copy>
              <xsl:attribute name="index"><xsl:value-of select="position()"/></xsl:attribute>
              <xsl:copy-of select="node()"/>
            </xsl:copy>
          </xsl:for-each>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:copy>
  </xsl:template>

  <!-- With an index, the single relayed group becomes the first member of its list. -->
  <xsl:template match="ue:on-network">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="ue:Relayed-MCPTT-Group[2] or ue:Relayed-MCPTT-Group/@index">
          <xsl:call-template name="index-members"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:if test="function-available('lift:mark') and lift:mark('index')"/>
          <xsl:apply-templates/>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="ue:Relayed-MCPTT-Group">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:attribute name="index">1</xsl:attribute>
      <xsl:copy-of select="node()"/>
    </xsl:copy>
  </xsl:template>

  <!-- Each member without an index gets the lowest number that no sibling of its name has. -->
  <xsl:template name="index-members">
    <xsl:call-template name="fill-indexes">
      <xsl:with-param name="nodes" select="node()"/>
      <xsl:with-param name="free">
        <xsl:for-each select="ue:MCPTT-Group-Priority | ue:Relayed-MCPTT-Group">
          <xsl:if test="not(key('index-in-use', concat(generate-id(..), local-name(), ' ', position())))">
            <xsl:value-of select="substring(concat(position(), '        '), 1, 8)"/>
          </xsl:if>
        </xsl:for-each>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <!-- Hands out the numbers in $free, eight characters each. It halves the list, because counting the siblings
       before each member would take quadratic time. -->
  <xsl:template name="fill-indexes">
    <xsl:param name="nodes"/>
    <xsl:param name="free"/>
    <xsl:variable name="half" select="floor(count($nodes) div 2)"/>
    <xsl:choose>
      <xsl:when test="not($nodes[self::ue:MCPTT-Group-Priority or self::ue:Relayed-MCPTT-Group][not(@index)])">
        <xsl:copy-of select="$nodes"/>
      </xsl:when>
      <xsl:when test="$half = 0">
        <xsl:for-each select="$nodes">
          <xsl:copy>
            <xsl:copy-of select="@*"/>
            <xsl:attribute name="index"><xsl:value-of select="number(substring($free, 1, 8))"/></xsl:attribute>
            <xsl:copy-of select="node()"/>
          </xsl:copy>
        </xsl:for-each>
      </xsl:when>
      <xsl:otherwise>
        <xsl:variable name="front" select="$nodes[position() &lt;= $half]"/>
        <xsl:variable name="used"
                      select="8 * count($front[self::ue:MCPTT-Group-Priority or self::ue:Relayed-MCPTT-Group][not(@index)])"/>
        <xsl:call-template name="fill-indexes">
          <xsl:with-param name="nodes" select="$front"/>
          <xsl:with-param name="free" select="substring($free, 1, $used)"/>
        </xsl:call-template>
        <xsl:call-template name="fill-indexes">
          <xsl:with-param name="nodes" select="$nodes[position() &gt; $half]"/>
          <xsl:with-param name="free" select="substring($free, $used + 1)"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
