import math

import pytest
from portals import BARS, HEAD, LINES, e2k, forces, rows


def test_a_type_stands_for_every_member_of_its_section(load):
    loaded = load(f"beams: {{G1: {{section: g, {BARS}}}, own: {{b: 200}}}}")
    assert loaded.names("beam") == ["own", "L1/B1", "L2/B1", "L1/B2", "L2/B2", "L1/B3", "L2/B3"]
    assert loaded.design.tables[loaded.design.book.kinds.by_name["beam"]].types == ["", *["G1"] * 4, "S", "S"]
    assert loaded.values("L2/B2", "beam.face", "bars.count") == [4, 3, 2, 3, 4, 3]
    assert loaded.rows("L2/B2", "beam", "b h fc fy") == [(300, 600, 30, 420)]
    assert loaded.value("own", "beam", "b") == 200
    assert [file.name for file in loaded.design.files] == ["design.yaml", "model.e2k"]


def test_narrower_types_override_in_whatever_order_they_are_written(load):
    loaded = load(f"""beams:
  L2/B2: {{left: {{top: 7D19}}}}
  label: {{labels: B2, support: {{top: 6D19}}}}
  storey: {{section: G, storeys: L2, cover: 30, support: {{top: 5D19}}}}
  G1: {{section: G, cover: 50, {BARS}}}""")
    tops = {name: loaded.values(name, "beam.face", "bars.count")[::2] for name in loaded.names("beam")[:4]}
    assert tops == {"L1/B1": [4, 2, 4], "L2/B1": [5, 2, 5], "L1/B2": [6, 2, 6], "L2/B2": [7, 2, 6]}
    assert [loaded.value(name, "beam", "cover") for name in ("L1/B2", "L2/B2", "L1/B3")] == [50, 30, 40]


@pytest.mark.parametrize("labels", ["[B1, b2]", "'B1, B2'", "B1..B2", "B1-B2", "B2 s/d B1", "['*1', B*2]"])
def test_ways_to_name_several_members(load, labels):
    loaded = load(f"beams: {{T: {{labels: {labels}, storeys: Base..L1, cover: 25}}}}")
    assert [name for name in loaded.names("beam") if loaded.value(name, "beam", "cover") == 25] == ["L1/B1", "L1/B2"]


def test_the_design_overrules_the_model_and_the_report_says_so(project, run, load):
    text = "beams: {G1: {section: G, b: 300, h: 650, fc: 35}}"
    assert load(text).rows("L1/B1", "beam", "h fc") == [(650, 35)]
    report = run("check", project(text), "--format", "json").json
    assert "fc is 35 MPa in the design, but 30 MPa in the model" in {each["text"] for each in report["doubts"]}
    (doubt,) = (each for each in report["doubts"] if (each["code"], each["element"]) == ("model.size", "L1/B1"))
    assert (doubt["type"], doubt["text"]) == ("G1", "h is 650 mm in the design, but 600 mm in the model")


def test_no_member_is_dropped_silently(project, run):
    design = project(model=e2k(f"{LINES}, B4 2 7 WF, B5 4 7 NONE, D1 1 2 S"))
    report = run("check", design, "--format", "json", "--lang", "id")
    assert report.finding("L1/B3", "beam.flexure", "span")["verdict"] == "missing"
    assert report.finding("L1/D1", "column.strength")["verdict"] == "missing"
    assert "Tidak diaudit karena bukan beton: L1/B4, L2/B4." in report.json["notes"]
    assert "Tidak diaudit karena tidak berpenampang: L1/B5, L2/B5." in report.json["notes"]


def test_a_type_of_beam_may_claim_sloping_members(load):
    assert "L1/D1" in load("beams: {stair: {section: S}}", model=e2k(f"{LINES}, D1 1 2 S")).names("beam")


def test_forces_that_a_type_lists_join_those_of_the_model(load):
    loaded = load(
        "beams: {G1: {section: G, forces: [{at: span, M: 7, V: 1}]}}",
        forces("Beam", rows("L1/B1", "U1", [3], M3=50)),
    )
    assert loaded.values("L1/B1", "beam.force", "M", "span") == [7, 50]
    assert loaded.values("L2/B2", "beam.force", "M", "span") == [7]
    assert math.isnan(loaded.value("L2/B2", "beam.force", "M", "left"))


def test_claims_and_references_reach_members(project, run):
    text = "beams: {G1: {section: G}, L2/B2: {claims: {ln: 5.4 m}}}\njoints: {J: {below: L1/C4, x: [L1/B1]}}"
    report = run("check", project(text), "--format", "json").json
    assert [(claim["element"], claim["agrees"]) for claim in report["claims"]] == [("L2/B2", True)]


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        ("beams: {T: {section: GG}}", "", "no concrete beam of the section `GG`"),
        ("beams: {T: {section: K}}", "", "it has G, S"),
        ("beams: {T: {storeys: 'L1, L3'}}", "", "no storey `L3`"),
        ("beams: {T: {section: S, labels: B1}}", "", "`T` describes no beam"),
        ("beams: {T: {section: G, span: {top: 2D19}}, U: {section: G, span: {top: 3D19}}}", "", "different `bars`"),
        ("beams: {T: {section: G, claims: {ln: 5 m}}}", "", "claims are about one member"),
        ("columns: {T: {section: K, bars: 8D19, faces: [4, 4]}}", "", "does not hold the number of bars"),
        ("", "file_s: x", "given twice"),
        ("", "unts: kN", "did you mean `units`?"),
        ("", "units: furlong", "`units: furlong`"),
        ("", "decimal: dot", "not a decimal mark"),
        ("", "end_zone: 3", "not the length of an end zone"),
        ("", "end_zone: ln/0", "not the length of an end zone"),
        ("", "cases: [Dead]", "what each load case"),
        ("", "combinations: U9", "no load combination `U9`"),
    ],
)
def test_faults_are_refused_once_with_their_line(refusal, text, settings, cause):
    message = refusal(text, settings=settings)
    assert cause in message
    assert message.count("error:") == 1
    assert f"design.yaml:{6 if text else 5}:" in message


def test_a_missing_export_and_a_section_without_one_are_refused(check):
    assert "there is no file" in check(HEAD + "analysis: {files: [gone.xlsx]}").err
    assert "names no file" in check(HEAD + "analysis: {units: 'kN, m'}").err
    assert "has no analysis model" in check(HEAD + "beams: {B1: {section: G}}").err
