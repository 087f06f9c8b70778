"""The words and figures of a reliability result, for the command line and the page alike."""

import math
from dataclasses import replace

from ankerlex.engine.language.units import known_unit
from ankerlex.engine.reliability.calibration import CLOSE
from ankerlex.engine.reliability.ccd import Cell
from ankerlex.engine.reliability.estimate import CONFIDENCE, Estimate, Influence
from ankerlex.engine.reliability.study import METHODS
from ankerlex.engine.reliability.variables import DISTRIBUTIONS
from ankerlex.engine.result import Message
from ankerlex.engine.text import Text, number_text
from ankerlex.ui.texts import fixed

ASSUMPTIONS = Text("Assumptions", "Допущения")
VARIABLE_HEADINGS = (
    Text("Variable", "Величина"),
    Text("Meaning", "Смысл"),
    Text("Distribution", "Распределение"),
    Text("Mean", "Среднее"),
    Text("St. dev.", "Ст. откл."),
    Text("Design point", "Расчётная точка"),
    Text("Share α²", "Вклад α²"),
)
_NONE = Text.same("—")


def beta_text(estimate: Estimate) -> Text:
    """A bound is rounded so that it stays true."""
    if estimate.beta is not None:
        return Text.same("β = ") + fixed(estimate.beta, 2)
    if estimate.low is not None:
        return Text.same("β > ") + fixed(math.floor(100 * estimate.low) / 100, 2)
    return Text.same("β < ") + fixed(math.ceil(100 * (estimate.high or 0)) / 100, 2)


def facts(estimate: Estimate) -> list[tuple[Text, Text]]:
    pf, least, most = estimate.probabilities
    level = f"{100 * CONFIDENCE:g}"
    if estimate.low is None or estimate.high is None:
        interval = Text("one-sided", "односторонний")
    else:
        interval = fixed(estimate.low, 3) + Text.same(" … ") + fixed(estimate.high, 3)
    sign, shown = next((sign, p) for sign, p in (("", pf), ("< ", most), ("> ", least)) if p is not None)
    sampled = Text(
        "{samples}, of which {failures} failed; seed {seed}", "{samples}, из них отказов {failures}; seed {seed}"
    )
    if estimate.method == "importance":
        # Half of these fail by design, so their count would only alarm.
        sampled = Text.same("{samples}; seed {seed}")
    return [
        (Text(f"{level}% interval of β", f"Интервал β, {level} %"), interval),
        (
            Text("Failure probability", "Вероятность отказа"),
            Text.same(sign) + number_text(shown, 3 if shown < 0.99 else 9),
        ),
        (Text("β by FORM", "β по FORM"), _NONE if estimate.form_beta is None else fixed(estimate.form_beta, 3)),
        (Text("Method", "Метод"), METHODS[estimate.method]),
        (
            Text("Samples", "Реализаций"),
            sampled.format(samples=estimate.samples, failures=estimate.failures, seed=estimate.seed),
        ),
    ]


def variable_row(influence: Influence) -> list[Text]:
    variable, node = influence.variable, influence.variable.node
    return [
        Text.same(node.name),
        node.rule.label,
        DISTRIBUTIONS[variable.distribution],
        node.unit.show(variable.mean),
        node.unit.show(variable.sd, 3),
        _NONE if influence.design_value is None else node.unit.show(influence.design_value),
        _NONE if influence.share is None else fixed(100 * influence.share, 1) + Text("%", " %"),
    ]


def factor_text(factor: float) -> Text:
    return fixed(factor, 2) if round(factor, 2) == factor else number_text(factor, 6)


def table_title(rows: list[list[Cell]]) -> Text:
    title = Text("Smallest γc that reaches β = ", "Наименьший γc, при котором достигается β = ")
    return title + number_text(rows[0][0].calibration.target)


def table_headings(rows: list[list[Cell]]) -> list[Text]:
    return [Text.same("Vfc"), *(Text.same("hm = ") + known_unit("mm").show(cell.hef) for cell in rows[0])]


def cell_text(cell: Cell) -> Text:
    found = cell.calibration
    mark = "*" * any(message.id == CLOSE for message in found.estimate.messages)
    return factor_text(found.factor) + Text.same(f"{mark} (") + beta_text(found.estimate) + Text.same(")")


def table_messages(rows: list[list[Cell]]) -> tuple[Message, ...]:
    close = Text(
        "* β here or one step lower is within sampling error of the target, so γc may be one step off.",
        "* Здесь или шагом ниже β совпадает с целевым в пределах погрешности выборки; γc может отличаться на шаг.",
    )
    messages = (message for row in rows for cell in row for message in cell.calibration.estimate.messages)
    return tuple(dict.fromkeys(replace(m, text=close) if m.id == CLOSE else m for m in messages))
