"""What an amendment must meet before it is published."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ankerlex.engine.amendments.diff import Comparison, compare
from ankerlex.engine.amendments.naming import check_name
from ankerlex.engine.assessment import require_anchors
from ankerlex.engine.editions import CONTRACT, checks_jobs
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.examples import ExampleReport, rests_on, run_examples
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library, Sources, layer_of
from ankerlex.engine.problems import InputError, Problem, Span, refuse
from ankerlex.engine.text import Text

_UNPUBLISHED_PARENT = Text(
    "{name} is neither bundled nor published. Publish it first.",
    "Редакция {name} не входит в программу и не опубликована. Сначала опубликуйте её.",
)
_OTHER_BASE = Text(
    "The folder has its own text of {name}, or of an edition under it. An amendment is published only on the "
    "official one.",
    "В папке свой текст {name} или лежащей под ней редакции. Изменение публикуется только поверх официального текста.",
)
_NO_LONGER_AN_EDITION = Text(
    "Without {name} this edition cannot check a fastening.", "Без {name} эта редакция не может проверять крепления."
)
_NEEDED = Text(
    "The passport of {product} uses {names}, and could not be checked under this edition. Keep the name.",
    "Паспорт {product} использует {names}, и по этой редакции его нельзя было бы проверить. Сохраните это имя.",
)
_STAYS_AN_INPUT = Text(
    "{name} must stay an input. To forbid some of its values, add an out_of_scope rule.",
    "{name} должно остаться исходным данным. Чтобы запретить часть значений, добавьте правило out_of_scope.",
)
_IDLE = Text(
    "This pack neither checks fastenings nor has an “output”, so nobody could use it.",
    "Набор не проверяет крепления и не имеет «output», поэтому воспользоваться им нельзя.",
)


@dataclass(frozen=True)
class Appraisal:
    """`comparison` is with the edition that it extends. `untested` names changes that no example reaches."""

    graph: Graph
    examples: ExampleReport
    comparison: Comparison | None
    untested: tuple[str, ...]


def appraise(library: Library, name: str) -> Appraisal:
    graph = library.graph(name, field="pack")
    examples = run_examples(graph)
    if not graph.pack.parent:
        return Appraisal(graph, examples, None, ())
    comparison = compare(parent := library.graph(graph.pack.parent), graph)
    own = graph.pack.examples[len(parent.pack.examples) :] if not examples.problems else ()
    tested = set[str]().union(*(rests_on(graph, example) for example, _ in own))
    formulas = (change.name for change in comparison.changes if isinstance(change.new, s.Definition))
    return Appraisal(graph, examples, comparison, tuple(name for name in formulas if name not in tested))


def refuse_unready(library: Library, sources: Sources, tested: str | None, passports: Mapping[str, str]) -> None:
    """`library` holds what is bundled and published. `tested` is the hash of the rules as their author ran them.

    `passports` hold each product's formulas and rules, which may name any value of the edition.
    """
    header = layer_of(sources).header
    check_name(header.id, library.names)
    if header.parent and header.parent not in library.names:
        raise refuse(_UNPUBLISHED_PARENT.format(name=header.parent), header.span)
    graph = library.adding(sources).graph(header.id)
    if tested not in (None, graph.pack.digest):
        raise refuse(_OTHER_BASE.format(name=header.parent), header.span)
    if checks_jobs(graph):
        require_anchors(graph)
        for rule in (graph.rules[name] for name in CONTRACT if "." in name):
            if not isinstance(rule, s.Input):
                raise refuse(_STAYS_AN_INPUT.format(name=rule.name), rule.span)
    else:
        if header.parent and checks_jobs(library.graph(header.parent)):
            lacking = next(name for name in CONTRACT if name not in graph.nodes)
            raise refuse(_NO_LONGER_AN_EDITION.format(name=lacking), header.span)
        if not graph.pack.outputs:
            raise refuse(_IDLE, header.span)
    if problems := run_examples(graph).problems:
        text = Text(
            "Nothing was published: the examples must hold.", "Ничего не опубликовано: примеры должны сходиться."
        )
        raise InputError([*problems, Problem(text)])
    if header.parent and checks_jobs(parent := library.graph(header.parent)):
        _refuse_breaking(parent.rules.keys() - graph.rules.keys(), passports, header.span)


def _refuse_breaking(gone: set[str], passports: Mapping[str, str], place: Span) -> None:
    for product, text in passports.items():
        if needed := gone & set(re.findall(r"[A-Za-z_][\w.]*", re.sub(r'"[^"]*"|#.*', "", text))):
            raise refuse(_NEEDED.format(product=product, names=", ".join(sorted(needed))), place)
