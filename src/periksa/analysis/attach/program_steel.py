"""Enters the steel that the program's own design asks of each beam, and doubts those that it could not design."""

import numpy as np

from periksa.analysis.attach.forces.envelopes import Ranges
from periksa.analysis.attach.forces.parts import on_parts
from periksa.analysis.attach.forces.zones import in_zones
from periksa.analysis.attach.frames.frame import Frame
from periksa.analysis.attach.frames.members import FrameMembers
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.export_table import ExportTable, distinct, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask, Rows
from periksa.common.diagnostics import doubt
from periksa.design.export_rules.beam_design import beam_design_rules
from periksa.design.export_rules.frames import EndZone, frame_rules


def add_program_steel(
    model: Model, frame: Frame, beams: FrameMembers, rows: Rows, end_zone: EndZone, values: ModelValues
) -> None:
    """Gives each zone of these beams, which have these rows in the design, the most that its stations ask for."""
    table, rules, kinds = model.beam_design, beam_design_rules(), values.design.book.kinds.by_name
    beam, zone, face = kinds["beam"], kinds["beam.zone"], kinds["beam.face"]
    strangers, _ = distinct(*(table.where(table["member"] < 0).names[name] for name in ("story", "label")))
    values.notes.about("program.unknown_beams", ["/".join(filter(None, name)) for name in strangers])
    table = table.where(table["member"] >= 0)
    if not len(table) or not beams:
        return

    row_of_part = np.append(rows, -1)[beams.positions(frame)]
    depths = values.given(beam, frame_rules().end_zone.depth)[row_of_part]
    source, part, place = _placed(table, _stations(table, model.members), frame, depths, end_zone)
    is_audited = row_of_part[part] >= 0
    source, owner = source[is_audited], row_of_part[part[is_audited]]
    zones = owner * len(zone.places) + place[is_audited]

    def enter(kind_name: str, name: str, column: str, at: Rows) -> None:
        given = values.design.tables[kinds[kind_name]].column(symbol := values.symbol(kinds[kind_name], name))
        np.fmax.at(given, at, table[column][source])
        values.design.supplied.add(symbol)

    for column, asked in rules.faces.items():
        enter(face.name, asked.input, column, zones * len(face.places) + face.places.index(column))
    for column, asked in rules.zones.items():
        enter(zone.name, asked.input, column, zones)

    def first_of_each(is_raised: Mask) -> list[tuple[int, int]]:
        """Returns the beams that have one of these rows of the table, each with the first."""
        raised = np.flatnonzero(is_raised[source])
        owners, first = np.unique(owner[raised], return_index=True)
        return list(zip(owners.tolist(), source[raised[first]].tolist(), strict=True))

    status, section = table.names["status"], table.names["section"]
    has_message = ~status.among("", *rules.quiet)
    for row, at in first_of_each(has_message | _lacks_a_figure(table)):
        values.doubt(beam, row, doubt("program.overstressed", status=status[at] if has_message[at] else "O/S"))
    for row, at in first_of_each(_is_of_another_section(table, model.members)):
        modelled = model.members.names["section"][table["member"][at]]
        values.doubt(beam, row, doubt("program.other_section", designed=section[at], model=modelled))
    values.notes.add("program.beside", count=len(np.unique(owner)), total=len(beams))


def _stations(table: ExportTable, members: ExportTable) -> Floats:
    """Returns the station of each row. An envelope has only the two ends and the middle."""
    length, start, stop = (members[name][table["member"]] for name in ("length", "offset_i", "offset_j"))
    start, stop = np.nan_to_num(start), np.fmax(length - np.nan_to_num(stop), members["last_station"][table["member"]])
    location = table.names["location"]
    named = [location.among("endi"), location.among("middle"), location.among("endj")]
    stations: Floats = np.select(named, [start, (start + stop) / 2, stop], table["station"])
    return stations


def _placed(
    table: ExportTable, stations: Floats, frame: Frame, depths: Floats, end_zone: EndZone
) -> tuple[Rows, Rows, Rows]:
    """Returns the rows of the table, once for each zone in which they lie, with the frame's part and that zone."""
    order = np.argsort(table["member"], kind="stable")
    # Each row is a variant of its own, so that nothing is interpolated between two of them.
    nothing = dict.fromkeys(frame_rules().members["beam"].forces, np.zeros(len(order)))
    lines = table["member"][order].astype(np.intp)
    ranges = Ranges(lines, order, stations[order], np.zeros_like(order), nothing | {"real": np.ones(len(order))}, {})
    placed = in_zones(on_parts(ranges._replace(low=ranges.high), frame), frame, depths, end_zone)
    is_real = placed.ranges.high["real"] > 0
    return placed.ranges.variant[is_real], placed.ranges.member[is_real], np.asarray(placed.place)[is_real]


def _lacks_a_figure(table: ExportTable) -> Mask:
    """Tells which rows have a word such as O/S in place of the steel for bending or for shear."""
    top, bottom, shear, torsion = (np.isnan(table[name]) for name in ("top", "bottom", "shear", "torsion_shear"))
    is_summary = ~np.isnan(table["station"])
    in_summary = top | bottom | (shear & ~shear[is_summary].all())
    # An envelope comes as one table for bending and another for shear.
    lacks: Mask = np.where(is_summary, in_summary, (top != bottom) | (shear & (top | ~torsion)))
    return lacks


def _is_of_another_section(table: ExportTable, members: ExportTable) -> Mask:
    designed, modelled = table.names["section"], members.names["section"]
    designed_keys, modelled_keys = (np.array(list(map(name_key, each.values)), object) for each in (designed, modelled))
    one, other = designed_keys[designed.codes], modelled_keys[modelled.codes[table["member"]]]
    differs: Mask = (one != other) & (one != "") & (other != "")
    return differs
