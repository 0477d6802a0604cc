"""Walls and coupling beams from design file to finding. Expected figures are worked by hand beside each test."""

import re

import pytest

HEAD = """
format: 1
standards: [SNI 2847:2019]
defaults: {fc: 25 MPa, fy: 400 MPa, fyt: 400 MPa, cover: 40 mm}
"""
WALL = {
    "system": "SDSK",
    "lw": "4 m",
    "t": "250 mm",
    "hw": "20 m",
    "hu": "3 m",
    "horizontal": "2D13-200",
    "vertical": "2D16-200",
    "boundary": "none",
    "forces": "[{P: 2000 kN, M: 5000 kNm, V: 500 kN}]",
}
BEAM = {"b": "400 mm", "h": "1000 mm", "ln": "1.2 m", "stirrups": "3D13-100", "forces": "[{V: 700 kN}]"}
TEE = "{flange: {shape: T, width: 2250 mm, t: 200 mm, vertical: 2D16-200}}"


def design(kind, keys, head=HEAD):
    return f"{head}{kind}:\n  X:\n" + "".join(f"    {key}: {value}\n" for key, value in keys.items() if value)


def wall(head=HEAD, **changes):
    return design("walls", WALL | changes, head)


def beam(**changes):
    return design("coupling_beams", BEAM | changes)


def outcome(result, rule):
    finding = result.finding("X", rule)
    return finding["verdict"], finding["demand"], finding["limit"]


def figures(verdict, demand, limit):
    return verdict, pytest.approx(demand, rel=1e-3), pytest.approx(limit, rel=1e-3)


def test_the_sample_in_the_manual_passes(check, root):
    page = (root / "docs/elements/walls.md").read_text(encoding="utf-8")
    result = check(re.search("```yaml\n(.*?)```", page, re.DOTALL)[1])
    assert result.code == 0
    assert result.finding("SW1", "special_wall.confinement")["verdict"] == "pass"


# Vn = 1 m² × (0.17 × 5 + 0.005309 × 400) = 2973.7 kN and Mn = 8355 kNm, so 1900 kN reaches Mn first if M > 5338 kNm.
@pytest.mark.parametrize(("moment", "verdict", "phi"), [(5400, "pass", 0.75), (5300, "fail", 0.6), (0, "fail", 0.6)])
def test_phi_in_shear_follows_which_strength_is_reached_first(check, moment, verdict, phi):
    result = check(wall(forces=f"[{{P: 2000 kN, M: {-moment} kNm, V: -1900 kN}}]"))
    assert outcome(result, "wall.shear") == figures(verdict, 1900, phi * 2973.7)


def test_the_higher_phi_waits_for_the_boundary_bars(check):
    result = check(wall(boundary="{length: 600 mm}", forces="[{P: 2000 kN, M: 5400 kNm, V: 1900 kN}]"))
    assert result.finding("X", "wall.shear")["verdict"] == "missing"


def test_tension_lowers_the_shear_strength_of_an_ordinary_wall(check):
    result = check(wall(system="SDSB", forces="[{P: 900 kN, M: 0, V: 1650 kN}, {P: -1000 kN, M: 0, V: 1640 kN}]"))
    assert outcome(result, "ordinary_wall.shear") == figures("fail", 1640, 0.75 * (680 * 0.71 + 1699.0))
    assert result.finding("X", "wall.boundary_element")["verdict"] == "not_applicable"


@pytest.mark.parametrize(("signed", "verdict", "limit"), [("false", "fail", 8474), ("true", "pass", 13109)])
def test_a_flanged_wall_is_tried_both_ways_unless_the_sign_is_known(check, signed, verdict, limit):
    result = check(wall(left=TEE, signed_moments=signed, forces="[{P: 2000 kN, M: 10000 kNm, V: 500 kN}]"))
    assert outcome(result, "wall.strength") == figures(verdict, 10000, limit)


def test_a_flange_on_the_right_mirrors_one_on_the_left(check):
    result = check(wall(right=TEE, signed_moments="true", forces="[{P: 2000 kN, M: -10000 kNm, V: 500 kN}]"))
    assert outcome(result, "wall.strength") == figures("pass", 10000, 13109)


@pytest.mark.parametrize("row", ["P: 12700 kN, M: 0", "P: -2900 kN, M: 0", "P: 90000 kN, M: 1", "P: -9000 kN, M: 1"])
def test_an_axial_force_beyond_the_limits_fails_without_errors(check, row):
    result = check(wall(delta_u="100 mm", forces=f"[{{{row}, V: 1 kN}}]"))
    assert result.finding("X", "wall.strength")["verdict"] == "fail"
    assert "error" not in {finding["verdict"] for finding in result.json["findings"]}


# σ = 2 + 7.5 MPa is over 5 MPa, while c = 857 mm is under 4000 / (900 × 0.005) = 889 mm, and over 444 mm at 1% drift.
@pytest.mark.parametrize(
    ("delta_u", "method", "verdict"),
    [
        (None, None, "fail"),
        ("200 mm", None, "fail"),
        ("100 mm", None, "missing"),
        ("100 mm", "stress", "fail"),
        ("100 mm", "displacement", "not_applicable"),
        (None, "displacement", "missing"),
    ],
)
def test_the_need_for_a_boundary_element(check, delta_u, method, verdict):
    result = check(wall(delta_u=delta_u, boundary_method=method))
    assert result.finding("X", "wall.boundary_element")["verdict"] == verdict


