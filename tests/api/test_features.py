"""Each command's work can be done from Python, with the same result."""

import json
import math

import pytest
from beams import beam
from small_standard import DESIGN

import periksa

WEAK = beam(cover="40 mm", forces="[{at: left, M: -400, V: 10}]")


def verdict(audit, rule="beam.flexure"):
    return {each.verdict for each in audit.findings if each.rule == rule and each.where == "left"}


def test_a_suggestion_for_a_design_that_was_never_saved(tmp_path):
    suggestion = periksa.suggest(periksa.load(tmp_path / "unsaved.yaml", WEAK))
    assert (verdict(suggestion.before), verdict(suggestion.after)) == ({"fail"}, {"pass"})
    assert ([change.element for change in suggestion.changes], suggestion.remaining) == (["B1"], [])
    assert verdict(periksa.audit(periksa.load("again.yaml", suggestion.text))) == {"pass"}
    assert list(tmp_path.iterdir()) == []
    suggestion.save(tmp_path / "mended.xlsx", lang="id")
    assert verdict(periksa.audit(periksa.load(tmp_path / "mended.xlsx"))) == {"pass"}


def test_a_suggestion_is_written_as_its_commands_write_it(run, write):
    path = write(WEAK)
    suggestion = periksa.suggest(periksa.load(path))
    assert str(suggestion) == run("suggest", path).out
    report = periksa.render(suggestion.before, "json", suggestion=suggestion)
    assert (
        json.loads(report)["suggestion"]["changes"] == json.loads(periksa.render(suggestion, "json"))["changes"] != []
    )
    with pytest.raises(periksa.InputError, match="one of the files that were read"):
        suggestion.save(path, force=True)
    with pytest.raises(periksa.InputError, match="already exists"):
        suggestion.save(write(beam(), "other.yaml"))


def test_explain_gives_the_values_and_the_tree(run, write):
    path = write(beam())
    audit = periksa.audit(periksa.load(path))
    explanation = periksa.explain(audit, "B1", "Ec")
    assert [(step.value, step.unit) for step in explanation.values] == [(pytest.approx(4700 * math.sqrt(25)), "MPa")]
    assert ("fc", 25) in [(step.name, step.value) for step in explanation.steps]
    assert str(periksa.explain(audit, "B1", "beam.shear")) == run("explain", path, "B1", "beam.shear").out


def test_a_checklist_is_filled_in_or_blank(small):
    filled, blank = periksa.checklist(periksa.load("design.yaml")), periksa.checklist(standards="SNI 1:2000", lang="id")
    lines = {(item.rule, item.member): (item.verdict, item.ratio) for item in filled.items}
    assert lines["width", "B1"] == ("pass", 200 / 250)
    assert ("Lebar minimum", "2.1", None) in [(item.title, item.clause, item.verdict) for item in blank.items]
    assert "Lebar minimum" in periksa.render(filled, "md", lang="id")
    with pytest.raises(periksa.InputError, match="give them to `load`"):
        periksa.checklist(periksa.load("design.yaml"), standards="SNI 1:2000")


def test_a_diff_lists_the_changes_the_impact_and_the_errors(run, write, revise):
    revise("""
        for beam.zone
        same spacing as clause 2.2  evidence text
        for member
        same cover as clause 1.1  evidence text
        check width  clause 2.1  require b >= 300 mm
    """)
    write(DESIGN.replace("250", "wide"), "bad.yaml")
    diff = periksa.diff("SNI 1:2000", "new", ["design.yaml", "bad.yaml"])
    assert [(each.rule, each.kinds) for each in diff.changes if each.status == "changed"] == [
        ("width", ["beam", "slab"])
    ]
    ((finding,),) = (each.findings for each in diff.designs)
    assert (finding["element"], finding["effect"], finding["new"]["ratio"]) == ("B1", "failing", 300 / 250)
    assert [problem.code for problem in diff.errors["bad.yaml"].problems] == ["number.not_a_number"]
    unsaved = periksa.diff("SNI 1:2000", "new", periksa.load("unsaved.yaml", DESIGN.replace("250", "200")))
    assert [each["new"]["ratio"] for each in unsaved.designs[0].findings] == [300 / 200]
    assert str(diff) == run("diff", "SNI 1:2000", "new", "design.yaml", "bad.yaml").out


@pytest.mark.parametrize("function", [periksa.audit, periksa.suggest, periksa.checklist, periksa.render])
def test_a_path_in_place_of_a_design_is_told_what_to_call(function):
    with pytest.raises(TypeError, match=r"expected what periksa\..* returns, not str"):
        function("design.yaml")
