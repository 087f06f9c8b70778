"""Offering the name that was probably meant, out of thousands."""

import heapq
from collections.abc import Iterable
from itertools import pairwise

from ankerlex.engine.problems import Problems
from ankerlex.engine.text import EMPTY, Text, suggest

_SHORTLIST = 30
_PROBLEMS_HELPED = 10


def nearest(name: str, options: Iterable[str], so_far: Problems | None = None) -> Text:
    """Comparing two names closely takes the product of their lengths, so only the likeliest are, and only for the
    first few problems.
    """
    if so_far is not None and len(so_far.found) >= _PROBLEMS_HELPED:
        return EMPTY
    wanted = _pieces(name)

    def likeness(option: str) -> float:
        pieces = _pieces(option)
        return len(wanted & pieces) / len(wanted | pieces)

    return suggest(name, heapq.nlargest(_SHORTLIST, options, key=likeness))


def _pieces(name: str) -> set[object]:
    letters = name[:100].lower()
    return {"", *letters, *pairwise(letters)}
