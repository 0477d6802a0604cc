"""Story results and required steel; the steps of Design Forces; tables without titles; stray NULs."""

import numpy as np
import pytest
from analysis.samples import BEAMS, E2K, S2K, changed, delimited, refusal, saved, table, workbook

from periksa.analysis import read_exports

STIFFNESS = table(
    "Story Stiffness",
    "Story|Output Case|Case Type|Shear X|Drift X|Stiff X|Shear Y|Drift Y|Stiff Y",
    "|||kN|mm|kN/m|kN|mm|kN/m",
    ("2", "EX", "LinStatic", 900, 4.5, 200000, 0, 0.1, 0),
)
SUMMARY = table(
    "Concrete Beam Design Summary - ACI 318-14",
    "Story|Label|DesignSect|Station|Status|AsTopCombo|AsMinTop|AsTop|AsBot|VRebar|TLngRebar|TTrnRebar",
    "|||mm|||mm²|mm²|cm²|mm²/m|mm²|mm²/m",
    ("2", "B1", "G", 250, "No Message", "U1", 500, 1200, 6, 850, 300, 125),
    ("2", "B1", "G", 5750, "See Errors", "U1", 500, "O/S", 7, "O/S #45", 0, 0),
)


def read_table(tmp_path, rows, *others, name="a.csv", **settings):
    return read_exports([saved(tmp_path / name, delimited(rows)), *others], **settings)


def codes(model):
    return [note.code for note in model.diagnostics]


@pytest.mark.parametrize(("unit", "written"), [("kg", 250000), ("ton", 250), ("kN-s²/m", 250), ("tonf-s²/m", 25.4929)])
def test_a_mass_of_250_tonnes(tmp_path, unit, written):
    rows = table("Mass Summary by Story", "Story|UX|UY|UZ", f"|{unit}|{unit}|{unit}", ("L2", written, written, 0))
    assert read_table(tmp_path, rows).story_masses.records() == [{"story": "L2", "mass": pytest.approx(250, rel=1e-5)}]


def test_diaphragms_add_up_unless_the_summary_is_there(tmp_path):
    masses = [("L2", "D1", 100, 100, 1), ("L2", "D2", 40, 40, 9)]
    centres = table("Centers Of Mass And Rigidity", "Story|Diaphragm|Mass X|Mass Y|XCM", "||ton|ton|m", *masses)
    model = read_table(tmp_path, centres)
    assert (model.story_masses["mass"].tolist(), codes(model)) == ([140], ["export.diaphragm_masses"])
    model = read_table(tmp_path, centres + table("Mass Summary by Story", "Story|UX|UY", "|ton|ton", ("L2", 150, 150)))
    assert (model.story_masses["mass"].tolist(), codes(model)) == ([150], [])


@pytest.mark.parametrize(
    ("title", "header", "unit", "row", "of"),
    [
        ("Story Max Over Avg Drifts", "Output Case|Direction|Max Drift|Avg Drift", "mm", ("X", 7, 5.6), "drift"),
        (
            "Story Max/Avg Displacements",
            "Load Case/Combo|Direction|Maximum|Average",
            "cm",
            ("X", 0.7, 0.56),
            "displacement",
        ),
        # Fractions of the story's 3500 mm.
        (
            "Diaphragm Max Over Avg Drifts",
            "Output Case|Item|Max Drift|Avg Drift",
            "",
            ("Diaph D1 X", 0.002, 0.0016),
            "drift",
        ),
    ],
)
def test_torsion_ratios(tmp_path, title, header, unit, row, of):
    rows = table(title, f"Story|{header}|Ratio", f"|||{unit}|{unit}|", ("2", "Dead", *row, 1.25))
    (ratio,) = read_table(tmp_path, rows, saved(tmp_path / "a.e2k", E2K)).torsion_ratios.records()
    assert ratio.items() >= {"story": "2", "case": "Dead", "direction": "x", "of": of, "ratio": 1.25}.items()
    assert (ratio["max"], ratio["average"]) == pytest.approx((7, 5.6))


def test_stiffness_and_displacements(tmp_path):
    header = "Story|Diaphragm|Load Case/Combo|UX|UY|RZ|Point|X|Y|Z"
    row = ("2", "D1", "RSX Max", 0.012, 0.001, 0, 40, 3, 2, 7)
    model = read_table(tmp_path, STIFFNESS + table("Diaphragm Center of Mass Displacements", header, "|||m|m|rad", row))
    (stiffness,), (centre,) = model.story_stiffness.records(), model.centre_displacements.records()
    assert stiffness.items() >= {"case": "EX", "stiffness_x": 2e5, "shear_x": 9e5, "drift_x": 4.5}.items()
    assert centre.items() >= {"case": "RSX", "step": "max", "UX": 12, "UY": 1}.items()


