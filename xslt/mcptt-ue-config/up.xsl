<?xml version="1.0" encoding="UTF-8"?>
<!-- UE configuration: from Release 13 to the corrected schema. There are two edits: extensions move to the end, and
     the members of two lists get an index. Blanks between elements need no care, since xsdlift keeps the input's. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
                xmlns:lift="urn:xsdlift:functions" xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0"
                exclude-result-prefixes="exsl lift ue">

  <xsl:strip-space elements="ue:mcptt-UE-configuration ue:common ue:MCPTT-Group-Call ue:Prioritized-MCPTT-Group
                             ue:MCPTT-Group-Priority ue:on-network"/>

  <!-- What no other template names stays as it is. -->
  <xsl:template match="* | comment() | processing-instruction()" priority="-1">
    <xsl:copy-of select="."/>
  </xsl:template>

  <!-- These lie on the way to an edit. -->
  <xsl:template match="ue:common | ue:MCPTT-Group-Call">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <!-- Edit 1. Extensions move behind on-network: all anyExt as one, then the elements of other namespaces. They gather
       at the first anyExt that is there already, if any. Comments stay where they are. -->
  <xsl:template match="ue:mcptt-UE-configuration[ue:common or ue:on-network]">
    <xsl:variable name="end" select="(ue:common | ue:on-network | ue:on-network/following-sibling::ue:anyExt[1])[last()]"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates select="$end/preceding-sibling::node()[not(self::*) or self::ue:* and not(self::ue:anyExt)]"/>
      <xsl:apply-templates select="$end[not(self::ue:anyExt)]"/>
      <xsl:for-each select="ue:anyExt[last()]">
        <xsl:copy>
          <xsl:copy-of select="../ue:anyExt/@*"/>
          <xsl:copy-of select="../ue:anyExt/node()"/>
        </xsl:copy>
      </xsl:for-each>
      <xsl:copy-of select="$end/preceding-sibling::*[not(self::ue:*)]"/>
      <xsl:copy-of select="$end/following-sibling::node()[not(self::ue:anyExt)]"/>
    </xsl:copy>
  </xsl:template>

  <!-- Edit 2. Each member without an index gets the lowest number that no other member has.
       If 1 and 3 are taken, the first such member gets 2, and the second 4. -->
  <xsl:template match="ue:Prioritized-MCPTT-Group | ue:on-network[ue:Relayed-MCPTT-Group[not(@index)]]">
    <xsl:variable name="members" select="ue:MCPTT-Group-Priority | ue:Relayed-MCPTT-Group"/>
    <!-- For each number that is taken, how many lower ones are free: 0 for the 1, and 1 for the 3. -->
    <xsl:variable name="taken">
      <xsl:for-each select="$members/@index[. > 0 and . = floor(.)]
                            [generate-id() = generate-id(key('index', concat(generate-id(../..), ' ', number()))[1])]">
        <xsl:sort data-type="number"/>
        <free-below><xsl:value-of select=". - position()"/></free-below>
      </xsl:for-each>
    </xsl:variable>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:call-template name="number">
        <xsl:with-param name="nodes" select="node()"/>
        <xsl:with-param name="count" select="count($members) - count($members/@index)"/>
        <xsl:with-param name="taken" select="exsl:node-set($taken)/*"/>
      </xsl:call-template>
    </xsl:copy>
    <!-- For the way back: Release 13 allows an index on the relayed group too. -->
    <xsl:for-each select="ue:Relayed-MCPTT-Group[1][not(@index)]">
      <xsl:if test="function-available('lift:mark')"><xsl:value-of select="lift:mark('index')"/></xsl:if>
    </xsl:for-each>
  </xsl:template>

  <xsl:key name="index" match="ue:MCPTT-Group-Priority/@index | ue:Relayed-MCPTT-Group/@index"
           use="concat(generate-id(../..), ' ', number())"/>

  <!-- Copies $nodes, of which $count need an index. It halves them until a part gets numbers in a row, since counting
       the members before each one would take quadratic time. -->
  <xsl:template name="number">
    <xsl:param name="nodes"/>
    <xsl:param name="count"/>
    <xsl:param name="taken"/>
    <xsl:param name="given" select="0"/>    <!-- How many numbers earlier members got, -->
    <xsl:param name="skipped" select="0"/>  <!-- and how many taken ones they passed over. -->
    <xsl:variable name="to-skip" select="$skipped + count($taken[. &lt;= $given])"/>
    <xsl:variable name="in-the-way" select="$taken[. > $given and . &lt; $given + $count]"/>
    <xsl:choose>
      <xsl:when test="$count = 0">
        <xsl:copy-of select="$nodes"/>
      </xsl:when>
      <xsl:when test="$count = count($nodes) and not($in-the-way)">
        <xsl:variable name="before" select="$given + $to-skip"/>
        <xsl:for-each select="$nodes">
          <xsl:copy>
            <xsl:copy-of select="@*"/>
            <xsl:attribute name="index"><xsl:value-of select="$before + position()"/></xsl:attribute>
            <xsl:copy-of select="node()"/>
          </xsl:copy>
        </xsl:for-each>
      </xsl:when>
      <xsl:otherwise>
        <xsl:variable name="front" select="$nodes[position() &lt;= last() div 2]"/>
        <xsl:variable name="in-front"
                      select="count($front[self::ue:MCPTT-Group-Priority or self::ue:Relayed-MCPTT-Group][not(@index)])"/>
        <xsl:call-template name="number">
          <xsl:with-param name="nodes" select="$front"/>
          <xsl:with-param name="count" select="$in-front"/>
          <xsl:with-param name="taken" select="$in-the-way"/>
          <xsl:with-param name="given" select="$given"/>
          <xsl:with-param name="skipped" select="$to-skip"/>
        </xsl:call-template>
        <xsl:call-template name="number">
          <xsl:with-param name="nodes" select="$nodes[position() > last() div 2]"/>
          <xsl:with-param name="count" select="$count - $in-front"/>
          <xsl:with-param name="taken" select="$in-the-way"/>
          <xsl:with-param name="given" select="$given + $in-front"/>
          <xsl:with-param name="skipped" select="$to-skip"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
