"""Reads the tables that an audit can do without, so that nothing in them stops it or sways another table."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from periksa.analysis.export_table import Coder, Codes
from periksa.analysis.files.headers import ExportHeader
from periksa.analysis.files.number_columns import DecimalMarks, NumberColumn
from periksa.analysis.files.row_batch import CellFault, RowBatch
from periksa.analysis.files.table_reader import FileSettings, TableReader
from periksa.analysis.raw_table import RawTable, left_unread
from periksa.common.arrays import Rows
from periksa.common.diagnostics import InputError, error, note
from periksa.common.places import Place

# What the programs write for a steel area that they could not find, as in an overstressed beam.
_NO_RESULT = re.compile(r"o/s\b|see |not |n[/.]?[ac]\.?$", re.IGNORECASE)


class OptionalTableReader(TableReader):
    """A table whose first fault makes it one that was not understood, with a note that says why."""

    def __init__(self, header: ExportHeader, title: str, place: Place, settings: FileSettings) -> None:
        # Its numbers are no evidence of the decimal mark in the file's other tables, though theirs are in it.
        self._file_marks = settings.marks
        self._own_marks = DecimalMarks(settings.marks.given, settings.marks.never_grouped)
        super().__init__(header, title, place, replace(settings, marks=self._own_marks))
        self.found.is_optional = True
        self._fault: InputError | None = None
        self._rows_seen = 0
        self._without_result: dict[int, Place] = {}

    @contextmanager
    def forgiving(self) -> Iterator[None]:
        """Keeps the first fault that is raised within, and goes on."""
        try:
            yield
        except InputError as fault:
            self._fault = self._fault or fault

    def add(self, rows: RowBatch, chosen: Rows) -> None:
        self._rows_seen += len(chosen)
        if not self._fault:
            with self.forgiving():
                is_design = self.found.kind in ("beam_design", "beam_envelope")
                super().add(DesignRows(rows, self._without_result) if is_design else rows, chosen)

    def finish(self, thousands_mark: int | None) -> RawTable:
        self._own_marks.shown = self._own_marks.shown or self._file_marks.shown
        if not self._fault:
            with self.forgiving():
                return self._finish_soundly()
        assert self._fault
        return left_unread(replace(self.found, rows=self._rows_seen), self._fault)

    def _finish_soundly(self) -> RawTable:
        raw = super().finish(self._own_marks.thousands_mark())
        if not raw.found.units_known:
            raise error("export.optional_without_units", raw.found.where)
        if places := self._without_result:
            raw.found.diagnostics.append(note("export.no_design_result", places[min(places)], count=len(places)))
        return raw


class DesignRows(RowBatch):
    """Rows of design results, in which a word such as `O/S` stands for an unknown number.

    `without_result` gains the place of such a cell for each line that has one.
    """

    def __init__(self, rows: RowBatch, without_result: dict[int, Place]) -> None:
        super().__init__(rows.file, rows.lines, rows.sheet)
        self.widths = rows.widths
        self._rows, self._without_result = rows, without_result

    def texts(self, row: int) -> list[str]:
        return self._rows.texts(row)

    def cell(self, row: int, column: int) -> str:
        return self._rows.cell(row, column)

    def unusual(self) -> list[int]:
        return self._rows.unusual()

    def names(self, rows: Rows, column: int, coder: Coder) -> Codes:
        return self._rows.names(rows, column, coder)

    def numbers(self, rows: Rows, column: int) -> NumberColumn:
        try:
            return self._rows.numbers(rows, column)
        except CellFault:
            is_word = np.array([bool(_NO_RESULT.match(self.cell(row, column))) for row in rows.tolist()])
        for row in rows[is_word].tolist():
            self._without_result.setdefault(int(self.lines[row]), self.place(row, column))
        numbers = NumberColumn(np.full(len(rows), np.nan), np.zeros(len(rows), np.uint8), set())
        if not is_word.all():
            numbers.values[~is_word], numbers.ambiguous[~is_word], shown = self._rows.numbers(rows[~is_word], column)
            numbers.shown.update(shown)
        return numbers
