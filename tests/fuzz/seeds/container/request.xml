<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>
<w:p><w:pPr><w:pStyle w:val="Heading2"/></w:pPr><w:r><w:t>7.1</w:t><w:tab/><w:t>Schema</w:t></w:r></w:p>
<w:p><w:r><w:t>&lt;xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace=”urn:a”></w:t></w:r></w:p>
<w:p><w:r><w:t>&lt;xs:element name="r" type="xs:int" minOccurs="0"/></w:t></w:r></w:p>
<w:p><w:del><w:r><w:delText>&lt;xs:simpleType name="a">&lt;xs:list itemType="xs:int"/>&lt;/xs:simpleType></w:delText></w:r></w:del></w:p>
<w:p><w:ins><w:r><w:t>&lt;xs:complexType name="a"></w:t></w:r></w:ins></w:p>
<w:p><w:r><w:t>&lt;xs:element name="s" type="a"/></w:t></w:r></w:p>
<w:p><w:r><w:t>&lt;/xs:schema></w:t></w:r></w:p>
<w:p><w:r><w:t>* * * Next Change * * *</w:t></w:r></w:p>
<w:p><w:pPr><w:pStyle w:val="Heading2"/></w:pPr><w:r><w:t>A.1</w:t><w:tab/><w:t>Example</w:t></w:r></w:p>
<w:p><w:r><w:t>&lt;?xml version="1.0"?></w:t></w:r></w:p>
<w:p><w:r><w:t>&lt;r xmlns="urn:a"></w:t></w:r></w:p>
<w:p><w:r><w:t>...</w:t></w:r></w:p>
<w:p><w:ins><w:r><w:t>1&lt;/r></w:t></w:r></w:ins></w:p>
</w:body></w:document>
