"""Ankerlex checks anchors in concrete. This module is the whole public API; see docs/python.md."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ankerlex.engine.problems import InputError

if TYPE_CHECKING:
    from ankerlex.engine.calc import Calculation
    from ankerlex.engine.result import Result

__all__ = ["InputError", "calc", "check"]

_Path = str | os.PathLike[str]

# Imports stand inside the functions: every submodule passes through here, and most need only a few of them.


def check(
    job: _Path | Mapping[str, Any],
    *,
    code: str | None = None,
    rules: _Path | None = None,
    database: _Path | None = None,
) -> "Result":
    """Check a fastening, given as a job file or as the same structure in a mapping.

    `code` overrides the job's edition, `rules` is a folder of further rule packs, and `database` overrides
    ANKERLEX_DB. Raises InputError for bad input.
    """
    from ankerlex.catalog_db.catalog import Catalog
    from ankerlex.engine.check import check_job
    from ankerlex.engine.editions import open_library
    from ankerlex.engine.job import job_from, read_job

    parsed = read_job(Path(job)) if isinstance(job, str | os.PathLike) else job_from(job)
    library = open_library(_folders(rules))
    with Catalog(database) as catalog:
        return check_job(parsed, library, catalog.revision, code)


def calc(
    pack: str, values: Mapping[str, Any], *, show: Sequence[str] = (), rules: _Path | None = None
) -> "Calculation":
    """Evaluate a rule pack for `values`, by name. `show` names the results wanted. Raises InputError for bad input."""
    from ankerlex.engine.calc import calculate
    from ankerlex.engine.editions import open_library

    return calculate(open_library(_folders(rules)).graph(pack, field="pack"), values, show)


def _folders(rules: _Path | None) -> list[Path]:
    return [] if rules is None else [Path(rules)]
