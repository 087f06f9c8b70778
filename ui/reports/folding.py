"""A step's formula as a person would write it: without what the rules mark as auxiliary."""

from dataclasses import dataclass, field
from functools import lru_cache

from ankerlex.engine.language.steps import Step
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.units import Unit
from ankerlex.engine.natives import NATIVES
from ankerlex.engine.text import Text
from ankerlex.ui.reports.typesetting import spelling

_NEUTRAL = {"*": 1, "/": 1, "+": 0, "-": 0}


@dataclass(frozen=True)
class Folded:
    """A formula in symbols and in numbers. `alias` is set if it is just one name; `units` are those read in."""

    symbols: Expr
    numbers: Expr
    uses: list[Step] = field(default_factory=list)
    alias: Step | None = None
    units: list[Unit] = field(default_factory=list)


class Folder:
    def __init__(self) -> None:
        self.formula_of = lru_cache(maxsize=None)(self._formula_of)
        # `_shortened` folds parts again, which would double the work at each level.
        self.fold = lru_cache(maxsize=None)(self._fold)

    def _formula_of(self, step: Step) -> Folded | None:
        """None where the value is to be stated, not derived."""
        if step.formula is None or step.rule.brief or step.ruling or _is_mechanics(step.formula):
            return None
        return self.fold(step.formula, step)

    def behind(self, step: Step) -> Step:
        """What an auxiliary name, or one that `with` replaced, stands for."""
        while (step.rule.auxiliary or step.replaced) and (folded := self.formula_of(step)) and folded.alias:
            step = folded.alias
        return step

    def _fold(self, expr: Expr, owner: Step) -> Folded:
        if expr in owner.links:
            step = self.behind(owner.links[expr])
            number = owner.numbers[expr]
            if isinstance(step.value, float) and isinstance(owner.links[expr].value, float):
                number = Expr("value", expr.span, shown=step.shown)
            return Folded(_named(step, expr), number, [step], step)
        if expr.op == "with":
            return self.fold(expr.args[0], owner)
        if not expr.args or (expr.op == "call" and expr.word == "given"):
            return Folded(expr, owner.numbers.get(expr, expr))
        parts = [self.fold(arg, owner) for arg in expr.args]
        if expr.op == "read":
            return Folded(parts[0].symbols, owner.numbers.get(expr, expr), parts[0].uses, units=[expr.unit])
        if expr.op == "group" and not parts[0].symbols.args:
            return parts[0]
        if expr.op in _NEUTRAL and (shorter := self._shortened(expr, parts[0], parts[1], owner)):
            return shorter
        symbols = Expr(expr.op, expr.span, tuple(part.symbols for part in parts), expr.word)
        numbers = Expr(expr.op, expr.span, tuple(part.numbers for part in parts), expr.word)
        if expr.op == "reduce":
            return Folded(symbols, owner.numbers.get(expr, symbols), parts[0].uses)
        uses = [use for part in parts for use in part.uses]
        return Folded(symbols, numbers, uses, units=[unit for part in parts for unit in part.units])

    def _shortened(self, expr: Expr, left: Folded, right: Folded, owner: Step) -> Folded | None:
        """Without an auxiliary factor of 1 or term of 0, and with `a * b / b` as `a`."""

        def idle(part: Folded) -> bool:
            step = part.alias
            if step is None or not step.rule.auxiliary or step.value != _NEUTRAL[expr.op]:
                return False
            # 1 mm is no factor of 1.
            return step.value == 0 or not step.unit.name

        if idle(right):
            return left
        if expr.op in "*+" and idle(left):
            return right
        product = expr.args[0]
        if (
            expr.op == "/"
            and product.op == "*"
            and right.alias
            and self.fold(product.args[1], owner).alias is right.alias
        ):
            return self.fold(product.args[0], owner)
        return None


def _named(step: Step, use: Expr) -> Expr:
    """A yes-or-no value has no symbol, and goes by its label."""
    first = step.value[0] if isinstance(step.value, list) else step.value
    if isinstance(first, bool) and step.rule.label and not step.rule.symbol:
        return Expr("value", use.span, shown=Text("“{it}”", "«{it}»").format(it=step.rule.label))
    return Expr("name", use.span, word=spelling(step.rule))


def _is_mechanics(expr: Expr) -> bool:
    return expr.op == "pick" or (expr.op == "call" and expr.word in NATIVES)
