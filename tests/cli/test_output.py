"""`-o` replaces an earlier report, and nothing that a person made."""

import json
import shutil

import pytest
from beams import beam
from released.surface import SAVED

FAILING = beam(forces="[{at: left, M: -400, V: 10}]")
COMMANDS = [["check", "design.yaml"], ["checklist"], ["diff", "SNI 2847:2013", "SNI 2847:2019"], ["rules", "graph"]]


@pytest.fixture(autouse=True)
def _desk(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(FAILING)
    write(beam(), "other.yaml")
    write(beam(), "other.txt")
    write(json.dumps({"format": 1, "beams": {"B1": {"b": 300}}}), "other.json")
    write("Table:  Element Forces - Frames\n", "forces.txt")
    (tmp_path / "notepad.txt").write_text(beam(), encoding="utf-16")
    shutil.copy(SAVED / "design.xlsx", tmp_path / "other.xlsx")


@pytest.mark.parametrize("name", ["other.yaml", "other.txt", "other.json", "notepad.txt", "forces.txt", "other.xlsx"])
@pytest.mark.parametrize("command", [*COMMANDS, ["rules", "coverage"], ["suggest", "design.yaml"]], ids=" ".join)
def test_no_command_replaces_a_design(run, tmp_path, command, name):
    before = (tmp_path / name).read_bytes()
    assert run(*command, "-o", name).code == 2
    assert (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize("name", ["report.txt", "report", "report-2.1", "report.json", "report.md", "report.xlsx"])
def test_a_report_replaces_an_earlier_one(run, name):
    arguments = ("check", "design.yaml", "--clause", "9.5", "-o", name)
    assert [run(*arguments).code for _ in range(2)] == [1, 1]


def test_a_format_that_is_named_may_have_a_suffix_of_its_own(run, tmp_path):
    assert run("check", "design.yaml", "--format", "json", "-o", "report.dat").code == 1
    assert json.loads((tmp_path / "report.dat").read_text())["verdict"] == "fail"


def test_suggest_replaces_only_what_it_wrote_and_nobody_edited(run, tmp_path):
    arguments, mended = ("suggest", "design.yaml", "-o", "mended.yaml"), tmp_path / "mended.yaml"
    assert 2 not in (run(*arguments).code, run(*arguments).code)
    mended.write_text(mended.read_text() + "# mine\n")
    refused = run(*arguments)
    assert (refused.code, "--force" in refused.err, mended.read_text().endswith("# mine\n")) == (2, True, True)
    run(*arguments, "--force")
    assert "# mine" not in mended.read_text()
