"""Names as the standard's symbols, and formulas as plain text."""

import re
from dataclasses import dataclass

from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.text import Language, Text

_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega Delta".split(),
        "αβγδεηθκλμνξρστφχψωΔ",
        strict=True,
    )
)
_SIGNS = {"*": "·", "<=": "≤", ">=": "≥", "!=": "≠", "==": "="}
WORDS = {
    "if": Text("if", "если"),
    "else": Text("else", "иначе"),
    "and": Text("and", "и"),
    "or": Text("or", "или"),
    "not": Text("not", "не"),
    "in": Text("in", "среди"),
    "with": Text("with", "при"),
    "where": Text("where", "где"),
    "for each": Text("for each", "по всем"),
    "table": Text("table by", "по таблице для"),
    "true": Text("yes", "да"),
    "false": Text("no", "нет"),
    "pi": Text.same("π"),
    "infinity": Text.same("∞"),
}


@dataclass(frozen=True)
class Symbol:
    """`N0_n_c` is N with superscript 0 and subscript n,c. A name that is a word stays whole."""

    letter: str
    above: str = ""
    below: str = ""

    def __str__(self) -> str:
        return self.letter + self.above.replace("0", "⁰") + (f"_{self.below}" if self.below else "")


def symbol_of(name: str) -> Symbol:
    head, *indices = name.split("_")
    found = re.fullmatch(r"([A-Za-z]+)([0']?)", head)
    if found is None or (len(found[1]) > 2 and found[1] not in _GREEK):
        return Symbol(name)
    below = ",".join("∞" if index == "inf" else _GREEK.get(index, index) for index in indices)
    return Symbol(_GREEK.get(found[1], found[1]), found[2].replace("'", "′"), below)


def plain(expr: Expr, language: Language) -> str:
    """A formula on one line, with the author's own brackets."""
    op = expr.op
    args = [plain(arg, language) for arg in expr.args]
    comma = "; " if language == "ru" else ", "

    def word(key: str) -> str:
        return WORDS[key].into(language)

    match op:
        case "value":
            return expr.shown.into(language)
        case "number" | "truth":
            digits = word(expr.word) if expr.word in WORDS else expr.word
            return f"{digits.replace('.', ',') if language == 'ru' else digits} {expr.unit.name.into(language)}".strip()
        case "name":
            return expr.word
        case "text":
            return f'"{expr.word}"'
        case "group":
            return f"({args[0]})"
        case "neg":
            return f"-{args[0]}"
        case "not":
            return f"{word('not')} {args[0]}"
        case "read":
            return f"{args[0]} [{expr.unit.name.into(language)}]"
        case "pick":
            return args[0]
        case "call":
            return f"{expr.word}({comma.join(args)})"
        case "in" | "with":
            return f"{args[0]} {word(op)} ({comma.join(args[1:])})"
        case "bind":
            return f"{expr.word} = {args[0]}"
        case "if":
            return f"{args[1]} {word('if')} {args[0]} {word('else')} {args[2]}"
        case "reduce":
            condition = f" {word('where')} {args[2]}" if len(args) > 2 else ""
            return f"{expr.word}({args[0]} {word('for each')} {args[1]}{condition})"
        case "row":
            return f"{'' if expr.word == '==' else _SIGNS.get(expr.word, expr.word) + ' '}{args[0]}: {args[1]}"
        case "table":
            rows = (
                text if arg.op == "row" else f"{word('else')}: {text}"
                for arg, text in zip(expr.args[1:], args[1:], strict=True)
            )
            return f"{word('table')} {args[0]} {{{comma.join(rows)}}}"
        case "^":
            return f"{args[0]}^{args[1]}"
    return f"{args[0]} {word(op) if op in WORDS else _SIGNS.get(op, op)} {args[1]}"
