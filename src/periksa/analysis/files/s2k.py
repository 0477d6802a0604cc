"""SAP2000 model files (.s2k, .$2k): tables of `Key=Value` records."""

import re
from collections.abc import Iterable, Iterator

from periksa.analysis.files.column_units import System, unit_system
from periksa.analysis.files.headers import fold, title_in
from periksa.analysis.files.row_batch import CellRows, RowBatch
from periksa.common.diagnostics import error
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault

_PAIR = re.compile(r'\s*(?:"([^"]*)"|([^\s="]+))=(?:"((?:[^"]|"")*)"|(\S*))')


class RecordTable:
    """A table as rows of cells. A record omits its empty fields, so the header is known only at the end."""

    def __init__(self, file: str, title: str, line: int) -> None:
        self.file, self.title, self.lines = file, title, [line, line]
        self.keys: dict[str, int] = {}
        self.records: list[list[str]] = []

    def add(self, text: str, line: int) -> None:
        record, at = [""] * len(self.keys), 0
        while at < len(text):
            if not (pair := _PAIR.match(text, at)):
                cause = f"{quoted(text[at:].strip())} is not of the form Key=Value"
                raise error(f"{self.file}, line {line}: {cause}", help="export the model again")
            column = self.keys.setdefault(pair[1] or pair[2] or "", len(self.keys))
            record[column : column + 1] = [pair[3] or pair[4] or ""]
            at = pair.end()
        self.records.append(record)
        self.lines.append(line)

    def rows(self) -> RowBatch:
        rows = [[f"TABLE: {self.title}"], list(self.keys), *self.records]
        return CellRows(rows, lambda row, _: f"{self.file}, line {self.lines[row]}")


def read_s2k(file: str, chunks: Iterable[str]) -> tuple[list[RecordTable], System | None]:
    tables: list[RecordTable] = []
    for line, text in _statements(chunks):
        if text.upper().startswith("END TABLE DATA"):
            return tables, _system(tables)
        if (title := title_in([text])) is not None:
            tables.append(RecordTable(file, title, line))
        elif tables and not text.startswith("$"):
            tables[-1].add(text, line)
    raise error(f"{file} is truncated: it does not end with END TABLE DATA", help="copy or export it again")


def _statements(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    held: list[str] = []
    lines = (line.strip() for chunk in chunks for line in chunk.removesuffix("\n").split("\n"))
    for number, line in enumerate(lines, 1):
        if line.endswith(" _"):
            held.append(line[:-1])
        elif line:
            yield number - len(held), "".join([*held, line])
            held = []


def _system(tables: list[RecordTable]) -> System | None:
    for table in tables:
        if fold(table.title) == "programcontrol" and table.records:
            control = dict(zip(map(fold, table.keys), table.records[0], strict=False))
            # In ETABS, CurrUnits is not the unit of the tables.
            if "currunits" in control and not fold(control.get("programname", "")).startswith("etabs"):
                try:
                    return unit_system(control["currunits"])
                except ValueFault as fault:
                    place = f"{table.file}, line {table.lines[2]}"
                    raise error(f"{place}: {quoted(control['currunits'])} {fault.cause}", help=fault.fix) from None
    return None
