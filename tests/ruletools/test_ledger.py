"""Lint holds an edition to its list of sections."""

import pytest

EDITION = """
edition "SNI 2:2030" of "SNI 2" en "A" id "A"

for beam

check beam.width
  clause 9.2.1  evidence text
  en "A" id "A"
  require b >= 200 mm
  example b = 200 mm passes
  example b = 199 mm fails

manual beam.hooks clause T9.3.1 evidence text en "A" id "A"

uncovered clause 17 en "Anchors" id "Angkur" when (b > 300 mm or h > 300 mm) and (h < 900 mm)

chapter 9 en "Beams" id "Balok"
  sections 9.2, 9.3
  informative 9.1
  refers 9.4 to 17.2

chapter 17 en "Anchors" id "Angkur"
  sections 17.1, 17.2
"""


@pytest.fixture
def lint(small, write, run):
    def lint(old="", new=""):
        write(EDITION.replace(old, new), "two/edition.pasal")
        return run("rules", "lint", "--rules", "two", "--standard", "SNI 2:2030")

    return lint


def test_each_section_is_computed_manual_uncovered_or_without_a_requirement(lint, run):
    assert [line for line in lint().out.splitlines() if line.startswith("error") and "no rule reads" not in line] == []
    page = run("rules", "coverage", "--rules", "two", "--standard", "SNI 2:2030").out
    assert "| 9 Beams | 9.2 | 9.3 |  | 9.4 | 9.1 |" in page
    assert "| 17 Anchors |  |  | 17.1, 17.2 |  |  |" in page


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("9.2, 9.3", "9.2, 9.3, 9.5", "section 9.5 is neither computed, manual nor uncovered"),
        ("to 17.2", "to 5.3", "section 5.3 is neither"),
        ("9.2, 9.3", "9.2", "section 9.3 is cited, but the ledger does not list it"),
        ("clause 9.2.1", 'clause "9.2.1, 9.1.1"', "section 9.1 is listed as informative, but a requirement cites it"),
        ("informative 9.1", "informative 9.1, 9.2", "section 9.2 is listed twice"),
        ("informative 9.1", "informative 8.1", "8.1 is not a section of chapter 9"),
        ("when (b > 300 mm or h > 300 mm) and (h < 900 mm)", "", "does not say when it applies"),
    ],
)
def test_a_section_that_is_not_accounted_for_is_reported(lint, old, new, said):
    result = lint(old, new)
    assert (result.code, said in result.out) == (1, True)


def test_a_draft_keeps_the_condition_of_an_uncovered_clause(lint, run, small):
    lint()
    assert run("rules", "new", "SNI 2:2040", "--from", "SNI 2:2030", "--rules", "two", "-o", "draft").code == 0
    assert "  when (b > 300 mm or h > 300 mm) and (h < 900 mm)\n" in (small / "draft/edition.pasal").read_text("utf-8")