def test_an_element_is_checked_each_way(check):
    result = check(wall(boundary="{length: 600, width: 360, bars: 12D20, faces: [3, 5], hoops: 5D13-100}"))
    # c = 688 mm. The core is 520 × 280 mm, so Ash/(s·bc) = 0.3 × 0.4835 × 25 / 400, and two long legs are enough.
    assert outcome(result, "wall.boundary_element") == ("pass", pytest.approx(344, rel=5e-3), 600)
    assert outcome(result, "special_wall.confinement") == figures("pass", 253.8, 265.5)
    assert outcome(result, "special_wall.held_bar_spacing") == figures("pass", 234, 240)


def test_one_bare_end_fails(check):
    result = check(wall(boundary="{length: 600, bars: 10D20, hoops: 5D13-75}", right="none"))
    assert result.finding("X", "wall.boundary_element")["verdict"] == "fail"


def test_a_wall_without_cover_or_boundary_bars_is_checked_as_far_as_it_can_be(check):
    result = check(wall(HEAD.replace(", cover: 40 mm", ""), boundary="{length: 1200 mm}"))
    rules = ("wall.shear", "wall.strength", "wall.boundary_element", "special_wall.confinement", "wall.cover")
    assert [result.finding("X", rule)["verdict"] for rule in rules] == ["pass"] * 3 + ["missing"] * 2


def test_a_frame_class_is_not_a_wall_class(check):
    finding = check(wall(HEAD + "system: SRPMK\n", system=None)).finding("X", "wall.boundary_element")
    assert (finding["verdict"], finding["missing"]) == ("missing", ["system"])


def test_a_short_coupling_beam_needs_diagonals(check):
    assert outcome(check(beam()), "coupling_beam.diagonals") == figures("fail", 700, 0.33 * 5 * 400)
    result = check(beam(diagonal="4D25", angle="30"))
    assert outcome(result, "coupling_beam.shear") == figures("fail", 700, 0.85 * 1963.5 * 0.4)


@pytest.mark.parametrize(
    ("text", "key", "message"),
    [
        (wall(boundary="{length: 600, bars: 12D20, faces: [2, 5]}"), "boundary", "does not match `faces`"),
        (wall(boundary="{length: 600, bars: 9D20}"), "boundary", "even number"),
        (wall(boundary="{length: 600, bars: 6D25+6D19}"), "boundary", "each size"),
        (wall(boundary="{length: 300, bars: 24D25, faces: [2, 12]}"), "boundary", "no room"),
        (wall(boundary="{length: 600, bars: 8D25}", cover="110", t="260", vertical="D10-200"), "boundary", "no room"),
        (wall(boundary="{length: 2 m}"), "boundary", "no web"),
        (wall(boundary="{bars: 8D25}"), "boundary", "no length"),
        (wall(boundary="{length: 600, width: 200}"), "boundary", "narrower"),
        (wall(left="{flange: {shape: T, width: 200, t: 200}}"), "left", "no wider"),
        (wall(vertical="3D16-200"), "vertical", "two curtains"),
        (wall(t="120 mm"), "t", "thicker than the wall"),
        (wall(system="SRPMK"), "system", "SDSK"),
        (beam(diagonal="4D25", angle="45"), "angle", "leave the beam"),
        (beam(system="SDSB", diagonal="4D25"), "system", "ordinary walls"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_cannot_be_built_is_refused_at_its_line(check, text, key, message):
    result = check(text)
    line = next(number for number, each in enumerate(text.lstrip().splitlines(), 1) if each.startswith(f"    {key}:"))
    assert result.code == 2
    assert message in result.err
    assert f"design.yaml:{line}:" in result.err


SPANDREL = {"top": "4D22", "bottom": "4D22", "stirrups": "2D13-200"}


@pytest.mark.parametrize(
    ("building", "special"),
    [
        ("system: SRPMB", False),
        ("walls: {W: {system: SDSB}}", False),
        ("system: SRPMB\nwalls: {W: {system: SDSK}}", True),
        ("system: SRPMM", True),
    ],
)
def test_only_special_walls_ask_for_diagonals(check, building, special):
    result = check(beam(**SPANDREL) + building)
    assert outcome(result, "coupling_beam.diagonals")[0] == ("fail" if special else "not_applicable")
    assert outcome(result, "ordinary_coupling_beam.shear")[0] == ("not_applicable" if special else "fail")


@pytest.mark.parametrize(("edition", "vc"), [("2019", 0.85), ("2013", 0.85), ("2002", 5 / 6)])
def test_a_beam_between_ordinary_walls_counts_its_concrete(check, edition, vc):
    result = check(beam(system="SDSB", **SPANDREL), "--standard", f"SNI 2847:{edition}")
    d = 1000 - 40 - 13 - 11
    strength = 0.75 * (vc * 400 * d + 265.46 * 400 * d / 200) / 1000
    assert outcome(result, "ordinary_coupling_beam.shear") == figures("fail", 700, strength)


def test_a_coupling_beam_has_the_hinge_spacing_of_a_frame_beam(check):
    frame = "beams: {B: {system: SRPMK, b: 400, h: 1000, support: {top: 4D22, bottom: 4D22, stirrups: 2D13-200}}}"
    result = check(beam(**SPANDREL) + frame)
    limits = outcome(result, "coupling_beam.hoop_spacing")[2], result.finding("B", "special_beam.hoop_spacing", "left")
    assert (limits[0], limits[1]["limit"]) == (6 * 22, 6 * 22)
