"""An office's macro-enabled calc sheet, written out in the form that Excel saves.

It has what a round trip through openpyxl loses, and every saved value is a stale 999.
"""

import io

from PIL import Image

from tests.files.books import packed

SCHEMAS = "http://schemas.openxmlformats.org"
RELATIONS = f"{SCHEMAS}/officeDocument/2006/relationships"
MAIN = f'xmlns="{SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{RELATIONS}"'
DRAWING = f'xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:r="{RELATIONS}"'
CHART = f"{SCHEMAS}/drawingml/2006/chart"
MICROSOFT = "http://schemas.microsoft.com/office"
OFFICE = "application/vnd.openxmlformats-officedocument"

ROWS = """
<row r="1" spans="1:8" ht="24" customHeight="1"><c r="A1" t="s"><v>0</v></c>
<c r="B1" t="s"><v>1</v></c><c r="D1"><v>0.25</v></c>
<c r="E1"><f t="shared" ref="E1:E3" si="0">$B$3*D1*$B$2*($B$2-D1*$B$2)/2</f><v>999</v></c>
<c r="G1" cm="1"><f t="array" ref="G1:G2">_xlfn.SEQUENCE(count)*span</f><v>999</v></c>
<c r="H1"><f>SUM(_xlfn.ANCHORARRAY(G1))</f><v>999</v></c></row>
<row r="2"><c r="B2"><v>4</v></c><c r="D2"><v>0.5</v></c>
<c r="E2"><f t="shared" si="0"/><v>999</v></c><c r="G2"><v>999</v></c></row>
<row r="3"><c r="B3"><v>10</v></c><c r="D3"><v>0.75</v></c>
<c r="E3"><f t="shared" si="0"/><v>999</v></c></row>
<row r="4"><c r="B4" s="1"><f>load*span^2/8</f><v>999</v></c></row>
<row r="5"><c r="B5"><v>2</v></c></row>
<row r="6"><c r="B6" t="str"><f>[1]!XF_FIT(B1&amp;" &lt;A&gt;",1,1)</f><v>999</v></c></row>"""
AFTER_ROWS = f"""<mergeCells count="1"><mergeCell ref="B1:C1"/></mergeCells>
<dataValidations count="1"><dataValidation type="decimal" operator="greaterThan" sqref="B2">
<formula1>0</formula1></dataValidation></dataValidations>
<headerFooter><oddHeader>&amp;L&amp;G</oddHeader></headerFooter>
<drawing r:id="rId1"/><legacyDrawingHF r:id="rId2"/>
<extLst><ext uri="{{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}}"
 xmlns:x14="{MICROSOFT}/spreadsheetml/2009/9/main"><x14:dataValidations count="1"
 xmlns:xm="{MICROSOFT}/excel/2006/main"><x14:dataValidation type="list"><x14:formula1>
<xm:f>Calc!$D$1:$D$3</xm:f></x14:formula1><xm:sqref>B8</xm:sqref></x14:dataValidation>
</x14:dataValidations></ext></extLst></worksheet>"""
NAMES = {"project": "$B$1:$C$1", "span": "$B$2", "load": "$B$3", "moment": "$B$4", "count": "$B$5"}
NAMES |= {"moments": "$E$1:$E$2", "_xlnm.Print_Area": "$A$1:$H$30"}


