import pytest
from beams import beam


@pytest.fixture
def trace(check):
    def trace(design, rule, where):
        steps = check(design, "--trace", "all", "--clause", rule).finding("B1", rule, where)["trace"]
        firsts = {}
        for step in steps:
            firsts.setdefault(step["name"], step)
        return firsts

    return trace


def test_a_step_has_its_formula_figures_branch_and_clause(trace):
    step = trace(beam(fc="35 MPa"), "beam.flexure", "left")["beta1"]
    assert step["formula"] == "0.85 − 0.05·(f′c − 28 MPa) / (7 MPa)"
    assert step["substitution"] == "0.85 − 0.05 × (35 MPa − 28 MPa) / (7 MPa)"
    assert (step["value"], step["clause"]) == (pytest.approx(0.80), "22.2.2.4.3")
    assert [each["holds"] for each in step["branch"]] == [False, True]


def test_steps_come_after_what_they_read(trace):
    names = list(trace(beam(), "beam.shear", "left"))
    assert names.index("cover") < names.index("d") < names.index("Vc") < names.index("phi_Vn")


def test_the_trace_follows_the_governing_row(trace):
    steps = trace(beam(forces="[{at: left, V: 50}, {at: left, V: -300}, {at: right, V: 320}]"), "beam.shear", "left")
    assert (steps["V"]["value"], steps["phi_Vn"]["value"]) == (-300, pytest.approx(331.2, abs=0.05))


def test_a_missing_value_is_null_not_zero(trace):
    step = trace(beam(forces=None), "beam.shear", "left")["V"]
    assert (step["value"], step["source"]) == (None, "missing")
