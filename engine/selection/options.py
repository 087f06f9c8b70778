"""What a search chooses from: each size of each product in each steel, at each embedment."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ankerlex.engine.choices import depths
from ankerlex.engine.fitting import Fitting, fit
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.inputs import Plain
from ankerlex.engine.language.run import Run
from ankerlex.engine.passport import Passport, Revision
from ankerlex.engine.problems import Problems, refuse
from ankerlex.engine.text import Text, fold, listing, shorten, suggest

#: A variable embedment is tried at both ends of its range and at each multiple of this many mm.
STEP = 5.0
#: The keys of `[anchor]` that describe the site and not the anchor, and so hold for every candidate.
SITE = ("drilling", "hole")


@dataclass(frozen=True)
class Filters:
    """Each lists what to keep; an empty one keeps everything. A maker or product matches by any part of its name."""

    types: Sequence[str] = ()
    makers: Sequence[str] = ()
    products: Sequence[str] = ()
    steels: Sequence[str] = ()
    sizes: Sequence[str] = ()

    def keeps(self, kind: str, name: str) -> bool:
        wanted = getattr(self, kind)
        return not wanted or any(_matches(kind, word, name) for word in wanted)

    def refuse_unknown(self, passports: Sequence[Passport]) -> None:
        """A mistyped filter must not read as "nothing passes"."""
        problems = Problems()
        for kind, names in on_offer(passports).items():
            for word in getattr(self, kind):
                if not any(_matches(kind, word, name) for name in names):
                    text = Text("the catalog has no “{name}”.", "в каталоге нет «{name}».").format(name=shorten(word))
                    problems.add(text + (suggest(word, names) or listing(names)), field=kind.removesuffix("s"))
        problems.raise_any()


def on_offer(passports: Sequence[Passport]) -> dict[str, list[str]]:
    """For each field of `Filters`, the values that some passport has."""
    found: dict[str, Iterable[str]] = {
        "types": (passport.type for passport in passports),
        "makers": (passport.manufacturer for passport in passports),
        "products": (passport.product for passport in passports),
        "steels": (steel for passport in passports for steel in passport.covers["steel"]),
        "sizes": (size.name for passport in passports for size in passport.sizes),
    }
    return {kind: list(dict.fromkeys(names)) for kind, names in found.items()}


def _matches(kind: str, word: str, name: str) -> bool:
    return fold(word) in fold(name) if kind in ("makers", "products") else fold(word) == fold(name)


@dataclass(frozen=True, eq=False)
class Option:
    """A column of a passport in one steel. Options that share a `line` are one anchor, at rising `depths`."""

    fitting: Fitting
    depths: Sequence[float]
    diameter: float
    line: tuple[str, str, str, float | None]
    values: Mapping[str, Plain]

    def anchor(self, hef: float, job: Mapping[str, Plain]) -> dict[str, Any]:
        """The `[anchor]` table of a job."""
        name, size, steel, _ = self.line
        site = {key: job[f"anchor.{key}"] for key in SITE if f"anchor.{key}" in job}
        return {"product": name, "size": size, "steel": steel, "hef": hef} | site


def options(revision: Revision, edition: Graph, job: Mapping[str, Plain], filters: Filters) -> Iterator[Option]:
    """Those that the filters keep and that the passport permits in the job's concrete and holes."""
    passport = revision.passport
    about = {"types": passport.type, "makers": passport.manufacturer, "products": passport.product}
    if not all(filters.keeps(kind, name) for kind, name in about.items()):
        return
    sizes = sorted((size for size in passport.sizes if filters.keeps("sizes", size.name)), key=lambda s: s.hef_min)
    for size, steel in product(sizes, (steel for steel in passport.covers["steel"] if filters.keeps("steels", steel))):
        named: dict[str, Plain] = {
            "anchor.product": passport.product,
            "anchor.size": size.name,
            "anchor.steel": steel,
            "anchor.hef": size.hef_min,
        }
        fitting = fit(revision, edition, {**job, **named})
        if not fitting.refusals:
            values = named | fitting.values
            diameter = values.get("d") or Run({**job, **values}).get(fitting.graph.nodes["d"])
            if not math.isfinite(diameter := float(diameter)):
                raise refuse(Text("the passport does not state d.", "в паспорте не указан d."), field=passport.product)
            line = (passport.product, size.name, steel, size.hef_min if size.hef_min == size.hef_max else None)
            yield Option(fitting, depths(size, STEP), diameter, line, values)
