"""A passport into the tables, and out again."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, RowMapping, insert, select

from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.tables import table_of
from ankerlex.engine.passport import Cell, Note, Passport, Regime, Revision, Row, Size, Status
from ankerlex.engine.text import Text, fold

Records = list[dict[str, Any]]
Parts = dict[type[t.Part], list[RowMapping]]


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def fingerprint(passport: Passport) -> str:
    """Follows from the content alone. Jobs pin it, so what goes into it must never change for old passports."""
    parts = {table_of(model).name: records for model, records in _parts(passport)}
    content = json.dumps([_head(passport), parts], sort_keys=True, default=str)
    return hashlib.sha256(content.encode()).hexdigest()[:12]


def save(
    connection: Connection, passport: Passport, product_id: int, number: int, status: Status, author: str, bundled: bool
) -> int:
    """Write a new revision and return its id."""
    about: dict[str, object] = {
        "product_id": product_id,
        "number": number,
        "status": status,
        "author": author,
        "bundled": bundled,
    }
    about |= {"fingerprint": fingerprint(passport), "created": now()}
    revisions = table_of(t.Revision)
    revision_id: int = connection.execute(
        insert(revisions).returning(revisions.c.id), about | _head(passport)
    ).scalar_one()
    parts = dict(_parts(passport))
    parts[t.Variant] = _variants(passport)
    for model, records in parts.items():
        if model is t.Size:
            records = [record | {"key": fold(record["name"])} for record in records]
        if records:
            rows = [record | {"revision_id": revision_id, "position": i} for i, record in enumerate(records)]
            connection.execute(insert(table_of(model)), rows)
    return revision_id


def load(connection: Connection, head: RowMapping) -> Revision:
    return load_all(connection, [head])[0]


def load_all(connection: Connection, heads: Sequence[RowMapping]) -> list[Revision]:
    """With one query for each table, however many revisions there are: a server may be far away."""
    parts: dict[int, Parts] = {head["id"]: defaultdict(list) for head in heads}
    for model in (t.Coverage, t.Regime, t.Note, t.Size, t.Parameter, t.Condition, t.Cell):
        table = table_of(model)
        query = select(table).where(table.c.revision_id.in_(list(parts))).order_by(*table.primary_key)
        for record in connection.execute(query).mappings().all():
            parts[record["revision_id"]][model].append(record)
    return [_assembled(head, parts[head["id"]]) for head in heads]


def _assembled(head: RowMapping, parts: Parts) -> Revision:
    sizes = tuple(Size(r["name"], r["hef_min"], r["hef_max"], r["max_included"], _marks(r)) for r in parts[t.Size])
    conditions: dict[int, list[RowMapping]] = defaultdict(list)
    for record in parts[t.Condition]:
        conditions[record["parameter"]].append(record)
    cells: dict[int, dict[int | None, Cell]] = defaultdict(dict)
    for r in parts[t.Cell]:
        cells[r["parameter"]][r["size"]] = Cell(r["kind"], r["number"], r["formula"], _marks(r))
    rows = []
    for r in parts[t.Parameter]:
        own = cells[r["position"]]
        line = (own[None],) if None in own else tuple(own.get(column, Cell()) for column in range(len(sizes)))
        when = _by_dimension(conditions[r["position"]])
        rows.append(Row(r["name"], r["unit"], when, r["source_table"], line, None in own, _marks(r)))
    passport = Passport(
        manufacturer=head["manufacturer"],
        product=head["name"],
        type=head["type"],
        source=head["source"],
        covers=_by_dimension(parts[t.Coverage]),
        sizes=sizes,
        rows=tuple(rows),
        depth_table=head["depth_table"],
        regimes=tuple(Regime(r["name"], r["lowest"], r["long_term"], r["short_term"]) for r in parts[t.Regime]),
        notes=tuple(Note(r["mark"], r["kind"], Text(r["en"], r["ru"]), r["printed"]) for r in parts[t.Note]),
        rules=head["rules"],
        remark=Text(head["remark_en"], head["remark_ru"]),
        valid_from=head["valid_from"],
        valid_until=head["valid_until"],
    )
    about = (head[key] for key in ("number", "fingerprint", "status", "author", "created", "bundled"))
    return Revision(passport, *about)


def _marks(record: RowMapping) -> tuple[str, ...]:
    return tuple(record["marks"].split())


def _by_dimension(records: Sequence[RowMapping]) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for record in records:
        found[record["dimension"]] = (*found.get(record["dimension"], ()), record["value"])
    return found


def _head(passport: Passport) -> dict[str, Any]:
    same = ("manufacturer", "type", "source", "valid_from", "valid_until", "depth_table", "rules")
    named = {"name": passport.product, "remark_en": passport.remark.en, "remark_ru": passport.remark.ru}
    return named | {key: getattr(passport, key) for key in same}


def _parts(passport: Passport) -> Iterator[tuple[type[t.Part], Records]]:
    """Parents before their children."""
    rows = list(enumerate(passport.rows))
    yield t.Coverage, [{"dimension": d, "value": value} for d, values in passport.covers.items() for value in values]
    yield (
        t.Regime,
        [
            {"name": r.name, "lowest": r.lowest, "long_term": r.long_term, "short_term": r.short_term}
            for r in passport.regimes
        ],
    )
    yield (
        t.Note,
        [
            {"mark": n.mark, "kind": n.kind, "printed": n.printed, "en": n.text.en, "ru": n.text.ru}
            for n in passport.notes
        ],
    )
    yield (
        t.Size,
        [
            {
                "name": s.name,
                "hef_min": s.hef_min,
                "hef_max": s.hef_max,
                "max_included": s.max_included,
                "marks": " ".join(s.marks),
            }
            for s in passport.sizes
        ],
    )
    yield (
        t.Parameter,
        [{"name": r.parameter, "unit": r.unit, "source_table": r.table, "marks": " ".join(r.marks)} for _, r in rows],
    )
    yield (
        t.Condition,
        [
            {"parameter": i, "dimension": d, "value": value}
            for i, row in rows
            for d, values in row.when.items()
            for value in values
        ],
    )
    yield (
        t.Cell,
        [
            {
                "parameter": i,
                "size": None if row.shared else column,
                "kind": c.kind,
                "number": c.number,
                "formula": c.formula,
                "marks": " ".join(c.marks),
            }
            for i, row in rows
            for column, c in enumerate(row.cells)
            if c != Cell()
        ],
    )


def _variants(passport: Passport) -> Records:
    return [
        {"size": v.column, "steel": v.steel, "steel_key": fold(v.steel)}
        | {s: s in v.concrete for s in ("cracked", "uncracked")}
        for v in passport.variants()
    ]
