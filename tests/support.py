"""Helpers that tests in several folders share."""

import copy
import functools
import tomllib
from pathlib import Path

import numpy as np

from ankerlex.catalog_db.bundled import bundled_files, read_bundled
from ankerlex.engine.check import check_job
from ankerlex.engine.editions import open_library
from ankerlex.engine.job import Loads, job_from
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.language.library import Library
from ankerlex.engine.natives import NATIVES
from ankerlex.engine.passport import Revision
from ankerlex.engine.problems import Source
from ankerlex.engine.text import fold

ROOT = Path(__file__).parent.parent
BRACKET = ROOT / "examples" / "bracket.toml"

#: A small passport with round numbers, for tests that must not depend on the bundled data.
SAMPLE = """\
[passport]
format       | 1
manufacturer | Example
product      | EX 1
type         | torque_controlled
source       | Passport 12-34
steel        | 8.8, A4
concrete     | cracked, uncracked
class        | B25, B30
drilling     | hammer
hole         | dry

[values]
parameter | unit  | when        | table | all | M10  | M12
h_ef      | mm    |             | 1     |     | 60   | 70..100
d         | mm    |             | 1     |     | 10   | 12
d_nom     | mm    |             | 1     | d
h_min     | mm    |             | 1     | max(2 * h_ef, 130 mm)
c_min     | mm    |             | 1     |     | 50   | 60
s_min     | mm    |             | 1     |     | 50   | 60
N_n_s     | kN    | steel = 8.8 | 2     |     | 45   | 67.5 #a
N_n_s     | kN    | steel = A4  | 2     |     | 40.5 | -
gamma_Ns  |       |             | 2     | 1.5
N_n_p     | kN    | cracked     | 2     |     | 12   | 18
N_n_p     | kN    | uncracked   | 2     |     | 21   | *)
psi_c     |       | class = B25 | 2     | 1
psi_c     |       | class = B30 | 2     | 1.1
gamma_Np  |       |             | 2     | 1
gamma_Nc  |       |             | 2     | 1
gamma_Nsp |       |             | 2     | 1
c_cr_sp   | mm    |             | 2     | 2 * h_ef
s_cr_sp   | mm    |             | 2     | 2 * c_cr_sp
V_n_s     | kN    |             | 3     |     | 20   | 30
M0_n_s    | N*m   |             | 3     |     | 50   | 90
gamma_Vs  |       |             | 3     | 1.25
lambda_s  |       |             | 3     | 1
k_cp      |       |             | 3     | 2
gamma_Vcp |       |             | 3     | 1
gamma_Vc  |       |             | 3     | 1
l_f       | mm    |             | 3     | h_ef
C_N_0     | kN/mm |             | 4     |     | 10   | 12 #b
C_N_inf   | kN/mm |             | 4     |     | 5    | 6
C_V_0     | kN/mm |             | 4     |     | 4    | 5
C_V_inf   | kN/mm |             | 4     |     | 2    | 2.5

[notes]
mark | kind       | printed | en                | ru
a    | correction | 675     | The point is lost | Потеряна запятая
b    | uncertain  |         | Hard to read      | Плохо читается
"""


@functools.cache
def bundled():
    """The bundled passports by folded product name, with no database in between."""
    passports = (read_bundled(name, data) for name, data in bundled_files().items())
    return {fold(passport.product): passport for passport in passports}


def bracket(**changes):
    """The worked example as a mapping. A table given is merged in, and None removes a key or table."""
    job = copy.deepcopy(tomllib.loads(BRACKET.read_text(encoding="utf-8")))
    for name, change in changes.items():
        merged = {**job.get(name, {}), **change} if isinstance(change, dict) else change
        job[name] = {k: v for k, v in merged.items() if v is not None} if isinstance(merged, dict) else merged
    return {name: table for name, table in job.items() if table is not None}


def published(passport):
    return Revision(passport, 1, "0" * 12, "published", "", None)


def check(job, code=None, passport=None, library=None, **options):
    """Checks a job against a bundled passport, or the one given."""

    def find(product, _pin):
        return published(passport or bundled()[fold(product)])

    return check_job(job_from(job), library or open_library(), find, code, **options)


def random_loads(count, scale=1.0, seed=0, supports=None):
    """All six loads, either way, of a size that suits four M12 anchors."""
    random = np.random.default_rng(seed)
    spread = {"N": 12e3, "Vx": 5e3, "Vy": 5e3, "Mx": 1.5e6, "My": 1.5e6, "T": 4e5}
    columns = {f"load.{name}": random.uniform(-1, 1, count) * most * scale for name, most in spread.items()}
    return Loads([f"C{number}" for number in range(count)], columns, supports)


def graph(*texts) -> Graph:
    """The last of some rule packs; a lone text needs no header."""
    texts = [text if "edition " in text else text + "\nedition test" for text in texts]
    library = Library([[(Source(f"pack{i}/a.rules", text),) for i, text in enumerate(texts)]], NATIVES)
    return library.graph(library.names[-1])


#: An amendment that gives another name to a value which bundled passports use.
RENAMING = """
remove N0_n_c_ef
N0_c_full [kN] = N0_n_c with (h_ef_N = h_ef)
replace passport N0_sp [kN] above 0 default N0_c_full"""


def amendment(text, name="my-1", base="sp513-2022"):
    """The files of a pack that extends `base`."""
    return (Source(f"{name}/a.rules", f"edition {name} extends {base}\n{text}\n"),)


def guide_blocks(kind):
    """The code blocks of one kind in the walk-through for standards staff."""
    parts = (ROOT / "docs/amending.md").read_text(encoding="utf-8").split("```")[1::2]
    return [part.partition("\n")[2] for part in parts if part.partition("\n")[0] == kind]
