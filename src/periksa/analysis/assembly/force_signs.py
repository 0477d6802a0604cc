"""Member forces, tied to their members and given Periksa's signs."""

import math

import numpy as np

from periksa.analysis.assembly.members import member_name
from periksa.analysis.assembly.register import Register, records_of
from periksa.analysis.export_table import ExportTable, TextColumn, distinct, run_starts
from periksa.analysis.model import RawTable
from periksa.common.arrays import Mask
from periksa.common.messages import quoted

FRAME_FORCES = ("beam_forces", "column_forces", "brace_forces", "frame_forces")
_TURN_TOLERANCE = math.radians(1)


def link(parts: list[RawTable], register: Register) -> None:
    """Replaces `story` and `label` with `member`, a row of the register, which gains any member it lacked."""
    for part in parts:
        members, which = distinct(part.table.names.pop("story"), part.table.names.pop("label"))
        kind = part.found.kind.removesuffix("_forces")
        about = {"kind": kind} if kind in ("beam", "column", "brace") else {}
        rows = [register.add({"story": story, "label": label, **about}, part.found.place) for story, label in members]
        part.table.columns["member"] = np.array(rows, np.int32)[which]


def walls(parts: list[RawTable], forces: list[RawTable], kind: str, numbers: str, notes: list[str]) -> ExportTable:
    """The piers or the spandrels."""
    register = Register(kind, "story", "label", notes=notes)
    for record, part in records_of(parts, f"{kind}_sections"):
        register.add(record, part.found.place)
    link(forces, register)
    named = [{**wall, "name": member_name(wall)} for wall in register.records]
    return ExportTable.of(named, "name story label material", numbers)


def note_repeats(parts: list[RawTable], notes: list[str]) -> None:
    """Rows given twice are harmless to an envelope, but would be counted twice in a sum of load cases."""
    if len(parts) < 2:
        return
    cases = TextColumn.joined([part.table.names["case"] for part in parts])
    keys = np.concatenate([part.table["member"] for part in parts]).astype(np.int64) * len(cases.values) + cases.codes
    pieces = np.split(keys, np.cumsum([len(part.table) for part in parts])[:-1])
    held = [np.unique(piece[run_starts(piece)]) for piece in pieces]
    values, counts = np.unique(np.concatenate(held), return_counts=True)
    if len(repeated := values[counts > 1]):
        case = quoted(cases.values[int(repeated[0] % len(cases.values))])
        notes.append(f"some members have forces for the same case, such as {case}, in two tables; all rows are kept")


def note_half_envelopes(forces: ExportTable, notes: list[str]) -> None:
    """Max rows alone lack the greatest compression and hogging, and Min rows alone the greatest sagging."""
    cases, steps = forces.names["case"], forces.names["step"]
    signed = ~forces.names["case_type"].among("spectrum")
    has_max, has_min = (
        np.bincount(cases.codes[steps.among(step) & signed], minlength=len(cases.values)) > 0 for step in ("max", "min")
    )
    for half, given, absent in ((has_max & ~has_min, "Max", "Min"), (has_min & ~has_max, "Min", "Max")):
        if len(codes := np.flatnonzero(half)):
            example = quoted(cases.values[codes[0]])
            notes.append(f"cases with {given} rows but no {absent} rows: {len(codes)}, such as {example}")


def make_compression_positive(forces: ExportTable) -> None:
    _reverse(forces, ("P",), np.ones(len(forces), np.bool_))


def turn_beams_upright(members: ExportTable, forces: ExportTable, notes: list[str]) -> None:
    """With axis 2 pointing down, the program's positive M3 is hogging. Turning the axes back makes it sagging."""
    is_beam, angle = members.names["kind"].among("beam"), members["angle"]
    inverted = is_beam & (np.abs(angle - math.pi) < _TURN_TOLERANCE)
    if inverted.any():
        _reverse(forces, ("V2", "V3", "M2", "M3"), inverted[forces["member"]])
        angle[inverted] = 0.0
    if len(turned := np.flatnonzero(is_beam & (np.minimum(angle, math.tau - angle) >= _TURN_TOLERANCE))):
        example = quoted(members.names["name"][int(turned[0])])
        notes.append(
            f"beams turned about their axis, whose M3 is not a sagging moment: {len(turned)}, such as {example}"
        )


def _reverse(forces: ExportTable, components: tuple[str, ...], rows: Mask) -> None:
    # A spectrum case gives magnitudes, which act both ways.
    rows = rows & ~forces.names["case_type"].among("spectrum")
    for component in components:
        np.subtract(0.0, forces[component], out=forces[component], where=rows)


def add_station_range(members: ExportTable, forces: ExportTable) -> None:
    """The programs give forces at both ends of the clear length, so these are the faces of the supports."""
    for column, keep in (("first_station", np.fmin), ("last_station", np.fmax)):
        members.columns[column] = np.full(len(members), np.nan)
        if len(forces):
            heads = run_starts(forces["member"])
            keep.at(members[column], forces["member"][heads], keep.reduceat(forces["station"], heads))
