"""Reads the rest of a long, regular table with pyarrow or fastexcel, which work while Python does something else.

Each function returns None for anything that the careful readers might read otherwise, or refuse. So none of them has
an error of its own to give.
"""

import logging
import re
from typing import Any

import fastexcel
import numpy as np
import pyarrow as pa
import pyarrow.csv

from periksa.analysis.export_table import ExportTable, TextColumn
from periksa.analysis.files.headers import ExportHeader, title_in
from periksa.common.arrays import Floats

# What fastexcel makes of a cell that is no text, where the careful reader makes something else of it.
_NOT_TEXT = re.compile(r"true|false|-0|-?[0-9]+\.[0-9]+|-?[0-9]{16,}|[0-9-]{10}[ T][0-9:.]+|[0-9-]{10}|[0-9:.]{8,}:.*")
_NAMES = pa.dictionary(pa.int32(), pa.string())

# Without a handler, its remark on each empty column would be printed.
logging.getLogger("fastexcel").addHandler(logging.NullHandler())


def delimited_columns(lines: bytes, header: ExportHeader, delimiter: str, mark: str) -> ExportTable | None:
    """Returns a row for each of these lines of UTF-8, in the file's own units. `mark` is its decimal mark."""
    if b'"' in lines or (mark == "," and any(f",{end}".encode() in lines + b"\n" for end in delimiter + "\n \t")):
        return None
    types = {str(position): _NAMES if is_text else pa.float64() for position, is_text in _wanted(header).items()}
    names = [str(position) for position in range(len(header.cells))]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(lines),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=delimiter, quote_char=False, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=types, include_columns=list(types), null_values=[""], decimal_point=mark
            ),
        )
    except pa.ArrowInvalid:
        return None
    return _regular({int(name): table[name].combine_chunks() for name in types}, header)


def sheet_columns(workbook: bytes, sheet: str, header: ExportHeader, rows: int) -> ExportTable | None:
    """Returns the rows of a slice of a sheet, in the file's own units. With fewer than `rows`, some are blank."""
    wanted = _wanted(header)
    try:
        loaded = fastexcel.read_excel(workbook).load_sheet(
            sheet,
            header_row=None,
            use_columns=list(wanted),
            # The type of numbers is left to be found: if it were given, text such as 1.250 would be made a number.
            dtypes={position: "string" for position, is_text in wanted.items() if is_text},
            schema_sample_rows=None,
            dtype_coercion="strict",
        )
        batch, failures = loaded.to_arrow_with_errors()
    except BaseException as failure:
        if isinstance(failure, fastexcel.FastExcelError) or type(failure).__name__ == "PanicException":
            return None
        raise
    if failures and not all(each.detail.endswith("""'String("")'""") for each in failures.errors):
        return None
    # It counts columns from the first that is in use.
    if len(batch) != rows or any(about.index != about.absolute_index for about in loaded.selected_columns):
        return None
    arrays = {}
    for about, array in zip(loaded.selected_columns, batch.columns, strict=True):
        if wanted[about.index]:
            array = array.fill_null("").dictionary_encode()
            if any(map(_NOT_TEXT.fullmatch, array.dictionary.to_pylist())):
                return None
        elif array.type == pa.string() and array.unique().drop_null().to_pylist() in ([], [""]):
            array = pa.nulls(len(array), pa.float64())
        elif array.type != pa.float64():
            return None
        arrays[about.index] = array
    return _regular(arrays, header)


def _wanted(header: ExportHeader) -> dict[int, bool]:
    """Returns whether each column is text, by position. The first is always wanted, since a title would stand there."""
    return {0: True} | {position: column.dimension is None for column, position in header.positions.items()}


def _regular(arrays: dict[int, Any], header: ExportHeader) -> ExportTable | None:
    """Returns the columns, unless a row could be a title, a remark or a blank, or lacks what it must have."""
    read = {at: _names(array) if array.type == _NAMES else _numbers(array) for at, array in arrays.items()}
    if isinstance(read[0], TextColumn) and any(title_in([name]) is not None for name in read[0].values if ":" in name):
        return None
    table, has_numbers = ExportTable(len(arrays[0])), False
    for column, position in header.positions.items():
        values, blanks = read[position], arrays[position].null_count
        if isinstance(values, TextColumn):
            table.names[column.name] = values
            blanks = "" in values.values
        elif np.count_nonzero(np.isfinite(values)) + blanks == len(values):
            table.columns[column.name] = values
            has_numbers |= not blanks
        else:
            return None
        if column.filled and blanks:
            return None
    return table if has_numbers else None


def _names(array: Any) -> TextColumn:
    return TextColumn(array.indices.to_numpy(), [name.strip() for name in array.dictionary.to_pylist()])


def _numbers(array: Any) -> Floats:
    values: Floats = array.to_numpy(zero_copy_only=False)
    return values
