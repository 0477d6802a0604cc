"""A damaged workbook is read, or refused with a message. No value in it is lost or changed without a word."""

import datetime
import io
import zipfile

import numpy as np
import pytest
import reviewing
from analysis import samples
from trust.designs import randomly
from trust.limits import AWKWARD, accepted_or_refused, damaged
from workbooks import LEFT, UP, Formatted, Formula, data, save

import periksa
from periksa.analysis import read_exports
from periksa.checklists.read_answers import read_answers
from periksa.cli import main

DESIGN = {
    "desain": [["kunci", "nilai"], ["standards", "SNI 2847:2019"], ["fc (MPa)", 25], ["fy", 420], ["cover", "4 cm"]],
    "Balok": [
        ["DAFTAR BALOK"],
        [],
        ["Tipe Balok", "Dimensi (mm)", "Lokasi", "Tulangan", LEFT, "Sengkang"],
        [UP, UP, UP, "Atas", "Bawah", UP],
        ["B1", "300 x 600", "Tumpuan", "5 D 22", "3-D22", "D10-100"],
        [UP, UP, "Lapangan", "2D22", "4D22", "D10-150"],
    ],
    "columns": [["name", "b (cm)", "h (cm)", "bars", "ties"], ["K1", 50, 60, "12D22", "4D13-100"]],
    "beam forces": [
        ["name", "at", "case", "M (kNm)", "V"],
        ["B1", "left", "U1", -120.5, 80],
        ["B1", "span", "U2", 90, 5],
    ],
    "claims": [["element", "claim", "value"], ["B1", "Ec", 23500]],
}
ODD_CELLS = [
    *(
        0,
        -1,
        1e308,
        1e-320,
        0.5,
        True,
        "",
        "-",
        "#",
        "# x",
        "1.250",
        "1,250",
        "D10-100",
        "30/60",
        "left",
        "name",
        "{",
        "[1]",
    ),
    *(
        datetime.date(2026, 1, 3),
        Formula("=1/0", "#DIV/0!"),
        Formula("=A1", 0),
        Formatted(0.5, "0%"),
        Formatted(3, '0" m"'),
    ),
    *(text for text in AWKWARD if text.isprintable() and not text.startswith("=")),
]
MARK = 777


def unmerged(sheets):
    return {
        name: [["" if cell in (UP, LEFT) else cell for cell in row] for row in rows] for name, rows in sheets.items()
    }


def with_damaged_cells(sheets, random):
    """With a few cells, rows or columns lost, doubled or replaced."""
    sheets = unmerged(sheets)
    for _ in range(random.choice([1, 1, 2, 4])):
        rows = sheets[random.choice(list(sheets))]
        filled = [(r, c) for r, row in enumerate(rows) for c in range(len(row))]
        if not filled:
            continue
        (r, c), (other_r, other_c), times = random.choice(filled), random.choice(filled), random.choice([0, 2])
        match random.choice(["row", "column", "shift", "copy", "odd", "odd", "typo"]):
            case "row":
                rows[r : r + 1] = [list(rows[r]) for _ in range(times)]
            case "column":
                rows[:] = [row[:c] + row[c : c + 1] * times + row[c + 1 :] for row in rows]
            case "shift":
                rows[r][c : c + 1] = ["", rows[r][c]][:times]
            case "copy":
                rows[r][c] = rows[other_r][other_c]
            case "odd":
                rows[r][c] = random.choice(ODD_CELLS)
            case "typo":
                rows[r][c] = damaged(str(rows[r][c]), random).lstrip("={")[:1000]
    return sheets


def with_damaged_markup(path, random):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = random.choice([name for name in parts if name.startswith("xl/") and "theme" not in name])
    parts[name] = damaged(parts[name].decode(), random).encode()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for each in parts.keys() - ({name} if random.random() < 0.1 else set()):
            archive.writestr(each, parts[each])
    path.write_bytes(content.getvalue()[: -random.randrange(1, 500) if random.random() < 0.1 else None])
    return path


@pytest.fixture(scope="module")
def checklist(tmp_path_factory):
    """The heading and a few rows of a checklist, each with an answer."""
    folder = tmp_path_factory.mktemp("checklist")
    (folder / "design.yaml").write_text(reviewing.DESIGN, encoding="utf-8")
    with pytest.raises(SystemExit):
        main(["checklist", str(folder / "design.yaml"), "-o", str(folder / "list.xlsx")])
    rows = [row | {"Answer": "no"} for row in reviewing.records(folder / "list.xlsx", "Checklist") if row["Member"]][:4]
    return {"Checklist": [list(rows[0]), *(list(row.values()) for row in rows)]}


@pytest.mark.parametrize("in_markup", [False, True])
@pytest.mark.parametrize("reader", ["design", "checklist", "export"])
@randomly(12)
def test_only_clean_errors(tmp_path, checklist, reader, in_markup, random):
    sheets, read = {
        "design": (DESIGN, periksa.load),
        "checklist": (checklist, read_answers),
        "export": ({"Sheet1": samples.BEAMS}, lambda path: read_exports([path])),
    }[reader]
    read(path := save(tmp_path / "book.xlsx", sheets))  # so that building the rule book is not timed
    path = with_damaged_markup(path, random) if in_markup else save(path, with_damaged_cells(sheets, random))
    with accepted_or_refused():
        read(path)


@randomly(25)
def test_a_number_anywhere_in_a_design_is_read_refused_or_noted(tmp_path, random):
    sheets = with_damaged_cells(DESIGN, random) if random.random() < 0.5 else unmerged(DESIGN)
    rows = sheets[name := random.choice(list(sheets))]
    rows += [[], []]
    row, column = random.choice(rows), random.randrange(max(map(len, rows)) + 2)
    row += [""] * (column + 1 - len(row))
    row[column] = random.choice([MARK, str(MARK)])
    path = save(tmp_path / "design.xlsx", sheets)
    with accepted_or_refused():
        notes = [note.values for note in periksa.load(path)._design.notes if note.values.get("sheet") == name]
        assert str(MARK) in str(data(path)) or any(_names_its_line(note["cells"], rows, row, column) for note in notes)


def _names_its_line(cells, rows, row, column):
    number = next(at for at, each in enumerate(rows, 1) if each is row)
    return f"{number} `" in cells or any(cell.startswith(chr(ord("A") + column)) for cell in cells.split(", "))


@randomly(25)
def test_the_moments_of_an_export_are_read_as_written_or_spoken_of(tmp_path, random):
    sheets = with_damaged_cells({"Sheet1": samples.BEAMS}, random)
    cells = [cell for row in sheets["Sheet1"] for cell in row]
    with accepted_or_refused():
        model = read_exports([save(tmp_path / "forces.xlsx", sheets)])
        read = np.abs(np.concatenate([model.forces[name] for name in samples.SIX]))
        is_spoken_of = model.unread or any(found.notes or found.modal_rows > 1 for found in model.found)
        for moment in (-1234.567, 193.421):
            assert is_spoken_of or moment not in cells or np.isclose(read, abs(moment) * 1e6).any()


@randomly(15)
def test_a_refusal_in_a_checklist_is_never_lost(tmp_path, checklist, random):
    sheets = with_damaged_cells(checklist, random)
    heading, *rows = sheets["Checklist"]
    with accepted_or_refused():
        answers = read_answers(save(tmp_path / "list.xlsx", sheets))
        assert sum(each.tick == "no" for each in answers) >= sum(row[heading.index("Answer")] == "no" for row in rows)
