"""Unfactored loads, from a design file to findings. Every expected figure is worked in the line beside it."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from periksa.audits.loading import load_design
from periksa.engine.evaluator import Evaluator, evaluating

HEAD = "standards: [SNI 2847:2019]\ndefaults: {fc: 30, fy: 400, fyt: 400, cover: 40}\n"
SITE = "building: {SDS: 0.5, rho: 1.3}\n"
BEAM = (
    "beams:\n  B1:\n    b: 350\n    h: 650\n    ln: 4.6\n    support: {top: 4D19, bottom: 3D19, stirrups: 2D10-100}\n"
)
COLUMN = "columns:\n  K1:\n    b: 500\n    h: 500\n    bars: 12D22\n    ties: 4D10-100\n"
CAP = "pile_caps:\n  P1:\n    lx: 2\n    ly: 2\n    h: 700\n    piles: {nx: 2, ny: 2, diameter: 400, spacing: 1.2 m}\n"
LEFT = ["at: left, case: D, M: -30", "at: left, case: L, M: -10", "at: left, case: E, M: 100"]


def rows(*lines, key="loads"):
    return f"    {key}:\n" + "".join(f"      - {{{line}}}\n" for line in lines)


def values(design, kind, name, size=1e3):
    """A column by the name of each row."""
    kind = design.book.kinds.by_name[kind]
    evaluator = Evaluator(design.book, design.tables)
    with evaluating():
        column = evaluator.columns.at(evaluator.column(design.book.names.of(kind)[name]), kind) / size
    return {design.tables.case(kind, row): value for row, value in enumerate(column) if design.tables.case(kind, row)}


def traced(finding, name):
    return next(step for step in reversed(finding["trace"]) if step["name"] == name)


def test_the_governing_combination_is_named_and_its_sum_is_shown(check):
    found = check(HEAD + SITE + BEAM + rows(*LEFT), "--clause", "beam.flexure", "--trace", "all")
    finding = found.finding("B1", "beam.flexure", "left")
    assert (finding["case"], finding["demand"]) == ("1.3D+L-1.3E", pytest.approx(1.3 * 30 + 10 + 130))
    step = traced(finding, "M")
    assert step["substitution"] == "(1.2 + 0.1) × (−30 kNm) + 1 × (−10 kNm) − 1.3 × 100 kNm"
    assert step["clause"] == "5.3.1e"
    assert found.json["notes"] == ["The loads of B1 have no case Lr, R, W, so no combination holds them."]


def test_without_sds_the_earthquake_rows_are_missing(check):
    finding = check(HEAD + BEAM + rows(*LEFT), "--clause", "beam.flexure").finding("B1", "beam.flexure", "left")
    assert (finding["verdict"], set(finding["missing"])) == ("missing", {"SDS", "rho"})


def test_a_gravity_failure_stands_while_the_earthquake_is_unknown(check):
    found = check(HEAD + BEAM + rows("at: left, case: D, M: -200", *LEFT[1:]), "--clause", "beam.flexure")
    finding = found.finding("B1", "beam.flexure", "left")
    assert (finding["verdict"], finding["case"], finding["demand"]) == ("fail", "1.4D", pytest.approx(280))


def test_a_component_that_one_case_lacks_is_missing(check):
    loads = rows("at: left, case: D, M: -30, V: 40", "at: left, case: L, M: -10")
    finding = check(HEAD + BEAM + loads, "--clause", "beam.shear").finding("B1", "beam.shear", "left")
    assert (finding["verdict"], finding["missing"]) == ("missing", ["loads.V"])


def test_listed_forces_join_the_combined_ones(check):
    text = HEAD + SITE + BEAM + rows(*LEFT) + rows("at: support, case: U9, M: -190", key="forces")
    found = check(text, "--clause", "beam.flexure")
    assert [found.finding("B1", "beam.flexure", at)["case"] for at in ("left", "right")] == ["U9", "U9"]
    assert check(text.replace("-190", "-170")).finding("B1", "beam.flexure", "left")["case"] == "1.3D+L-1.3E"


def test_listed_forces_that_are_named_like_load_cases_are_pointed_out(check):
    (note,) = check(HEAD + BEAM + rows(*LEFT, "at: left, case: U1, M: 5", key="forces")).json["notes"]
    assert note.startswith("The rows D, L, E of beams.forces are taken as already factored.")


def test_all_three_standards_apply_each_combination_once(write):
    head = HEAD.replace("2019]", "2019, SNI 1726:2019, SNI 1727:2020]")
    site = "building: {site_class: SD, Ss: 0.75, S1: 0.3, risk_category: II, rho: 1.3}\n"  # SDS = 2/3 × 1.2 × 0.75
    design = load_design(write(head + site + COLUMN + rows("case: D, P: 100", "case: L, P: 10", "case: E, P: 1")))
    assert len(design.tables[design.book.kinds.by_name["column.force"]]) == 8
    assert values(design, "column.force", "P") == pytest.approx(
        {"1.4D": 140, "1.2D+1.6L": 136, "1.32D+L+1.3E": 143.3, "1.32D+L-1.3E": 140.7}
        | {"0.78D+1.3E": 79.3, "0.78D-1.3E": 76.7, "1.32D+1.3E": 133.3, "1.32D-1.3E": 130.7}
    )


@settings(max_examples=8)
@given(st.lists(st.integers(-500, 500), min_size=8, max_size=8), st.booleans())
def test_every_row_matches_the_table_of_the_standard(tmp_path_factory, loads, overstrength):
    names = ("mati", "SIDL", "LL", "Lr", "hujan", "W", "EQX", "Ey")
    path = tmp_path_factory.getbasetemp() / "every_row.yaml"
    site = "building: {SDS: 0.5, rho: 1.3, Omega0: 3}\n"
    lines = (f"case: {name}, P: {load}" for name, load in zip(names, loads, strict=True))
    path.write_text(HEAD + site + COLUMN + f"    overstrength: {overstrength}\n" + rows(*lines))
    dead, (live, roof, rain, wind, ex, ey) = loads[0] + loads[1], loads[2:]
    expected = [1.4 * dead, 0.9 * dead + wind, 0.9 * dead - wind]
    expected += [1.2 * dead + 1.6 * live + 0.5 * top for top in (roof, rain, 0)]
    expected += [1.2 * dead + 1.6 * top + other for top in (roof, rain) for other in (live, 0, wind / 2, -wind / 2)]
    for each, floor, top in product((wind, -wind), (live, 0), (roof, rain, 0)):
        expected += [1.2 * dead + each + floor + 0.5 * top]
    for (along_x, along_y), x, y in product(((1, 0.3), (0.3, 1)), (ex, -ex), (ey, -ey)):
        quake = (3 if overstrength else 1.3) * (along_x * x + along_y * y)
        expected += [1.3 * dead + live + quake, 1.3 * dead + quake, 0.8 * dead + quake]
    assert sorted(values(load_design(path), "column.force", "P").values()) == pytest.approx(sorted(expected), abs=1e-9)


def test_any_three_components_of_a_spectrum_meet_in_all_senses(write):
    names = ("P", "Mx", "My", "Vx", "Vy")
    loads = rows("case: D, " + ", ".join(f"{n}: 0" for n in names), "case: RSx, " + ", ".join(f"{n}: 5" for n in names))
    design = load_design(write(HEAD + SITE + COLUMN + loads))
    columns = [values(design, "column.force", name) for name in names]
    signs = [[np.sign(v) for case, v in column.items() if case.startswith("0.8D+1.3RSx")] for column in columns]
    assert len(signs[0]) == 16
    assert {len(set(zip(*three, strict=True))) for three in combinations(signs, 3)} == {8}


def test_stations_are_never_added_together(write):
    lines = [f"station: {at}, case: {case}, P: {P}" for at, case, P in (("top", "D", 100), ("foot", "D", 120))]
    lines += [f"station: {at}, case: L, P: {P}" for at, P in (("foot", 20), ("top", 10))]
    assert values(load_design(write(HEAD + COLUMN + rows(*lines))), "column.force", "P") == pytest.approx(
        {"1.4D @ top": 140, "1.4D @ foot": 168, "1.2D+1.6L @ top": 136, "1.2D+1.6L @ foot": 176}
    )


def test_each_member_takes_its_own_cases_and_factors(write):
    loads = rows("case: D, P: 100", "case: E, P: 10")
    others = "  K2:\n    overstrength: true\n" + loads + "  K3:\n" + rows("case: D, P: 50", "case: L, P: 10")
    design = load_design(write(HEAD + SITE.replace("}", ", Omega0: 3}") + COLUMN + loads + others))
    found = values(design, "column.force", "P")
    assert (found["1.3D+1.3E"], found["1.3D+3E"], found["1.2D+1.6L"]) == pytest.approx((143, 160, 76))


SHEARS = (("left", "D", -50), ("left", "L", -20), ("left", "E", 30), ("right", "D", 75), ("right", "L", 25))
SHEAR_LOADS = rows(*(f"at: {at}, case: {case}, V: {V}" for at, case, V in (*SHEARS, ("right", "E", 30))))


def claimed(check, text, *names):
    claims = "    claims: {" + ", ".join(f"{name}: 1" for name in names) + "}\n"
    return [claim["computed"] for claim in check(text + claims).json["claims"]]


def test_gravity_and_doubled_shears_come_from_the_loads(check):
    found = claimed(check, HEAD + SITE + BEAM + SHEAR_LOADS, "left.Vg", "right.Vg", "span.Vg", "left.V_2E")
    assert found == pytest.approx([60 + 20, 90 + 25, 115, (1.2 + 2 * 0.1) * 50 + 20 + 2 * 1.3 * 30])
    assert claimed(check, HEAD + SITE + BEAM + "    Vg: 44\n" + SHEAR_LOADS, "left.Vg") == pytest.approx([44])


def test_the_doubled_shear_is_unknown_without_an_earthquake_case(check):
    gravity = rows(*(f"at: {at}, case: {case}, V: {V}" for at, case, V in SHEARS if case != "E"))
    assert claimed(check, HEAD + SITE + BEAM + gravity, "left.V_2E") == [None]
    listed = rows("at: left, V: 300", key="forces")
    assert claimed(check, HEAD + SITE + BEAM + SHEAR_LOADS + listed, "left.V_2E") == [None]


def test_a_column_shear_with_overstrength_comes_from_the_loads(check):
    loads = rows("case: D, P: 900, Vx: 10, Vy: 0", "case: E, P: 0, Vx: 50, Vy: 20")
    text = HEAD + SITE.replace("}", ", Omega0: 3}") + COLUMN + loads
    assert claimed(check, text, "x.V_omega", "y.V_omega") == pytest.approx([1.3 * 10 + 150, 60])


def test_a_foundation_keeps_service_and_factored_loads_apart(write):
    design = load_design(write(HEAD + CAP + rows("case: D, P: 1000", "case: L, P: 400", "case: Df, P: 90")))
    assert values(design, "pile_cap.force", "P") == pytest.approx({"1.4D": 1400, "1.2D+1.6L": 1840})
    assert values(design, "pile_cap.service", "P") == pytest.approx({"D+Df": 1090, "D+Df+L": 1490})


@pytest.mark.parametrize(
    ("element", "lines", "message", "line"),
    [
        (BEAM, ["at: left, case: Ez, M: 1"], "`case: Ez` is not known", 10),
        (BEAM, [LEFT[0], "at: left, M: 1"], "a load on `B1` does not say which case it is", 11),
        (BEAM, LEFT[1:], "`B1` at left has no case D", 10),
        (BEAM, [*LEFT, "at: right, case: D, M: 1"], "`B1` at right lacks the case L", 13),
        (BEAM, [*LEFT, "at: support, case: DL, M: 1"], "`B1` at left has the case D twice", 13),
        (BEAM, [LEFT[0], "at: left, case: Df, M: 1"], "no combination for `B1` holds the case Df", 11),
        (CAP, ["case: D, P: 900"], "leave out the weight of the foundation", 10),
    ],
)
def test_unsound_loads_are_refused_at_their_line(check, element, lines, message, line):
    refused = check(HEAD + element + rows(*lines))
    assert refused.code == 2
    assert message in refused.err
    assert f"design.yaml:{line}:" in refused.err


COMPLETE = ["1.4D", "U = 1,2 DL + 1,6 LL", "1.3D + L ± 1.3Ex ± 0.39Ey", "1.3D + L +- 0.39Ex +/- 1.3Ey"]
COMPLETE += ["0.8*D ± 1.3(Ex + 0.3Ey) or 0.8D ± 1.3(Ex - 0.3Ey)", "0.8D ± 0.39Ex ± 1.3Ey"]


def audited(check, listed, site=SITE):
    found = check(HEAD + site + "combinations:\n" + "".join(f"  - {each}\n" for each in listed))
    return found, {(f["element"], f["rule"], f["case"]) for f in found.json["findings"] if f["verdict"] == "fail"}


def test_a_complete_list_passes(check):
    found, _ = audited(check, COMPLETE)
    assert found.code == 0
    assert sum(finding["rule"] == "combination.listed" for finding in found.json["findings"]) == 2 + 8 + 8


@pytest.mark.parametrize(
    ("position", "written", "failures"),
    [
        (0, "D + L", {("1.4D", "combination.listed", None)}),
        (1, "U2: {D: 1.2, L: 1.5}", {("1.2D+1.6L", "combination.factors", "U2: L")}),
        (1, "{D: 1.4, L: 1.7}", set()),
        (
            5,
            "U6: 0.9D + 0.39Ex ± 1.3Ey",
            {(f"0.8D+0.39Ex{sign}1.3Ey", "combination.factors", "U6: D") for sign in "+-"}
            | {(f"0.8D-0.39Ex{sign}1.3Ey", "combination.listed", None) for sign in "+-"},
        ),
    ],
)
def test_absent_and_wrongly_factored_combinations_are_named(check, position, written, failures):
    assert audited(check, [*COMPLETE[:position], written, *COMPLETE[position + 1 :]])[1] == failures


def test_a_list_must_hold_an_earthquake_and_both_its_directions(check):
    assert {name for name, *_ in audited(check, COMPLETE[:2])[1]} == {"1.3D+L+1.3E", "1.3D+L-1.3E"} | {
        "0.8D+1.3E",
        "0.8D-1.3E",
    }
    assert len(audited(check, [*COMPLETE[:2], "1.3D + L ± 1.3Ex", "0.8D ± 1.3Ex"])[1]) == 16


def test_a_superimposed_load_left_out_of_one_combination_fails(check):
    listed = ["U1: 1.4D", "1.2(D + SDL) + 1.6L", "1.3(D + SDL) + L ± 1.3E", "0.8(D + SDL) ± 1.3E"]
    assert audited(check, listed)[1] == {("1.4D+1.4SDL", "combination.factors", "U1: SDL")}


@pytest.mark.parametrize("quake", ["ρE", "rho * E", "1.3E", "ρ(QE)"])
def test_a_factor_may_use_the_values_of_the_building(check, quake):
    written = [*COMPLETE[:2], f"(1.2+0.2SDS)D + L ± {quake}", f"(0,9 - 0,2 x S_DS) D ± {quake}"]
    found, failures = audited(check, written)
    assert (found.code, failures) == (0, set())
    assert any("SDS = 0.5" in note for note in found.json["notes"])
    written[2] = written[2].replace("0.2SDS", "0.1SDS")
    assert {rule for _, rule, _ in audited(check, written)[1]} == {"combination.factors"}


def test_a_list_is_incomplete_without_sds(check):
    found, failures = audited(check, COMPLETE, site="")
    assert (found.code, failures) == (3, set())


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("1.2D + 1.6Z", "unknown load case `Z`"),
        ("1.2D + 1.6", "a factor with no load case"),
        ("(1.2 + 0.2SDS)D", "uses `SDS`, which is not known"),
        ("1.2(D + 1) + L", "a factor with no load case"),
        ("1.2(D + L", "lacks a `)`"),
        ("1.2D 1.6L", "cannot be read from `1.6` on"),
        ("[1.4D]", "neither text nor factors"),
    ],
)
def test_a_combination_that_cannot_be_read_is_refused(check, written, message):
    refused = check(f"{HEAD}combinations:\n  - {written}\n")
    assert (refused.code, message in refused.err, "design.yaml:4:" in refused.err) == (2, True, True)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("1.2 * D * L", "not a load case times a factor"),
        ("1.2 * D + 1", "not a load case times a factor"),
        ("D + 0.2 * D", "adds a load case twice"),
        ("h * D", "not a plain number"),
    ],
)
def test_a_rule_that_is_no_sum_of_cases_is_refused(check, write, formula, message):
    overlay = write(f'overlay "Ours" on "SNI 2847:2019"\nfor beam\ncombination U = {formula}\n', "ours/edition.pasal")
    assert message in check(HEAD + BEAM, "--rules", overlay.parent).err
