"""Tables printed as text, in columns aligned with spaces."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from periksa.analysis.files.headers import fold, is_number, known_headers, title_in
from periksa.analysis.files.known_tables import KNOWN_HEADERS
from periksa.analysis.files.row_batch import CellRows, RowBatch

_WORD = re.compile(r"\S+")
# Two-word headers of columns that are not read, which must still count as one column.
_OTHER_HEADERS = frozenset({"elemstation", "elementstation"})


def printed_rows(file: str, chunks: Iterable[str]) -> Iterator[RowBatch]:
    first_line, edges, after_title = 1, [0], False
    for chunk in chunks:
        rows = []
        for line in chunk.removesuffix("\n").split("\n"):
            words = line.split()
            if not words or title_in([line.strip()]) is not None:
                after_title = after_title or bool(words)
                rows.append([line.strip()])
                continue
            if not any(map(is_number, words)) and ((after_title and len(words) > 1) or known_headers(words) >= 4):
                edges, after_title = _right_edges(line), False
            rows.append(_cells(line, words, edges))
        yield _numbered(file, first_line, rows)
        first_line += len(rows)


def _numbered(file: str, first_line: int, rows: list[list[str]]) -> RowBatch:
    return CellRows(rows, lambda row, _: f"{file}, line {first_line + row}")


def _right_edges(header: str) -> list[int]:
    edges, previous = [0], ""
    for word in _WORD.finditer(header):
        joined = fold(previous + word[0])
        if previous and word.start() == edges[-1] + 1 and (joined in KNOWN_HEADERS or joined in _OTHER_HEADERS):
            edges.pop()
        edges.append(word.end())
        previous = word[0]
    return edges


def _cells(line: str, words: list[str], edges: list[int]) -> list[str]:
    """By position where the line fits the header, since blank cells are only spaces. A misfit stays one cell."""
    cells = [line[start:end] for start, end in pairwise(edges)]
    right_aligned = all(cell.isspace() or not cell[-1:].isspace() for cell in cells)
    if right_aligned and len(line.rstrip()) <= edges[-1] and not any(line[end : end + 1].strip() for end in edges[1:]):
        # A line cut short within a number ends off the edge of its column.
        return cells if len(line.rstrip()) in edges else [line]
    return words if len(words) == len(cells) else [line]
