"""Stray NULs in text, cells that only look empty, and sheets that are skipped."""

import zipfile

import pytest
import xlsxwriter
from analysis.samples import BEAMS, E2K, workbook

import periksa
from periksa.analysis import read_exports
from periksa.common import excel
from periksa.common.diagnostics import InputError, Severity
from periksa.common.xlsx_parts import void_cells

FORCES = (
    "Story,Beam,Output Case,Station,P,V2,V3,T,M2,M3\n,,,m,kN,kN,kN,kN-m,kN-m,kN-m\n" + "L1,B1,U,0,0,1,0,0,0,125\n" * 3
)


def read(tmp_path, content):
    (tmp_path / "a").write_bytes(content.encode())
    return read_exports([tmp_path / "a"])


def test_a_nul_in_a_log_or_on_a_line_of_its_own_is_passed_over(tmp_path):
    assert len(read(tmp_path, E2K.replace("$ CONTROLS", "$ LOG\r\n\0\r\n$ saved\0\n$ CONTROLS")).members) == 4
    assert read(tmp_path, FORCES + "\0").forces["M3"].tolist() == [125e6] * 3


def test_a_nul_in_place_of_a_digit_is_refused_at_its_line(tmp_path):
    with pytest.raises(InputError) as raised:
        read(tmp_path, FORCES + "L1,B1,U,0,0,1,0,0,0,1\x005\n")
    assert raised.value.problems[0].line == 6


@pytest.mark.parametrize("content", [FORCES * 50 + "\0" * 16, "ab\0\1" * 100], ids=["zeroed", "binary"])
def test_a_run_of_nuls_or_many_are_refused(tmp_path, content):
    with pytest.raises(InputError, match="is not a text file"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("cell", "stale_zeros", "error"),
    [
        ('<c r="B3"><f>1+1</f></c>', False, ""),
        ('<c r="B3"><f>1+1</f><v></v></c>', False, ""),
        ('<c r="B3" s="2"><f t="shared" si="0"/><v /></c>', False, ""),
        ('<x:c s="1" r="B3"><x:f>1+1</x:f><x:v>0</x:v></x:c>', True, ""),
        ('<c r="B3" t="e"><f>1/0</f><v>#DIV/0!</v></c>', False, "#DIV/0!"),
        ('<c r="B3" t="e"><v>#N/A</v></c>', False, "#N/A"),
        ('<c r="B3"><f>1-1</f><v>0</v></c>', False, None),
        ('<c r="B3"><f>1/2</f><v>0.5</v></c>', True, None),
        ('<c r="B3" t="str"><f>""</f><v></v></c>', True, None),
        ('<c r="B3" t="str"><v>#5</v></c>', True, None),
    ],
)
def test_void_cells(cell, stale_zeros, error):
    row = f'<row r="3" customFormat="1"><c r="A3" s="1"/>{cell}<c r="C3"><v>0</v></c></row>'
    assert list(void_cells(row.encode(), stale_zeros)) == ([] if error is None else [(2, 1, error)])


def doubts(tmp_path, *cells):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(BEAMS):
            sheet.write_row(at, 0, row)
        for cell in cells:
            sheet.write_formula(cell, "=2*3")
    return [each for each in read_exports([tmp_path / "a.xlsx"]).diagnostics if each.severity is Severity.DOUBT]


def test_uncalculated_forces_are_doubted_at_the_first_cell(tmp_path):
    (found,) = doubts(tmp_path, "M5", "M6", "O4")
    assert (found.code, found.place.cell, found.values["count"]) == ("file.workbook.uncalculated", "M5", 2)


def test_a_formula_in_a_column_that_is_not_read_raises_no_doubt(tmp_path):
    assert doubts(tmp_path, "O4", "R5") == []


def test_a_skipped_sheet_counts_against_no_limit(tmp_path, monkeypatch):
    path = workbook(tmp_path / "a.xlsx", BEAMS * 20, [["a"]])
    with zipfile.ZipFile(path) as archive:
        monkeypatch.setattr(excel, "MOST_UNPACKED_BYTES", archive.getinfo("xl/worksheets/sheet1.xml").file_size)
    assert [sheet.name for sheet in excel.read_sheets(path, 5, skip=lambda name: name == "Sheet1")] == ["Sheet2"]


def test_an_audit_of_uncalculated_forces_cannot_pass(shared):
    audit = periksa.audit(periksa.load(shared / "cases/models/uncalculated-forces/design.yaml"))
    assert "file.workbook.uncalculated" in [each.code for each in audit.doubts]
