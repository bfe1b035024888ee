<?xml version="1.0" encoding="UTF-8"?>
<!-- What the schema allows, but a relay cannot work with: it admits a group only by that group's relay service code
     (3GPP TS 23.179 clause 10.15). -->
<checks xmlns="urn:xsdlift:migration" xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0" xmlns:filler="urn:xsdlift:filler">
  <within select="/*/ue:on-network">
    <within select="ue:Relay-Service[normalize-space() = 'true' or normalize-space() = '1']">
      <warn at="parent::*[not(ue:Relayed-MCPTT-Group)]">
        Relay-Service is true, but there is no Relayed-MCPTT-Group: the device will relay for no group
      </warn>
      <warn at="../ue:Relayed-MCPTT-Group[not(normalize-space(ue:MCPTT-Group-ID) or normalize-space(ue:Relay-Service-Code))]">
        a relayed group has no MCPTT-Group-ID and no Relay-Service-Code: the relay cannot admit it
      </warn>
    </within>
    <within select="ue:Relayed-MCPTT-Group[not(normalize-space(ue:MCPTT-Group-ID) and normalize-space(ue:Relay-Service-Code))]">
      <warn at="self::*[normalize-space(ue:Relay-Service-Code)]">
        the relayed group with the code {ue:Relay-Service-Code} has no MCPTT-Group-ID
      </warn>
      <warn at="self::*[normalize-space(ue:MCPTT-Group-ID)]">
        the relayed group {ue:MCPTT-Group-ID} has no Relay-Service-Code: the relay cannot admit it
      </warn>
      <warn at="self::*[not(normalize-space(ue:MCPTT-Group-ID) or normalize-space(ue:Relay-Service-Code))]
                       [../ue:Relay-Service[1][normalize-space() = 'false' or normalize-space() = '0']]">
        this empty Relayed-MCPTT-Group is filler that Release 13 forced; under the corrected schema it can be removed
      </warn>
    </within>
    <warn at="ue:Relayed-MCPTT-Group/ue:MCPTT-Group-ID" repeats-within="2">the relayed group {.} is listed twice</warn>
  </within>
  <warn at="/*/descendant::ue:*/@index" repeats-within="2">two {local-name(..)} siblings have the same index, {.}</warn>
  <warn at="/*/filler:filler">
    this element is filler that Release 13 forced; under the corrected schema it can be removed
  </warn>
</checks>
