"""Cuts CSV and tab-separated text into cells with numpy, so that no Python object is made for a cell."""

import csv
import io
from collections.abc import Iterable, Iterator

import numpy as np

from periksa.analysis.export_table import Coder, Codes, run_starts
from periksa.analysis.files.number_columns import Bytes, NumberColumn, read_plain_numbers
from periksa.analysis.files.row_batch import NUMBER_STARTS, CellRows, RowBatch, lines_from
from periksa.common.arrays import Rows
from periksa.common.diagnostics import error
from periksa.common.places import Place

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_WIDEST_NUMBER = 32
_WIDEST_NAME = 256
_MOST_DELIMITERS_IN_CELL = 3  # of several lines; with more, it is rows that an unclosed quote has swallowed
_STARTS_NUMBER = np.isin(np.arange(256), list(NUMBER_STARTS.encode()))


def delimited_rows(file: str, chunks: Iterable[str], delimiter: str) -> Iterator[RowBatch]:
    """Yields the rows of each chunk of whole lines."""
    first_line = 1
    for chunk in chunks:
        if not chunk.endswith("\n"):
            _check_last_line(file, first_line, chunk, delimiter)
            chunk += "\n"
        rows = _cut(file, first_line, chunk, delimiter)
        yield rows
        first_line += len(rows) if isinstance(rows, ByteRows) else chunk.count("\n")


def _check_last_line(file: str, first_line: int, chunk: str, delimiter: str) -> None:
    """Refuses an unended last line that has fewer cells than each of the ten above it."""
    *above, last = chunk.split("\n")
    if len(above) < 2 or not last.strip():
        return
    if last.count(delimiter) < min(line.count(delimiter) for line in above[-10:]):
        raise error("export.row_cut_short", Place(file, first_line + len(above)))


def _cut(file: str, first_line: int, chunk: str, delimiter: str) -> RowBatch:
    data = chunk.encode() + bytes(_WIDEST_NAME)  # padded, so that a name can be copied from any byte
    text = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((text == ord(delimiter)) | (text == _NEWLINE))
    if '"' in chunk:
        quotes = np.flatnonzero(text == _QUOTE)
        is_quoted = np.searchsorted(quotes, ends) % 2 == 1
        before_opening = text[quotes[::2] - 1]
        opens_cell = np.isin(before_opening, [ord(delimiter), _NEWLINE, _QUOTE, _SPACE, 0])
        if (text[ends[is_quoted]] == _NEWLINE).any() or not opens_cell.all():
            return _cut_slowly(file, first_line, chunk, delimiter)
        ends = ends[~is_quoted]
    return ByteRows(data, ends, file, first_line)


