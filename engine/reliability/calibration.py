"""The smallest factor, in whole steps, at which a study reaches a target β."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.arrays import RELATIONS
from ankerlex.engine.language.units import PURE
from ankerlex.engine.problems import refuse
from ankerlex.engine.reliability.analysis import analyse
from ankerlex.engine.reliability.binding import NO_EFFECT, Basis, bind, names_behind, number_node
from ankerlex.engine.reliability.estimate import Estimate
from ankerlex.engine.reliability.form import design_point
from ankerlex.engine.reliability.limit_state import LimitState
from ankerlex.engine.reliability.study import MAX_SAMPLES, Settings, Study
from ankerlex.engine.result import Message
from ankerlex.engine.text import Text, number_text

MAX_STEPS = 200
MAX_TARGET = 8
CLOSE = "reliability.close"
#: So many times more samples are drawn where the target lies within the interval.
_CLOSER = 10
_UNREACHED = Text(
    "β = {target} is not reached even at {factor}, the largest value tried. β must grow with the factor.",
    "β = {target} не достигается даже при наибольшем из рассмотренных значений, {factor}. β должен расти вместе "
    "с коэффициентом.",
)
_UNRESOLVED = Text(
    "too few to resolve β = {target}. Draw more; importance sampling needs far fewer, where FORM converges.",
    "слишком мало, чтобы оценить β = {target}. Увеличьте их число; выборке по значимости, если сходится "
    "FORM, их нужно меньше.",
)
_WITHIN = Text(
    "At {factor} the target lies within the confidence interval of β, so the answer may be one step off.",
    "При {factor} целевое значение лежит в доверительном интервале β, поэтому ответ может отличаться на один шаг.",
)


@dataclass(frozen=True)
class Calibration:
    factor: float
    target: float
    estimate: Estimate


def calibrate(study: Study, basis: Basis, name: str, target: float, step: float) -> Calibration:
    if not 0 <= target <= MAX_TARGET:
        raise refuse(Text(f"must be from 0 to {MAX_TARGET}.", f"должно быть от 0 до {MAX_TARGET}."), field="beta")
    factors = _factors(study, basis, name, step)

    @cache
    def state(factor: float) -> LimitState:
        return bind(replace(study, values={**study.values, name: factor}), basis)

    @cache
    def estimate(factor: float) -> Estimate:
        return against_target(state(factor), study.settings, target)

    def reaches(factor: float) -> bool:
        return estimate(factor).reaches(target)

    def seems_to_reach(factor: float) -> bool:
        design = design_point(state(factor))
        return design.beta >= target if design else reaches(factor)

    middle = state(factors[len(factors) // 2])
    if name not in names_behind(basis.graph, middle.sides, {*middle.values, *(v.name for v in study.variables)}):
        raise refuse(NO_EFFECT, field=name)
    # FORM is quick, and usually right to a step; sampling has the last word.
    found = min(bisect_left(factors, True, key=seems_to_reach), len(factors) - 1)
    if not reaches(factors[found]):
        found += 1
        if found < len(factors) and not reaches(factors[found]):
            found = bisect_left(factors, True, found, key=reaches)
    elif found and reaches(factors[found - 1]):
        found -= 1
        if found and reaches(factors[found - 1]):
            found = bisect_left(factors, True, 0, found, key=reaches)
    if found == len(factors):
        raise refuse(_UNREACHED.format(target=number_text(target), factor=number_text(factors[-1])), field=name)
    close = (factor for factor in factors[max(found - 1, 0) : found + 1] if estimate(factor).admits(target))
    notes = (Message(CLOSE, "note", "", _WITHIN.format(factor=number_text(f))) for f in close)
    chosen = estimate(factors[found])
    return Calibration(factors[found], target, replace(chosen, messages=(*chosen.messages, *notes)))


def against_target(state: LimitState, settings: Settings, target: float) -> Estimate:
    """An estimate that can be compared with the target: one that is too near it is repeated with more samples."""
    found = analyse(state, settings)
    if found.admits(target) and settings.count < MAX_SAMPLES:
        found = analyse(state, replace(settings, samples=min(_CLOSER * settings.count, MAX_SAMPLES)))
    if found.high is None and not found.reaches(target):
        raise refuse(_UNRESOLVED.format(target=number_text(target)), field="samples")
    return found


def _factors(study: Study, basis: Basis, name: str, step: float) -> list[float]:
    """The multiples of `step` that the factor's own limits allow."""
    node, random = number_node(basis.graph, name), {scatter.name for scatter in study.variables}
    if node.unit.dimension != PURE or name in random:
        text = Text(
            "a factor must be a pure number, and not random.", "коэффициент должен быть безразмерным и неслучайным."
        )
        raise refuse(text, field=name)
    if not 0.001 <= step <= 1:
        raise refuse(Text("must be from 0.001 to 1.", "должно быть от 0,001 до 1."), field="step")
    factors = np.round(step * np.arange(1, MAX_STEPS + 1), 10)
    for relation, bound in node.rule.limits if isinstance(node.rule, s.Input) else ():
        factors = factors[RELATIONS[relation](factors * node.unit.size, np.float64(bound))]
    if not len(factors):
        text = Text(
            f"none of its first {MAX_STEPS} multiples is within the factor's limits.",
            f"ни одно из первых {MAX_STEPS} кратных шага не попадает в допустимые пределы коэффициента.",
        )
        raise refuse(text, field="step")
    return list(factors.tolist())
