"""7.2: resistances in shear. Each mechanism gives a check for every anchor or row that it concerns."""

import math
from itertools import combinations

from shapely import LineString, box, union_all

from . import tension
from .fastening import FAR, GAMMA_BT, NO_FORCE, SIDES, Check
from .forces import holds, share


def steel(f, forces):
    """Formulas 7.33 to 7.36."""
    a = f.anchor
    plain = (a.lambda_s if len(f.points) > 1 else 1) * a.V_s / a.gamma_Vs
    for N, shear in zip(forces.N, forces.shears, strict=True):
        resistance = plain
        if f.lever_arm:
            f.paths.add("lever arm")
            resistance = min(plain, a.M0_s * max(1 - abs(N) / tension.steel(f), 0) / (f.lever_arm * a.gamma_Vs))
        yield Check(math.hypot(*shear), resistance)


def pryout_resistance(f, points, e, cell=None):
    """Formula 7.39."""
    cone = tension.cone(f, points, e, cell)
    return f.anchor.k * (min(cone, tension.bond(f, points, e, cell)) if f.anchor.tau else cone)


def own_cell(f, point):
    """Figure 7.6: halfway to the next row on each side."""
    low, high = [], []
    for axis, own in enumerate(point):
        halfway = [(other[axis] + own) / 2 for other in f.points]
        low.append(max((at for at in halfway if at < own), default=-FAR))
        high.append(min((at for at in halfway if at > own), default=FAR))
    return box(*low, *high)


def pryout(f, forces):
    opposed = any(one @ other < -NO_FORCE for one, other in combinations(forces.shears, 2))
    if opposed or f.plate.get("slots", "none") != "none":
        f.paths.add("pry-out anchor by anchor")
        for point, shear in zip(f.points, forces.shears, strict=True):
            yield Check(math.hypot(*shear), pryout_resistance(f, [point], (0, 0), own_cell(f, point)))
    else:
        V = math.hypot(*forces.V)
        # The point of the resultant's line that is nearest to the centre.
        e = (forces.T * forces.V[1] / V**2, forces.T * forces.V[0] / V**2)
        if forces.T:
            f.paths.add("eccentric pry-out")
        yield Check(V, pryout_resistance(f, f.points, e))


def edge_resistance(f, side, row, angle, e):
    """Formula 7.43."""
    a, axis = f.anchor, SIDES[side][0]
    c1 = f.distance(row, side)
    flanks = [other for other in SIDES if SIDES[other][0] != axis]
    c2 = [f.distance(row, flank) for flank in flanks]
    along = [point[1 - axis] for point in row]

    c = c1
    if f.concrete.get("reduced_edge_distance") and (f.h <= 1.5 * c1 or max(c2) <= 1.5 * c1):
        c = min(max(max(c2) / 1.5, f.h / 1.5, (max(along) - min(along)) / 3), c1)  # 7.52
        if c < c1:
            f.paths.add("reduced edge distance")
    face = LineString([(-f.reach[flanks[0]], 0), (f.reach[flanks[1]], 0)])
    width = (union_all([box(at - 1.5 * c, -1, at + 1.5 * c, 1) for at in along]) & face).length
    areas = width * min(f.h, 1.5 * c) / (4.5 * c**2)

    k3 = (2.0 if f.cracked else 2.8) if f.sto else (1.8 if f.cracked else 2.5)
    alpha, beta = 0.1 * math.sqrt(a.l_f / c1), 0.1 * (a.d_nom / c1) ** 0.2
    basic = k3 * a.d_nom**alpha * a.l_f**beta * math.sqrt(f.Rbn) * c1**1.5
    psi_s = min(0.7 + 0.3 * min(c2) / (1.5 * c1), 1)
    psi_h = max(math.sqrt(1.5 * c1 / f.h), 1)
    psi_alpha = 1 / math.hypot(math.cos(angle), 0.4 * math.sin(angle))
    psi_ec = 1 / (1 + e / (1.5 * c1))
    psi_re = {"none": 1, "bars": 1.2, "stirrups": 1.4}[f.concrete.get("edge_reinforcement", "none")]
    if psi_h > 1:
        f.paths.add("thin member at an edge")
    return basic / GAMMA_BT * areas * psi_s * psi_h * psi_alpha * psi_ec * psi_re


def edge(f, forces, side):
    """6.14 б and в, 6.15 and 6.17, at one edge."""
    axis, sign = SIDES[side]
    towards = max(sign * forces.V[axis], 0)
    shared = list(forces.V)
    shared[axis] -= sign * towards
    shears = dict(zip(f.points, share(f, *shared, forces.T), strict=True))
    for level in sorted({sign * point[axis] for point in f.points}, reverse=True):
        row = [point for point in f.points if sign * point[axis] == level]
        bears = holds(f, row[0], axis)
        normal = [sign * shears[point][axis] + bears * towards / len(row) for point in row]
        across = sum(max(V, 0) for V in normal)
        parallel = abs(sum(shears[point][1 - axis] for point in row))
        total = math.hypot(across, parallel)
        if total > NO_FORCE:
            if min(normal) < -NO_FORCE < NO_FORCE < max(normal):
                f.paths.add("a component is dropped")
            e = abs(sum(V * point[1 - axis] for V, point in zip(normal, row, strict=True))) / total
            yield Check(total, edge_resistance(f, side, row, math.atan2(parallel, across), e))
        if bears:
            return
        f.paths.add("row behind the slots")


def shear_checks(f, forces):
    if abs(forces.shears).max() <= NO_FORCE:
        return {}
    candidates = {
        "shear.steel": [check for check in steel(f, forces) if check.demand > NO_FORCE],
        "shear.pryout": list(pryout(f, forces)),
        "shear.edge": [check for side in f.near_edges for check in edge(f, forces, side)],
    }
    return {name: max(checks, key=lambda check: check.utilisation) for name, checks in candidates.items() if checks}
