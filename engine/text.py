"""Text in two languages, and names matched the way people type them."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Language = Literal["ru", "en"]

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТУХІ×‐‑–—−,", "ABEKMHOPCTYXIX-----.", "Ø⌀∅")
#: The Russian interface shows the steel `zinc` as «оцинк.», so people type that.
_ZINC = {word.translate(_LOOK_ALIKES) for word in ("ОЦИНК", "ОЦИНК.", "ОЦИНКОВАННАЯ")}
_SAME_SHAPES = str.maketrans("АВЕКМНОРСТХІасеорхм×–—", "ABEKMHOPCTXIaceopxMx--")


@dataclass(frozen=True, slots=True)
class Text:
    """The same words in English and in Russian."""

    en: str
    ru: str

    @classmethod
    def same(cls, words: str) -> "Text":
        return cls(words, words)

    def into(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def format(self, **values: object) -> "Text":
        """Fill `{name}` fields; a value that is itself a `Text` is taken in the matching language."""

        def fill(language: Language) -> str:
            def value(match: re.Match[str]) -> str:
                found = values.get(match[1], match[0])
                return found.into(language) if isinstance(found, Text) else str(found)

            return FIELD.sub(value, self.into(language))

        return Text(fill("en"), fill("ru"))

    def __add__(self, other: "Text") -> "Text":
        return Text(self.en + other.en, self.ru + other.ru)

    def __bool__(self) -> bool:
        return bool(self.en or self.ru)


EMPTY = Text("", "")
FIELD = re.compile(r"\{([A-Za-z_][\w.]*)\}")


def joined(parts: Iterable[Text], separator: str = ", ") -> Text:
    items = list(parts)
    return Text(separator.join(p.en for p in items), separator.join(p.ru for p in items))


def fold(name: str) -> str:
    """A key that ignores case, spacing, Cyrillic look-alike letters and the decimal mark."""
    plain = unicodedata.normalize("NFKC", name).upper().translate(_LOOK_ALIKES)
    key = "".join(c for c in plain if not c.isspace() and unicodedata.category(c) != "Cf")
    return "ZINC" if key in _ZINC else key


def latin(designation: str) -> str:
    """`М12` typed in Cyrillic as `M12`. A word with any other Cyrillic letter stays as it is."""
    converted = designation.translate(_SAME_SHAPES)
    return converted if converted.isascii() else designation


def match(name: str, options: Iterable[str]) -> str | None:
    """The option that `name` spells, if any."""
    key = fold(name)
    return next((option for option in options if fold(option) == key), None)


def suggest(name: str, options: Iterable[str]) -> Text:
    """A sentence that offers the nearest options, to follow another; empty if none is near."""
    by_key: dict[str, list[str]] = {}
    for option in options:
        by_key.setdefault(fold(option), []).append(option)
    key = fold(name[:100])
    near = [key] if key in by_key else difflib.get_close_matches(key, by_key, n=3, cutoff=0.65)
    names = ", ".join(option for k in near for option in by_key[k])
    return Text(f" Did you mean {names}?", f" Возможно, имелось в виду: {names}.") if names else EMPTY


def listing(options: Iterable[str]) -> Text:
    """A sentence that lists what is allowed, to follow another."""
    names = ", ".join(options)
    return Text(f" Possible values: {names}.", f" Возможные значения: {names}.")


def shorten(value: object, limit: int = 60) -> str:
    """A user's value as it is quoted in a message."""
    words = " ".join(str(value).split())
    return words if len(words) <= limit else words[: limit - 1] + "…"


def number_text(value: float, digits: int = 4) -> Text:
    """A number to `digits` significant figures, whole part kept, with each language's decimal mark."""
    if math.isnan(value):
        return Text.same("?")
    if math.isinf(value):
        return Text.same("∞" if value > 0 else "-∞")
    whole = 10 ** (digits - 1) <= abs(value) < 1e15
    words = f"{value:.0f}" if whole else f"{value + 0.0:.{digits}g}"
    return Text(words, words.replace(".", ","))
