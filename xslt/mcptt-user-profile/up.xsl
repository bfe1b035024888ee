<?xml version="1.0" encoding="UTF-8"?>
<!-- User profile: from Release 13 to the corrected schema.
     A recipient says whom an emergency call reaches, so a missing half comes from the operator or not at all. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:lift="urn:xsdlift:functions"
                xmlns:up="urn:3gpp:mcptt:user-profile:1.0"
                exclude-result-prefixes="up lift">

  <!-- For other XSLT processors, which have no lift:value. -->
  <xsl:param name="User-Info-ID"/>
  <xsl:param name="uri-entry"/>

  <xsl:template match="* | comment() | processing-instruction()" priority="-1">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="/up:mcptt-user-profile | up:Common | up:PrivateCall | up:MCPTT-group-call | up:EmergencyCall">
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates/>
    </xsl:copy>
  </xsl:template>

  <!-- entry and ProSeUserID-entry are both required, in this order and before any extension. -->
  <xsl:template match="up:MCPTTPrivateRecipient[not(*[1][self::up:entry] and *[2][self::up:ProSeUserID-entry])]">
    <xsl:variable name="halves" select="up:entry | up:ProSeUserID-entry"/>
    <xsl:variable name="opening" select="$halves[1]/preceding-sibling::node()[not(self::*)]"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:copy-of select="$opening"/>
      <xsl:copy-of select="up:entry"/>
      <xsl:if test="not(up:entry)">
        <xsl:variable name="uri">
          <xsl:call-template name="ask">
            <xsl:with-param name="field" select="'uri-entry'"/>
            <xsl:with-param name="key" select="up:ProSeUserID-entry/up:User-Info-ID"/>
            <xsl:with-param name="parameter" select="$uri-entry"/>
          </xsl:call-template>
        </xsl:variable>
        <xsl:if test="string($uri)">
          <xsl:call-template name="add-half">
            <xsl:with-param name="half" select="'entry'"/>
            <xsl:with-param name="field" select="'uri-entry'"/>
            <xsl:with-param name="value" select="$uri"/>
          </xsl:call-template>
        </xsl:if>
      </xsl:if>
      <xsl:copy-of select="up:ProSeUserID-entry"/>
      <xsl:if test="not(up:ProSeUserID-entry)">
        <xsl:variable name="id">
          <xsl:call-template name="ask">
            <xsl:with-param name="field" select="'User-Info-ID'"/>
            <xsl:with-param name="key" select="up:entry/up:uri-entry"/>
            <xsl:with-param name="parameter" select="$User-Info-ID"/>
          </xsl:call-template>
        </xsl:variable>
        <xsl:if test="string($id)">
          <xsl:call-template name="add-half">
            <xsl:with-param name="half" select="'ProSeUserID-entry'"/>
            <xsl:with-param name="field" select="'User-Info-ID'"/>
            <xsl:with-param name="value" select="$id"/>
          </xsl:call-template>
        </xsl:if>
      </xsl:if>
      <xsl:copy-of select="node()[not(self::up:entry or self::up:ProSeUserID-entry)][count(. | $opening) != count($opening)]"/>
    </xsl:copy>
  </xsl:template>

  <!-- With the recipient's own prefix, and the index that TS 24.484 clause 8.3.2.1 demands. -->
  <xsl:template name="add-half">
    <xsl:param name="half"/>
    <xsl:param name="field"/>
    <xsl:param name="value"/>
    <xsl:variable name="prefix" select="substring-before(name(), 'MCPTTPrivateRecipient')"/>
    <xsl:element name="{$prefix}{$half}" namespace="{namespace-uri()}">
      <xsl:attribute name="index">1</xsl:attribute>
      <xsl:element name="{$prefix}{$field}" namespace="{namespace-uri()}"><xsl:value-of select="$value"/></xsl:element>
    </xsl:element>
  </xsl:template>

  <xsl:template name="ask">
    <xsl:param name="field"/>
    <xsl:param name="key"/>
    <xsl:param name="parameter"/>
    <xsl:choose>
      <xsl:when test="function-available('lift:value')">
        <xsl:value-of select="lift:value($field, normalize-space($key))"/>
      </xsl:when>
      <xsl:when test="$parameter">
        <xsl:value-of select="$parameter"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:message terminate="yes">
          <xsl:value-of select="concat('A recipient lacks its ', $field, ': pass the parameter of that name.')"/>
        </xsl:message>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
