"""Gathers the rows of one understood table into columns."""

from dataclasses import dataclass

import numpy as np

from periksa.analysis.export_table import Coder, Codes, ExportTable, TextColumn
from periksa.analysis.files.column_units import System, scale
from periksa.analysis.files.headers import NO_UNIT, ExportHeader, is_units_row, split_header
from periksa.analysis.files.known_tables import COMPONENTS, RESULTS, KnownColumn
from periksa.analysis.files.number_columns import Bytes, Marks
from periksa.analysis.files.row_batch import CellFault, RowBatch
from periksa.analysis.model import Found, RawTable
from periksa.common.arrays import Floats, Rows
from periksa.common.diagnostics import InputError, error
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault


@dataclass(frozen=True)
class FileSettings:
    """What holds for one whole file."""

    file: str
    marks: Marks
    system: System | None


class TableReader:
    def __init__(self, heading: ExportHeader, title: str, place: str, settings: FileSettings) -> None:
        self.heading, self.title, self._settings = heading, title, settings
        self.found = Found(settings.file, place, title, heading.layout.kind, 0)
        self.settled = False  # whether the place of the units row has been passed
        self.units = {field: (split_header(heading.cells[at])[1], place) for field, at in heading.columns.items()}
        self._coders = {field: Coder() for field in heading.columns if field.dimension is None}
        self._codes: dict[KnownColumn, list[Codes]] = {field: [np.empty(0, np.int32)] for field in self._coders}
        numeric = [field for field in heading.columns if field.dimension is not None]
        self._values: dict[KnownColumn, list[Floats]] = {field: [np.empty(0)] for field in numeric}
        self._doubts: dict[KnownColumn, list[Bytes]] = {field: [np.empty(0, np.uint8)] for field in numeric}

        headers = [split_header(cell)[0] for cell in heading.cells]
        for at in heading.columns.values():
            if heading.layout.kind in RESULTS and headers.count(headers[at]) > 1:
                cause = f"two columns are headed {quoted(heading.cells[at])}"
                raise error(f"{place}: {cause}", help="rename or delete the one that is not from the export")

    def is_data(self, cells: list[str], rows: RowBatch, row: int) -> bool:
        if self.settled:
            return True
        self.settled = True
        if not is_units_row(cells, self.heading):
            return True
        for field, column in self.heading.columns.items():
            if column < len(cells) and cells[column]:
                self.units[field] = cells[column], rows.place(row, column)
        return False

    def add(self, rows: RowBatch, chosen: Rows) -> None:
        self._check_widths(rows, chosen)
        for field, column in self.heading.columns.items():
            try:
                blank = self._add_column(field, rows, chosen, column)
            except CellFault as fault:
                cause = f"{quoted(rows.cell(fault.row, column))} {fault.cause}"
                raise self._fault(rows, fault.row, column, cause, fault.fix) from None
            if field.filled and len(blank):
                fix = "fill it in or export the table again: a blank is never taken as zero"
                raise self._fault(rows, int(chosen[blank[0]]), column, "the cell is empty or holds an error", fix)
        self.found.rows += len(chosen)

    def _add_column(self, field: KnownColumn, rows: RowBatch, chosen: Rows, column: int) -> Rows:
        """Returns where it is blank."""
        if field.dimension is None:
            codes = rows.names(chosen, column, self._coders[field])
            self._codes[field].append(codes)
            return np.flatnonzero(codes == self._coders[field].get("", -1))
        values, doubts, shown = rows.figures(chosen, column)
        marks = self._settings.marks
        marks.shown |= shown
        if not marks.first_doubt and doubts.any():
            row = int(chosen[np.flatnonzero(doubts)[0]])
            marks.first_doubt = rows.place(row, column), rows.cell(row, column)
        self._values[field].append(values)
        self._doubts[field].append(doubts)
        return np.flatnonzero(np.isnan(values))

    def _fault(self, rows: RowBatch, row: int, column: int, cause: str, fix: str) -> InputError:
        return error(f"{rows.place(row, column)}, under {quoted(self.heading.cells[column])}: {cause}", help=fix)

    def _check_widths(self, rows: RowBatch, chosen: Rows) -> None:
        """A line with a cell too many or too few has its numbers under the wrong headers."""
        if rows.widths is None:
            return
        widths, expected = rows.widths[chosen], len(self.heading.cells)
        narrowest, widest = int(widths.min()), int(widths.max())
        if narrowest == widest == expected:
            return

        def reach(row: int) -> int:
            return max(at + 1 for at, cell in enumerate(rows.texts(row)) if cell)

        named = max(at + 1 for at, cell in enumerate(self.heading.cells) if cell)
        if widest > expected:
            # Some writers end every line with a delimiter.
            bad = [row for row in chosen[widths > expected].tolist() if narrowest < widest or reach(row) > expected]
        else:
            # Some leave out empty cells at the end, which is safe if no other row fills those columns.
            short = self.found.kind in RESULTS and narrowest < named
            shifted = short and any(any(rows.texts(row)[narrowest:named]) for row in chosen.tolist())
            bad = chosen[widths == narrowest].tolist() if shifted else []
        if bad:
            raise error(
                f"{rows.place(bad[0], None)}: the row has {rows.widths[bad[0]]} cells, but the header has {expected}",
                help="restore any lost cell, and put quotes round names and numbers that hold the separator",
            )

    def finish(self, thousands_mark: int | None) -> RawTable:
        size, table = self.found.rows, ExportTable(self.found.rows)
        scales = self._scales()
        self.found.units_known = not size or None not in scales.values()
        for field in self.heading.layout.fields:
            if field in self._coders:
                table.names[field.name] = TextColumn(np.concatenate(self._codes.pop(field)), self._coders[field].names)
            elif field.dimension is None:
                table.names[field.name] = TextColumn.repeated("", size)
            elif field in scales:
                values, doubts = np.concatenate(self._values.pop(field)), self._doubts.pop(field)
                if thousands_mark:
                    grouped = np.concatenate(doubts) == thousands_mark
                    values[grouped] = np.rint(values[grouped] * 1000)
                if self.found.units_known:
                    with np.errstate(over="ignore"):
                        values *= scales[field] or 1.0
                if np.isinf(values).any():
                    raise error(f"{self.found.place}: a value of {field.name} is too large", help="check its exponent")
                table.columns[field.name] = values
            else:
                table.columns[field.name] = np.full(size, np.nan)
                if field.name in COMPONENTS:
                    self.found.notes.append(f"there is no {field.name} column, so {field.name} is unknown")
        self._mark_special_headers(table)
        return RawTable(self.found, table)

    def _scales(self) -> dict[KnownColumn, float | None]:
        scales, system, used = {}, self._settings.system, []
        for field in self._values:
            written, place = self.units[field]
            try:
                scales[field] = scale(field, written, system)
            except ValueFault as fault:
                raise error(f"{place}: {quoted(written)} {fault.cause}", help=fault.fix) from None
            if written.casefold() not in NO_UNIT:
                used.append(written)
            elif system and scale(field, "", None) is None:
                used += system.name.split(", ")
        self.found.units = list(dict.fromkeys(used))
        return scales

    def _mark_special_headers(self, table: ExportTable) -> None:
        """Two headers say something of every row beneath them."""
        headers = {field.name: split_header(self.heading.cells[at])[0] for field, at in self.heading.columns.items()}
        if self.found.kind in RESULTS and headers["case"] == "combo" and "case_type" not in headers:
            table.names["case_type"] = TextColumn.repeated("Combination", len(table))
        if self.found.kind == "points" and headers["x"] == "globalx":
            table.names["system"] = table.names["form"] = TextColumn.repeated("", len(table))
