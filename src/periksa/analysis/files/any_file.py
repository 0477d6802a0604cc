"""One file of any kind as a list of tables. The kind is judged by content, not by suffix."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from periksa.analysis.export_table import ExportTable
from periksa.analysis.files.column_units import System
from periksa.analysis.files.csv_rows import delimited_rows
from periksa.analysis.files.e2k import read_e2k
from periksa.analysis.files.fixed_width_rows import printed_rows
from periksa.analysis.files.headers import known_headers
from periksa.analysis.files.number_columns import Marks
from periksa.analysis.files.row_batch import CellRows, RowBatch
from periksa.analysis.files.s2k import read_s2k
from periksa.analysis.files.table_finder import TableBlock, scan
from periksa.analysis.files.table_reader import FileSettings, TableReader
from periksa.analysis.model import RawTable
from periksa.common.diagnostics import error
from periksa.common.excel import CellValue, Sheet, is_workbook, read_sheets
from periksa.common.files import read_chunks

MOST_TEXT_BYTES = 4_000_000_000
_EXCEL_ROWS = 1_048_576
_BATCH_ROWS = 20_000
_DELIMITERS = ("\t", ";", ",", "|")
_E2K = re.compile(r'^[ \t]*(?:PROGRAM[ \t]+"ETABS|STORY[ \t]+"[^"\n]*"[ \t]+(?:HEIGHT|ELEV)\b)', re.I | re.M)
_S2K = re.compile(r'^[ \t]*TABLE:[ \t]*"[^"\n]*"\s+(?:"[^"\n]*"|\w+)=', re.I | re.M)


def read_file(path: Path, system: System | None, mark: str | None, advance: Callable[[float], None]) -> list[RawTable]:
    """`advance` is told the fraction of the file read so far."""
    settings = FileSettings(str(path), Marks(mark), system)
    if is_workbook(path, MOST_TEXT_BYTES):
        blocks = [block for sheet in read_sheets(path) for block in _sheet_blocks(sheet, settings)]
        parts = _finished(blocks, settings)
    else:
        parts = _read_text(_reporting(read_chunks(path, MOST_TEXT_BYTES), advance), settings)
    if not parts:
        raise error(f"{path} holds no table", help="give a workbook, CSV, text or model file from ETABS or SAP2000")
    advance(1.0)
    return parts


def _reporting(chunks: Iterable[tuple[str, float]], advance: Callable[[float], None]) -> Iterator[str]:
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
        tables, system = read_s2k(settings.file, chunks)
        settings = replace(settings, system=system or settings.system, marks=Marks(None, never_grouped=True))
        parts = _finished(scan((table.rows() for table in tables), settings), settings)
        for part in parts:
            part.found.is_whole_model = part.found.kind == "frame_connectivity"
        return parts
    delimiter = _delimiter(head)
    batches = delimited_rows(settings.file, chunks, delimiter) if delimiter else printed_rows(settings.file, chunks)
    return _finished(scan(batches, settings), settings)


def _delimiter(head: str) -> str | None:
    """Whatever separates the first header row; None for spaces. Counting would be misled by decimal commas."""
    lines = head.split("\n")
    for line in lines:
        scores = {mark: known_headers([cell.strip('" ') for cell in line.split(mark)]) for mark in _DELIMITERS}
        if scores[best := max(scores, key=scores.__getitem__)] >= 3:
            return best
        if known_headers(line.split()) >= 4 and "  " in line:
            return None
    return next((mark for mark in _DELIMITERS if 2 * sum(mark in line for line in lines) >= len(lines)), None)


def _sheet_blocks(sheet: Sheet, settings: FileSettings) -> list[TableBlock]:
    if sheet.height >= _EXCEL_ROWS:
        cause = "the table fills the sheet to Excel's last row, so its end is probably cut off"
        raise error(f"{sheet.place(sheet.height - 1)}: {cause}", help="export it as CSV, or a few stories at a time")
    blocks = scan(_sheet_batches(sheet), settings)
    for block in blocks:
        block.found.title = block.found.title or sheet.name
    return blocks


def _sheet_batches(sheet: Sheet) -> Iterator[RowBatch]:
    rows, first = _filled_down(sheet), 0
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield _placed(sheet, first, batch)
        first += len(batch)


def _placed(sheet: Sheet, first: int, batch: list[list[CellValue]]) -> RowBatch:
    return CellRows(batch, lambda row, column: str(sheet.place(first + row, column)))


def _filled_down(sheet: Sheet) -> Iterator[list[CellValue]]:
    """A name merged down several rows belongs to each. A title merged across columns stays one cell."""
    starting = defaultdict(list)
    for merge in sheet.merged:
        if merge.top < merge.bottom and merge.left == merge.right < sheet.width:
            starting[merge.top].append(merge)
    held: list[tuple[int, int, CellValue]] = []
    for number, row in enumerate(sheet.rows()):
        if starting:
            held = [(bottom, column, value) for bottom, column, value in held if bottom >= number]
            for _, column, value in held:
                row[column] = value
            held += [(merge.bottom, merge.left, row[merge.left]) for merge in starting.get(number, ())]
        yield row


def _finished(blocks: list[TableBlock], settings: FileSettings) -> list[RawTable]:
    thousands_mark = settings.marks.thousands_mark()
    return [
        block.finish(thousands_mark) if isinstance(block, TableReader) else RawTable(block.found, ExportTable())
        for block in blocks
    ]
