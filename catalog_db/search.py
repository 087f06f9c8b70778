"""Listing what the catalog offers."""

from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import Connection, func, select

from ankerlex.catalog_db import tables as t
from ankerlex.catalog_db.revisions import PRODUCTS, REVISIONS
from ankerlex.engine.passport import Size
from ankerlex.engine.text import fold

_SIZES, _VARIANTS = t.table_of(t.Size), t.table_of(t.Variant)


@dataclass(frozen=True)
class Offer:
    """A size of a product in one steel. `depths` are its embedments, each a depth or a range."""

    manufacturer: str
    product: str
    type: str
    revision: int
    size: str
    steel: str
    depths: tuple[Size, ...]
    cracked: bool
    uncracked: bool

    def to_dict(self) -> dict[str, Any]:
        """`hef` is the standard embedment: the deepest fixed one, or else the least of the range."""
        fixed = [size.hef_min for size in self.depths if size.hef_min == size.hef_max]
        ranges = [{"min": s.hef_min, "max": s.hef_max, "max_included": s.max_included} for s in self.depths]
        return vars(self) | {"depths": ranges, "hef": max(fixed, default=self.depths[0].hef_min)}


def offers(
    connection: Connection, text: str = "", size: str = "", steel: str = "", cracked: bool = False
) -> list[Offer]:
    """From each product's newest published revision. `text` is any part of the maker's or product's name."""
    newest = (
        select(REVISIONS.c.product_id, func.max(REVISIONS.c.number).label("number"))
        .where(REVISIONS.c.status == "published")
        .group_by(REVISIONS.c.product_id)
        .subquery()
    )
    head, sizes, variants = REVISIONS.c, _SIZES.c, _VARIANTS.c
    query = (
        select(
            *(head.manufacturer, head.name, head.type, head.number, sizes.name, variants.steel),
            *(sizes.hef_min, sizes.hef_max, sizes.max_included, variants.cracked, variants.uncracked),
        )
        .select_from(REVISIONS)
        .join(newest, (newest.c.product_id == head.product_id) & (newest.c.number == head.number))
        .join(PRODUCTS, PRODUCTS.c.id == head.product_id)
        .join(_VARIANTS, variants.revision_id == head.id)
        .join(_SIZES, (sizes.revision_id == head.id) & (sizes.position == variants.size))
        .order_by(PRODUCTS.c.key, variants.position)
    )
    if size:
        query = query.where(sizes.key == fold(size))
    if steel:
        query = query.where(variants.steel_key == fold(steel))
    if text:
        # SQL's LIKE and lower() do not fold Cyrillic, so the few names are matched here.
        names = connection.execute(select(head.id, head.manufacturer, head.name).where(head.status == "published"))
        query = query.where(head.id.in_([id for id, *words in names if fold(text) in fold(" ".join(words))]))
    if cracked:
        query = query.where(variants.cracked)
    found: dict[tuple[str, str, str], Offer] = {}
    for maker, product, kind, number, name, grade, low, high, closed, in_cracked, in_uncracked in connection.execute(
        query
    ):
        offer = found.get((product, name, grade)) or Offer(maker, product, kind, number, name, grade, (), False, False)
        found[product, name, grade] = replace(
            offer,
            depths=(*offer.depths, Size(name, low, high, closed)),
            cracked=offer.cracked or in_cracked,
            uncracked=offer.uncracked or in_uncracked,
        )
    return list(found.values())
