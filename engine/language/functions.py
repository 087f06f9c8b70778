"""The functions that a formula may call."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from ankerlex.engine.language.arrays import CLOSE, Value, blanked


@dataclass(frozen=True)
class Builtin:
    """`units`: arguments share a unit that the result keeps (`same`) or drops (`ratio`); or have none."""

    compute: Callable[..., Value]
    units: Literal["same", "ratio", "pure", "root"]
    fewest: int = 1
    most: int = 1


BUILTINS = {
    "min": Builtin(lambda *values: reduce(np.minimum, values), "same", 2, 100),
    "max": Builtin(lambda *values: reduce(np.maximum, values), "same", 2, 100),
    "abs": Builtin(np.abs, "same"),
    "sqrt": Builtin(np.sqrt, "root"),
    "floor": Builtin(lambda x: np.floor(x + CLOSE * np.abs(x)), "pure"),
    "ceil": Builtin(lambda x: np.ceil(x - CLOSE * np.abs(x)), "pure"),
    "exp": Builtin(np.exp, "pure"),
    "ln": Builtin(lambda x: blanked(np.log(x), x == 0), "pure"),
    "sin": Builtin(np.sin, "pure"),
    "cos": Builtin(np.cos, "pure"),
    "tan": Builtin(np.tan, "pure"),
    "atan": Builtin(np.arctan, "pure"),
    "angle": Builtin(lambda along, across: np.arctan2(across, along), "ratio", 2, 2),
}
NUMBER_REDUCTIONS = ("sum", "mean", "max", "min")
TRUTH_REDUCTIONS = ("any", "all", "count")


@dataclass(frozen=True)
class Slot:
    """An argument or result of a native function: a unit or `yes/no`, and whether it differs along the axis."""

    name: str
    unit: str
    each: bool = False


@dataclass(frozen=True)
class Native:
    """A function in Python that the host offers to rules.

    `compute` gets arrays of shape (members, cases) for `each` slots and (cases,) for the others, in base
    units and free of NaN, and returns a tuple shaped the same way. `steps` is its work at worst, in operations
    of a formula.
    """

    compute: Callable[..., tuple[Value, ...]]
    takes: tuple[Slot, ...]
    gives: tuple[Slot, ...]
    axis: str = ""
    steps: int = 200
