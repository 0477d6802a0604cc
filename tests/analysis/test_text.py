"""The same table, saved as people and their programs save it."""

import datetime
import random

import pytest
from analysis.samples import BEAMS, PRINTED, changed, delimited, refusal, saved, table, workbook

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
    assert refusal(saved(path, delimited([*BEAMS, *BEAMS[3:] * 20, changed(BEAMS, 3, 7, "x")[3]]))).line == 130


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
    with pytest.raises(InputError, match=r"(?s)`1.*under `M3` could be.*a.csv, line 3.*--decimal"):
        moments(tmp_path, *cells)


@pytest.mark.parametrize("cell", ["nan", "inf", "-", "1.2.3", "12 kN", "(5)", "5-", "1e999", "1_0", "--1", "e", "."])
def test_text_is_not_a_number(tmp_path, cell):
    with pytest.raises(InputError, match="under `M3` is") as caught:
        moments(tmp_path, "0.5", cell)
    (problem,) = caught.value.problems
    assert (problem.line, problem.values["heading"], problem.values["text"]) == (4, "M3", cell)


@pytest.mark.parametrize(
    ("text", "code", "line", "values"),
    [
        (delimited(changed(BEAMS, 4, 12, "")), "export.empty_cell", 5, {"heading": "M3"}),
        (delimited(changed(BEAMS, 4, 0, "")), "export.empty_cell", 5, {"heading": "Story"}),
        (delimited(changed(BEAMS, 2, 12, "kN")), "export.wrong_unit", 3, {"dimension": "a moment (kNm)"}),
        (delimited(changed(BEAMS, 2, 12, "")), "export.no_units", 2, {"table": "beam forces"}),
        (delimited(changed(BEAMS, 1, 6, "Jarak")), "export.missing_columns", 2, {"headings": ["station"]}),
        (delimited(changed(BEAMS, 1, 6, "Jarak")[1:]), "export.missing_columns", 1, {"headings": ["station"]}),
        (delimited(changed(BEAMS, 1, 11, "M3")), "export.repeated_heading", 2, {"heading": "M3"}),
        (delimited([BEAMS[0], [1, 2, 3]]), "export.no_header", 1, {}),
        (PLAIN.replace("80.5", "80,5"), "export.row_width", 5, {"count": 17, "expected": 16}),
        (PLAIN.replace("80.5,", ""), "number.not_a_number", 5, {"heading": "M3", "text": "7-1"}),
        (PLAIN.replace("7-1", '"7-1', 1), "export.unclosed_quote", 4, {}),
        (PLAIN.replace("7-1", '"7\n1"', 1).replace("-60", "x"), "number.not_a_number", 8, {"heading": "M3"}),
        (delimited(BEAMS[1:] + BEAMS[3:] * 2)[:-13], "export.row_cut_short", 20, {}),
        (PLAIN + delimited(BEAMS[3:4], ";"), "export.misfit_row", 10, {}),
        (PRINTED[:-3], "export.misfit_row", 9, {}),
        (PRINTED.replace("- Frames", "- Frames, Part 1 of 2"), "export.printed_in_parts", 5, {}),
        ("", "export.no_table", None, {}),
        ("a,b\0c", "file.not_whole_text", None, {}),
    ],
    ids=lambda value: value if "export." in str(value) else "",
)
def test_faults_in_text(tmp_path, text, code, line, values):
    problem = refusal(saved(tmp_path / "a.csv", text))
    assert (problem.code, problem.file, problem.line, problem.cell) == (code, str(tmp_path / "a.csv"), line, None)
    assert problem.values.items() >= values.items()


DRIFTS = table("Story Drifts", "Story|Output Case|Direction|Drift", "|||", ["L1", "EX", "X", 1], ["L2", "EX", "X", 1])
PIERS = table("Pier Forces", "Story|Pier|Output Case|Location|P", "||||kN", *[["L1", "P1", "U1", "Top", 1]] * 2)
TERMS = table("Load Combinations", "Name|Load Name|SF", "||", ["U1", "D", 1.2], ["U1", "L", 1.6])
AXES = table("Frame Assignments - Local Axes", "Story|Label|Angle", "||deg", ["L1", "B1", 90])


@pytest.mark.parametrize(
    ("rows", "code", "cell"),
    [
        (changed(BEAMS, 4, 12, "see note"), "number.not_a_number", "M5"),
        (changed(BEAMS, 4, 12, True), "number.not_a_number", "M5"),
        (changed(BEAMS, 4, 12, 1e305), "export.too_large", "M5"),
        (changed(BEAMS, 4, 12, "1.250"), "export.ambiguous_number", "M5"),
        (changed(changed(BEAMS, 3, 12, -11697), 4, 12, "0.239")[:5], "export.misread_by_excel", "M5"),
        (changed(BEAMS, 4, 0, datetime.date(2024, 1, 1)), "export.date_for_name", "A5"),
        (changed(BEAMS, 1, 11, "M3"), "export.repeated_heading", "M2"),
        (changed(BEAMS, 2, 6, "kN"), "export.wrong_unit", "G3"),
        (changed(AXES, 2, 2, "m"), "export.not_an_angle_unit", "C3"),
        (changed(DRIFTS, 4, 3, ""), "export.empty_drift", "D5"),
        (changed(PIERS, 4, 3, "Middle"), "export.unknown_location", "D5"),
        (changed(TERMS, 3, 0, ""), "export.term_without_combination", "A4"),
        (changed(TERMS, 4, 1, ""), "export.term_without_case", "B5"),
        (changed(TERMS, 4, 2, ""), "export.term_without_factor", "C5"),
    ],
)
def test_faults_in_a_workbook(tmp_path, rows, code, cell):
    problem = refusal(workbook(tmp_path / "a.xlsx", rows))
    assert (problem.code, problem.file, problem.sheet, problem.cell) == (code, str(tmp_path / "a.xlsx"), "Sheet1", cell)


def test_remarks_and_other_tables_are_listed(tmp_path):
    text = PLAIN + "\nChecked by Budi\n\nTABLE:  Joint Displacements\nJoint,U1\nText,m\n1,0.5\n2,0.25\n"
    model = read_exports([saved(tmp_path / "a.csv", text)])
    assert len(model.forces) == 5
    assert model.notes == [f"{tmp_path / 'a.csv'}, line 11: a remark is not read: `Checked by Budi`"]
    assert model.found[0].notes == ["a remark is not read: `Checked by Budi`"]
    assert model.found[0].place == f"{tmp_path / 'a.csv'}, line 2"
    assert [(found.title, found.rows) for found in model.unread] == [("Joint Displacements", 2)]


@pytest.mark.parametrize("settings", [{"units": "kN"}, {"units": "m, mm"}, {"decimal": "koma?"}])
def test_bad_settings(tmp_path, settings):
    assert "is not a" in refusal(saved(tmp_path / "a.csv", PLAIN), **settings).message
