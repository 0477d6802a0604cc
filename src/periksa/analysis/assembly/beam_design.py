"""Gathers the steel that the program found each beam to need."""

import numpy as np

from periksa.analysis.assembly.register import Register
from periksa.analysis.export_table import ExportTable, TextColumn, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.raw_table import RawTable
from periksa.common.arrays import Mask

DESIGN_TABLES = ("beam_design", "beam_envelope")


def beam_design(tables: list[RawTable], members: Register, inverted: Mask) -> ExportTable:
    """Returns these tables as one. A summary's rows have a `station`, and an envelope's a `location`.

    `inverted` marks the members whose axis 2 points down, so that what the program calls their top is their bottom.
    """
    for raw in tables:
        raw.table.names.setdefault("location", TextColumn.repeated("", len(raw.table)))
        raw.table.columns.setdefault("station", np.full(len(raw.table), np.nan))
    design = ExportTable.joined([raw.table for raw in tables])
    design.names["location"] = design.names["location"].mapped(fold)
    beams, which = distinct(design.names["story"], design.names["label"])
    member = np.array([members.row(*beam) for beam in beams], np.int32)[which]
    is_inverted = np.append(inverted, False)[member]
    top, bottom = design["top"], design["bottom"]
    design.columns.update(
        member=member, top=np.where(is_inverted, bottom, top), bottom=np.where(is_inverted, top, bottom)
    )
    return design
