<?xml version="1.0" encoding="UTF-8"?>
<!-- What the schema allows, but a relay or a configuration management server cannot work with. -->
<checks xmlns="urn:xsdlift:migration" xmlns:ue="urn:3gpp:mcptt:mcpttUEConfig:1.0" xmlns:filler="urn:xsdlift:filler">
  <!-- A relay admits a group only by that group's relay service code (3GPP TS 23.179 clause 10.15). -->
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

  <!-- A server answers 409 to these. translate() turns each digit into 0, or each letter into a, to show a value's form. -->
  <within select="/*">
    <warn at="@domain[not(normalize-space()) or string-length(normalize-space()) > 254
                      or translate(normalize-space(), 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-', '')
                      or contains(concat('.', normalize-space()), '..') or contains(concat('.', normalize-space()), '.-')
                      or contains(concat(normalize-space(), '.'), '-.')
                      or string-length() > 63 and contains(
                        translate(., 'bcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-',
                                     'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'),
                        'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa')]">
      the domain '{.}' is not a domain name: a server refuses it (TS 24.484 clause 8.2.2.6)
    </warn>

    <within select="ue:mcptt-UE-id">
      <!-- TS 23.003 knows two forms: an IMEI, which parameters may follow, and a UUID. -->
      <warn at="ue:Instance-ID-URN
                [translate(substring-before(concat(normalize-space(), ';'), ';'), '123456789URNGSMAIE', '000000000urngsmaie')
                 != 'urn:gsma:imei:00000000-000000-0']
                [translate(normalize-space(), '123456789abcdefABCDEFURNI', '000000000000000000000urni')
                 != 'urn:uui0:00000000-0000-0000-0000-000000000000'
                 or translate(substring(normalize-space(), 8, 1), 'D', 'd') != 'd']">
        '{.}' is not an instance ID, such as urn:gsma:imei:35875810-123456-0: a server refuses it (TS 24.484 clause 8.2.2.6)
      </warn>
      <within select="ue:IMEI-range">
        <warn at="ue:TAC[translate(normalize-space(), '123456789', '000000000') != '00000000']">
          the TAC '{.}' does not have 8 digits: a server refuses it (TS 24.484 clause 8.2.2.6)
        </warn>
        <warn at="(ue:SNR | ue:SNR-range/ue:Low-SNR | ue:SNR-range/ue:High-SNR)
                  [translate(normalize-space(), '123456789', '000000000') != '000000']">
          the {local-name()} '{.}' does not have 6 digits: a server refuses it (TS 24.484 clause 8.2.2.6)
        </warn>
      </within>
    </within>

    <!-- XPath reads no number that begins with a plus sign. -->
    <warn at="ue:common/ue:private-call/ue:Max-Simul-Call-N10[translate(., '+', '') > 4]">
      Max-Simul-Call-N10 is {.}, and not 1 to 4: a server refuses it (TS 24.484 clause 8.2.2.6)
    </warn>
    <within select="ue:common/ue:MCPTT-Group-Call/ue:Prioritized-MCPTT-Group">
      <warn at="*/ue:group-priority-hierarchy[translate(., '+', '') > 7]">
        group-priority-hierarchy is {.}, and not 0 to 7: a server refuses it (TS 24.484 clauses 8.2.2.6 and 8.2.2.7)
      </warn>
      <warn at="*/ue:MCPTT-Group-ID[not(contains(., ':'))]">
        the MCPTT-Group-ID '{.}' is not a URI with a scheme: a server refuses it (TS 24.484 clause 8.2.2.6)
      </warn>
    </within>

    <within select="ue:on-network">
      <warn at="ue:Relayed-MCPTT-Group/ue:MCPTT-Group-ID[not(contains(., ':')) and normalize-space()]">
        the relayed MCPTT-Group-ID '{.}' is not a URI with a scheme: a server refuses it (TS 24.484 clause 8.2.2.6)
      </warn>
      <warn at="(ue:IPv6Preferred | ue:Relay-Service)[. = 0 or . = 1]">
        {local-name()} is written {.}, and not true or false: a server refuses it (TS 24.484 clause 8.2.2.6)
      </warn>
    </within>
  </within>
</checks>
