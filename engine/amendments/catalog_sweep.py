"""Made-up jobs over the whole catalog, loaded close to their limit, as the trials of an impact study."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from importlib.resources import files
from itertools import product
from typing import Any

import numpy as np

from ankerlex.engine.amendments.impact import Planned
from ankerlex.engine.amendments.trials import Trial
from ankerlex.engine.assessment import undecided
from ankerlex.engine.fitting import condition_words, fit
from ankerlex.engine.job import Loads, read_inputs
from ankerlex.engine.job_text import job_of
from ankerlex.engine.language.arrays import Value
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.run import Run
from ankerlex.engine.passport import Passport, Revision
from ankerlex.engine.selection.options import Filters
from ankerlex.engine.text import Text, joined

Setup = Mapping[str, Any]
#: The limit is sought among these multiples of a load, and then in finer steps below the first that fails.
_COARSE, _FINE = np.geomspace(2**-5, 2**14, 20), np.geomspace(0.5, 1, 71)
_NO_LOADS = Loads([], {})


def plan_sweep(revisions: Sequence[Revision], edition: Graph, products: Sequence[str] = ()) -> list[Planned]:
    """Every size in each set-up. The steels are taken in turn, and so are a size's embedments."""
    filters = Filters(products=products)
    filters.refuse_unknown([revision.passport for revision in revisions])
    plan: list[Planned] = []
    for revision in (r for r in revisions if filters.keeps("products", r.passport.product)):
        passport = revision.passport
        names = dict.fromkeys(size.name for size in passport.sizes)
        for turn, (name, setup) in enumerate(product(names, _definition()["setup"])):
            if values := next(_anchors(passport, name, setup, turn), None):
                state = condition_words("concrete", "cracked" if values["concrete.cracked"] else "uncracked")
                anchor = Text.same(f"{passport.product} {name} {values['anchor.steel']}")
                depth = Text("hef {hef} mm", "hef {hef} мм").format(hef=f"{values['anchor.hef']:g}")
                title = joined([anchor, depth, _words(setup), state])
                plan.append((title, partial(_trial, title, revision, values, setup, edition)))
    return plan


@cache
def _definition() -> Setup:
    return tomllib.loads(files("ankerlex.engine.amendments").joinpath("sweep.toml").read_text(encoding="utf-8"))


def _words(entry: Setup) -> Text:
    return Text(entry["en"], entry["ru"])


def _anchors(passport: Passport, name: str, setup: Setup, turn: int) -> Iterator[dict[str, Any]]:
    """The job's values for each way of using this size that the passport permits, the preferred one first."""

    def rotated(items: Sequence[Any], by: int) -> list[Any]:
        return [*items[by % len(items) :], *items[: by % len(items)]]

    columns = rotated([column for column, size in enumerate(passport.sizes) if size.name == name], turn)
    states = [state for state in setup["concrete"] if state in passport.covers["concrete"]]
    for state, column, steel in product(states, columns, rotated(passport.covers["steel"], turn + turn // 2)):
        size, bans = passport.sizes[column], passport.bans(column)
        for setting in passport.settings(steel=steel, concrete=state):
            if not any(ban.holds_in(setting) for ban in bans):
                values = {
                    f"anchor.{k}": setting[k] for k in ("steel", "drilling", "hole", "temperature") if k in setting
                }
                values |= {"anchor.product": passport.product, "anchor.size": name, "concrete.class": setting["class"]}
                yield {
                    **values,
                    "anchor.hef": (size.hef_min + size.hef_max) / 2,
                    "concrete.cracked": state == "cracked",
                }


def _trial(title: Text, revision: Revision, values: Mapping[str, Any], setup: Setup, edition: Graph) -> Trial:
    values = {**values, **setup.get("values", {})}
    given, _ = read_inputs(job_of(edition.pack.id, values, []), edition, _NO_LOADS)
    fitting = fit(revision, edition, given)
    nodes = fitting.graph.nodes
    lengths: dict[str, float] = {}
    for name, terms in setup["lengths"].items():
        run = Run(given | fitting.values | lengths)
        lengths[name] = float(
            np.nanmax([0, *(times * run.get(nodes[of]) for of, times in terms.items() if of in nodes)])
        )
    job = job_of(edition.pack.id, values | lengths, [])
    loads = {
        f"load.{key}": np.array([load.get(key, 0) * nodes[f"load.{key}"].unit.size for load in setup["load"]])
        for key in {key for load in setup["load"] for key in load} - {"ru", "en"}
        if f"load.{key}" in nodes
    }
    limits = _limits(fitting.graph, given | fitting.values | lengths, loads)
    levels = _definition()["levels"]
    scale = np.outer(limits, levels)
    cases = tuple(_words(load) + Text.same(f" {level:.0%}") for load in setup["load"] for level in levels)
    columns = {name: (column[:, None] * scale).ravel() for name, column in loads.items()}
    return Trial(title, job, revision, Loads([case.en for case in cases], columns), cases)


def _limits(graph: Graph, values: Mapping[str, object], loads: Mapping[str, Value]) -> Value:
    """For each load, its largest multiple that passes, to 1%; or 1 where none does."""

    def passing(scale: Value) -> Value:
        """How many steps along each row pass before the first that does not."""
        run = Run({**values, **{name: (load[:, None] * scale).ravel() for name, load in loads.items()}}, scale.size)
        fails = np.any([undecided(graph, run), *(check.outcome(run).failed for check in graph.checks)], axis=0)
        return np.cumprod(~fails.reshape(scale.shape), axis=1).sum(axis=1)

    count = len(next(iter(loads.values())))
    steps = passing(np.tile(_COARSE, (count, 1)))
    above = _COARSE[np.minimum(steps, len(_COARSE) - 1)]
    return np.where(steps > 0, above * _FINE[np.maximum(passing(np.outer(above, _FINE)), 1) - 1], 1.0)
