"""Every row of a catalog, out of one database and into another of either kind."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from sqlalchemy import Connection, Row, Table, delete, func, insert, select

#: Parents before their children.
Content = dict[Table, Sequence[Row[Any]]]
_BATCH = 10_000


def read_rows(connection: Connection, tables: Iterable[Table]) -> Content:
    return {table: connection.execute(select(table).order_by(*table.primary_key)).all() for table in tables}


def replace_rows(connection: Connection, content: Content) -> None:
    # Not TRUNCATE, after which a reader that began earlier would find the tables empty.
    for table in reversed(content):
        connection.execute(delete(table))
    for table, rows in content.items():
        records = (row._asdict() for row in rows)
        while batch := list(islice(records, _BATCH)):
            connection.execute(insert(table), batch)
        if connection.dialect.name == "postgresql" and (serial := table.autoincrement_column) is not None:
            sequence, last = connection.execute(
                select(func.pg_get_serial_sequence(table.name, serial.name), func.coalesce(func.max(serial), 0))
            ).one()
            # Not setval, which a rollback does not undo.
            connection.exec_driver_sql(f"ALTER SEQUENCE {sequence} RESTART WITH {last + 1}")
