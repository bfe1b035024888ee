<order xmlns="urn:example:order:1" version="1.0">
  <street>1 Station Road</street>
  <zip>0412</zip>
  <item>hose</item>
  <item>ladder</item>
</order>
