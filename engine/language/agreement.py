"""Whether terms agree in kind and unit, and what to say when they do not."""

from collections.abc import Sequence

from ankerlex.engine.language import limits
from ankerlex.engine.language.syntax import Expr, Kind
from ankerlex.engine.language.terms import Term, Type
from ankerlex.engine.language.units import PURE, Dimension, describe
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import EMPTY, Text

_KINDS = {
    "number": Text("a number", "число"),
    "truth": Text("a condition (yes or no)", "условие (да или нет)"),
    "text": Text("text", "текст"),
}


def expect(term: Term, kind: Kind, expr: Expr) -> Term:
    if term.type.kind != kind:
        text = Text("Expected {wanted} here, but this is {found}.", "Здесь ожидается {wanted}, а это {found}.")
        raise refuse(text.format(wanted=_KINDS[kind], found=_KINDS[term.type.kind]), expr.span)
    return term


def expect_unit(term: Term, dimension: Dimension, expr: Expr) -> Term:
    found = term.type.dimension
    if found is not None and found != dimension:
        text = Text(
            "Units do not agree: expected {wanted}, but this is {found}.",
            "Единицы не согласуются: ожидается {wanted}, а получается {found}.",
        ).format(wanted=describe(dimension), found=describe(found))
        raise refuse(text + _hint(dimension, found), expr.span)
    return term


def common_type(terms: Sequence[Term], exprs: Sequence[Expr]) -> Type:
    """The type shared by values that are added, compared or chosen between."""
    kind = terms[0].type.kind
    dimension, first = None, exprs[0]
    for term, expr in zip(terms, exprs, strict=True):
        found = expect(term, kind, expr).type.dimension
        if dimension is None:
            dimension, first = found, expr
        elif found is not None and found != dimension:
            text = Text("Units do not agree: {a} and {b}.", "Единицы не согласуются: {a} и {b}.")
            text = text.format(a=describe(dimension), b=describe(found))
            raise refuse(text + _hint(dimension, found), first.span, expr.span)
    axes = frozenset[int]().union(*(term.type.axes for term in terms))
    closed = all(term.type.choices for term in terms)
    choices = tuple(dict.fromkeys(c for term in terms for c in term.type.choices)) if closed else ()
    return Type(kind, dimension, axes, choices if len(choices) <= limits.CHOICES.most else ())


def _hint(a: Dimension, b: Dimension) -> Text:
    if any(power != int(power) for power in (*a, *b)):
        return Text(
            " If the formula is empirical, start it with “empirical” and read each value in a unit: h [mm].",
            " Если формула эмпирическая, начните её с «empirical» и укажите единицы величин: h [mm].",
        )
    if PURE in (a, b):
        return Text(" Does a number lack its unit, as in 30 mm?", " Возможно, у числа не указана единица: 30 mm.")
    return EMPTY
