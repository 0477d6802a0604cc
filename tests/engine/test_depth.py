"""The deepest chains that a book may hold run under the usual limit on recursion, in a host that is deep itself."""

import json
import sys
from functools import partial

import pytest

import periksa
from periksa.audits.loading import load_design
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.rulebook.book import MOST_DEPTH

HOST_FRAMES = 200
TALL = 57  # with the operators around it, as deep as one formula may be
ROOM = MOST_DEPTH - 6  # what the check and the first quantity leave

# The formula of each link, and how many levels it adds. Each keeps the value of the last, which is `h`.
LINKS = {
    "names": ("{last}", 2),
    "bounds": ("min({last}, 9 m)", 3),
    "calls": ("abs(" * TALL + "{last}" + ")" * TALL, TALL + 2),
    "reductions": ("max(" * TALL + "{last}" + " over zone)" * TALL, TALL + 2),
}
LOADED = """
element part "parts"
rows force "forces" of part combined from "loads"
for part.force
input N: kN from -9 to 9
check light require N <= 1 kN
for part
"""
SEARCH = """
goal least minimise h
choice depth at h try 400 mm to 600 mm by 50 mm
"""


def chain(name, extra=0):
    formula, levels = LINKS[name]
    count = ROOM // levels + extra
    links = (f"quantity q{n + 1} = {formula.format(last=f'q{n}')}\n" for n in range(count))
    return f"for beam\nquantity q0 = h\n{''.join(links)}check deep require q{count} >= 500 mm\n{SEARCH}", count


def in_a_deep_host(work):
    """Calls `work` with HOST_FRAMES frames below it, counting those of pytest."""
    try:
        sys._getframe(HOST_FRAMES)
    except ValueError:
        return in_a_deep_host(work)
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)  # hypothesis may have raised it
    try:
        return work()
    finally:
        sys.setrecursionlimit(usual)


@pytest.mark.parametrize("name", LINKS)
def test_the_deepest_chain_is_judged_traced_explained_and_searched(run, overlay, name):
    assert run("check", "design.yaml", *overlay(chain(name, extra=1)[0])).code == 2
    rules, count = chain(name)
    options = overlay(rules)

    def deep_run(command, *arguments):
        return in_a_deep_host(partial(run, command, "design.yaml", *arguments, *options))

    finding = deep_run("check", "--format", "json", "--trace", "all").finding("B1", "deep")
    assert (finding["verdict"], finding["limit"]) == ("fail", 450)
    assert [step["name"] for step in finding["trace"]] == ["h", *(f"q{n}" for n in range(count + 1))]
    assert "q0" in deep_run("explain", "B1", f"q{count}").out
    assert "450" in deep_run("check", "--format", "html", "--trace", "all").out
    assert deep_run("checklist").code == 0
    (fix,) = deep_run("suggest", "--format", "json").json["changes"]
    assert [(each["input"], each["after"]) for each in fix["inputs"]] == [("h", "500 mm")]


def test_a_bound_at_the_far_end_of_a_chain_still_decides(overlay, write):
    rules, _ = chain("bounds", extra=-1)
    overlay(rules.replace("q0 = h", "q0 = min(h, b)"))
    path = write("standards: [SNI 1:2000]\nbeams: {B1: {b: 250}}")
    design = periksa.load(path, rules="office")
    report = in_a_deep_host(lambda: periksa.render(periksa.audit(design, clauses="deep"), "json"))
    (finding,) = json.loads(report)["findings"]
    assert (finding["verdict"], finding["limit"]) == ("fail", 250)


def test_a_deep_branch_that_no_row_takes_is_not_computed(overlay, small):
    links = "".join(f"quantity {side}{n + 1} = {side}{n}\n" for side in ("yes", "no") for n in range(290))
    top = "quantity top\n  = yes290 if h > b\n  = no290 otherwise\n"
    overlay(f"for beam\nquantity yes0 = h\nquantity no0 = b\n{links}{top}")
    design = load_design(small / "design.yaml", (), [small / "office"])
    evaluator = Evaluator(design.book, design.tables)
    (symbol,) = (each for each in design.book.quantities if each.name == "top")
    with evaluating():
        assert in_a_deep_host(partial(evaluator.column, symbol)).values.tolist() == [450]
    assert {each.name for each in evaluator.computed} == {"top", "h", "b", *(f"yes{n}" for n in range(291))}


def test_the_deepest_chain_of_effects_is_summed_and_traced(run, write):
    links = "".join(f"effect e{n + 1} = -e{n}\n" if n % 9 == 0 else f"effect e{n + 1} = 1 * e{n}\n" for n in range(196))
    write(f"{LOADED}effect e0 = D\n{links}combination U = 1.5 * e196\n", "rules/test.pasal")
    rules = write('edition "Test 1" of "Test"\n', "rules/edition.pasal").parent
    design = write("standards: [Test 1]\nparts: {P1: {loads: [{case: D, N: 2}]}}")
    arguments = ("check", design, "--rules", rules, "--trace", "all", "--format")
    assert in_a_deep_host(partial(run, *arguments, "json")).finding("P1", "light")["demand"] == 3
    assert in_a_deep_host(partial(run, *arguments, "html")).code == 1
