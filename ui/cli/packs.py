"""A rule pack named on the command line: by its id, or by its folder."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text, listing
from ankerlex.ui.cli.options import argument, library_with
from ankerlex.ui.cli.terminal import Terminal

if TYPE_CHECKING:
    from ankerlex.engine.language.graph import Graph
    from ankerlex.engine.language.library import Library

_ALSO_A_FOLDER = Text(
    "Note: {name} is taken as a pack's id. For the folder of that name, write ./{name}",
    "Примечание: {name} понято как имя набора. Чтобы взять одноимённую папку, напишите ./{name}",
)
_SEVERAL = Text(
    "the folder has several packs. Name one, and give the folder with --rules.",
    "в папке несколько наборов. Укажите имя нужного, а папку задайте через --rules.",
)


def pack_argument(terminal: Terminal, metavar: str = "PACK") -> Any:
    return argument(terminal, metavar, Text("A pack's id or its folder.", "Имя набора или его папка."))


def packs_named(terminal: Terminal, which: str | None, rules: Path | None) -> tuple["Library", list[str]]:
    """With no `which`: the packs of `rules`, or else the bundled ones."""
    library = library_with(rules)
    if which is None:
        return library, list(library.groups[-1])
    path = Path(which)
    if which in library.names or not path.exists():
        if rules is None and path.is_dir():
            terminal.complain(_ALSO_A_FOLDER.format(name=which))
        return library, [which]
    library = library_with(rules, path if path.is_dir() else path.parent)
    return library, list(library.groups[-1])


def pack_named(terminal: Terminal, which: str, rules: Path | None) -> tuple["Library", "Graph"]:
    """Of a folder's packs, the one that no other of them extends."""
    library, names = packs_named(terminal, which, rules)
    parents = {layer.header.id for name in names for layer in library.layers(name, field="pack")[1:]}
    first, *others = (name for name in names if name not in parents or len(names) == 1)
    if others:
        raise refuse(_SEVERAL + listing(names), field=which)
    return library, library.graph(first, field="pack")
