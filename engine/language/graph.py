"""A pack compiled into nodes. Building it finds every fault that does not depend on the inputs."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from ankerlex.engine.language import limits
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.agreement import expect, expect_unit
from ankerlex.engine.language.compiler import Compiler, Setting
from ankerlex.engine.language.functions import Native
from ankerlex.engine.language.links import Links, unknown_name
from ankerlex.engine.language.native_terms import NativeCall
from ankerlex.engine.language.nodes import CheckNode, GuardNode, InputNode, Node, Replacement
from ankerlex.engine.language.pack import Pack
from ankerlex.engine.language.terms import Apply, Constant, Members, Term, Type
from ankerlex.engine.language.units import PURE
from ankerlex.engine.language.work import Meter, Work, work_of
from ankerlex.engine.problems import MOST_SHOWN, InputError, Problems, refuse
from ankerlex.engine.text import Text, listing

MAX_AXES = 3


class Graph:
    """`nodes` holds every rule by name; `checks` and `guards` keep the order of the files.

    With `strict`, a `with` that replaces a name its value does not use is an error. A passport's formula may
    cut such a link, so a graph that includes a passport is not strict. `only` limits the graph to some rules
    and what they depend on. Nodes of `base` are taken over where no rule behind them differs. Such a graph has twice
    the limits on its work, so that a passport still fits over an edition that has used them up.
    """

    def __init__(
        self,
        pack: Pack,
        natives: Mapping[str, Native],
        *,
        strict: bool = True,
        only: Iterable[str] | None = None,
        base: "Graph | None" = None,
    ) -> None:
        self.pack, self.natives, self.rules = pack, natives, pack.rules
        if base is None:
            _require_few(pack)
        self.links = Links(pack)
        self.meter: Meter = Meter(base.meter.sizes, 2) if base else Meter({})
        self._reach, self._problems = self.links.reach, Problems()
        self.axes: dict[str, Members] = {}
        self._strict = strict
        self._built: dict[Hashable, Node] = {}
        self._calls: dict[Hashable, NativeCall] = {}
        self._behind: dict[s.Expr, int] = {}
        if base:
            self._take_over(base)
        wanted = set(pack.rules) if only is None else self._reach.names(self._reach.behind(only))
        self._build_all(name for name in self.links.order if name in wanted)
        self.nodes = {name: self.node(name, {}) for name in pack.rules if name in wanted}
        self.checks = [node for node in self.nodes.values() if isinstance(node, CheckNode)]
        self.guards = [node for node in self.nodes.values() if isinstance(node, GuardNode)]

    @cached_property
    def work(self) -> Work:
        return work_of(self.nodes.values())

    def _take_over(self, base: "Graph") -> None:
        changed = self._reach.marking(name for name, rule in self.rules.items() if rule is not base.rules.get(name))
        kept = {name for name in base.nodes if not changed & self._reach.bits[name]}
        if kept.issuperset(base.axes):
            self.axes |= base.axes
            self._built |= {(name, frozenset()): base.nodes[name] for name in kept}

    def _build_all(self, names: Iterable[str]) -> None:
        broken: set[str] = set()
        for name in names:
            if broken.isdisjoint(self.links.uses[name]):
                with self._problems:
                    self.node(name, {})
                    continue
            broken.add(name)
            if self.meter.spent or len(self._problems.found) > MOST_SHOWN:
                break
        self._problems.raise_any()

    def node(self, name: str, setting: Setting) -> Node:
        if name in setting:
            return setting[name]
        setting = self._relevant(setting, self._reach.bits[name])
        key = (name, frozenset(setting.items()))
        if key not in self._built:
            node = self._admitted(self._build(self.rules[name], setting))
            node.reworked = bool(setting) and isinstance(self.rules[name], s.Definition)
            self._built[key] = node
        return self._built[key]

    def shared_call(self, call: s.Expr, setting: Setting, build: Callable[[], NativeCall]) -> NativeCall:
        key = (call, frozenset(self._relevant(setting, self._reached(call)).items()))
        if key not in self._calls:
            self._calls[key] = build()
        return self._calls[key]

    def count(self, term: Term, formula: s.Expr) -> None:
        self.meter.count(formula)

    def _admitted(self, node: Node) -> Node:
        node.depth += max(map(_brackets, node.rule.formulas()), default=0)
        limits.DEPTH.require(node.depth, node.rule.span)
        self.meter.take(node)
        return node

    def _reached(self, formula: s.Expr) -> int:
        if formula not in self._behind:
            self._behind[formula] = self._reach.behind(name.word for name in formula.names())
        return self._behind[formula]

    def replaced(self, formula: s.Expr, owner: Compiler) -> Setting:
        """The setting inside `value with (…)`. Each new value is worked out in the setting outside."""
        value, *bindings = formula.args
        setting = dict(owner.setting)
        reach = self._reached(value)
        for binding in bindings:
            name, rule = binding.word, self.rules.get(binding.word)
            if rule is None:
                raise refuse(unknown_name(name, self.pack, self._problems), binding.span)
            used = reach & self._reach.bit[name]
            if not used and not self._strict:
                continue
            if not used or not isinstance(rule, s.Input | s.Definition):
                text = Text(
                    f"{name} is not a value that this formula depends on, so it cannot be replaced.",
                    f"Формула не зависит от величины {name}, поэтому заменять нечего.",
                )
                raise refuse(text, binding.span)
            original, new = self.node(name, {}), binding.args[0]
            term = self._fitting(owner.term(new), original.type, new)
            stand_in = s.Definition(
                name=name,
                span=binding.span,
                formula=new,
                unit=original.unit,
                label=rule.label,
                clause=owner.rule.clause,
                symbol=rule.symbol,
                auxiliary=rule.auxiliary,
            )
            type_ = replace(original.type, axes=term.type.axes)
            setting[name] = self._admitted(Replacement(type_, stand_in, [term], owner.parts))
            limits.REPLACED.require(len(setting), binding.span)
        return setting

    def _relevant(self, setting: Setting, reach: int) -> Setting:
        return {name: node for name, node in setting.items() if reach & self._reach.bit[name]}

    @staticmethod
    def _fitting(term: Term, wanted: Type, expr: s.Expr) -> Term:
        expect(term, wanted.kind, expr)
        return term if wanted.dimension is None else expect_unit(term, wanted.dimension, expr)

    def _build(self, rule: s.Rule, setting: Setting) -> Node:
        compiler = Compiler(self, rule, setting)
        if isinstance(rule, s.Definition):
            return self._definition(rule, compiler)
        if isinstance(rule, s.Input):
            return self._input(rule, compiler)
        if isinstance(rule, s.Axis):
            return self._axis(rule, compiler)
        if isinstance(rule, s.Guard):
            compiler.of_kind(rule.condition, "truth")
            for field in rule.fields:
                compiler.term(field)
            return GuardNode(rule, compiler.parts, list(self.axes.values()))
        assert isinstance(rule, s.Check)
        compiler.alike([rule.demand, rule.resistance], "number")
        for condition in (*filter(None, [rule.applies]), *(e.condition for e in rule.exemptions)):
            compiler.of_kind(condition, "truth")
        for shown in rule.shows:
            compiler.of_kind(shown, "number")
        for field in (field for exemption in rule.exemptions for field in exemption.fields):
            compiler.term(field)
        return CheckNode(rule, compiler.parts, list(self.axes.values()))

    def _definition(self, rule: s.Definition, compiler: Compiler) -> Node:
        term = compiler.term(rule.formula)
        type_ = term.type
        if (unit := rule.unit) is not None:
            self._fitting(term, Type("number", PURE if rule.empirical else unit.dimension), rule.formula)
            type_ = replace(type_, dimension=unit.dimension)
            if rule.empirical and unit.size != 1:
                term = Apply(type_, lambda value: value * unit.size, [term])
        return Node(type_, rule, [term], compiler.parts)

    def _input(self, rule: s.Input, compiler: Compiler) -> Node:
        type_ = Type(rule.kind, rule.unit.dimension, choices=rule.choices)
        terms = [self._fitting(compiler.term(formula), type_, formula) for formula in rule.formulas()]
        for term, formula in zip(terms, rule.formulas(), strict=True):
            if rule.choices and not set(term.type.choices) <= set(rule.choices):
                text = Text("This is not one of the input's choices.", "Этого значения нет среди допустимых.")
                raise refuse(text + listing(rule.choices), formula.span)
            type_ = replace(type_, axes=term.type.axes)
        return InputNode(type_, rule, terms, compiler.parts)

    def _axis(self, rule: s.Axis, compiler: Compiler) -> Node:
        position = [axis.name for axis in self.pack.each(s.Axis)].index(rule.name)
        count = self._fitting(compiler.term(rule.count), Type("number"), rule.count) if rule.count else None
        if compiler.setting or position >= MAX_AXES or len(rule.members) > Members.MOST or (count and count.type.axes):
            raise self._bad_axis(rule)
        type_ = Type("number" if count else "text", axes=frozenset([-2 - position]), choices=rule.members)
        self.axes[rule.name] = Members(type_, count)
        fixed = int(count.value) if isinstance(count, Constant) and 1 <= count.value <= Members.MOST else Members.MOST
        self.meter.sizes[-2 - position] = len(rule.members) or fixed
        return Node(type_, rule, [self.axes[rule.name]], compiler.parts)

    @staticmethod
    def _bad_axis(rule: s.Axis) -> InputError:
        text = Text(
            f"A pack has at most {MAX_AXES} axes of {Members.MOST} members, "
            "and their size cannot depend on an axis or be changed by “with”.",
            f"В наборе не больше {MAX_AXES} осей по {Members.MOST} элемента; "
            "их размер не может зависеть от оси или меняться через «with».",
        )
        return refuse(text, rule.span)


def _require_few(pack: Pack) -> None:
    for limit, kind in ((limits.RULES, s.Rule), (limits.CHECKS, s.Check), (limits.GUARDS, s.Guard)):
        if len(rules := list(pack.each(kind))) > limit.most:
            raise limit.refusal(rules[limit.most].span)


def _brackets(formula: s.Expr) -> int:
    """The levels of a formula that make no term, and yet are walked through by whatever reads it."""
    return (formula.op in ("group", "with")) + max(map(_brackets, formula.args)) if formula.args else 0
