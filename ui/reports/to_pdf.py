"""A document as a PDF. Typst gets it as JSON data, so no text of it is ever read as markup."""

import json
from importlib.resources import files
from typing import Any, Literal

from ankerlex.engine.text import Language
from ankerlex.ui.reports.document import Block, Document, Equation, Heading, Line, Paragraph, Picture, Words, clean
from ankerlex.ui.reports.maths import Maths, lines

_ROOM = 106


def to_pdf(document: Document) -> bytes:
    language = document.language
    data = {
        "title": document.title.into(language),
        "language": language,
        "footer": _line((document.footer,), language),
        "blocks": [_block(block, language) for block in document.blocks],
    }
    template = files("ankerlex.ui.reports").joinpath("report.typ").read_bytes()
    return _compiled(template, json.dumps(data, ensure_ascii=False), "pdf")


def to_png(svg: str) -> bytes:
    """A drawing for a format that takes no SVG."""
    template = (
        b'#set page(width: 12cm, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.data), format: "svg", width: 100%)'
    )
    return _compiled(template, svg, "png")


def _compiled(template: bytes, data: str, format_: Literal["pdf", "png"]) -> bytes:
    import typst

    output = typst.compile(template, sys_inputs={"data": data}, format=format_, ppi=300)
    assert isinstance(output, bytes)
    return output


def _block(block: Block, language: Language) -> dict[str, Any]:
    match block:
        case Heading(level, text):
            return {"kind": "heading", "level": level, "text": _line(text, language)}
        case Paragraph(text, style):
            return {"kind": style, "text": _line(text, language)}
        case Equation(statements):
            return {"kind": "equation", "lines": [*map(_maths, lines(statements, _ROOM))]}
        case Picture(svg, caption):
            return {"kind": "picture", "svg": svg, "text": _line((caption,), language)}
    return {
        "kind": "table",
        "widths": block.widths,
        "right": [column.right for column in block.columns],
        "roomy": block.roomy,
        "head": [_line(column.heading, language) for column in block.columns if block.headed],
        "cells": [_line(cell, language) for row in block.rows for cell in row],
    }


def _line(line: Line, language: Language) -> list[dict[str, Any]]:
    return [
        {"tone": part.tone, "text": part.into(language)} if isinstance(part, Words) else {"maths": _maths(part)}
        for part in line
    ]


def _maths(maths: Maths) -> list[dict[str, Any]]:
    return [{"kind": piece.kind, "text": clean(piece.text), "parts": [*map(_maths, piece.parts)]} for piece in maths]
