"""`ankerlex rules`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ankerlex.engine.problems import InputError, Problems
from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import Commands, argument, json_option, library_with, rules_option

if TYPE_CHECKING:
    from ankerlex.engine.language.graph import Graph

_WHICH = Text("A pack's id or its folder; by default all.", "Имя набора или его папка; по умолчанию все.")


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command("list", Text("List the rule packs.", "Перечислить наборы правил."))
    def list_(
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        library = library_with(rules)
        packs = [library.graph(name).pack for name in library.names]
        if json:
            terminal.json(
                [
                    {"id": p.id, "title": terminal.words(p.title), "extends": p.parent or None, "hash": p.digest}
                    for p in packs
                ]
            )
        else:
            headings = [Text("Id", "Имя"), Text("Extends", "Основа"), Text("Hash", "Хеш"), Text("Title", "Название")]
            terminal.table(headings, ([p.id, p.parent, p.digest[:12], p.title] for p in packs))

    @commands.command(
        "check",
        Text("Check rules for slips of syntax, names and units.", "Проверить синтаксис, имена и единицы в правилах."),
    )
    def check(
        which: Annotated[str | None, argument(terminal, "PACK", _WHICH)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
    ) -> None:
        for graph in _graphs(which, rules):
            text = Text("{id}: no faults in {rules} rules.", "{id}: ошибок нет; правил: {rules}.")
            terminal.say(text.format(id=graph.pack.id, rules=len(graph.nodes)))

    @commands.command("test", Text("Run the examples in the rules.", "Выполнить примеры из правил."))
    def test(
        which: Annotated[str | None, argument(terminal, "PACK", _WHICH)] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
    ) -> int:
        from ankerlex.engine.language.examples import run_examples

        failed = 0
        for graph in _graphs(which, rules):
            report = run_examples(graph)
            text = Text(
                "{id}: {passed} examples hold, {failed} do not",
                "{id}: примеров сошлось: {passed}, не сошлось: {failed}",
            )
            if report.superseded:
                text += Text(
                    "; {superseded} inherited ones rest on changed rules", "; унаследованных и устаревших: {superseded}"
                )
            terminal.say(text.format(id=graph.pack.id, **vars(report)), ".")
            if report.problems:
                terminal.complain(InputError(report.problems).render(terminal.language))
            failed += report.failed
        return 1 if failed else 0


def _graphs(which: str | None, folder: Path | None) -> list["Graph"]:
    """The pack named, else the packs of the folder, else the bundled ones."""
    library = library_with(folder)
    if which and folder is None and which not in library.names and Path(which).exists():
        library, which = library_with(Path(which) if Path(which).is_dir() else Path(which).parent), None
    problems = Problems()
    graphs = []
    for name in [which] if which else library.groups[-1]:
        with problems:
            graphs.append(library.graph(name, field="pack"))
    problems.raise_any()
    return graphs
