<?xml version="1.0" encoding="UTF-8"?>
<!-- UE configuration: from the corrected schema back to Release 13.
     It drops what Release 13 has no room for; whether that loses anything is for the engine to say. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:lift="urn:xsdlift:functions"
                xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0"
                exclude-result-prefixes="ue lift">

  <!-- What no other template names stays as it is. -->
  <xsl:template match="* | comment() | processing-instruction()" priority="-1">
    <xsl:copy-of select="."/>
  </xsl:template>

  <!-- These lie on the way to an edit. -->
  <xsl:template match="ue:common | ue:MCPTT-Group-Call | ue:Prioritized-MCPTT-Group">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <!-- The tail has exactly one element of another namespace. Further ones go in front of common. -->
  <xsl:template match="ue:mcptt-UE-configuration[ue:common]">
    <xsl:variable name="common" select="ue:common[1]"/>
    <xsl:variable name="foreign" select="$common/following-sibling::*[not(self::ue:*)]"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:copy-of select="$common/preceding-sibling::node()"/>
      <xsl:copy-of select="$foreign[position() != last()]"/>
      <xsl:apply-templates select="$common | $common/following-sibling::node()[not(self::*) or self::ue:*] | $foreign[last()]"/>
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

  <!-- An anyExt must follow on-network. -->
  <xsl:template match="ue:on-network">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
    <xsl:if test="not(following-sibling::ue:anyExt)">
      <xsl:message>added filler that Release 13 requires: an empty anyExt</xsl:message>
      <xsl:element name="{substring-before(name(), 'on-network')}anyExt" namespace="{namespace-uri()}"/>
    </xsl:if>
  </xsl:template>

  <!-- There is exactly one relayed group. Release 13 allows its index, so that goes only if the way up added it. -->
  <xsl:template match="ue:Relayed-MCPTT-Group">
    <xsl:if test="not(preceding-sibling::ue:Relayed-MCPTT-Group[1])">
      <xsl:variable name="was-added" select="function-available('lift:supplied') and lift:supplied('index')"/>
      <xsl:copy>
        <xsl:copy-of select="@*[not($was-added and name() = 'index')]"/>
        <xsl:copy-of select="node()"/>
      </xsl:copy>
    </xsl:if>
  </xsl:template>

  <xsl:template match="ue:Relay-Service[not(../ue:Relayed-MCPTT-Group)]">
    <xsl:variable name="prefix" select="substring-before(name(), 'Relay-Service')"/>
    <xsl:copy-of select="."/>
    <xsl:message>added filler that Release 13 requires: an empty Relayed-MCPTT-Group</xsl:message>
    <xsl:element name="{$prefix}Relayed-MCPTT-Group" namespace="{namespace-uri()}">
      <xsl:element name="{$prefix}MCPTT-Group-ID" namespace="{namespace-uri()}"/>
      <xsl:element name="{$prefix}Relay-Service-Code" namespace="{namespace-uri()}"/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
