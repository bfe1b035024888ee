<?xml version="1.0" encoding="UTF-8"?>
<!-- UE configuration: from the corrected schema back to Release 13.
     It drops what Release 13 has no room for; whether that loses anything is for the engine to say. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:lift="urn:xsdlift:functions"
                xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0"
                exclude-result-prefixes="ue lift">

  <xsl:template match="* | comment() | processing-instruction()" priority="-1">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="ue:common | ue:MCPTT-Group-Call | ue:Prioritized-MCPTT-Group">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <!-- The tail is exactly one anyExt and one foreign element. Further foreign elements go in front of common. -->
  <xsl:template match="/ue:mcptt-UE-configuration">
    <xsl:variable name="foreign" select="ue:on-network/following-sibling::*[not(self::ue:*)]"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="$foreign[2]">
          <xsl:copy-of select="ue:common[1]/preceding-sibling::node()"/>
          <xsl:copy-of select="$foreign[position() != last()]"/>
          <xsl:apply-templates select="ue:common[1]"/>
          <xsl:apply-templates select="ue:common[1]/following-sibling::node()[not(self::*) or self::ue:*] | $foreign[last()]"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:apply-templates/>
        </xsl:otherwise>
      </xsl:choose>
      <xsl:if test="not($foreign)">
        <xsl:message>added filler that Release 13 requires: an element of another namespace at the end</xsl:message>
        <filler xmlns="urn:xsdlift:filler"/>
      </xsl:if>
    </xsl:copy>
  </xsl:template>

  <!-- A priority has no attributes. -->
  <xsl:template match="ue:MCPTT-Group-Priority">
    <xsl:copy>
      <xsl:copy-of select="node()"/>
    </xsl:copy>
  </xsl:template>

  <!-- Release 13 allows this index, so it goes only if the way up added it. -->
  <xsl:template match="ue:Relayed-MCPTT-Group">
    <xsl:copy>
      <xsl:copy-of select="@*[name() != 'index']"/>
      <xsl:copy-of select="node()"/>
    </xsl:copy>
  </xsl:template>

  <!-- There is exactly one relayed group. -->
  <xsl:template match="ue:on-network">
    <xsl:variable name="prefix" select="substring-before(name(), 'on-network')"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="ue:Relayed-MCPTT-Group[2]">
          <xsl:copy-of select="node()[not(self::ue:Relayed-MCPTT-Group)] | ue:Relayed-MCPTT-Group[1]"/>
        </xsl:when>
        <xsl:when test="ue:Relayed-MCPTT-Group and function-available('lift:supplied') and lift:supplied('index')">
          <xsl:apply-templates/>
        </xsl:when>
        <xsl:when test="ue:Relayed-MCPTT-Group or not(ue:Relay-Service)">
          <xsl:copy-of select="node()"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:message>added filler that Release 13 requires: an empty Relayed-MCPTT-Group</xsl:message>
          <xsl:copy-of select="ue:Relay-Service[1]/preceding-sibling::node() | ue:Relay-Service[1]"/>
          <xsl:element name="{$prefix}Relayed-MCPTT-Group" namespace="{namespace-uri()}">
            <xsl:element name="{$prefix}MCPTT-Group-ID" namespace="{namespace-uri()}"/>
            <xsl:element name="{$prefix}Relay-Service-Code" namespace="{namespace-uri()}"/>
          </xsl:element>
          <xsl:copy-of select="ue:Relay-Service[1]/following-sibling::node()"/>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:copy>
    <xsl:if test="not(following-sibling::ue:anyExt)">
      <xsl:message>added filler that Release 13 requires: an empty anyExt</xsl:message>
      <xsl:element name="{$prefix}anyExt" namespace="{namespace-uri()}"/>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
