<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0">
  <xsl:template match="@* | node()">
    <xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy>
  </xsl:template>
  <xsl:template match="ue:MCPTT-Group-Priority[not(@index)] | ue:Relayed-MCPTT-Group[not(@index)]">
    <xsl:copy>
      <xsl:attribute name="index"><xsl:number/></xsl:attribute>
      <xsl:apply-templates select="@* | node()"/>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
