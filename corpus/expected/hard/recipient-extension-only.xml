<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
                    XUI-URI="sip:pump8@fire.example.org" user-profile-index="1">
  <Name xml:lang="en">Extension only</Name>
  <Status>true</Status>
  <Common index="1">
    <MCPTTUserID>
      <uri-entry>sip:pump8@fire.example.org</uri-entry>
    </MCPTTUserID>
    <PrivateCall>
      <PrivateCallList>
        <PrivateCallURI index="1">
          <uri-entry>sip:control@fire.example.org</uri-entry>
          <display-name>Fire control</display-name>
        </PrivateCallURI>
      </PrivateCallList>
      <EmergencyCall>
        <MCPTTPrivateRecipient>
          <entry index="1">
            <uri-entry>sip:control@fire.example.org</uri-entry>
          </entry>
          <ProSeUserID-entry index="1">
            <User-Info-ID>000000000000</User-Info-ID>
          </ProSeUserID-entry>
          <anyExt/>
        </MCPTTPrivateRecipient>
      </EmergencyCall>
    </PrivateCall>
    <MCPTT-group-call>
      <EmergencyCall>
        <MCPTTGroupInitiation>
          <entry entry-info="UsePreConfigured">
            <uri-entry>sip:mayday@fire.example.org</uri-entry>
          </entry>
        </MCPTTGroupInitiation>
      </EmergencyCall>
    </MCPTT-group-call>
  </Common>
  <cp:ruleset>
    <cp:rule id="crew">
      <cp:actions>
        <allow-emergency-group-call>true</allow-emergency-group-call>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcptt-user-profile>
