"""A document as one HTML file, with MathML and no script or outside request."""

from base64 import b64encode
from html import escape
from importlib.resources import files

from ankerlex.ui.reports.document import (
    Block,
    Document,
    Equation,
    Heading,
    Line,
    Paragraph,
    Picture,
    Table,
    Words,
    clean,
)
from ankerlex.ui.reports.maths import Maths, Piece, is_tall, lines

_ROOM = 84
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def to_html(document: Document) -> bytes:
    style = files("ankerlex.ui.reports").joinpath("report.css").read_text(encoding="utf-8")
    page = _Page(document)
    body = "\n".join(map(page.block, document.blocks))
    return (
        f'<!DOCTYPE html>\n<html lang="{document.language}"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(document.title.into(document.language))}</title>\n<style>\n{style}</style></head>\n"
        f"<body>\n{body}\n<footer>{page.line((document.footer,))}</footer></body></html>\n"
    ).encode()


class _Page:
    def __init__(self, document: Document) -> None:
        self.language = document.language

    def block(self, block: Block) -> str:
        match block:
            case Heading(level, text):
                return f"<h{level + 1}>{self.line(text)}</h{level + 1}>"
            case Paragraph(text, style):
                return f'<p class="{style}">{self.line(text)}</p>'
            case Equation(statements):
                rows = "".join(
                    f'<div><math displaystyle="true">{_row(maths)}</math></div>' for maths in lines(statements, _ROOM)
                )
                return f'<div class="equation">{rows}</div>'
            case Picture(svg, caption):
                source = "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()
                image = f'<img src="{source}" alt="{escape(caption.into(self.language))}">'
                return f"<figure>{image}<figcaption>{self.line((caption,))}</figcaption></figure>"
        return self._table(block)

    def line(self, line: Line) -> str:
        return "".join(
            f'<span class="{part.tone}">{escape(part.into(self.language))}</span>'
            if isinstance(part, Words)
            else f"<math>{_row(part)}</math>"
            for part in line
        )

    def _table(self, table: Table) -> str:
        def row(tag: str, cells: list[Line]) -> str:
            sides = (' class="right"' * column.right for column in table.columns)
            return (
                "<tr>"
                + "".join(f"<{tag}{side}>{self.line(cell)}</{tag}>" for side, cell in zip(sides, cells, strict=True))
                + "</tr>\n"
            )

        widths = "".join(f'<col style="width:{width:.1%}">' for width in table.widths)
        head = f"<thead>{row('th', [column.heading for column in table.columns])}</thead>" if table.headed else ""
        body = "".join(row("td", list(cells)) for cells in table.rows)
        kind = ' class="roomy"' * table.roomy
        return f"<table{kind}><colgroup>{widths}</colgroup>{head}<tbody>{body}</tbody></table>"


def _row(maths: Maths) -> str:
    return f"<mrow>{''.join(map(_piece, maths))}</mrow>"


def _piece(piece: Piece) -> str:
    text = escape(clean(piece.text).replace(" ", "\N{NO-BREAK SPACE}"))
    parts = [_row(part) for part in piece.parts]
    match piece.kind:
        case "fraction":
            return f"<mfrac>{''.join(parts)}</mfrac>"
        case "root":
            return f"<msqrt>{parts[0]}</msqrt>"
        case "fence":
            stretchy = str(is_tall(piece.parts[0])).lower()
            left, right = (f'<mo stretchy="{stretchy}" lspace="0" rspace="0">{sign}</mo>' for sign in piece.text)
            return f"<mrow>{left}{parts[0]}{right}</mrow>"
        case "script":
            tag = "m" + "sub" * bool(piece.parts[1]) + "sup" * bool(piece.parts[2])
            return f"<{tag}>{''.join(_row(part) for part in piece.parts if part)}</{tag}>"
        case "space":
            return '<mspace width="0.2em"></mspace>'
        case "letter":
            return "".join(f"<mi>{escape(letter)}</mi>" for letter in piece.text)
        case "number":
            return f"<mn>{text}</mn>"
        case "word":
            return f"<mtext>{text}</mtext>"
    before, after = {"sign": (0, 0), "comma": (0, 0.3), "operator": (0.2, 0.2), "relation": (0.28, 0.28)}[piece.kind]
    return f'<mo stretchy="false" lspace="{before}em" rspace="{after}em">{text}</mo>'
