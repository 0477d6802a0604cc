"""Reads any workbook as grids of cells. Rows and columns count from 0, starting at A1."""

import datetime
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

from periksa.common.diagnostics import error
from periksa.common.files import file_error, open_binary
from periksa.common.places import Place, address

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

# An empty cell is "", and so is one that holds an Excel error such as #REF!.
CellValue = str | float | int | bool | datetime.date | datetime.time | datetime.timedelta

MOST_BYTES = 300_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_CELLS = 20_000_000
SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,8})"[^<>/]*><(?:\w+:)?[vfi]')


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


def read_sheets(path: Path, most_cells: int = MOST_CELLS) -> Iterator[Sheet]:
    """Yields the worksheets of an xlsx, xlsm, xlsb, xls or ods file, hidden ones too, loaded one at a time."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with open_binary(path, MOST_BYTES) as file, explained(path):
        if file.read(4) == _ZIP:
            _check_size(path, file, most_cells)
        file.seek(0)
        book = CalamineWorkbook.from_filelike(file)
    with book:
        for index, about in enumerate(book.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            with explained(path):
                cells = book.get_sheet_by_index(index)
                merged = tuple(Merge(*first, *last) for first, last in cells.merged_cell_ranges or ())
            bottom, right = cells.end or (-1, -1)
            _check_extent(path, about.name, bottom + 1, right + 1, most_cells)
            yield Sheet(str(path), about.name, bottom + 1, right + 1, merged, cells)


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


def _check_size(path: Path, file: BinaryIO, most_cells: int) -> None:
    """Refuses a sheet with a stray far cell: calamine allocates its whole rectangle, and would exhaust memory."""
    with zipfile.ZipFile(file) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise file_error("file.workbook.too_large", path, megabytes=MOST_UNPACKED_BYTES // 1_000_000)
        for name in archive.namelist():
            if not (found := re.search(r"worksheets/([^/]+)\.xml$", name)):
                continue
            height, width, tail = 0, 0, b""
            with archive.open(name) as part:
                while block := part.read(1 << 20):
                    cells = _FILLED_CELL.findall(tail + block)
                    tail = block[-200:]
                    if cells:
                        height = max(height, int(cells[-1][1]))
                        width = max(width, *map(column_count, {cell[0] for cell in cells}))
                    if height * width > most_cells:
                        _check_extent(path, _sheet_called(archive, found[1]), height, width, most_cells)


def _sheet_called(archive: zipfile.ZipFile, part: str) -> str:
    """Returns the name that Excel shows for a part such as `sheet3`."""
    from html import unescape

    wanted = [name for name in archive.namelist() if name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")]
    tags = "".join(archive.read(name).decode(errors="replace") for name in wanted).split("<")
    keys = [key for tag in tags if f'/{part}.xml"' in tag for key in re.findall(r'\bId=("[^"]*")', tag)]
    names = [name for key in keys for tag in tags if f"id={key}" in tag for name in re.findall(r'name="([^"]*)"', tag)]
    return unescape(names[0]) if names else part


def column_count(letters: bytes) -> int:
    """Returns the number of a column from its letters: 28 for `AB`."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _check_extent(path: Path, sheet: str, height: int, width: int, most_cells: int) -> None:
    if height * width > most_cells:
        place, last = Place(str(path), sheet=sheet), address(height - 1, width - 1)
        raise error("file.workbook.too_many_cells", place, sheet=place, cell=last, most=most_cells)


def write_text(sheet: Any, row: int, column: int, text: str, format: Any = None) -> None:
    """Writes users' text to a cell as text: never a formula, a link or markup."""
    if text.startswith("<r>"):  # XlsxWriter would take it for its own XML
        sheet.write_rich_string(row, column, "<", "r", text[2:], *filter(None, [format]))
    else:
        sheet.write_string(row, column, text, format)
