"""A passport's values at chosen points: each point is a size under one combination of conditions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ankerlex.catalog_db.files import limits
from ankerlex.catalog_db.row_sets import bits, holding
from ankerlex.engine.fitting import Fitting, fit
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import Plain
from ankerlex.engine.language.run import Run
from ankerlex.engine.passport import Cell, Conditions, Passport, Revision, Row

#: A fastening that calls for every check, in N and mm: a group at an edge, on grout, under every kind of load.
_EVERY_CHECK: dict[str, Plain] = {
    "layout.nx": 2,
    "layout.ny": 2,
    "layout.sx": 100,
    "layout.sy": 100,
    "edges.x_pos": 10,
    "plate.bx": 200,
    "plate.by": 200,
    "plate.t": 20,
    "displacement.limit": 1,
    "standoff.gap": 100,
    "standoff.grout": True,
    "standoff.grout_strength": 40,
    "load.N": 1000,
    "load.Vx": 1000,
    "load.Mx": 1000,
}


@dataclass(frozen=True)
class Point:
    """`setting` is a position in the survey's list of them."""

    column: int
    setting: int


class Survey:
    """Thousands of combinations differ in only a few cells, so sets of rows are kept as bits and compared."""

    def __init__(self, passport: Passport, edition: Graph) -> None:
        self.passport, self._edition = passport, edition
        self._revision = Revision(passport, 0, "", "draft", "", datetime.min)
        self._settings = list(passport.settings())
        self._position = {frozenset(setting.items()): index for index, setting in enumerate(self._settings)}
        self._holding = holding(passport)
        columns = [[row.cell(column).kind for row in passport.rows] for column in range(len(passport.sizes))]
        self._stated = [bits(kind != "not_stated" for kind in kinds) for kinds in columns]
        self._banned = [bits(kind == "not_permitted" for kind in kinds) for kinds in columns]
        self._fitted: dict[Point, tuple[Fitting, Run]] = {}
        self._beside: dict[tuple[Point, str], Point | None] = {}
        self._spent = 0

    def spend(self, steps: int) -> None:
        """Counts the review's work, in operations of a formula."""
        self._spent += steps
        limits.REVIEW.require(self._spent, field=self.passport.product)

    def permitted(self) -> Iterator[Point]:
        points = (Point(c, s) for c in range(len(self.passport.sizes)) for s in range(len(self._settings)))
        return filter(self._permits, points)

    def covering_points(self) -> list[Point]:
        """Enough points for every usable cell to be in force at one of them."""
        seen = [0] * len(self.passport.sizes)
        points = []
        for point in self.permitted():
            if self._rows(point) & ~seen[point.column] or not seen[point.column]:
                seen[point.column] |= self._rows(point)
                points.append(point)
        return points

    def points_by_parameters_stated(self) -> list[list[Point]]:
        """The points, grouped so that those of a group have the same parameters and need the same ones."""
        rows = self.passport.rows
        by_name = [bits(row.parameter == name for row in rows) for name in {row.parameter for row in rows}]
        waiving = [bits(row.cell(c).kind == "not_decisive" for row in rows) for c in range(len(self._stated))]
        groups: dict[object, list[Point]] = {}
        stated: dict[int, int] = {}
        for point in self.permitted():
            if (here := self._rows(point)) not in stated:
                self.spend(len(by_name) // 4)
                stated[here] = bits(bool(here & own) for own in by_name)
            key = (stated[here], bool(here & waiving[point.column]), self._settings[point.setting]["concrete"])
            groups.setdefault(key, []).append(point)
        return list(groups.values())

    def extent(self, points: list[Point]) -> tuple[tuple[str, ...], Conditions]:
        """The sizes of some points, and their values in each dimension where they do not span them all."""
        sizes = dict.fromkeys(self.passport.sizes[column].name for column in sorted({p.column for p in points}))
        settings = [self._settings[index] for index in sorted({point.setting for point in points})]
        spanned = {d: tuple(dict.fromkeys(setting[d] for setting in settings)) for d in settings[0]}
        return tuple(sizes), {d: values for d, values in spanned.items() if len(values) < len(self.passport.options(d))}

    def cell(self, point: Point, parameter: str) -> tuple[Row | None, Cell | None]:
        self.spend(50 + len(self.passport.rows) // 2)
        stated = self.passport.stated(point.column, self._settings[point.setting])
        return next(((row, cell) for row, cell in stated if row.parameter == parameter), (None, None))

    def probe(self, point: Point) -> tuple[Graph, dict[str, Plain]]:
        """The graph and the values of a fastening that needs everything the passport could state."""
        fitting, values = self._fit(point)
        return fitting.graph, values

    def value(self, point: Point, name: str) -> float:
        """A parameter in base units, or NaN. `smaller.`, `larger.` and `uncracked.` take it at a point nearby."""
        self.spend(1)
        relation, _, name = name.rpartition(".")
        there = self._nearby(point, relation) if relation else point
        if there is None:
            return math.nan
        if there not in self._fitted:
            fitting, values = self._fit(there)
            self._fitted[there] = fitting, Run(values)
        fitting, run = self._fitted[there]
        if name in fitting.values:
            return float(fitting.values[name])
        if name not in fitting.graph.nodes:
            return math.nan
        before = len(run.memo)
        value = float(np.min(run.get(fitting.graph.nodes[name])))
        self.spend(5 + run.steps(before))
        return value

    def _fit(self, point: Point) -> tuple[Fitting, dict[str, Plain]]:
        job = self._job(point)
        fitting = fit(self._revision, self._edition, job)
        self.spend(100 + len(self.passport.rows) // 2 + 4 * len(fitting.cited))
        return fitting, job | fitting.values

    def _rows(self, point: Point) -> int:
        return self._holding[point.setting] & self._stated[point.column]

    def _permits(self, point: Point) -> bool:
        return not self._holding[point.setting] & self._banned[point.column]

    def _job(self, point: Point) -> dict[str, Plain]:
        size, setting = self.passport.sizes[point.column], self._settings[point.setting]
        anchor = {
            f"anchor.{key}": setting[key] for key in ("steel", "drilling", "hole", "temperature") if key in setting
        }
        concrete: dict[str, Plain] = {
            "concrete.class": setting["class"],
            "concrete.cracked": setting["concrete"] == "cracked",
        }
        return {
            **_EVERY_CHECK,
            **anchor,
            **concrete,
            "concrete.h": 4 * size.hef_max,
            "anchor.size": size.name,
            "anchor.hef": size.hef_min,
        }

    def _nearby(self, point: Point, relation: str) -> Point | None:
        if (point, relation) not in self._beside:
            if relation == "uncracked":
                other = self._position.get(
                    frozenset((self._settings[point.setting] | {"concrete": "uncracked"}).items())
                )
                candidates = [] if other is None else [Point(point.column, other)]
            else:
                sign = {"smaller": -1, "larger": 1}.get(relation, 0)
                others = filter(self._permits, (Point(c, point.setting) for c in range(len(self.passport.sizes))))
                beyond = (other for other in others if sign * (self.value(other, "d") - self.value(point, "d")) > 0)
                candidates = sorted(beyond, key=lambda other: (sign * self.value(other, "d"), sign * other.column))
            self._beside[point, relation] = next(filter(self._permits, candidates), None)
        return self._beside[point, relation]
