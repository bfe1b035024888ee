<?xml version="1.0" encoding="UTF-8"?>
<mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"
                        xmlns:fleet="urn:example:fleet" domain="fire.example.org">
  <name xml:lang="en">Cut off in transfer</name>
  <mcptt-UE-id>
    <Instance-ID-URN>urn:gsma:imei:35875810-123456-0</Instance-ID-URN>
  </mcptt-UE-id>
  <common>
    <private-call>
      <Max-Simul-Call-N10>2</Max-Simul-Call-N10>
    </private-call>
    <MCPTT-Group-Call>
      <Max-Simul-Call-N4>3</Max-Simul-Call-N4>
      <Max-