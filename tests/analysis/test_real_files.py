"""Real exports, which cannot be shipped. Counts and extremes are recomputed here without the readers or calamine."""

import csv
import re
import zipfile
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from periksa.analysis import read_exports, survey_exports

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "exports"
FILES = sorted(path.name for path in FOLDER.glob("*") if path.suffix != ".md")
pytestmark = pytest.mark.skipif(not FILES, reason="the real exports are not here")

CELL = re.compile(r'<c r="([A-Z]+)(\d+)"([^>/]*)>(?:<f.*?<v>|<v>|<is><t[^>]*>)([^<]+)')
TO_KN = {"tonf": 9.80665, "tonf-m": 9.80665, "kN": 1, "kN-m": 1, "": 1, "sec": 1}
MEMBERS = {"beam_forces": "Beam", "column_forces": "Column", "pier_forces": "Pier", "spandrel_forces": "Spandrel"}


@cache
def surveyed(name):
    return survey_exports([FOLDER / name])


def raw_sheets(path):
    """Each sheet's rows, as dicts from column letters to text."""
    with zipfile.ZipFile(path) as archive:
        shared = [archive.read(name) for name in archive.namelist() if name.endswith("sharedStrings.xml")]
        strings = ["".join(item.itertext()) for part in shared for item in ElementTree.fromstring(part)]
        for name in sorted(archive.namelist()):
            if re.fullmatch(r"xl/worksheets/\w+\.xml", name):
                rows = {}
                for column, row, about, value in CELL.findall(archive.read(name).decode()):
                    rows.setdefault(int(row), {})[column] = strings[int(value)] if 't="s"' in about else value
                yield rows


@pytest.mark.parametrize("name", FILES)
def test_every_file_is_read(name):
    assert all(found.units_known or name.endswith(".csv") for found in surveyed(name))
    assert not any(found.notes for found in surveyed(name) if found.meant_as != "beam_design")  # which has no units


@pytest.mark.parametrize("name", [name for name in FILES if name.endswith(".xlsx") and not name.startswith("e9")])
def test_counts_and_extremes_of_workbooks(name):
    tables = {found.title: found for found in surveyed(name)}
    for rows in filter(None, raw_sheets(FOLDER / name)):
        found = tables.pop(rows[1]["A"].removeprefix("TABLE:").strip())
        data = [row for number, row in rows.items() if number > 3]
        assert found.rows == len(data), found.title
        columns = {header.replace(" ", "").casefold(): column for column, header in rows[2].items()}
        if found.kind in MEMBERS:
            assert found.members == len({(row["A"], row[columns[MEMBERS[found.kind].casefold()]]) for row in data})
            assert len(found.extremes) == 6
        forces = [row for row in data if row.get(columns.get("steptype")) != "Mode"]
        for quantity, largest in found.extremes.items():
            column = columns[quantity.replace("_", "").casefold()]
            size = TO_KN[rows.get(3, {}).get(column, "")]
            assert largest == pytest.approx(max(abs(float(row[column])) for row in forces) * size)
    assert not tables


@pytest.mark.parametrize("name", ["e9_columns.csv", "e9_story_shears.csv"])
def test_counts_and_extremes_of_text(name):
    rows = list(csv.DictReader((FOLDER / name).read_text().splitlines()))
    (found,) = surveyed(name)
    assert found.rows == len(rows)
    assert found.extremes == {key: max(abs(float(row[key])) for row in rows) for key in list(rows[0])[-6:]}


def test_three_files_of_one_building():
    model = read_exports(sorted(FOLDER.glob("e22_rc_*")))
    members, forces = model.members, model.forces
    assert (len(members), len(forces)) == (2676, 6820 + 5010)
    # The workbook lists the same 1228 walls as the model file, under other labels.
    assert model.areas.names["kind"].among("wall").sum() == 1228
    beams = forces.where(members.names["kind"].among("beam")[forces["member"]])
    worst = np.abs(beams["M3"]).argmax()
    assert members.names["name"][beams["member"][worst]] == "Base/B104"
    assert abs(beams["M3"][worst]) == pytest.approx(133.47e6, abs=0.01e6)
    # Stations come from the workbook and lengths from the model's points, so each tests the other.
    loaded = members.where(~np.isnan(members["last_station"]))
    assert len(loaded) == 67
    assert np.all(loaded["last_station"] < loaded["length"] + 1)
    assert np.median(loaded["last_station"] / loaded["length"]) > 0.95


def test_gravity_compresses_columns_and_sags_beams():
    model = read_exports([FOLDER / "e22_signs.xlsx"])
    dead = model.forces.where(model.forces.names["case"].among("Dead"))
    is_beam = model.members.names["kind"].among("beam")[dead["member"]]
    assert dead["P"][~is_beam].max() > 70e3
    moments = dead["M3"][is_beam]
    assert moments[0] < 0 < moments[len(moments) // 2]
    assert model.pier_forces["P"].min() >= 0
