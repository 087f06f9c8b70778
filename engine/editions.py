"""The rule packs on offer: the bundled ones, the published ones, and those in the user's folders."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path

from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library, Publication, Sources, read_packs
from ankerlex.engine.natives import NATIVES
from ankerlex.engine.problems import InputError, refuse
from ankerlex.engine.text import Text, match

DEFAULT_CODE = "sp513-2022"

#: The names through which the program and an edition talk. A pack without them is only for `calc`.
CONTRACT = (
    "anchor.product anchor.size anchor.steel anchor.hef anchor.drilling anchor.hole anchor.temperature "
    "anchor.revision concrete.class concrete.cracked conditions.t_min conditions.t_long conditions.t_short "
    "header.type h_ef d load.N anchor x y N_an V_an_x V_an_y"
).split()


def open_library(folders: Sequence[Path] = (), publications: tuple[Publication, ...] = ()) -> Library:
    """Folders are read anew each time, so that an edit takes effect at once."""
    return _library(tuple(tuple(read_packs(folder)) for folder in folders), publications)


def checks_jobs(graph: Graph) -> bool:
    return all(name in graph.nodes for name in CONTRACT)


def editions(library: Library) -> list[Graph]:
    """Every pack that can check a job, the default one first."""
    names = sorted(library.names, key=lambda name: name != DEFAULT_CODE)
    return [graph for graph in _offered(library, names) if checks_jobs(graph)]


def methods(library: Library) -> list[Graph]:
    """Every other pack that declares its outputs."""
    graphs = _offered(library, library.names)
    return [graph for graph in graphs if graph.pack.outputs and not checks_jobs(graph)]


def edition(library: Library, code: str) -> Graph:
    if match(code, library.names) is None:
        raise refuse(library.unknown(code, [graph.pack.id for graph in editions(library)]), field="code")
    graph = library.graph(code)
    if not checks_jobs(graph):
        lacking = next(name for name in CONTRACT if name not in graph.nodes)
        text = Text(
            f"{graph.pack.id} cannot check a fastening: it has no {lacking}. Run it with “calc”.",
            f"{graph.pack.id} не проверяет крепления: в нём нет {lacking}. Запустите его командой «calc».",
        )
        raise refuse(text, field="code")
    return graph


def passport_clause(graph: Graph) -> str:
    """The clause that makes the passport binding, cited for whatever the passport does not cover."""
    return graph.rules["anchor.product"].clause


def _offered(library: Library, names: Iterable[str]) -> Iterator[Graph]:
    """A withdrawn or damaged publication is left out, and answers only when it is named."""
    for name in names:
        if (publication := library.published(name)) is None:
            yield library.graph(name)
        elif not publication.withdrawn:
            with suppress(InputError):
                yield library.graph(name)


@cache
def _bundled() -> tuple[Sources, ...]:
    return tuple(read_packs(Path(str(files("ankerlex.rules")))))


@lru_cache(maxsize=8)
def _library(groups: tuple[tuple[Sources, ...], ...], publications: tuple[Publication, ...]) -> Library:
    return Library([_bundled(), *groups], NATIVES, publications)
