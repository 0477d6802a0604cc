"""CSV and tab-separated text, cut into cells with numpy so that no Python object is made for a cell."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from periksa.analysis.export_table import Coder, Codes, run_starts
from periksa.analysis.files.number_columns import Bytes, Figures, read_plain_figures
from periksa.analysis.files.row_batch import NUMBER_STARTS, CellRows, RowBatch
from periksa.common.arrays import Rows
from periksa.common.diagnostics import error

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_WIDEST_NUMBER = 32
_WIDEST_NAME = 256
_STARTS_NUMBER = np.isin(np.arange(256), list(NUMBER_STARTS.encode()))


def delimited_rows(file: str, chunks: Iterable[str], delimiter: str) -> Iterator[RowBatch]:
    first_line = 1
    for chunk in chunks:
        if not chunk.endswith("\n"):
            _check_last_line(file, first_line, chunk, delimiter)
            chunk += "\n"
        rows = _cut(file, first_line, chunk, delimiter)
        yield rows
        first_line += len(rows) if isinstance(rows, ByteRows) else chunk.count("\n")


def _check_last_line(file: str, first_line: int, chunk: str, delimiter: str) -> None:
    *before, last = (line.count(delimiter) for line in chunk.split("\n"))
    if len(before) >= 2 and last < min(before[-10:]) and chunk[chunk.rfind("\n") :].strip():
        place = f"{file}, line {first_line + len(before)}"
        raise error(
            f"{place}: the file ends in the middle of a row, so it is truncated", help="copy or export it again"
        )


def _cut(file: str, first_line: int, chunk: str, delimiter: str) -> RowBatch:
    data = chunk.encode() + bytes(_WIDEST_NAME)
    text = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((text == ord(delimiter)) | (text == _NEWLINE))
    if '"' in chunk:
        quotes = np.flatnonzero(text == _QUOTE)
        inside = np.searchsorted(quotes, ends) % 2 == 1
        opens_cell = np.isin(text[quotes[::2] - 1], [ord(delimiter), _NEWLINE, _QUOTE, _SPACE, 0])
        if (text[ends[inside]] == _NEWLINE).any() or not opens_cell.all():
            return _cut_slowly(file, first_line, chunk, delimiter)
        ends = ends[~inside]
    return ByteRows(data, ends, lambda row, _: f"{file}, line {first_line + row}")


def _cut_slowly(file: str, first_line: int, chunk: str, delimiter: str) -> RowBatch:
    """For cells with line breaks in them, and inch marks outside quotes."""
    reader = csv.reader(io.StringIO(chunk), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, lines = [], [first_line]
    try:
        for row in reader:
            if any("\n" in cell and cell.count(delimiter) > 3 for cell in row):
                raise csv.Error
            rows.append(row)
            lines.append(first_line + reader.line_num)
    except csv.Error:
        raise error(f"{file}, line {lines[-1]}: a quotation mark is not closed", help="close or remove it") from None
    cut = CellRows(rows, lambda row, _: f"{file}, line {lines[row]}")
    cut.widths = np.array([len(row) for row in rows], np.intp)
    return cut


class ByteRows(RowBatch):
    def __init__(self, data: bytes, ends: Rows, place: Callable[[int, int | None], str]) -> None:
        self.place, self._data, self._text = place, data, np.frombuffer(data, np.uint8)
        line_ends = np.flatnonzero(self._text[ends] == _NEWLINE) + 1
        self.widths = self._widths = np.diff(line_ends, prepend=0)
        self._firsts = line_ends - self._widths
        self._starts, self._ends = np.concatenate(([0], ends[:-1] + 1)), ends
        self._trim()
        if b'"' in data:
            quoted = self._text[self._starts] == _QUOTE
            quoted &= (self._text[self._ends - 1] == _QUOTE) & (self._ends - self._starts >= 2)
            self._starts += quoted
            self._ends -= quoted
            self._trim()

    def _trim(self) -> None:
        for edges, look, step in ((self._starts, 0, 1), (self._ends, -1, -1)):
            cells = np.flatnonzero(self._text.take(edges + look) == _SPACE)
            # Wider padding is left to the slow way, which strips it too.
            for _ in range(_WIDEST_NUMBER):
                cells = cells[(self._text[edges[cells] + look] == _SPACE) & (self._starts[cells] < self._ends[cells])]
                if not len(cells):
                    break
                edges[cells] += step

    def __len__(self) -> int:
        return len(self._firsts)

    def cell(self, row: int, column: int) -> str:
        if column >= self._widths[row]:
            return ""
        at = self._firsts[row] + column
        return _decoded(self._data[self._starts[at] : self._ends[at]])

    def texts(self, row: int) -> list[str]:
        cells = slice(self._firsts[row], self._firsts[row] + self._widths[row])
        edges = zip(self._starts[cells].tolist(), self._ends[cells].tolist(), strict=True)
        return [_decoded(self._data[start:end]) for start, end in edges]

    def unusual(self) -> list[int]:
        has_number = np.logical_or.reduceat(_STARTS_NUMBER.take(self._text.take(self._starts)), self._firsts)
        is_title = self._text[self._starts[self._firsts] + len("TABLE")] == ord(":")
        return [int(row) for row in np.flatnonzero(~has_number | is_title)]

    def _column(self, rows: Rows, column: int, widest: int) -> tuple[Bytes, Rows]:
        """The cells as rows of bytes padded with zeros, cut at `widest`, and their full lengths."""
        present = self._widths.take(rows) > column
        cells = (self._firsts.take(rows) + column) * present
        starts = self._starts.take(cells)
        lengths = (self._ends.take(cells) - starts) * present
        width = min(max(int(lengths.max()), 2), widest)
        # Seen as overlapping strings, one at every byte, the text gives up each cell in a single copy.
        strings = np.ndarray(len(self._data) - width, f"V{width}", self._data, strides=(1,))
        padded: Bytes = strings[starts].view(np.uint8).reshape(-1, width)
        padded *= np.tri(width + 1, width, -1, np.uint8).take(np.minimum(lengths, width), axis=0)
        return padded, lengths

    def names(self, rows: Rows, column: int, coder: Coder) -> Codes:
        padded, lengths = self._column(rows, column, _WIDEST_NAME)
        if lengths.max() > _WIDEST_NAME:
            return coder.codes(self.cell(row, column) for row in rows.tolist())
        names = padded.view(f"S{padded.shape[1]}").ravel()
        heads = run_starts(names)
        runs = names[heads].tolist()
        codes = {name: coder[_decoded(name)] for name in dict.fromkeys(runs)}
        return np.repeat(np.fromiter(map(codes.__getitem__, runs), np.int32), np.diff(heads, append=len(names)))

    def figures(self, rows: Rows, column: int) -> Figures:
        padded, lengths = self._column(rows, column, _WIDEST_NUMBER)
        figures, unusual = read_plain_figures(padded, np.minimum(lengths, _WIDEST_NUMBER).astype(np.uint8))
        for at in np.flatnonzero(unusual | (lengths > _WIDEST_NUMBER)).tolist():
            if self.cell(rows[at], column):
                self.figure(int(rows[at]), column, figures, at)
            else:
                figures.values[at] = np.nan
        return figures


def _decoded(cell: bytes) -> str:
    return cell.decode().replace('""', '"').strip()
