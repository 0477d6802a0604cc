import copy
import dataclasses
import json
import pickle
import subprocess
import sys

import pytest
import xlsxwriter
from beams import beam

import periksa


def test_load_audit_walk_and_render(write):
    design = periksa.load(write(beam(cover="30 mm", claims="{Ec: 23500}")))
    audit = periksa.audit(design)
    (failure,) = (finding for finding in audit.findings if finding.verdict == "fail")
    assert (audit.verdict, design.standards) == ("fail", ["SNI 2847:2019"])
    assert (failure.element, failure.rule, failure.demand, failure.limit) == ("B1", "beam.cover", 40, 30)
    assert ("cover", 30, "mm") in [(step.name, step.value, step.unit) for step in failure.trace]
    assert audit.claims[0].agrees
    assert json.loads(periksa.render(audit, "json"))["verdict"] == "fail"
    assert periksa.audit(design, clauses="beam.shear").verdict == "pass"


def test_bad_input_raises_one_error(write):
    with pytest.raises(periksa.InputError, match="did you mean `40 cm`"):
        periksa.load(write(beam(b="40")))


def test_each_problem_has_a_code_and_a_place_in_either_language():
    with pytest.raises(periksa.InputError) as refused:
        periksa.load("unsaved.yaml", "standards: [SNI 2847:2019]\nbeams:\n  B1: {b: wide, covr: 40}\n")
    number, key = refused.value.problems
    assert (number.code, number.file, number.line, number.column) == ("number.not_a_number", "unsaved.yaml", 3, 11)
    assert (key.line, key.column, key.help, key.sheet, key.cell) == (3, 17, "did you mean `cover`?", None, None)
    copied = pickle.loads(pickle.dumps(refused.value.in_language("id")))
    assert [each.help for each in copied.problems][1] == "mungkin maksud Anda `cover`?"


def test_a_problem_in_a_workbook_names_its_sheet_and_cell(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "design.xlsx") as workbook:
        sheet = workbook.add_worksheet("balok")
        sheet.write_row(0, 0, ["name", "b", "h"])
        sheet.write_row(1, 0, ["B1", 300, "deep"])
    with pytest.raises(periksa.InputError) as refused:
        periksa.load(tmp_path / "design.xlsx", standards="SNI 2847:2019")
    (problem,) = refused.value.problems
    assert (problem.file, problem.sheet, problem.cell, problem.line) == (
        str(tmp_path / "design.xlsx"),
        "balok",
        "C2",
        None,
    )


def test_text_stands_in_for_a_file_beside_its_exports(root):
    path = root / "examples" / "frame" / "design.yaml"
    design = periksa.load(path.with_name("unsaved.yaml"), text=path.read_text(encoding="utf-8"))
    assert [file.name for file in design.files[:2]] == ["unsaved.yaml", "model.e2k"]


def test_warnings_and_notes_are_data(write):
    audit = periksa.audit(periksa.load(write(beam(fc="K-300"))), clauses="9.5")
    assert [(each.severity, each.code) for each in audit.problems] == [
        ("warning", "audit.partial"),
        ("note", "design.grade"),
    ]
    assert audit.problems[1].values["grade"] == "K-300"


def test_progress_is_told_and_may_cancel(write):
    def cancel(done, total):
        if done == 2 < total:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        periksa.audit(periksa.load(write(beam())), progress=cancel)


def test_the_library_leaves_its_host_as_it_was(root):
    """In a process of its own, as the tests' process is set up as the command line's is."""
    probe = f"""
import gc, os, sys, periksa
def refuse(*_): raise AssertionError
gc.disable = gc.freeze = gc.set_threshold = sys.setrecursionlimit = os.chdir = refuse
environment = dict(os.environ)
audit = periksa.audit(periksa.load({str(root / "examples" / "beams.yaml")!r}))
periksa.render(audit, "json"), periksa.render(periksa.suggest(audit)), str(periksa.explain(audit, "B1", "Vc"))
assert dict(os.environ) == environment
"""
    done = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_every_public_name_can_be_imported():
    assert [getattr(periksa, name).__name__ for name in dir(periksa)] == sorted(periksa.__all__)


def test_an_audit_and_its_findings_can_be_copied(write):
    audit = periksa.audit(periksa.load(write(beam(cover="30 mm"))), clauses="beam.cover")
    (finding,) = copy.deepcopy(audit).findings
    assert (dataclasses.asdict(finding)["limit"], copy.deepcopy(finding).trace) == (30, finding.trace)
