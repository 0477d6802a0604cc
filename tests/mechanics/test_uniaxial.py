"""Nominal strength about one axis, at one P and over a range of P."""

import math

import numpy as np
import pytest
from mechanics.samples import FOUR_BARS, ROUND, SECTIONS

from periksa.mechanics.uniaxial import largest_moment, nominal_moment, smallest_moment

PAIR = 2 * math.pi * 25**2 / 4
# c = 0.6·440 = 264, a = 224.4, and both pairs of bars yield.
BALANCED_P = 21.25 * (300 * 224.4 - PAIR)
BALANCED_M = 21.25 * 300 * 224.4 * (250 - 112.2) + PAIR * (800 - 21.25) * 190


@pytest.mark.parametrize("bending", ["+Mx", "-Mx"])
def test_balanced_point(bending):
    Mn, _, c, _ = nominal_moment(FOUR_BARS, BALANCED_P, bending)
    assert (Mn[0], c[0]) == pytest.approx((BALANCED_M, 264))


def test_My_uses_the_depth_b():
    # c = 0.6·240 = 144, a = 122.4, and the compressed bars are at 600·84/144 = 350 MPa.
    concrete, near, far = 21.25 * 500 * 122.4, PAIR * (350 - 21.25), PAIR * 400
    Mn, _, c, _ = nominal_moment(FOUR_BARS, concrete + near - far, "+My")
    assert (Mn[0], c[0]) == pytest.approx((concrete * (150 - 61.2) + (near + far) * 90, 144))


def test_the_largest_moment_lies_inside_the_range():
    Mn, P, _, _ = largest_moment(FOUR_BARS, 0, 3e6, "+Mx")
    assert (Mn[0], P[0]) == pytest.approx((BALANCED_M, BALANCED_P))


@pytest.mark.parametrize("name", SECTIONS)
@pytest.mark.parametrize("bending", ["+Mx", "-My"])
@pytest.mark.parametrize(("below", "above"), [(1, 1), (1, 1e5), (1e5, 1)])
def test_a_range_that_barely_holds_the_peak_finds_it(name, bending, below, above):
    peak = largest_moment(SECTIONS[name], -1e9, 1e9, bending)
    found = largest_moment(SECTIONS[name], peak.P - below, peak.P + above, bending)
    assert (found.Mn[0], found.P[0]) == pytest.approx((peak.Mn[0], peak.P[0]), abs=0.1)


@pytest.mark.parametrize("name", ["four bars", "round", "tee"])
@pytest.mark.parametrize("bending", ["+Mx", "-Mx"])
def test_extremes_match_a_scan(name, bending):
    section = SECTIONS[name]
    low, high = np.array([[-2e5, 0, 2.5e6], [4e5, 3e6, 1.5e6]]) * section.outline.area / 150_000
    P = np.linspace(low, high, 301)
    at_each = [extreme(section, P.ravel(), P.ravel(), bending).Mn for extreme in (largest_moment, smallest_moment)]
    most, least = at_each[0].reshape(P.shape).max(axis=0), at_each[1].reshape(P.shape).min(axis=0)
    assert largest_moment(section, low, high, bending).Mn == pytest.approx(most, rel=2e-3)
    assert (largest_moment(section, low, high, bending).Mn >= most * (1 - 1e-9)).all()
    assert smallest_moment(section, low, high, bending).Mn == pytest.approx(least)


def test_a_ring_stands_in_the_position_that_is_safe_for_the_question():
    weakest, strongest = nominal_moment(ROUND, 0, "+Mx").Mn, largest_moment(ROUND, 0, 0, "+Mx").Mn
    assert weakest == pytest.approx(smallest_moment(ROUND, 0, 0, "-My").Mn, rel=1e-12)
    assert weakest < 0.99 * strongest


def test_no_moment_beyond_the_axial_limits():
    capacity = nominal_moment(FOUR_BARS, np.array([-np.inf, -801 * PAIR, 5e6, np.inf]), "+Mx")
    assert (capacity.Mn == 0).all()
    assert np.isnan(capacity.c).all()
    assert smallest_moment(FOUR_BARS, 0, 5e6, "+Mx").Mn == 0


def test_an_unknown_load_gives_an_unknown_moment():
    assert np.isnan(nominal_moment(FOUR_BARS, np.nan, "+Mx").Mn).all()
    for extreme in (largest_moment, smallest_moment):
        assert np.isnan(extreme(FOUR_BARS, np.array([0, np.nan]), np.array([np.nan, 0]), "+Mx").Mn).all()
