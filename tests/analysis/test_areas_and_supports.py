"""Walls, slabs, releases, restraints and rebar materials, from model files and from tables."""

import math

import numpy as np
import pytest
from analysis.samples import E2K, S2K, changed, refusal, saved, table, workbook

from periksa.analysis import read_exports

STRUCTURE = """
  MATERIAL  "BjTS"  TYPE "Rebar"  FY 420000
  MATERIAL  "BjTP"  TYPE "Rebar"  FY 280000
  CONCRETESECTION  "B 0,3x0,6"  LONGBARMATERIAL "BjTS"  CONFINEBARMATERIAL "BjTP"  TYPE "Beam"
  WALLPREFERENCE  CODE "ACI 318-14"
  WALLPREFERENCE  REBARMATERIAL "BjTS"  REBARSHEARMATERIAL "BjTS"
  SHELLPROP  "W 8"" thick"  PROPTYPE  "Wall"  MATERIAL "fc 30"  WALLTHICKNESS 0,2
  SHELLPROP  "Rib"  PROPTYPE  "Slab"  MATERIAL "fc 30"  SLABTYPE "Ribbed"  OVERALLDEPTH 0,3  SLABTHICKNESS 0,07
  POINT "4"  6 4
  AREA "W2"  PANEL  4  "1"  "2"  "3"  "1"  0  0  0  1
  AREA "F1"  FLOOR  3  "1"  "2"  "4"  0  0  0
  AREA "F2"  FLOOR  3  "1"  "2"  "4"  0  0  1
  AREA "A1"  AREA  3  "1"  "2"  "4"
  AREAASSIGN  "W1"  "Lt é"  SECTION "W 8"" thick"  PIER "P1"
  AREAASSIGN  "W2"  "2"  SECTION "W 8"" thick"
  AREAASSIGN  "W2"  "2"  SPANDREL "S1"
  AREAASSIGN  "F1"  "2"  SECTION "Rib"
  AREAASSIGN  "F2"  "2"  SECTION "Rib"
  AREAASSIGN  "A1"  "Lt é"  OPENING "Yes"
  AREAASSIGN  "F1"  "Lt é"  SECTION "None"
  LINEASSIGN  "B1"  "2"  RELEASE "TI M2I M3J"
  POINTASSIGN  "1"  "Base"  RESTRAINT "UX UY UZ"
  POINTASSIGN  "2"  "Lt é"  RESTRAINT "UY RX RZ"
"""
POINTS = table(
    "Point Object Connectivity",
    "UniqueName|Story|PointBay|X|Y|Z",
    "|||m|m|m",
    *[(11, "Base", 1, 0, 0, 0), (12, "Base", 2, 6, 0, 0), (21, "L2", 1, 0, 0, 4), (22, "L2", 2, 6, 0, 4)],
    *[(23, "L2", 3, 6, 3, 4), (24, "L2", 4, 3, 5, 4), (25, "L2", 5, 0, 3, 4)],
)
FRAMES = [
    table("Beam Object Connectivity", "Unique Name|Story|BeamBay|UniquePtI|UniquePtJ", "", (1, "L2", "B1", 21, 22)),
    table("Column Object Connectivity", "Unique Name|Story|ColumnBay|UniquePtI|UniquePtJ", "", (2, "L2", "C1", 11, 21)),
]
RELEASES = table(
    "Frame Assignments - Releases and Partial Fixity",
    "Story|Label|UniqueName|M2I|M2J|M3I|M3J|M3I Spring|M3J Spring",
    "|||||||kN-m/rad|kN-m/rad",
    ("L2", "B1", 1, "No", "No", "Yes", "Yes", 0, 5000),
)
WALL_SECTIONS = table("Wall Property Definitions - Specified", "Name|Material|Wall Thickness", "||mm", ("W", "C", 250))


def model_with(tmp_path, statements, *others):
    return read_exports([saved(tmp_path / "a.e2k", E2K.replace("$ LOG", f"{statements}\n$ LOG")), *others])


def by_name(rows):
    return {row["name"]: row for row in rows.records()}


def corners_of(model, name):
    area = model.areas.names["name"].tolist().index(name)
    return model.area_corners.where(model.area_corners["area"] == area)


def places(corners):
    return np.stack([corners[axis] for axis in "xyz"], axis=1).tolist()


