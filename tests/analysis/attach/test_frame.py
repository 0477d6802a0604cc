import pytest
from portals import LINES, e2k, forces, rows

COLUMNS = "C1 1 1 K, C2 2 2 K, C3 3 3 K"


def sides(loaded, joint):
    """The beams on x.first, x.second, y.first and y.second, each with its end."""
    beams, ends = (loaded.values(joint, "joint.side", name) for name in ("beam", "end"))
    names, words = loaded.names("beam"), loaded.design.tables.catalogue
    return [f"{names[int(at)]} {words[end]}" if at >= 0 else None for at, end in zip(beams, ends, strict=True)]


def test_clear_lengths_run_between_the_faces_of_the_supports(load):
    loaded = load()
    assert loaded.rows("L1/B1", "beam", "l ln") == [(6, 6 - 0.6)]
    assert loaded.rows("L1/B3", "beam", "l ln") == [(5, 5 - 0.4)]
    assert loaded.rows("L1/C1", "column", "l lu b h") == [(4, 4 - 0.6, 400, 600)]
    assert loaded.value("L2/C4", "column", "lu") == 3.5 - 0.5


def test_offsets_and_stations_show_faces_too(load):
    model = e2k("C1 1 1 O, B1 1 2 G LENGTHOFFI 0 LENGTHOFFJ 0.5, C2 2 2 O, B2 4 7 G")
    loaded = load("", forces("Beam", rows("L1/B2", "U", [0.2, 3, 5.9]), rows("L2/B2", "U", [3])), model=model)
    assert [loaded.value(name, "beam", "ln") for name in ("L1/B1", "L1/B2", "L2/B2")] == [5.25, 5.7, 6]
    assert loaded.value("L1/C1", "column", "diameter") == 500
    assert loaded.note("no_offsets") == [{"names": "L2/B2"}]


def test_joints_are_found_with_their_columns_and_beams(load):
    loaded = load("joints: {J: {section: K, hoops: 3D10-100}, roof: {storeys: L2, hoops: 2D10-100}}")
    assert sides(loaded, "L1/J-C1") == [None, "L1/B1 left", None, "L1/B3 left"]
    assert sides(loaded, "L2/J-C2") == ["L2/B1 right", "L2/B2 left", None, None]
    assert sides(loaded, "L1/J-C4") == [None, None, "L1/B3 right", None]
    columns = loaded.names("column")
    assert loaded.rows("L1/J-C2", "joint", "below above") == [(columns.index("L1/C2"), columns.index("L2/C2"))]
    assert loaded.value("L2/J-C2", "joint", "above") < 0
    assert [loaded.value(name, "joint", "hoops.legs") for name in ("L1/J-C2", "L2/J-C2")] == [3, 2]


@pytest.mark.parametrize(("angle", "turned", "ln"), [(0, 1, 5.4), (90, 0, 5.5), (180, 1, 5.4), (270, 0, 5.5)])
def test_a_rotated_column_turns_in_its_joint(load, angle, turned, ln):
    loaded = load(model=e2k(LINES.replace("C2 2 2 K", f"C2 2 2 K ANG {angle}")))
    assert (loaded.value("L1/C2", "column", "turned"), loaded.value("L1/B1", "beam", "ln")) == (turned, ln)
    assert sides(loaded, "L1/J-C2")[:2] == ["L1/B1 right", "L1/B2 left"]


def test_left_is_taken_from_the_coordinates(load):
    table = forces("Beam", rows("L1/B1", "U", [0.3, 5.7], M3=[-10, -20]))
    loaded = load("", table, model=e2k(f"{COLUMNS}, B1 2 1 G"))
    moments = [loaded.values("L1/B1", "beam.force", "M", zone) for zone in ("left", "right")]
    assert moments == [[-20, -17.5], [-10, -12.5]]
    assert sides(loaded, "L1/J-C2")[0] == "L1/B1 right"


def test_a_girder_drawn_in_pieces_is_one_span(load):
    pieces = (
        rows("L1/B1", "U", [0.3, 2], M3=[-90, 30]),
        rows("L1/B2", "U", [0, 1, 2], M3=[32, 45, 31]),
        rows("L1/B3", "U", [0, 1.7], M3=[33, -80]),
    )
    loaded = load("", forces("Beam", *pieces), model=e2k(f"{COLUMNS}, B1 1 5 G, B2 6 5 G, B3 6 2 G"))
    assert loaded.names("beam") == ["L1/B1", "L2/B1"]
    assert loaded.rows("L1/B1", "beam", "l ln") == [(6, 5.4)]
    zones = [sorted(loaded.values("L1/B1", "beam.force", "M", zone)) for zone in ("left", "span", "right")]
    left_edge, right_edge = (round(end + (near - end) * 1.35 / 1.7, 4) for end, near in ((-90, 30), (-80, 33)))
    assert zones == [[-90, left_edge], [30, 31, 32, 33, 45], [-80, right_edge]]
    assert sides(loaded, "L1/J-C2")[0] == "L1/B1 right"
    assert "L1/B3 → L1/B1" in loaded.note("pieces")[0]["names"]


def test_a_line_through_a_column_is_two_beams_in_its_joint(load):
    table = forces("Beam", rows("L1/B1", "U", [0.3, 3, 6, 6, 9, 11.7], M3=[-10, 20, -30, -40, 50, -60]))
    loaded = load("", table, model=e2k(f"{COLUMNS}, B1 1 3 G"))
    assert loaded.names("beam") == ["L1/B1", "L1/B1-2", "L2/B1", "L2/B1-2"]
    assert loaded.rows("L1/B1", "beam", "l ln") == loaded.rows("L1/B1-2", "beam", "l ln") == [(6, 5.4)]
    assert min(loaded.values("L1/B1", "beam.force", "M", "right")) == -30
    assert min(loaded.values("L1/B1-2", "beam.force", "M", "left")) == -40
    assert sides(loaded, "L1/J-C2")[:2] == ["L1/B1 right", "L1/B1-2 left"]


def test_doubts_about_the_frame_are_noted(load):
    loaded = load(model=e2k(f"{COLUMNS}, B1 1 2 G, B2 1 7 S"))
    assert loaded.note("no_beams") == [{"names": "L1/C3"}]
    assert loaded.note("crowded_joints") == [{"names": "L1/J-C1, L2/J-C1"}]
    assert sides(loaded, "L1/J-C1")[1] == "L1/B1 left"
    tables = forces("Beam", rows("L1/B1", "U", [0, 6])), forces("Column", rows("L1/C1", "U", [0, 3]))
    assert load("", *tables, model=None).note("no_connectivity") == [{"names": "L1/C1"}]
