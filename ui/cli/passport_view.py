"""Passports and lists of anchors, as the terminal shows them."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from ankerlex.catalog_db.files import vocabulary as words
from ankerlex.catalog_db.files.spelling import Spelling, marked
from ankerlex.catalog_db.search import Offer
from ankerlex.engine.passport import Passport, Revision
from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text, fold, listing, shorten
from ankerlex.ui.cli.terminal import Cell, Terminal
from ankerlex.ui.texts import REVISION_STATUSES

#: Room for the columns before the sizes, and for each size.
_LEAD_WIDTH, _SIZE_WIDTH = 50, 10


def show_offers(terminal: Terminal, offers: Sequence[Offer]) -> None:
    if not offers:
        terminal.say(Text("No anchor matches.", "Подходящих анкеров нет."))
        return

    def distinct(values: Iterable[str]) -> str:
        return ", ".join(dict.fromkeys(values))

    rows: list[list[Cell]] = []
    for (maker, product, kind), group in groupby(offers, lambda o: (o.manufacturer, o.product, o.type)):
        own = list(group)
        cracked = Text("yes", "да") if any(offer.cracked for offer in own) else Text("no", "нет")
        rows.append(
            [
                product,
                maker,
                words.TYPES.labels[kind],
                distinct(o.size for o in own),
                distinct(o.steel for o in own),
                cracked,
            ]
        )
    headings = [words.HEADER.labels[key] for key in ("product", "manufacturer", "type")]
    terminal.table(
        [*headings, Text("Sizes", "Размеры"), words.HEADER.labels["steel"], Text("Cracked", "Трещины")], rows
    )


def columns_of(passport: Passport, size: str) -> list[int]:
    columns = [column for column, own in enumerate(passport.sizes) if not size or fold(own.name) == fold(size)]
    if not columns:
        text = Text("{product} has no “{name}”.", "у {product} нет «{name}».").format(
            product=passport.product, name=shorten(size)
        )
        raise refuse(text + listing(dict.fromkeys(own.name for own in passport.sizes)), field="--size")
    return columns


def show_passport(terminal: Terminal, revision: Revision, columns: Sequence[int]) -> None:
    passport, spelling = revision.passport, Spelling(terminal.language)
    terminal.say((f"{passport.manufacturer} {passport.product}", "bold"), ", ", words.TYPES.labels[passport.type])
    stamp = Text("Revision {number} ({fingerprint}), {status}", "Редакция {number} ({fingerprint}), {status}")
    terminal.say(
        stamp.format(
            number=revision.number, fingerprint=revision.fingerprint, status=REVISION_STATUSES[revision.status]
        )
    )
    head = {"source": passport.source, "valid_from": passport.valid_from, "valid_until": passport.valid_until}
    for key, value in (head | {d: spelling.values(d, values) for d, values in passport.covers.items()}).items():
        if value:
            terminal.say(words.HEADER.labels[key], f": {value}")
    if passport.remark:
        terminal.say(passport.remark)
    if passport.regimes:
        terminal.say("")
        regimes = ([r.name, *map(spelling.number, (r.lowest, r.long_term, r.short_term))] for r in passport.regimes)
        terminal.table(list(words.REGIME_COLUMNS.labels.values()), regimes, [1, 2, 3])
    _values(terminal, passport, columns)
    terminal.say("")
    terminal.say(
        Text(
            "*) not decisive; - not permitted; empty: not stated.",
            "*) не является определяющим; - не допускается; пусто — не указано.",
        )
    )
    for note in passport.notes:
        printed = Text(" Printed: {it}.", " Напечатано: {it}.").format(it=note.printed) if note.printed else ""
        terminal.say(
            f"#{note.mark} (",
            words.NOTE_KINDS.labels[note.kind],
            "): ",
            terminal.words(note.text).rstrip("."),
            ".",
            printed,
        )
    if passport.rules:
        terminal.say("")
        terminal.say(passport.rules)


def _values(terminal: Terminal, passport: Passport, columns: Sequence[int]) -> None:
    """What all sizes share, then the sizes, as many abreast as the terminal has room for."""
    spelling = Spelling(terminal.language)
    headings = list(words.VALUE_COLUMNS.labels.values())
    leads = [
        (row, [row.parameter, spelling.unit(row.unit), spelling.conditions(row.when), marked(row.table, row.marks)])
        for row in passport.rows
    ]
    terminal.say("")
    terminal.table(headings, ([*lead, spelling.cell(row.cells[0])] for row, lead in leads if row.shared))
    abreast = max((terminal.width - _LEAD_WIDTH) // _SIZE_WIDTH, 1)
    for start in range(0, len(columns), abreast):
        shown = columns[start : start + abreast]
        depths = [
            "h_ef",
            spelling.unit("mm"),
            "",
            passport.depth_table,
            *(spelling.depths(passport.sizes[c]) for c in shown),
        ]
        rows = ([*lead, *(spelling.cell(row.cell(c)) for c in shown)] for row, lead in leads if not row.shared)
        terminal.say("")
        terminal.table(
            [*headings[:-1], *(passport.sizes[c].name for c in shown)], [depths, *rows], range(4, 4 + len(shown))
        )


def passport_as_data(terminal: Terminal, revision: Revision, columns: Sequence[int]) -> dict[str, Any]:
    passport = revision.passport
    sizes = [passport.sizes[column] for column in columns]
    return {
        **{key: getattr(passport, key) for key in ("manufacturer", "product", "type", "source", "covers", "rules")},
        **{key: str(day) if (day := getattr(passport, key)) else None for key in ("valid_from", "valid_until")},
        "remark": terminal.words(passport.remark),
        "revision": revision.number,
        "fingerprint": revision.fingerprint,
        "status": revision.status,
        "regimes": [
            {key: getattr(r, key) for key in ("name", "lowest", "long_term", "short_term")} for r in passport.regimes
        ],
        "sizes": [
            {"size": s.name, "min": s.hef_min, "max": s.hef_max, "max_included": s.max_included, "marks": s.marks}
            for s in sizes
        ],
        "values": [
            {
                **{key: getattr(row, key) for key in ("parameter", "unit", "when", "table", "marks")},
                "cells": [
                    {"kind": c.kind, "value": c.formula or c.number, "marks": c.marks} for c in map(row.cell, columns)
                ],
            }
            for row in passport.rows
        ],
        "notes": [
            {"mark": n.mark, "kind": n.kind, "printed": n.printed, "text": terminal.words(n.text)}
            for n in passport.notes
        ],
    }
