"""A row that a solver cannot verify is NaN, and is told apart from a load beyond the section."""

from dataclasses import replace

import numpy as np
import pytest
from mechanics.samples import FOUR_BARS, MATERIALS, ROUND, TIED, WALLS

from periksa.mechanics import biaxial, planar, roots, search, uniaxial
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.materials import NOMINAL
from periksa.mechanics.surface import Surface

# Its squash load is 3.9 MN, as is that of FOUR_BARS.
LAYERS = (planar.SteelLayer(60, 982, 25), planar.SteelLayer(440, 982, 25))
PLANE = planar.PlanarSection((planar.Strip(300, 0, 500),), LAYERS, MATERIALS, axis=250)
WITHIN_AND_BEYOND = np.array([2e6, 5e6])


def test_a_root_is_unknown_without_a_change_of_sign_or_across_a_gap():
    def f(x, rows):
        return np.choose(rows, [x**3 - 2, x + 1, np.where(abs(x - 1) < 0.9, np.nan, x - 1)])

    found = roots.bracketed_root(f, np.zeros(3), np.full(3, 2.0), 1e-12)
    assert found == pytest.approx([2 ** (1 / 3), np.nan, np.nan], nan_ok=True)


def test_a_plane_section(monkeypatch):
    assert np.isnan(planar.neutral_axis(PLANE, WITHIN_AND_BEYOND, NOMINAL)).tolist() == [False, True]
    monkeypatch.setattr(planar, "_MAX_STEPS", 1)
    assert np.isnan(planar.neutral_axis(PLANE, WITHIN_AND_BEYOND, NOMINAL)).all()
    assert planar.is_beyond(PLANE, WITHIN_AND_BEYOND, NOMINAL).tolist() == [False, True]


def test_no_other_branch_of_a_fold_stands_in_for_an_unsolved_one(monkeypatch):
    strips = (planar.Strip(3000, 0, 120), planar.Strip(200, 120, 500))
    tee = replace(PLANE, strips=strips)
    curve = planar._axial_curve(tee, TIED)
    P = curve.P[list(curve.branches[1])].mean(keepdims=True)
    assert np.isfinite(planar.neutral_axis(tee, P, TIED)).all()
    solve = planar._AxialCurve._solve_on_branch

    def without_the_first_branch(curve, first, last, P):
        return solve(curve, first, last, P) if first else np.full(len(P), np.nan)

    monkeypatch.setattr(planar._AxialCurve, "_solve_on_branch", without_the_first_branch)
    assert np.isnan(planar.neutral_axis(tee, P, TIED)).all()


@pytest.mark.parametrize("section", [FOUR_BARS, ROUND], ids=["rectangle", "circle"])
def test_bending_about_one_axis(section, monkeypatch):
    monkeypatch.setattr(roots, "_MAX_STEPS", 0)
    P = np.array([2e6, 6e6])
    assert uniaxial.nominal_moment(section, P, "+Mx").Mn == pytest.approx([np.nan, 0], nan_ok=True)
    for extreme in (uniaxial.largest_moment, uniaxial.smallest_moment):
        assert np.isnan(extreme(section, 1e5, 2e6, "+Mx")[:3]).all()


def test_one_curtain_close_to_its_squash_load():
    section = WALLS["one curtain"]
    P = biaxial.axial_limits(section, TIED)[1] * np.array([0.9, 0.9999, 1.0001])
    solved, unsolved, beyond = biaxial.strength(section, P, 1, 1, TIED).phi_Mn
    assert (solved > 0, np.isnan(unsolved), beyond) == (True, True, 0)


def test_an_axial_limit_that_is_not_found_is_not_zero(monkeypatch):
    lopsided = replace(FOUR_BARS, bars=FOUR_BARS.bars[:2])
    monkeypatch.setattr(biaxial, "surface_of", Surface)  # or the cache would keep what the broken solver gives
    monkeypatch.setattr(roots, "_MAX_STEPS", 0)
    assert np.isnan(biaxial.axial_limits(lopsided, TIED)).all()
    assert np.isnan(biaxial.strength(lopsided, 1e5, 1, 0, TIED)).all()


def test_a_fold_that_is_not_searched_gives_no_strength(monkeypatch):
    tee = WALLS["tee"]
    P = np.linspace(*biaxial.surface_of(tee, TIED).fold_range, 9)
    may_have_weaker = biaxial.strength(tee, P, 1, 0, TIED).phi > TIED.phi_compression
    assert may_have_weaker.any()
    # Only the scan for a weaker point finds `locate` under this name.
    monkeypatch.setattr(search, "locate", lambda _, P, load: search.SurfacePoints(P * np.nan, P * np.nan))
    assert np.isnan(biaxial.strength(tee, P, 1, 0, TIED).phi_Mn).tolist() == may_have_weaker.tolist()


def test_a_ring_whose_weakest_position_is_unknown_is_tried_in_all(monkeypatch):
    P = np.array([5e5, 1e6, 2e6])
    expected = biaxial.strength(ROUND, P, 1, 0, TIED).phi_Mn
    along = biaxial._along

    def without_the_last_position(surface, P, moments):
        is_last = np.isclose(np.arctan2(*moments), ROUND.free_rotation)
        return biaxial.Strength(*np.where(is_last, np.nan, along(surface, P, moments)))

    with monkeypatch.context() as patch:
        patch.setattr(biaxial, "_along", without_the_last_position)
        unknown = biaxial._weakest_rotations.__wrapped__(biaxial.surface_of(ROUND, TIED))
    monkeypatch.setattr(biaxial, "_weakest_rotations", lambda _: unknown)
    assert biaxial.strength(ROUND, P, 1, 0, TIED).phi_Mn == pytest.approx(expected)


def test_a_section_too_large_for_a_float_is_refused():
    with np.errstate(all="ignore"), pytest.raises(SectionFault, match="too large"):
        planar.neutral_axis(replace(PLANE, strips=(planar.Strip(1e308, 0, 500),)), np.zeros(1), TIED)
