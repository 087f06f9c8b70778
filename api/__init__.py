"""Ankerlex checks anchors in concrete. This module is the whole public API; see docs/python.md."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ankerlex.engine.problems import InputError

if TYPE_CHECKING:
    from ankerlex.engine.calc import Calculation
    from ankerlex.engine.job import Job, Loads
    from ankerlex.engine.result import Result
    from ankerlex.engine.selection.answer import Selection

__all__ = ["InputError", "calc", "check", "select"]

_Path = str | os.PathLike[str]

# Imports stand inside the functions: every submodule passes through here, and most need only a few of them.


def check(
    job: _Path | Mapping[str, Any],
    *,
    code: str | None = None,
    rules: _Path | None = None,
    database: _Path | None = None,
    loads: _Path | None = None,
    mapping: _Path | None = None,
    sheet: str | None = None,
) -> "Result":
    """Check a fastening, given as a job file or as the same structure in a mapping.

    `code` overrides the job's edition, `rules` is a folder of further rule packs, and `database` overrides
    ANKERLEX_DB. `loads` is a table that replaces the job's loads; `mapping` is a file that says which of its
    columns is which, and `sheet` picks one of a workbook. Raises InputError for bad input.
    """
    from ankerlex.catalog_db.catalog import Catalog
    from ankerlex.engine.check import check_job

    parsed, table = _job(job), _table(loads, mapping, sheet)
    with Catalog(database) as catalog:
        return check_job(parsed, catalog.rules.library(_folders(rules)), catalog.revision, code, loads=table)


def select(
    job: _Path | Mapping[str, Any],
    *,
    code: str | None = None,
    rules: _Path | None = None,
    database: _Path | None = None,
    loads: _Path | None = None,
    mapping: _Path | None = None,
    sheet: str | None = None,
    types: Sequence[str] = (),
    makers: Sequence[str] = (),
    products: Sequence[str] = (),
    steels: Sequence[str] = (),
    sizes: Sequence[str] = (),
    limit: int | None = None,
) -> "Selection":
    """The catalog's anchors that pass a job, thinnest first; at most `limit` of them.

    Each filter lists what to keep. The other arguments are those of `check`.
    """
    from ankerlex.catalog_db.catalog import Catalog
    from ankerlex.engine.selection.options import Filters
    from ankerlex.engine.selection.select import select_anchors

    parsed, table = _job(job), _table(loads, mapping, sheet)
    filters = Filters(*([kept] if isinstance(kept, str) else kept for kept in (types, makers, products, steels, sizes)))
    with Catalog(database) as catalog:
        library, revisions = catalog.rules.library(_folders(rules)), catalog.published()
    return select_anchors(parsed, library, revisions, code, loads=table, filters=filters, limit=limit)


def calc(
    pack: str,
    values: Mapping[str, Any],
    *,
    show: Sequence[str] = (),
    rules: _Path | None = None,
    database: _Path | None = None,
) -> "Calculation":
    """Evaluate a rule pack for `values`, by name. `show` names the results wanted. Raises InputError for bad input."""
    from ankerlex.catalog_db.catalog import library_at
    from ankerlex.engine.calc import calculate
    from ankerlex.engine.provenance import with_provenance

    library = library_at(database, _folders(rules))
    return with_provenance(calculate(library.graph(pack, field="pack"), values, show), library)


def _folders(rules: _Path | None) -> list[Path]:
    return [] if rules is None else [Path(rules)]


def _job(job: _Path | Mapping[str, Any]) -> "Job":
    from ankerlex.engine.job import job_from, read_job

    return read_job(Path(job)) if isinstance(job, str | os.PathLike) else job_from(job)


def _table(loads: _Path | None, mapping: _Path | None, sheet: str | None) -> "Loads | None":
    if loads is None and mapping is None and sheet is None:
        return None
    from ankerlex.engine.load_tables.from_files import loads_from_files

    table, saved = (None if path is None else Path(path) for path in (loads, mapping))
    return loads_from_files(table, saved, sheet)
