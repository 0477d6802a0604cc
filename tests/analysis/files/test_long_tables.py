"""The libraries that read long tables must give what the careful readers give: the same model, or the same error."""

import datetime
import random

import pytest
import xlsxwriter
from analysis.samples import SIX

from periksa.analysis import read_exports
from periksa.analysis.files import any_file, long_tables
from periksa.common import files, xlsx_parts
from periksa.common.diagnostics import InputError

pytest.importorskip("pyarrow")

HEADER = ["Story", "Beam", "Output Case", "Step Type", "Step Number", "Station", *SIX, "Element"]
TOP = [["TABLE:  Element Forces - Beams"], HEADER, [*[""] * 5, "m", *["kN"] * 3, *["kN-m"] * 3, ""]]
ODD_TEXT = ["", " ", "NA", "nan", "inf", "null", "1e999", "-", "x", "1.250", "1,250", "1,5", "1.5", "1.", "1,", ".5"]
ODD_TEXT += ["+2", "0x1", " 7 ", "\t7", "1 000", "1_0", "1E-3", "−3", "-0", "1d3", '"4"', 'a"b', '"', "TABLE: A", "é"]
ODD_TEXT += ["b1", "2.0", "\xa0", "a;b"]
ODD_CELLS = [*ODD_TEXT, None, True, 7, 0.1234567890123, 1e-5, 1e16, "=1+1", datetime.date(2020, 1, 2), datetime.time(3)]
ODD_ROWS = [[""], ["Page 2"], ["12"], *TOP, ["L1", "B1", "U", "", "", 1, 2], [*"abc", "", "", *[1] * 9]]


@pytest.fixture
def outcomes(monkeypatch):
    """Returns what each way makes of a file, and whether the library's result was used."""
    monkeypatch.setattr(files, "_CHUNK", 500)
    monkeypatch.setattr(long_tables, "CHUNKS_IN_PART", 2)
    monkeypatch.setattr(xlsx_parts, "BLOCK_BYTES", 4000)
    monkeypatch.setattr(xlsx_parts, "BLOCKS_IN_SLICE", 1)
    completed, used = long_tables.BegunTable.completed, []

    def watched(*arguments):
        used.append(completed(*arguments))
        return used[-1]

    def outcome(path, least):
        monkeypatch.setattr(any_file, "LEAST_BYTES_TO_HURRY", least)
        monkeypatch.setattr(any_file, "LEAST_CELLS_TO_HURRY", least)
        used.clear()
        try:
            model = read_exports([path])
        except InputError as failure:
            return failure.problems
        return repr([model.forces.records(), model.members.records(), model.found, model.diagnostics])

    monkeypatch.setattr(long_tables.BegunTable, "completed", watched)
    return lambda path: (outcome(path, 10**12), outcome(path, 0), any(used))


def table(draw, odd_cells=()):
    rows = [
        [f"L{at // 9}", f"B{at // 3}", draw.choice(["U1", "U2"]), "", "", at % 3 * 1.5]
        + [round(draw.gauss(0, 10 ** draw.randint(-1, 4)), draw.randint(1, 12)) for _ in range(6)]
        + [at]
        for at in range(30)
    ]
    if odd_cells and draw.random() < 0.2:
        rows.insert(draw.randint(12, len(rows)), draw.choice(ODD_ROWS))
    elif odd_cells:
        draw.choice(rows)[draw.choice([0, 1, 3, 4, 4, 5, 11, 11, 12])] = draw.choice(odd_cells)
    return TOP + rows


def as_text(path, rows, draw):
    delimiter, mark = draw.choice([",.", ";,", "\t.", "\t,"])
    lines = (delimiter.join(str(c).replace(".", mark) if type(c) is float else str(c) for c in row) for row in rows)
    text = "\n".join(lines) + draw.choice(["", "\n", "\n\n"])
    path.write_text(text, draw.choice(["utf-8", "utf-16", "cp1252"]), "replace", draw.choice(["\n", "\r\n"]))
    return path


def as_sheet(path, rows, draw, merged=None):
    options = {"constant_memory": not merged and draw.random() < 0.5, "default_date_format": "dd/mm/yy"}
    with xlsxwriter.Workbook(path, options) as book:
        sheet, top, keeps_empty_text = book.add_worksheet(), 0 if merged else draw.choice([0, 2]), draw.random() < 0.3
        if merged:
            sheet.merge_range(merged, "")
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                (sheet.write_string if cell == "" and keeps_empty_text else sheet.write)(top + at, column, cell)
    return path


@pytest.mark.parametrize("save", [as_text, as_sheet])
def test_a_regular_table_is_left_to_the_library(tmp_path, outcomes, save, capfd):
    for seed in range(6):
        draw = random.Random(seed)
        careful, quick, was_used = outcomes(save(tmp_path / "a", table(draw), draw))
        assert (quick, was_used) == (careful, True)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("save", "odd_cells", "count"), [(as_text, ODD_TEXT, 50), (as_sheet, ODD_CELLS, 25)])
def test_an_odd_table_is_read_alike_in_both_ways(tmp_path, outcomes, save, odd_cells, count):
    for seed in range(count):
        draw = random.Random(seed)
        careful, quick, _ = outcomes(save(tmp_path / "a", table(draw, odd_cells), draw))
        assert quick == careful, seed


def test_a_name_merged_down_far_below_the_top_is_still_filled_in(tmp_path, outcomes):
    draw = random.Random(0)
    careful, quick, was_used = outcomes(as_sheet(tmp_path / "a", table(draw), draw, merged="C20:C30"))
    assert (quick, was_used) == (careful, False)
