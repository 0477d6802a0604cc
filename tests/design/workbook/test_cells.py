"""Numbers, faults, and whatever must not pass in silence."""

import datetime
import zipfile

import pytest
from workbooks import DESIGN, Formatted, Formula, data

from periksa.audits.loading import load_design


def span_of(path):
    design = load_design(path)
    beams = design.tables[design.book.kinds.by_name["beam"]]
    return next(values[0] for symbol, values in beams.given.items() if symbol.name == "l")


@pytest.mark.parametrize(
    ("settings", "row"),
    [
        ([], [6.125]),
        ([["decimal", "comma"]], [6.125]),
        ([], [6.125, "5,4"]),
        ([], ["6,125", "5,4"]),
        ([], ["6.125 mm", "5,4"]),
        ([["desimal", "point"]], ["6.125"]),
        ([], [Formatted(612.5, '0.0" cm"')]),
        ([], ["6\u00a0125,0 mm"]),
        ([], ["６．１２５０"]),
        ([], [Formula("=6+0.125", 6.125)]),
    ],
)
def test_numbers(workbook, settings, row):
    path = workbook({"design": DESIGN + settings, "beams": [["name", "l", "ln"], ["B1", *row]]})
    assert span_of(path) == pytest.approx(6125)


@pytest.mark.parametrize("beside", ["", 5.4])
def test_ambiguous_text_is_refused_whatever_real_numbers_stand_beside_it(refusal, beside):
    message = refusal({"beams": [["name", "l", "ln"], ["B1", "6.125", beside]]})
    assert "could be 6.125 or 6125" in message
    assert "sheet `beams`, cell B2" in message


def test_a_claim_is_as_precise_as_its_cell_shows(workbook):
    claims = [["element", "claim", "value"], ["b1", "rho_min", Formatted(0.003, "0.0000")]]
    claims.append(["B1", "beta1", Formatted(0.85, "0%")])
    found = data(workbook({"beams": [["name", "b"], ["B1", 300]], "claims": claims}))
    assert found["beams"]["B1"]["claims"] == {"rho_min": "0.0030", "beta1": "85 %"}


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (Formula("=X9/0", "#DIV/0!"), "holds the Excel error #DIV/0!"),
        (Formula("=X9", ""), "formula with no saved value"),
        (Formula("=X9", 0), "formula with no saved value"),
        (datetime.date(2025, 2, 5), "is a date"),
        ("dua puluh", "is not a number"),
        (True, "is not a number"),
    ],
)
def test_a_faulty_cell_never_takes_the_default(refusal, value, cause):
    message = refusal({"beams": [["name", "layer_gap"], ["B1", value]]})
    assert cause in message
    assert "sheet `beams`, cell B2" in message


@pytest.mark.parametrize(
    ("rows", "cause", "cell"),
    [
        ([["name", "b", "stirups"], ["B1", 300, "D10-100"]], "`stirups` is not a heading for beams", "C1"),
        ([["name", "b"], ["B1", 300, 600]], "has no heading", "C2"),
        ([["name", "b", "Tumpuan"], ["B1", 300, "12-D19"]], "`Tumpuan` is not a heading", "C1"),
        ([["name", "b", "Perlu"], ["", "", "Atas"], ["B1", 300, "4D19"]], "`Perlu Atas` is not a heading", "C2"),
        ([["name", "b"], ["B1", 300], ["", 400]], "no beam is named", "B3"),
        ([["name", "b"], ["# example", 300], ["", 400]], "no beam is named", "B3"),
        ([["name", "b"], ["B1", 300], ["B1", 400]], "`b` is given twice", "B3"),
        ([["name", "b", "lebar"], ["B1", 300, 400]], "`b` is given twice", "C2"),
        ([["name", "at", "top"], ["B1", "tumpan", "4D19"]], "`tumpan` is not a place", "B2"),
        ([["name", "at", "stirrups"], ["B1", "atas", "D10-100"]], "needs a place", "B2"),
        ([["name", "dimensi"], ["B1", "300"]], "`300` is not a size", "B2"),
        ([["name", "dimensi"], ["B1", "30 x 300"]], "did you mean `30 cm`?", "B2"),
        ([["name", "Dimensi (cm)"], ["", "b", "h", "selimut"], ["B1", 30, 50, 15]], "may not be in cm", "D2"),
        ([["name", "at", "top"], ["B1", "tumpuan lt 2", "4D19"]], "is not a place", "B2"),
        ([["name", "at", "M"], ["B1", "span", 50]], "could be `forces.M` or `loads.M`", "C1"),
        ([["name", "b (kN)"], ["B1", 300]], "is a force", "B2"),
        ([["name", "b", "case"], ["B1", 300, "U1"]], "has no forces beside it", "C2"),
        ([["name", "b", "Vu"], ["B1", 300, 50]], "does not say where it acts", "C2"),
    ],
)
def test_faulty_tables(refusal, rows, cause, cell):
    message = refusal({"beams": rows})
    assert cause in message
    assert f"sheet `beams`, cell {cell}\n" in message


