"""Whose a product is, and which of its revisions a user may see or change."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby

from sqlalchemy import Connection, RowMapping, select

from ankerlex.catalog_db import revisions
from ankerlex.catalog_db.access import Forbidden, User
from ankerlex.engine.text import Text, fold, shorten

_NOT_A_MAKER = Text(
    "Only a manufacturer may change passports, and only its own.",
    "Изменять паспорта может только производитель, и только свои.",
)
_NOT_YOUR_NAME = Text(
    "The passport’s manufacturer is “{maker}”, and you may change only the passports of {own}.",
    "В паспорте указан производитель «{maker}», а вы можете изменять только паспорта {own}.",
)
#: It names no manufacturer, as the product may have only drafts.
_TAKEN = Text(
    "The name “{product}”, or one that looks like it, belongs to another manufacturer.",
    "Название «{product}» или сходное с ним по написанию принадлежит другому производителю.",
)
#: Other scripts hold more look-alikes and invisible letters than any table could list.
_ODD_SIGN = re.compile("[^ -~\u0400-\u045f×Ø°®«»–—]")
_ODD_NAME = Text(
    "A product’s name may have Latin and Cyrillic letters, digits and common signs, but not the sign U+{code}.",
    "В названии марки допустимы латинские и кириллические буквы, цифры и обычные знаки, но не знак U+{code}.",
)
_SAME_SHAPES = str.maketrans("ЅЈЗL1|!0", "SJ3IIIIO")


def visible(user: User, heads: Iterable[RowMapping]) -> list[RowMapping]:
    return [head for head in heads if head["status"] != "draft" or user.owns(head["manufacturer"])]


def owner(heads: Sequence[RowMapping]) -> str:
    """The manufacturer of the last revision that was ever published, or else of the last draft."""
    found: str = ([head for head in heads if head["status"] != "draft"] or heads)[-1]["manufacturer"]
    return found


def require_editor(user: User) -> None:
    if not user.edits_passports:
        raise Forbidden(_NOT_A_MAKER)


def require_maker(user: User, manufacturer: str) -> None:
    require_editor(user)
    if not user.owns(manufacturer):
        raise Forbidden(_NOT_YOUR_NAME.format(maker=shorten(manufacturer), own=", ".join(user.makers)))


def require_product(connection: Connection, user: User, product: str) -> None:
    """The product must be the user's, or new under a name that cannot be mistaken for another's."""
    if user.admin:
        return
    heads = revisions.heads(connection, product)
    if not heads and (odd := _ODD_SIGN.search(_unaccented(product))):
        raise Forbidden(_ODD_NAME.format(code=f"{ord(odd[0]):04X}"))
    if not all(map(user.owns, [owner(heads)] if heads else _owners_of_namesakes(connection, product))):
        raise Forbidden(_TAKEN.format(product=shorten(product)))


def _owners_of_namesakes(connection: Connection, product: str) -> list[str]:
    head, shape = revisions.REVISIONS.c, _shape(product)
    query = select(head.product_id, head.name, head.manufacturer, head.status).order_by(head.product_id, head.number)
    rows = connection.execute(query).mappings()
    products = (list(heads) for _, heads in groupby(rows, lambda row: row["product_id"]))
    return [owner(heads) for heads in products if _shape(heads[-1]["name"]) == shape]


def _shape(name: str) -> str:
    """Coarser than a product's key: `FAZ-II`, `FAZ ll`, `FAZ 11` and `FÁZ II` all have the shape of `FAZ II`."""
    return re.sub(r"[^\w+]|_", "", fold(_unaccented(name)).translate(_SAME_SHAPES))


def _unaccented(name: str) -> str:
    return "".join(sign for sign in unicodedata.normalize("NFKD", name) if not unicodedata.combining(sign))
