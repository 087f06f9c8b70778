"""Every product in a line, whatever its status, and finding one the way people type its name."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import Connection, select

from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.access import User
from ankerlex.catalog_db.ownership import visible
from ankerlex.catalog_db.revisions import PRODUCTS, REVISIONS, in_force
from ankerlex.engine.passport import Status
from ankerlex.engine.text import fold

_SIZES, _VARIANTS = t.table_of(t.Size), t.table_of(t.Variant)
_SOUNDS = str.maketrans("АБВГДЕЁЗИЙКЛМНОПРСТУФХЦЫЭW", "ABVGDEEZIIKLMNOPRSTUFHCYEV", "ЪЬ") | str.maketrans(
    {"Ж": "ZH", "Ч": "CH", "Ш": "SH", "Щ": "SH", "Ю": "YU", "Я": "YA"}
)


class Option(NamedTuple):
    """A size in a steel."""

    size: str
    steel: str
    cracked: bool


@dataclass(frozen=True)
class Listed:
    """A product by its revision in force, or else its last draft. `draft` is a later draft's number."""

    manufacturer: str
    product: str
    type: str
    revision: int
    status: Status
    draft: int | None
    options: tuple[Option, ...]


@dataclass(frozen=True)
class Wanted:
    """What is left empty does not narrow the search."""

    text: str = ""
    manufacturer: str = ""
    type: str = ""
    size: str = ""
    steel: str = ""
    status: str = ""
    cracked: bool = False


def products(connection: Connection, user: User) -> list[Listed]:
    head, sizes, variants = REVISIONS.c, _SIZES.c, _VARIANTS.c
    options: dict[int, list[Option]] = defaultdict(list)
    for revision_id, *option in connection.execute(
        select(variants.revision_id, sizes.name, variants.steel, variants.cracked)
        .join(_SIZES, (sizes.revision_id == variants.revision_id) & (sizes.position == variants.size))
        .order_by(variants.position)
    ):
        options[revision_id].append(Option(*option))
    query = (
        select(head.id, head.product_id, head.manufacturer, head.name, head.type, head.number, head.status)
        .join(PRODUCTS)
        .order_by(PRODUCTS.c.key, head.number)
    )
    found = []
    for _, group in groupby(visible(user, connection.execute(query).mappings()), lambda row: row["product_id"]):
        heads = list(group)
        last = heads[-1]
        shown = in_force(heads) or last
        draft = last["number"] if last is not shown and last["status"] == "draft" else None
        maker, name, kind, number, status = (shown[k] for k in ("manufacturer", "name", "type", "number", "status"))
        found.append(Listed(maker, name, kind, number, status, draft, tuple(options[shown["id"]])))
    return found


def narrowed(listed: Sequence[Listed], wanted: Wanted) -> list[Listed]:
    """Each with only the options that fit. The text is sought as a phrase, and failing that word by word."""

    def fits(option: Option) -> bool:
        sized = _is(option.size, wanted.size) and _is(option.steel, wanted.steel)
        return sized and (option.cracked or not wanted.cracked)

    named = [item for item in listed if any(key(wanted.text) in key(_name(item)) for key in _KEYS)]
    return [
        replace(item, options=options)
        for item in named or [item for item in listed if _has_words(item, wanted.text)]
        if _is(item.manufacturer, wanted.manufacturer)
        and _is(item.type, wanted.type)
        and (_is(item.status, wanted.status) or (item.draft and wanted.status == "draft"))
        and (options := tuple(filter(fits, item.options)))
    ]


def _is(value: str, wanted: str) -> bool:
    return not wanted or fold(value) == fold(wanted)


def _name(item: Listed) -> str:
    return f"{item.manufacturer} {item.product}"


def _has_words(item: Listed, text: str) -> bool:
    own = _name(item).split()
    return all(any(key(word).startswith(key(part)) for word in own for key in _KEYS) for part in text.split())


def _sound(name: str) -> str:
    """A key that `фишер` shares with `fischer`, and `ФАЗ` with `FAZ`."""
    return fold(name.upper().translate(_SOUNDS)).replace("SCH", "SH")


_KEYS: tuple[Callable[[str], str], ...] = (fold, _sound)
