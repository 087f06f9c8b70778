"""Rule text in the database. It is stored under its hash, so editions on one base share that base's text."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from sqlalchemy import Connection, insert, select

from ankerlex.catalog_db import tables as t
from ankerlex.engine.language.library import Layer, Sources, digests_of
from ankerlex.engine.problems import Source

_PACKS, _FILES = t.table_of(t.RulePack), t.table_of(t.RuleFile)


def save(connection: Connection, layers: Sequence[Layer]) -> str:
    """Gives the hash of the first layer."""
    digests = digests_of([layer.sources for layer in layers])
    stored = set(connection.scalars(select(_PACKS.c.digest)))
    for layer, digest, parent in zip(layers, digests, [*digests[1:], ""], strict=True):
        if digest not in stored:
            connection.execute(insert(_PACKS), {"digest": digest, "name": layer.header.id, "parent": parent})
            files = [
                {"digest": digest, "position": position, "name": source.name.rpartition("/")[2], "text": source.text}
                for position, source in enumerate(layer.sources)
            ]
            connection.execute(insert(_FILES), files)
    return digests[0]


def load(connection: Connection) -> Callable[[str], tuple[Sources, ...]]:
    """Gives a way from a hash to the text of that pack and of each under it."""
    parents = {row.digest: row.parent for row in connection.execute(select(_PACKS))}
    files: dict[str, Sources] = defaultdict(tuple)
    for row in connection.execute(select(_FILES, _PACKS.c.name.label("pack")).join(_PACKS).order_by(_FILES.c.position)):
        files[row.digest] += (Source(f"{row.pack}/{row.name}", row.text),)

    def layers(digest: str) -> tuple[Sources, ...]:
        line: list[str] = []
        while digest in parents and digest not in line:
            line.append(digest)
            digest = parents[digest]
        return tuple(files[digest] for digest in line)

    return layers
