<?xml version="1.0" encoding="UTF-8"?>
<mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"
                        xmlns:fleet="urn:example:fleet" domain="fire.example.org">
  <name xml:lang="en">Extensions on both sides</name>
  <!-- Set by the workshop -->
  <mcptt-UE-id>
    <Instance-ID-URN>urn:gsma:imei:35875810-123456-0</Instance-ID-URN>
  </mcptt-UE-id>
  <common>
    <private-call>
      <Max-Simul-Call-N10>2</Max-Simul-Call-N10>
    </private-call>
    <MCPTT-Group-Call>
      <Max-Simul-Call-N4>3</Max-Simul-Call-N4>
      <Max-Simul-Trans-N5>1</Max-Simul-Trans-N5>
      <Prioritized-MCPTT-Group>
        <MCPTT-Group-Priority index="1">
          <MCPTT-Group-ID>sip:mayday@fire.example.org</MCPTT-Group-ID>
          <group-priority-hierarchy>7</group-priority-hierarchy>
        </MCPTT-Group-Priority>
      </Prioritized-MCPTT-Group>
    </MCPTT-Group-Call>
  </common>
  <on-network>
    <IPv6Preferred>true</IPv6Preferred>
    <Relay-Service>true</Relay-Service>
    <Relayed-MCPTT-Group index="1">
      <MCPTT-Group-ID>sip:fireground-1@fire.example.org</MCPTT-Group-ID>
      <Relay-Service-Code>4F2A01</Relay-Service-Code>
    </Relayed-MCPTT-Group>
  </on-network>
  <anyExt>
    <fleet:battery kind="high-capacity"/>
    <fleet:firmware>4.2</fleet:firmware>
  </anyExt>
  <fleet:vehicle callsign="E7"/>
  <fleet:asset tag="R-0412"/>
</mcptt-UE-configuration>
