"""Finding rule packs in folders, and loading each once."""

import copy
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ankerlex.engine.files import MEGABYTE, file_error, read_text
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.functions import Native
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.pack import Pack, assemble, digest_of, header_of
from ankerlex.engine.language.parser import parse_all, parse_header
from ankerlex.engine.problems import Source, refuse
from ankerlex.engine.text import Text, listing, match, shorten, suggest

MAX_PACK_BYTES = MEGABYTE
MAX_ANCESTORS = 50
PACK_TOO_LARGE = Text("a pack holds at most 1 MB of rules.", "в наборе больше 1 МБ правил.")

Sources = tuple[Source, ...]


def read_packs(folder: Path) -> list[Sources]:
    """The pack that a folder is, or else the packs in its subfolders."""
    if not folder.is_dir():
        raise refuse(Text("no such folder.", "нет такой папки."), field=str(folder))
    own = _read_pack(folder)
    packs = [own] if own else [pack for sub in _entries(folder) if sub.is_dir() and (pack := _read_pack(sub))]
    if not packs:
        raise refuse(Text("the folder has no .rules files.", "в папке нет файлов .rules."), field=str(folder))
    return packs


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise file_error(folder, error) from None


def _read_pack(folder: Path) -> Sources:
    sources: list[Source] = []
    size = 0
    # Notepad adds .txt unasked; skipping such a file would silently drop its rules.
    for path in (p for p in _entries(folder) if p.name.lower().endswith((".rules", ".rules.txt"))):
        sources.append(Source(f"{folder.resolve().name}/{path.name}", read_text(path, MAX_PACK_BYTES)))
        if (size := size + len(sources[-1].text)) > MAX_PACK_BYTES:
            raise refuse(PACK_TOO_LARGE, field=str(folder))
    return tuple(sources)


@dataclass(frozen=True, eq=False)
class Publication:
    """A pack stored for good. `layers` hold its text, then that of each edition under it as it was at the time."""

    id: str
    digest: str
    layers: tuple[Sources, ...]
    author: str
    note: str
    effective: date
    created: datetime
    #: Why it should no longer be used; empty unless it is withdrawn.
    withdrawn: str = ""


class Layer(NamedTuple):
    """One pack's own text."""

    header: s.Header
    sources: Sources

    def reads_as(self, other: "Layer") -> bool:
        return [source.text for source in self.sources] == [source.text for source in other.sources]


class Library:
    """The packs on offer. Each group is one place that packs come from; a later group hides an earlier one.

    Publications come after the first group, but are never under a pack of that group.
    """

    def __init__(
        self,
        groups: Iterable[Iterable[Sources]],
        natives: Mapping[str, Native],
        publications: Iterable[Publication] = (),
    ) -> None:
        self.natives = natives
        self.publications = {publication.id: publication for publication in publications}
        self.groups = [_group(packs) for packs in groups]
        self._graphs: dict[str, Graph] = {}

    @property
    def names(self) -> list[str]:
        first, *later = self.groups
        return list(dict.fromkeys(chain(first, self.publications, *later)))

    def adding(self, sources: Sources) -> "Library":
        """The same packs, and one more in a group of its own."""
        library = copy.copy(self)
        library.groups = [*self.groups, _group([sources])]
        hides = any(name in self.names for name in library.groups[-1])
        library._graphs = {} if hides else dict(self._graphs)
        return library

    def published(self, name: str) -> Publication | None:
        """The publication that this name stands for, unless a later group hides it."""
        return None if any(name in group for group in self.groups[1:]) else self.publications.get(name)

    def layers(self, name: str, field: str = "code") -> list[Layer]:
        """The pack and the editions that it extends, nearest first."""
        wanted = self._spelt(name, field)
        line: list[Layer] = []
        while wanted:
            from_first = line and line[-1] is self.groups[0].get(line[-1].header.id)
            if not from_first and (publication := self.published(wanted)):
                return line + _intact(publication)
            found = next((group[wanted] for group in reversed(self.groups) if wanted in group), None)
            if found is None:
                raise refuse(self.unknown(wanted, self.names), line[-1].header.span)
            if found in line or len(line) > MAX_ANCESTORS:
                text = Text(
                    f"Editions extend each other in a circle, or over {MAX_ANCESTORS} deep.",
                    f"Редакции наследуют друг другу по кругу или глубже {MAX_ANCESTORS} уровней.",
                )
                raise refuse(text, line[-1].header.span)
            line.append(found)
            wanted = found.header.parent
        return line

    def pack(self, name: str, field: str = "code") -> Pack:
        """Its `layers`, each laid over those under it."""
        own, *under = self.layers(name, field)
        parent = None
        for layer in reversed(under):
            parent = _pack(*layer, parent)
        return _pack(*own, parent)

    def graph(self, name: str, field: str = "code") -> Graph:
        name = self._spelt(name, field)
        if name not in self._graphs:
            self._graphs[name] = Graph(self.pack(name), self.natives)
        return self._graphs[name]

    def _spelt(self, name: str, field: str) -> str:
        found = name if name in self._graphs else match(name, self.names)
        if found is None:
            raise refuse(self.unknown(name, self.names), field=field)
        return found

    @staticmethod
    def unknown(name: str, options: Collection[str]) -> Text:
        text = Text("Unknown edition or method “{name}”.", "Неизвестная редакция или методика «{name}».")
        return text.format(name=shorten(name)) + (suggest(name, options) or listing(options))


@lru_cache(maxsize=64)
def layer_of(sources: Sources) -> Layer:
    return Layer(header_of([parse_header(source) for source in sources], sources[0].name.split("/")[0]), sources)


def digests_of(layers: Sequence[Sources]) -> list[str]:
    """The hash of each layer with those under it, nearest first."""
    digests: list[str] = []
    for sources in reversed(layers):
        digests.insert(0, digest_of(sources, digests[0] if digests else ""))
    return digests


def _group(packs: Iterable[Sources]) -> dict[str, Layer]:
    group: dict[str, Layer] = {}
    for layer in map(layer_of, packs):
        if (name := layer.header.id) in group:
            text = Text(f"Two packs are named {name}.", f"Два набора правил названы {name}.")
            raise refuse(text, group[name].header.span, layer.header.span)
        group[name] = layer
    return group


@lru_cache(maxsize=256)
def _intact(publication: Publication) -> list[Layer]:
    if digests_of(publication.layers)[:1] != [publication.digest]:
        text = Text(
            "the stored text is not the one that was published. Restore the catalog from a backup.",
            "сохранённый текст не совпадает с опубликованным. Восстановите каталог из резервной копии.",
        )
        raise refuse(text, field=publication.id)
    return list(map(layer_of, publication.layers))


@lru_cache(maxsize=32)
def _pack(header: s.Header, sources: Sources, parent: Pack | None) -> Pack:
    return assemble(header, parse_all(sources), parent, digest_of(sources, parent.digest if parent else ""))
