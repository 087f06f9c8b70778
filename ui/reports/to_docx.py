"""A document as a Word file with native equations. Pandoc gets its own syntax tree, so no text is read as markup."""

import json
import re
import tempfile
from base64 import b64encode
from importlib import import_module
from pathlib import Path
from typing import Any

from ankerlex.engine.text import Language
from ankerlex.ui.reports.document import Block, Document, Equation, Heading, Line, Paragraph, Picture, Table, Words
from ankerlex.ui.reports.latex import for_word
from ankerlex.ui.reports.maths import lines
from ankerlex.ui.reports.to_pdf import to_png
from ankerlex.ui.reports.word_styles import styled

Node = dict[str, Any]
#: LibreOffice sets equations at 12 pt, whatever the size of the text.
_ROOM = 84
_PLAIN: list[Any] = ["", [], []]


def to_docx(document: Document) -> bytes:
    pypandoc = import_module("pypandoc")

    language = document.language
    blocks = [node for block in document.blocks for node in _block(block, language)]
    tree = {"pandoc-api-version": [1, 23], "meta": {}, "blocks": blocks}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.docx"
        pypandoc.convert_text(json.dumps(tree), "docx", format="json", outputfile=path, verify_format=False)
        return styled(path.read_bytes(), document)


def _node(kind: str, content: object = None) -> Node:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def _style(name: str) -> list[Any]:
    return ["", [], [["custom-style", name]]]


def _paragraph(style: str, inlines: list[Node]) -> Node:
    return _node("Div", [_style(style), [_node("Para", inlines)]])


def _block(block: Block, language: Language) -> list[Node]:
    match block:
        case Heading(0, text):
            return [_paragraph("Title", _line(text, language))]
        case Heading(level, text):
            return [_node("Header", [level, _PLAIN, _line(text, language)])]
        case Paragraph(text, style):
            return [_paragraph(f"Report{style.title()}", _line(text, language))]
        case Equation(statements):
            return [
                _paragraph("Equation", [_node("Math", [_node("DisplayMath"), for_word(maths)])])
                for maths in lines(statements, _ROOM)
            ]
        case Picture(svg, caption):
            source = "data:image/png;base64," + b64encode(to_png(svg)).decode()
            words = _line((caption,), language)
            image = _node("Image", [["", [], [["width", "11cm"]]], words, [source, ""]])
            return [_paragraph("Drawing", [image]), _paragraph("DrawingCaption", words)]
        case Table():
            # Word joins tables that touch.
            return [_table(block, language), _paragraph("TableEnd", [_node("Str", "\N{NO-BREAK SPACE}")])]
    raise AssertionError(block)


def _line(line: Line, language: Language) -> list[Node]:
    return [
        _words(part, language) if isinstance(part, Words) else _node("Math", [_node("InlineMath"), for_word(part)])
        for part in line
    ]


def _words(words: Words, language: Language) -> Node:
    parts = re.split("(\n)", words.into(language))
    inlines = [_node("LineBreak") if part == "\n" else _node("Str", part) for part in parts if part]
    return _node("Span", [_PLAIN if words.tone == "plain" else _style(f"Text{words.tone.title()}"), inlines])


def _table(table: Table, language: Language) -> Node:
    def row(cells: list[Line], style: str) -> list[Any]:
        styles = (style + "Right" * column.right for column in table.columns)
        contents = (
            _paragraph(s, _line(cell, language) or [_node("Str", " ")]) for s, cell in zip(styles, cells, strict=True)
        )
        return [_PLAIN, [[_PLAIN, _node("AlignDefault"), 1, 1, [content]] for content in contents]]

    columns = [[_node("AlignDefault"), _node("ColWidth", width)] for width in table.widths]
    head = [row([column.heading for column in table.columns], "CellHead")] if table.headed else []
    body = [row(list(cells), "CellRoomy" if table.roomy else "Cell") for cells in table.rows]
    return _node("Table", [_PLAIN, [None, []], columns, [_PLAIN, head], [[_PLAIN, 0, [], body]], [_PLAIN, []]])
