"""The calibration of γc for the concrete cone. Every number of the model is in the pack."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.inputs import read_value
from ankerlex.engine.language.library import Library
from ankerlex.engine.language.nodes import Node
from ankerlex.engine.language.run import Run
from ankerlex.engine.problems import Problems
from ankerlex.engine.provenance import about_rules
from ankerlex.engine.reliability.binding import Basis, bind
from ankerlex.engine.reliability.calibration import Calibration, against_target, calibrate
from ankerlex.engine.reliability.estimate import Estimate
from ankerlex.engine.reliability.form import design_point
from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.reliability.study import Scatter, Settings, Study

PACK = "ccd-reliability"
_SCATTER = {"S": "V_S", "theta": "V_theta", "f": "V_fc", "h": "V_h"}
#: Enough for β to within 0.01, since the model is linear in the standard normal space.
_SAMPLES = 20_000


@dataclass(frozen=True)
class Cell:
    cov_fc: float
    hef: float
    calibration: Calibration


class ConeModel:
    """`given` holds inputs of the pack as the user wrote them; None leaves one out.

    `fields` says what to call an input in an error.
    """

    def __init__(
        self,
        library: Library,
        given: Mapping[str, object],
        settings: Settings | None = None,
        fields: Mapping[str, str] | None = None,
    ) -> None:
        graph = library.graph(PACK)
        self.basis = Basis(graph, {}, tuple(about_rules(library, PACK)))
        self.given = {name: written for name, written in given.items() if written is not None}
        problems, values = Problems(), {}
        for name, written in self.given.items():
            with problems:
                values[name] = read_value(graph.nodes[name], written, (fields or {}).get(name, name))
        problems.raise_any()
        self._run = Run(values)
        self._settings = settings or Settings()
        if self._settings.method == "importance" and not self._settings.samples:
            self._settings = replace(self._settings, samples=_SAMPLES)

    @property
    def classes(self) -> tuple[str, ...]:
        rule = self.node("consequence_class").rule
        return rule.choices if isinstance(rule, s.Input) else ()

    @property
    def largest_factor(self) -> float:
        rule = self.node("gamma_c").rule
        return dict(rule.limits if isinstance(rule, s.Input) else ()).get("<=", np.inf)

    def node(self, name: str) -> Node:
        return self.basis.graph.nodes[name]

    def numbers(self, name: str) -> list[float]:
        """One for each member of the value's axis."""
        return list(np.ravel(self._run.get(self.node(name))).tolist())

    def number(self, name: str) -> float:
        return self.numbers(name)[0]

    def calibrated(self, **values: object) -> Calibration:
        target, step = self.number("beta_target"), self.number("gamma_step")
        return calibrate(self._study(values), self.basis, "gamma_c", target, step)

    def table(self) -> Iterator[list[Cell]]:
        """A row for each CoV of the strength. A CoV or a depth that was given is the only one."""
        depths = self.numbers("h_m" if "h_m" in self.given else "h_m_tabulated")
        for cov in self.numbers("V_fc" if "V_fc" in self.given else "V_fc_tabulated"):
            yield [Cell(cov, depth, self.calibrated(V_fc=cov, h_m=depth)) for depth in depths]

    def estimate(self, factor: object) -> Estimate:
        return against_target(self._state(factor), self._settings, self.number("beta_target"))

    def curve(self, factors: Value) -> list[tuple[float, float]]:
        """β by FORM, for each factor at which it converges."""
        points = ((float(factor), design_point(self._state(factor))) for factor in factors)
        return [(factor, design.beta) for factor, design in points if design]

    def _state(self, factor: object) -> LimitState:
        return bind(self._study({"gamma_c": factor}), self.basis)

    def _study(self, values: Mapping[str, object]) -> Study:
        variables = tuple(Scatter(name, "lognormal", cov=cov) for name, cov in _SCATTER.items())
        sides = {"demand": "S", "resistance": "R_c"}
        return Study(PACK, variables, sides, {**self.given, **values}, settings=self._settings)
