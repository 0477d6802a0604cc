"""The same table, saved as people and their programs save it."""

import datetime
import random
import re

import pytest
from analysis.samples import BEAMS, PRINTED, changed, delimited, saved, workbook

from periksa.analysis import read_exports
from periksa.common import files
from periksa.common.diagnostics import InputError

PLAIN = delimited(BEAMS)
SHORT = "Story;Beam;Output Case;Station;M3\n;;;mm;N-mm\n"


def comma(number):
    return str(number).replace(".", ",")


def grouped(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def contents(path, **settings):
    model = read_exports([path], **settings)
    return str((model.members.records(), model.forces.records(), model.unread)).casefold()


def moments(tmp_path, *cells, **settings):
    text = SHORT + "".join(f"L1;B1;U1;0;{cell}\n" for cell in cells)
    return read_exports([saved(tmp_path / "a.csv", text)], **settings).forces["M3"].tolist()


TEXTS = {
    "plain": PLAIN,
    "windows lines": PLAIN.replace("\n", "\r\n"),
    "no last newline": PLAIN.rstrip("\n"),
    "tabs": delimited(BEAMS, "\t"),
    "decimal commas": delimited(BEAMS, ";", comma),
    "quoted decimal commas": delimited(BEAMS, ",", comma),
    "thousands dots": delimited(BEAMS, ";", grouped),
    "thousands commas": delimited(BEAMS, ",", "{:,}".format),
    "capitals": PLAIN.upper(),
    "spaces": delimited(BEAMS, ";").replace(";", " \xa0;  "),
    "titles and blanks": "sep=,\nGedung A\nDate:,2024\n\n" + PLAIN.replace("\n", "\n,,,\n\n"),
    "no title": delimited(BEAMS[1:]),
    "header repeated": delimited([*BEAMS[:5], BEAMS[1], *BEAMS[5:]]),
    "trailing delimiter": delimited(BEAMS[:3]) + delimited(BEAMS[3:]).replace("\n", ",\n"),
    "inch mark": PLAIN.replace("7-1", '7"', 1),
    "line break in a cell": PLAIN.replace("7-1", '"7\n1"'),
    "names as floats": PLAIN.replace("\n2,", "\n2.0,").replace("\n2.0,", "\n2,", 1),
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_reads_as_the_workbook_does(tmp_path, name):
    assert contents(saved(tmp_path / "a.csv", TEXTS[name])) == contents(workbook(tmp_path / "a.xlsx", BEAMS))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert contents(saved(tmp_path / "a.xls", PLAIN, encoding)) == contents(saved(tmp_path / "b.csv", PLAIN))


def test_numbers_stored_as_text_in_a_workbook(tmp_path):
    rows = [[cell if isinstance(cell, str) else grouped(cell) for cell in row] for row in BEAMS]
    assert contents(workbook(tmp_path / "a.xlsx", rows)) == contents(workbook(tmp_path / "b.xlsx", BEAMS))


def test_chunk_boundaries_change_nothing(tmp_path, monkeypatch):
    path = saved(tmp_path / "a.csv", delimited([*BEAMS, *BEAMS[3:] * 20, [], *BEAMS], ";", grouped))
    whole = contents(path)
    for size in (170, 333, 1000):
        monkeypatch.setattr(files, "_CHUNK", size)
        assert contents(path) == whole
    with pytest.raises(InputError, match="line 130,"):
        read_exports([saved(path, delimited([*BEAMS, *BEAMS[3:] * 20, changed(BEAMS, 3, 7, "x")[3]]))])


def test_every_number_is_the_nearest_float(tmp_path):
    draw = random.Random(1)
    forms = ("{:.0f}", "{:.1f}", "{:.3f}", "{:.4f}", "{:.9f}", "{!r}", "{:.3E}", "{:+.2f}", "{:.28f}")
    cells = [draw.choice(forms).format(draw.uniform(-1, 1) * 10 ** draw.randint(-9, 9)) for _ in range(5000)]
    cells += [".5", "-.5", "007", "5."]
    assert moments(tmp_path, *cells) == list(map(float, cells))
    assert moments(tmp_path, *map(comma, cells[:-1])) == list(map(float, cells[:-1]))


@pytest.mark.parametrize(
    ("cells", "decimal", "expected"),
    [
        (["193,421", "0,5"], None, [193.421, 0.5]),
        (["193,421", "0.5"], None, [193421, 0.5]),
        (["-1.250", "0,125"], None, [-1250, 0.125]),
        (["1.250", "1.000.000"], None, [1250, 1e6]),
        (["1.250", "1234.567"], None, [1.25, 1234.567]),
        (["1.250"], "comma", [1250]),
        (["1.250"], "point", [1.25]),
        (["1.250", "0.5"], "comma", [1.25, 0.5]),
    ],
)
def test_doubtful_numbers_are_settled(tmp_path, cells, decimal, expected):
    assert moments(tmp_path, *cells, decimal=decimal) == expected


@pytest.mark.parametrize("cells", [["193,421"], ["1.250", "7"], ["1.250", "0.5", "0,5"]])
def test_or_refused(tmp_path, cells):
    with pytest.raises(InputError, match=r"(?s)a.csv, line 3: `1.*could be.*--decimal"):
        moments(tmp_path, *cells)


@pytest.mark.parametrize("cell", ["nan", "inf", "-", "1.2.3", "12 kN", "(5)", "5-", "1e999", "1_0", "--1", "e", "."])
def test_text_is_not_a_number(tmp_path, cell):
    with pytest.raises(InputError, match=re.escape(f"line 4, under `M3`: `{cell}` is")):
        moments(tmp_path, "0.5", cell)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (delimited(changed(BEAMS, 4, 12, "")), "line 5, under `M3`: the cell is empty"),
        (delimited(changed(BEAMS, 4, 0, "")), "line 5, under `Story`: the cell is empty"),
        (delimited(changed(BEAMS, 2, 12, "kN")), "line 3: `kN` is not a unit for a moment"),
        (delimited(changed(BEAMS, 2, 12, "")), "states no units"),
        (delimited(changed(BEAMS, 1, 6, "Jarak")), "no column headed `station`"),
        (delimited(changed(BEAMS, 1, 6, "Jarak")[1:]), "no column headed `station`"),
        (delimited(changed(BEAMS, 1, 11, "M3")), "two columns are headed `M3`"),
        (PLAIN.replace("80.5", "80,5"), "line 5: the row has 17 cells"),
        (PLAIN.replace("80.5,", ""), "line 5"),
        (PLAIN.replace("7-1", '"7-1', 1), "line 4: a quotation mark is not closed"),
        (delimited(BEAMS[1:] + BEAMS[3:] * 2)[:-13], "line 20: the file ends in the middle of a row"),
        (PLAIN + delimited(BEAMS[3:4], ";"), "line 10.*does not fit"),
        (PRINTED[:-3], "line 9.*does not fit"),
        (PRINTED.replace("- Frames", "- Frames, Part 1 of 2"), "printed in parts"),
        ("", "holds no table"),
        ("a,b\0c", "not a text file"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_faults_in_text(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_exports([saved(tmp_path / "a.csv", text)])


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (4, 12, "see note", "a.xlsx, sheet `Sheet1`, cell M5, under `M3`: `see note` is not a number"),
        (4, 12, True, "cell M5.*not a number"),
        (4, 0, datetime.date(2024, 1, 1), "cell A5.*is a date"),
    ],
)
def test_faults_in_a_workbook(tmp_path, row, column, value, message):
    with pytest.raises(InputError, match=message):
        read_exports([workbook(tmp_path / "a.xlsx", changed(BEAMS, row, column, value))])


def test_numbers_that_excel_misread_are_refused(tmp_path):
    rows = [*BEAMS[:3], changed(BEAMS, 3, 12, -11697)[3], changed(BEAMS, 4, 12, "0.239")[4]]
    with pytest.raises(InputError, match=r"cell M5.*text among whole numbers"):
        read_exports([workbook(tmp_path / "a.xlsx", rows)])


def test_remarks_and_other_tables_are_listed(tmp_path):
    text = PLAIN + "\nChecked by Budi\n\nTABLE:  Joint Displacements\nJoint,U1\nText,m\n1,0.5\n2,0.25\n"
    model = read_exports([saved(tmp_path / "a.csv", text)])
    assert len(model.forces) == 5
    assert "Checked by Budi" in model.notes[0]
    assert [(found.title, found.rows) for found in model.unread] == [("Joint Displacements", 2)]


@pytest.mark.parametrize("settings", [{"units": "kN"}, {"units": "m, mm"}, {"decimal": "koma?"}])
def test_bad_settings(tmp_path, settings):
    with pytest.raises(InputError, match="is not a"):
        read_exports([saved(tmp_path / "a.csv", PLAIN)], **settings)
