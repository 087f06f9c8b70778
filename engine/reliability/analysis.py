"""A limit state to its failure probability and reliability index."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import betaincinv, ndtri

from ankerlex.engine.reliability.estimate import CONFIDENCE, Estimate, Influence
from ankerlex.engine.reliability.form import DesignPoint, design_points
from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.reliability.sampling import Tally, centres_of, other_regions, tally
from ankerlex.engine.reliability.study import Settings
from ankerlex.engine.result import Message
from ankerlex.engine.sweep import CHUNK, Progress
from ankerlex.engine.text import Text

_Interval = tuple[float | None, float | None, float | None]
_TAIL = (1 - CONFIDENCE) / 2
#: With fewer effective samples than this, a normal interval around a weighted mean cannot be trusted.
_FEWEST = 30

_DOUBTS = {
    "impossible": Text("break a limit of the inputs", "нарушают ограничения исходных данных"),
    "unknown": Text("leave the limit state unknown", "не позволяют вычислить предельное состояние"),
    "waived": Text("fall where the check is not made", "попадают в область, где проверка не выполняется"),
}
_COUNTED = Text(
    "Samples that {cause} are counted as failures: {count} of {samples}.",
    "Реализации, которые {cause}, засчитаны как отказы: {count} из {samples}.",
)
_NOTES = {
    "outside": Text(
        "Samples beyond the scope of the rules are judged by the same formulas: {outside} of {samples}.",
        "Реализации вне области применения правил оценены по тем же формулам: {outside} из {samples}.",
    ),
    "no_design_point": Text(
        "FORM did not converge, so there is no design point. The result is from plain Monte Carlo, and any shares "
        "are from the failed samples.",
        "Метод FORM не сошёлся, расчётная точка не найдена. Результат получен методом Монте-Карло, а вклады величин, "
        "если они есть, — по реализациям с отказом.",
    ),
    "unreliable_weights": Text(
        "Importance sampling rested on too few samples, so the result is from plain Monte Carlo.",
        "Выборка по значимости опиралась на слишком малое число реализаций; результат получен методом Монте-Карло.",
    ),
    "several_regions": Text(
        "Failure is not confined to the design point's surroundings. The shares describe that point only; "
        "confirm β by Monte Carlo.",
        "Отказы возникают не только вблизи расчётной точки. Вклады величин относятся лишь к ней; "
        "проверьте β методом Монте-Карло.",
    ),
    "no_failures": Text(
        "No sample failed, so β is only bounded from below.", "Отказов нет, поэтому для β известна лишь нижняя граница."
    ),
    "all_failures": Text(
        "Every sample failed, so β is only bounded from above.",
        "Все реализации дали отказ, поэтому для β известна лишь верхняя граница.",
    ),
    "negative": Text(
        "β is negative: failure is more likely than not.", "β отрицателен: отказ вероятнее, чем его отсутствие."
    ),
}


def analyse(state: LimitState, settings: Settings, progress: Progress | None = None, chunk: int = CHUNK) -> Estimate:
    points, samples, seed = design_points(state), settings.count, settings.seed
    design = points[0] if points else None
    notes = [] if design else ["no_design_point"]
    interval, method = None, settings.method
    if design and method == "importance":
        others, count_safe = other_regions(state, design, points[1:]), design.beta < 0
        centres = centres_of(design, others)
        sums = tally(state, centres, samples, seed, count_safe=count_safe, chunk=chunk, progress=progress)
        interval = _weighted(sums, -1 if count_safe else 1)
        notes += ["unreliable_weights"] if interval is None else ["several_regions"] * bool(len(others))
    if interval is None:
        method, origin = "monte-carlo", np.zeros((1, len(state.variables)))
        sums = tally(state, origin, samples, seed, chunk=chunk, progress=progress)
        interval = _counted(sums.failures, samples)
    beta, low, high = interval
    notes += ["outside"] * bool(sums.outside) + ["no_failures"] * (high is None) + ["all_failures"] * (low is None)
    notes += ["negative"] * (beta is not None and beta < 0)
    messages = (*state.messages, *_messages(notes, sums))
    influences = tuple(_influences(state, design, sums))
    form_beta = design.beta if design else None
    return Estimate(
        state, method, samples, seed, sums.failures, +sums.doubts, *interval, form_beta, influences, messages
    )


def _index(probability: float) -> float:
    return -float(ndtri(probability))


def _counted(failures: int, samples: int) -> _Interval:
    """Clopper and Pearson's exact interval; one-sided if all the samples came out alike."""
    if failures in (0, samples):
        bound = _index(-math.expm1(math.log(1 - CONFIDENCE) / samples))
        return (None, None, -bound) if failures else (None, bound, None)
    most = betaincinv(failures + 1, samples - failures, 1 - _TAIL)
    least = betaincinv(failures, samples - failures + 1, _TAIL)
    return _index(failures / samples), _index(float(most)), _index(float(least))


def _weighted(sums: Tally, sign: int) -> _Interval | None:
    if not sums.squares or sums.total**2 / sums.squares < _FEWEST:
        return None
    mean = sums.total / sums.samples
    reach = _index(_TAIL) * math.sqrt(max(sums.squares / sums.samples - mean**2, 0) / (sums.samples - 1))
    if mean + reach >= 1:
        return None
    low, high = sorted(sign * _index(end) for end in (mean - reach, mean + reach))
    return sign * _index(mean), low, high


def _influences(state: LimitState, design: DesignPoint | None, sums: Tally) -> Iterator[Influence]:
    direction = design.alpha if design else sums.moment
    known = design or _FEWEST <= sums.failures <= sums.samples - _FEWEST
    for position, variable in enumerate(state.variables):
        share = float(direction[position] ** 2 / (direction @ direction)) if known else None
        yield Influence(variable, share, float(variable.at(design.point[position])) if design else None)


def _messages(notes: list[str], sums: Tally) -> Iterator[Message]:
    for cause, count in (+sums.doubts).items():
        text = _COUNTED.format(cause=_DOUBTS[cause], count=count, samples=sums.samples)
        yield Message(f"reliability.{cause}", "warning", "", text)
    for note in notes:
        yield Message(
            f"reliability.{note}", "warning", "", _NOTES[note].format(outside=sums.outside, samples=sums.samples)
        )
