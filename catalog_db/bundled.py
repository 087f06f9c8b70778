"""The passports that ship with the program, and how a catalog takes them in."""

import hashlib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

from sqlalchemy import Connection, insert, select

from ankerlex.catalog_db import revisions, store
from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.database import Database
from ankerlex.engine.editions import DEFAULT_CODE, open_library
from ankerlex.engine.passport import Passport

AUTHOR = "Ankerlex"
_SETTINGS = t.table_of(t.Setting)


@cache
def bundled_files() -> Mapping[str, bytes]:
    folder = files("ankerlex.catalog_db").joinpath("passports")
    return {
        f.name: f.read_bytes() for f in sorted(folder.iterdir(), key=lambda f: f.name) if f.name.endswith(".passport")
    }


@cache
def read_bundled(name: str, data: bytes) -> Passport:
    from ankerlex.catalog_db.files.importer import passport_from_bytes

    return passport_from_bytes(data, name, [open_library().graph(DEFAULT_CODE)])


def take_in(database: Database, contents: Mapping[str, bytes]) -> None:
    """Load each file that this catalog has not seen.

    Where a user has edited or withdrawn the product, the new data arrives as a draft and displaces nothing.
    """
    keys = {f"bundled:{hashlib.sha256(data).hexdigest()}": name for name, data in contents.items()}
    with database.reading() as connection:
        unseen = _unseen(connection, keys)
    if not unseen:
        return
    passports = {key: read_bundled(keys[key], contents[keys[key]]) for key in unseen}
    with database.writing() as connection:
        for key in _unseen(connection, keys):
            passport = passports[key]
            content = store.fingerprint(passport)
            if all(head["fingerprint"] != content for head in revisions.heads(connection, passport.product)):
                edited = revisions.touched_by_user(connection, passport.product)
                change = revisions.plan(connection, passport, "draft" if edited else "published")
                revisions.apply(connection, change, AUTHOR, bundled=True)
            connection.execute(insert(_SETTINGS), {"key": key, "value": keys[key]})


def _unseen(connection: Connection, keys: Mapping[str, str]) -> list[str]:
    seen = set(connection.scalars(select(_SETTINGS.c.key)))
    return [key for key in keys if key not in seen]
