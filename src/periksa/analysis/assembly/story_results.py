"""Gathers each story's mass and its torsion ratios, which the programs give in several tables."""

import math
from collections import defaultdict

import numpy as np

from periksa.analysis.assembly.register import Register
from periksa.analysis.export_table import ExportTable, TextColumn, name_key
from periksa.analysis.raw_table import RawTable, RowOrigin, of_kind
from periksa.common.diagnostics import note

TORSION_TABLES = ("drift_ratios", "diaphragm_drift_ratios", "displacement_ratios")


def read_story_masses(tables: list[RawTable]) -> ExportTable:
    """Returns the mass of each story: from the summary by story, or else as the sum of its diaphragms."""
    register = Register("story", "story")
    for raw in of_kind(tables, "story_masses") or of_kind(tables, "diaphragm_masses"):
        # Keyed by diaphragm, so that a row which is given twice counts once.
        masses: dict[str, dict[str, float]] = defaultdict(dict)
        for record in raw.table.records():
            masses[record["story"]][record.get("diaphragm", "")] = max(record["mass_x"], record["mass_y"])
        for story, parts in masses.items():
            register.add({"story": story, "mass": sum(parts.values())}, RowOrigin(raw))
        if raw.found.kind == "diaphragm_masses":
            raw.found.diagnostics.append(note("export.diaphragm_masses", raw.found.where))
    return ExportTable.of(register.records, "story", "mass")


def torsion_ratios(tables: list[RawTable], stories: ExportTable) -> ExportTable:
    """Returns these tables of greatest and average movements as one, with the movements as lengths."""
    heights = {name_key(story.get("name", "")): story.get("height", math.nan) for story in stories.records()}
    for raw in tables:
        table, story = raw.table, raw.table.names["story"]
        of = "displacement" if raw.found.kind == "displacement_ratios" else "drift"
        table.names["of"] = TextColumn.repeated(of, len(table))
        if raw.found.kind == "diaphragm_drift_ratios":  # which gives drifts as fractions of the story's height
            height = np.array([heights.get(name_key(name), math.nan) for name in story.values])[story.codes]
            table.columns.update(max=table["max"] * height, average=table["average"] * height)
    return ExportTable.joined([raw.table for raw in tables])
