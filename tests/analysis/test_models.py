import math

import numpy as np
import pytest
from analysis.samples import BEAMS, E2K, S2K, refusal, saved, table, workbook

from periksa.analysis import read_exports

SECTIONS = "Frame Section Property Definitions - Concrete Rectangular"


def by_name(rows):
    return {record["name"]: record for record in rows.records()}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_e2k_with_decimal_commas(tmp_path, encoding):
    model = read_exports([saved(tmp_path / "a.$et", E2K, encoding), workbook(tmp_path / "a.xlsx", BEAMS)])
    assert model.stories["elevation"].tolist() == [-250, 4000, 7500]
    members = by_name(model.members)
    assert list(members) == ["Lt é/B1", "2/B1", "Lt é/C1", "2/C2"]
    beam, column, post = members["Lt é/B1"], members["Lt é/C1"], members["2/C2"]
    expected = {"section": "B 0,3x0,6", "shape": "rectangle", "depth": 600, "width": 300, "concrete": 1, "angle": 0}
    assert beam.items() >= (expected | {"length": 6000, "offset_i": 250, "zi": 4000}).items()
    assert beam["fc"] == pytest.approx(30)
    assert "offset_i" not in members["2/B1"]
    assert column.items() >= {"shape": "circle", "width": 500, "angle": math.pi / 2, "zi": -250, "length": 4250}.items()
    assert column["joint_j"] == beam["joint_i"] != column["joint_i"]
    assert post.items() >= {"concrete": 0, "zi": 6000, "zj": 7500}.items()
    assert model.combinations.records() == [
        {"name": "COMB 1", "type": "add", "case": "Dead", "factor": 1.4},
        {"name": "Env Max", "type": "envelope", "case": "COMB 1", "factor": 1},
    ]
    assert by_name(model.cases)["Dead"] == {"name": "Dead", "type": "static", "load": "dead"}
    assert "PROGRAM INFORMATION" in [found.title for found in model.unread]


def test_s2k_in_us_units(tmp_path):
    model = read_exports([saved(tmp_path / "a.$2k", S2K)], units="kN, m")
    column, beam = model.members.records()
    assert (beam["depth"], beam["width"], beam["length"], beam["concrete"]) == (508, 254, 5080, 1)
    assert beam["fc"] == pytest.approx(27.579, abs=1e-3)
    assert (column["material"], column["concrete"], "fc" in column) == ("Other", 0, False)
    assert model.combinations["factor"].tolist() == [1.2, 1.6]


def test_geometry_from_workbooks(tmp_path):
    frames = workbook(
        tmp_path / "frames.xlsx",
        table("Story Definitions", "Name|Height", "|m", ["L2", 3], ["L1", 4]),
        table("Tower and Base Story Definitions", "Tower|BSName|BSElev", "||m", ["T1", "Base", -1]),
        table(SECTIONS, "Name|Material|Depth|Width", "||m|mm", [3060, "C30", 0.6, 300]),
        table("Frame Assignments - Section Properties", "Story|Label|Section Property", "||", ["L1", "B1", "3060"]),
        table(
            "Beam Object Connectivity",
            "Unique Name|Story|BeamBay|UniquePtI|UniquePtJ|Length",
            "|||||m",
            [1, "L1", "B1", 1, 2, 6],
        ),
        table(
            "Objects and Elements - Frames",
            "Story|Element Label|Object Type|Object Label|Joint I|Joint J",
            "|||||",
            ["L1", "2-2", "Frame", "C1", 4, 1],
            ["L1", "2-1", "Frame", "C1", 3, 4],
        ),
    )
    points = table(
        "Point Object Connectivity",
        "UniqueName|Story|PointBay|X|Y|Z",
        "|||m|m|m",
        ["1", "L1", 1, 0, 0, 3],
        ["2", "L1", 2, 6, 0, 3],
        ["3", "Base", 1, 0, 0, -1],
    )
    model = read_exports([frames, workbook(tmp_path / "points.xlsx", points)], units="N, mm")
    assert model.stories.names["name"].tolist() == ["Base", "L1", "L2"]
    assert model.stories["elevation"].tolist() == [-1000, 3000, 6000]
    beam, column = model.members.records()
    assert beam.items() >= {"shape": "rectangle", "depth": 600, "width": 300, "concrete": 1, "length": 6000}.items()
    assert column.items() >= {"kind": "column", "length": 4000, "joint_j": beam["joint_i"]}.items()
    assert "angle" not in beam  # no table of local axes was given
    assert "concrete" not in column


