"""The fastening and the loads that the speed benchmarks share."""

import tempfile

import numpy as np

from ankerlex.catalog_db.catalog import Catalog
from ankerlex.engine.job import Loads, job_from

#: Four anchors with three near edges; the plate is that of the structuralcodes comparison.
JOB = {
    "anchor": {"product": "FAZ II", "size": "M16", "steel": "zinc", "hef": 85},
    "concrete": {"class": "B25", "h": 500},
    "layout": {"nx": 2, "ny": 2, "sx": 200, "sy": 200},
    "edges": {"x_pos": 150, "y_neg": 200, "y_pos": 250},
    "plate": {"bx": 300, "by": 300, "t": 16},
}
#: Each load is uniform within this many kN or kN·m of zero.
SPREAD = {"N": 12, "Vx": 5, "Vy": 5, "Mx": 1.5, "My": 1.5, "T": 0.4}


def job():
    return job_from(JOB)


def published():
    """The bundled passports, from a catalog of their own."""
    with tempfile.TemporaryDirectory() as folder, Catalog(f"{folder}/catalog.db") as catalog:
        return catalog.published()


def passport():
    return next(revision for revision in published() if revision.passport.product == JOB["anchor"]["product"])


def random_table(count: int) -> np.ndarray:
    """A row for each case, in kN and kN·m."""
    return np.random.default_rng(513).uniform(-1, 1, (count, len(SPREAD))) * list(SPREAD.values())


def random_loads(count: int) -> Loads:
    columns = zip(SPREAD, random_table(count).T, strict=True)
    in_base_units = {f"load.{name}": column * (1e3 if name[0] in "NV" else 1e6) for name, column in columns}
    return Loads([str(number) for number in range(1, count + 1)], in_base_units)
