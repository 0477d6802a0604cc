"""Finds where tables begin and end in a sheet or a text file. Every row ends up read, counted or noted."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import PurePath

import numpy as np

from periksa.analysis.files.headers import (
    ExportHeader,
    fold,
    header_in,
    is_forces_title,
    is_number,
    is_units_row,
    looks_like_units,
    missing_force_columns,
    title_in,
)
from periksa.analysis.files.known_tables import RESULTS
from periksa.analysis.files.optional_tables import OptionalTableReader
from periksa.analysis.files.row_batch import RowBatch
from periksa.analysis.files.table_reader import FileSettings, TableReader
from periksa.analysis.model import UNKNOWN, Found
from periksa.analysis.raw_table import RawTable, left_unread
from periksa.common.arrays import Rows
from periksa.common.diagnostics import InputError, error, note
from periksa.common.places import Place

_MOST_PREAMBLE_ROWS = 20
_MOST_PREAMBLE_CELLS = 4  # filled, in one row
_FEWEST_FORCE_HEADERS = 4
_MOST_REMARKS = 5
_PRINTED_IN_PARTS = re.compile(r"part[0-9]+of[0-9]+$")


class UnreadRows:
    """Rows under no understood header: a preamble of remarks above a table, or a table to be listed as not read."""

    def __init__(self, title: str, place: Place) -> None:
        self.title = title
        self.header: list[str] = []
        self.found = Found(place, title, UNKNOWN, 0)
        self.may_be_preamble = True
        self._rows_seen = 0
        self._units_are_due = False

    @classmethod
    def after(cls, fault: InputError, header: ExportHeader, title: str, place: Place) -> "UnreadRows":
        """Returns the rows of an optional table whose header has a fault."""
        rows = cls(title, place)
        rows.found = left_unread(Found(place, title, header.known.kind, 0), fault).found
        rows.header, rows.may_be_preamble, rows._units_are_due = header.cells, False, True
        return rows

    @property
    def in_body(self) -> bool:
        """Whether it is past the rows that could be a preamble, a header or units."""
        return self._rows_seen > _MOST_PREAMBLE_ROWS

    def is_data(self, cells: list[str], place: Place) -> bool:
        """Tells whether the next row counts as one of data. Refuses a header of forces that lacks a column."""
        self._rows_seen += 1
        if self.found.where.line is None:
            self.found.where = place
        filled = sum(map(bool, cells))
        self.may_be_preamble &= filled <= _MOST_PREAMBLE_CELLS and not self.in_body
        title_applies = not self.header and filled >= _FEWEST_FORCE_HEADERS
        if missing := missing_force_columns(cells, self.title if title_applies else ""):
            raise error("export.missing_columns", place, headings=missing)
        if not self.header and (self.title or filled > 1) and not any(map(is_number, cells)):
            self.header = cells
            self._units_are_due = True
            return False
        is_units = self._units_are_due and looks_like_units(cells)
        self._units_are_due = False
        return not is_units and cells != self.header

    def add(self, rows: RowBatch, chosen: Rows) -> None:
        """Counts these rows."""
        self.found.rows += len(chosen)

    def finish(self, thousands_mark: int | None) -> RawTable:
        """Returns a table with no columns."""
        return RawTable(self.found)


TableBlock = TableReader | UnreadRows


def find_tables(batches: Iterable[RowBatch], settings: FileSettings) -> list[TableBlock]:
    """Returns the tables in these rows, each filled with its data but not yet finished."""
    blocks: list[TableBlock] = [UnreadRows("", Place(settings.file))]
    for rows in batches:
        _share_out(rows, blocks, settings)
    for block in blocks:
        if isinstance(block, UnreadRows) and block.found.rows and is_forces_title(block.title):
            raise error("export.no_header", block.found.where, title=block.title)
    return [block for block in blocks if block.found.where.line is not None]


def _share_out(rows: RowBatch, blocks: list[TableBlock], settings: FileSettings) -> None:
    """Gives the rows to the last of the blocks, and appends another at each title or header."""
    is_data = np.ones(len(rows), np.bool_)
    unusual = [*rows.unusual(), len(rows)]

    def hand_over(block: TableBlock, start: int, end: int) -> None:
        chosen = start + np.flatnonzero(is_data[start:end])
        if len(chosen):
            block.add(rows, chosen)

    start = row = 0
    while row < len(rows):
        block = blocks[-1]
        if block.in_body:  # where only the unusual rows need be looked at
            row = unusual[bisect_left(unusual, row)]
            if row == len(rows):
                break
        cells, place = rows.texts(row), rows.place(row)
        if not any(cells):
            is_data[row] = False
        elif opened := _opened_by(cells, place, block, settings):
            hand_over(block, start, row)
            if _is_preamble(block, opened):
                blocks.pop()
            blocks.append(opened)
            start = row + 1
        elif isinstance(block, TableReader) and _is_lone_cell(cells, block):
            with block.forgiving() if isinstance(block, OptionalTableReader) else nullcontext():
                _note_remark(rows, row, block.found)
            is_data[row] = False
        else:
            is_data[row] = block.is_data(cells, place)
        row += 1
    hand_over(blocks[-1], start, len(rows))


def _is_preamble(block: TableBlock, following: TableBlock) -> bool:
    """Tells whether a block only leads up to the one that follows it, and so is no table of its own."""
    if not isinstance(block, UnreadRows) or not block.may_be_preamble:
        return False
    return not block.title or isinstance(following, TableReader) or bool(following.found.meant_as)


def _opened_by(cells: list[str], place: Place, block: TableBlock, settings: FileSettings) -> TableBlock | None:
    """Returns the block that begins at this row, if it is a title or an understood header."""
    if (title := title_in(cells)) is not None:
        return UnreadRows(title, place)
    if isinstance(block, TableReader):
        keeps_title = list(map(fold, cells)) == list(map(fold, block.header.cells))
    elif cells == block.header:
        return None
    else:
        keeps_title = block.may_be_preamble
    title = block.title if keeps_title else ""
    header = header_in(cells, title, place.sheet or PurePath(place.file).stem)
    if not header:
        return None
    try:
        opened = _reader(header, title, place, settings)
    except InputError as fault:
        if not header.is_optional:
            raise
        return UnreadRows.after(fault, header, title, place)
    # A header repeated on each page may come without its units row.
    if isinstance(block, TableReader) and block.header.cells == cells:
        opened.units = dict(block.units)
    return opened


def _reader(header: ExportHeader, title: str, place: Place, settings: FileSettings) -> TableReader:
    if header.known.kind in RESULTS and _PRINTED_IN_PARTS.search(fold(title)):
        raise error("export.printed_in_parts", place, title=title)
    reader = (OptionalTableReader if header.is_optional else TableReader)(header, title, place, settings)
    reader.found.is_untitled = not title
    return reader


def _is_lone_cell(cells: list[str], table: TableReader) -> bool:
    """Tells whether a row within a table has one filled cell, which is not the table's only unit."""
    if sum(map(bool, cells)) > 1:
        return False
    return table.in_body or bool(cells[0]) or not is_units_row(cells, table.header)


def _note_remark(rows: RowBatch, row: int, found: Found) -> None:
    """Notes a lone cell of words, such as a page header or a signature. Refuses one that may be a row of data."""
    column, text = next((column, text) for column, text in enumerate(rows.texts(row)) if text)
    place = rows.place(row, column)
    if is_number(text) or sum(map(is_number, re.split(r"[\s;|,]+", text))) >= 3:
        raise error("export.misfit_row", place, text=text)
    if len(found.diagnostics) < _MOST_REMARKS:
        found.diagnostics.append(note("export.remark", place, text=text))
    elif len(found.diagnostics) == _MOST_REMARKS:
        found.diagnostics.append(note("export.more_remarks", place))
