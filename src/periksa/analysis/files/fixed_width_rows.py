"""Cuts into cells the tables that are printed as text, in columns aligned with spaces."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from periksa.analysis.files.headers import count_known_headers, fold, is_number, title_in
from periksa.analysis.files.known_tables import KNOWN_HEADERS
from periksa.analysis.files.row_batch import CellRows, RowBatch, lines_from

_WORD = re.compile(r"\S+")
# With the two-word headers of columns that are not read, which must still count as one column.
_HEADERS = KNOWN_HEADERS | {"elemstation", "elementstation"}


def printed_rows(file: str, chunks: Iterable[str]) -> Iterator[RowBatch]:
    """Yields the rows of each chunk of whole lines, cut where the words of the header above them end."""
    first_line = 1
    edges = [0]
    header_is_due = False
    for chunk in chunks:
        rows = []
        for line in chunk.removesuffix("\n").split("\n"):
            words = line.split()
            if not words:
                rows.append([""])
            elif title_in([line.strip()]) is not None:
                header_is_due = True
                rows.append([line.strip()])
            else:
                if _is_header(words, header_is_due):
                    edges = _right_edges(line)
                    header_is_due = False
                rows.append(_cells(line, words, edges))
        yield CellRows(rows, file, lines_from(first_line, len(rows)))
        first_line += len(rows)


def _is_header(words: list[str], is_due: bool) -> bool:
    if any(map(is_number, words)):
        return False
    return (is_due and len(words) > 1) or count_known_headers(words) >= 4


def _right_edges(header: str) -> list[int]:
    """Returns 0 and the end of each heading. Two words with one space between them may be one heading."""
    edges, previous = [0], ""
    for word in _WORD.finditer(header):
        if previous and word.start() == edges[-1] + 1 and fold(previous + word[0]) in _HEADERS:
            edges.pop()
        edges.append(word.end())
        previous = word[0]
    return edges


def _cells(line: str, words: list[str], edges: list[int]) -> list[str]:
    """Cuts a line by position where it fits the header, since blank cells are only spaces. A misfit stays one cell."""
    cells = [line[start:end] for start, end in pairwise(edges)]
    length = len(line.rstrip())
    is_right_aligned = all(cell.isspace() or not cell[-1:].isspace() for cell in cells)
    crosses_edge = any(line[end : end + 1].strip() for end in edges[1:])
    if is_right_aligned and length <= edges[-1] and not crosses_edge:
        # A line cut short within a number ends off the edge of its column.
        return cells if length in edges else [line]
    return words if len(words) == len(cells) else [line]
