"""All that can be said of a draft as it stands, faults or none."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from ankerlex.engine.amendments.drafting import draft_sources
from ankerlex.engine.amendments.naming import check_name, normal_text
from ankerlex.engine.amendments.readiness import Appraisal, appraise
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library, layer_of
from ankerlex.engine.language.parser import parse, statement_spans
from ankerlex.engine.problems import InputError, Problem, Problems, Source

#: How many statements are shown as formulas.
_MOST_SHOWN = 150


@dataclass(frozen=True)
class Preview:
    """`rules` are those of the text that can be read. There is an `appraisal` only if all of it loads."""

    source: Source | None
    problems: tuple[Problem, ...]
    rules: tuple[s.Rule, ...]
    base: Graph | None
    appraisal: Appraisal | None

    @property
    def names(self) -> Mapping[str, s.Rule]:
        """The rules that its formulas can name, as far as they are known."""
        return self.appraisal.graph.rules if self.appraisal else self.base.rules if self.base else {}


def preview(library: Library, name: str, text: str) -> Preview:
    problems = Problems()
    source = base = appraisal = None
    with problems:
        (source,) = sources = draft_sources(name, normal_text(text, name))
        header = layer_of(sources).header
        check_name(header.id, library.names, header.span)
        base = library.graph(header.parent) if header.parent in library.names else None
        appraisal = appraise(library.adding(sources), header.id)
        problems.found += appraisal.examples.problems
    rules = tuple(_readable(source)) if source else ()
    # A replacement gets its label and symbol from the rule that it replaces.
    return Preview(
        source,
        InputError(problems.found).problems,
        tuple(appraisal.graph.rules[rule.name] for rule in rules) if appraisal else rules,
        base,
        appraisal,
    )


def _readable(source: Source) -> Iterator[s.Rule]:
    with suppress(InputError):
        for span in islice(statement_spans(source), _MOST_SHOWN):
            with suppress(InputError):
                yield from (rule for rule in parse(Source(source.name, span.text)) if isinstance(rule, s.Rule))
