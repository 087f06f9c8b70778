"""Looking into a catalog from outside the program. A location is a SQLite file's path or a PostgreSQL URL."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date
from pathlib import Path

from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.engine.problems import Source
from support import SAMPLE

PASSPORT = read_bundled("p", SAMPLE.encode())
AMENDMENT = 'edition {} extends sp513-2022 ru "Проба" en "Trial"\n'


def sql(location, statement):
    if isinstance(location, Path):
        connection = sqlite3.connect(location)
    else:
        import psycopg

        connection = psycopg.connect(location)
    with closing(connection), connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else []


def dump(location):
    """Each table's rows. Values are as the backend holds them, so only dumps of one backend can be compared."""
    if isinstance(location, Path):
        tables = sql(location, "SELECT name FROM sqlite_master WHERE type = 'table'")
    else:
        tables = sql(location, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
    return {name: sorted(sql(location, f"SELECT * FROM {name}"), key=repr) for (name,) in tables}


def publish(catalog, name):
    sources = (Source(f"{name}/edition.rules", AMENDMENT.format(name)),)
    return catalog.rules.publish(sources, author="Нормировщик", note="Проба", effective=date(2027, 1, 1))


def start(script, *arguments):
    """Another process, which can import the tests' helpers."""
    script = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n{script}"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-c", script, *map(str, arguments)], text=True, **pipes)
