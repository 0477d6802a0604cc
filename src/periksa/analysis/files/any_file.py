"""Reads one file of any kind as a list of tables. The kind is judged by content, not by suffix."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from periksa.analysis.files.column_units import UnitSystem
from periksa.analysis.files.csv_rows import delimited_rows
from periksa.analysis.files.e2k import read_e2k
from periksa.analysis.files.fixed_width_rows import printed_rows
from periksa.analysis.files.headers import count_known_headers
from periksa.analysis.files.long_tables import BegunTable, begin_sheet, begin_text
from periksa.analysis.files.number_columns import DecimalMarks
from periksa.analysis.files.row_batch import CellRows, RowBatch, lines_from
from periksa.analysis.files.s2k import read_s2k
from periksa.analysis.files.table_finder import TableBlock, find_tables
from periksa.analysis.files.table_reader import FileSettings
from periksa.analysis.files.void_cells import doubt_void_cells
from periksa.analysis.raw_table import RawTable
from periksa.common.diagnostics import InputError, error
from periksa.common.excel import CellValue, Sheet, SurveyedWorkbook, is_workbook
from periksa.common.files import file_error, read_chunks

MOST_TEXT_BYTES = 4_000_000_000
# Below these, to import the faster libraries takes longer than they save.
LEAST_BYTES_TO_HURRY, LEAST_CELLS_TO_HURRY = 10_000_000, 300_000
_EXCEL_ROWS = 1_048_576
_BATCH_ROWS = 20_000
_DELIMITERS = ("\t", ";", ",", "|")
_E2K = re.compile(r'^[ \t]*(?:PROGRAM[ \t]+"ETABS|STORY[ \t]+"[^"\n]*"[ \t]+(?:HEIGHT|ELEV)\b)', re.I | re.M)
_S2K = re.compile(r'^[ \t]*TABLE:[ \t]*"[^"\n]*"\s+(?:"[^"\n]*"|\w+)=', re.I | re.M)


class ExportFile:
    """One file. Its long tables are begun as it is opened, and go on in the `pool` while other files are read."""

    def __init__(
        self, path: Path, system: UnitSystem | None, mark: str | None, advance: Callable[[float], None], pool: Executor
    ) -> None:
        """`advance` is told the fraction of the file read so far."""
        self._path, self._advance = path, advance
        self._settings = FileSettings(str(path), DecimalMarks(mark), system)
        self._book = SurveyedWorkbook(path) if is_workbook(path, MOST_TEXT_BYTES) else None
        self._begun: dict[str, BegunTable] = {}  # by sheet; a text has one, with no name
        for name in self._book.names if self._book else [""]:
            # The careful reader will meet the same fault or an earlier one, and it needs no pyarrow.
            with contextlib.suppress(InputError, OSError, ImportError):
                if begun := self._begin_sheet(self._book, name, pool) if self._book else self._begin_text(pool):
                    self._begun[name] = begun

    @property
    def is_begun(self) -> bool:
        """Whether some of it is being read in the pool."""
        return bool(self._begun)

    def tables(self) -> list[RawTable]:
        """Returns its tables, understood or not."""
        tables = self._workbook_tables(self._book) if self._book else self._text_tables()
        if not tables:
            raise file_error("export.no_table", self._path)
        self._advance(1.0)
        return tables

    def _begin_text(self, pool: Executor) -> BegunTable | None:
        if self._path.stat().st_size < LEAST_BYTES_TO_HURRY:
            return None
        chunks = _with_progress(read_chunks(self._path, MOST_TEXT_BYTES), lambda done: self._advance(done / 2))
        head = next(chunks, "")
        if _is_model_file(head) or not (delimiter := _delimiter(head)):
            return None
        settings = self._settings.with_fresh_marks()
        blocks = find_tables(delimited_rows(settings.file, [head], delimiter), settings)
        return begin_text(blocks, settings, head.count("\n"), chunks, delimiter, pool)

    def _begin_sheet(self, book: SurveyedWorkbook, name: str, pool: Executor) -> BegunTable | None:
        if not (sliced := book.sliced(name, LEAST_CELLS_TO_HURRY)):
            return None
        (top, rest), settings = sliced, self._settings.with_fresh_marks()
        return begin_sheet(_sheet_blocks(top, settings), settings, top, rest, pool)

    def _text_tables(self) -> list[RawTable]:
        begun = self._begun.pop("", None)
        if begun and (blocks := begun.completed()):
            return _finished(blocks, begun.settings)
        return _read_text(_with_progress(read_chunks(self._path, MOST_TEXT_BYTES), self._advance), self._settings)

    def _workbook_tables(self, book: SurveyedWorkbook) -> list[RawTable]:
        blocks: list[TableBlock] = []
        for done, name in enumerate(book.names):
            self._advance(done / len(book.names))
            begun = self._begun.pop(name, None)
            blocks += (begun and begun.completed(_EXCEL_ROWS - 1)) or _sheet_blocks(book.sheet(name), self._settings)
        return _finished(blocks, self._settings)


def _is_model_file(head: str) -> bool:
    return bool(_E2K.search(head) or _S2K.search(head))


def _finished(blocks: list[TableBlock], settings: FileSettings) -> list[RawTable]:
    """Returns the tables of a file that has been read to its end, so that its decimal mark is known."""
    thousands_mark = settings.marks.thousands_mark()
    return [block.finish(thousands_mark) for block in blocks]


def _with_progress(chunks: Iterable[tuple[str, float]], advance: Callable[[float], None]) -> Iterator[str]:
    for chunk, fraction in chunks:
        yield chunk
        advance(fraction)


def _read_text(chunks: Iterator[str], settings: FileSettings) -> list[RawTable]:
    head = next(chunks, "")
    if not head:
        return []
    chunks = chain([head], chunks)
    if _E2K.search(head):
        return read_e2k(settings.file, chunks, settings.system)
    if _S2K.search(head):
        return _read_sap_model(chunks, settings)
    delimiter = _delimiter(head)
    batches = delimited_rows(settings.file, chunks, delimiter) if delimiter else printed_rows(settings.file, chunks)
    return _finished(find_tables(batches, settings), settings)


def _read_sap_model(chunks: Iterator[str], settings: FileSettings) -> list[RawTable]:
    batches, system = read_s2k(settings.file, chunks)
    settings = replace(settings, system=system or settings.system, marks=DecimalMarks(None, never_grouped=True))
    tables = _finished(find_tables(batches, settings), settings)
    for raw in tables:
        raw.found.is_whole_model = raw.found.kind == "frame_connectivity"
    return tables


def _delimiter(head: str) -> str | None:
    """Returns what separates the cells of the first header row, or None for spaces.

    Counting marks would be misled by decimal commas, so it serves only where no header is known.
    """
    lines = head.split("\n")
    for line in lines:
        known = {mark: count_known_headers([cell.strip('" ') for cell in line.split(mark)]) for mark in _DELIMITERS}
        best = max(known, key=known.__getitem__)
        if known[best] >= 3:
            return best
        if count_known_headers(line.split()) >= 4 and "  " in line:
            return None
    in_most_lines = (mark for mark in _DELIMITERS if 2 * sum(mark in line for line in lines) >= len(lines))
    return next(in_most_lines, None)


def _sheet_blocks(sheet: Sheet, settings: FileSettings) -> list[TableBlock]:
    if sheet.height >= _EXCEL_ROWS:
        raise error("export.sheet_full", sheet.place(sheet.height - 1))
    blocks = find_tables(_sheet_batches(sheet), settings)
    for block in blocks:
        block.found.title = block.found.title or sheet.name
    doubt_void_cells(sheet, blocks)
    return blocks


def _sheet_batches(sheet: Sheet) -> Iterator[RowBatch]:
    rows, first_row = _filled_down(sheet), 1
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield CellRows(batch, sheet.file, lines_from(first_row, len(batch)), sheet.name)
        first_row += len(batch)


def _filled_down(sheet: Sheet) -> Iterator[list[CellValue]]:
    """Yields the rows, with a name that is merged down several in each. A title merged across stays one cell."""
    merges_by_top = defaultdict(list)
    for merge in sheet.merged:
        if merge.top < merge.bottom and merge.left == merge.right < sheet.width:
            merges_by_top[merge.top].append(merge)
    open_merges: list[tuple[int, int, CellValue]] = []
    for number, row in enumerate(sheet.rows()):
        if merges_by_top:
            open_merges = [(bottom, column, value) for bottom, column, value in open_merges if bottom >= number]
            for _, column, value in open_merges:
                row[column] = value
            open_merges += [(merge.bottom, merge.left, row[merge.left]) for merge in merges_by_top.get(number, ())]
        yield row
