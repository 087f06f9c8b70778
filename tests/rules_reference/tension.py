"""7.1: resistances in tension."""

import math

from shapely import box, union_all

from .fastening import GAMMA_BT, NO_FORCE, Check, spacings_of


def group_factor(f, points, e, s_cr, hef, cell=None):
    """A/A⁰ · ψs,N · ψre,N · ψec,N, by formulas 7.11 to 7.14. A cell cuts the area as in figure 7.6."""
    c_cr = s_cr / 2
    area = union_all([box(x - c_cr, y - c_cr, x + c_cr, y + c_cr) for x, y in points]) & f.member
    if cell is not None:
        area &= cell
    if area.area < 0.999 * area.envelope.area and area.geom_type == "Polygon":
        f.paths.add("area is no rectangle")
    psi_s = min(0.7 + 0.3 * min(f.distances(points)) / c_cr, 1)
    psi_re = min(0.5 + hef / 200, 1) if f.concrete["dense_reinforcement"] else 1
    psi_ec = math.prod(1 / (1 + 2 * abs(along) / s_cr) for along in e)
    return area.area / s_cr**2 * psi_s * psi_re * psi_ec


def basic_cone(f, hef):
    """Formula 7.10."""
    k1 = (8.4 if f.cracked else 11.8) if f.sto else (7.9 if f.cracked else 11.3)
    return k1 * math.sqrt(f.Rbn) * hef**1.5


def cone(f, points, e, cell=None):
    """Formula 7.9 with γNc = 1."""
    hef = f.anchor.hef
    s_cr = f.anchor.s_cr_N or 3 * hef
    close = [c for c in f.distances(points) if c <= s_cr / 2]
    if len(close) >= 3 and cell is None:
        reduced = min(max(max(close) / 1.5, max(spacings_of(points), default=0) / 3), hef)  # 7.17
        if reduced < hef:
            f.paths.add("reduced embedment")
        hef, s_cr = reduced, s_cr * reduced / hef
    return basic_cone(f, hef) / GAMMA_BT * group_factor(f, points, e, s_cr, hef, cell)


def bond(f, points, e, cell=None):
    """Formula 7.24 with γNp = 1."""
    a, root_n = f.anchor, math.sqrt(len(points))
    s_cr = min(7.3 * a.d_nom * math.sqrt(a.tau_uncracked), 3 * a.hef)
    psi_g = 1
    if spacings := spacings_of(points):
        k2 = 2.7 if f.cracked else 3.7
        psi_g0 = max(root_n - (root_n - 1) * (a.d_nom * a.tau * a.psi_c / (k2 * math.sqrt(a.hef * f.Rbn))) ** 1.5, 1)
        psi_g = max(psi_g0 - math.sqrt(sum(spacings) / len(spacings) / s_cr) * (psi_g0 - 1), 1)
    if psi_g > 1:
        f.paths.add("group effect in bond")
    basic = math.pi * a.d_nom * a.hef * a.tau
    return basic / GAMMA_BT * a.psi_c * psi_g * group_factor(f, points, e, s_cr, a.hef, cell)


def splitting(f, points, e):
    """Formula 7.20, or None where 7.1.4.4 waives it."""
    a = f.anchor
    far = min(f.distances(points)) >= a.c_cr_sp * (1.2 if len(points) > 1 else 1)
    if (far and f.h >= 2 * a.hef) or f.concrete.get("splitting_reinforcement"):
        return None
    basic = basic_cone(f, a.hef)
    if a.pullout_limits_splitting and a.N_p * math.sqrt(f.gamma_t) < basic:
        f.paths.add("pull-out limits splitting" if f.gamma_t == 1 else "pull-out limits splitting in heat")
        basic = a.N_p * math.sqrt(f.gamma_t)
    psi_h = (min(f.h, 2 * a.hef) / a.h_min) ** (2 / 3)
    return basic / GAMMA_BT * group_factor(f, points, e, 2 * a.c_cr_sp, a.hef) * psi_h / a.gamma_N


def steel(f):
    """Formula 7.3."""
    return f.anchor.N_s / f.anchor.gamma_Ns


def tension_checks(f, forces):
    a = f.anchor
    pulled = {point: N for point, N in zip(f.points, forces.N, strict=True) if N > NO_FORCE}
    if not pulled:
        return {}
    if len(pulled) < len(f.points):
        f.paths.add("part of the group in tension")
    points, total, largest = list(pulled), sum(pulled.values()), max(pulled.values())
    e = [sum(point[axis] * (N / total - 1 / len(pulled)) for point, N in pulled.items()) for axis in (0, 1)]
    checks = {
        "tension.steel": Check(largest, steel(f)),
        "tension.cone": Check(total, cone(f, points, e) / a.gamma_N),
    }
    if a.N_p:
        checks["tension.pullout"] = Check(largest, a.N_p * a.psi_c * math.sqrt(f.gamma_t) / (GAMMA_BT * a.gamma_N))
    if a.tau:
        checks["tension.bond"] = Check(total, bond(f, points, e) / a.gamma_N)
    if resistance := splitting(f, points, e):
        checks["tension.splitting"] = Check(total, resistance)
    return checks
