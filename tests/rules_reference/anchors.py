"""Five anchors from STO 048, Appendix A, Book 1, typed from its tables.

Where a merged cell leaves the book open, the reading is that of the bundled passport, and is marked "merged".
"""

import math
from dataclasses import dataclass

CLASSES = ("B25", "B30", "B35", "B40", "B45", "B50", "B55", "B60")


@dataclass(frozen=True)
class Anchor:
    hef: float
    d: float
    d_nom: float
    h_min: float
    c_min: float
    s_min: float
    N_s: float
    V_s: float
    M0_s: float
    k: float
    l_f: float
    psi_c: float
    c_cr_sp: float
    C_N: tuple  # short-term, long-term
    C_V: tuple
    sleeve: bool = False
    N_p: float | None = None
    tau: float | None = None
    tau_uncracked: float | None = None
    s_cr_N: float | None = None
    gamma_Ns: float = 1.5
    gamma_Vs: float = 1.25
    gamma_N: float = 1.0  # γNc, γNp and γNsp, which these tables keep equal
    lambda_s: float = 1.0
    s_for_c_min: float = 0.0
    c_for_s_min: float = 0.0
    splitting_area: float | None = None
    pullout_limits_splitting: bool = False

    @property
    def d_shear(self):
        return self.d_nom if self.sleeve else self.d


def psi(concrete, values):
    return values[CLASSES.index(concrete["class"])]


def faz_ii_m12(given, concrete):
    """Tables 1.1 to 1.6."""
    hef, h, cracked, zinc = given["hef"], concrete["h"], concrete["cracked"], given["steel"] == "zinc"
    return Anchor(
        hef=hef,
        d=12,
        d_nom=12,
        h_min=max(100, hef + 13.5 + 5 + 30),  # merged
        c_min=55,
        s_min=50,
        splitting_area=40e3 if cracked else 54e3,
        N_s=43.2e3 if zinc else 44.3e3,
        N_p=20e3 if cracked else 22e3,
        psi_c=psi(concrete, (1, 1.12, 1.15, 1.26, 1.32, 1.41, 1.5, 1.58)),
        c_cr_sp=hef * (1.5 if h >= 140 else 2.1 if h > 100 else 2),  # merged
        pullout_limits_splitting=True,
        V_s=30.6e3 if zinc else 38.3e3,
        M0_s=92e3 if zinc else 100e3,
        k=3.1 if hef < 70 else 3.2,
        l_f=hef,
        C_N=(11.2e3, 2.5e3) if cracked else (16.7e3, 7.2e3),  # merged
        C_V=(3.8e3, 2.5e3) if zinc else (5.6e3, 6.3e3),
    )


def fh_ii_s_15(given, concrete):
    """Tables 2.1, 2.2, 2.4, 2.6 and 2.7."""
    cracked, zinc = concrete["cracked"], given["steel"] == "zinc"
    N_cont = 7.6e3 if cracked else 14.1e3
    return Anchor(
        hef=70,
        d=10,
        d_nom=15,
        sleeve=True,
        h_min=140,
        c_min=60 if cracked else 70,
        s_min=60 if cracked else 70,
        s_for_c_min=120 if cracked else 140,
        c_for_s_min=120 if cracked else 100,
        N_s=46.4e3 if zinc else 40.6e3,
        N_p=16e3 if cracked else None,
        psi_c=psi(concrete, (1, 1.1, 1.18, 1.26, 1.34, 1.41, 1.48, 1.55)),
        s_cr_N=210,
        c_cr_sp=160,
        V_s=59e3 if zinc else 43e3,
        M0_s=60e3 if zinc else 52e3,
        k=2,
        l_f=70,
        C_N=(N_cont / 1.0, N_cont / 1.6),
        C_V=(33.7e3 / 4.4, 33.7e3 / 6.6) if zinc else (24.6e3 / 3.7, 24.6e3 / 5.6),
    )


