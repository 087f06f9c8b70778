"""The mechanics as functions of the rule language."""

from ankerlex.engine.language.functions import Native, Slot
from ankerlex.engine.mechanics.areas import covered_area
from ankerlex.engine.mechanics.contact import contact_pressure
from ankerlex.engine.mechanics.plate import rigid_plate
from ankerlex.engine.mechanics.shear import any_opposed, share_shear


def _slots(names: str, unit: str, each: bool = False) -> tuple[Slot, ...]:
    return tuple(Slot(name, unit, each) for name in names.split())


_POSITIONS = _slots("x y", "mm", each=True)
_RECTANGLE = _slots("x_min x_max y_min y_max", "mm")
_PLANE = (Slot("strain", ""), *_slots("slope_x slope_y", "mm/mm2"))
_SHEARS = _slots("Vx Vy", "N", each=True)

NATIVES = {
    "rigid_plate": Native(
        rigid_plate,
        (*_POSITIONS, Slot("EA", "N"), Slot("E", "MPa"), *_RECTANGLE, Slot("N", "N"), *_slots("Mx My", "N*mm")),
        (Slot("tension", "N", each=True), *_PLANE, Slot("solved", "yes/no")),
        axis="anchor",
        steps=5000,
    ),
    "contact_pressure": Native(
        contact_pressure,
        (*_PLANE, Slot("E", "MPa"), *_RECTANGLE),
        (Slot("force", "N"), *_slots("force_times_x force_times_y", "N*mm"), Slot("peak", "MPa")),
    ),
    "share_shear": Native(
        share_shear,
        (*_POSITIONS, *_slots("takes_x takes_y", "yes/no", each=True), *_slots("Vx Vy", "N"), Slot("T", "N*mm")),
        (*_SHEARS, Slot("balanced", "yes/no")),
        axis="anchor",
    ),
    "any_opposed": Native(any_opposed, _SHEARS, (Slot("opposed", "yes/no"),), axis="anchor"),
    "covered_area": Native(
        covered_area,
        (*_POSITIONS, Slot("chosen", "yes/no", each=True), Slot("side", "mm"), *_RECTANGLE),
        (Slot("area", "mm2"),),
        axis="anchor",
    ),
}
