"""What a passport lets an engineer choose, given what is chosen already."""

from collections.abc import Mapping

from ankerlex.engine.passport import Passport, Size


def columns(passport: Passport, chosen: Mapping[str, str]) -> list[Size]:
    """The columns that some conditions permit, among those that agree with `chosen` (dimensions, and `size`)."""
    fixed = {d: value for d, value in chosen.items() if d != "size" and passport.options(d)}
    if any(value not in passport.options(dimension) for dimension, value in fixed.items()):
        return []
    found = []
    for column, size in enumerate(passport.sizes):
        if chosen.get("size", size.name) == size.name:
            bans = passport.bans(column)
            if any(not any(ban.holds_in(setting) for ban in bans) for setting in passport.settings(**fixed)):
                found.append(size)
    return found


def permitted(passport: Passport, dimension: str, chosen: Mapping[str, str]) -> list[str]:
    """The values of one dimension, or the sizes, that go with the other choices."""
    others = {d: value for d, value in chosen.items() if d != dimension}
    if dimension == "size":
        return list(dict.fromkeys(size.name for size in columns(passport, others)))
    return [value for value in passport.options(dimension) if columns(passport, others | {dimension: value})]


def nearest_depth(sizes: list[Size], hef: float) -> float:
    """The embedment that these columns allow nearest to `hef`."""
    depths = [hef] if any(size.covers(hef) for size in sizes) else []
    depths += [size.hef_min for size in sizes] + [size.hef_max for size in sizes if size.max_included]
    return min(depths, key=lambda depth: abs(depth - hef))


def depths(size: Size, step: float) -> list[float]:
    """A column's least and greatest embedment, and each multiple of `step` between them."""
    multiples = (step * count for count in range(int(size.hef_min // step) + 1, int(size.hef_max // step) + 1))
    return [depth for depth in dict.fromkeys([size.hef_min, *multiples, size.hef_max]) if size.covers(depth)]
