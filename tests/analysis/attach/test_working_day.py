import shutil
import sys

import pytest
import xlsxwriter
from portals import BARS, HEAD, Loaded, forces, rows

from periksa.audits.loading import load_design
from periksa.cli import progress
from periksa.common.excel import read_sheets
from periksa.report.writers import json_report

BEAM = f"beams: {{G1: {{section: G, {BARS}}}}}"


@pytest.fixture
def frame(root, tmp_path):
    return shutil.copytree(root / "examples" / "frame", tmp_path / "frame")


def failures(report):
    return {(each["type"], each["rule"]) for each in report.json["findings"] if each["verdict"] == "fail"}


def test_the_example_goes_from_export_to_report(run, frame):
    report = run("check", frame / "design.yaml", "--format", "json")
    content = report.json
    assert failures(report) == {("B2", "special_beam.hoop_spacing")}
    assert (content["counts"]["missing"], content["counts"]["error"], content["unread"]) == (0, 0, [])
    joints = {each["element"] for each in content["findings"] if each["rule"] == "joint.shear"}
    assert len(joints) == 9 * 3


def test_seismic_results_become_inputs(frame):
    loaded = Loaded(load_design(frame / "design.yaml"))
    assert loaded.names("storey") == ["Story1", "Story2", "Story3"]
    assert loaded.rows("Story2", "storey", "height P") == [(3.6, 144 * 9 * 2)]
    assert loaded.rows("Story1", "storey.direction", "drift_e drift_max shear") == [(5.76, 5.76, 224.64)] * 2
    assert loaded.values("building", "building.direction", "T") == [0.55, 0.533]
    assert loaded.rows("building", "building.direction", "Vt modal_mass") == [(224.64, 0.96)] * 2


def test_a_scale_factor_is_not_counted_twice(frame):
    design = frame / "design.yaml"
    design.write_text(design.read_text().replace("rho: 1.3", "rho: 1.3, x: {scale: 1.2}"))
    assert Loaded(load_design(design)).values("building", "building.direction", "Vt") == [224.64 / 1.2, 224.64]


def test_results_of_unknown_storeys_are_noted_until_the_design_lists_them(frame, write):
    text = "standards: [SNI 2847:2019, SNI 1726:2019]\nanalysis: {files: frame/storeys.csv, cases: {RSX: RSx}}\n"
    assert Loaded(load_design(write(text))).note("storeys_unknown") == [{"names": "Story3, Story2, Story1"}]
    loaded = Loaded(load_design(write(text + "storeys: {Story1: {height: 4 m}}")))
    assert loaded.value("Story1", "storey.direction", "drift_max", "x") == 0.0016 * 4000


def test_init_then_bars_in_excel_then_check(run, frame):
    design = frame / "design.xlsx"
    exports = [word for name in ("model.e2k", "beams.csv", "columns.csv") for word in ("--from", frame / name)]
    assert run("init", *exports, "--standard", "SNI 2847:2019", "-o", design).code == 0
    assert run("check", design).code == 3

    sheets = {sheet.name: sheet.grid() for sheet in read_sheets(design)}
    settings = {"system": "SRPMK", "fc": 30, "fy": 420, "fyt": 420, "cover": 40}
    settings |= {"Dead": "D", "SDL": "SDL", "Live": "L", "RSX": "none", "RSY": "none"}
    for line in sheets["design"]:
        line[1] = settings.get(line[0].split(".")[-1].split(" ")[0], line[1])
    beam = {"support.top": "4D19", "support.bottom": "3D19", "span.top": "3D19", "span.bottom": "3D19"}
    beam |= {"support.stirrups": "3D10-150", "span.stirrups": "2D10-150", "slab_steel": "none"}
    column = {"bars": "12D22", "ties": "4D13-100"}
    for sheet, cells in (("beams", beam), ("columns", column), ("joints", {"hoops": "4D13-100"})):
        heading, *lines = sheets[sheet]
        for line in (line for line in lines if line[0] and not line[0].startswith("#")):
            line[:] = [cells.get(title.split(" ")[0], cell) for title, cell in zip(heading, line, strict=True)]
    with xlsxwriter.Workbook(design) as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for at, line in enumerate(lines):
                sheet.write_row(at, 0, line)
    report = run("check", design, "--format", "json")
    assert failures(report) == {(name, "special_beam.hoop_spacing") for name in ("B35x60", "B30x55")}
    assert report.finding("Story1/J-C5", "joint.strong_column", "x")["verdict"] == "pass"


