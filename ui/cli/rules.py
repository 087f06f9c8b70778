"""`ankerlex rules`: reading, testing and comparing packs."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from ankerlex.engine.problems import InputError, Problems, refuse
from ankerlex.engine.text import Text
from ankerlex.ui.cli.catalog import open_catalog
from ankerlex.ui.cli.options import Commands, argument, json_option, library_with, option, rules_option
from ankerlex.ui.cli.packs import pack_argument, pack_named, packs_named
from ankerlex.ui.cli.terminal import Terminal

if TYPE_CHECKING:
    from ankerlex.engine.language.graph import Graph
    from ankerlex.engine.language.library import Library

_WHICH = Text("A pack's id or its folder; by default all.", "Имя набора или его папка; по умолчанию все.")
_PART = Text("A clause's number or a rule's name; by default all.", "Номер пункта или имя правила; по умолчанию всё.")
_JOBS = Text(
    "Job files, or folders of them; by default a sweep over the catalog.",
    "Файлы заданий или папки с ними; по умолчанию — перебор каталога.",
)
_PRODUCT = Text(
    "Sweep only products whose name has this in it.", "Перебрать только марки, в названии которых есть этот текст."
)


def register(commands: Commands) -> None:
    _register_reading(commands)
    _register_testing(commands)
    _register_comparing(commands)


def _register_reading(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("list", Text("List the rule packs.", "Перечислить наборы правил."))
    def list_(
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.ui.amendment_texts import origin_text

        library = library_with(rules)
        packs = [_listed(terminal, library, name) for name in library.names]
        if json:
            terminal.json(packs)
            return
        headings = [Text("Id", "Имя"), Text("Extends", "Основа"), Text("Hash", "Хеш"), Text("Title", "Название")]
        rows = ([p["id"], p["extends"] or "", p["hash"][:12], p["title"], origin_text(library, p["id"])] for p in packs)
        terminal.table([*headings, Text("Origin", "Источник")], rows)

    @commands.command("show", Text("Show rules, with what they use.", "Показать правила и их связи."))
    def show(
        which: Annotated[str, pack_argument(terminal)],
        part: Annotated[str, argument(terminal, "CLAUSE|NAME", _PART)] = "",
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.engine.amendments.browsing import rules_at
        from ankerlex.ui.cli.rules_view import rules_as_data, show_rules

        _, graph = pack_named(terminal, which, rules)
        if json:
            terminal.json(rules_as_data(terminal, graph, rules_at(graph.pack, part)))
        else:
            show_rules(terminal, graph, rules_at(graph.pack, part))


def _register_testing(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command(
        "check",
        Text("Check rules for slips of syntax, names and units.", "Проверить синтаксис, имена и единицы в правилах."),
    )
    def check(
        which: Annotated[str | None, argument(terminal, "PACK", _WHICH)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
    ) -> None:
        for graph in _graphs(*packs_named(terminal, which, rules)):
            text = Text("{id}: no faults in {rules} rules.", "{id}: ошибок нет; правил: {rules}.")
            terminal.say(text.format(id=graph.pack.id, rules=len(graph.nodes)))

    @commands.command("test", Text("Run the examples in the rules.", "Выполнить примеры из правил."))
    def test(
        which: Annotated[str | None, argument(terminal, "PACK", _WHICH)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
    ) -> int:
        from ankerlex.engine.amendments.readiness import appraise
        from ankerlex.ui.amendment_texts import examples_text, untested_text

        library, names = packs_named(terminal, which, rules)
        failed = 0
        for graph in _graphs(library, names):
            found = appraise(library, graph.pack.id)
            terminal.say(f"{graph.pack.id}: ", examples_text(found.examples))
            if found.examples.problems:
                terminal.complain(InputError(found.examples.problems).render(terminal.language))
            elif found.untested and any(graph.pack.id in group for group in library.groups[1:]):
                terminal.say(untested_text(found.untested), indent=2)
            failed += found.examples.failed
        return 1 if failed else 0


def _register_comparing(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("diff", Text("Compare two editions by meaning.", "Сравнить две редакции по смыслу."))
    def diff(
        old: Annotated[str, pack_argument(terminal, "A")],
        new: Annotated[str, pack_argument(terminal, "B")],
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.engine.amendments.diff import compare
        from ankerlex.ui.cli.rules_view import comparison_as_data, show_comparison

        comparison = compare(*(pack_named(terminal, which, rules)[1] for which in (old, new)))
        if json:
            terminal.json(comparison_as_data(terminal, comparison))
        else:
            show_comparison(terminal, comparison)

    @commands.command(
        "impact",
        Text("Run jobs under two editions, and show what moves.", "Посчитать задания по двум редакциям и сравнить."),
    )
    def impact(
        old: Annotated[str, pack_argument(terminal, "A")],
        new: Annotated[str, pack_argument(terminal, "B")],
        jobs: Annotated[list[Path] | None, argument(terminal, "JOBS...", _JOBS)] = None,
        products: Annotated[list[str] | None, option(terminal, "--product", _PRODUCT, "TEXT")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.engine.amendments.catalog_sweep import plan_sweep
        from ankerlex.engine.amendments.diff import compare
        from ankerlex.engine.amendments.impact import impact
        from ankerlex.engine.amendments.saved_jobs import plan_files
        from ankerlex.engine.editions import edition
        from ankerlex.ui.amendment_texts import NOTHING_RUN, SKIPPED
        from ankerlex.ui.cli.rules_view import impact_as_data, show_impact

        if jobs and products:
            raise refuse(
                Text("applies only to the sweep.", "действует только при переборе каталога."), field="--product"
            )
        named = (pack_named(terminal, which, rules) for which in (old, new))
        comparison = compare(*(edition(library, graph.pack.id) for library, graph in named))
        with open_catalog() as catalog, terminal.progress(Text("Running the jobs", "Расчёт заданий")) as progress:
            if jobs:
                plan = plan_files(jobs, catalog.revision)
            else:
                plan = plan_sweep(catalog.published(), comparison.old, products or ())
            found = impact(comparison, plan, progress)
        if found.outcomes and json:
            terminal.json(impact_as_data(terminal, found))
        elif found.outcomes:
            show_impact(terminal, found, is_sweep=not jobs)
        for name, reason in found.skipped:
            terminal.complain(SKIPPED + Text.same(": ") + name + Text.same(". ") + reason)
        if not found.outcomes:
            raise refuse(NOTHING_RUN)


def _listed(terminal: Terminal, library: "Library", name: str) -> dict[str, Any]:
    pack, publication = library.pack(name), library.published(name)
    published = publication and {
        "author": publication.author,
        "note": publication.note,
        "effective": publication.effective.isoformat(),
        "time": publication.created.isoformat() + "Z",
        "withdrawn": publication.withdrawn or None,
    }
    title = terminal.words(pack.title)
    return {"id": pack.id, "title": title, "extends": pack.parent or None, "hash": pack.digest, "published": published}


def _graphs(library: "Library", names: list[str]) -> list["Graph"]:
    problems = Problems()
    graphs = []
    for name in names:
        with problems:
            graphs.append(library.graph(name, field="pack"))
    problems.raise_any()
    return graphs
