"""Reads any workbook as grids of cells. Rows and columns count from 0, starting at A1."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from periksa.common.diagnostics import error
from periksa.common.files import file_error, open_binary
from periksa.common.places import Place, address
from periksa.common.xlsx_parts import (
    SheetSlice,
    SheetSurvey,
    VoidCell,
    filled_extent,
    sheet_parts,
    sheet_slices,
    survey_sheet,
)

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

# An empty cell is "", and so is one that holds an Excel error such as #REF!.
CellValue = str | float | int | bool | datetime.date | datetime.time | datetime.timedelta

MOST_BYTES = 300_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_CELLS = 20_000_000
SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Merge(NamedTuple):
    """A merged range, with both ends included. Only its top left cell holds the value."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    file: str
    name: str
    height: int
    width: int
    merged: tuple[Merge, ...]
    void: list[VoidCell]  # known only in an xlsx or xlsm file
    _cells: "CalamineSheet"

    def rows(self) -> Iterator[list[CellValue]]:
        """Yields every row from the first, each `width` cells long, without holding them all."""
        if start := self._cells.start:
            margin: list[CellValue] = [""] * start[1]
            for row in self._cells.iter_rows():
                yield [*margin, *row]

    def grid(self, *, fill_merged: bool = True) -> list[list[CellValue]]:
        """Returns all rows. With `fill_merged`, each cell of a merged range holds the range's value."""
        rows = list(self.rows())
        for top, left, bottom, right in self.merged if fill_merged else ():
            if top < self.height and left < self.width:
                values = [rows[top][left]] * (min(right + 1, self.width) - left)
                for row in rows[top : bottom + 1]:
                    row[left : right + 1] = values
        return rows

    def place(self, row: int, column: int | None = None) -> Place:
        """Returns where a cell or a row is, for a message."""
        return Place(self.file, row + 1, None if column is None else column + 1, self.name)


def cell_text(cell: CellValue) -> str:
    """Returns a cell without stray spaces. A name that Excel made a number is `12` again, not `12.0`."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def is_workbook(path: Path, most_bytes: int = MOST_BYTES) -> bool:
    """Tells by its content, since programs save CSV as .xls and workbooks without a suffix."""
    with open_binary(path, most_bytes) as file:
        return file.read(4) in (_ZIP, _COMPOUND)


def read_sheets(
    path: Path, most_cells: int = MOST_CELLS, *, skip: Callable[[str], bool] = lambda name: False
) -> Iterator[Sheet]:
    """Yields the worksheets of an xlsx, xlsm, xlsb, xls or ods file, hidden ones too, loaded one at a time.

    A sheet whose name passes `skip` is not loaded, and its size does not count.
    """
    book = SurveyedWorkbook(path, most_cells, skip)
    yield from map(book.sheet, book.names)


class SurveyedWorkbook:
    """A workbook in memory that is known to be within the limits. Its sheets are loaded when they are asked for."""

    def __init__(
        self, path: Path, most_cells: int = MOST_CELLS, skip: Callable[[str], bool] = lambda name: False
    ) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum

        self._path, self._most_cells = path, most_cells
        with open_binary(path, MOST_BYTES) as file:
            self._content = file.read()
        with explained(path):
            self._surveys = self._survey(skip) if self._content.startswith(_ZIP) else {}
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(self._content))
        worksheets = (about.name for about in self._book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet)
        self.names = [name for name in worksheets if not skip(name)]

    def sheet(self, name: str) -> Sheet:
        """Returns a whole sheet."""
        return self._loaded(self._book, name)

    def sliced(self, name: str, least_cells: int) -> tuple[Sheet, Iterator[SheetSlice]] | None:
        """Returns the top of a sheet of that many cells or more, and the rest of it in slices.

        The top has the merged ranges and the void cells of the whole.
        """
        from python_calamine import CalamineWorkbook

        survey = self._surveys.get(name)
        if not survey or not survey.ending or not least_cells <= survey.most_cells <= self._most_cells:
            return None
        with explained(self._path):
            slices = sheet_slices(zipfile.ZipFile(io.BytesIO(self._content)), survey)
            top = next(slices, None)
            if not top:
                return None
            return (self._loaded(CalamineWorkbook.from_filelike(io.BytesIO(top.workbook)), name), slices)

    def _loaded(self, book: "CalamineWorkbook", name: str) -> Sheet:
        with explained(self._path):
            cells = book.get_sheet_by_name(name)
            merged = tuple(Merge(*first, *last) for first, last in cells.merged_cell_ranges or ())
        bottom, right = cells.end or (-1, -1)
        self._check_extent(name, bottom + 1, right + 1)
        void = self._surveys[name].void if name in self._surveys else []
        return Sheet(str(self._path), name, bottom + 1, right + 1, merged, void, cells)

    def _survey(self, skip: Callable[[str], bool]) -> dict[str, SheetSurvey]:
        """Refuses a sheet with a stray far cell: calamine allocates its whole rectangle, and would exhaust memory."""
        with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            sizes = {part.filename: part.file_size for part in archive.infolist()}
            self._check_unpacked(sum(size for part, size in sizes.items() if "worksheets/" not in part))
            names = sheet_parts(archive)
            skipped = {part for part, name in names.items() if skip(name)}
            self._check_unpacked(sum(size for part, size in sizes.items() if part not in skipped))
            surveys = {}
            for part, name in names.items():
                if part not in skipped:
                    surveys[name] = survey_sheet(archive, part)
                    if surveys[name].most_cells > self._most_cells:
                        self._check_extent(name, *filled_extent(archive, part))
        return surveys

    def _check_unpacked(self, size: int) -> None:
        if size > MOST_UNPACKED_BYTES:
            raise file_error("file.workbook.too_large", self._path, megabytes=MOST_UNPACKED_BYTES // 1_000_000)

    def _check_extent(self, sheet: str, height: int, width: int) -> None:
        if height * width > self._most_cells:
            place, last = Place(str(self._path), sheet=sheet), address(height - 1, width - 1)
            raise error("file.workbook.too_many_cells", place, sheet=place, cell=last, most=self._most_cells)


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns the failures of a damaged or encrypted workbook into an InputError."""
    from python_calamine import CalamineError, PasswordError

    try:
        yield
    except PasswordError:
        raise file_error("file.workbook.encrypted", path) from None
    except BaseException as failure:
        damage: tuple[type[Exception], ...]
        damage = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)
        damage += (LookupError, SyntaxError)  # a part that is missing, or is not XML
        # A panic in calamine arrives as a BaseException of a class that cannot be imported.
        if not isinstance(failure, damage) and type(failure).__name__ != "PanicException":
            raise
        content = path.read_bytes()
        if content.startswith(_COMPOUND) and "EncryptedPackage".encode("utf-16-le") in content:
            raise file_error("file.workbook.encrypted", path) from None
        raise file_error("file.workbook.damaged", path) from None


def write_text(sheet: Any, row: int, column: int, text: str, format: Any = None) -> None:
    """Writes users' text to a cell as text: never a formula, a link or markup."""
    if text.startswith("<r>"):  # XlsxWriter would take it for its own XML
        sheet.write_rich_string(row, column, "<", "r", text[2:], *filter(None, [format]))
    else:
        sheet.write_string(row, column, text, format)
