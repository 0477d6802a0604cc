"""Reads the filled cells of a design workbook, each of which knows its place, and the values that they give."""

import datetime
import re
import unicodedata
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from periksa.common import excel
from periksa.common.diagnostics import Problems, error
from periksa.common.files import file_error, open_binary
from periksa.common.messages import Message
from periksa.common.numbers import DIGITS, is_ambiguous
from periksa.common.places import Place, Source, Span
from periksa.common.units import find_unit
from periksa.design.tree import Exact, Node, Scalar
from periksa.design.workbook.xlsx_xml import WORKBOOK, Markup, read_markup
from periksa.design.yaml.reading import read_yaml

MOST_BYTES = 20_000_000
MOST_CELLS = 2_000_000
_BARE_NUMBER = re.compile(rf"[-+−–]?\s*(?:{DIGITS})(?:[eE][-+]?[0-9]+)?")
_SPACED_THOUSANDS = re.compile(r"^[-+−–]?[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])")
_POWER = re.compile("[0-9][⁰¹²³⁴-⁹]")
_NESTED = re.compile(r'\[.*\]|\{.*\}|".*"', re.DOTALL)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_DATE = Message("workbook.date")
_NO_MARKUP = Markup(None, "")


@dataclass(frozen=True, eq=False)
class Cell:
    """A cell that holds something. A merged range is one cell, found at each of its positions."""

    source: Source
    is_number: bool = False
    number_format: str = ""
    fault: Message | None = None  # why its value cannot be used

    @property
    def text(self) -> str:
        return self.source.text

    @property
    def span(self) -> Span:
        return Span(self.source, 0, len(self.text))

    @property
    def is_dash(self) -> bool:
        """Whether it holds a dash, which schedules put where they have nothing to say."""
        return self.text in ("-", "–", "—", "−", "--") and not self.fault

    def check(self) -> None:
        """Refuses a cell that holds a date, an Excel error or a formula with no value."""
        if self.fault:
            raise error(self.fault, self.span)

    def word(self) -> Scalar:
        """Returns its text, with single spaces."""
        self.check()
        return Scalar(self.span, " ".join(self.text.split()))

    def figure(self, unit: str = "") -> Scalar:
        """Returns a number with its unit. A bare one takes the unit that its format shows, else that of its column."""
        text = self.word().text
        if not self.is_number:
            text = text if _POWER.search(text) else unicodedata.normalize("NFKC", text)  # 10³ is not 103
            plain = _SPACED_THOUSANDS.sub(lambda found: found[0].replace(" ", ""), text)
            return Scalar(self.span, with_unit(plain, unit))
        code = self.number_format.partition(";")[0]
        shown = re.search(r'[0#?l]((?:"[^"]*"|\\.|[ %])+)$', code)
        suffix = re.sub(r'["\\]', "", shown[1]).strip() if shown else ""
        if suffix == "%" and code.endswith("%") and not code.endswith("\\%"):
            text = f"{float(text) * 100:.15g}"
        if "e" not in text and (places := re.search(r"\.(0+)", code)):  # a claim is as precise as it is shown
            whole, _, fraction = text.partition(".")
            text = f"{whole}.{fraction.ljust(len(places[1]), '0')}"
        return Exact(self.span, with_unit(_unambiguous(text), suffix if suffix and find_unit(suffix) else unit))

    def nested(self, problems: Problems) -> Node:
        """Returns its value, which may be keys or a list, written as YAML writes them on one line."""
        if self.is_number:
            return Exact(self.span, _unambiguous(self.word().text))
        return read_yaml(self.span, problems) if is_nested(self.word().text) else self.word()


CellRow = dict[int, Cell]


class Grid(NamedTuple):
    """The filled cells of one sheet."""

    name: str
    span: Span
    rows: dict[int, CellRow]  # those that hold anything, in order

    def turned(self) -> "Grid":
        """Returns the grid with its columns as rows."""
        columns: dict[int, CellRow] = {}
        for index, row in self.rows.items():
            for column, cell in row.items():
                columns.setdefault(column, {})[index] = cell
        return self._replace(rows=dict(sorted(columns.items())))


def _unambiguous(number: str) -> str:
    """Adds a 0 where that is needed: 1.125 could be read as 1125, but 1.1250 cannot."""
    return f"{number}0" if is_ambiguous(number) else number


def is_nested(text: str) -> bool:
    """Tells whether a cell's text is to be read as YAML."""
    return bool(_NESTED.fullmatch(text))


def with_unit(text: str, unit: str) -> str:
    """Returns the text with the unit added, if it is a bare number."""
    return f"{text} {unit}" if unit and _BARE_NUMBER.fullmatch(text) else text


def read_grids(path: Path) -> list[Grid]:
    """Returns every sheet of an .xlsx or .xlsm workbook."""
    with open_binary(path, MOST_BYTES) as file:
        loaded = list(excel.read_sheets(path, MOST_CELLS))
        with excel.explained(path):
            archive = zipfile.ZipFile(file) if zipfile.is_zipfile(file) else None
            markup = read_markup(archive) if archive and WORKBOOK in archive.namelist() else None
    if markup is None:
        raise file_error("workbook.old_format", path)
    return [_grid(sheet, markup.get(sheet.name, {})) for sheet in loaded]


def _grid(sheet: excel.Sheet, markup: dict[tuple[int, int], Markup]) -> Grid:
    values = {
        (row, column): value
        for row, line in enumerate(sheet.rows())
        for column, value in enumerate(line)
        if value != ""
    }
    merges = {(merge.top, merge.left): merge for merge in sheet.merged}
    rows: dict[int, CellRow] = {}
    for row, column in sorted(values.keys() | markup.keys()):
        if column in rows.get(row, ()):
            continue  # a value hidden under a merged range is not one that its author can see
        cell = _cell(values.get((row, column), ""), markup.get((row, column), _NO_MARKUP), sheet.place(row, column))
        if not (cell.text or cell.fault):
            continue
        _, _, bottom, right = merges.get((row, column), (row, column, row, column))
        last_row = max(row, min(bottom, sheet.height - 1))
        last_column = max(column, min(right, sheet.width - 1))
        for covered in range(row, last_row + 1):
            rows.setdefault(covered, {}).update(dict.fromkeys(range(column, last_column + 1), cell))
    ordered = {index: dict(sorted(row.items())) for index, row in sorted(rows.items())}
    return Grid(sheet.name, Span.at(Place(sheet.file, sheet=sheet.name)), ordered)


def _cell(value: excel.CellValue, markup: Markup, place: Place) -> Cell:
    text = unicodedata.normalize("NFC", excel.cell_text(value)).translate(_INVISIBLE).strip()
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    is_date = isinstance(value, datetime.date | datetime.time | datetime.timedelta)
    return Cell(Source(place.file, text, place), is_number, markup.number_format, _DATE if is_date else markup.fault)
