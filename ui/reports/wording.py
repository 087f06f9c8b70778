"""How a report words a step: its label, value, origin and clause."""

from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.nodes import EXHAUSTED
from ankerlex.engine.language.steps import Ruling, Step
from ankerlex.engine.text import EMPTY, Text, joined, number_text
from ankerlex.ui.texts import CLAUSE, ORIGINS, choice_text, utilisation_text

_FORMULA = Text("formula {number}", "формула {number}")


def label_of(step: Step) -> Text:
    return step.rule.title


def lowered(label: Text) -> Text:
    """To go inside a sentence; but not where it starts with a symbol or an abbreviation."""
    return Text(*(words[0].lower() + words[1:] if words[1:2].islower() else words for words in (label.en, label.ru)))


def cited(rule: s.Rule) -> Text:
    parts = ((CLAUSE, rule.clause), (_FORMULA, rule.number))
    return joined(text.format(number=number) for text, number in parts if number)


def origin_of(step: Step, passport: Text = EMPTY) -> Text:
    """`passport` names a passport that the reader already knows of, so that only its table need be cited."""
    if step.origin == "passport" and step.source:
        rest = Text(step.source.en.removeprefix(passport.en), step.source.ru.removeprefix(passport.ru))
        return ORIGINS["passport"] + Text.same(" " if rest == step.source else "") + rest
    if step.origin == "passport":
        # With no passport behind it, as in `calc`, the value was given like any other.
        return ORIGINS["job"]
    if step.origin == "default" and step.formula in step.links and step.uses[-1].origin == "job":
        return ORIGINS["job"]
    if step.origin == "rule" or (step.origin == "default" and step.rule.number):
        return cited(step.rule)
    return ORIGINS[step.origin]


def value_text(step: Step) -> Text:
    """A ratio just over 1 keeps the digits that show it."""
    if isinstance(step.value, bool | str):
        return choice_text(step.value, step.rule)
    if step.ruling and step.value == EXHAUSTED:
        return utilisation_text(step.value, failed=True)
    if isinstance(step.value, float) and not step.unit.name and step.value > 1 + 1e-9:
        return step.unit.show(step.value, _digits_apart(step.value, 1))
    return step.shown


def given_text(step: Step) -> Text:
    """An input, with all the digits that it was given with."""
    return step.unit.show(step.value * step.unit.size, 7) if isinstance(step.value, float) else value_text(step)


def sides_text(ruling: Ruling) -> tuple[Text, Text]:
    """Demand and resistance, which never print as equal when one exceeds the other."""
    unit, sides = ruling.unit, (ruling.demand, ruling.resistance)
    digits = _digits_apart(*(side / unit.size for side in sides)) if ruling.status == "fail" else 4
    return unit.show(sides[0], digits), unit.show(sides[1], digits)


def _digits_apart(a: float, b: float) -> int:
    return next((digits for digits in range(4, 16) if number_text(a, digits) != number_text(b, digits)), 4)
