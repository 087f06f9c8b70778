"""An amendment's id and text, in the form in which they are stored."""

import re
from collections.abc import Collection

from ankerlex.engine.files import decode
from ankerlex.engine.language.library import MAX_PACK_BYTES, PACK_TOO_LARGE
from ankerlex.engine.problems import Span, refuse
from ankerlex.engine.text import Text, shorten

_NAME = re.compile(r"[a-z0-9]([a-z0-9._-]{0,62}[a-z0-9])?")
_BAD_NAME = Text(
    "“{name}” cannot be an edition's id. Use up to 64 small Latin letters, digits, hyphens and points: sp513-2027.",
    "«{name}» не годится как имя редакции. Допустимы строчные латинские буквы, цифры, дефисы и точки, до 64 знаков: "
    "sp513-2027.",
)
_TAKEN = Text(
    "There is already an edition {name}, and it never changes. Give yours another id.",
    "Редакция {name} уже есть, и она не изменяется. Дайте своей другое имя.",
)


def check_name(name: str, taken: Collection[str], *place: Span) -> None:
    if not _NAME.fullmatch(name):
        raise refuse(_BAD_NAME.format(name=shorten(name)), *place)
    if name in taken:
        raise refuse(_TAKEN.format(name=name), *place)


def normal_text(text: str, name: str) -> str:
    """Typed text as it would be read back from a file, so that an exported edition keeps its hash."""
    data = text.encode("utf-8", "replace")
    if len(data) > MAX_PACK_BYTES:
        raise refuse(PACK_TOO_LARGE, field=name)
    return decode(b"\xef\xbb\xbf" + data, name)