def test_files_from_different_models_are_refused(tmp_path):
    other = table(SECTIONS, "Name|Material|Depth|Width", "||m|m", ["b 0,3X0,6", "fc 30", 0.5, 0.3])
    first = saved(tmp_path / "a.e2k", E2K)
    problem = refusal(first, workbook(tmp_path / "b.xlsx", other))
    assert problem.message == f"the depth of section `b 0,3X0,6` is 500 mm here, but 600 mm in {first}, line 15"
    assert (problem.file, problem.sheet, problem.cell) == (str(tmp_path / "b.xlsx"), "Sheet1", "C4")
    problem = refusal(first, saved(tmp_path / "b.e2k", E2K.replace("SF 1,4", "SF 1,2")))
    assert problem.message.startswith("the definition of combination `COMB 1` is `1.2 dead` here, but `1.4 dead`")


def test_a_model_given_twice_is_counted_once(tmp_path):
    model = read_exports([saved(tmp_path / "a.e2k", E2K), saved(tmp_path / "a.$et", E2K)])
    assert (len(model.members), len(model.combinations), len(model.stories)) == (4, 2, 3)


def test_a_disputed_pier_size_is_unknown(tmp_path):
    header = "Story|Pier|Width Bottom|Thickness Bottom"
    sheets = [table("Pier Section Properties", header, "||m|m", ["L1", "P1", width, 0.2]) for width in (3, 2, 3)]
    model = read_exports([workbook(tmp_path / "a.xlsx", *sheets)])
    assert np.isnan(model.piers["width_bottom"][0])
    assert model.piers["thickness_bottom"][0] == 200
    (note,) = model.diagnostics
    assert (note.code, note.place.sheet, note.place.cell) == ("export.disputed_size", "Sheet2", "C4")
    assert note.worded("id").startswith("lebar bawah pier `L1/P1` tertulis 2000 mm di sini, tetapi 3000 mm di ")


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (E2K[:900], "export.e2k.truncated", None),
        (S2K[:900], "export.s2k.truncated", None),
        (E2K.replace("HEIGHT 3,5", "HEIGHT tall"), "export.e2k.not_a_number", 7),
        (E2K.replace("FC 3E+04", "FC high"), "export.e2k.not_a_number", 12),  # the material's second line
        (E2K.replace("FC 3E+04", "FC"), "export.e2k.cut_short", 12),
        (E2K.replace('POINT "2"', 'POINT "9"'), "export.e2k.unknown_point", 25),
        (E2K.replace('LINE  "C2"', 'LINE  "C9"'), "export.e2k.unknown_line", 33),
        (E2K.replace('STORY "2"', 'STORY "9"'), "export.e2k.unknown_story", 30),
        (E2K.replace('"1"  "1"  1', '"1"  "1"  2'), "export.e2k.below_base", 31),
        (E2K.replace('"KN"', '"STONE"'), "export.not_a_unit_system", 5),
        (E2K.replace('UNITS  "KN"  "M"  "C"', ""), "export.no_units", 7),
        (E2K.replace("HEIGHT 3,5", "ELEV 0"), "export.e2k.several_towers", 7),
        (E2K.replace("SF 1,4", ""), "export.term_without_factor", 44),
        (S2K.replace("Z=100", "Z=high"), "number.not_a_number", 24),
        (S2K.replace("Z=100", "Z 100"), "export.s2k.not_a_pair", 24),
        (S2K.replace("Kip, in", "Kip"), "export.not_a_unit_system", 35),
    ],
    ids=lambda value: value if "export." in str(value) else "",
)
def test_faults_in_model_files(tmp_path, text, code, line):
    problem = refusal(saved(tmp_path / "model", text))
    assert (problem.code, problem.file, problem.line) == (code, str(tmp_path / "model"), line)
