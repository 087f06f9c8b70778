"""The N–V capacity curve of a checked fastening."""

from dataclasses import dataclass

import numpy as np

from ankerlex.engine.assessment import is_detailing, undecided
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.run import Run
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.result import Result

_RAYS = 61
#: Along a ray, loads are tried from this many N upwards, each this many times the last; then the step is halved.
_LEAST, _GROWTH, _STEPS, _HALVINGS = 1.0, 1.5, 48, 24


@dataclass(frozen=True)
class Capacity:
    """The largest tension and shear that pass together, in kN, from pure tension to pure shear.

    The shear acts at `angle` degrees from x towards y, and there are no moments or service loads. A load case with
    another direction or with moments can therefore fail inside the curve: only its own verdict counts.
    """

    tension: Value
    shear: Value
    angle: float


def load_points(result: Result) -> tuple[Value, Value]:
    """Each case's N and resultant shear, in kN."""
    pull, along_x, along_y = _forces(result)
    size = known_unit("kN").size
    return pull / size, np.hypot(along_x, along_y) / size


def capacity(result: Result) -> Capacity | None:
    """For the direction of the worst case that has shear. None where tension alone or shear alone is out of scope."""
    _, along_x, along_y = _forces(result)
    case = int(np.where((along_x != 0) | (along_y != 0), result.cases.sweep.utilisation, -1).argmax())
    direction = np.array([along_x[case], along_y[case]]) if along_x[case] or along_y[case] else np.array([1.0, 0.0])
    direction /= np.hypot(*direction)
    ends = _limits(result, np.array([1.0, 0.0]), np.array([0.0, 1.0]), direction)
    if not ends.all():
        return None
    turn = np.linspace(0, np.pi / 2, _RAYS)
    pull, shear = ends[0] * np.sin(turn)[::-1], ends[1] * np.sin(turn)
    length = np.hypot(pull, shear)
    reach = _limits(result, pull / length, shear / length, direction) / length / known_unit("kN").size
    return Capacity(pull * reach, shear * reach, float(np.degrees(np.arctan2(direction[1], direction[0]))))


def _forces(result: Result) -> Value:
    columns, nothing = result.cases.loads.columns, np.zeros(len(result.cases))
    return np.nan_to_num([columns.get(f"load.{name}", nothing) for name in ("N", "Vx", "Vy")])


def _limits(result: Result, pull: Value, shear: Value, direction: Value) -> Value:
    """Along each ray, the load just short of the first one that does not pass; 0 if even the least does not."""
    steps = _LEAST * _GROWTH ** np.arange(_STEPS)[:, None]
    first = _fails(result, steps * pull, steps * shear, direction).argmax(0)
    low, high = steps[first, 0] / _GROWTH, steps[first, 0]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        fails = _fails(result, middle * pull, middle * shear, direction)
        low, high = np.where(fails, low, middle), np.where(fails, middle, high)
    return np.where(first > 0, low, 0.0)


def _fails(result: Result, pull: Value, shear: Value, direction: Value) -> Value:
    batch = result.cases.sweep.batch
    loads = {"load.N": pull, "load.Vx": shear * direction[0], "load.Vy": shear * direction[1]}
    values = {name: value for name, value in batch.values.items() if not name.startswith("displacement.")}
    run = Run(values | {name: column.ravel() for name, column in loads.items()}, pull.size)
    failed = [check.outcome(run).failed for check in batch.graph.checks if not is_detailing(check.name)]
    return (np.any([undecided(batch.graph, run), *failed], axis=0) | bool(batch.refusals)).reshape(pull.shape)
