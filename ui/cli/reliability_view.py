"""Reliability results in the terminal."""

from ankerlex.engine.reliability.calibration import Calibration
from ankerlex.engine.reliability.ccd import Cell
from ankerlex.engine.reliability.estimate import Estimate
from ankerlex.engine.reliability.study import Study
from ankerlex.engine.text import Text, number_text
from ankerlex.ui.cli.result_view import show_messages
from ankerlex.ui.cli.terminal import Terminal
from ankerlex.ui.reliability_texts import (
    ASSUMPTIONS,
    VARIABLE_HEADINGS,
    beta_text,
    cell_text,
    factor_text,
    facts,
    table_headings,
    table_messages,
    table_title,
    variable_row,
)


def show_estimate(terminal: Terminal, study: Study, estimate: Estimate, json: bool) -> None:
    if json:
        assumptions = [text.into(terminal.language) for text in study.assumptions]
        terminal.json(estimate.to_dict(terminal.language) | {"assumptions": assumptions})
    else:
        terminal.say(study.title or estimate.state.graph.pack.title)
        _figures(terminal, estimate)
        if study.assumptions:
            terminal.heading(ASSUMPTIONS)
        for assumption in study.assumptions:
            terminal.say(assumption, indent=2)
    show_messages(terminal, estimate.messages, json)


def show_calibration(terminal: Terminal, name: str, found: Calibration, json: bool) -> None:
    if json:
        data = found.estimate.to_dict(terminal.language) | {"target": found.target}
        terminal.json({"factor" if name in data else name: found.factor} | data)
    else:
        target = Text(" for a target β of ", " при целевом β = ") + number_text(found.target)
        terminal.say((Text.same(f"{name} = ") + factor_text(found.factor), "bold"), target)
        _figures(terminal, found.estimate)
    show_messages(terminal, found.estimate.messages, json)


def show_table(terminal: Terminal, rows: list[list[Cell]], json: bool) -> None:
    if json:
        cells = [
            {"cov_fc": cell.cov_fc, "hef": cell.hef, "gamma_c": cell.calibration.factor}
            | {key: data[key] for key in ("beta", "beta_interval", "messages")}
            for row in rows
            for cell in row
            if (data := cell.calibration.estimate.to_dict(terminal.language))
        ]
        terminal.json({"target": rows[0][0].calibration.target, "cells": cells})
    else:
        terminal.say((table_title(rows), "bold"))
        lines = ([number_text(row[0].cov_fc), *map(cell_text, row)] for row in rows)
        terminal.table(table_headings(rows), lines, range(1, len(rows[0]) + 1))
    show_messages(terminal, table_messages(rows), json)


def _figures(terminal: Terminal, estimate: Estimate) -> None:
    terminal.heading(beta_text(estimate))
    for label, value in facts(estimate):
        terminal.say(label, ": ", value, indent=2)
    terminal.say("")
    terminal.table(VARIABLE_HEADINGS, map(variable_row, estimate.influences), range(3, len(VARIABLE_HEADINGS)))
