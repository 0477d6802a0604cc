"""A section that cannot be built or solved is an `error` with its reason. A load beyond a section is a `fail`."""

import pytest

from periksa.mechanics import roots, search

UNVERIFIED = "no equilibrium of its forces was found"
SECTION = """
for beam
input P: kN from -99999 to 99999
input bars: bars
input across: number from 2 to 20
quantity steel = materials(21.25 MPa, 0.85, 0.003, 400 MPa, 200000 MPa)
quantity cage = rectangular_column(b, h, bars, across, across, 60 mm, steel)
"""
PROBABLE = 'check probable require largest_moment(cage, P, P, "+Mx") <= 9999 kNm\n'
CHECKS = """
quantity phi = reduction(0.65, 0.9, 0.002, 0.005)
check biaxial require 0 kNm < design_moment(cage, P, 1 kNm, 1 kNm, phi)
check uniaxial require 0 kNm < nominal_moment(cage, P, "+Mx")
check depth require design_depth(cage, P, 1 kNm, 1 kNm, phi) < 9 m
"""


@pytest.fixture
def member(overlay, write):
    """Writes one member, and gives the arguments that name its design."""

    def member(inputs):
        return write(f"standards: [SNI 1:2000]\nbeams: {{B: {{b: 300, h: 300, {inputs}}}}}"), *overlay(
            SECTION + PROBABLE + CHECKS
        )

    return member


@pytest.mark.parametrize(
    ("lang", "reason"),
    [
        ("en", "12 by 12 bars do not fit in 300 × 300 mm"),
        ("id", "susunan 12 × 12 tulangan tidak muat dalam 300 × 300 mm"),
    ],
)
def test_the_finding_its_trace_and_explain_say_why_a_section_is_refused(run, member, lang, reason):
    design, *options = (*member("bars: 44D19, across: 12, P: 0"), "--lang", lang)
    finding = run("check", design, *options, "--format", "json", "--trace", "all").finding("B", "biaxial")
    assert finding["verdict"] == "error"
    assert [text.partition(": ")[2] for text in finding["errors"]] == [reason]
    assert {step["name"]: step["error"] for step in finding["trace"] if "error" in step} == {"cage": reason}
    for name in ("biaxial", "cage"):
        assert reason in " ".join(run("explain", design, "B", name, *options).out.split())


def test_a_load_beyond_the_section_fails_and_has_no_neutral_axis(run, member):
    # The squash load is 21.25 × (90,000 − 1134) + 400 × 1134 = 2342 kN.
    found = run("check", *member("bars: 4D19, across: 2, P: 2400"), "--format", "json")
    assert [found.finding("B", rule)["verdict"] for rule in ("biaxial", "uniaxial")] == ["fail", "fail"]
    assert "beyond what the section can carry" in found.finding("B", "depth")["errors"][0]


def test_a_row_that_is_not_solved_neither_fails_nor_passes(run, member, monkeypatch):
    monkeypatch.setattr(search, "_NEWTON_STEPS", 0)
    monkeypatch.setattr(roots, "_MAX_STEPS", 0)
    found = run("check", *member("bars: 4D19, across: 2, P: 500"), "--format", "json")
    findings = [found.finding("B", rule) for rule in ("biaxial", "uniaxial", "probable", "depth")]
    assert [(each["verdict"], UNVERIFIED in each["errors"][0]) for each in findings] == [("error", True)] * 4


def test_suggest_takes_no_unsolved_section_for_a_mended_one(run, overlay, write, monkeypatch):
    """Any depth that is solved would pass `probable`, and so would an unsolved one if its strength were taken as 0."""
    search_rules = "goal least minimise h\nchoice deeper at h try 400 mm, 500 mm\ncheck deep require h >= 400 mm"
    design = write("standards: [SNI 1:2000]\nbeams: {B: {b: 300, h: 300, bars: 4D19, across: 2, P: 500}}")
    arguments = ("suggest", design, *overlay(SECTION + PROBABLE + search_rules), "--format", "json")
    assert run(*arguments).json["changes"][0]["inputs"][0]["after"] == "400 mm"
    monkeypatch.setattr(roots, "_MAX_STEPS", 0)
    found = run(*arguments)
    assert "probable" in {each["rule"] for each in found.json["remaining"]}
    assert found.json["counts"]["error"] == 1
    assert found.code != 0