def test_init_maps_the_gravity_cases_that_the_model_types(project, run, tmp_path):
    project("", forces("Beam", *(rows("L1/B1", case, [3], "LinStatic") for case in ("Dead", "Live", "EQ"))))
    exports = ("--from", tmp_path / "out/model.e2k", "--from", tmp_path / "out/table0.csv")
    started = run("init", *exports, "--standard", "SNI 2847:2019", "-o", tmp_path / "new.yaml")
    assert "to be mapped: EQ; beside each, as at `analysis.cases.EQ`, write" in started.err
    assert "Dead: D" in (text := (tmp_path / "new.yaml").read_text(encoding="utf-8"))
    assert "Live: L" in text
    assert "not mapped: EQ" in run("check", tmp_path / "new.yaml").err


@pytest.fixture
def overloaded(project):
    members = {"L1/B1": -400, "L1/B2": -500, "L2/B1": -50, "L2/B2": -60}
    return project(BEAM, forces("Beam", *(rows(name, "U", [0.3], M3=moment) for name, moment in members.items())))


def test_failures_are_grouped_by_type_and_listed_on_request(run, overloaded):
    grouped = run("check", overloaded, "--clause", "beam.flexure", "--trace", "none").out
    assert "G1: 2 members, worst L1/B2" in grouped
    listed = run("check", overloaded, "--clause", "beam.flexure", "--trace", "none", "--element", "G1").out
    assert "L1/B1 left" in listed
    assert "L1/B2 left" in listed


def test_a_large_json_report_keeps_every_failure_and_the_worst_of_the_rest(run, overloaded, monkeypatch):
    def flexure(*options):
        report = run("check", overloaded, "--format", "json", *options).json
        found = (each for each in report["findings"] if (each["rule"], each["where"]) == ("beam.flexure", "left"))
        return report["abridged"], report["counts"], [each["element"] for each in found if each["type"] == "G1"]

    _, counts, members = flexure()
    monkeypatch.setattr(json_report, "MOST_LISTED", 100)
    assert flexure() == (True, counts, ["L1/B1", "L1/B2", "L2/B2"])
    assert flexure("--element", "*") == (False, counts, members)


def test_progress_is_shown_on_a_terminal_alone_and_then_wiped(run, overloaded, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert run("check", overloaded).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = run("check", overloaded).err
    assert "\rReading exports 100%" in shown
    assert "\rChecking rules 5" in shown
    assert shown.endswith(" \r")


def test_a_report_never_replaces_an_export(run, overloaded):
    export = (overloaded.parent / "out/table0.csv").rename(overloaded.parent / "out/table0.txt")
    overloaded.write_text(overloaded.read_text().replace("table0.csv", "table0.txt"))
    assert "is a design or an export" in run("check", overloaded, "-o", export).err


def test_a_real_building(run, write, shared):
    files = [str(shared / "exports" / name) for name in ("e22_rc_forces.xlsx", "e22_rc_model.e2k")]
    design = write(f"{HEAD}analysis: {{files: {files}}}\nbeams: {{V: {{section: VF21/100 (nomass), {BARS}}}}}")
    report = run("check", design, "--format", "json", "--element", "Base/B104")
    demands = [each["demand"] for each in report.json["findings"] if each["rule"] == "beam.flexure"]
    assert max(demands) == pytest.approx(13.6099 * 9.80665, rel=1e-4)
