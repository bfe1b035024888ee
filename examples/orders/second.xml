<order xmlns="urn:example:order:1" version="1.0">
  <street>9 Harbour Lane</street>
  <zip>7730</zip>
  <item>helmet</item>
  <fax>555 0100</fax>
</order>