def test_unknown_sheets_keys_and_names_are_refused(refusal):
    message = refusal(
        {
            "design": [*DESIGN, ["sistim", "SRPMK"]],
            "hitungan": [["a", "b"], [1, 2]],
            "beams": [["name", "b"], ["B1", 300]],
            "beam forces": [["name", "at", "M"], ["B11", "span", 10]],
            "claims": [["element", "claim", "value"], ["B2", "Ec", 1]],
        }
    )
    for cause in (
        "`sistim` is not a key",
        "`hitungan` holds no table",
        "`B11` is not one of",
        "`B2` is not an element",
    ):
        assert cause in message


def test_what_is_left_out_on_purpose_is_listed(run, workbook):
    rows = [["name", "b", "# cost", "Keterangan"], ["#1", 300, 5, "x"], ["# B0", 1]]
    result = run("check", workbook({"beams": rows, "# hitungan": [[Formula("=1/0", "#DIV/0!")]]}), "--format", "json")
    assert {finding["element"] for finding in result.json["findings"]} - {"building"} == {"#1"}
    sheet, cells = result.json["notes"]
    assert "# hitungan" in sheet
    assert all(each in cells for each in ("A3 `# B0`", "C1 `# cost`", "D1 `Keterangan`"))


def test_files_that_are_not_whole_workbooks(run, workbook, write, tmp_path):
    path = workbook({})
    cut = tmp_path / "cut.xlsx"
    cut.write_bytes(path.read_bytes()[:2000])
    with zipfile.ZipFile(tmp_path / "other.xlsx", "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    causes = {
        cut: "truncated or damaged",
        tmp_path / "other.xlsx": "is not a workbook",
        write("name,b\n", "text.xlsx"): "is not an Excel workbook",
        workbook({"design": [["project", "A"]]}): "add a sheet `design`",
    }
    for file, cause in causes.items():
        result = run("check", file)
        assert (result.code, cause in result.err) == (2, True)


def test_what_copying_and_sorting_leave_behind(workbook, write):
    design = [["value", "key"], ["SNI 2847:2019", "standards"], ["", "project"]]
    rows = [["name", "b", "h"], ["Balok\u00a0é", 300], ["Balok e\u0301\u200b", "", 500]]
    expected = {"standards": "SNI 2847:2019", "beams": {"Balok é": {"b": "300", "h": "500"}}}
    assert data(workbook({"design": design, "Read me": [["Hello"]], "beams": rows})) == expected
    assert data(write("standards:\u00a0SNI 2847:2019\nbeams: {Balok é: {b:\u00a0300, h: 500}}")) == expected


def test_a_power_is_not_run_into_its_number(refusal):
    assert "10³" in refusal({"beams": [["name", "b", "h"], ["B1", "10³", 600]]})


def test_a_row_of_headings_may_stand_twice(workbook):
    headings = ["name", "b", "h"]
    path = workbook({"beams": [["", *headings], [*headings], ["B1", 300, 600]]})
    assert data(path)["beams"] == {"B1": {"b": "300", "h": "600"}}


def test_a_key_and_its_value_in_one_cell_are_noted(run, workbook):
    path = workbook({"design": [["standards", "SNI 2847:2019"], ["aggregate = 40"], ["fc"]]})
    (note,) = run("check", path, "--format", "json").json["notes"]
    assert "A2 `aggregate = 40`" in note


def test_a_value_beside_the_claims_is_noted(run, workbook):
    claims = [["element", "claim", "value"], ["B1", "Ec", 23500, 777]]
    path = workbook({"beams": [["name", "fc"], ["B1", 25]], "claims": claims})
    assert any("D2 `777`" in note for note in run("check", path, "--format", "json").json["notes"])
