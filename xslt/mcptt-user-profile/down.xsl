<?xml version="1.0" encoding="UTF-8"?>
<!-- User profile: from the corrected schema back to Release 13.
     It drops what Release 13 has no room for; whether that loses anything is for the engine to say. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:lift="urn:xsdlift:functions"
                xmlns:up="urn:3gpp:mcptt:user-profile:1.0" exclude-result-prefixes="up lift">

  <xsl:template match="* | comment() | processing-instruction()" priority="-1">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="/up:mcptt-user-profile | up:Common | up:PrivateCall | up:MCPTT-group-call | up:EmergencyCall">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <!-- A recipient holds one thing only: the entry, unless the operator supplied that. -->
  <xsl:template match="up:MCPTTPrivateRecipient[up:entry and up:ProSeUserID-entry]">
    <xsl:variable name="supplied">
      <xsl:if test="function-available('lift:supplied')">
        <xsl:if test="lift:supplied('uri-entry')">uri</xsl:if>
        <xsl:if test="lift:supplied('User-Info-ID')">id</xsl:if>
      </xsl:if>
    </xsl:variable>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="$supplied = 'uriid'">
          <xsl:copy-of select="node()[not(self::up:entry or self::up:ProSeUserID-entry)]"/>
        </xsl:when>
        <xsl:when test="$supplied = 'uri'">
          <xsl:copy-of select="node()[not(self::*) or self::up:ProSeUserID-entry]"/>
        </xsl:when>
        <xsl:otherwise>
          <xsl:copy-of select="node()[not(self::*) or self::up:entry]"/>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
