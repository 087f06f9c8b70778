"""A passport reviewed before it is trusted: values that look wrong, and checks that lack data."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ankerlex.catalog_db.survey import Point, Survey
from ankerlex.engine.assessment import guard_text
from ankerlex.engine.editions import DEFAULT_CODE
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import holds
from ankerlex.engine.language.gaps import find_gap
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library
from ankerlex.engine.language.nodes import UNKNOWN, CheckNode
from ankerlex.engine.language.run import CASE, Run
from ankerlex.engine.passport import Conditions, Passport
from ankerlex.engine.problems import Problem
from ankerlex.engine.text import Text

PLAUSIBILITY = "passport-plausibility"


@dataclass(frozen=True)
class Doubt:
    """A value that the plausibility rules object to. `grave` ones stop an import."""

    rule: str
    grave: bool
    parameter: str
    size: str
    when: Conditions
    place: str
    text: Text

    def problem(self) -> Problem:
        conditions = "".join(f", {' '.join(values)}" for values in self.when.values())
        return Problem(Text.same(f"{self.parameter}, {self.size}{conditions}: ") + self.text, self.place)


@dataclass(frozen=True)
class Shortfall:
    """A check that cannot be made for want of these parameters, somewhere within these sizes and conditions."""

    check: str
    label: Text
    parameters: tuple[str, ...]
    sizes: tuple[str, ...]
    when: Conditions


@dataclass(frozen=True)
class Review:
    doubts: tuple[Doubt, ...]
    shortfalls: tuple[Shortfall, ...]


def review(passport: Passport, library: Library) -> Review:
    survey = Survey(passport, library.graph(DEFAULT_CODE))
    return Review(tuple(_doubts(survey, library.graph(PLAUSIBILITY))), tuple(_shortfalls(survey)))


def _doubts(survey: Survey, limits: Graph) -> Iterator[Doubt]:
    points = survey.covering_points()
    names = [rule.name for rule in limits.pack.each(s.Input) if rule.origin == "passport"]
    run = Run({name: np.array([survey.value(point, name) for point in points]) for name in names}, len(points))
    seen: set[object] = set()
    for guard in limits.guards:
        parameter = guard.rule.field
        for case in np.flatnonzero(run.per_case(holds(run.get(guard)))).tolist():
            row, cell = survey.cell(points[case], parameter)
            size = survey.passport.sizes[points[case].column].name
            text = guard_text(run, guard, case)
            # A cell that all sizes share is reported once, and so is a size that has several columns.
            keys = {(guard.name, id(cell)), (guard.name, size, id(row), text)} if cell else {(guard.name, size)}
            if not keys & seen:
                when, place = (row.when, cell.place) if row and cell else ({}, "")
                yield Doubt(guard.name, guard.rule.level != "warning", parameter, size, when, place, text)
            seen |= keys


def _shortfalls(survey: Survey) -> Iterator[Shortfall]:
    found: dict[tuple[str, Text, tuple[str, ...]], list[Point]] = {}
    for points in survey.points_by_parameters_stated():
        graph, values = survey.probe(points[0])
        run = Run(values)
        reach = graph.links.reach
        checks = reach.marking(check.name for check in graph.checks)
        # Interaction lacks only what the checks that it builds on lack.
        for check in (check for check in graph.checks if reach.bits[check.name] & checks == reach.bit[check.name]):
            if lacking := _lacking(survey, check, run):
                found.setdefault((check.name, check.rule.label, lacking), []).extend(points)
                survey.spend(len(points))
        survey.spend(run.steps() + run.effort)
    return (Shortfall(*key, *survey.extent(points)) for key, points in found.items())


def _lacking(survey: Survey, check: CheckNode, run: Run) -> tuple[str, ...]:
    """A gap hides those behind it, so each is filled with a stand-in until the check can be computed."""
    names: list[str] = []
    while check.outcome(run).state[0] == UNKNOWN:
        gap = find_gap(run, check, {CASE: 0})
        if gap.rule.name in names or gap.missing_from_job:
            break
        names.append(gap.rule.name)
        if not isinstance(gap.rule, s.Input) or gap.rule.kind != "number":
            break
        run = Run(run.values | {gap.rule.name: gap.rule.unit.size})
        check.outcome(run)
        survey.spend(len(run.values) + run.steps())
    return tuple(names)
