"""Raises a doubt on a table that is read from formulas with no saved value, or from Excel errors."""

from bisect import bisect_right
from collections import defaultdict

from periksa.analysis.files.table_finder import TableBlock
from periksa.analysis.files.table_reader import TableReader
from periksa.common.diagnostics import doubt
from periksa.common.excel import Sheet
from periksa.common.places import Place
from periksa.common.xlsx_parts import VoidCell


def doubt_void_cells(sheet: Sheet, blocks: list[TableBlock]) -> None:
    """Adds to each table a doubt on its first cell of either sort, in the columns that are read."""
    tops = [(block.found.where.line or 1) - 1 for block in blocks]
    read = [set(block.header.positions.values()) if isinstance(block, TableReader) else set() for block in blocks]
    by_table: dict[tuple[int, bool], list[VoidCell]] = defaultdict(list)
    for cell in sheet.void:
        if cell.row < 0:  # it could be in any table
            tables = [at for at, columns in enumerate(read) if columns]
        else:
            at = bisect_right(tops, cell.row) - 1
            # A lost heading may be that of a column that would be read.
            is_read = at >= 0 and bool(read[at]) and (cell.column in read[at] or cell.row == tops[at])
            tables = [at] if is_read else []
        for at in tables:
            by_table[at, bool(cell.error)].append(cell)
    for (at, is_error), cells in by_table.items():
        row, column, value = cells[0]
        place = sheet.place(row, column) if row >= 0 else Place(sheet.file, sheet=sheet.name)
        if is_error:
            raised = doubt("file.workbook.excel_error", place, value=value, count=len(cells))
        else:
            raised = doubt("file.workbook.uncalculated", place, count=len(cells))
        blocks[at].found.diagnostics.append(raised)
