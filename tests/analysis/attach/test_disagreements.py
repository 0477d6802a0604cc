"""A design that differs from its model is in doubt, once for each cell."""

import pytest
from portals import HEAD, LINES, e2k

from periksa.audits.doubts import Doubt
from periksa.report.i18n import language
from periksa.report.views.doubt_text import shown


def disagreements(loaded):
    """Returns each doubt as a report shows it: its code, who it is on, its text, and its line and column."""
    design, doubts = loaded.design, []
    for each in design.doubts:
        code, table = each.diagnostic.code, design.tables[each.kind]
        if code == "model.size" or code.startswith("disagreement."):
            doubts.append(Doubt(code, table.names[each.row], table.types[each.row] if table.types else "", each))
    return shown(doubts, design, language("en"))


def test_each_cell_that_differs_is_one_doubt_at_that_cell(load):
    loaded = load("beams:\n  G1:\n    section: G\n    h: 650\n    fc: 35\n  L2/B2: {ln: 5.8 m}")
    found = {each.text: (each.code, each.who, each.place.split(", ")[1]) for each in disagreements(loaded)}
    assert {text: (code, line) for text, (code, _, line) in found.items()} == {
        "h is 650 mm in the design, but 600 mm in the model": ("model.size", "line 9"),
        "fc is 35 MPa in the design, but 30 MPa in the model": ("disagreement.strength", "line 10"),
        "ln is 5.8 m in the design, but 5.4 m in the model": ("disagreement.value", "line 11"),
    }


def test_a_default_that_differs_is_one_doubt_for_all_its_types(load):
    (doubt,) = disagreements(load(head=HEAD.replace("cover", "fc: 25 MPa, cover")))
    assert (doubt.code, doubt.who.split(",")[:2]) == ("disagreement.strength", ["G", " S"])


@pytest.mark.parametrize(
    ("cells", "is_noted"),
    [("fc: 30.1, ln: 5.42 m", False), ("fc: K-350, ln: 5.2 m", True)],
    ids=["rounding", "leeway"],
)
def test_rounding_and_safer_values_are_no_doubt(load, cells, is_noted):
    loaded = load(f"beams: {{G1: {{section: G, {cells}}}}}")
    assert (disagreements(loaded), bool(loaded.note("conflict"))) == ([], is_noted)


def test_the_sizes_of_another_shape_are_a_doubt(load):
    loaded = load("columns: {R: {section: O, b: 500}}", model=e2k(f"{LINES}, C7 7 7 O"))
    assert [each.text for each in disagreements(loaded)] == [
        "b is 500 mm in the design, but diameter = 500 mm in the model"
    ]


def test_an_implausible_value_of_the_model_does_not_give_way_in_silence(load):
    model = e2k().replace("FC 30000", "FC 300000")
    assert {each.code for each in disagreements(load(model=model))} == {"disagreement.implausible"}
    (doubt,) = disagreements(load(model=model, head=HEAD.replace("cover", "fc: 30 MPa, cover")))
    assert doubt.text == "fc is 30 MPa in the design, but 300 MPa in the model"


def test_a_design_may_give_the_clear_height_that_the_model_cannot(load):
    """No beam meets this column, so the model knows only its height of 4 m."""
    model = e2k("C1 1 1 K").replace('  LINEASSIGN "C1" "L2" SECTION "K" \n', "")
    assert disagreements(load("columns: {L1/C1: {lu: 3.4 m}}", model=model)) == []
    assert len(disagreements(load("columns: {L1/C1: {lu: 2.4 m}}", model=model))) == 1
