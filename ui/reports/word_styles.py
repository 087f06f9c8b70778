"""The look of a Word report: styles, an A4 page and a footer, put into the file that pandoc wrote."""

import io
import re
import zipfile
from xml.sax.saxutils import escape

from ankerlex.ui.reports.document import Document

_NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_HEAD = '<?xml version="1.0" encoding="UTF-8"?>'
_KEEP, _RIGHT, _CENTRE = "<w:keepNext/>", '<w:jc w:val="right"/>', '<w:jc w:val="center"/>'
_INDENT = '<w:ind w:left="284"/>'
_GOOD, _BAD, _BLUE = "1A6B38", "B3261E", "17365D"
_PAGE = (
    '<w:sectPr><w:footerReference w:type="default" r:id="rIdFooter"/><w:pgSz w:w="11906" w:h="16838"/>'
    '<w:pgMar w:top="850" w:right="850" w:bottom="1020" w:left="1134" w:header="425" w:footer="454" w:gutter="0"/>'
    "</w:sectPr>"
)


def styled(docx: bytes, document: Document) -> bytes:
    with zipfile.ZipFile(io.BytesIO(docx)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def edit(name: str, pattern: str, new: str) -> None:
        parts[name] = re.sub(pattern, new, parts[name].decode(), flags=re.DOTALL).encode()

    edit("word/document.xml", r"<w:sectPr\s*/>|<w:sectPr>.*</w:sectPr>", _PAGE)
    edit("word/document.xml", r'<m:jc m:val="center"\s*/>', '<m:jc m:val="left"/>')
    relation = f'<Relationship Id="rIdFooter" Type="{_RELATIONS}/footer" Target="footer1.xml"/>'
    edit("word/_rels/document.xml.rels", "(?=</Relationships>)", relation)
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"
    edit("[Content_Types].xml", "(?=</Types>)", f'<Override PartName="/word/footer1.xml" ContentType="{kind}"/>')
    parts["word/styles.xml"] = _styles("ru-RU" if document.language == "ru" else "en-GB").encode()
    parts["word/footer1.xml"] = _footer(document).encode()
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def _footer(document: Document) -> str:
    words = escape(document.footer.into(document.language))
    tone = f'<w:rPr><w:rStyle w:val="Text{document.footer.tone.title()}"/></w:rPr>'
    page, pages = (
        f'<w:fldSimple w:instr="{name}"><w:r><w:t>1</w:t></w:r></w:fldSimple>' for name in ("PAGE", "NUMPAGES")
    )
    return (
        f'{_HEAD}<w:ftr {_NAMESPACE}><w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr><w:r>{tone}<w:t>{words}</w:t></w:r>'
        f'<w:r><w:tab/></w:r>{page}<w:r><w:t xml:space="preserve"> / </w:t></w:r>{pages}</w:p></w:ftr>'
    )


def _spacing(before: int, after: int) -> str:
    return f'<w:spacing w:before="{before}" w:after="{after}"/>'


def _font(points: float = 0, colour: str = "", bold: bool = False) -> str:
    return (
        "<w:b/>" * bold
        + f'<w:color w:val="{colour}"/>' * bool(colour)
        + f'<w:sz w:val="{points * 2:g}"/>' * bool(points)
    )


def _borders(sides: str, size: int, colour: str, space: int = 0) -> str:
    return "".join(
        f'<w:{side} w:val="single" w:sz="{size}" w:space="{space}" w:color="{colour}"/>' for side in sides.split()
    )


def _shade(fill: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'


def _framed(colour: str, fill: str) -> str:
    frame = f"<w:pBdr>{_borders('top left bottom right', 12, colour, 4)}</w:pBdr>"
    return frame + _shade(fill) + _spacing(120, 160) + '<w:ind w:left="113" w:right="113"/>'


def _styles(language: str) -> str:
    cell = _spacing(20, 20)
    paragraphs = {
        "Title": (_spacing(0, 160), _font(17, _BLUE, True)),
        "heading 1": (_KEEP + _spacing(220, 100) + '<w:outlineLvl w:val="0"/>', _font(13, _BLUE, True)),
        "heading 2": (_KEEP + _spacing(180, 80) + '<w:outlineLvl w:val="1"/>', _font(11, _BLUE, True)),
        "footer": ('<w:tabs><w:tab w:val="right" w:pos="9922"/></w:tabs>', _font(8.5)),
        "ReportBody": ("", ""),
        "ReportLead": (_KEEP, ""),
        "ReportItem": (_spacing(0, 30) + _INDENT, ""),
        "ReportGood": (_framed(_GOOD, "EDF7F0"), ""),
        "ReportBad": (_framed(_BAD, "FDEEED"), ""),
        "Equation": (_INDENT, ""),
        "Drawing": (_KEEP + _CENTRE, ""),
        "DrawingCaption": (_CENTRE, ""),
        "Cell": (cell, _font(9)),
        "CellRight": (cell + _RIGHT, _font(9)),
        "CellRoomy": (_spacing(160, 160), _font(9)),
        "CellHead": (_KEEP + cell, _font(9, bold=True)),
        "CellHeadRight": (_KEEP + cell + _RIGHT, _font(9, bold=True)),
        "TableEnd": (_spacing(0, 0), _font(5)),
    }
    tones = {
        "Strong": _font(bold=True),
        "Quiet": _font(colour="555555"),
        "Good": _font(0, _GOOD, True),
        "Bad": _font(0, _BAD, True),
    }
    face = " ".join(f'w:{script}="Times New Roman"' for script in ("ascii", "hAnsi", "cs"))
    margins = "".join(f'<w:{side} w:w="70" w:type="dxa"/>' for side in ("left", "right"))
    return "".join(
        [
            f"{_HEAD}<w:styles {_NAMESPACE}><w:docDefaults><w:rPrDefault><w:rPr><w:rFonts {face}/>{_font(10)}",
            f'<w:lang w:val="{language}"/></w:rPr></w:rPrDefault>',
            f"<w:pPrDefault><w:pPr>{_spacing(0, 60)}</w:pPr></w:pPrDefault></w:docDefaults>",
            '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>',
            *(
                f'<w:style w:type="paragraph" w:styleId="{name[0].upper()}{name[1:].replace(" ", "")}">'
                f'<w:name w:val="{name}"/>'
                f'<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{font}</w:rPr></w:style>'
                for name, (layout, font) in paragraphs.items()
            ),
            *(
                f'<w:style w:type="character" w:styleId="Text{name}"><w:name w:val="Text{name}"/>'
                f"<w:rPr>{font}</w:rPr></w:style>"
                for name, font in tones.items()
            ),
            '<w:style w:type="table" w:styleId="Table"><w:name w:val="Table"/><w:tblPr><w:tblBorders>',
            _borders("top left bottom right insideH insideV", 4, "B6BEC7"),
            f"</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>",
            f'<w:tblStylePr w:type="firstRow"><w:tcPr>{_shade("EEF1F5")}</w:tcPr></w:tblStylePr></w:style></w:styles>',
        ]
    )
