"""Joins the tables of member forces, gives them Periksa's signs, and notes what may make them misleading."""

import math

import numpy as np

from periksa.analysis.assembly.register import Register
from periksa.analysis.export_table import ExportTable, TextColumn, run_starts
from periksa.analysis.raw_table import RawTable
from periksa.common.arrays import Mask
from periksa.common.diagnostics import Diagnostic, note

_TURN_TOLERANCE = math.radians(1)


def joined_forces(tables: list[RawTable], notes: list[Diagnostic]) -> ExportTable:
    """Returns the forces of these tables as one, with compression positive."""
    _note_repeats(tables, notes)
    forces = ExportTable.joined([raw.table for raw in tables])
    _note_half_envelopes(forces, tables, notes)
    _reverse(forces, ("P",), np.ones(len(forces), np.bool_))
    return forces


def turn_beams_upright(members: ExportTable, forces: ExportTable) -> Mask:
    """Turns back the beams whose axis 2 points down, since their positive M3 is hogging, and returns which they are."""
    angle = members["angle"]
    inverted: Mask = members.names["kind"].among("beam") & (np.abs(angle - math.pi) < _TURN_TOLERANCE)
    if inverted.any():
        _reverse(forces, ("V2", "V3", "M2", "M3"), inverted[forces["member"]])
        angle[inverted] = 0.0
    return inverted


def note_turned_beams(members: ExportTable, register: Register, notes: list[Diagnostic]) -> None:
    """Notes the beams that are not upright, whose M3 is therefore not a sagging moment."""
    from_upright = np.minimum(members["angle"], math.tau - members["angle"])
    turned = np.flatnonzero(members.names["kind"].among("beam") & (from_upright >= _TURN_TOLERANCE))
    if len(turned):
        first = int(turned[0])
        place = register.place(first, "angle")
        notes.append(note("export.turned_beams", place, count=len(turned), member=members.names["name"][first]))


def add_station_range(members: ExportTable, forces: ExportTable) -> None:
    """Adds each member's `first_station` and `last_station`.

    The programs give forces at both ends of the clear length, so these are the faces of the supports.
    """
    for column, extreme in (("first_station", np.fmin), ("last_station", np.fmax)):
        members.columns[column] = np.full(len(members), np.nan)
        if len(forces):
            heads = run_starts(forces["member"])
            of_each_run = extreme.reduceat(forces["station"], heads)
            extreme.at(members[column], forces["member"][heads], of_each_run)


def _reverse(forces: ExportTable, components: tuple[str, ...], rows: Mask) -> None:
    # A spectrum case gives magnitudes, which act both ways.
    rows = rows & ~forces.names["case_type"].among("spectrum")
    for component in components:
        np.subtract(0.0, forces[component], out=forces[component], where=rows)


def _note_repeats(tables: list[RawTable], notes: list[Diagnostic]) -> None:
    """Notes rows given in two tables: harmless to an envelope, but counted twice in a sum of load cases."""
    if len(tables) < 2:
        return
    cases = TextColumn.joined([raw.table.names["case"] for raw in tables])
    members = np.concatenate([raw.table["member"] for raw in tables])
    keys = members.astype(np.int64) * len(cases.values) + cases.codes  # one for each member and case
    table_ends = np.cumsum([len(raw.table) for raw in tables])
    keys_by_table = np.split(keys, table_ends[:-1])
    distinct_by_table = [np.unique(own[run_starts(own)]) for own in keys_by_table]
    all_keys, table_counts = np.unique(np.concatenate(distinct_by_table), return_counts=True)
    repeated = all_keys[table_counts > 1]
    if not len(repeated):
        return
    key = int(repeated[0])
    last = max(at for at, own in enumerate(distinct_by_table) if key in own)
    place = tables[last].place(int(np.argmax(keys_by_table[last] == key)))
    notes.append(note("export.repeated_forces", place, case=cases.values[key % len(cases.values)]))


def _note_half_envelopes(forces: ExportTable, tables: list[RawTable], notes: list[Diagnostic]) -> None:
    """Notes cases that have Max rows alone or Min rows alone.

    The former lack the greatest compression and hogging, and the latter the greatest sagging.
    """
    cases = forces.names["case"]
    is_signed = ~forces.names["case_type"].among("spectrum")

    def cases_with(step: str) -> Mask:
        rows = forces.names["step"].among(step) & is_signed
        return np.bincount(cases.codes[rows], minlength=len(cases.values)) > 0

    has_max, has_min = cases_with("max"), cases_with("min")
    for is_half, given, absent in ((has_max & ~has_min, "Max", "Min"), (has_min & ~has_max, "Min", "Max")):
        if is_half.any():
            case, count = cases.values[int(is_half.argmax())], int(is_half.sum())
            raw = next(raw for raw in tables if raw.table.names["case"].among(case).any())
            place = raw.place(int(raw.table.names["case"].among(case).argmax()))
            notes.append(note("export.half_envelope", place, given=given, absent=absent, count=count, case=case))
