"""Brings tables of results to one form, whatever version wrote them, and sums each up for `inspect`."""

import numpy as np

from periksa.analysis.assembly.load_cases import classify_rows
from periksa.analysis.export_table import ExportRow, ExportTable, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.files.known_tables import BY_KIND, RESULTS
from periksa.analysis.model import Found
from periksa.analysis.raw_table import RawTable
from periksa.common.diagnostics import error, note
from periksa.common.places import Place
from periksa.common.units import PLAIN, standard_unit

_NOT_RESULTS = frozenset({"station", "step_number", "mode"})
_LOCATIONS = ("top", "bottom", "left", "right")
_LARGEST_FRACTION = 1.01  # sums of rounded mass ratios may pass 1 a little


def empty_table(kind: str) -> RawTable:
    """Returns a table of that kind with all its columns and no rows."""
    columns = BY_KIND[kind].columns
    names = " ".join(column.name for column in columns if column.dimension is None)
    numbers = " ".join(column.name for column in columns if column.dimension is not None)
    return RawTable(Found(Place(""), "", kind, 0), ExportTable.of([], names, numbers))


def tidy(raw: RawTable, defined: dict[str, ExportRow]) -> RawTable:
    """Returns the table in Periksa's words and without mode shapes, and fills in its counts and extremes."""
    found, names = raw.found, raw.table.names
    if "label" in names and found.kind != "points":
        members, _ = distinct(*(names[key] for key in ("story", "label") if key in names))
        found.members = len(members)
    if found.kind == "modes":
        _make_fractions(raw)
    elif found.kind in RESULTS:
        raw = _tidy_results(raw, defined)
    else:
        return raw
    found.extremes = _extremes(raw)
    return raw


def _tidy_results(raw: RawTable, defined: dict[str, ExportRow]) -> RawTable:
    found, table = raw.found, raw.table
    classify_rows(table, defined)
    found.cases = len(table.names["case"].values)
    if "location" in table.names:
        _tidy_locations(raw)
    if found.kind == "drifts":
        _tidy_drifts(raw)
    is_mode = table.names["step"].among("mode")
    found.modal_rows = int(is_mode.sum())
    return raw.where(~is_mode) if found.modal_rows else raw


def _extremes(raw: RawTable) -> dict[str, float]:
    """Returns the greatest magnitude in each column of results: in standard units, or as written if it has none."""
    extremes = {}
    for column in BY_KIND[raw.found.kind].columns:
        if column.name in raw.table.columns and column.name not in _NOT_RESULTS and len(raw.table):
            largest = float(np.fmax.reduce(np.abs(raw.table[column.name])))
            size = standard_unit(column.dimension or PLAIN).size if raw.found.units_known else 1
            if not np.isnan(largest):
                extremes[column.name] = largest / size
    return extremes


def _tidy_locations(raw: RawTable) -> None:
    locations = raw.table.names["location"]
    for location in locations.values:
        if fold(location) not in _LOCATIONS:
            row = int(locations.among(location).argmax())
            raise error("export.unknown_location", raw.place(row, "location"), location=location)
    raw.table.names["location"] = locations.mapped(fold)


def _tidy_drifts(raw: RawTable) -> None:
    """Leaves one column of drifts, and directions of `x` and `y`.

    ETABS 9 and 2013 write the direction as `Max Drift X`, and ETABS 9 has a column for each direction.
    """
    table = raw.table
    direction = table.names["direction"].mapped(lambda text: fold(text).removeprefix("maxdrift"))
    table.names["direction"] = direction
    for axis in "xy":
        is_wanted = direction.among(axis) & np.isnan(table["drift"])
        np.copyto(table["drift"], table.columns.pop(f"drift_{axis}"), where=is_wanted)
    is_blank = np.isnan(table["drift"])
    if is_blank.any():
        row = int(is_blank.argmax())
        place = raw.place(row, "drift" if "drift" in raw.positions else f"drift_{direction[row]}")
        raise error("export.empty_drift", place, story=table.names["story"][row], case=table.names["case"][row])


def _make_fractions(raw: RawTable) -> None:
    ratios = [values for name, values in raw.table.columns.items() if name not in ("mode", "period")]
    if any((values > _LARGEST_FRACTION).any() for values in ratios):
        raw.found.diagnostics.append(note("export.mass_percentages", raw.found.where))
        for values in ratios:
            values /= 100
