"""Names of load cases and of their supports."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ankerlex.engine.load_tables.sources import Cell, tidy
from ankerlex.engine.text import latin

_LONGEST = 200
_REMEMBERED = 50_000


class Labels:
    """One column of labels. Equal labels share one string, which keeps a long table small."""

    def __init__(self, column: int, repeats: bool, look_alikes: bool = False) -> None:
        self.column, self.repeats, self.look_alikes = column, repeats, look_alikes
        self.repeated = False
        self._last = ""
        self._known: dict[Cell, str] = {}
        self._spellings: dict[str, str] = {}

    def read(self, cells: Sequence[Cell]) -> list[str]:
        known = self._known
        if len(known) > _REMEMBERED:
            known.clear()
        new = [cell for cell in dict.fromkeys(cells) if cell not in known]
        texts = _tidied(new)
        if self.look_alikes:
            # А1 typed in Cyrillic is the same support as A1.
            texts = [self._spellings.setdefault(latin(text), text) for text in texts]
        known.update(zip(new, texts, strict=True))
        labels = [known[cell] for cell in cells]
        if self.repeats and "" in labels:
            for at, label in enumerate(labels):
                self.repeated |= not label
                labels[at] = self._last = label or self._last
        self._last = labels[-1]
        return labels


def _tidied(cells: list[Cell]) -> list[str]:
    """Most labels are tidy already, which shows at one look when they are joined."""
    words = [cell for cell in cells if isinstance(cell, str) and len(cell) <= _LONGEST]
    line = f" {' '.join(words)} "
    if len(words) == len(cells) and line.isprintable() and "  " not in line:
        return words
    return [tidy(cell)[:_LONGEST] for cell in cells]


def make_unique(names: list[str], supports: Sequence[str] | None, rows: Sequence[int]) -> None:
    """A repeated name gains its support; one that is blank or still repeated gains its row."""
    repeated = _repeated(names)
    if supports is not None and repeated:
        for at, name in enumerate(names):
            if name in repeated:
                names[at] = f"{name} ({supports[at]})" if name else supports[at]
        repeated = _repeated(names)
    while repeated:
        for at, name in enumerate(names):
            if name in repeated:
                names[at] = f"{name} #{rows[at]}".lstrip()
        repeated = _repeated(names)


def _repeated(names: list[str]) -> set[str]:
    """Hashes narrow the search: counting a million distinct names would take as much memory as they do."""
    hashes = np.fromiter(map(hash, names), np.int64, len(names))
    hashes.sort()
    suspects = {hash(""), *np.unique(hashes[1:][hashes[1:] == hashes[:-1]]).tolist()}
    counts = Counter(name for name in names if hash(name) in suspects)
    return {name for name, count in counts.items() if count > 1 or not name}