def _cut_slowly(file: str, first_line: int, chunk: str, delimiter: str) -> RowBatch:
    """Cuts text that has line breaks within cells, or inch marks outside quotes."""
    reader = csv.reader(io.StringIO(chunk), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, lines, line = [], [], first_line
    try:
        for row in reader:
            if any("\n" in cell and cell.count(delimiter) > _MOST_DELIMITERS_IN_CELL for cell in row):
                raise error("export.unclosed_quote", Place(file, line))
            rows.append(row)
            lines.append(line)
            line = first_line + reader.line_num
    except csv.Error:
        # Its own words (an early end of data, a huge field, a delimiter expected) are symptoms of a stray quote.
        raise error("export.unclosed_quote", Place(file, line)) from None
    batch = CellRows(rows, file, np.array(lines, np.int32))
    batch.widths = np.array([len(row) for row in rows], np.intp)
    return batch


class ByteRows(RowBatch):
    """Rows held as the bytes of their text, with the start and the end of every cell."""

    widths: Rows

    def __init__(self, data: bytes, ends: Rows, file: str, first_line: int) -> None:
        self._data = data
        self._text = np.frombuffer(data, np.uint8)
        self._starts = np.concatenate(([0], ends[:-1] + 1))
        self._ends = ends
        row_ends = np.flatnonzero(self._text[ends] == _NEWLINE) + 1  # counted in cells
        super().__init__(file, lines_from(first_line, len(row_ends)))
        self.widths = np.diff(row_ends, prepend=0)
        self._firsts = row_ends - self.widths  # the first cell of each row
        self._strip_spaces()
        if b'"' in data:
            self._strip_quotes()
            self._strip_spaces()

    def cell(self, row: int, column: int) -> str:
        if column >= self.widths[row]:
            return ""
        at = self._firsts[row] + column
        return _decoded(self._data[self._starts[at] : self._ends[at]])

    def texts(self, row: int) -> list[str]:
        cells = slice(self._firsts[row], self._firsts[row] + self.widths[row])
        edges = zip(self._starts[cells].tolist(), self._ends[cells].tolist(), strict=True)
        return [_decoded(self._data[start:end]) for start, end in edges]

    def unusual(self) -> list[int]:
        starts_number = _STARTS_NUMBER.take(self._text.take(self._starts))
        has_number = np.logical_or.reduceat(starts_number, self._firsts)
        is_title = self._text[self._starts[self._firsts] + len("TABLE")] == ord(":")
        return [int(row) for row in np.flatnonzero(~has_number | is_title)]

    def names(self, rows: Rows, column: int, coder: Coder) -> Codes:
        padded, lengths = self._column(rows, column, _WIDEST_NAME)
        if lengths.max() > _WIDEST_NAME:
            return coder.codes(self.cell(row, column) for row in rows.tolist())
        # A name mostly repeats the one above it, so only the first of each run is looked up.
        names = padded.view(f"S{padded.shape[1]}").ravel()
        heads = run_starts(names)
        runs = names[heads].tolist()
        codes = {name: coder[_decoded(name)] for name in dict.fromkeys(runs)}
        run_codes = np.fromiter(map(codes.__getitem__, runs), np.int32)
        return np.repeat(run_codes, np.diff(heads, append=len(names)))

    def numbers(self, rows: Rows, column: int) -> NumberColumn:
        padded, lengths = self._column(rows, column, _WIDEST_NUMBER)
        numbers, unusual = read_plain_numbers(padded, np.minimum(lengths, _WIDEST_NUMBER).astype(np.uint8))
        for at in np.flatnonzero(unusual | (lengths > _WIDEST_NUMBER)).tolist():
            if self.cell(rows[at], column):
                self._read_slowly(int(rows[at]), column, numbers, at)
            else:
                numbers.values[at] = np.nan
        return numbers

    def _strip_spaces(self) -> None:
        # A start is at the cell's first byte, and an end just after its last.
        for edges, offset, inwards in ((self._starts, 0, 1), (self._ends, -1, -1)):
            cells = np.flatnonzero(self._text.take(edges + offset) == _SPACE)
            # Wider padding is left to the slow way, which strips it too.
            for _ in range(_WIDEST_NUMBER):
                at_space = self._text[edges[cells] + offset] == _SPACE
                cells = cells[at_space & (self._starts[cells] < self._ends[cells])]
                if not len(cells):
                    break
                edges[cells] += inwards

    def _strip_quotes(self) -> None:
        is_quoted = self._text[self._starts] == _QUOTE
        is_quoted &= (self._text[self._ends - 1] == _QUOTE) & (self._ends - self._starts >= 2)
        self._starts += is_quoted
        self._ends -= is_quoted

    def _column(self, rows: Rows, column: int, widest: int) -> tuple[Bytes, Rows]:
        """Returns the cells as rows of bytes, padded with zeros and cut at `widest`, and their full lengths."""
        present = self.widths.take(rows) > column
        cells = (self._firsts.take(rows) + column) * present
        starts = self._starts.take(cells)
        lengths = (self._ends.take(cells) - starts) * present
        width = min(max(int(lengths.max()), 2), widest)
        # Seen as overlapping strings, one at every byte, the text gives up each cell in a single copy.
        strings = np.ndarray(len(self._data) - width, f"V{width}", self._data, strides=(1,))
        padded: Bytes = strings[starts].view(np.uint8).reshape(-1, width)
        masks_by_length = np.tri(width + 1, width, -1, np.uint8)  # row n has n ones, then zeros
        padded *= masks_by_length.take(np.minimum(lengths, width), axis=0)
        return padded, lengths


def _decoded(cell: bytes) -> str:
    return cell.decode().replace('""', '"').strip()
