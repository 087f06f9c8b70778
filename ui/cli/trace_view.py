"""An explanation, as the terminal shows it: each value once, indented under the first that uses it."""

from collections.abc import Mapping
from typing import Any

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.notation import WORDS, plain
from ankerlex.engine.language.trace import Step
from ankerlex.engine.text import Text, joined
from ankerlex.ui.cli.terminal import Terminal
from ankerlex.ui.texts import CLAUSE, ORIGINS

_DEEPEST_INDENT = 30


def traces_as_data(terminal: Terminal, steps: Mapping[str, Step]) -> dict[str, Any]:
    return {"explain": {name: step.to_list(terminal.language) for name, step in steps.items()}} if steps else {}


def show_traces(terminal: Terminal, steps: Mapping[str, Step], depth: int | None) -> None:
    for root in steps.values():
        terminal.say("")
        for step, level in root.walk():
            if depth is None or level <= max(depth, 0):
                _step(terminal, step, min(2 * level, _DEEPEST_INDENT))


def _step(terminal: Terminal, step: Step, indent: int) -> None:
    language = terminal.language
    name = step.name + "".join(f"@{member}" for member in step.member.values())
    terminal.say((Text.same(f"{name} = ") + step.shown, "bold"), "  ", (_about(step), "dim"), indent=indent)
    for condition in step.conditions:
        forms = dict.fromkeys(plain(form, language) for form in (condition.formula, condition.substituted))
        answer = terminal.words(WORDS["true" if condition.holds else "false"])
        line = " → ".join(form for form in forms if form != answer)
        terminal.say(f"? {line}: {answer}", indent=indent + 2)
    if step.formula and step.substituted:
        sign = ":" if isinstance(step.rule, s.Check) else "="
        for form in dict.fromkeys(plain(form, language) for form in (step.formula, step.substituted)):
            if form.strip('"') != step.shown.into(language):
                terminal.say(f"{sign} {form}", indent=indent + 2)


def _about(step: Step) -> Text:
    rule = step.rule
    parts = [rule.label] if rule.label else []
    if step.origin in ("rule", "default") and rule.clause:
        parts.append(CLAUSE.format(number=rule.clause + (f" ({rule.number})" if rule.number else "")))
    if step.origin != "rule":
        parts.append(ORIGINS[step.origin] + Text.same(" ") + step.source if step.source else ORIGINS[step.origin])
    return joined(parts, "; ")
