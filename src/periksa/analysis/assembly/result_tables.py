"""Result tables in one form whatever version wrote them, and the figures that `inspect` shows of each."""

import numpy as np

from periksa.analysis.assembly.load_cases import classify_rows
from periksa.analysis.export_table import ExportRow, ExportTable, TextColumn, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.files.known_tables import BY_KIND, RESULTS
from periksa.analysis.model import Found, RawTable
from periksa.common.diagnostics import error
from periksa.common.messages import quoted
from periksa.common.units import PLAIN, standard_unit

_NOT_RESULTS = frozenset({"station", "step_number", "mode"})
_LOCATIONS = ("top", "bottom", "left", "right")


def empty_part(kind: str) -> RawTable:
    fields = BY_KIND[kind].fields
    names = " ".join(field.name for field in fields if field.dimension is None)
    numbers = " ".join(field.name for field in fields if field.dimension is not None)
    return RawTable(Found("", "", "", kind, 0), ExportTable.of([], names, numbers))


def tidy(part: RawTable, defined: dict[str, ExportRow]) -> RawTable:
    """Fills in the part's summary, and returns it without mode shapes."""
    found, table = part.found, part.table
    if "label" in table.names and found.kind != "points":
        found.members = len(distinct(*(table.names[key] for key in ("story", "label") if key in table.names))[0])
    if found.kind == "modes":
        _as_fractions(part)
    elif found.kind in RESULTS:
        classify_rows(table, defined)
        found.cases = len(table.names["case"].values)
        if "location" in table.names:
            _tidy_locations(part)
        if found.kind == "drifts":
            _tidy_drifts(part)
        is_mode = table.names["step"].among("mode")
        found.modal_rows = int(is_mode.sum())
        table = table.where(~is_mode) if found.modal_rows else table
    else:
        return part
    for field in BY_KIND[found.kind].fields:
        if field.name in table.columns and field.name not in _NOT_RESULTS and len(table):
            largest = float(np.fmax.reduce(np.abs(table[field.name])))
            size = standard_unit(field.dimension or PLAIN).size if found.units_known else 1
            if not np.isnan(largest):
                found.extremes[field.name] = largest / size
    return RawTable(found, table)


def _tidy_locations(part: RawTable) -> None:
    for location in part.table.names["location"].values:
        if fold(location) not in _LOCATIONS:
            cause = f"the location {quoted(location)} is not Top, Bottom, Left or Right"
            raise error(f"{part.found.place}: {cause}", help="export the table again")
    part.table.names["location"] = part.table.names["location"].mapped(fold)


def _tidy_drifts(part: RawTable) -> None:
    """ETABS 9 and 2013 write the direction as `Max Drift X`, and ETABS 9 has a column for each direction."""
    table = part.table
    direction: TextColumn = table.names["direction"].mapped(lambda text: fold(text).removeprefix("maxdrift"))
    table.names["direction"] = direction
    for axis in "xy":
        np.copyto(
            table["drift"], table.columns.pop(f"drift_{axis}"), where=direction.among(axis) & np.isnan(table["drift"])
        )
    if len(blank := np.flatnonzero(np.isnan(table["drift"]))):
        story, case = (quoted(table.names[column][int(blank[0])]) for column in ("story", "case"))
        raise error(f"{part.found.place}: the drift of {story} in {case} is empty", help="export the table again")


def _as_fractions(part: RawTable) -> None:
    ratios = [values for name, values in part.table.columns.items() if name not in ("mode", "period")]
    if any((values > 1.01).any() for values in ratios):
        part.found.notes.append("the mass ratios are read as percentages, since some are over 1")
        for values in ratios:
            values /= 100
