"""Seeded random jobs for the five reference anchors."""

import random

from .anchors import CLASSES, anchor_for
from .fastening import SIDES


class Dice(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def length(self, low, high):
        """Short lengths are as likely as long ones. Some are round, so that they land on the standard's limits."""
        value = low * (high / low) ** self.random()
        return 5 * round(value / 5) if self.chance(0.5) else round(value, 1)

    def flags(self, **probabilities):
        return {name: True for name, probability in probabilities.items() if self.chance(probability)}


def random_anchor(dice):
    rod = {
        "steel": dice.choice(["5.8", "8.8", "A4-70"]),
        "hole": dice.choice(["dry", "dry", "flooded"]),
        "hef": dice.length(80, 240),
    }
    return dice.choice(
        [
            {"product": "FAZ II", "size": "M12", "steel": dice.choice(["zinc", "R"]), "hef": dice.choice([50, 62, 70])},
            {"product": "FH II-S", "size": "15", "steel": dice.choice(["zinc", "A4"])},
            {"product": "TA M", "size": "M10", "steel": "8.8"},
            {"product": "FIS V + FIS A", "size": "M16", "temperature": "IV", "drilling": "hammer", **rod},
            {
                "product": "FIS EM + FIS A",
                "size": "M12",
                "temperature": dice.choice(["I", "II"]),
                "drilling": dice.choice(["hammer", "diamond"]),
                **rod,
            },
        ]
    )


def random_concrete(dice, anchor):
    return {
        "class": "B20" if dice.chance(0.01) else dice.choice(CLASSES),
        "h": anchor.get("hef", 85) + dice.length(28, 500),
        "cracked": dice.chance(0.05 if anchor["product"] == "TA M" else 0.6),
        "dense_reinforcement": dice.chance(0.5),
        "edge_reinforcement": dice.choice(["none", "none", "bars", "stirrups"]),
        **dice.flags(splitting_reinforcement=0.15, reduced_edge_distance=0.3),
    }


def random_layout(dice):
    layout = {}
    for axis in "xy":
        layout[f"n{axis}"] = dice.choice([1, 2, 2, 2, 3])
        if layout[f"n{axis}"] > 1:
            layout[f"s{axis}"] = dice.length(55, 400)
    if layout["nx"] == layout["ny"] == 3:
        layout |= dice.flags(omit_centre=0.5)
    return layout


def random_plate(dice, job):
    layout, anchor = job["layout"], anchor_for(job)
    plate = {f"b{a}": (layout[f"n{a}"] - 1) * layout.get(f"s{a}", 0) + dice.length(50, 250) for a in "xy"}
    plate |= {"t": dice.randint(8, 30), "Ry": 230, **dice.flags(friction=0.1 if job["edges"] else 0.7)}
    if anchor and dice.chance(0.2):
        plate |= {"hole": anchor.d_shear + dice.choice([1, 2, 3, 5]), **dice.flags(filled=0.7)}
    if dice.chance(0.05):
        plate["solid_steel"] = False
    if job["code"] == "sto048-2020" and dice.chance(0.2):
        plate["stiffness"] = "steel"
    if dice.chance(0.15) and (sides := [side for side in SIDES if layout[f"n{side[0]}"] > 1]):
        plate["slots"] = dice.choice(sides)
    return plate


def random_standoff(dice):
    standoff = {"gap": dice.choice([3, 5, 6, 8, 20, 40]), **dice.flags(grout=0.5, nut=0.3, clamped=0.5)}
    if "grout" in standoff:
        standoff["grout_strength"] = dice.choice([20, 30, 50])
    return standoff


def random_conditions(dice, anchor):
    conditions = {"alternating": False} | dice.flags(alternating=0.1, dynamic=0.03)
    if dice.chance(0.05):
        conditions["seismicity"] = dice.choice([6, 7, 7, 9])
    if dice.chance(0.05):
        conditions |= {"importance": "KC-3", **dice.flags(agreed=0.5)}
    if anchor.get("temperature") != "I" and dice.chance(0.12):
        conditions |= {"t_short": 58, "t_long": 30}
        if dice.chance(0.85):
            conditions["gamma_t"] = round(dice.uniform(0.6, 0.95), 2)
    return conditions


def random_loads(dice, job):
    """Mostly loads that the layout can take and 5.7 allows."""
    counts = job["layout"]["nx"], job["layout"]["ny"]
    size = counts[0] * counts[1] * dice.choice([0.5, 0.5, 2, 2, 5, 30])
    shear = 0.1 if max(counts) > 2 and job["edges"] else 0.65
    torsion = 0.03 if max(counts) == 1 else shear * 0.6
    ranges = {
        "N": (0.8, -size * (6 if job["plate"].get("friction") else 1), 1.5 * size),
        "Vx": (shear, -size, size),
        "Vy": (shear, -size, size),
        "Mx": (0.5, -size / 10, size / 10),
        "My": (0.5, -size / 10, size / 10),
        "T": (torsion, -size / 12, size / 12),
    }
    loads = {name: round(dice.uniform(low, high), 4) for name, (p, low, high) in ranges.items() if dice.chance(p)}
    return loads or {"N": size}


def random_job(seed):
    dice = Dice(seed)
    anchor = random_anchor(dice)
    farthest = dice.choice([130, 300, 1300])
    job = {
        "code": dice.choice(["sp513-2022", "sto048-2020"]),
        "anchor": anchor,
        "concrete": random_concrete(dice, anchor),
        "conditions": random_conditions(dice, anchor),
        "layout": random_layout(dice),
        "edges": {side: dice.length(54, farthest) for side in dice.sample(list(SIDES), dice.randint(0, 4))},
    }
    plate = job["plate"] = random_plate(dice, job)
    if dice.chance(0.3):
        job["standoff"] = random_standoff(dice)
    if dice.chance(0.2):
        reach = {"x": plate["bx"] / 8, "y": plate["by"] / 8}
        job["offset"] = {axis: round(dice.uniform(-far, far)) for axis, far in reach.items() if dice.chance(0.6)}
        job["offset"]["z"] = dice.choice([0, 30, 120])
    if dice.chance(0.35):
        job["profile"] = {name: round(plate[name] * dice.uniform(0.15, 0.7)) for name in ("bx", "by")}
    loads = random_loads(dice, job)
    case = {"name": "1", **loads}
    if dice.chance(0.35):
        job["displacement"] = {"limit": dice.choice([0.5, 3])}
        for name, low, high in (("short", 0.6, 0.9), ("long", 0.1, 0.6)):
            if dice.chance(0.6):
                case[name] = {key: value * dice.uniform(low, high) for key, value in loads.items()}
    return job | {"load": [case]}
