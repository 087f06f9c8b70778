"""Mathematics as LaTeX that both KaTeX and pandoc read."""

from collections.abc import Mapping
from itertools import groupby

from ankerlex.ui.reports.document import clean
from ankerlex.ui.reports.maths import SPACE, Maths, Piece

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
#: What has a meaning in LaTeX or Markdown, as it is written in maths mode.
_ACTIVE = {
    **{sign: "\\" + sign for sign in "#%&_{}$"},
    "\\": r"\backslash ",
    "^": _SIGNS["^"],
    "~": r"{\sim}",
    "`": r"\text{'}",
}
#: What KaTeX's text fonts lack.
_NOT_IN_TEXT = {
    **{sign: _SIGNS[sign] for sign in "−∞"},
    **{sign: f"{{}}^{{{digit}}}" for digit, sign in enumerate("²³⁴⁵⁶⁷⁸⁹", 2)},
    **{letter: letter for letter in "αβγδεηθκλμνξρστφχψωΔΣ"},
    "·": r"{\cdot}",
    "°": r"{}^{\circ}",
}
_ACTIVE_FOR_WORD = {
    **{sign: rf"\text{{\{sign}}}" for sign in "#%&_{}$"},
    "\\": r"\text{\textbackslash}",
    "^": r"\text{\textasciicircum}",
    "~": r"\text{\textasciitilde}",
    "`": _ACTIVE["`"],
}
_NOTHING = Piece("word", "\N{ZERO WIDTH SPACE}")


def latex(maths: Maths, escapes: Mapping[str, str] = _ACTIVE | _NOT_IN_TEXT) -> str:
    return "".join(_piece(piece, escapes) for piece in maths)


def for_word(maths: Maths) -> str:
    """For pandoc. LibreOffice spaces a decimal comma, and marks a lone bracket or a sign with no operand as a fault."""

    def literal(piece: Piece) -> Piece:
        if (piece.kind == "number" and "," in piece.text) or (piece.kind == "sign" and piece.text in "()[]|⌊⌋⌈⌉√_^"):
            return Piece("word", piece.text)
        # It also sets a numerator that starts with text to the left.
        margin = (SPACE,) * (piece.kind == "fraction")
        return Piece(piece.kind, piece.text, tuple((*margin, *map(literal, part), *margin) for part in piece.parts))

    before, after = ((_NOTHING,) * (end.kind in ("relation", "operator")) for end in (maths[0], maths[-1]))
    return latex((*before, *map(literal, maths), *after), _ACTIVE_FOR_WORD)


def _piece(piece: Piece, escapes: Mapping[str, str]) -> str:
    parts = [latex(part, escapes) for part in piece.parts]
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
            # Not a backslash and a space: a page strips the space from the end of a line.
            return piece.text + r"\;"
        case "word":
            return _words(piece.text, escapes)
        case "letter":
            return piece.text if piece.text.isalpha() else _words(piece.text, escapes)
    return _SIGNS.get(piece.text, piece.text)


def _words(text: str, escapes: Mapping[str, str]) -> str:
    runs = groupby(clean(text).replace("\n", " "), key=escapes.__contains__)
    return "".join(
        "".join(map(escapes.__getitem__, run)) if special else rf"\text{{{''.join(run)}}}" for special, run in runs
    )
