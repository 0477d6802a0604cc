"""Gathers the rows of one understood table into columns, in N, mm, s and radians."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from periksa.analysis.export_table import Coder, Codes, ExportTable, TextColumn
from periksa.analysis.files.column_units import UnitSystem, scale
from periksa.analysis.files.headers import NO_UNIT, ExportHeader, header_name, is_units_row, split_header
from periksa.analysis.files.known_tables import COMPONENTS, RESULTS, KnownColumn
from periksa.analysis.files.number_columns import AmbiguousCell, Bytes, DecimalMarks
from periksa.analysis.files.row_batch import CellFault, RowBatch
from periksa.analysis.model import Found
from periksa.analysis.raw_table import LineNumbers, RawTable, cell_of
from periksa.common.arrays import Floats, Mask, Rows
from periksa.common.diagnostics import InputError, error, note
from periksa.common.messages import Message
from periksa.common.numbers import ValueFault
from periksa.common.places import Place


@dataclass(frozen=True)
class FileSettings:
    """What holds for one whole file."""

    file: str
    marks: DecimalMarks
    system: UnitSystem | None

    def with_fresh_marks(self) -> "FileSettings":
        """Returns the same, with nothing yet shown of the decimal mark."""
        return FileSettings(self.file, DecimalMarks(self.marks.given), self.system)


class ColumnUnit(NamedTuple):
    """The unit written for a column, in its header or below it. It may be empty."""

    text: str
    place: Place


class TableReader:
    """A table under an understood header. It is given its rows a batch at a time, and is then finished."""

    def __init__(self, header: ExportHeader, title: str, place: Place, settings: FileSettings) -> None:
        _refuse_repeated_headings(header, place)
        self.header, self.title, self._settings = header, title, settings
        self.found = Found(place, title, header.known.kind, 0)
        self.in_body = False  # whether it is past the row that could hold its units
        self.units: dict[KnownColumn, ColumnUnit] = {}
        # Each list gains an array for each batch.
        self._lines: list[LineNumbers] = [np.empty(0, np.int32)]
        self._codes: dict[KnownColumn, list[Codes]] = {}
        self._values: dict[KnownColumn, list[Floats]] = {}
        self._ambiguous: dict[KnownColumn, list[Bytes]] = {}
        self._coders: dict[KnownColumn, Coder] = {}
        for column, position in header.positions.items():
            if column.dimension is None:
                self._coders[column] = Coder()
                self._codes[column] = [np.empty(0, np.int32)]
            else:
                _, unit = split_header(header.cells[position])
                self.units[column] = ColumnUnit(unit, cell_of(place, position))
                self._values[column] = [np.empty(0)]
                self._ambiguous[column] = [np.empty(0, np.uint8)]

    def is_data(self, cells: list[str], place: Place) -> bool:
        """Tells whether the next row is one of data. If it is the units row, its units are kept."""
        is_units = not self.in_body and is_units_row(cells, self.header)
        self.in_body = True
        if is_units:
            for column in self.units:
                position = self.header.positions[column]
                if position < len(cells) and cells[position]:
                    self.units[column] = ColumnUnit(cells[position], cell_of(place, position))
        return not is_units

    def add(self, rows: RowBatch, chosen: Rows) -> None:
        """Reads these rows of data, and refuses any cell that does not fit its column."""
        self._check_widths(rows, chosen)
        for column, position in self.header.positions.items():
            add_column = self._add_names if column.dimension is None else self._add_numbers
            try:
                is_blank = add_column(column, rows, chosen)
            except CellFault as cell:
                text, place = rows.cell(cell.row, position), rows.place(cell.row, position)
                raise self._cell_error(cell.fault, column, text, place) from None
            if column.filled and is_blank.any():
                place = rows.place(int(chosen[is_blank.argmax()]), position)
                raise error("export.empty_cell", place, heading=self._heading(column))
        self._lines.append(rows.lines[chosen])
        self.found.rows += len(chosen)

    def extend(self, rows: ExportTable, lines: LineNumbers) -> None:
        """Adds rows that are known to fit their columns, and whose numbers can be read in one way only."""
        for column, coder in self._coders.items():
            names = rows.names[column.name]
            self._codes[column].append(coder.codes(names.values).take(names.codes))
        for column in self._values:
            self._values[column].append(rows[column.name])
            self._ambiguous[column].append(np.zeros(len(rows), np.uint8))
        self._lines.append(lines)
        self.found.rows += len(rows)

    def finish(self, thousands_mark: int | None) -> RawTable:
        """Returns the table with every column of its kind. `thousands_mark` settles its ambiguous numbers."""
        found, table = self.found, ExportTable(self.found.rows)
        positions = {column.name: position for column, position in self.header.positions.items()}
        raw = RawTable(found, table, np.concatenate(self._lines), positions)
        self._lines.clear()
        scales = {column: self._scale(column) for column in self.units}
        found.units = self._unit_names()
        found.units_known = not found.rows or None not in scales.values()
        for column in self.header.known.columns:
            if column.dimension is None:
                table.names[column.name] = self._finish_names(column)
            elif column in scales:
                factor = scales[column] if found.units_known else None
                values = table.columns[column.name] = self._finish_numbers(column, thousands_mark, factor)
                if np.isinf(values).any():
                    place = raw.place(int(np.isinf(values).argmax()), column.name)
                    raise error("export.too_large", place, heading=self._heading(column))
            else:
                table.columns[column.name] = np.full(found.rows, np.nan)
                if column.name in COMPONENTS:
                    found.diagnostics.append(note("export.no_component", found.where, component=column.name))
        self._apply_special_headers(table)
        return raw

    def _heading(self, column: KnownColumn) -> str:
        return self.header.cells[self.header.positions[column]]

    def _cell_error(self, fault: ValueFault, column: KnownColumn, text: str, place: Place) -> InputError:
        heading = self._heading(column)
        subject = Message("export.subject.cell", text=text, heading=heading)
        return error(fault.message, place, help=fault.help, subject=subject, text=text, heading=heading)

    def _add_names(self, column: KnownColumn, rows: RowBatch, chosen: Rows) -> Mask:
        """Reads a column of text, and returns which of its cells are blank."""
        coder = self._coders[column]
        codes = rows.names(chosen, self.header.positions[column], coder)
        self._codes[column].append(codes)
        return np.equal(codes, coder.get("", -1))

    def _add_numbers(self, column: KnownColumn, rows: RowBatch, chosen: Rows) -> Mask:
        """Reads a column of numbers, and returns which of its cells are blank."""
        position, marks = self.header.positions[column], self._settings.marks
        values, ambiguous, shown = rows.numbers(chosen, position)
        marks.shown |= shown
        if not marks.first_ambiguous and ambiguous.any():
            first = np.flatnonzero(ambiguous)[0]
            row = int(chosen[first])
            place, text = rows.place(row, position), rows.cell(row, position)
            marks.first_ambiguous = AmbiguousCell(place, self._heading(column), text, float(values[first]))
        self._values[column].append(values)
        self._ambiguous[column].append(ambiguous)
        return np.isnan(values)

    def _check_widths(self, rows: RowBatch, chosen: Rows) -> None:
        """Refuses a line with a cell too many or too few, whose numbers would be under the wrong headers."""
        if rows.widths is None:
            return
        widths, expected = rows.widths[chosen], len(self.header.cells)
        narrowest, widest = int(widths.min()), int(widths.max())
        misfits: list[int] = []
        if widest > expected:
            misfits = chosen[widths > expected].tolist()
            if narrowest == widest:  # some writers end every line with a delimiter
                misfits = [row for row in misfits if any(rows.texts(row)[expected:])]
        elif self.found.kind in RESULTS and self._fills_headed_columns(rows, chosen, narrowest):
            # Some leave out empty cells at the end, which is safe only if no other row fills those columns.
            misfits = chosen[widths == narrowest].tolist()
        if misfits:
            row = misfits[0]
            raise error("export.row_width", rows.place(row), count=int(rows.widths[row]), expected=expected)

    def _fills_headed_columns(self, rows: RowBatch, chosen: Rows, start: int) -> bool:
        """Tells whether any of the rows has a value between that position and the last heading."""
        end = max(position + 1 for position, cell in enumerate(self.header.cells) if cell)
        return start < end and any(any(rows.texts(row)[start:end]) for row in chosen.tolist())

    def _scale(self, column: KnownColumn) -> float | None:
        unit = self.units[column]
        try:
            return scale(column, unit.text, self._settings.system)
        except ValueFault as fault:
            raise self._cell_error(fault, column, unit.text, unit.place) from None

    def _unit_names(self) -> list[str]:
        """Returns the units written in the table, and the file's own where they serve a column."""
        names: list[str] = []
        for column, unit in self.units.items():
            if unit.text.casefold() not in NO_UNIT:
                names.append(unit.text)
            elif self._settings.system and scale(column, "", None) is None:
                names += self._settings.system.names
        return list(dict.fromkeys(names))

    def _finish_names(self, column: KnownColumn) -> TextColumn:
        if column not in self._coders:
            return TextColumn.repeated("", self.found.rows)
        return TextColumn(np.concatenate(self._codes.pop(column)), self._coders[column].names)

    def _finish_numbers(self, column: KnownColumn, thousands_mark: int | None, factor: float | None) -> Floats:
        # The batches are dropped as each column is joined, so that a large table is never held twice.
        values = np.concatenate(self._values.pop(column))
        ambiguous = self._ambiguous.pop(column)
        if thousands_mark:
            is_grouped = np.concatenate(ambiguous) == thousands_mark
            values[is_grouped] = np.rint(values[is_grouped] * 1000)
        if factor:
            with np.errstate(over="ignore"):  # the caller refuses what becomes infinite
                values *= factor
        return values

    def _apply_special_headers(self, table: ExportTable) -> None:
        """Fills in what two headers say of every row beneath them: `Combo` and `Global X`."""
        headers = {column.name: header_name(self._heading(column)) for column in self.header.positions}
        if self.found.kind in RESULTS and headers["case"] == "combo" and "case_type" not in headers:
            table.names["case_type"] = TextColumn.repeated("Combination", len(table))
        if self.found.kind == "points" and headers["x"] == "globalx":
            table.names["system"] = table.names["form"] = TextColumn.repeated("", len(table))


def _refuse_repeated_headings(header: ExportHeader, place: Place) -> None:
    """Refuses a table of results in which a column that is read has a namesake."""
    if header.known.kind not in RESULTS:
        return
    names = [header_name(cell) for cell in header.cells]
    for position in header.positions.values():
        if names.count(names[position]) > 1:
            second = names.index(names[position], position + 1)
            raise error("export.repeated_heading", cell_of(place, second), heading=header.cells[position])
