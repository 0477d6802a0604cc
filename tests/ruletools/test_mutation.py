import re

import pytest

from periksa.common import parallel

KEPT = "for member same cover as clause 1 same width as clause 2 for beam same spacing as clause 3\n"
STEP = "quantity k = 10 mm if b <= 300 mm = {} otherwise example b = 290 mm gives 10.0 mm\n"


def survivors(result):
    return re.findall(r"survived in `\w+`: (.*)", result.out)


def test_tight_examples_kill_every_mutant(run, small):
    # cover 2; width 2 + 2; spacing 4 + 2 + 3; shape 2. `cover` and `width` serve two kinds and count once.
    result = run("rules", "test", "--mutate")
    assert (result.code, survivors(result)) == (0, [])
    assert "17 of 17 mutants killed" in result.out


def test_survivors_are_listed_with_their_place_and_inherited_rules_do_not_count(run, revise):
    options = revise(KEPT + "check deep require h >= 400 mm example h = 500 mm passes example h = 390 mm fails")
    result = run("rules", "test", "--mutate", *options)
    assert survivors(result) == ["`>=` changed to `>`", "`400` changed to `440`"]
    assert "rules.pasal:2:25" in result.out
    assert (result.code, "2 of 4 mutants killed (50.0%)" in result.out) == (1, True)
    assert run("rules", "test", "--mutate", "--min-killed", 50, *options).code == 0
    assert run("rules", "test", *options).code == 0


def test_a_table_is_mutated_cell_by_cell(run, revise):
    table = "table k by b interpolated, ends held\n| 200 mm | 0.5 |\n| 300 mm | 0.7 |\nexample b = 100 mm gives 0.500"
    found = survivors(run("rules", "test", "--mutate", *revise(KEPT + table)))
    assert [text.split("`")[1] for text in found] == ["200", "200", "300", "300", "0.7", "0.7"]


@pytest.mark.parametrize(
    ("rest", "survives", "equivalent"),
    [
        (STEP.format("b / 30"), True, False),
        (STEP.format("b / 30") + "example b = 300 mm gives 10.0 mm", False, True),
        (STEP.format("b / 20") + "example b = 300 mm gives 10.0 mm", False, False),
    ],
)
def test_a_boundary_is_excused_only_where_an_example_shows_that_the_branches_meet(
    run, revise, rest, survives, equivalent
):
    result = run("rules", "test", "--mutate", *revise(KEPT + rest))
    assert ("`<=` changed to `<`" in survivors(result), "1 more change nothing" in result.out) == (survives, equivalent)


def test_the_example_of_a_reader_kills_too(run, revise):
    rules = KEPT + "quantity k = 1.5 quantity twice = k + k example gives 3.00"
    assert "2 of 2 mutants killed" in run("rules", "test", "--mutate", *revise(rules)).out


def test_the_deepest_formula_is_mutated(run, revise):
    rules = KEPT + f"quantity k = {'abs(' * 57}1.5{')' * 57} example gives 1.50"
    assert "2 of 2 mutants killed" in run("rules", "test", "--mutate", *revise(rules)).out


def test_a_sample_is_fixed_by_its_seed(run, revise):
    options = ("rules", "test", "--mutate", *revise(KEPT + "quantity k = 1.1 + 1.2 + 1.3 + 1.4 + 1.5"), "--sample", 3)
    first, again, other = (survivors(run(*options, "--seed", seed)) for seed in (1, 1, 2))
    assert len(first) == 3
    assert first == again != other


def test_jobs_are_spread_over_processes(monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    assert sorted(parallel.in_parallel(abs, range(0, -20, -1))) == list(range(20))
