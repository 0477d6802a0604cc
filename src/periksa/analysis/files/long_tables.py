"""Reads a long table in two parts: its top with the careful readers, and the rest with a library, in other threads.

If the rest proves irregular, both are dropped and the careful readers take the whole, so that they give every error.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass

from periksa.analysis.export_table import ExportTable
from periksa.analysis.files.row_batch import lines_from
from periksa.analysis.files.table_finder import TableBlock
from periksa.analysis.files.table_reader import FileSettings, TableReader
from periksa.common.excel import Sheet
from periksa.common.xlsx_parts import SheetSlice

CHUNKS_IN_PART = 16


@dataclass
class BegunTable:
    """The tables at the top of a text or a sheet, of which the last goes on to its end."""

    blocks: list[TableBlock]
    settings: FileSettings
    last: TableReader
    lines: int  # read so far
    rest: list[Future[ExportTable | None]]

    def completed(self, most_lines: int | None = None) -> list[TableBlock] | None:
        """Waits for the rest, and returns the tables with all their rows; None if it is irregular or too long."""
        while self.rest:
            rows = self.rest.pop(0).result()
            if rows is None or (most_lines and self.lines + len(rows) > most_lines):
                for part in self.rest:
                    part.cancel()
                return None
            self.last.extend(rows, lines_from(self.lines + 1, len(rows)))
            self.lines += len(rows)
        return self.blocks


def begin_text(
    blocks: list[TableBlock], settings: FileSettings, lines: int, rest: Iterable[str], delimiter: str, pool: Executor
) -> BegunTable | None:
    """Sets the pool to read the `rest` of a text, whose first `lines` gave these tables."""
    # Once the file has shown its decimal mark, a number that has no other mark can be read in one way only.
    if not (last := _open_table(blocks)) or len(settings.marks.shown) != 1:
        return None
    from periksa.analysis.files.arrow_columns import delimited_columns  # slow to import

    (mark,) = settings.marks.shown
    parts = [pool.submit(delimited_columns, part, last.header, delimiter, mark) for part in _parts(rest)]
    return BegunTable(blocks, settings, last, lines, parts)


def begin_sheet(
    blocks: list[TableBlock], settings: FileSettings, top: Sheet, rest: Iterable[SheetSlice], pool: Executor
) -> BegunTable | None:
    """Sets the pool to read the rest of a sheet, whose `top` gave these tables."""
    has_numbers_as_text = settings.marks.shown or settings.marks.first_ambiguous
    is_merged_down = any(merge.top < merge.bottom >= top.height for merge in top.merged)
    if not (last := _open_table(blocks)) or has_numbers_as_text or is_merged_down:
        return None
    from periksa.analysis.files.arrow_columns import sheet_columns  # slow to import

    parts, above = [], top.height
    for workbook, height in rest:
        parts.append(pool.submit(sheet_columns, workbook, top.name, last.header, height - above))
        above = height
    return BegunTable(blocks, settings, last, top.height, parts)


def _open_table(blocks: list[TableBlock]) -> TableReader | None:
    """Returns the last table, if it already has data and is one in which any fault is an error."""
    last = blocks[-1] if blocks else None
    return last if isinstance(last, TableReader) and last.found.rows and not last.header.is_optional else None


def _parts(chunks: Iterable[str]) -> Iterator[bytes]:
    """Yields the text in a few large parts, since a thread must wait its turn with Python after each."""
    held: list[bytes] = []
    for chunk in chunks:
        if len(held) >= CHUNKS_IN_PART and not chunk.isspace():
            yield b"".join(held)
            held = []
        held.append(chunk.encode())
    if last := b"".join(held).rstrip(b"\n"):
        yield last
