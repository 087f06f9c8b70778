"""What a trace is made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.notation import plain, symbol_of
from ankerlex.engine.language.syntax import Expr
from ankerlex.engine.language.units import ONE, Unit
from ankerlex.engine.text import EMPTY, Language, Text

Origin = Literal["job", "passport", "default", "rule"]


@dataclass(frozen=True)
class Condition:
    """A test that chose a branch. `facts` are those of its parts that decided it, each with whether it holds."""

    formula: Expr
    substituted: Expr
    holds: bool
    facts: tuple[tuple[Expr, bool], ...] = ()


@dataclass(frozen=True)
class Ruling:
    """How a check came out. Its sides are in base units, and `unit` is the one to show them in."""

    status: Literal["pass", "fail", "waived", "not_checked", "absent"]
    reason: Text = EMPTY
    demand: float = 0.0
    resistance: float = 0.0
    unit: Unit = ONE


@dataclass(eq=False)
class Step:
    """One value. `formula` is the branch that was taken; `member` says at which anchor or edge.

    `value` is in `unit`, and is a list where the step covers all members of an axis. For each name in
    `formula` and `conditions`, `links` has its step; `numbers` has what was substituted for it, or for a larger part.
    """

    rule: s.Rule
    value: Any
    unit: Unit
    shown: Text
    origin: Origin
    member: Mapping[str, str]
    source: Text = EMPTY
    formula: Expr | None = None
    substituted: Expr | None = None
    conditions: list[Condition] = field(default_factory=list)
    uses: list["Step"] = field(default_factory=list)
    links: dict[Expr, "Step"] = field(default_factory=dict, repr=False)
    numbers: dict[Expr, Expr] = field(default_factory=dict, repr=False)
    ruling: Ruling | None = None
    #: Whether `with` put it in place of the rule of its name.
    replaced: bool = False

    @property
    def name(self) -> str:
        return self.rule.name

    def walk(self) -> Iterator[tuple["Step", int]]:
        """This step and all below it, each once, with its depth."""
        seen: set[Step] = set()
        stack = [(self, 0)]
        while stack:
            step, depth = stack.pop()
            if step not in seen:
                seen.add(step)
                yield step, depth
                stack.extend((use, depth + 1) for use in reversed(step.uses))

    def to_list(self, language: Language = "en") -> list[dict[str, Any]]:
        """The steps as JSON data, this one first; `uses` holds positions in the list."""
        place = {step: index for index, (step, _) in enumerate(self.walk())}
        return [
            {
                "name": step.name,
                "symbol": str(symbol_of(step.rule.symbol or step.name)),
                "label": step.rule.label.into(language),
                "value": step.value,
                "unit": step.unit.name.en,
                "member": dict(step.member),
                "clause": step.rule.clause,
                "formula_number": step.rule.number,
                "formula": plain(step.formula, language) if step.formula else None,
                "substituted": plain(step.substituted, language) if step.substituted else None,
                "conditions": [{"formula": plain(c.formula, language), "holds": c.holds} for c in step.conditions],
                "origin": step.origin,
                "source": step.source.into(language),
                "uses": [place[use] for use in step.uses],
            }
            for step in place
        ]
