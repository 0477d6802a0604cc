"""A design that names the lines of a model, where the members are not those lines."""

import pytest
from portals import e2k

from periksa.audits.selection import Selection

# One girder from C1 to C2, drawn in three pieces.
IN_PIECES = e2k("C1 1 1 K, C2 2 2 K, C3 3 3 O, B1 1 5 G, B2 5 6 G, B3 6 2 G")
TYPE = "G1: {section: G, span: {bottom: 3D19, stirrups: 2D10-150}}"


def doubts(loaded):
    found = (each for each in loaded.design.doubts if each.diagnostic.code == "pieces.differ")
    return [(loaded.design.tables[each.kind].names[each.row], each.diagnostic.values["input"]) for each in found]


@pytest.mark.parametrize(
    ("entry", "bars", "spacing", "doubted"),
    [
        ("L1/B2: {span: {bottom: 2D19}}", 2, 150, ["bars"]),
        ("L1/B2: {span: {bottom: 5D19}}", 3, 150, ["bars"]),
        ("T: {labels: B3, storeys: L1, span: {stirrups: 2D10-200}}", 3, 200, ["stirrups"]),
        ("L1/B1: {span: {bottom: 5D19}}, L1/B3: {span: {bottom: 4D19}}", 4, 150, ["bars"]),
        ("L1/B1: {span: {bottom: 5D19}}", 5, 150, []),
        ("T: {labels: B1..B3, span: {bottom: 5D19}}", 5, 150, []),
        ("L1/B2: {ln: 2 m, span: {bottom: 3D19}}", 3, 150, []),
    ],
)
def test_a_member_takes_the_weaker_of_its_pieces_and_is_doubted(load, entry, bars, spacing, doubted):
    loaded = load(f"beams: {{{TYPE}, {entry}}}", model=IN_PIECES)
    assert loaded.names("beam") == ["L1/B1", "L2/B1"]
    assert loaded.value("L1/B1", "beam.face", "bars.count", "span", "bottom") == bars
    assert loaded.value("L1/B1", "beam.zone", "stirrups.s", "span") == spacing
    assert loaded.value("L1/B1", "beam", "ln") == 5.4
    assert doubts(loaded) == [("L1/B1", name) for name in doubted]


def test_scope_acceptances_and_claims_reach_the_member(load):
    text = """
beams: {L2/B2: {span: {bottom: 2D19}, claims: {ln: 5.4 m}}}
out_of_scope: {L1/B3: Precast}
accepted_doubts: {L2/B3: {beam.sign: Checked}}"""
    loaded = load(text, model=IN_PIECES)
    assert loaded.value("L2/B1", "beam.face", "bars.count", "span", "bottom") == 2
    assert [rows.tolist() for rows in loaded.design.out_of_scope[0].elements.values()] == [[True, False]]
    assert [each.element for each in loaded.design.accepted] == ["L2/B1"]
    assert [each.row for each in loaded.design.claims] == [1]
    chosen = Selection(elements=["L2/B3"]).element_rows(loaded.design)
    assert [rows.tolist() for rows in chosen.values() if rows.any()] == [[False, True]]


def test_a_line_over_a_column_is_described_in_all_its_spans(load):
    text = "beams: {L1/B1: {span: {bottom: 2D19}}}\nout_of_scope: {L1/B1: Precast}"
    loaded = load(text, model=e2k("C1 1 1 K, C2 2 2 K, C3 3 3 K, B1 1 3 G"))
    spans = [name for name in loaded.names("beam") if name.startswith("L1")]
    assert [loaded.value(name, "beam.face", "bars.count", "span", "bottom") for name in spans] == [2, 2]
    assert sum(rows.sum() for rows in loaded.design.out_of_scope[0].elements.values()) == 2


def test_a_type_whose_lines_are_in_no_member_is_not_refused(load):
    loaded = load("joints: {J: {section: O, hoops: 2D10-100}}\nout_of_scope: {J: Precast}", model=IN_PIECES)
    assert [note.values["names"] for note in loaded.design.notes if note.code == "pieces.no_member"] == ["J"]
