"""One job with one load case, from its scope to its verdict."""

import math
from typing import NamedTuple

from . import tension
from .detailing import detailing_holds
from .fastening import NO_FORCE, Check, Fastening, OutOfScope
from .forces import Forces
from .shear import shear_checks


class Outcome(NamedTuple):
    verdict: str
    checks: dict
    anchors: list  # x, y, N, Vx, Vy
    detailing_holds: bool
    paths: set


def require_scope(f, forces):
    conditions = f.conditions
    limits = {
        "seismicity": not f.sto and conditions.get("seismicity", 0) >= 7,
        "dynamic loads": f.sto and conditions.get("dynamic"),
        "class KC-3": f.sto and conditions.get("importance") == "KC-3" and not conditions.get("agreed"),
        "heat": conditions.get("t_short", 0) > 50 and "gamma_t" not in conditions,
        "three in a row at an edge": forces.sheared and f.near_edges and max(f.counts) > 2,
        "oversize holes": forces.sheared and len(f.points) > 1 and f.oversize and not f.plate.get("filled"),
    }
    for name, exceeded in limits.items():
        if exceeded:
            raise OutOfScope(name)


def interaction(checks):
    """7.3."""
    beta_N, beta_V = (
        max((check.utilisation for name, check in checks.items() if name.startswith(kind)), default=0)
        for kind in ("tension.", "shear.")
    )
    return Check(min(beta_N**1.5 + beta_V**1.5, (beta_N + beta_V) / 1.2), 1)


def displacement(f, load):
    """Section 8."""
    short = load.get("short", load)
    moves = []
    for service, C_N, C_V in zip((short, load.get("long", short)), f.anchor.C_N, f.anchor.C_V, strict=True):
        forces = Forces(f, service)
        sway = 1 / C_V + f.free_length**3 / ((12 if f.clamped else 3) * f.EI)
        moves += [math.hypot(N / C_N, *shear * sway) for N, shear in zip(forces.N, forces.shears, strict=True)]
    return Check(max(moves), f.job["displacement"]["limit"])


def calculate(job):
    """Only checks with a demand are given: the rest are waived or not checked."""
    (load,) = job["load"]
    try:
        f = Fastening(job)
        forces = Forces(f, load)
        require_scope(f, forces)
        checks = tension.tension_checks(f, forces) | shear_checks(f, forces)
        checks["interaction"] = interaction(checks)
        if "displacement" in job:
            checks["displacement"] = displacement(f, load)
    except OutOfScope as reason:
        return Outcome("out_of_scope", {}, [], False, {str(reason)})
    if forces.plate.compression > NO_FORCE:
        checks["plate.bearing"] = forces.plate.bearing()
    if "profile" in job:
        checks["plate.bending"] = forces.plate.bending()
    if min(forces.N) < -NO_FORCE:
        euler = math.pi**2 * f.EI / (f.free_length * (1 if f.clamped else 2)) ** 2
        checks["standoff.compression"] = Check(-min(forces.N), tension.steel(f) / (1 + f.anchor.N_s / euler))
    checks = {name: check for name, check in checks.items() if check.demand > 1e-9}
    passes = detailing_holds(f) and all(check.utilisation <= 1 for check in checks.values())
    anchors = [(*point, N, *shear) for point, N, shear in zip(f.points, forces.N, forces.shears, strict=True)]
    return Outcome("pass" if passes else "fail", checks, anchors, detailing_holds(f), f.paths)
