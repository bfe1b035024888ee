<?xml version="1.0" encoding="UTF-8"?>
<migration xmlns="urn:xsdlift:migration" format-version="1">
  <root namespace="urn:3gpp:mcptt:user-profile:1.0" name="mcptt-user-profile" folder="org.3gpp.mcptt.*"/>
  <from schema="builtin:/schemas/r13/mcptt-user-profile.xsd" label="Release 13"/>
  <to schema="builtin:/schemas/fixed/mcptt-user-profile.xsd" label="corrected"/>
  <up stylesheet="up.xsl"/>
  <down stylesheet="down.xsl"/>
  <checks file="checks.xml"/>
  <field name="User-Info-ID" pattern="[0-9A-Fa-f]{12}" expected="12 hex digits"/>
  <field name="uri-entry" pattern="[A-Za-z][A-Za-z0-9+.\-]*:\S+" expected="a URI such as sip:control@example.org"/>
</migration>
