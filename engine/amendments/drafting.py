"""The text that an amendment starts from."""

import re
import textwrap
from collections.abc import Sequence

from ankerlex.engine.amendments.naming import check_name
from ankerlex.engine.explain import node_named
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library, Sources
from ankerlex.engine.language.parser import statement_spans
from ankerlex.engine.problems import Source, Span
from ankerlex.engine.text import Language, Text

FILE_NAME = "amendment.rules"
_START = """\
edition {name} extends {base}
  ru "{name} «Изменение к {base}»"
  en "{name}, an amendment to {base}"

{help}
"""
_HELP = Text(
    """\
# Write only what differs, each rule under the "clause" line of its clause.
#   replace NAME = …          changes a rule
#   remove NAME               takes one out
#   input, passport, check    add new ones
#   example … gives …         tests a change against a hand calculation""",
    """\
# Пишите только отличия, каждое правило — под строкой clause его пункта.
#   replace ИМЯ = …           изменить правило
#   remove ИМЯ                исключить правило
#   input, passport, check    добавить новое
#   example … gives …         сверить изменение с ручным расчётом""",
)


def new_amendment(library: Library, name: str, base: str, language: Language, replacing: Sequence[str] = ()) -> str:
    """It loads as it is, and changes nothing until it is edited."""
    check_name(name, library.names)
    graph = library.graph(base, field="--extends")
    start = _START.format(name=name, base=graph.pack.id, help=_HELP.into(language))
    return "\n".join([start, *dict.fromkeys(replacement(graph, rule) for rule in replacing)])


def draft_sources(name: str, text: str) -> Sources:
    return (Source(f"{name}/{FILE_NAME}", text),)


def replacement(graph: Graph, name: str) -> str:
    """A rule as it is written, ready to stand in an amendment of this graph's edition."""
    rule = node_named(graph, name, s.Input, s.Definition, s.Check, s.Guard, s.Axis).rule
    statement = statement_of(rule)
    text = statement.text
    # A clause that the rule cites may have been renumbered since it was written.
    cited = (rule.see, *(e.see for e in rule.exemptions)) if isinstance(rule, s.Check) else (rule.see,)
    for see in sorted(filter(None, cited), key=lambda see: -see.span.start):
        if see.op == "text" and see.span.source is statement.source:
            text = text[: see.span.start - statement.start] + see.word + text[see.span.end - statement.start :]
    first, _, rest = re.sub(r"^(replace\s+)?(\([\w.]+\)\s*)?", "", text, count=1).partition("\n")
    lines = [f"clause {rule.clause}"] if rule.clause else []
    lines += [f"  replace {first}", *textwrap.indent(textwrap.dedent(rest), "    ").splitlines()]
    return "\n".join(lines) + "\n"


def statement_of(rule: s.Rule) -> Span:
    return next(span for span in statement_spans(rule.span.source) if span.end >= rule.span.end)