def ta_m_m10(_given, concrete):
    """Tables 4.1 to 4.5, for uncracked concrete only."""
    if concrete["cracked"]:
        return None
    return Anchor(
        hef=55,
        d=10,
        d_nom=15,
        h_min=110,
        c_min=70,
        s_min=110,
        N_s=46.4e3,
        N_p=20e3,
        psi_c=psi(concrete, (1, 1.1, 1.18, 1.26, 1.34, 1.41, 1.48, 1.55)),
        s_cr_N=220,
        c_cr_sp=165,
        V_s=19.2e3,
        M0_s=60e3,
        k=1.8,
        l_f=55,
        C_N=(7.9e3 / 1.2, 7.9e3 / 1.8),
        C_V=(11e3 / 3.1, 11e3 / 4.6),
    )


def threaded_rod(given, concrete, d, strengths, compliance, **rest):
    """What tables 10.1, 10.2 and 10.4 give for every mortar."""
    hef, h, stainless = given["hef"], concrete["h"], given["steel"] == "A4-70"
    N_s, V_s, M0_s = (1e3 * value for value in strengths[given["steel"]])
    return Anchor(
        hef=hef,
        d=d,
        d_nom=d,
        N_s=N_s,
        V_s=V_s,
        M0_s=M0_s,
        gamma_Ns=1.87 if stainless else 1.5,
        gamma_Vs=1.56 if stainless else 1.25,
        lambda_s=0.8,
        c_cr_sp=hef if h >= 2 * hef else 4.6 * hef - 1.8 * h if h > 1.3 * hef else 2.26 * hef,
        k=2,
        l_f=min(hef, 8 * d),
        C_N=tuple(math.pi * d * hef / c for c in compliance),  # 8.8
        **rest,
    )


def fis_v_m16(given, concrete):
    """Tables 10.1 to 10.4, 10.6 and 10.7, in regime IV."""
    if given["drilling"] == "diamond":
        return None
    cracked, dry = concrete["cracked"], given["hole"] == "dry"
    tau_uncracked, tau_cracked = (10, 6) if dry else (8.5, 5)
    return threaded_rod(
        given,
        concrete,
        d=16,
        strengths={"5.8": (79, 39, 166), "8.8": (126, 63, 266), "A4-70": (110, 55, 232)},
        compliance=(0.13, 0.3) if cracked else (0.1, 0.12),
        h_min=given["hef"] + 2 * 18,
        c_min=65,
        s_min=65,
        gamma_N=1 if dry else 1.2,
        tau=tau_cracked if cracked else tau_uncracked,
        tau_uncracked=tau_uncracked,
        psi_c=psi(concrete, (1, 1.05, 1.09, 1.12, 1.15, 1.19, 1.22, 1.26)),
        C_V=(10e3, 9.09e3),
    )


def fis_em_m12(given, concrete):
    """Tables 10.1 to 10.5 and 10.7, in regimes I and II."""
    cool, dry = given["temperature"] == "I", given["hole"] == "dry"
    tau_uncracked = (15 if cool else 14) if given["drilling"] == "hammer" else (13 if cool else 12)
    tau_cracked = 7.5 if cool and not dry else 7
    return threaded_rod(
        given,
        concrete,
        d=12,
        strengths={"5.8": (43, 21, 65), "8.8": (68, 34, 105), "A4-70": (59, 30, 92)},
        compliance=(0.09, 0.13),
        h_min=max(given["hef"] + 30, 100),
        c_min=55,
        s_min=55,
        gamma_N=1.2 if dry else 1.4,  # merged
        tau=tau_cracked if concrete["cracked"] else tau_uncracked,
        tau_uncracked=tau_uncracked,
        psi_c=psi(concrete, (1, 1.02, 1.03, 1.04, 1.06, 1.07, 1.08, 1.09)),
        C_V=(8.33e3, 5.56e3),
    )


PRODUCTS = {
    "FAZ II": faz_ii_m12,
    "FH II-S": fh_ii_s_15,
    "TA M": ta_m_m10,
    "FIS V + FIS A": fis_v_m16,
    "FIS EM + FIS A": fis_em_m12,
}


def anchor_for(job):
    """The job's anchor, or None where the book does not cover its conditions."""
    if job["concrete"]["class"] not in CLASSES:
        return None
    return PRODUCTS[job["anchor"]["product"]](job["anchor"], job["concrete"])