def ends(model, name, column):
    member = by_name(model.members)[name]
    return member.get(f"{column}_i"), member.get(f"{column}_j")


def test_areas_of_a_model_file(tmp_path):
    model = model_with(tmp_path, STRUCTURE)
    areas = by_name(model.areas)
    kinds = {"Lt é/W1": "wall", "2/W2": "wall", "2/F1": "slab", "2/F2": "other", "Lt é/A1": "opening"}
    assert {name: area["kind"] for name, area in areas.items()} == kinds | {"Lt é/F1": "other"}
    assert areas["Lt é/W1"].items() >= {"section": 'W 8" thick', "thickness": 200, "concrete": 1, "pier": "P1"}.items()
    assert areas["2/F1"]["thickness"] == pytest.approx(70)
    wall = corners_of(model, "Lt é/W1")
    assert places(wall) == [[0, 0, -250], [6000, 0, -250], [6000, 0, 4000], [0, 0, 4000]]
    beam = by_name(model.members)["Lt é/B1"]
    assert wall["joint"][2:].tolist() == [beam["joint_j"], beam["joint_i"]]
    assert corners_of(model, "2/W2")["z"].tolist() == [7500, 7500, 6000, 4000]
    expected = {"name": "Lt é/P1", "story": "Lt é", "label": "P1", "material": "fc 30", "fy": 420, "fyt": 420}
    assert model.piers.records() == [pytest.approx(expected)]
    assert model.spandrels.names["name"].tolist() == ["2/S1"]


def test_releases_restraints_and_rebar_of_a_model_file(tmp_path):
    model = model_with(tmp_path, STRUCTURE + 'LINEASSIGN "C2" "2" RELEASE "PINNED"')
    assert [ends(model, name, "release") for name in ("2/B1", "Lt é/B1", "2/C2")] == [(0, 1), (0, 0), (1, 1)]
    assert ends(model, "Lt é/C1", "restrained") == (1, 0)
    assert ends(model, "Lt é/B1", "restrained") == (0, 0)  # held only against leaving the plane
    members = by_name(model.members)
    assert (members["2/B1"]["fy"], members["2/B1"]["fyt"]) == pytest.approx((420, 280))
    assert "fy" not in members["Lt é/C1"]


@pytest.mark.parametrize(("spring", "expected"), [("UZ 900", 1), ("UX 900 UZ 0", 0), ('LINK "L"', None)])
def test_a_spring_is_a_support_if_it_is_vertical(tmp_path, spring, expected):
    model = model_with(tmp_path, f'POINTSPRING "K" {spring}\nPOINTASSIGN "1" "Base" SPRINGPROP "K"')
    assert ends(model, "Lt é/C1", "restrained") == (expected, 0)


def test_in_etabs_9_the_concrete_has_the_strengths_of_its_bars(tmp_path):
    model = model_with(
        tmp_path,
        """MATERIAL "fc 30" FY 400000 FYS 240000
        SHELLPROP "W" MATERIAL "fc 30" PROPTYPE "WALL" TYPE "SHELL" TM 0.25 TB 0.2
        AREAASSIGN "W1" "2" SECTION "W" PIER "P1" """,
    )
    assert model.areas["thickness"].tolist() == [250]
    for member in (by_name(model.members)["2/B1"], by_name(model.piers)["2/P1"]):
        assert (member["fy"], member["fyt"]) == pytest.approx((400, 240))


@pytest.mark.parametrize(
    ("statement", "part"),
    [
        ('AREAASSIGN "W9" "2" SECTION "Rib"', "area_corners"),
        ('AREAASSIGN "W1" "Base" SECTION "Rib"', "area_corners"),
        ('AREA "W9" PANEL 4 "1" "2"\nAREAASSIGN "W9" "2"', "area_corners"),
        ('SHELLPROP "S" SLABTHICKNESS thin', "area_sections"),
        ('MATERIAL "BJ37" FY high', "yield_strengths"),
        ('POINTASSIGN "99" "Base" RESTRAINT "UZ"', "restraints"),
        ('LINEASSIGN "C2" "2" RELEASE', "releases"),
        ("CONCRETESECTION", "section_rebar"),
    ],
)
def test_a_fault_leaves_one_part_of_a_model_file_unread(tmp_path, statement, part):
    model = model_with(tmp_path, STRUCTURE + statement)
    assert [found.meant_as for found in model.unread if found.meant_as] == [part]
    assert [note.code for note in model.diagnostics] == ["export.left_unread"]
    assert len(model.members) == 4
    assert np.isnan(model.members["release_i"]).all() == (part == "releases")
    assert np.isnan(model.members["restrained_i"]).all() == (part == "restraints")


