<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>
<w:p><w:r><w:t>&lt;xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a"></w:t></w:r></w:p>
<w:p><w:ins><w:r><w:t>&lt;xs:element name="r"/></w:t></w:r></w:ins></w:p>
<w:p><w:r><w:t>&lt;/xs:schema></w:t></w:r></w:p></w:body></w:document>
