import numpy as np
import pytest
from joints import imbalance, random_joints
from shapely import Polygon, box

from ankerlex.engine.mechanics import plate
from ankerlex.engine.mechanics.contact import contact_pressure
from ankerlex.engine.mechanics.plate import rigid_plate


@pytest.mark.parametrize(
    ("load", "tensions", "peak"),
    [
        ((0, 10, 0), [21.505, 21.505, 0, 0], 5.462),
        ((-50, 10, 0), [9.144, 9.144, 0, 0], 5.002),
        ((20, 8, 4), [19.122, 26.476, 5.366, 0], 8.699),
    ],
)
def test_against_structuralcodes(load, tensions, peak):
    """Values from structuralcodes 0.7.2 for a 300×300 plate, in kN, kN·m and MPa."""
    x, y = np.array([[100.0, -100, -100, 100], [100, 100, -100, -100]])[:, :, None]
    rigidity, *concrete = np.array([[157 * 2e5], [3e4], [-150], [150], [-150], [150]])
    forces, *plane, solved = rigid_plate(x, y, rigidity, *concrete, *(np.array(load) * [1e3, 1e6, 1e6])[:, None])
    assert solved.all()
    assert forces[:, 0] / 1e3 == pytest.approx(tensions, abs=5e-4)
    assert contact_pressure(*plane, *concrete)[3] == pytest.approx([peak], abs=5e-4)


@pytest.mark.parametrize(("nx", "ny"), [(1, 1), (2, 1), (1, 3), (2, 2), (3, 2), (3, 3)])
def test_equilibrium(nx, ny):
    x, y, rigidity, modulus, area, loads = random_joints(nx, ny, 5000)
    forces, *plane, solved = rigid_plate(x, y, rigidity, modulus, *area, *loads)
    assert solved.all()
    assert (forces >= 0).all()
    assert imbalance(x, y, modulus, area, loads, forces, plane).max() <= 1e-6


def test_a_case_that_does_not_converge_says_so_and_gives_no_forces(monkeypatch):
    monkeypatch.setattr(plate, "MOST_STEPS", 3)
    x, y, rigidity, modulus, area, loads = random_joints(2, 2, 200)
    forces, *_, solved = rigid_plate(x, y, rigidity, modulus, *area, *loads)
    assert solved.any()
    assert not solved.all()
    assert (np.isnan(forces).all(0) == ~solved).all()


def test_contact_force_is_the_zone_area_times_the_stress_at_its_centroid():
    random = np.random.default_rng(1)
    for strain, slope_x, slope_y in random.normal(size=(200, 3)) * [1, 0.01, 0.01]:
        down = -np.array([slope_x, slope_y]) / np.hypot(slope_x, slope_y)
        origin, along = down * strain / np.hypot(slope_x, slope_y), np.array([down[1], -down[0]]) * 1e5
        half_plane = Polygon([origin - along, origin + along, origin + along + down * 1e5, origin - along + down * 1e5])
        zone = half_plane.intersection(box(-80, -120, 150, 60))
        expected = -zone.area * (strain + slope_x * zone.centroid.x + slope_y * zone.centroid.y) if zone.area else 0
        force = contact_pressure(*np.array([[strain], [slope_x], [slope_y], [1], [-80], [150], [-120], [60]]))[0]
        assert force[0] == pytest.approx(expected, abs=1e-6)
