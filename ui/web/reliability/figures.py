"""An estimate's figures and variables."""

from ankerlex.engine.reliability.estimate import Estimate
from ankerlex.ui.reliability_texts import VARIABLE_HEADINGS, facts, variable_row
from ankerlex.ui.web.context import tr
from ankerlex.ui.web.parts import hint, table

_STYLES = ("", "", "", "number", "number", "number", "number")


def show_variables(estimate: Estimate) -> None:
    rows = (list(zip(variable_row(influence), _STYLES, strict=True)) for influence in estimate.influences)
    table(list(zip(VARIABLE_HEADINGS, _STYLES, strict=True)), rows, "shares")


def show_facts(estimate: Estimate) -> None:
    hint("\n".join(f"{tr(label)}: {tr(value)}" for label, value in facts(estimate)))
