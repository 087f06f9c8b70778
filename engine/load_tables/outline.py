"""Where a table's title ends, its header stands and its rows begin."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from ankerlex.engine.load_tables.headers import heading, load_unit, same_unit
from ankerlex.engine.load_tables.numbers import is_blank, is_number
from ankerlex.engine.load_tables.sources import SEPARATORS, Source, tidy
from ankerlex.engine.text import fold, shorten
from ankerlex.engine.xlsx_guard import column_name

#: The header is sought, and the columns are judged, in this many filled rows.
HEAD_ROWS = 200
_Grid = list[list[str]]


@dataclass(frozen=True)
class Outline:
    """`above` and `sample` are the filled rows before and after the header; `start` is the first row of data."""

    source: Source
    above: _Grid
    header_rows: _Grid
    titles: list[str]
    sample: _Grid
    start: int

    @property
    def headers(self) -> tuple[str, ...]:
        """The titles made distinct: a blank or repeated one gets its column's letter."""
        uses = Counter(map(fold, self.titles))
        return tuple(
            title if title and uses[fold(title)] == 1 else f"{title} [{column_name(column)}]".strip()
            for column, title in enumerate(self.titles)
        )

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row) and row[column]]

    def has_numbers(self, column: int) -> bool:
        return any(map(is_number, self.cells(column)))

    @cached_property
    def merit(self) -> tuple[int, int]:
        """How much this looks like a table of loads: its forces by name, then its columns of numbers."""
        if self._is_missplit():
            return 0, 0
        numeric = [column for column in range(len(self.titles)) if self.has_numbers(column)]
        named = len(_symbols(self.titles)) if numeric or self.source.separator != " " else 0
        return named, len(numeric) if self.source.separator != " " or not named else 0

    def _is_missplit(self) -> bool:
        """`N, kip;name` over `1,5;A` splits at the commas too, and would give N = 1."""
        if not self.source.separator:
            return False
        rows = islice(self.source.rows(), max(self.start - 2, 0), self.start)
        lines = [line for _, row in rows if (line := "".join(str(cell).strip() for cell in row))]
        better = SEPARATORS[: SEPARATORS.index(self.source.separator)]
        return any(all(separator in line for line in lines) for separator in better)


def outline_of(source: Source) -> Outline:
    filled = ((number, [tidy(cell) for cell in row]) for number, row in source.rows() if any(c != "" for c in row))
    head = list(islice(((number, row) for number, row in filled if any(row)), HEAD_ROWS))
    grid = [row for _, row in head]
    at = _header_of_loads(grid)
    if at is None:
        at = _header_of_numbers(grid)
    above, titles = [list(row) for row in grid[: max(at, 0)]], list(grid[at]) if at >= 0 else []
    header_rows, first = grid[max(at, 0) : at + 1], at + 1
    if above and _joins(above[-1], titles):
        header_rows.append(grid[at - 1])
        _take_from_above(above[-1], titles)
    if titles and first < len(grid) and _is_second_row(grid[first], titles):
        header_rows.append(grid[first])
        titles = [_with(title, below) for title, below in zip(titles, _padded(grid[first], titles), strict=False)]
        first += 1
    sample = grid[first:]
    titles = titles or [""] * max(map(len, sample), default=0)
    while titles and not titles[-1] and not any(row[len(titles) - 1 :][:1] not in ([], [""]) for row in sample):
        titles.pop()
    start = head[first - 1][0] + 1 if first else 1
    return Outline(source, above, header_rows, [shorten(title, 200) for title in titles], sample, start)


def _symbols(row: list[str]) -> set[str]:
    return {heading(cell).symbol for cell in row} - {""}


def _padded(row: list[str], like: list[str]) -> list[str]:
    return row + [""] * (len(like) - len(row))


def _header_of_loads(grid: _Grid) -> int | None:
    """The row that names most forces, of those before the first numbers under a force."""
    best, most = None, 0
    for at, row in enumerate(grid):
        if best is not None and any(heading(t).symbol and is_number(c) for t, c in zip(grid[best], row, strict=False)):
            break
        count = len(_symbols(row))
        # Т is both a load and a unit, so a row of units does not displace the header above it.
        better = count > most or (best is not None and count == most and not _is_second_row(row, grid[best]))
        if better and count > sum(map(is_number, row)):
            best, most = at, count
    return best


def _header_of_numbers(grid: _Grid) -> int:
    """The last row of words before the numbers; -1 if there is none."""
    counts = [sum(map(is_number, row)) for row in grid]
    wanted = min(2, max(counts, default=0))
    at = next((at for at, count in enumerate(counts) if count >= wanted), 0) - 1
    if at > 0 and _is_second_row(grid[at], grid[at - 1]):
        return at - 1
    return at if at >= 0 and not counts[at] else -1


def _joins(upper: list[str], titles: list[str]) -> bool:
    """Whether the row above the header is its upper half, which names the columns that the lower leaves blank."""
    return any(
        (heading(cell).label or heading(cell).symbol) and title in ("", cell)
        for cell, title in zip(upper, titles, strict=False)
    )


def _take_from_above(upper: list[str], titles: list[str]) -> None:
    titles[:] = _padded(titles, upper)
    for column, cell in enumerate(upper):
        if titles[column] in ("", cell):
            titles[column], upper[column] = cell, ""


def _is_second_row(row: list[str], titles: list[str]) -> bool:
    """A row of units, or the lower half of cells merged downwards."""
    if any(map(is_number, row)) or any(row[len(titles) :]):
        return False
    pairs = list(zip(titles, _padded(row, titles), strict=False))
    under_loads = [(title, cell) for title, cell in pairs if heading(title).symbol]
    if not under_loads:
        return sum(bool(load_unit(cell)) for cell in row) > 1
    filled = [(title, cell) for title, cell in under_loads if not is_blank(cell)]
    return bool(filled) and all(load_unit(cell) or cell == title for title, cell in filled)


def _with(title: str, below: str) -> str:
    unit, stated = load_unit(below), heading(title).unit
    if below == title or not unit or (stated and same_unit(unit, stated)):
        return title or ("" if is_blank(below) else below)
    return f"{title}, {below.strip('()[]')}"
