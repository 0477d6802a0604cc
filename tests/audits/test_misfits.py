"""Bars that do not fit one member of a model are that member's failure."""

import pytest
from effort import long
from portals import BARS, HEAD, e2k

# Ten D19 in one layer take 190 mm. Inside the stirrups, G has 300 − 100 = 200 mm and S has 150 mm.
DESIGN = f"""{HEAD}analysis: {{files: [model.e2k]}}
beams: {{T: {{labels: "*", {BARS.replace("4D19", "[10D19]")}}}}}
columns: {{K1: {{section: K, bars: 12D22, ties: 4D13-100}}}}
joints: {{J: {{section: K, hoops: 4D13-100}}}}
"""


@pytest.fixture
def design(write):
    write(e2k(), "model.e2k")
    return write(DESIGN)


def test_the_member_fails_and_nothing_that_rests_on_it_passes(run, design):
    report = run("check", design, "--format", "json")
    finding = report.finding("L1/B3", "beam.bars_fit_width", "left")
    assert (report.code, finding["verdict"], finding["demand"], finding["limit"]) == (1, "fail", 190, 150)
    assert "use more layers" in finding["fix"]
    passing = {each["element"] for each in report.json["findings"] if each["verdict"] == "pass" and each["limit"]}
    assert {"L1/B1", "L1/C1", "L1/J-C2"} <= passing
    assert not {"L1/B3", "L1/J-C1", "L1/J-C4"} & passing


def test_it_fails_under_any_clause_and_in_the_checklist(run, design):
    narrowed = run("check", design, "--clause", "beam.cover", "--element", "L1/B3")
    assert narrowed.code == 1
    assert "the bars of one layer" in narrowed.out
    assert "190 mm > 150 mm · use more layers" in run("checklist", design, "--element", "beam").out


@long
def test_a_diff_audits_the_rest(run, design):
    assert "error" not in (compared := run("diff", "SNI 2847:2013", "SNI 2847:2019", design)).err
    assert "L1/B1" in compared.out


def test_what_is_wrong_whatever_the_model_says_is_refused(run, write, design):
    refused = run("check", write(DESIGN.replace('"*",', '"*", b: 250 mm,')))
    assert refused.code == 2
    assert "design.yaml:6:" in refused.err