def test_areas_from_tables(tmp_path):
    corners = "UniquePt1|UniquePt2|UniquePt3|UniquePt4"
    floor = [(6, "L2", "F1", 21, 22, 23, 24), (6, "", "", 25), (7, "L2", "F2", 21, 22, 99)]
    assigned = [("L2", "W1", "W", "Wall", "P1"), ("L2", "F1", "S", "Slab", "None"), ("L2", "A1", "None", "Opening")]
    sheets = [
        POINTS,
        WALL_SECTIONS,
        table("Slab Property Definitions", "Name|Material|Slab Thickness|Total Depth", "||m|m", ("S", "C", 0.12, 0.3)),
        table("Wall Object Connectivity", f"UniqueName|Story|WallBay|{corners}", "", (5, "L2", "W1", 11, 12, 22, 21)),
        table("Floor Object Connectivity", f"Unique Name|Story|FloorBay|{corners}", "", *floor),
        table("Area Assignments - Summary", "Story|Label|Section Property|Property Type|Pier", "", *assigned),
    ]
    model = read_exports([workbook(tmp_path / "a.xlsx", *sheets)])
    found = {
        name: (area["kind"], area.get("thickness"), area.get("pier")) for name, area in by_name(model.areas).items()
    }
    assert found == {
        "L2/W1": ("wall", 250, "P1"),
        "L2/F1": ("slab", 120, None),
        "L2/A1": ("opening", None, None),
        "L2/F2": ("slab", None, None),
    }
    assert corners_of(model, "L2/F1")["y"].tolist() == [0, 0, 3000, 5000, 3000]
    assert not len(corners_of(model, "L2/F2"))  # one of its points is not known
    assert model.piers.names["name"].tolist() == ["L2/P1"]


def test_releases_restraints_and_rebar_from_tables(tmp_path):
    definitions = "Frame Section Property Definitions - Concrete"
    sheets = [
        RELEASES,
        table("Joint Assignments - Restraints", "Story|Label|UX|UY|UZ", "", ("Base", 1, "Yes", "Yes", "Yes")),
        table("Frame Assignments - Section Properties", "Story|Label|Section Property", "", ("L2", "B1", "G")),
        table(f"{definitions} Rectangular", "Name|Material|Depth|Width", "||m|m", ("G", "C", 0.6, 0.3)),
        table(f"{definitions} Beam Reinforcing", "Name|Longitudinal Bar Material|Tie Bar Material", "", "GAB"),
        table("Material Properties - Rebar Data", "Material|Fy|Fu", "|MPa|MPa", ("A", 420, 525), ("B", 280, 350)),
    ]
    model = read_exports([workbook(tmp_path / "a.xlsx", POINTS, *FRAMES, *sheets)])
    assert ends(model, "L2/B1", "release") == (1, None)  # a spring is neither a hinge nor fixed
    assert ends(model, "L2/C1", "release") == (0, 0)
    assert ends(model, "L2/C1", "restrained") == (1, 0)
    assert by_name(model.members)["L2/B1"].items() >= {"fy": 420, "fyt": 280}.items()

    without = read_exports([workbook(tmp_path / "b.xlsx", POINTS, *FRAMES)])
    assert ends(without, "L2/C1", "release") == ends(without, "L2/C1", "restrained") == (None, None)