def links(*targets):
    items = "".join(
        f'<Relationship Id="rId{number}" Type="{kind if "/" in kind else f"{RELATIONS}/{kind}"}" '
        f'Target="{target}" TargetMode="{"External" if ":" in target else "Internal"}"/>'
        for number, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{items}</Relationships>'


def anchored(top, shape):
    corners = "".join(
        f"<xdr:{end}><xdr:col>{column}</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>{row}</xdr:row>"
        f"<xdr:rowOff>0</xdr:rowOff></xdr:{end}>"
        for end, column, row in (("from", 0, top), ("to", 5, top + 8))
    )
    return f"<xdr:twoCellAnchor>{corners}{shape}<xdr:clientData/></xdr:twoCellAnchor>"


def drawing():
    text_box = """<xdr:sp macro="" textlink="$B$4"><xdr:nvSpPr><xdr:cNvPr id="2" name="Note"/>
<xdr:cNvSpPr txBox="1"/></xdr:nvSpPr><xdr:spPr><a:prstGeom prst="rect"/></xdr:spPr><xdr:txBody>
<a:bodyPr/><a:p><a:fld id="{00000000-0000-0000-0000-000000000001}" type="TxLink"><a:rPr b="1"/>
<a:t>999</a:t></a:fld></a:p></xdr:txBody></xdr:sp>"""
    chart = f"""<xdr:graphicFrame><xdr:nvGraphicFramePr><xdr:cNvPr id="3" name="Chart"/>
<xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr><xdr:xfrm/><a:graphic><a:graphicData uri="{CHART}">
<c:chart xmlns:c="{CHART}" r:id="rId1"/></a:graphicData></a:graphic></xdr:graphicFrame>"""
    return (
        f'<xdr:wsDr xmlns:xdr="{SCHEMAS}/drawingml/2006/spreadsheetDrawing" {DRAWING}>'
        f"{anchored(8, text_box)}{anchored(18, chart)}</xdr:wsDr>"
    )


def content_types():
    kinds = {
        "workbook": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
        "worksheets/sheet1": f"{OFFICE}.spreadsheetml.worksheet+xml",
        "metadata": f"{OFFICE}.spreadsheetml.sheetMetadata+xml",
        "drawings/drawing1": f"{OFFICE}.drawing+xml",
        "charts/chart1": f"{OFFICE}.drawingml.chart+xml",
        "externalLinks/externalLink1": f"{OFFICE}.spreadsheetml.externalLink+xml",
        **{n: f"{OFFICE}.spreadsheetml.{n}+xml" for n in ("styles", "sharedStrings", "calcChain")},
    }
    defaults = {
        "rels": "application/vnd.openxmlformats-package.relationships+xml",
        "xml": "application/xml",
        "png": "image/png",
        "vml": f"{OFFICE}.vmlDrawing",
        "bin": "application/vnd.ms-office.vbaProject",
    }
    return (
        f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        + "".join(f'<Default Extension="{e}" ContentType="{t}"/>' for e, t in defaults.items())
        + "".join(f'<Override PartName="/xl/{p}.xml" ContentType="{t}"/>' for p, t in kinds.items())
        + "</Types>"
    )


def write(path):
    logo = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(logo, "PNG")
    names = "".join(f'<definedName name="{n}">Calc!{at}</definedName>' for n, at in NAMES.items())
    contents = {
        "[Content_Types].xml": content_types(),
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f"""<workbook {MAIN}><sheets><sheet name="Calc" sheetId="1" r:id="rId1"/>
</sheets><externalReferences><externalReference r:id="rId6"/></externalReferences>
<definedNames>{names}</definedNames><calcPr calcId="191029"/></workbook>""",
        "xl/_rels/workbook.xml.rels": links(
            ("worksheet", "worksheets/sheet1.xml"),
            ("styles", "styles.xml"),
            ("sharedStrings", "sharedStrings.xml"),
            ("calcChain", "calcChain.xml"),
            ("sheetMetadata", "metadata.xml"),
            ("externalLink", "externalLinks/externalLink1.xml"),
            (f"{MICROSOFT}/2006/relationships/vbaProject", "vbaProject.bin"),
        ),
        "xl/worksheets/sheet1.xml": f'<worksheet {MAIN}><dimension ref="A1:H6"/>'
        f"<sheetData>{ROWS}</sheetData>{AFTER_ROWS}",
        "xl/worksheets/_rels/sheet1.xml.rels": links(
            ("drawing", "../drawings/drawing1.xml"), ("vmlDrawing", "../drawings/header.vml")
        ),
        "xl/styles.xml": f"""<styleSheet {MAIN}><fonts><font><sz val="11"/></font></fonts><fills>
<fill><patternFill/></fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="2" applyNumberFormat="1"/></cellXfs><cellStyles>
<cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>""",
        "xl/sharedStrings.xml": f"""<sst {MAIN}><si><r><t>M</t></r><r><rPr>
<vertAlign val="subscript"/></rPr><t>Ed</t></r></si><si><t>Sample</t></si></sst>""",
        "xl/calcChain.xml": f'<calcChain {MAIN}><c r="E1" i="1"/><c r="B4"/></calcChain>',
        "xl/metadata.xml": f"""<metadata {MAIN}><metadataTypes><metadataType name="XLDAPR"/>
</metadataTypes><cellMetadata><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>""",
        "xl/externalLinks/externalLink1.xml": f'<externalLink {MAIN}><externalBook r:id="rId1"/>'
        "</externalLink>",
        "xl/externalLinks/_rels/externalLink1.xml.rels": links(
            ("externalLinkPath", "file:///C:/AddIns/xlframe.xlam")
        ),
        "xl/drawings/drawing1.xml": drawing(),
        "xl/drawings/_rels/drawing1.xml.rels": links(("chart", "../charts/chart1.xml")),
        "xl/charts/chart1.xml": f"""<c:chartSpace xmlns:c="{CHART}" {DRAWING}><c:style val="7"/>
<c:chart><c:plotArea><c:pieChart><c:ser><c:idx val="0"/><c:order val="0"/><c:val><c:numRef>
<c:f>Calc!$E$1:$E$3</c:f><c:numCache><c:formatCode>0.0</c:formatCode><c:ptCount val="3"/>
<c:pt idx="0"><c:v>999</c:v></c:pt></c:numCache></c:numRef></c:val></c:ser></c:pieChart>
</c:plotArea></c:chart></c:chartSpace>""",
        "xl/drawings/header.vml": """<xml xmlns:v="urn:schemas-microsoft-com:vml"
 xmlns:o="urn:schemas-microsoft-com:office:office"><v:shape id="LH"><v:imagedata o:relid="rId1"/>
</v:shape></xml>""",
        "xl/drawings/_rels/header.vml.rels": links(("image", "../media/logo.png")),
        "xl/media/logo.png": logo.getvalue(),
        "xl/vbaProject.bin": bytes(range(256)),
        "office/unknown.xml": "<quality-record revision='C'/>",
    }
    return packed(path, contents)
