<?xml version="1.0" encoding="UTF-8"?>
<!-- A stylesheet such as a project publishes with a new version: one way, and with choices of its own. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="urn:example:order:2"
                xmlns:old="urn:example:order:1" exclude-result-prefixes="old">
  <xsl:template match="old:order">
    <order version="2.0" currency="EUR">
      <street><xsl:value-of select="old:street"/></street>
      <postcode><xsl:value-of select="old:zip"/></postcode>
      <items>
        <xsl:for-each select="old:item">
          <item><xsl:value-of select="."/></item>
        </xsl:for-each>
      </items>
    </order>
  </xsl:template>
</xsl:stylesheet>
