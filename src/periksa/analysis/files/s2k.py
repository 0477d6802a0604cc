"""Reads a SAP2000 model file (.s2k, .$2k), whose tables are lists of `Key=Value` records."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from periksa.analysis.files.column_units import UnitSystem, unit_system
from periksa.analysis.files.headers import fold, title_in
from periksa.analysis.files.lost_characters import LOST, LostCharacters
from periksa.analysis.files.row_batch import CellRows, RowBatch, stripped_lines
from periksa.common.diagnostics import error
from periksa.common.files import file_error
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault
from periksa.common.places import Place

_PAIR = re.compile(r'\s*(?:"([^"]*)"|([^\s="]+))=(?:"((?:[^"]|"")*)"|(\S*))')

_REMARKS = re.compile("comments|log$|projectinformation")  # the titles of tables that hold only prose


class RecordTable:
    """A table as rows of cells. A record omits its empty fields, so the header is known only at the end."""

    def __init__(self, file: str, title: str, title_line: int) -> None:
        self.file, self.title, self._title_line = file, title, title_line
        self.keys: dict[str, int] = {}  # with the position of each
        self.records: list[list[str]] = []
        self.lines: list[int] = []  # of each record

    def add(self, text: str, line: int) -> None:
        """Adds the record that the text holds."""
        record = [""] * len(self.keys)
        at = 0
        while at < len(text):
            pair = _PAIR.match(text, at)
            if not pair:
                raise error("export.s2k.not_a_pair", Place(self.file, line), text=text[at:].strip())
            quoted_key, bare_key, quoted_value, bare_value = pair.groups("")
            position = self.keys.setdefault(quoted_key or bare_key, len(self.keys))
            if position == len(record):
                record.append("")
            record[position] = quoted_value or bare_value
            at = pair.end()
        self.records.append(record)
        self.lines.append(line)

    def rows(self) -> RowBatch:
        """Returns it as a workbook would hold it: a title, a header and the records."""
        rows = [[f"TABLE: {self.title}"], list(self.keys), *self.records]
        return CellRows(rows, self.file, np.array([self._title_line, self._title_line, *self.lines], np.int32))


def read_s2k(file: str, chunks: Iterable[str]) -> tuple[list[RowBatch], UnitSystem | None]:
    """Returns the rows of each table of a model file, and the units that the file states."""
    tables: list[RecordTable] = []
    lost = LostCharacters(file)
    for line, written in _statements(chunks):
        text = written.replace(LOST, "").strip()
        if text.upper().startswith("END TABLE DATA"):
            return [table.rows() for table in tables], _stated_units(tables)
        if (title := title_in([text])) is not None:
            lost.refuse(written, line)
            tables.append(RecordTable(file, title, line))
        elif tables and text and not text.startswith("$"):
            if _REMARKS.search(fold(tables[-1].title)):
                written = text
            lost.refuse(written, line)
            tables[-1].add(written, line)
    raise file_error("export.s2k.truncated", file)


def _statements(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yields each statement with its first line. A line that ends in ` _` goes on in the next."""
    continued: list[str] = []
    for number, line in enumerate(stripped_lines(chunks), 1):
        if line.endswith(" _"):
            continued.append(line[:-1])
        elif line:
            yield number - len(continued), "".join([*continued, line])
            continued = []


def _stated_units(tables: list[RecordTable]) -> UnitSystem | None:
    for table in tables:
        if fold(table.title) != "programcontrol" or not table.records:
            continue
        control = dict(zip(map(fold, table.keys), table.records[0], strict=False))
        # In ETABS, CurrUnits is not the unit of the tables.
        if "currunits" in control and not fold(control.get("programname", "")).startswith("etabs"):
            try:
                return unit_system(control["currunits"])
            except ValueFault as fault:
                raise fault.at(Place(table.file, table.lines[0]), subject=quoted(control["currunits"])) from None
    return None
