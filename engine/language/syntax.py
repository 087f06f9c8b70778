"""What a rule file says, as a tree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ankerlex.engine.language import limits
from ankerlex.engine.language.units import ONE, Unit
from ankerlex.engine.problems import Span
from ankerlex.engine.text import EMPTY, FIELD, Text

Kind = Literal["number", "truth", "text"]


@dataclass(eq=False, slots=True)
class Expr:
    """One node of a formula.

    | `op` | `word` | `args` |
    |---|---|---|
    | `number`, `truth`, `text`, `name` | as written | none |
    | `+ - * / ^`, relations, `and`, `or` | | left, right |
    | `neg`, `not`, `group`, `read` | | the operand; `read` takes it in `unit` |
    | `in` | | the value, then the options |
    | `if` | | condition, then, else |
    | `table` | | the key, `row`s (key, value; `word` is the relation), then any `else` value |
    | `call` | function | arguments |
    | `pick` | position | the call whose result it takes |
    | `reduce` | function | the value, the axis's name, any condition |
    | `with` | | the value, then `bind`s (`word` is the name replaced) |
    | `value` | | none: in a trace, `shown` stands for a name |
    """

    op: str
    span: Span
    args: tuple["Expr", ...] = ()
    word: str = ""
    unit: Unit = ONE
    shown: Text = EMPTY
    depth: int = field(init=False)

    def __post_init__(self) -> None:
        self.depth = 1 + max([arg.depth for arg in self.args]) if self.args else 1

    def names(self) -> Iterator["Expr"]:
        """Every use of a name in this formula."""
        stack = [self]
        while stack:
            expr = stack.pop()
            if expr.op == "name":
                yield expr
            stack.extend(reversed(expr.args))


def fields_of(text: Text, span: Span) -> tuple[Expr, ...]:
    """The `{name}` fields of a message, as uses of those names."""
    english, russian = FIELD.findall(text.en), FIELD.findall(text.ru)
    limits.FIELDS.require(max(len(english), len(russian)), span)
    return tuple(Expr("name", span, word=word) for word in dict.fromkeys(english + russian))


@dataclass(frozen=True, kw_only=True, eq=False)
class Rule:
    """Anything with a name. `number` is the formula's number in the standard.

    `symbol`, `brief`, `auxiliary`, `listed` and `rounded_up` say how a report shows it, and change no value.
    """

    name: str
    span: Span
    label: Text = EMPTY
    clause: str = ""
    number: str = ""
    see: Expr | None = None
    unconfirmed: bool = False
    replaces: bool = False
    symbol: str = ""
    brief: bool = False
    auxiliary: bool = False
    listed: bool = False
    rounded_up: bool = False

    @property
    def title(self) -> Text:
        return self.label or Text.same(self.name)

    def formulas(self) -> tuple[Expr, ...]:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True, eq=False)
class Axis(Rule):
    """Things that a value can differ over: named members, or a count of numbered ones."""

    members: tuple[str, ...] = ()
    count: Expr | None = None

    def formulas(self) -> tuple[Expr, ...]:
        return (self.count,) if self.count else ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Input(Rule):
    """A value from the job or the passport. `stated` is the formula that a passport gives for it."""

    origin: Literal["job", "passport"]
    kind: Kind = "number"
    unit: Unit = ONE
    whole: bool = False
    choices: tuple[str, ...] = ()
    choice_labels: Mapping[str, Text] = field(default_factory=dict)
    limits: tuple[tuple[str, float], ...] = ()
    unbounded: bool = False
    default: Expr | None = None
    stated: Expr | None = None

    def formulas(self) -> tuple[Expr, ...]:
        formula = self.stated or self.default
        return (formula,) if formula else ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Definition(Rule):
    formula: Expr
    unit: Unit | None = None
    empirical: bool = False

    def formulas(self) -> tuple[Expr, ...]:
        return (self.formula,)


@dataclass(frozen=True, eq=False)
class Exemption:
    """When a check is not made, and why."""

    status: Literal["waived", "not_checked"]
    condition: Expr
    reason: Text
    see: Expr | None
    fields: tuple[Expr, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Check(Rule):
    demand: Expr
    resistance: Expr
    strict: bool = False
    applies: Expr | None = None
    exemptions: tuple[Exemption, ...] = ()
    shows: tuple[Expr, ...] = ()

    def formulas(self) -> tuple[Expr, ...]:
        conditions = [self.applies] if self.applies else []
        for exemption in self.exemptions:
            conditions += [exemption.condition, *exemption.fields]
        return (*conditions, self.demand, self.resistance, *self.shows)


@dataclass(frozen=True, kw_only=True, eq=False)
class Guard(Rule):
    """A message that is due when its condition holds; `field` is the input to blame."""

    level: Literal["error", "out_of_scope", "warning"]
    condition: Expr
    field: str = ""
    fields: tuple[Expr, ...] = ()

    def formulas(self) -> tuple[Expr, ...]:
        return (self.condition, *self.fields)


@dataclass(frozen=True)
class Header:
    id: str
    parent: str
    title: Text
    span: Span


@dataclass(frozen=True)
class Heading:
    number: str
    title: Text
    span: Span


@dataclass(frozen=True)
class Remark:
    """About a clause: a decision on its reading, why it is left to the engineer, or what covers it."""

    kind: Literal["note", "engineer", "covered"]
    span: Span
    text: Text = EMPTY
    names: tuple[Expr, ...] = ()


@dataclass(frozen=True)
class Listing:
    """A statement that only lists names."""

    kind: Literal["output", "optional output", "remove"]
    names: tuple[Expr, ...]
    span: Span


@dataclass(frozen=True)
class Renumber:
    kind: Literal["clause", "formula"]
    old: str
    new: str
    span: Span


@dataclass(frozen=True)
class Example:
    given: tuple[Expr, ...]
    expected: tuple[Expr, ...]
    tolerance: Expr | None
    span: Span


Statement = Rule | Header | Heading | Remark | Listing | Renumber | Example
