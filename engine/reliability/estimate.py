"""What a reliability analysis gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scipy.special import ndtr

from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.reliability.variables import Variable
from ankerlex.engine.result import Message
from ankerlex.engine.text import Language

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Influence:
    """`share` is α²; `design_value` is the variable at the design point, in base units."""

    variable: Variable
    share: float | None
    design_value: float | None

    def to_dict(self) -> dict[str, Any]:
        variable, unit = self.variable, self.variable.node.unit
        return {
            "name": variable.node.name,
            "distribution": variable.distribution,
            "mean": variable.mean / unit.size,
            "sd": variable.sd / unit.size,
            "unit": unit.name.en,
            "share": self.share,
            "design_value": None if self.design_value is None else self.design_value / unit.size,
        }


@dataclass(frozen=True)
class Estimate:
    """If no sample fails, or all do, `beta` is None and only one end of the interval is known.

    `doubts` counts, by cause, the samples that were taken as failures because they could not be judged.
    """

    state: LimitState
    method: str
    samples: int
    seed: int
    failures: int
    doubts: Mapping[str, int]
    beta: float | None
    low: float | None
    high: float | None
    form_beta: float | None
    influences: tuple[Influence, ...]
    messages: tuple[Message, ...]

    @property
    def probabilities(self) -> tuple[float | None, ...]:
        """Of failure: the estimate, and the lower and upper ends of its interval."""
        return tuple(None if beta is None else float(ndtr(-beta)) for beta in (self.beta, self.high, self.low))

    def reaches(self, target: float) -> bool:
        known = self.low if self.beta is None else self.beta
        return known is not None and known >= target

    def admits(self, beta: float) -> bool:
        return (self.low is None or self.low <= beta) and (self.high is None or beta <= self.high)

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        pf, *interval = self.probabilities
        return {
            "beta": self.beta,
            "beta_interval": [self.low, self.high],
            "pf": pf,
            "pf_interval": interval,
            "confidence": CONFIDENCE,
            "form_beta": self.form_beta,
            "method": self.method,
            "samples": self.samples,
            "seed": self.seed,
            "failures": self.failures,
            "counted_as_failures": dict(self.doubts),
            "variables": [influence.to_dict() for influence in self.influences],
            "messages": [message.to_dict(language) for message in self.messages],
            "code": self.state.graph.pack.id,
            "rules_hash": self.state.graph.pack.digest,
        }
