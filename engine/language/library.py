"""Finding rule packs in folders, and loading each once."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from ankerlex.engine.files import MEGABYTE, file_error, read_text
from ankerlex.engine.language import syntax as s
from ankerlex.engine.language.functions import Native
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.pack import Pack, assemble, digest_of, header_of
from ankerlex.engine.language.parser import parse, parse_header
from ankerlex.engine.problems import Problems, Source, refuse
from ankerlex.engine.text import Text, listing, match, shorten, suggest

MAX_PACK_BYTES = MEGABYTE
MAX_ANCESTORS = 50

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
            raise refuse(Text("a pack holds at most 1 MB of rules.", "в наборе больше 1 МБ правил."), field=str(folder))
    return tuple(sources)


class Library:
    """The packs on offer. Each group is one place that packs come from; a later group hides an earlier one."""

    def __init__(self, groups: Iterable[Iterable[Sources]], natives: Mapping[str, Native]) -> None:
        self.natives = natives
        self.headers: dict[str, s.Header] = {}
        self.groups: list[list[str]] = []
        self._sources: dict[str, Sources] = {}
        self._graphs: dict[str, Graph] = {}
        for group in groups:
            self.groups.append([])
            for sources in group:
                header = header_of([parse_header(source) for source in sources], sources[0].name.split("/")[0])
                if header.id in self.groups[-1]:
                    text = Text(f"Two packs are named {header.id}.", f"Два набора правил названы {header.id}.")
                    raise refuse(text, self.headers[header.id].span, header.span)
                self.groups[-1].append(header.id)
                self.headers[header.id], self._sources[header.id] = header, sources

    def lineage(self, name: str, field: str = "code") -> list[str]:
        """The pack and the editions that it extends, nearest first."""
        found = match(name, self.headers)
        if found is None:
            raise refuse(self.unknown(name, self.headers), field=field)
        line = [found]
        while parent := (header := self.headers[line[-1]]).parent:
            if parent not in self.headers:
                raise refuse(self.unknown(parent, self.headers), header.span)
            if parent in line or len(line) > MAX_ANCESTORS:
                text = Text(
                    f"Editions extend each other in a circle, or over {MAX_ANCESTORS} deep.",
                    f"Редакции наследуют друг другу по кругу или глубже {MAX_ANCESTORS} уровней.",
                )
                raise refuse(text, header.span)
            line.append(parent)
        return line

    def graph(self, name: str, field: str = "code") -> Graph:
        line = self.lineage(name, field)
        if line[0] not in self._graphs:
            pack = None
            for ancestor in reversed(line):
                pack = _pack(self.headers[ancestor], self._sources[ancestor], pack)
            assert pack is not None
            self._graphs[line[0]] = Graph(pack, self.natives)
        return self._graphs[line[0]]

    @staticmethod
    def unknown(name: str, options: Collection[str]) -> Text:
        text = Text("Unknown edition or method “{name}”.", "Неизвестная редакция или методика «{name}».")
        return text.format(name=shorten(name)) + (suggest(name, options) or listing(options))


@lru_cache(maxsize=32)
def _pack(header: s.Header, sources: Sources, parent: Pack | None) -> Pack:
    problems = Problems()
    files: list[Sequence[s.Statement]] = []
    for source in sources:
        with problems:
            files.append(parse(source))
    problems.raise_any()
    return assemble(header, files, parent, digest_of(sources, parent))
