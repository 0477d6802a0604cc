import pytest
from beams import HEAD, beam

TOP_ONLY = "{top: 3D20, bottom: none, stirrups: 2D10-100}"


def test_a_sound_beam_passes_with_its_manual_items_open(check):
    result = check(beam())
    assert (result.code, result.json["verdict"]) == (0, "pass")
    assert result.finding("B1", "beam.cut_offs")["verdict"] == "manual"
    flexure = result.finding("B1", "beam.flexure", "left")
    assert (flexure["demand"], flexure["limit"], flexure["unit"]) == (100, pytest.approx(159.6, abs=0.05), "kNm")


def test_the_worst_row_governs_and_is_named(check):
    rows = (
        "{at: left, case: U1, M: -150, V: 10}, {at: left, case: U2, M: -170, V: 5}, {at: left, case: U3, M: 0, V: 20}"
    )
    result = check(beam(forces=f"[{rows}]"))
    flexure = result.finding("B1", "beam.flexure", "left")
    assert (result.code, flexure["verdict"], flexure["case"]) == (1, "fail", "U2")
    assert flexure["ratio"] == pytest.approx(170 / 159.6, rel=1e-3)
    assert result.finding("B1", "beam.shear", "left")["case"] == "U3"


def test_a_moment_is_never_paired_with_another_rows_compression(check):
    # 180 kN of compression lifts φMn to 0.9 × 218.4 = 196.6 kNm, but only on its own row.
    helped, alone = "{at: left, M: -170, P: 180}", "{at: left, M: -170, P: 0}"
    flexure = check(beam(support=TOP_ONLY, forces=f"[{helped}]")).finding("B1", "beam.flexure", "left")
    assert flexure["limit"] == pytest.approx(196.6, abs=0.1)
    assert check(beam(forces=f"[{helped}, {alone}]")).finding("B1", "beam.flexure", "left")["verdict"] == "fail"


def test_a_demand_on_no_capacity_fails_without_a_ratio(check):
    flexure = check(beam(support=TOP_ONLY, forces="[{at: left, M: 5}]")).finding("B1", "beam.flexure", "left")
    assert (flexure["verdict"], flexure["demand"], flexure["limit"], flexure["ratio"]) == ("fail", 5, 0, None)


@pytest.mark.parametrize("axial", ["-400 kN", "3000 kN"])
def test_an_axial_force_beyond_the_section_fails_without_any_moment(check, axial):
    result = check(beam(forces=f"[{{at: left, M: 0, P: {axial}}}]"), "--trace", "all")
    assert result.finding("B1", "beam.flexure", "left")["verdict"] == "fail"


def test_one_row_without_a_value_keeps_the_finding_from_passing(check):
    result = check(beam(forces="[{at: left, M: -10, V: 10}, {at: left, M: -20}]"))
    shear = result.finding("B1", "beam.shear", "left")
    assert (result.code, shear["verdict"], shear["missing"], shear["ratio"]) == (3, "missing", ["forces.V"], None)


def test_a_failure_outranks_a_missing_row(check):
    shear = check(beam(forces="[{at: left, V: 332}, {at: left, M: -20}]")).finding("B1", "beam.shear", "left")
    assert (shear["verdict"], shear["missing"]) == ("fail", [])


def test_missing_names_only_what_could_change_the_answer(check):
    result = check(beam(l=None, span="{top: none, stirrups: 2D10-100}"))
    assert result.finding("B1", "beam.min_depth")["missing"] == ["l"]
    assert result.finding("B1", "beam.flexure", "span")["missing"] == ["bottom"]
    assert result.finding("B1", "beam.deformed_bars")["missing"] == ["span.bottom"]
    assert result.finding("B1", "beam.flexure", "left")["verdict"] == "pass"


def test_one_beams_gaps_never_reach_another(check):
    result = check(beam() + "  B2: {}\n")
    assert result.finding("B2", "beam.flexure", "left")["verdict"] == "missing"
    assert not any(finding["missing"] for finding in result.json["findings"] if finding["element"] == "B1")


def test_a_default_shows_as_an_assumption_and_is_missing_when_strict(check):
    design = beam(support="{top: 3D20, bottom: 2D16, stirrups: D10-100}")
    assert "stirrups.legs = 2" in check(design).finding("B1", "beam.shear", "left")["assumptions"]
    assert "stirrups.legs = 2" not in check(design).finding("B1", "beam.shear", "span")["assumptions"]
    strict = check(design, "--strict")
    assert strict.code == 3
    assert {"stirrups.legs", "forces.P"} <= set(strict.finding("B1", "beam.shear", "left")["missing"])


def test_packing_is_an_assumption_only_where_it_makes_a_second_layer(check):
    def packed(top):
        found = check(beam(support=f"{{top: {top}, bottom: none, stirrups: 2D10-100}}"))
        return "layout" in found.finding("B1", "beam.flexure", "left")["assumptions"]

    assert (packed("4D20"), packed("5D20"), packed("[3D20, 2D20]")) == (False, True, False)


def test_a_rule_that_does_not_apply_shows_why(check):
    finding = check(beam(), "--trace", "all").finding("B1", "special_beam.hoop_spacing", "left")
    assert finding["verdict"] == "not_applicable"
    assert [(step["name"], step["value"]) for step in finding["trace"]] == [("system", "gravity")]


def test_nothing_to_check_is_not_a_pass(check):
    assert check(HEAD).code == 3
    assert check(beam(), "--clause", "special_beam").code == 3


def test_an_input_that_no_rule_reads_is_reported(check):
    assert check(beam(Vg="70 kN")).json["unread"] == [{"input": "Vg", "elements": ["B1"]}]
    assert check(beam(Vg="70 kN", system="SRPMK")).json["unread"] == []
    assert check(beam(sw="3 m")).json["unread"] == [{"input": "sw", "elements": ["B1"]}]


def test_an_error_names_its_quantity(check, write):
    write('overlay "Office" on "SNI 2847:2019"\n', "office/edition.pasal")
    rule = "for beam\nquantity aspect = h / (b - 300 mm)\ncheck office.aspect\n  require aspect <= 3\n"
    result = check(beam(), "--rules", write(rule, "office/rules.pasal").parent)
    finding = result.finding("B1", "office.aspect")
    assert (result.code, finding["verdict"], finding["errors"]) == (3, "error", ["aspect divides by zero"])


def test_advice_never_changes_the_verdict(check, write):
    write('overlay "Office" on "SNI 2847:2019"\n', "office/edition.pasal")
    folder = write("for beam\nadvice office.width\n  require b >= 400 mm\n", "office/rules.pasal").parent
    result = check(beam(), "--rules", folder)
    assert result.code == 0
    assert [each["verdict"] for each in result.json["advice"] if each["rule"] == "office.width"] == ["fail"]
