"""Random variables, each as a function of a standard normal one."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.nodes import Node
from ankerlex.engine.text import Text

DISTRIBUTIONS = {
    "normal": Text("normal", "нормальное"),
    "lognormal": Text("lognormal", "логнормальное"),
    "gumbel": Text("Gumbel", "Гумбеля"),
}


@dataclass(frozen=True)
class Variable:
    """`mean` and `sd` are in base units. Gumbel's distribution is that of largest values."""

    node: Node
    distribution: str
    mean: float
    sd: float

    def at(self, u: Value) -> Value:
        """The value that is exceeded as often as `u` is by a standard normal variable."""
        if self.distribution == "normal":
            return self.mean + self.sd * u
        if self.distribution == "lognormal":
            variance = math.log1p((self.sd / self.mean) ** 2)
            return self.mean * np.exp(math.sqrt(variance) * u - variance / 2)
        # A quantile function would need Φ(u) itself, which rounds to 1 in the tail that matters.
        return self.mean - self.sd * math.sqrt(6) / math.pi * (np.euler_gamma + np.log(-log_ndtr(u)))
