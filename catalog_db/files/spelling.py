"""How a passport's cells are written: by key in the text format, by label for people."""

import unicodedata
from dataclasses import dataclass

from ankerlex.catalog_db.files.vocabulary import CHOICES, DIMENSION_WORDS, TRUTHS, Words
from ankerlex.engine.language.units import known_unit
from ankerlex.engine.passport import Cell, Conditions, Size
from ankerlex.engine.text import Language

_SIGNS = {"not_decisive": "*)", "not_permitted": "-", "not_stated": ""}


def marked(text: str, marks: tuple[str, ...]) -> str:
    return " ".join([text, *(f"#{mark}" for mark in marks)]).strip()


@dataclass(frozen=True)
class Spelling:
    """With no language, words are written as their keys."""

    language: Language | None = None

    def word(self, words: Words, key: str) -> str:
        return words.labels[key].into(self.language) if self.language else key

    def number(self, value: float) -> str:
        digits = repr(value).removesuffix(".0")
        return digits.replace(".", ",") if self.language == "ru" else digits

    def unit(self, name: str) -> str:
        """With no raised digits, which Windows-1251 lacks."""
        return unicodedata.normalize("NFKC", known_unit(name).name.into(self.language or "en"))

    def values(self, dimension: str, values: tuple[str, ...]) -> str:
        return ", ".join(self.word(CHOICES[dimension], v) if dimension in CHOICES else v for v in values)

    def conditions(self, when: Conditions) -> str:
        def one(dimension: str) -> str:
            name = "" if dimension == "concrete" else self.word(DIMENSION_WORDS, dimension).lower() + " = "
            return name + self.values(dimension, when[dimension])

        return "; ".join(map(one, when))

    def cell(self, cell: Cell) -> str:
        if cell.number is not None:
            text = self.number(cell.number)
        else:
            text = self.word(TRUTHS, cell.kind) if cell.kind in ("yes", "no") else _SIGNS.get(cell.kind, cell.formula)
        return marked(text, cell.marks)

    def depths(self, size: Size) -> str:
        return marked(self.number(size.hef_min) if size.hef_min == size.hef_max else size.depths, size.marks)
