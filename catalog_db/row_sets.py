"""Sets of a passport's rows as bits. Thousands of combinations of conditions differ in only a few rows."""

from collections.abc import Iterable, Iterator

from ankerlex.engine.passport import DIMENSIONS, Passport


def bits(flags: Iterable[bool]) -> int:
    return sum(1 << index for index, flag in enumerate(flags) if flag)


def places(rows: int) -> Iterator[int]:
    while rows:
        yield (lowest := rows & -rows).bit_length() - 1
        rows ^= lowest


def holding(passport: Passport) -> list[int]:
    """For each of the passport's `settings`, the rows whose conditions hold in it."""
    sets = [bits(all(map(passport.options, row.when)) for row in passport.rows)]
    for dimension in filter(passport.options, DIMENSIONS):
        admitting = [
            bits(value in row.when.get(dimension, (value,)) for row in passport.rows)
            for value in passport.options(dimension)
        ]
        sets = [so_far & rows for so_far in sets for rows in admitting]
    return sets
