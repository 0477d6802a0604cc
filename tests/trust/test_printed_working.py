"""An engineer with a calculator must arrive at what a report prints, and at its verdict."""

import re
from collections import Counter

import pytest
from effort import EFFORT, slow
from trust.calculator import FUNCTIONS, NotArithmeticError, calculated, could_be
from trust.designs import FAMILIES, made, randomly, saved

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.audits.verdicts import Verdict
from periksa.report.i18n import language
from periksa.report.maths.plain import plain
from periksa.report.views.trace_lines import line, working

ENGLISH = language("en")
HOLDS = {Verdict.PASS: True, Verdict.FAIL: False}


def has_section(text):
    return bool(set(re.findall(r"(\w+)\(", text)) - set(FUNCTIONS))


def check_conditions(conditions, tally):
    for condition in filter(None, conditions):
        for text in map(plain, condition.forms[1:] if condition.holds is not None else ()):
            is_one = len(re.findall(" [≤<≥>=] ", text)) == 1 and not re.search(r"\?|\b(and|or|not)\b", text)
            if is_one and not has_section(text):
                assert could_be(text, condition.holds), text
                tally["comparisons"] += 1


def check_line(printed, tally):
    check_conditions([*printed.conditions, printed.meaning], tally)
    if printed.substitution and isinstance(printed.step.value, float):
        text, result = plain(printed.substitution), plain(printed.result)
        if has_section(text):
            tally["sections"] += 1
        else:
            assert calculated(text).meets(calculated(result)), f"{printed.step.symbol.name} = {text} = {result}"
            tally["substitutions"] += 1


def recalculated(path):
    audit, tally, steps, seen = Audit(load_design(path)), Counter(), set(), Counter()
    for finding in audit.findings():
        seen[finding.rule, finding.verdict] += 1
        if seen[finding.rule, finding.verdict] > EFFORT:
            continue
        trace = audit.tracer.trace(finding)
        if finding.verdict in HOLDS:
            (governing,) = (each for each in trace.requirements if each.governs)
            assert governing.holds is HOLDS[finding.verdict], finding.rule.id
            assert finding.verdict == Verdict.FAIL or all(each.holds for each in trace.requirements), finding.rule.id
            assert finding.ratio is None or (finding.ratio <= 1 if governing.holds else finding.ratio >= 1 - 1e-9)
        shown = working(finding, trace, ENGLISH, lines=[])
        check_conditions([shown.applies, *(part for each in shown.requirements for part in each[:2])], tally)
        steps.update(trace.steps)
    for step in steps:
        check_line(line(step, ENGLISH), tally)
    assert tally["substitutions"] > tally["sections"]
    return tally


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("0.17 × √25 MPa × 300 mm × 500 mm", "127.5 kN", "127.9 kN"),
        ("10 m − 4 m − 2 m", "4000 mm", "8000 mm"),
        ("−(3 mm)² + max(|−1 cm²|, 50 mm²) / (2 × 5)", "1 mm²", "19 mm²"),
        ("(40 m / (1 m))^0.9 × 0.0466 s", "1.289 s", "1.3 s"),
    ],
)
def test_the_calculator_tells_right_from_wrong(text, right, wrong):
    assert calculated(text).meets(calculated(right))
    assert not calculated(text).meets(calculated(wrong))
    with pytest.raises(AssertionError, match="units"):
        calculated(text).meets(calculated("1 MPa"))
    with pytest.raises(NotArithmeticError):
        calculated(f"{text} + ?")


@pytest.mark.parametrize("name", ["beams.yaml", "frame/design.yaml", "building.yaml"])
def test_the_examples(root, name):
    recalculated(root / "examples" / name)


@slow
def test_the_reference_designs(shared):
    for path in sorted((shared / "cases").glob("*.yaml")):
        recalculated(path)


@slow
@pytest.mark.parametrize("family", FAMILIES)
@randomly(1)
def test_random_designs(family, tmp_path, random):
    recalculated(saved(made(family, random), tmp_path))
