"""Names, values and formulas as typeset mathematics."""

import re

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.notation import WORDS, Symbol, symbol_of
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.text import Language, Text
from ankerlex.ui.reports.maths import EQUALS, SPACE, Maths, Piece, chained, fenced, scripted, word
from ankerlex.ui.texts import choice_text

RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}
_TIMES = Piece("operator", "·")
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_FUNCTIONS = {
    "tan": Text("tan", "tg"),
    "atan": Text("arctan", "arctg"),
    "sum": Text.same("Σ"),
    "mean": Text("mean", "среднее"),
    "count": Text("count", "число"),
    "any": Text("any", "хотя бы одно"),
    "all": Text("all", "все"),
    "angle": Text("angle", "угол"),
    "given": Text("given", "задано"),
    "utilisation": Text("utilisation", "использование"),
}
_NUMBER = re.compile(r"(-?)(∞|\d+(?:[.,]\d+)?)(?:e([-+]?\d+))?(?: ?(\D.*))?", re.IGNORECASE)


def spelling(rule: s.Rule) -> str:
    """The name that a rule's symbol is read from."""
    return rule.symbol or rule.name


def symbol_for(name: str) -> Symbol:
    """`plate.t` is t with the index "plate". That a name is a passport's own is no part of its symbol."""
    table, _, last = name.removeprefix("own.").rpartition(".")
    found = symbol_of(last)
    if not table:
        return found
    if len(found.letter) > 2:
        return Symbol(name)
    return Symbol(found.letter, found.above, ",".join(filter(None, [found.below, table])))


def symbol(name: str) -> Maths:
    found = symbol_for(name)
    base = (Piece("letter", found.letter),) if len(found.letter) <= 2 else word(found.letter)
    above = (Piece("number" if found.above == "0" else "sign", found.above),) if found.above else ()
    return scripted(base, word(found.below) if found.below else (), above)


def value(shown: str) -> Maths:
    """A number with its unit, a list of them, or words."""
    if listed := re.fullmatch(r"\[(.*)\] ?(.*)", shown):
        items = chained([value(item) for item in listed[1].split("; ")], Piece("comma", ";"))
        return fenced(items, "[]") + _unit(listed[2])
    found = _NUMBER.fullmatch(shown)
    if found is None:
        return word(shown)
    minus, digits, exponent, unit = found.groups()
    number: Maths = (Piece("sign" if digits == "∞" else "number", digits),)
    if exponent:
        number += (_TIMES, *scripted(value("10"), above=value(str(int(exponent)))))
    return ((Piece("sign", "−"),) if minus else ()) + number + _unit(unit or "")


def _unit(name: str) -> Maths:
    if name in ("", "°"):
        return word(name) if name else ()
    return (SPACE, *word(re.sub(r"\^([2-9])(?![\d.])", lambda power: "²³⁴⁵⁶⁷⁸⁹"[int(power[1]) - 2], name)))


def formula(expr: Expr, language: Language) -> Maths:
    return _Setter(language).whole(expr)


def _bare(expr: Expr) -> Expr:
    return _bare(expr.args[0]) if expr.op == "group" else expr


