<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData><row r="1">
<c r="A1" t="inlineStr"><is><t>a</t></is></c><c r="C1"><v>1</v></c><c t="s"><v>0</v></c></row></sheetData></worksheet>
