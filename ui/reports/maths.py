"""Typeset mathematics as a tree that belongs to no format, and its breaking into lines."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

Kind = Literal[
    "letter", "number", "word", "sign", "operator", "relation", "comma", "space", "fraction", "root", "script", "fence"
]


@dataclass(frozen=True)
class Piece:
    """`parts` are a fraction's two halves, a script's base, index and power, or what a root or fence holds.

    A fence's `text` is its two brackets. A `sign` is a mark with no room around it.
    """

    kind: Kind
    text: str = ""
    parts: tuple["Maths", ...] = ()


Maths = tuple[Piece, ...]

SPACE = Piece("space")
EQUALS = Piece("relation", "=")
#: Anything nested deeper is written in a row: Typst and pandoc cannot lay out many more levels.
_DEEPEST = 8


def word(text: str) -> Maths:
    return (Piece("word", text),)


def fenced(inside: Maths, brackets: str = "()") -> Maths:
    return (Piece("fence", brackets, (inside,)),)


def scripted(base: Maths, below: Maths = (), above: Maths = ()) -> Maths:
    return (Piece("script", parts=(base, below, above)),) if below or above else base


def chained(parts: list[Maths], link: Piece) -> Maths:
    return tuple(piece for part in parts for piece in (link, *part))[1:]


def width(maths: Maths) -> float:
    """An estimate, in digits."""
    return sum(map(_width, maths))


def _width(piece: Piece) -> float:
    parts = [width(part) for part in piece.parts]
    match piece.kind:
        case "fraction":
            return max(parts) + 0.6
        case "script":
            return parts[0] + 0.75 * max(parts[1:])
        case "root" | "fence":
            return parts[0] + 2.2
        case "operator" | "relation":
            return 1.6 if piece.text == "·" else 2.7
        case "letter":
            return 1.45 * len(piece.text)
        case "word":
            return sum(1.6 if sign.isupper() else 1.2 for sign in piece.text)
    return len(piece.text) or 0.4


def size(maths: Maths) -> int:
    """How much there is to lay out, in pieces; ten characters of a word count as one."""
    return sum(1 + len(piece.text) // 10 + sum(map(size, piece.parts)) for piece in maths)


def _depth(maths: Maths) -> int:
    return max((1 + _depth(part) for piece in maths for part in piece.parts), default=0)


def _fits(maths: Maths, room: float) -> bool:
    return width(maths) <= room and _depth(maths) <= _DEEPEST


def is_tall(maths: Maths) -> bool:
    return any(piece.kind == "fraction" or any(map(is_tall, piece.parts)) for piece in maths)


def fits_in_text(statements: Sequence[Maths]) -> bool:
    return len(statements) == 1 and not is_tall(statements[0]) and _fits(statements[0], 70)


def lines(statements: Iterable[Maths], room: int) -> list[Maths]:
    """Lines about `room` digits wide, broken at a relation where possible. The sign at a break stands on both lines."""
    return [line for maths in statements for line in _broken(maths, room)]


def _broken(maths: Maths, room: int) -> list[Maths]:
    found: list[Maths] = [()]
    for run in _runs(maths):
        if found[-1] and _fits(found[-1] + run, room):
            found[-1] += run
            continue
        for index, part in enumerate([run] if _fits(run, room) else _terms(run, room)):
            if found[-1] and (index == 0 or width(found[-1] + part) > room):
                found[-1] += part[:1] if part[0].kind in ("relation", "operator") else ()
                found.append(())
            found[-1] += part
    return found


def _runs(maths: Maths) -> Iterator[Maths]:
    """The stretches between relations. The symbol that a line starts with stays with its formula."""
    starts = [0, *(i for i, piece in enumerate(maths) if piece.kind == "relation" and i > 1)]
    return (maths[a:b] for a, b in zip(starts, [*starts[1:], len(maths)], strict=True))


def _terms(run: Maths, room: int) -> Iterator[Maths]:
    term: Maths = ()
    for piece in _opened(run, room):
        if term and (piece.kind == "operator" or term[-1].kind == "comma" or width((*term, piece)) > room - 3):
            yield term
            term = ()
        term += (piece,)
    yield term


def _opened(maths: Maths, room: int) -> Iterator[Piece]:
    """With everything too wide for a line rewritten in a row, so that it can be broken."""
    for piece in maths:
        if _fits((piece,), room - 12):
            yield piece
        elif piece.kind == "fraction":
            top, bottom = (fenced(part) if len(part) > 1 else part for part in piece.parts)
            yield from _opened((*top, Piece("operator", "/"), *bottom), room)
        elif piece.kind == "root":
            yield from _opened((Piece("sign", "√"), *fenced(piece.parts[0])), room)
        elif piece.kind == "fence":
            yield from _opened((Piece("sign", piece.text[0]), *piece.parts[0], Piece("sign", piece.text[1])), room)
        elif piece.kind == "script":
            base, below, above = piece.parts
            *start, last = _opened(base, room)
            yield from start
            if _fits(end := scripted((last,), below, above), room - 12):
                yield from end
            else:
                yield last
                for sign, part in (("_", below), ("^", above)):
                    yield from _opened((Piece("sign", sign), *fenced(part)) if part else (), room)
        else:
            yield from (Piece(piece.kind, part) for part in textwrap.wrap(piece.text, 30, drop_whitespace=False))
