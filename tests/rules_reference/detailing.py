"""5.4: the least thickness, edge distance and spacing of the passport."""

import math

from .fastening import spacings_of


def detailing_holds(f):
    a = f.anchor
    c, s = min(f.edges.values(), default=math.inf), min(spacings_of(f.points), default=math.inf)
    if f.h < a.h_min or c < a.c_min or s < a.s_min:
        return False
    if c < a.c_for_s_min and s < a.s_for_c_min:
        return False
    if a.splitting_area:  # table 1.2.1
        return a.splitting_area < (3 * c + min(s, 3 * c)) * min(a.hef + 1.5 * c, f.h)
    return True
