"""Mathematics as LaTeX that both KaTeX and pandoc read."""

import re

from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.text import Language
from ankerlex.ui.reports import typesetting
from ankerlex.ui.reports.document import clean
from ankerlex.ui.reports.maths import Maths, Piece

_SIGNS = {
    "·": r"\cdot ",
    "−": "-",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "∞": r"\infty ",
    "′": r"\prime ",
    "√": r"\surd ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "_": r"\_",
    "^": r"\wedge ",
}
#: What has a meaning in LaTeX or Markdown, or is missing from KaTeX's text fonts, as it is written in maths mode.
_IN_WORDS = {
    **{sign: "\\" + sign for sign in "#%&_{}"},
    **{sign: _SIGNS[sign] for sign in "−∞^"},
    **{sign: f"{{}}^{{{digit}}}" for digit, sign in enumerate("²³⁴⁵⁶⁷⁸⁹", 2)},
    "\\": r"\backslash ",
    "~": r"{\sim}",
    "$": r"\$",
    "`": r"{}^{\prime}",
    "·": r"{\cdot}",
    "°": r"{}^{\circ}",
}
_SPECIAL = re.compile(f"([{re.escape(''.join(_IN_WORDS))}Α-ω])")


def symbol(name: str, language: Language) -> str:
    """Symbols are the same in both languages. For a step's own, pass `typesetting.spelling(step.rule)`."""
    return latex(typesetting.symbol(name))


def formula(expr: Expr, language: Language) -> str:
    return latex(typesetting.formula(expr, language))


def latex(maths: Maths) -> str:
    return "".join(map(_piece, maths))


def _piece(piece: Piece) -> str:
    parts = [latex(part) for part in piece.parts]
    match piece.kind:
        case "fraction":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "root":
            return rf"\sqrt{{{parts[0]}}}"
        case "script":
            below, above = (f"{sign}{{{part}}}" if part else "" for sign, part in zip("_^", parts[1:], strict=True))
            return f"{{{parts[0]}}}{below}{above}"
        case "fence":
            left, right = (_SIGNS.get(sign, sign) for sign in piece.text)
            return rf"\left{left}{parts[0]}\right{right}"
        case "number":
            return piece.text.replace(",", "{,}")
        case "space":
            return r"\,"
        case "comma":
            return piece.text + r"\ "
        case "word":
            return _words(piece.text)
        case "letter":
            return piece.text if piece.text.isalpha() else _words(piece.text)
    return _SIGNS.get(piece.text, piece.text)


def _words(text: str) -> str:
    parts = _SPECIAL.split(clean(text).replace("\n", " "))
    return "".join(_IN_WORDS.get(p, p) if i % 2 else rf"\text{{{p}}}" for i, p in enumerate(parts) if p)
