"""Why a value is unknown: the missing input, or the formula that has no answer."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import some, unknown
from ankerlex.engine.language.nodes import InputNode, Node
from ankerlex.engine.language.run import At, Run
from ankerlex.engine.language.terms import Branch, Term
from ankerlex.engine.problems import Problems
from ankerlex.engine.text import EMPTY, Text

#: The operations that one run may spend on finding causes.
_EFFORT = 1_000_000


@dataclass(frozen=True)
class Gap:
    cause: Literal["missing", "no_row", "reworked", "undefined"]
    rule: s.Rule

    @property
    def missing_from_job(self) -> bool:
        return self.cause == "missing" and isinstance(self.rule, s.Input) and self.rule.origin == "job"

    def report(self, problems: Problems) -> None:
        """An input that is missing is told at its own field."""
        if self.missing_from_job:
            label = Text.same(" (") + self.rule.label + Text.same(")") if self.rule.label else EMPTY
            text = Text("needed, but not given{label}.", "величина нужна, но не задана{label}.")
            problems.add(text.format(label=label), field=self.rule.name)
        else:
            problems.add(self.text)

    @property
    def text(self) -> Text:
        label = Text.same(" (") + self.rule.label + Text.same(")") if self.rule.label else EMPTY
        if self.missing_from_job:
            text = Text("{name}{label} is needed but not given.", "Не задана нужная величина {name}{label}.")
        elif self.cause == "missing":
            text = Text("The passport does not state {name}{label}.", "В паспорте не указана величина {name}{label}.")
        elif self.cause == "reworked":
            text = Text(
                "{name}{label} cannot be given here: the rules work it out again under other conditions. "
                "Give the values that it is computed from.",
                "Величину {name}{label} здесь задать нельзя: правила вычисляют её заново при других условиях. "
                "Задайте величины, от которых она зависит.",
            )
        elif self.cause == "no_row":
            text = Text(
                "The table of {name}{label} has no row for this case.",
                "В таблице для {name}{label} нет строки для этого случая.",
            )
        else:
            text = Text(
                "{name}{label} cannot be computed: its formula gives no usable number for this case.",
                "Не удалось вычислить {name}{label}: формула не даёт допустимого числа для этого случая.",
            )
        return text.format(name=self.rule.name, label=label)


def find_gap(run: Run, node: Node, at: At) -> Gap:
    """Follow unknown operands down from `node`, along the branches that this case took.

    Once the run has spent too much on this, it names the last value reached, which is just as unknown.
    """
    term: Term = node
    nearest_input: InputNode | None = None
    with np.errstate(all="ignore"):
        while True:
            if isinstance(term, Node):
                node = term
                if node.reworked and node.name in run.values and not run.in_every_setting:
                    return Gap("reworked", node.rule)
                nearest_input = term if isinstance(term, InputNode) else nearest_input
            step = None
            for operand, there in term.needs(run, at):
                run.effort += 3
                if run.effort > _EFFORT:
                    return Gap("undefined", node.rule)
                if some(unknown(run.at(operand, there))):
                    step = operand, there
                    break
            if step is None:
                break
            term, at = step
    no_row = isinstance(term, Branch)
    if nearest_input and not nearest_input.rule.stated and (no_row or not nearest_input.args):
        # A default that a table cannot supply leaves the input itself missing.
        return Gap("missing", nearest_input.rule)
    return Gap("no_row" if no_row else "undefined", node.rule)
