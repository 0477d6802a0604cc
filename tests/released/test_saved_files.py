"""The files in saved/ were made with version 0.1.0, and must open whole in every later one. Never save them again."""

import math

import pytest
from released.surface import SAVED

HOOPS = "B1", "special_beam.hoop_spacing", "left"


@pytest.fixture
def audit(run):
    def audit(name, *options):
        result = run("check", SAVED / name, "--format", "json", *options)
        assert result.code != 2, result.err
        return result

    return audit


def figures(finding):
    return finding["verdict"], finding["demand"], finding["limit"]


@pytest.mark.parametrize("name", ["design.yaml", "design.xlsx"])
def test_a_design_gives_its_known_findings(audit, name):
    result = audit(name)
    assert figures(result.finding(*HOOPS)) == ("pass", 100, 6 * 19)
    tension = 5 * math.pi * 19**2 / 4 * 420
    without_compression_steel = 0.9 * tension * (540.5 - tension / (0.85 * 30 * 350) / 2) / 1e6
    flexure = result.finding("B1", "beam.flexure", "right")
    assert figures(flexure) == ("pass", 240, pytest.approx(without_compression_steel, rel=0.02))
    assert result.finding("B1", "beam.flexure", "span")["demand"] == 120
    steel = 12 * math.pi * 22**2 / 4
    squash = 0.65 * 0.8 * (0.85 * 30 * (600**2 - steel) + 420 * steel) / 1e3
    assert figures(result.finding("K1", "column.axial")) == ("pass", 1850, pytest.approx(squash))
    claim = result.json["claims"][0]
    assert (claim["name"], claim["computed"]) == ("SDS", pytest.approx(2 / 3 * 1.18 * 0.8))


def test_all_of_the_yaml_design_is_read(audit):
    result = audit("design.yaml")
    elements = "building L1 L2 L3 Offices B1 B2 K1 K2 J1 SW1 CB1 S1 Stair P4 F1 TB1"
    assert {finding["element"] for finding in result.json["findings"]} >= set(elements.split())
    assert result.json["unread"] == []
    assert result.finding("B2", "beam.flexure", "span")["demand"] == pytest.approx(1.2 * 4 * 9.80665 + 1.6 * 30)
    assert result.finding("B2", "beam.deformed_bars")["verdict"] == "fail"


def test_the_help_and_examples_of_the_workbook_are_passed_over(audit):
    result = audit("design.xlsx")
    assert (result.json["project"], len(result.json["standards"])) == ("Klinik", 4)
    assert {finding["element"] for finding in result.json["findings"]} == {"building", "B1", "K1"}
    assert [note for note in result.json["notes"] if "not read" in note] == []


def test_every_answer_of_the_checklist_is_read(audit):
    result = audit("design.yaml", "--answers", SAVED / "review.xlsx")
    stale = [answer["stale"] for answer in result.json["answers"]]
    # A corrected rule rightly reopens its items. Nothing else may.
    assert (len(stale), set(stale) - {"rule_changed"}) == (409, {None})
    assert stale.count(None) > len(stale) / 2
    accepted, refused = (result.finding(name, "beam.stirrup_hooks") for name in ("B1", "B2"))
    assert (accepted["verdict"], refused["verdict"]) == ("pass", "fail")
    assert [refused["answer"][key] for key in ("name", "date", "remark")] == [
        "Reviewer",
        "2026-03-04",
        "Hooks drawn at 90°",
    ]


def test_the_revision_audits(audit):
    hoops = audit("design.yaml", "--rules", SAVED / "revision", "--standard", "SNI 2847:2030").finding(*HOOPS)
    assert (hoops["standard"], *figures(hoops)) == ("SNI 2847:2030", "fail", 100, 5 * 19)


def test_the_overlay_adds_and_restates(audit):
    result = audit("design.yaml", "--rules", SAVED / "office")
    assert figures(result.finding(*HOOPS)) == ("fail", 100, 90)
    assert figures(result.finding("B1", "office.min_width")) == ("fail", 400, 350)


def test_the_office_template_extends_the_report(run):
    page = run(
        "check", SAVED / "design.xlsx", "--format", "html", "--trace", "none", "--templates", SAVED / "templates"
    )
    assert ("Job 24-117 · Klinik" in page.out, "Kantor Contoh" in page.out) == (True, True)


def test_an_overlay_keeps_a_name_that_its_edition_has_since_taken(audit, write):
    overlay = write(
        """
        overlay "Ours" on "SNI 2847:2019"
        for beam.face
        quantity rho_max = 0.02
        check office.steel clause practice require rho <= rho_max
        """,
        "ours/edition.pasal",
    )
    assert audit("design.yaml", "--rules", overlay.parent).finding("B1", "office.steel", "left")["limit"] == 0.02
