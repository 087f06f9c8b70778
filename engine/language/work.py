"""How much work and memory a graph takes for one case, known before any case is run."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ankerlex.engine.language import arrays, limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.functions import BUILTINS
from ankerlex.engine.language.native_terms import NativeCall, NativeResult
from ankerlex.engine.language.nodes import CheckNode, Given, GuardNode, Node
from ankerlex.engine.language.terms import Apply, Branch, Constant, Members, Term

#: The number of members along each dimension.
Sizes = Mapping[int, int]
#: Arrays that one operation makes on its way to the result, at most; and those that a check or a native call makes.
_PASSING, _PASSING_IN_CALL = 3, 20
#: These take as long as a dozen additions.
_SLOW = dict.fromkeys([arrays.power, *(BUILTINS[name].compute for name in "exp ln sin cos tan atan angle".split())], 12)
#: NumPy holds each text as wide as the longest, at two characters to the room of a number.
_ANY_TEXT = limits.TEXT.most // 2


@dataclass
class Work:
    """`steps` counts operations, and `cells` the same with each member of an axis counted.

    `kept` counts the named values by their axes, and `scratch` the most numbers in passing use beside them.
    """

    steps: int = 0
    cells: int = 0
    scratch: int = 0
    kept: Counter[frozenset[int]] = field(default_factory=Counter)

    def add(self, term: Node | NativeCall) -> None:
        self.steps += term.steps
        self.cells += term.cells
        self.scratch = max(self.scratch, term.scratch)
        if isinstance(term, NativeCall):
            self.kept[_spanned(term)] += len(term.function.gives)
        else:
            self.kept[term.type.axes] += 6 if isinstance(term, CheckNode) else _room(term)

    def held(self, sizes: Sizes) -> int:
        """The most numbers in memory at once."""
        return self.scratch + sum(count * _width(axes, sizes) for axes, count in self.kept.items())


def work_of(nodes: Iterable[Node]) -> Work:
    """That of these nodes and all behind them."""
    work = Work()
    stack: list[Term] = [*nodes]
    seen: set[Term] = set()
    while stack:
        if (term := stack.pop()) not in seen:
            seen.add(term)
            if isinstance(term, Node | NativeCall):
                work.add(term)
            stack += _operands(term)
            if isinstance(term, CheckNode | GuardNode):
                stack += term.parts.values()
    return work


class Meter:
    """Adds up the work of a graph as it is built, with each axis at its largest, and holds it to the limits."""

    def __init__(self, sizes: Sizes, share: int = 1) -> None:
        self.sizes, self.work, self.terms = dict(sizes), Work(), 0
        self.spent = False
        self._share = share

    def count(self, formula: s.Expr) -> None:
        self.terms += 1
        if self.terms > limits.TERMS.most * self._share:
            self.spent = True
            raise limits.TERMS.refusal(formula.span)

    def take(self, node: Node) -> None:
        rule = node.rule
        self._measure(node, rule)
        totals = (
            (limits.STEPS, self.work.steps),
            (limits.CELLS, self.work.cells),
            (limits.HELD, self.work.held(self.sizes)),
        )
        for limit, total in totals:
            if total > limit.most * self._share:
                self.spent = True
                raise limit.refusal(rule.span)

    def _measure(self, term: Term, rule: s.Rule) -> None:
        """A term's steps and cells include its operands', but for those that a run computes once and keeps."""
        width = _width(_spanned(term), self.sizes)
        if width > limits.WIDTH.most:
            raise limits.WIDTH.refusal(rule.span)
        operands = _operands(term)
        own, passing = max(len(operands) - 1, 1), _PASSING
        if isinstance(term, NativeCall):
            own, passing = term.function.steps, _PASSING_IN_CALL
        elif isinstance(term, CheckNode | GuardNode):
            own, passing = _PASSING * len(term.rule.formulas()), _PASSING_IN_CALL
        elif isinstance(term, Node) and isinstance(term.rule, s.Input):
            own += len(term.rule.limits)
        elif isinstance(term, Branch):
            passing += len(term.rows) // 4
        width *= _room(term)
        weight = _SLOW.get(term.compute, own) if isinstance(term, Apply) else own
        # A solver's steps are those of a case that it cannot solve, and few cases of a batch are such.
        steps, cells = own, width * (min(own, 200) if isinstance(term, NativeCall) else weight)
        waiting, deepest = 0, width * passing
        for operand in operands:
            if isinstance(operand, Constant):
                continue
            if not operand.steps:
                self._measure(operand, rule)
            if not isinstance(operand, Node | NativeCall | Members):
                steps, cells = steps + operand.steps, cells + operand.cells
                waiting += _width(operand.type.axes, self.sizes) * _room(operand)
            deepest = max(deepest, operand.scratch)
        term.steps, term.cells, term.scratch = steps, cells, waiting + deepest
        if isinstance(term, Node | NativeCall):
            self.work.add(term)


def _operands(term: Term) -> tuple[Term, ...]:
    if isinstance(term, NativeResult):
        return (term.call,)
    return (term.node,) if isinstance(term, Given) else term.args


def _spanned(term: Term) -> frozenset[int]:
    """The axes that it is worked out over, which its value may no longer have."""
    axes = term.type.axes
    if isinstance(term, NativeCall) and term.axis:
        return axes | {term.axis.dimension}
    return axes if isinstance(term, NativeResult) else axes.union(*[arg.type.axes for arg in term.args])


def _width(axes: frozenset[int], sizes: Sizes) -> int:
    return math.prod([sizes[dimension] for dimension in axes]) if axes else 1


def _room(term: Term) -> int:
    """How many numbers would fill the room of one of its values."""
    if term.type.kind != "text":
        return 1
    return max(map(len, term.type.choices)) // 2 + 1 if term.type.choices else _ANY_TEXT
