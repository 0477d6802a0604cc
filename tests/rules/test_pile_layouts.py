"""Triangles and quincunxes of piles, against statics that are worked pile by pile."""

import numpy as np
import pytest

D, COLUMN, DEPTHS = 0.4, 0.4, {"x": 0.51, "y": 0.49}
TRIANGLE = np.array([(-0.9, -0.5), (0.9, -0.5), (0, 1)])
QUINCUNX = np.array([(-0.9, -0.75), (0.9, -0.75), (-0.9, 0.75), (0.9, 0.75), (0, 0)])


def cap(layout, forces, h=595):
    return f"""
standards: [SNI 2847:2019, SNI 8460:2017]
defaults: {{fc: 25 MPa, fy: 400 MPa, cover: 75 mm}}
pile_caps:
  F:
    lx: 2.6 m
    ly: 2.3 m
    h: {h} mm
    column: 400 x 400
    piles: {{layout: {layout}, diameter: 400 mm, spacing: 1.8 m, spacing_y: 1.5 m, Qa: 900 kN, Ta: 100 kN}}
    x: {{both: D20-200}}
    y: {{both: D20-200}}
    service: [{forces}]
    forces: [{forces}]
"""


def pile_forces(piles, P, Mx, My):
    """For each of the four senses of the moments."""
    x, y = piles.T
    return np.array([P / len(x) + a * My * x / (x @ x) + b * Mx * y / (y @ y) for a in (1, -1) for b in (1, -1)])


@pytest.mark.parametrize(("layout", "piles"), [("triangle", TRIANGLE), ("quincunx", QUINCUNX)])
@pytest.mark.parametrize(("P", "Mx", "My"), [(1500, 0, 0), (1500, -300, 40), (900, 60, -400), (300, 400, 300)])
def test_the_demands_are_those_of_the_piles(check, layout, piles, P, Mx, My):
    result = check(cap(layout, f"{{P: {P}, Mx: {Mx}, My: {My}}}"), "--trace", "all")
    Q = pile_forces(piles, P, Mx, My)

    def traced(rule, name, where=None):
        return next(step["value"] for step in result.finding("F", rule, where)["trace"] if step["name"] == name)

    assert result.finding("F", "pile_cap.pile_load")["demand"] == pytest.approx(Q.max())
    assert traced("pile_cap.uplift", "Q_min") == pytest.approx(Q.min())
    for direction, offsets in zip("xy", piles.T, strict=True):
        sides = np.array([offsets, -offsets])
        moment = (Q @ np.maximum(sides - COLUMN / 2, 0).T).max()
        shear = (Q @ np.clip(0.5 + (sides - COLUMN / 2 - DEPTHS[direction]) / D, 0, 1).T).max()
        assert traced("pile_cap.flexure", "Mu", direction) == pytest.approx(moment)
        assert result.finding("F", "pile_cap.shear", direction)["demand"] == pytest.approx(shear)
    inside = np.clip(0.5 + ((COLUMN + 0.5) / 2 - abs(piles)) / D, 0, 1).prod(axis=1)
    assert traced("pile_cap.column_punching", "V_punching") == pytest.approx(P * (1 - inside.mean()))
    assert "error" not in {finding["verdict"] for finding in result.json["findings"]}


def test_a_triangular_cap_narrows_towards_its_apex(check):
    result = check(cap("triangle", "{P: 1500}"))
    # At the column's face the piles' triangle is 1.8 × 0.8 / 1.5 m wide, and the rim adds 0.8 m.
    per_metre = 0.9 * 1570.8 * 400 * (490 - 1570.8 * 400 / (0.85 * 25 * 1000) / 2) / 1e6
    assert result.finding("F", "pile_cap.flexure", "y")["limit"] == pytest.approx(per_metre * 1.76, rel=1e-4)
    # The section for shear is 0.31 m short of the apex.
    strength = 0.75 * 0.85 * 490 * (1.8 * 0.31 / 1.5 + 0.8)
    assert result.finding("F", "pile_cap.shear", "y")["limit"] == pytest.approx(strength)


def test_a_perimeter_that_would_leave_a_triangular_cap_is_drawn_in(check):
    found = check(cap("triangle", "{P: 1500}", h=1500), "--trace", "all").finding("F", "pile_cap.column_punching")
    # The sloping edge has the normal (1.5, 0.9) / 1.749, and lies 0.9 / 1.749 + 0.4 m from the column.
    side = 2 * (900 + 400 * 1.7493) / (1.5 + 0.9)
    assert next(step["value"] for step in found["trace"] if step["name"] == "bo") == pytest.approx(4 * side, rel=1e-4)


@pytest.mark.parametrize(("layout", "nearest"), [("triangle", np.hypot(900, 1500)), ("quincunx", np.hypot(900, 750))])
def test_the_spacing_is_to_the_nearest_pile(check, layout, nearest):
    assert check(cap(layout, "{P: 1500}")).finding("F", "pile.spacing", "y")["limit"] == pytest.approx(nearest)


def test_a_layout_has_its_own_count(check):
    result = check("standards: [SNI 2847:2019]\npile_caps: {F: {piles: {layout: triangle, nx: 2, ny: 2}}}")
    assert (result.code, "leave out `nx` and `ny`" in result.err) == (2, True)
