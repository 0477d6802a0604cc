"""Finds where tables begin and end in a sheet or a text file. Every row ends up read, counted or noted."""

import re
from bisect import bisect_left
from collections.abc import Iterable

import numpy as np

from periksa.analysis.files.headers import (
    fold,
    heading_in,
    is_forces_title,
    is_number,
    is_units_row,
    lacking,
    looks_like_units,
    title_in,
)
from periksa.analysis.files.known_tables import RESULTS
from periksa.analysis.files.row_batch import RowBatch
from periksa.analysis.files.table_reader import FileSettings, TableReader
from periksa.analysis.model import UNKNOWN, Found
from periksa.common.arrays import Rows
from periksa.common.diagnostics import error
from periksa.common.messages import quoted

_MOST_PREAMBLE_ROWS = 20
_MOST_REMARKS = 5


class UnreadRows:
    """Rows under no understood header: remarks above a table, or a table to be listed as not read."""

    def __init__(self, title: str, place: str, file: str) -> None:
        self.title, self.header = title, list[str]()
        self.found = Found(file, place, title, UNKNOWN, 0)
        self.is_preamble, self._seen, self._units_due = True, 0, False

    @property
    def settled(self) -> bool:
        return self._seen > _MOST_PREAMBLE_ROWS

    def is_data(self, cells: list[str], rows: RowBatch, row: int) -> bool:
        self._seen += 1
        self.found.place = self.found.place or rows.place(row, None)
        filled = sum(map(bool, cells))
        self.is_preamble &= filled <= 4 and not self.settled
        if gaps := lacking(cells, "" if self.header or filled < 4 else self.title):
            cause = f"this table of forces has no column headed {', '.join(map(quoted, gaps))}"
            raise error(f"{rows.place(row, None)}: {cause}", help="export it again with all its columns")
        if not self.header and (self.title or filled > 1) and not any(map(is_number, cells)):
            self.header, self._units_due = cells, True
            return False
        is_units, self._units_due = self._units_due and looks_like_units(cells), False
        return not is_units and cells != self.header

    def add(self, rows: RowBatch, chosen: Rows) -> None:
        self.found.rows += len(chosen)


TableBlock = TableReader | UnreadRows


def scan(batches: Iterable[RowBatch], settings: FileSettings) -> list[TableBlock]:
    blocks: list[TableBlock] = [UnreadRows("", "", settings.file)]
    for rows in batches:
        is_data, unusual = np.ones(len(rows), np.bool_), rows.unusual()
        start = row = 0
        while row < len(rows):
            block = blocks[-1]
            if block.settled:
                if (following := bisect_left(unusual, row)) == len(unusual):
                    break
                row = unusual[following]
            cells = rows.texts(row)
            if not any(cells):
                is_data[row] = False
            elif opened := _opened_by(cells, rows.place(row, None), block, settings):
                _add(block, rows, start + np.flatnonzero(is_data[start:row]))
                if isinstance(block, UnreadRows) and _is_preamble(block, opened):
                    blocks.pop()
                blocks.append(opened)
                start = row + 1
            else:
                is_data[row] = not _is_remark(cells, rows, row, block) and block.is_data(cells, rows, row)
            row += 1
        _add(blocks[-1], rows, start + np.flatnonzero(is_data[start:]))
    for block in blocks:
        if isinstance(block, UnreadRows) and block.found.rows and is_forces_title(block.title):
            cause = f"{quoted(block.title)} has no header row that can be understood"
            raise error(f"{block.found.place}: {cause}", help="export it again with all its columns")
    return [block for block in blocks if block.found.place]


def _add(block: TableBlock, rows: RowBatch, chosen: Rows) -> None:
    if len(chosen):
        block.add(rows, chosen)


def _is_preamble(block: UnreadRows, following: TableBlock) -> bool:
    return block.is_preamble and (not block.title or isinstance(following, TableReader))


def _opened_by(cells: list[str], place: str, block: TableBlock, settings: FileSettings) -> TableBlock | None:
    if (title := title_in(cells)) is not None:
        return UnreadRows(title, place, settings.file)
    if isinstance(block, UnreadRows) and cells == block.header:
        return None
    repeated = isinstance(block, TableReader) and list(map(fold, cells)) == list(map(fold, block.heading.cells))
    title = block.title if repeated or (isinstance(block, UnreadRows) and block.is_preamble) else ""
    if not (heading := heading_in(cells, title)):
        return None
    if heading.layout.kind in RESULTS and re.search(r"part[0-9]+of[0-9]+$", fold(title)):
        fix = "export it to Excel or CSV, or print it on a page wide enough for all its columns"
        raise error(f"{place}: {quoted(title)} is printed in parts, so its rows are not whole", help=fix)
    opened = TableReader(heading, title, place, settings)
    # A header repeated on each page may come without its units row.
    if repeated and isinstance(block, TableReader) and block.heading.cells == cells:
        opened.units = dict(block.units)
    return opened


def _is_remark(cells: list[str], rows: RowBatch, row: int, block: TableBlock) -> bool:
    """A lone cell of words within a table, such as a page header or a signature."""
    filled = [cell for cell in cells if cell]
    if isinstance(block, UnreadRows) or len(filled) > 1:
        return False
    if not block.settled and not cells[0] and is_units_row(cells, block.heading):
        return False
    if sum(map(is_number, re.split(r"[\s;|,]+", filled[0]))) >= 3 or is_number(filled[0]):
        cause = f"{quoted(filled[0])} does not fit the columns of the table above it"
        raise error(f"{rows.place(row, None)}: {cause}", help="mend or delete the row, or export the table again")
    if len(block.found.notes) <= _MOST_REMARKS:
        more = len(block.found.notes) == _MOST_REMARKS
        block.found.notes.append("more remarks follow" if more else f"a remark is not read: {quoted(filled[0])}")
    return True