def test_a_sap_model(tmp_path):
    more = """TABLE:  "FRAME RELEASE ASSIGNMENTS 1 - GENERAL"
   Frame=2   M2I=Yes   M3I=No   M2J=No   M3J=Yes   PartialFix=No
TABLE:  "JOINT RESTRAINT ASSIGNMENTS"
   Joint=1   U1=Yes   U2=Yes   U3=Yes
TABLE:  "JOINT SPRING ASSIGNMENTS 1 - UNCOUPLED"
   Joint=2   CoordSys=Local   U1=12   U3=0
   Joint=3   CoordSys=Local   U1=0   U3=0,5
TABLE:  "FRAME SECTION PROPERTIES 03 - CONCRETE BEAM"
   SectionName="K 1"   RebarMatL=Gr60   RebarMatC=Gr60
TABLE:  "MATERIAL PROPERTIES 03E - REBAR DATA"
   Material=Gr60   Fy=60
TABLE:  "CONNECTIVITY - AREA"
   Area=7   NumJoints=3   Joint1=1   Joint2=2   Joint3=3
TABLE:  "AREA SECTION ASSIGNMENTS"
   Area=7   Section=W   MatProp=Default
TABLE:  "AREA SECTION PROPERTIES"
   Section=W   Material=Beton   AreaType=Shell   Thickness=10
END TABLE DATA"""
    model = read_exports([saved(tmp_path / "a.s2k", S2K.replace("END TABLE DATA", more))])
    assert [ends(model, name, "release") for name in "12"] == [(0, 0), (0, 1)]
    assert [ends(model, name, "restrained") for name in "12"] == [(1, 0), (0, 1)]
    assert model.sections["fy"] == pytest.approx(413.685, abs=0.001)
    assert by_name(model.areas)["7"].items() >= {"kind": "wall", "thickness": 254, "concrete": 1}.items()


def test_what_optional_tables_dispute_is_unknown(tmp_path):
    other = workbook(tmp_path / "b.xlsx", changed(WALL_SECTIONS, 3, 2, 300))
    model = model_with(tmp_path, 'SHELLPROP "W" WALLTHICKNESS 0,25\nAREAASSIGN "W1" "2" SECTION "W"', other)
    assert math.isnan(model.areas["thickness"][0])
    assert [note.code for note in model.diagnostics] == ["export.disputed_size"]


def test_mesh_joints_keep_their_own_names(tmp_path):
    joints = table(
        "Objects and Elements - Joints",
        "Story|Element Name|Object Type|Object Label|Global X|Global Y|Global Z",
        "||||m|m|m",
        *[("Base", 8, "Joint", 1, 0, 0, 0), ("Base", "~1", "Shell", "W1", 1, 0, 0), ("Base", 9, "Frame", 1, 2, 0, 0)],
        ("Base", "~2", "Shell", "W1", 3, 0, 0),
    )
    rows = [("Base", label, unique, "Dead", 0, 0, 5) for label, unique in ((1, 8), ("", "~2"), (7, 77))]
    reactions = table("Joint Reactions", "Story|Label|Unique Name|Output Case|FX|FY|FZ", "||||kN|kN|kN", *rows)
    model = read_exports([workbook(tmp_path / "a.xlsx", joints, reactions)])
    assert model.points.names["label"].tolist() == ["1", "~1", "9", "~2"]
    assert model.reactions["joint"].tolist() == [0, 3, -1]
    assert refusal(workbook(tmp_path / "b.xlsx", changed(reactions, 4, 2, ""))).code == "export.empty_cell"


@pytest.mark.parametrize(
    ("material", "shape", "more", "expected"),
    [
        ('"M" TYPE "Other"', "Concrete Rectangular", "", 1),
        ('"M" TYPE "Concrete" DESIGNTYPE "OTHER" FC 30000', "Rectangular", "", 1),
        ('"M" DESIGNTYPE "NONE"', "Rectangular", 'CONCRETESECTION "S" TYPE "BEAM"', 1),
        ('"M" TYPE "Other"', "General", 'FRAMESECTION "T" MATERIAL "M" SHAPE "Concrete Tee"', 1),
        ('"K-300 tanpa berat" TYPE "Other"', "Rectangular", "", 1),
        ('"Kayu" TYPE "Other"', "Rectangular", "", 0),
        ('"M" TYPE "Other"', "Steel Tube", 'FRAMESECTION "T" MATERIAL "M" SHAPE "Concrete Tee"', 0),
        ('"M" TYPE "Steel"', "Concrete Rectangular", 'CONCRETESECTION "S" TYPE "Beam"', 0),
        ('"M" TYPE "Masonry" FC 8000', "Concrete Rectangular", "", 0),
    ],
)
def test_the_signs_of_concrete(tmp_path, material, shape, more, expected):
    name = material.split('"')[1]
    model = model_with(tmp_path, f'MATERIAL {material}\nFRAMESECTION "S" MATERIAL "{name}" SHAPE "{shape}"\n{more}')
    assert by_name(model.sections)["S"]["concrete"] == expected
