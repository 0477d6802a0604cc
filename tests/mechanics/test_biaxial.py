"""Design strength under P, Mx and My: worked calculations, limits, folds and a solver that fails."""

import math
from dataclasses import replace

import numpy as np
import pytest
from mechanics.samples import FLANGE, FOUR_BARS, MATERIALS, ROUND, SECTIONS, TIED, WALLS, WEB

from periksa.mechanics import planar, roots, search
from periksa.mechanics.biaxial import axial_limits, strength
from periksa.mechanics.compatibility import contributions
from periksa.mechanics.materials import NOMINAL, Materials, Reduction
from periksa.mechanics.shapes import Cage, rectangular_column, wall

BAR = math.pi * 25**2 / 4


def random_loads(section, count):
    random = np.random.default_rng(0)
    angle = random.uniform(-np.pi, np.pi, count)
    return 0.98 * random.uniform(*axial_limits(section, TIED), count), np.cos(angle), np.sin(angle)


def test_balanced_point():
    # c = 0.6·440 = 264, a = 224.4, and both pairs of bars yield.
    concrete, top, bottom = 21.25 * 300 * 224.4, 2 * BAR * (400 - 21.25), 2 * BAR * 400
    result = strength(FOUR_BARS, 0.65 * (concrete + top - bottom), 1, 0, TIED)
    assert result.phi_Mn == pytest.approx(0.65 * (concrete * (250 - 112.2) + (top + bottom) * 190))
    assert (result.c, result.eps_t, result.phi) == pytest.approx((264, 0.002, 0.65))


def test_tension_with_every_bar_yielding():
    # a = 17, so c = 20 and the nearer bars are at a strain of 0.006.
    concrete = 21.25 * 300 * 17
    result = strength(FOUR_BARS, 0.9 * (concrete - 4 * BAR * 400), -1, 0, TIED)
    assert result.phi_Mn == pytest.approx(0.9 * concrete * (250 - 8.5))


def test_triangular_block_in_an_oblong_column():
    # The normal is (0.6, 0.8) and c = 200, so the block has legs 170/0.6 and 170/0.8 from the corner (150, 250).
    concrete = 21.25 * (170 / 0.6) * (170 / 0.8) / 2
    forces = [
        (concrete, 150 - 170 / 0.6 / 3, 250 - 170 / 0.8 / 3),
        (BAR * (348 - 21.25), 90, 190),  # depth 84
        (BAR * 24, -90, 190),  # depth 192
        (BAR * -400, 90, -190),  # depth 388
        (BAR * -400, -90, -190),  # depth 496
    ]
    Pn, Mx, My = np.sum([(force, force * y, force * x) for force, x, y in forces], axis=0)
    phi = 0.65 + 0.25 * (0.003 * 296 / 200 - 0.002) / 0.003
    result = strength(FOUR_BARS, phi * Pn, Mx, My, TIED)
    assert result.phi_Mn == pytest.approx(phi * math.hypot(Mx, My))
    assert (result.c, result.angle, result.phi) == pytest.approx((200, math.atan2(0.6, 0.8), phi))


@pytest.mark.parametrize(
    ("sides", "cage", "concrete", "forces", "expected"),
    [
        ((600, 600), Cage((4, 3), 22, 40 + 8 + 11), (25, 0.85), (797_779, 170.115e6, 0), 544.4e6),
        ((400, 700), Cage((3, 5), 22, 40 + 13 + 11), (35, 0.8), (-400e3, -300e6, 60e6), 388.1e6),
    ],
    ids=["K1", "K3"],
)
def test_columns_of_the_ambon_frame(sides, cage, concrete, forces, expected):
    section = rectangular_column(*sides, cage, Materials(0.85 * concrete[0], concrete[1], 0.003, 420, 200_000))
    assert strength(section, *forces, Reduction(0.65, 0.9, 0.0021, 0.005)).phi_Mn == pytest.approx(expected, rel=5e-4)


def test_no_capacity_beyond_the_axial_limits():
    tension, squash = -0.9 * 4 * BAR * 400, 0.65 * (21.25 * (150_000 - 4 * BAR) + 4 * BAR * 400)
    assert axial_limits(FOUR_BARS, TIED) == pytest.approx((tension, squash))
    result = strength(FOUR_BARS, np.array([-np.inf, 1.0001 * tension, 1.0001 * squash, np.inf]), 1, 1, TIED)
    assert (result.phi_Mn == 0).all()
    assert np.isnan(result.c).all()


def test_steel_that_cannot_yield_in_compression():
    section = replace(FOUR_BARS, materials=replace(MATERIALS, fy=700))
    assert axial_limits(section, NOMINAL)[1] == pytest.approx(21.25 * (150_000 - 4 * BAR) + 4 * BAR * 600)


