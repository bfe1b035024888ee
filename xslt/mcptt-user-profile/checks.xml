<?xml version="1.0" encoding="UTF-8"?>
<checks xmlns="urn:xsdlift:migration" xmlns:up="urn:3gpp:mcptt:user-profile:1.0">
  <warn at="/*/descendant::up:*/@index" repeats-within="2">two {local-name(..)} siblings have the same index, {.}</warn>
  <warn at="/*/up:Common/*/up:EmergencyCall/up:MCPTTPrivateRecipient/up:entry/up:uri-entry[not(normalize-space())]">
    an emergency recipient has an empty uri-entry: a call on the network reaches nobody
  </warn>
</checks>