class _Setter:
    def __init__(self, language: Language, within_fraction: bool = False) -> None:
        self.language, self.within_fraction = language, within_fraction
        self.comma = Piece("comma", ";" if language == "ru" else ",")

    def whole(self, expr: Expr) -> Maths:
        """Where nothing stands beside it, so that it needs no brackets."""
        expr = _bare(expr)
        args = expr.args
        match expr.op:
            case "name":
                return symbol(expr.word)
            case "value":
                return value(expr.shown.into(self.language))
            case "number" | "truth":
                return self._number(expr)
            case "text":
                return word(choice_text(expr.word).into(self.language))
            case "*" | "/":
                return self._product(expr)
            case "+" | "-":
                left = self.whole(args[0]) if args[0].op != "group" else self.part(args[0])
                return (*left, Piece("operator", expr.op.replace("-", "−")), *self.part(args[1]))
            case "neg":
                return (Piece("sign", "−"), *self.part(args[0]))
            case "^":
                return self._power(*args)
            case "call":
                return self._call(expr.word, args)
            case "pick":
                return self.whole(args[0])
            case "read":
                return (*self.part(args[0]), SPACE, *fenced(word(expr.unit.name.into(self.language)), "[]"))
            case "reduce":
                where = self._linked("where", self.whole(args[2])) if args[2:] else ()
                return self._function(expr.word) + fenced(self.whole(args[0]) + where)
            case "bind":
                return (*symbol(expr.word), EQUALS, *self.whole(args[0]))
            case "row":
                sign = word(RELATIONS[expr.word] + " ") if expr.word != "==" else ()
                return (*sign, *self.whole(args[0]), Piece("comma", ":"), *self.whole(args[1]))
            case relation if relation in RELATIONS:
                return (*self.whole(args[0]), Piece("relation", RELATIONS[relation]), *self.whole(args[1]))
        return self._worded(expr)

    def part(self, expr: Expr) -> Maths:
        """As an operand: in the author's brackets where they still matter, and in brackets if negative."""
        inside, op = self.whole(expr), _bare(expr).op
        single = not _bare(expr).args or op in ("call", "reduce", "read", "^") or self._is_fraction(inside)
        return fenced(inside) if (expr.op == "group" and not single) or inside[0].text == "−" else inside

    @staticmethod
    def _is_fraction(maths: Maths) -> bool:
        return len(maths) == 1 and maths[0].kind == "fraction"

    def _number(self, expr: Expr) -> Maths:
        if expr.word == "pi":
            return (Piece("letter", "π"),)
        digits = WORDS[expr.word].into(self.language) if expr.word in WORDS else expr.word
        digits = re.sub(r"\.0+$", "", digits).replace(".", "," if self.language == "ru" else ".")
        return value(digits) + _unit(expr.unit.name.into(self.language))

    def _product(self, expr: Expr) -> Maths:
        """`a * b / c * d / e` is two fractions: each takes the factors since the one before."""
        factors: list[tuple[str, Expr]] = []
        while expr.op in ("*", "/"):
            factors.append((expr.op, expr.args[1]))
            expr = expr.args[0]
        groups: list[tuple[list[Expr], list[Expr]]] = [([expr], [])]
        for sign, factor in reversed(factors):
            if sign == "*" and groups[-1][1]:
                groups.append(([], []))
            groups[-1][sign == "/"].append(factor)
        return chained([self._quotient(top, bottom) for top, bottom in groups], _TIMES)

    def _quotient(self, top: list[Expr], bottom: list[Expr]) -> Maths:
        """A fraction within a fraction is written with a stroke, as the standards print it."""
        if bottom and not self.within_fraction:
            inner = _Setter(self.language, within_fraction=True)
            return (Piece("fraction", parts=(inner._factors(top), inner._factors(bottom))),)
        above, below = (chained([*map(self.part, factors)], _TIMES) for factors in (top, bottom))
        compound = any(piece.kind == "operator" for piece in below)
        return (*above, Piece("operator", "/"), *(fenced(below) if compound else below)) if bottom else above

    def _factors(self, factors: list[Expr]) -> Maths:
        return self.whole(factors[0]) if len(factors) == 1 else chained([*map(self.part, factors)], _TIMES)

    def _power(self, base: Expr, exponent: Expr) -> Maths:
        base, exponent = _bare(base), _bare(exponent)
        low = self.whole(base)
        high = self.whole(exponent)
        if exponent.op == "/" and not any(arg.args for arg in exponent.args):
            high = (*self.part(exponent.args[0]), Piece("sign", "/"), *self.part(exponent.args[1]))
        if base.op == "call" and base.word in ("sin", "cos", "tan") and exponent.op == "number" and high[0].text != "−":
            return scripted(low[:1], above=high) + low[1:]
        if len(low) == 1 and low[0].kind == "script" and not low[0].parts[2]:
            return scripted(low[0].parts[0], low[0].parts[1], high)
        plain = len(low) == 1 and low[0].kind in ("letter", "number", "word", "fence")
        return scripted(low if plain else fenced(low), above=high)

    def _call(self, name: str, args: tuple[Expr, ...]) -> Maths:
        if name == "sum" and args:
            terms = [self.whole(args[0]), *map(self.part, args[1:])]
            return fenced(chained(terms, Piece("operator", "+")))
        inside = self._list(args)
        if name == "sqrt":
            return (Piece("root", parts=(inside,)),)
        return fenced(inside, _FENCES[name]) if name in _FENCES else self._function(name) + fenced(inside)

    def _function(self, name: str) -> Maths:
        return word(_FUNCTIONS.get(name, Text.same(name)).into(self.language))

    def _list(self, args: tuple[Expr, ...]) -> Maths:
        return chained([*map(self.whole, args)], self.comma)

    def _linked(self, key: str, rest: Maths) -> Maths:
        return word(f" {WORDS[key].into(self.language)} ") + rest

    def _worded(self, expr: Expr) -> Maths:
        first, *rest = expr.args
        if expr.op == "not":
            return self._linked("not", self.part(first))
        if expr.op == "if":
            return self.part(rest[0]) + self._linked("if", self.part(first)) + self._linked("else", self.part(rest[1]))
        if expr.op == "table":
            rows = [self.whole(row) if row.op == "row" else self._linked("else", self.whole(row)) for row in rest]
            return self._linked("table", self.part(first)) + fenced(chained(rows, self.comma), "[]")
        right = self.part(rest[0]) if expr.op in ("and", "or") else fenced(self._list(tuple(rest)))
        return self.part(first) + self._linked(expr.op, right)
