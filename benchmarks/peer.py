"""One biaxial solve of a rigid plate in structuralcodes, the yardstick for a check."""

import math

from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import BeamSection

_ANCHORS = [(100, 100), (-100, 100), (-100, -100), (100, -100)]
_AREA, _STEEL, _CONCRETE = 157, 200_000, 30_000


def plate_solve():
    """The solve alone, with the section already built."""
    concrete = GenericMaterial(2400, UserDefined([-1, 0, 1], [-_CONCRETE, 0, 0]))
    steel = GenericMaterial(7850, UserDefined([-1, 0, 1], [0, 0, _STEEL]))
    geometry = SurfaceGeometry(Polygon([(-150, -150), (150, -150), (150, 150), (-150, 150)]), concrete)
    for place in _ANCHORS:
        geometry = add_reinforcement(geometry, place, math.sqrt(4 * _AREA / math.pi), steel)
    calculator = BeamSection(geometry).section_calculator

    def solve():
        return calculator.calculate_strain_profile(20e3, 8e6, 4e6)

    plane = solve()
    largest = max(_AREA * _STEEL * (plane.eps_a + plane.chi_y * y - plane.chi_z * x) for x, y in _ANCHORS)
    assert math.isclose(largest, 26_476, rel_tol=1e-4), "the peer no longer solves the reference case"
    return solve
