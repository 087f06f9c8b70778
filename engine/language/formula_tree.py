"""Builds formula trees while lark parses. Method names are the grammar's."""

import math
import re
from contextvars import ContextVar
from functools import reduce

from lark import Token, Transformer, v_args

from ankerlex.engine.language import limits
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.units import ONE, UNIT_NAMES, Unit, parse_unit
from ankerlex.engine.problems import Span, refuse
from ankerlex.engine.text import Text, listing, shorten

#: The stretch of source being parsed: tokens count their positions from its start.
PARSING: ContextVar[Span] = ContextVar("parsing")

_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "·": "*", "×": "*"}
_CONSTANTS = {"pi": math.pi, "infinity": math.inf}
RESERVED = frozenset({*_CONSTANTS, "true", "false"})


def span_of(token: Token) -> Span:
    whole = PARSING.get()
    start = whole.start + (token.start_pos or 0)
    return Span(whole.source, start, start + len(token))


def within(limit: limits.Limit, token: Token) -> str:
    if len(token) > limit.most:
        raise limit.refusal(span_of(token))
    return str(token)


def words_of(token: Token, limit: limits.Limit = limits.TEXT) -> str:
    words = " ".join(token[1:-1].split())
    limit.require(len(words), span_of(token))
    return words


def unit_of(token: Token) -> Unit:
    written = token.strip("[]")
    unit = parse_unit(written)
    if unit is None:
        text = Text("Unknown unit “{unit}”.", "Неизвестная единица «{unit}».").format(unit=shorten(written))
        hint = Text(
            " To multiply or divide by a name, put * or / between spaces.",
            " Чтобы умножить или разделить на величину, поставьте * или / с пробелами.",
        )
        raise refuse(text + (hint if token.type == "UNIT" else listing(UNIT_NAMES)), span_of(token))
    return unit


def number_of(expr: Expr) -> float:
    """The value of a number as written, in base units."""
    return (_CONSTANTS.get(expr.word) or float(expr.word)) * expr.unit.size


def literal(expr: Expr) -> Expr:
    """The number, text or truth value that `expr` is, with any minus sign taken in."""
    if expr.op == "neg" and expr.args[0].op == "number" and expr.args[0].word not in _CONSTANTS:
        return Expr("number", expr.span, word="-" + expr.args[0].word, unit=expr.args[0].unit)
    if expr.op not in ("number", "text", "truth"):
        raise refuse(Text("Write a value here, not a formula.", "Здесь нужно значение, а не формула."), expr.span)
    return expr


def _node(op: str, span: Span, *args: Expr, word: str = "", unit: Unit = ONE) -> Expr:
    expr = Expr(op, span, args, word, unit)
    limits.NESTING.require(expr.depth, span)
    return expr


def _pair(op: str, left: Expr, right: Expr) -> Expr:
    return _node(_SIGNS.get(op, op), left.span.to(right.span), left, right)


def _expressions(items: tuple[object, ...]) -> list[Expr]:
    return [item for item in items if isinstance(item, Expr)]


@v_args(inline=True)
class FormulaTree(Transformer[Token, object]):
    def number(self, digits: Token, unit: Token | None) -> Expr:
        span = span_of(digits).to(span_of(unit or digits))
        if not unit and "." not in digits and re.match(r",\d", span.source.text[span.end : span.end + 2]):
            text = Text(
                "Write decimals with a point, as 0.7, and put a space after a comma between values.",
                "Дробная часть отделяется точкой (0.7), а после запятой между значениями ставится пробел.",
            )
            raise refuse(text, Span(span.source, span.start, span.end + 2))
        expr = Expr("number", span, word=within(limits.NUMBER, digits), unit=unit_of(unit) if unit else ONE)
        if not math.isfinite(number_of(expr)):
            raise refuse(Text("The number is too large.", "Число слишком велико."), span)
        if abs(int(digits.lower().partition("e")[2] or 0)) > 300:
            raise refuse(Text("The exponent is beyond ±300.", "Порядок числа выходит за пределы ±300."), span)
        return expr

    def text(self, token: Token) -> Expr:
        return Expr("text", span_of(token), word=words_of(token))

    def name(self, token: Token) -> Expr:
        op = "number" if token in _CONSTANTS else "truth" if token in RESERVED else "name"
        return Expr(op, span_of(token), word=within(limits.NAME, token))

    def group(self, opening: Token, inner: Expr, closing: Token) -> Expr:
        return _node("group", span_of(opening).to(span_of(closing)), inner)

    def binary(self, left: Expr, sign: Token, right: Expr) -> Expr:
        return _pair(str(sign), left, right)

    def and_(self, left: Expr, right: Expr) -> Expr:
        return _pair("and", left, right)

    def or_(self, left: Expr, right: Expr) -> Expr:
        return _pair("or", left, right)

    def negative(self, sign: Token, operand: Expr) -> Expr:
        return _node("neg", span_of(sign).to(operand.span), operand)

    def not_(self, word: Token, operand: Expr) -> Expr:
        return _node("not", span_of(word).to(operand.span), operand)

    def compare(self, *items: Expr | Token) -> Expr:
        """`a < b < c` is `a < b and b < c`."""
        sides = _expressions(items)
        if len(sides) > 2 and any(side.depth > 3 for side in sides[1:-1]):
            text = Text("Give the middle of this comparison a name.", "Дайте имя средней части сравнения.")
            raise refuse(text, sides[1].span)
        return reduce(self.and_, map(_pair, map(str, items[1::2]), sides, sides[1:]))

    def among(self, value: Expr, *items: Expr | Token) -> Expr:
        return _node("in", value.span.to(self._end(items)), value, *_expressions(items))

    def choice(self, then: Expr, condition: Expr, otherwise: Expr) -> Expr:
        return _node("if", then.span.to(otherwise.span), condition, then, otherwise)

    def read_in(self, operand: Expr, unit: Token) -> Expr:
        return _node("read", operand.span.to(span_of(unit)), operand, unit=unit_of(unit))

    def binding(self, name: Token, value: Expr) -> Expr:
        return _node("bind", span_of(name), value, word=within(limits.NAME, name))

    def bindings(self, *items: Expr) -> tuple[Expr, ...]:
        seen: dict[str, Expr] = {}
        for item in items:
            if seen.setdefault(item.word, item) is not item:
                text = Text(f"{item.word} is given twice.", f"Величина {item.word} задана дважды.")
                raise refuse(text, seen[item.word].span, item.span)
        return items

    def with_(self, value: Expr, _opening: Token, bindings: tuple[Expr, ...], closing: Token) -> Expr:
        return _node("with", value.span.to(span_of(closing)), value, *bindings)

    def call(self, name: Token, *items: Expr | Token) -> Expr:
        return _node("call", span_of(name).to(self._end(items)), *_expressions(items), word=str(name))

    def reduce(self, name: Token, _opening: Token, value: Expr, axis: Token, *rest: Expr | Token | None) -> Expr:
        span = span_of(name).to(self._end(rest))
        return _node("reduce", span, value, self.name(axis), *_expressions(rest), word=str(name))

    def row(self, relation: Token | None, key: Expr, value: Expr) -> Expr:
        sign = str(relation or "==")
        return _node("row", key.span.to(value.span), literal(key), value, word=_SIGNS.get(sign, sign))

    def table(self, key: Expr, *items: Expr | Token | None) -> Expr:
        return _node("table", key.span.to(self._end(items)), key, *_expressions(items))

    @staticmethod
    def _end(items: tuple[object, ...]) -> Span:
        closing = items[-1]
        assert isinstance(closing, Token)
        return span_of(closing)
