<?xml version="1.0" encoding="UTF-8"?>
<!-- The built-in UE migration in XSLT 2.0, but for where it leaves comments. -->
<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:lift="urn:xsdlift:functions"
    xpath-default-namespace="urn:3gpp:mcptt:mcpttUEConfig:1.0">
  <xsl:strip-space elements="mcptt-UE-configuration common MCPTT-Group-Call Prioritized-MCPTT-Group
      MCPTT-Group-Priority on-network"/>

  <xsl:template match="node()">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="common | MCPTT-Group-Call">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="mcptt-UE-configuration">
    <xsl:variable name="foreign" select="*[namespace-uri() ne namespace-uri(..)]"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates select="node() except (anyExt, $foreign)"/>
      <xsl:for-each-group select="anyExt" group-by="name()">
        <xsl:copy>
          <xsl:copy-of select="current-group()/@*, current-group()/node()"/>
        </xsl:copy>
      </xsl:for-each-group>
      <xsl:copy-of select="$foreign"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="Prioritized-MCPTT-Group | on-network">
    <xsl:variable name="members" select="MCPTT-Group-Priority | Relayed-MCPTT-Group"/>
    <xsl:variable name="taken" select="$members/@index/number()"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates>
        <xsl:with-param name="free" select="(1 to count($members))[not(. = $taken)]"/>
        <xsl:with-param name="unnumbered" select="$members[not(@index)]"/>
      </xsl:apply-templates>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="MCPTT-Group-Priority[not(@index)] | Relayed-MCPTT-Group[not(@index)]">
    <xsl:param name="free"/>
    <xsl:param name="unnumbered"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:attribute name="index" select="$free[count($unnumbered[. &lt;&lt; current()]) + 1]"/>
      <xsl:value-of select="self::Relayed-MCPTT-Group/lift:mark('index')"/>
      <xsl:copy-of select="node()"/>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
