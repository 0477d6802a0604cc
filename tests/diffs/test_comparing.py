"""No fault in one design, or in a stack of them, is lost, and a comparison is fit to live in another program."""

import tempfile
from pathlib import Path

import pytest

from periksa.common.diagnostics import InputError
from periksa.diffs import many_designs, ranking
from periksa.diffs.compare import compare

REVISION = """
    for member quantity cover clause 1.1 = 70 mm
    for member same width as clause 2.1
    for beam same spacing as clause 2.2
    validate roomy at h en "too shallow" id "terlalu pendek" fix "deepen it" require d >= 100 mm
"""
DESIGN = "standards: [SNI 1:2000]\nbeams:\n  B1: {{b: 250, h: {h}, left: {{s: 195}}}}\n"


@pytest.fixture
def compared(revise, write):
    """Compares the editions on a design for each depth."""
    revise(REVISION)

    def compared(*depths):
        designs = [write(DESIGN.format(h=h), f"{h}.yaml") for h in depths]
        return compare("SNI 1:2000", "SNI 1:2030", map(many_designs.DesignToRead, designs), [Path("new")]).ranking

    return compared


def failing_when(monkeypatch, is_failing):
    sound = many_designs.compared

    def compared(before, after):
        if is_failing([design.files[0].stem for design in after]):
            raise ZeroDivisionError("ours")
        return sound(before, after)

    monkeypatch.setattr(many_designs, "compared", compared)


def test_a_design_that_fails_validation_in_a_stack_is_refused_alone(compared):
    found = compared(450, 160)  # 160 - 70 < 100
    (sound,), (refused,) = found.audited, found.unread
    assert (sound.diagnostics, sound.effects["failing"]) == ((), 1)
    assert ([each.place.line for each in refused.diagnostics], refused.traceback) == ([3], "")
    assert "terlalu pendek" in refused.printed("id")


def test_an_unforeseen_exception_is_the_error_of_its_design(compared, monkeypatch):
    failing_when(monkeypatch, lambda names: "500" in names)
    found = compared(450, 500)
    (sound,), (refused,) = found.audited, found.unread
    (problem,) = refused.diagnostics
    assert (problem.code, problem.values["type"], problem.values["detail"]) == (
        "diff.internal",
        "ZeroDivisionError",
        "ours",
    )
    assert 'raise ZeroDivisionError("ours")' in refused.traceback
    assert (sound.path.stem, sound.diagnostics) == ("450", ())


def test_an_exception_that_only_a_stack_raises_is_a_warning(compared, monkeypatch):
    failing_when(monkeypatch, lambda names: len(names) > 1)
    found = compared(450, 500)
    warned = [(each.code, "ours" in design.traceback) for design in found.audited for each in design.diagnostics]
    assert (len(found.audited), warned) == (2, [("diff.internal_in_stack", True)])


def test_an_error_is_in_the_readers_language_in_json_and_on_stderr(run, revise, write):
    revise(REVISION)
    design = write(DESIGN.format(h=160))
    result = run("diff", "SNI 1:2000", "new", design, "--format", "json", "--lang", "id")
    (error,) = result.json["errors"]
    assert [(each["line"], "terlalu pendek" in each["message"]) for each in error["problems"]] == [(3, True)]
    assert (result.code, error["error"] in result.err, "terlalu pendek" in error["error"]) == (2, True, True)


def test_a_library_call_starts_no_process_and_its_spool_outlives_it(compared, monkeypatch):
    monkeypatch.delattr(many_designs, "in_parallel")
    monkeypatch.setattr(ranking, "MOST_IN_MEMORY", 1)
    found = compared(*range(450, 459))
    ratios = {int(design.path.stem): found.changes(design)[0].new.ratio for design in found.audited}
    assert ratios == pytest.approx({h: 195 / ((h - 70) / 2) for h in range(450, 459)})


def test_a_spool_that_cannot_be_written_is_explained(compared, monkeypatch, tmp_path):
    monkeypatch.setattr(ranking, "MOST_IN_MEMORY", 1)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match=r"a temporary file in .*gone cannot be written: there is no such file"):
        compared(450)


def test_a_table_and_a_practice_are_shown_in_indonesian(run, revise):
    table = "table cover clause practice\nby b interpolated, ends held\n| 200 mm | 40 mm |\n| 400 mm | 60 mm |\n"
    revise(f"for member {table} same width as clause 2.1 for beam same spacing as clause 2.2")
    page = run("diff", "SNI 1:2000", "new", "--lang", "id", "--format", "md").out
    assert ("(1.1 → praktik)" in page, "menurut b, diinterpolasi" in page, "held" in page) == (True, True, False)
