"""Holds a table between its file and the model, with the place where each of its values is written."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from periksa.analysis.export_table import ExportRow, ExportTable
from periksa.analysis.files.known_tables import table_label
from periksa.analysis.model import UNKNOWN, Found
from periksa.common.arrays import Mask
from periksa.common.diagnostics import InputError, diagnostics_of, note
from periksa.common.places import Place

LineNumbers = NDArray[np.int32]  # counted from 1; in a sheet they are the numbers of the rows


@dataclass(frozen=True, eq=False)
class RawTable:
    """A table in N, mm and s, still with its program's signs and not yet joined to the others."""

    found: Found
    table: ExportTable = field(default_factory=ExportTable)
    lines: LineNumbers = field(default_factory=lambda: np.empty(0, np.int32))  # of each row
    positions: Mapping[str, int] = field(default_factory=dict)  # of each column in the file, counted from 0

    def place(self, row: int, column: str = "") -> Place:
        """Returns where a row is written, and in a sheet the cell of that column."""
        return cell_of(replace(self.found.where, line=int(self.lines[row])), self.positions.get(column))

    def where(self, rows: Mask) -> "RawTable":
        """Returns these rows alone."""
        return replace(self, table=self.table.where(rows), lines=self.lines[rows])

    def records(self) -> Iterator[tuple[ExportRow, "RowOrigin"]]:
        """Yields each row as a dict without its blanks, with its origin. For small tables."""
        for row, record in enumerate(self.table.records()):
            yield record, RowOrigin(self, row)


class RowOrigin(NamedTuple):
    """The table and the row that a record came from. Without a row, it stands for the table as a whole."""

    raw: RawTable
    row: int | None = None

    @property
    def found(self) -> Found:
        return self.raw.found

    def place(self, column: str = "") -> Place:
        """Returns where the record, or its value in that column, is written."""
        return self.found.where if self.row is None else self.raw.place(self.row, column)


def cell_of(row: Place, position: int | None) -> Place:
    """Returns the cell at that position, from 0, in a row of a sheet. A line of text has no cells, and is returned."""
    return row if row.sheet is None or position is None else replace(row, column=position + 1)


def left_unread(found: Found, fault: InputError) -> RawTable:
    """Returns a table that an audit can do without as one that was not understood, with its fault as a note."""
    first, *_ = diagnostics_of(fault)
    why = note("export.left_unread", first.place or found.where, table=table_label(found.kind), fault=first.message)
    return RawTable(Found(found.where, found.title, UNKNOWN, found.rows, diagnostics=[why], meant_as=found.kind))


def lists_all(tables: list[RawTable], kind: str, *kindred: str) -> bool:
    """Tells whether what the tables of a kind leave out is known to have no such assignment.

    It is not known if one of them, or of a kindred kind, was left unread.
    """
    if any(raw.found.meant_as in (kind, *kindred) for raw in tables):
        return False
    return any(raw.found.kind == kind or raw.found.is_model_file or raw.found.is_whole_model for raw in tables)


def of_kind(tables: list[RawTable], *kinds: str) -> list[RawTable]:
    """Returns the tables of these kinds, in the order in which they were read."""
    return [raw for raw in tables if raw.found.kind in kinds]


def records_of(tables: list[RawTable], *kinds: str) -> Iterator[tuple[ExportRow, RowOrigin]]:
    """Yields each row of the tables of these kinds, with its origin."""
    for raw in of_kind(tables, *kinds):
        yield from raw.records()
