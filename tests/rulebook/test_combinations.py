"""No formula names a combination, so inheritance, mutation and diff each have to find them another way."""

import pytest

LOADS = '''
    loads "loads"
    case D
    case L
    rows force "forces" of beam.zone combined from "loads"

    for beam.force
    input M: kNm from -1000 to 1000

    check moment
      require M <= 100 kNm
      example in loaded_beam passes

    for loaded
    combination U_dead clause 3.1 = 1.4 * D
    combination U_live clause 3.2 = 1.2 * D + 1.6 * L

    sample loaded_beam """
    standards: [SNI 1:2000]
    beams:
      B1: {b: 250, h: 450, loads: [{at: left, case: D, M: 50}, {at: left, case: L, M: 24}]}
    """
'''
KEPT = "for member same cover as clause 1.1 same width as clause 2.1 for beam same spacing as clause 2.2 for loaded "
DEAD, LIVE = "same U_dead as clause 3.1 ", "same U_live as clause 3.2 "


@pytest.fixture(autouse=True)
def _loads(small, write):
    write(LOADS, "shipped/sni-1-2000/loads.pasal")
    write(LOADS.split('"""')[1])


@pytest.mark.parametrize(
    ("body", "ratio", "causes"),
    [
        (DEAD + "combination U_live clause 3.2 = 1.3 * D + 1.6 * L", 1.034, ["U_live"]),
        ("combination U_dead = 1.5 * D combination U_live = 1.3 * D + 1.6 * L", 1.034, ["U_live"]),
        (DEAD + LIVE + "combination U_both = 1.5 * (D + L)", 1.11, ["U_both"]),
        (DEAD + "drop U_live combination U_low = D + L", 0.74, ["U_live", "U_low"]),
    ],
)
def test_the_governing_combination_is_the_cause(run, revise, body, ratio, causes):
    options = revise(KEPT + body)
    (found,) = run("diff", "SNI 1:2000", "new", "design.yaml", "--format", "json").json["designs"][0]["findings"]
    assert (found["old"]["ratio"], found["new"]["ratio"]) == pytest.approx((0.984, ratio))
    assert found["causes"] == causes
    assert "; 1 inherited" in run("rules", "test", *options).out


def test_an_example_with_loads_kills_mutants_of_a_combination(run):
    survived = run("rules", "test", "--mutate").out
    assert "`1.6` changed to `1.76`" not in survived
    assert "`1.6` changed to `1.44`" in survived
