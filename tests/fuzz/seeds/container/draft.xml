<rfc><middle><section>&x;<artwork><![CDATA[
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a">
</xs:schema>]]></artwork></section></middle></rfc>