@pytest.mark.parametrize("as_workbook", [False, True])
def test_required_steel(tmp_path, as_workbook):
    file = workbook(tmp_path / "a.xlsx", SUMMARY) if as_workbook else saved(tmp_path / "a.csv", delimited(SUMMARY))
    model = read_exports([file, saved(tmp_path / "a.e2k", E2K)])
    sound, overstressed = model.beam_design.records()
    expected = {"station": 250, "top": 1200, "bottom": 600, "shear": 0.85, "torsion_long": 300, "torsion_shear": 0.125}
    assert {key: sound[key] for key in expected} == pytest.approx(expected)
    assert model.members.names["name"][sound["member"]] == "2/B1"
    assert (overstressed.get("top"), overstressed["bottom"], overstressed.get("shear")) == (None, 700, None)
    assert codes(model) == ["export.no_design_result"]


def test_required_steel_of_an_envelope_and_of_an_inverted_beam(tmp_path):
    header = "Story|Label|Section|Location|As Top|As Bot"
    envelope = table(
        "Concrete Beam Flexure Envelope - ACI 318-19", header, "||||mm²|mm²", ("2", "B9", "G", "End-I", 9, 4)
    )
    header = "Frame|DesignSect|Location|FTopArea|FBotArea|VRebar"
    sap = table(
        "Concrete Design 2 - Beam Summary Data - ACI 318-14", header, "||m|mm2|mm2|mm2/mm", (2, "K", 1, 7, 3, 1)
    )
    at_end, inverted = read_table(tmp_path, sap + envelope, saved(tmp_path / "a.s2k", S2K)).beam_design.records()[::-1]
    assert at_end.items() >= {"location": "endi", "member": -1, "top": 9, "bottom": 4}.items()
    assert inverted.items() >= {"station": 1000, "top": 3, "bottom": 7}.items()


def test_required_steel_of_etabs_9(shared):
    files = [shared / "exports" / name for name in ("e9_beam_design.xlsx", "e9_model.e2k")]
    design = read_exports(files, units="ton, m").beam_design
    assert (len(design), design["member"].min() >= 0) == (1364, True)
    assert (design["station"][0], design["top"][0], design["shear"][0]) == pytest.approx((300, 5103, 2.104))


@pytest.mark.parametrize(
    "rows",
    [
        changed(STIFFNESS, 3, 5, "stiff"),
        changed(STIFFNESS, 3, 0, ""),
        changed(STIFFNESS, 2, 5, "kN"),
        changed(STIFFNESS, 1, 3, "Stiff X"),
        [*STIFFNESS[:2], STIFFNESS[3]],
        [*STIFFNESS, [12.5]],
        [*STIFFNESS[:3], [*STIFFNESS[3], 1, 2]],
    ],
)
def test_a_fault_leaves_an_optional_table_unread(tmp_path, rows):
    model = read_table(tmp_path, rows + BEAMS)
    assert (len(model.story_stiffness), len(model.forces), codes(model)) == (0, 5, ["export.left_unread"])
    assert [found.title for found in model.unread] == ["Story Stiffness"]


def test_an_optional_table_does_not_unsettle_the_decimal_mark(tmp_path):
    model = read_table(tmp_path, changed(STIFFNESS, 3, 4, "4,5") + BEAMS)
    assert model.forces["M3"][1] == pytest.approx(193.421e6)


def design_forces(*names):
    header, units = "Story|Column|Combo|Station|P|V2|V3|T|M2|M3", "|||m|kN|kN|kN|kN-m|kN-m|kN-m"
    return table("Design Forces - Columns", header, units, *[("2", "C2", name, 0, 1, 1, 1, 1, 1, 1) for name in names])


@pytest.mark.parametrize(
    ("defined", "written", "read"),
    [
        ("U", "U-1 U-3", "U U"),
        ("U U-1", "U-1 U-2", "U-1 U"),
        ("U-1", "U-1-1 U-1-2", "U-1 U-1"),
        ("V", "U9-1 U9-2", "U9-1 U9-2"),
        ("", "U1 U9-1 U9-2", "U1 U9 U9"),
        ("", "U1-1 U2-1 U2-2", "U1 U2 U2"),
        ("", "COMB-1 COMB-2 COMB-3", "COMB-1 COMB-2 COMB-3"),
        ("", "U9 U9-1 U9-2", "U9 U9-1 U9-2"),
        ("", "U1 U9-1 U8-2 U8-3", "U1 U9-1 U8-2 U8-3"),
    ],
)
def test_steps_of_design_forces(tmp_path, defined, written, read):
    terms = [(name, "Linear Add", "Dead", 1.4) for name in defined.split()]
    definitions = table("Load Combination Definitions", "Name|Type|Load Name|SF", "", *terms)
    model = read_table(tmp_path, design_forces(*written.split()) + definitions)
    assert model.forces.names["case"].tolist() == read.split()
    assert model.forces["concurrent"].all()
    steps = {step: case for step, case in zip(written.split(), read.split(), strict=True) if step != case}
    assert {step["name"]: step["case"] for step in model.case_steps.records()} == steps
    assert model.forces["step_number"][model.forces.names["step"].among("step")].tolist() == [int(s[-1]) for s in steps]
    assert not set(steps) & set(model.cases.names["name"].tolist())
    assert codes(model) == ["export.guessed_steps"] * bool(steps and not defined)


