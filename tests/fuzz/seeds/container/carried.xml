<schemas xmlns="urn:xsdlift:carried-schemas" format-version="1">
<schema name="parts/a.xsd">&lt;?xml version="1.0" encoding="UTF-16"?>&lt;schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a"/></schema>
</schemas>
