<?xml version="1.0" encoding="UTF-8"?>
<migration xmlns="urn:xsdlift:migration" format-version="1">
  <root namespace="urn:3gpp:mcptt:mcpttUEConfig:1.0" name="mcptt-UE-configuration" folder="org.3gpp.mcptt.*"/>
  <from schema="builtin:/schemas/r13/mcptt-ue-config.xsd" label="Release 13"/>
  <to schema="builtin:/schemas/fixed/mcptt-ue-config.xsd" label="corrected"/>
  <up stylesheet="up.xsl"/>
  <down stylesheet="down.xsl"/>
  <checks file="checks.xml"/>
</migration>
