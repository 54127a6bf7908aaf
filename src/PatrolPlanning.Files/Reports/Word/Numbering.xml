<?xml version="1.0" encoding="utf-8"?>
<w:numbering xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:abstractNum w:abstractNumId="0">
    <w:lvl w:ilvl="0">
      <w:numFmt w:val="bullet" />
      <w:pStyle w:val="ListBullet" />
      <w:lvlText w:val="•" />
      <w:pPr>
        <w:ind w:left="360" w:hanging="260" />
      </w:pPr>
    </w:lvl>
  </w:abstractNum>
  <w:num w:numId="1">
    <w:abstractNumId w:val="0" />
  </w:num>
</w:numbering>