def test_full_width_letters_in_a_case_type(tmp_path):
    model = read_table(tmp_path, changed(BEAMS, 3, 4, "\N{FULLWIDTH LATIN CAPITAL LETTER C}ombination"))
    assert model.forces.names["case_type"][0] == "combination"


def test_a_name_in_element_forces_is_never_a_step(tmp_path):
    beams = changed(changed(BEAMS, 3, 3, "U9-1"), 4, 3, "U9-2")
    assert not len(read_table(tmp_path, design_forces("U9-1", "U9-2") + beams).case_steps)


SLAB = [["Name", "Material", "Slab Type", "Slab Thickness", "Total Depth"], ["R", "C", "Ribbed", 0.08, 0.3]]
CONCRETE = [["Name", "E", "Fc"], ["C", 2.5e7, 30000]]


@pytest.mark.parametrize(
    ("name", "rows", "kind"),
    [
        ("a", SLAB, "unknown"),
        ("Shell Sections - Slab", SLAB, "area_sections"),
        ("a", CONCRETE, "unknown"),
        ("Mat Prop - Concrete Data", CONCRETE, "materials"),
        ("a", [["Story", "Label", "Angle"], ["L2", "C1", 90]], "local_axes"),
        ("a", [["Story", "Label", "Angle"], ["L2", "F1", 90]], "unknown"),
        ("a", [["Story", "Label", "Section Property"], ["L2", "W1", "W20"]], "unknown"),
        ("Area Assigns - Sect Prop", [["Story", "Label", "Section Property"], ["L2", "W1", "W20"]], "area_assignments"),
        ("a", [["Story", "Item", "Load", "DriftX", "DriftY"], ["L2", "Diaph D1 X", "EX", 0.002, ""]], "unknown"),
        ("Story Stiffness", BEAMS[1:], "beam_forces"),
    ],
)
def test_tables_without_titles(tmp_path, name, rows, kind):
    model = read_table(tmp_path, rows, name=f"{name}.csv", units="kN, m")
    assert [found.kind for found in model.found] == [kind]


def test_a_table_known_by_its_sheet_alone_refuses_nothing(tmp_path):
    rows, model_file = changed(changed(CONCRETE, 1, 0, "fc 30"), 1, 2, 25000), saved(tmp_path / "a.e2k", E2K)
    assert codes(read_table(tmp_path, rows, model_file, name="Material Properties.csv")) == ["export.left_unread"]
    model = read_table(tmp_path, rows, model_file, name="Material Properties.csv", units="kN, m")
    assert codes(model) == ["export.disputed_size"]
    assert np.isnan(model.members["fc"]).all()


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (E2K, "about this", "about\0this"),
        (E2K, "  ENDCOMMENTS", "\0 ENDCOMMENTS\0"),
        (E2K, "$ LOAD CASES", "$ LOAD\0CASES"),
        (E2K, "  END\n", "  END\0\n\0"),
        (E2K, '"WF"', '"W\N{REPLACEMENT CHARACTER}"'),
        (S2K, "END TABLE DATA", '$ a\0b\nTABLE: "COMMENTS AND LOG"\n  Line="saved\0"\0\nEND TABLE DATA\0'),
    ],
    ids=range(6),
)
def test_a_nul_in_a_comment_is_harmless(tmp_path, text, old, new):
    assert len(read_exports([saved(tmp_path / "a.txt", text.replace(old, new))]).members) in (2, 4)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (E2K, "HEIGHT 3,5", "HEIGHT 3,\0"),
        (E2K, "ANG 90", "A\0G 90"),
        (E2K, 'LINEASSIGN  "C2"', 'LINEA\0SIGN  "C2"'),
        (E2K, '"COMB 1"  LOADCASE "Dead"', '"COMB 1"  LOADCASE "De\0d"'),
        (S2K, "Angle=180", "An\0le=180"),
        (delimited(BEAMS), "RSX", "R\0X"),
    ],
    ids=range(6),
)
def test_a_nul_in_a_statement_is_refused(tmp_path, text, old, new):
    problem = refusal(saved(tmp_path / "a.txt", text.replace(old, new)))
    assert (problem.code, problem.line) == ("export.nul", text[: text.index(old)].count("\n") + 1)
