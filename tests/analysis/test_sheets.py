import pytest
import xlsxwriter
from analysis.samples import BEAMS, workbook

from periksa.analysis import read_exports
from periksa.common import excel
from periksa.common.diagnostics import InputError
from periksa.common.excel import cell_text, read_sheets
from periksa.common.places import address


def test_grid_starts_at_a1_and_fills_merged_ranges(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("Balok")
        sheet.merge_range("B2:C3", "B1")
        sheet.write("D3", 12)
        book.add_worksheet("Empty")
    sheet, empty = read_sheets(tmp_path / "a.xlsx")
    assert sheet.grid() == [["", "", "", ""], ["", "B1", "B1", ""], ["", "B1", "B1", 12]]
    assert sheet.grid(fill_merged=False)[2] == ["", "", "", 12]
    assert str(sheet.place(2, 3)).endswith("a.xlsx, sheet `Balok`, cell D3")
    assert empty.grid() == []


def test_addresses_and_text():
    assert [address(0, column) for column in (0, 25, 26, 702)] == ["A1", "Z1", "AA1", "AAA1"]
    assert [cell_text(cell) for cell in (12.0, 1.5, " a\xa0")] == ["12", "1.5", "a"]


def test_a_story_merged_down_belongs_to_each_row(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:P1", BEAMS[0][0])
        sheet.merge_range("A4:A5", "L1")
        for at, row in enumerate(BEAMS[1:5], 1):
            sheet.write_row(at, 0 if at < 3 else 1, row if at < 3 else row[1:])
    assert read_exports([tmp_path / "a.xlsx"]).forces["member"].tolist() == [0, 0]


def test_truncated(tmp_path):
    path = workbook(tmp_path / "a.xlsx", BEAMS)
    path.write_bytes(path.read_bytes()[:3000])
    with pytest.raises(InputError, match=r"a\.xlsx is truncated or damaged"):
        read_exports([path])


def test_encrypted(tmp_path):
    path = tmp_path / "a.xlsx"
    path.write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(1000) + "EncryptedPackage".encode("utf-16-le"))
    with pytest.raises(InputError, match="encrypted with a password"):
        read_exports([path])


def test_a_stray_far_cell_is_refused_before_it_fills_memory(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet("First")
        sheet = book.add_worksheet("R&D")
        sheet.write("A1", 1)
        sheet.write("XFD1048576", "x")
    with pytest.raises(InputError, match="sheet `R&D` reaches cell XFD1048576, past the limit"):
        list(read_sheets(tmp_path / "a.xlsx"))


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_UNPACKED_BYTES"])
def test_size_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(excel, limit, 1000)
    with pytest.raises(InputError, match="the limit of"):
        list(read_sheets(workbook(tmp_path / "a.xlsx", BEAMS)))


def test_every_unreadable_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"(?s)is not a file.*absent\.xlsx does not exist"):
        read_exports([tmp_path / "absent.xlsx", tmp_path])
