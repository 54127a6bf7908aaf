<?xml version="1.0" encoding="utf-8"?>
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:docDefaults>
    <w:rPrDefault>
      <w:rPr>
        <w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial" />
        <w:sz w:val="21" />
        <w:lang w:val="en-US" />
      </w:rPr>
    </w:rPrDefault>
    <w:pPrDefault>
      <w:pPr>
        <w:spacing w:after="120" w:line="271" w:lineRule="auto" />
      </w:pPr>
    </w:pPrDefault>
  </w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="Normal">
    <w:name w:val="Normal" />
    <w:qFormat />
  </w:style>
  <w:style w:type="paragraph" w:styleId="Title">
    <w:name w:val="Title" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:spacing w:before="0" w:after="80" w:line="240" w:lineRule="auto" />
    </w:pPr>
    <w:rPr>
      <w:b />
      <w:color w:val="17324D" />
      <w:sz w:val="44" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Subtitle">
    <w:name w:val="Subtitle" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:spacing w:before="0" w:after="80" />
    </w:pPr>
    <w:rPr>
      <w:color w:val="52606D" />
      <w:sz w:val="24" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading1">
    <w:name w:val="heading 1" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:keepNext />
      <w:spacing w:before="320" w:after="100" />
      <w:outlineLvl w:val="0" />
    </w:pPr>
    <w:rPr>
      <w:b />
      <w:color w:val="17324D" />
      <w:sz w:val="29" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading2">
    <w:name w:val="heading 2" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:keepNext />
      <w:spacing w:before="200" w:after="80" />
      <w:outlineLvl w:val="1" />
    </w:pPr>
    <w:rPr>
      <w:b />
      <w:color w:val="2B5C8F" />
      <w:sz w:val="23" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="Lead">
    <w:name w:val="Lead" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:spacing w:before="0" w:after="120" />
    </w:pPr>
    <w:rPr>
      <w:b />
      <w:sz w:val="23" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="Alert">
    <w:name w:val="Alert" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:shd w:val="clear" w:color="auto" w:fill="FDF3F1" />
      <w:spacing w:before="120" w:after="120" />
    </w:pPr>
    <w:rPr>
      <w:b />
      <w:color w:val="A52F1B" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Caption">
    <w:name w:val="caption" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:keepNext />
      <w:spacing w:before="120" w:after="60" />
    </w:pPr>
    <w:rPr>
      <w:b />
      <w:color w:val="52606D" />
      <w:sz w:val="19" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="Figure">
    <w:name w:val="Figure" />
    <w:basedOn w:val="Normal" />
    <w:next w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:spacing w:before="80" w:after="120" w:line="240" w:lineRule="auto" />
      <w:jc w:val="center" />
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="ListBullet">
    <w:name w:val="List Bullet" />
    <w:basedOn w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:numPr>
        <w:numId w:val="1" />
      </w:numPr>
      <w:spacing w:before="0" w:after="70" />
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="TableText">
    <w:name w:val="Table Text" />
    <w:basedOn w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:spacing w:before="0" w:after="0" w:line="240" w:lineRule="auto" />
    </w:pPr>
    <w:rPr>
      <w:sz w:val="19" />
    </w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="TableNumber">
    <w:name w:val="Table Number" />
    <w:basedOn w:val="TableText" />
    <w:qFormat />
    <w:pPr>
      <w:jc w:val="right" />
    </w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Footer">
    <w:name w:val="footer" />
    <w:basedOn w:val="Normal" />
    <w:qFormat />
    <w:pPr>
      <w:spacing w:before="0" w:after="0" w:line="240" w:lineRule="auto" />
      <w:jc w:val="right" />
    </w:pPr>
    <w:rPr>
      <w:color w:val="52606D" />
      <w:sz w:val="17" />
    </w:rPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="ReportTable">
    <w:name w:val="Report Table" />
    <w:tblPr>
      <w:tblBorders>
        <w:bottom w:val="single" w:sz="4" w:space="0" w:color="C5CED8" />
        <w:insideH w:val="single" w:sz="4" w:space="0" w:color="C5CED8" />
      </w:tblBorders>
      <w:tblCellMar>
        <w:top w:w="40" w:type="dxa" />
        <w:left w:w="90" w:type="dxa" />
        <w:bottom w:w="40" w:type="dxa" />
        <w:right w:w="90" w:type="dxa" />
      </w:tblCellMar>
    </w:tblPr>
    <w:tblStylePr w:type="firstRow">
      <w:rPr>
        <w:b />
      </w:rPr>
      <w:tcPr>
        <w:shd w:val="clear" w:color="auto" w:fill="DCE7F2" />
        <w:vAlign w:val="bottom" />
      </w:tcPr>
    </w:tblStylePr>
  </w:style>
</w:styles>
