<?xml version="1.0" encoding="UTF-8"?>
<checks xmlns="urn:xsdlift:migration" xmlns:up="urn:3gpp:mcptt:user-profile:1.0">
  <warn at="/*/descendant::up:*/@index" repeats-within="2">two {local-name(..)} siblings have the same index, {.}</warn>
  <!-- Under LocallyDetermined the user chooses whom to call. -->
  <warn at="/*/up:Common/*/up:EmergencyCall/up:MCPTTPrivateRecipient/up:entry
            [normalize-space(@entry-info) != 'LocallyDetermined']/up:uri-entry[not(normalize-space())]">
    an emergency recipient has an empty uri-entry: a call on the network reaches nobody
  </warn>

  <!-- A server answers 409 to these. -->
  <within select="/*">
    <warn at="@XUI-URI[$user and normalize-space() != $user]">
      XUI-URI is {.}, but the profile is stored for {$user}: a server refuses it (TS 24.484 clause 8.3.2.6)
    </warn>
    <warn at="@user-profile-index[starts-with($name, 'mcptt-user-profile-')]
              [$name != concat('mcptt-user-profile-', number(translate(., '+', '')), '.xml')]">
      user-profile-index is {.}, but the profile is named {$name}: a server refuses it (TS 24.484 clauses 8.3.2.6 and 8.3.2.8)
    </warn>
    <warn at="up:Pre-selected-indication[1]" once-per-user="true">
      two profiles of {$user} have Pre-selected-indication: a server refuses the second (TS 24.484 clause 8.3.2.6)
    </warn>

    <!-- XPath reads no number that begins with a plus sign. -->
    <warn at="up:Common/up:MCPTT-group-call/up:Priority[translate(., '+', '') > 255]">
      Priority is {.}, and not 0 to 255: a server refuses it (TS 24.484 clause 8.3.2.6)
    </warn>
    <warn at="(up:OnNetwork | up:OffNetwork)/up:MCPTTGroupInfo/up:entry/up:anyExt/up:RelativePresentationPriority
              [not(translate(., '+', '') >= 0 and translate(., '+', '') &lt;= 255)]">
      RelativePresentationPriority is '{.}', and not 0 to 255: a server refuses it (TS 24.484 clause 8.3.2.6)
    </warn>
    <warn at="descendant::up:DiscoveryGroupID[string-length(normalize-space()) != 6]">
      the DiscoveryGroupID '{.}' does not have 3 octets: a server refuses it (TS 24.484 clause 8.3.2.6)
    </warn>
    <warn at="descendant::up:User-Info-ID[string-length(normalize-space()) != 12]">
      the User-Info-ID '{.}' does not have 6 octets: a server refuses it (TS 24.484 clause 8.3.2.6)
    </warn>
  </within>
</checks>
