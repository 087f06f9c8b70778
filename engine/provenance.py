"""What a result must say about where its rules came from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from ankerlex.engine.language.library import Layer, Library, Publication, digests_of
from ankerlex.engine.result import Message
from ankerlex.engine.text import Text

if TYPE_CHECKING:
    from ankerlex.engine.calc import Calculation

_UNUSED = Text(
    "The rules in the folder ({packs}) were not used: the edition is {code}. Choose one with --code.",
    "Правила из папки ({packs}) не использованы: выбрана редакция {code}. Укажите нужную в --code.",
)
_NOT_BUNDLED = Text("{id} is read from the folder, not from the program.", "{id} взят из папки, а не из программы.")
_NOT_PUBLISHED = Text(
    "{id} is read from the folder, and differs from the published text.",
    "{id} взят из папки и отличается от опубликованного текста.",
)
_PUBLISHED = Text(
    "The edition {id} has the effective date {effective}. Published on {day} by {author}: {note}",
    "Дата введения редакции {id} — {effective}. Опубликована {day}, автор — {author}: {note}",
)
_EARLY = Text("The edition {id} takes effect only on {effective}.", "Редакция {id} вступает в силу только {effective}.")
_WITHDRAWN = Text("The edition {id} has been withdrawn: {withdrawn}", "Редакция {id} отозвана: {withdrawn}")
_OLDER_BASE = Text(
    "{code} was published on another text of {id} than this release has, and lacks any correction made since. "
    "See: rules diff {id} {code}",
    "Редакция {code} опубликована на основе иного текста {id}, чем в этой версии программы, и не содержит "
    "исправлений, внесённых позже. См.: rules diff {id} {code}",
)


def about_rules(library: Library, code: str, today: date | None = None) -> Iterator[Message]:
    layers = library.layers(code)
    names = [layer.header.id for layer in layers]
    digests = dict(zip(names, digests_of([x.sources for x in layers]), strict=True)) if library.publications else {}
    published = [p for name in digests if (p := library.publications.get(name)) and p.digest == digests[name]]
    yield from _about_folders(library, layers, published)
    for publication in published:
        yield from _about_publication(publication, today or date.today())
    for layer in layers[names.index(published[0].id) :] if published else ():
        shipped = library.groups[0].get(name := layer.header.id)
        if shipped and not layer.reads_as(shipped):
            yield Message("rules.older_base", "warning", "", _OLDER_BASE.format(code=published[0].id, id=name))


def with_provenance(calculation: "Calculation", library: Library) -> "Calculation":
    found = (m for m in about_rules(library, calculation.code) if m.level == "warning" and m.id != "rules.unused")
    return replace(calculation, warnings=(*calculation.warnings, *found))


def _about_folders(library: Library, layers: Sequence[Layer], published: Sequence[Publication]) -> Iterator[Message]:
    """Rules from a folder must be neither silently ignored nor silently taken for the official ones."""
    bundled, *folders = library.groups
    for packs in folders:
        used = [name for name, layer in packs.items() if layer in layers]
        if not used:
            yield Message(
                "rules.unused", "warning", "", _UNUSED.format(packs=", ".join(packs), code=layers[0].header.id)
            )
        for name in used:
            if name in bundled:
                yield Message("rules.replaced", "warning", "", _NOT_BUNDLED.format(id=name))
            elif name in library.publications and library.publications[name] not in published:
                yield Message("rules.replaced", "warning", "", _NOT_PUBLISHED.format(id=name))


def _about_publication(publication: Publication, today: date) -> Iterator[Message]:
    facts = vars(publication) | {"day": publication.created.date()}
    if publication.withdrawn:
        yield Message("rules.withdrawn", "warning", "", _WITHDRAWN.format(**facts))
    if publication.effective > today:
        yield Message("rules.not_yet_effective", "warning", "", _EARLY.format(**facts))
    yield Message("rules.published", "note", "", _PUBLISHED.format(**facts))
