"""Brings tables of results to one form, whatever version wrote them, and sums each up for `inspect`."""

import re

import numpy as np

from periksa.analysis.assembly.load_cases import classify_rows
from periksa.analysis.export_table import ExportRow, ExportTable, TextColumn, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.files.known_tables import BY_KIND, RESULTS
from periksa.analysis.files.lost_characters import LOST, LostCharacters
from periksa.analysis.model import Found
from periksa.analysis.raw_table import RawTable, left_unread
from periksa.common.diagnostics import InputError, error, note
from periksa.common.places import Place
from periksa.common.units import PLAIN, standard_unit

_NOT_RESULTS = frozenset({"station", "step_number", "mode"})
_UNCOUNTED = ("points", "restraints", "springs", "area_assignments", "area_connectivity", "area_corners")  # not members
_FRAME_ASSIGNMENTS = ("assignments", "local_axes", "material_overwrites")
_AREA_LABEL = re.compile(r"[AFW][0-9]+")  # ETABS gives the labels, and those of frames begin with B, C or D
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
    if raw.found.is_untitled and _is_look_alike(raw):
        return left_unread(raw.found, error("export.look_alike", raw.found.where))
    try:
        _refuse_lost_characters(raw)
        return _tidy(raw, defined)
    except InputError as fault:
        if not raw.found.is_optional:
            raise
        return left_unread(raw.found, fault)


def _is_look_alike(raw: RawTable) -> bool:
    """Tells whether the rows show a table to be of areas, joints or diaphragms, which its headers do not show."""
    names = raw.table.names
    if raw.found.kind in _FRAME_ASSIGNMENTS and "story" in raw.positions and len(raw.table):
        labels = names["label"].values
        is_of_joints = raw.found.kind == "local_axes" and all(map(str.isdigit, labels))
        return is_of_joints or all(map(_AREA_LABEL.fullmatch, labels))
    return raw.found.kind == "drifts" and any(fold(item).startswith("diaph") for item in names["direction"].values)


def _refuse_lost_characters(raw: RawTable) -> None:
    lost = LostCharacters(raw.found.file)
    for column in raw.table.names.values():
        if damaged := next((name for name in column.values if LOST in name), None):
            lost.refuse(damaged, int(raw.lines[column.among(damaged).argmax()]))


def _tidy(raw: RawTable, defined: dict[str, ExportRow]) -> RawTable:
    found, names = raw.found, raw.table.names
    if found.kind == "reactions":
        _name_mesh_joints(raw)
    if "label" in names and found.kind not in _UNCOUNTED:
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
    elif "direction" in table.names:  # `X`, or `Diaph D1 X`
        table.names["direction"] = table.names["direction"].mapped(lambda text: fold(text.split()[-1]))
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


def _name_mesh_joints(reactions: RawTable) -> None:
    """Labels by its unique name a joint of the mesh, which has no label."""
    names = reactions.table.names
    label, unique = names["label"], names.pop("unique")
    if (is_blank := label.among("")).any():
        if (is_nameless := is_blank & unique.among("")).any():
            raise error("export.empty_cell", reactions.place(int(is_nameless.argmax()), "label"), heading="Label")
        both = TextColumn.joined([label, unique])
        of_label, of_unique = np.split(both.codes, 2)
        names["label"] = TextColumn(np.where(is_blank, of_unique, of_label), both.values)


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