def test_unsymmetric_steel_cannot_take_its_full_tension_at_the_centroid():
    section = replace(FOUR_BARS, bars=FOUR_BARS.bars[:2])
    # No moment about the centroid: T·190 = C·(250 − a/2), with the block on the side of the bars, 60 from that face.
    c = np.linspace(1, 50, 200_001)
    steel, concrete = 2 * BAR * np.minimum(600 * (60 - c) / c, 400), 21.25 * 300 * 0.85 * c
    limit = (concrete - steel)[abs(steel * 190 - concrete * (250 - 0.85 * c / 2)).argmin()]
    assert limit * 1.0001 <= axial_limits(section, NOMINAL)[0] <= limit * 0.95
    assert (strength(section, 1.01 * limit, np.array([1, -1]), 0, NOMINAL).phi_Mn == 0).all()


@pytest.mark.parametrize("section", [FOUR_BARS, ROUND], ids=["rectangle", "circle"])
def test_unknown_forces_and_empty_tables(section):
    assert np.isnan(strength(section, *np.where(np.eye(3), np.nan, 1.0), TIED)).all()
    assert strength(section, *np.empty((3, 0)), TIED).phi_Mn.shape == (0,)


def test_a_row_without_moment_is_taken_along_Mx():
    assert strength(FOUR_BARS, 1e5, 0, 0, TIED) == strength(FOUR_BARS, 1e5, 1, 0, TIED)


@pytest.mark.parametrize("name", SECTIONS)
def test_the_trace_adds_up_to_the_load(name):
    section = SECTIONS[name]
    P, Mx, My = random_loads(section, 200)
    result = strength(section, P, Mx, My, TIED)
    assert (result.phi_Mn > 0).all()
    for row in range(10):
        lines = contributions(section, result.c[row], result.angle[row])
        force, *moment = result.phi[row] * np.sum([(n.force, n.force * n.y, n.force * n.x) for n in lines], axis=0)
        assert force == pytest.approx(P[row], abs=0.1)
        assert math.hypot(*moment) == pytest.approx(result.phi_Mn[row])
        if not section.free_rotation:
            assert moment / result.phi_Mn[row] == pytest.approx([Mx[row], My[row]], abs=1e-5)


@pytest.mark.parametrize("width", [1200, 2000, 3500])
def test_a_fold_gives_its_weakest_point(width):
    # With the flange compressed, phi falls faster than Pn grows. The reference scans every depth in one plane.
    section = wall(3000, 200, WEB, MATERIALS, (None, replace(FLANGE, width=width)))
    axis = (width * 250 * 125 + 200 * 2750 * 1625) / (width * 250 + 200 * 2750)
    layers = tuple(planar.SteelLayer(3000 - bar.y, bar.area, bar.diameter) for bar in section.bars)
    plane = planar.PlanarSection((planar.Strip(width, 0, 250), planar.Strip(200, 250, 3000)), layers, MATERIALS, axis)
    c = np.geomspace(100, 3400, 20_001)
    phi = np.interp(0.003 * (plane.dt - c) / c, [0.002, 0.005], [0.65, 0.9])
    carried, resisted = phi * planar.axial_force(plane, c), phi * planar.moment(plane, c)
    assert (np.diff(carried) < 0).any()

    P = np.linspace(carried[1000], carried[-1000], 60)
    weakest = [resisted[np.flatnonzero(np.diff(carried > load))].min() for load in P]
    assert strength(section, P, 1, 0, TIED).phi_Mn == pytest.approx(weakest, rel=1e-3)


def test_a_ring_is_no_stronger_than_in_any_position():
    P = np.linspace(*axial_limits(ROUND, TIED), 60)[1:-1]
    angle = np.linspace(0, np.pi / 6, 61)[:, None]
    weakest = strength(replace(ROUND, free_rotation=0.0), P, np.cos(angle), np.sin(angle), TIED).phi_Mn.min(axis=0)
    assert strength(ROUND, P, 1, 0, TIED).phi_Mn == pytest.approx(weakest, rel=1e-3)


@pytest.mark.parametrize("name", ["four bars", "ell"])
def test_the_bracketed_search_stands_in_for_newton(name, monkeypatch):
    loads = random_loads(SECTIONS[name], 40)
    expected = strength(SECTIONS[name], *loads, TIED).phi_Mn
    monkeypatch.setattr(search, "_NEWTON_STEPS", 0)
    assert strength(SECTIONS[name], *loads, TIED).phi_Mn == pytest.approx(expected, rel=1e-5)


def test_a_row_that_no_search_solves_is_unknown_and_not_zero(monkeypatch):
    loads = random_loads(WALLS["tee"], 20)
    axial_limits(WALLS["tee"], NOMINAL)  # cached while the solver still works
    monkeypatch.setattr(search, "_NEWTON_STEPS", 1)
    monkeypatch.setattr(roots, "_MAX_STEPS", 1)
    assert np.isnan(strength(WALLS["tee"], *loads, TIED)).all()
