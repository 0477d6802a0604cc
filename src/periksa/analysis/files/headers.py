"""Recognises the title, the header and the units row of a table."""

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from periksa.analysis.files.known_tables import (
    COMPONENTS,
    KNOWN_HEADERS,
    KNOWN_TABLES,
    RESULTS,
    SUPPLEMENTS,
    TITLE_NEEDED,
    KnownColumn,
    KnownTable,
)
from periksa.common.units import find_unit

NO_UNIT = frozenset({"", "-", "text", "yes/no", "unitless"})
_LONGEST_HEADER = 80
_TITLE = re.compile(r"table\s*:\s*(.*)", re.IGNORECASE | re.DOTALL)
_FORCES_TITLE = re.compile(r"(element|design)forces(beam|column|frame)|(beam|column|pier)forces")
_WITH_UNIT = re.compile(r"(.*?)(?:\s*[(\[]([^()\[\]]+)[)\]]|\s(\S+))", re.DOTALL)
_NUMBER = re.compile(r"[-+−]?[.,]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?")
_SPRING_UNIT = re.compile(r"[-a-z]+/(rad|[cm]?m|in|ft)", re.IGNORECASE)
_MEMBER_FORCES = tuple(known for known in KNOWN_TABLES if known.kind in RESULTS and "M3" in known.one_of)

# The programs shorten a title to name its sheet, which Excel allows 31 characters.
_SHORTENED = {
    "assigns": "Assignments",
    "conc": "Concrete",
    "def": "Definitions",
    "jt": "Joint",
    "mat": "Material",
    "matprop": "Material Properties",
    "prop": "Properties",
    "props": "Section Properties",
    "rect": "Rectangular",
    "sec": "Section Property",
}


class ExportHeader(NamedTuple):
    """A header row that is understood: which table it heads, and the position of each column that it has."""

    known: KnownTable
    cells: list[str]
    positions: dict[KnownColumn, int]
    is_optional: bool = False  # a fault in its table leaves that unread, and stops nothing


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Returns the letters and digits of a header or a title, in lower case."""
    # `Drift/` holds 1/389 beside `Drift`, and must not be taken for it.
    return re.sub(r"[^a-z0-9]", "", re.sub(r"/\s*$", "per", normalize("NFKC", text).casefold()))


@lru_cache(maxsize=4096)
def split_header(cell: str) -> tuple[str, str]:
    """Returns a folded header and the unit written in it, as in `M3 (kN-m)` or `M3 kN-m`."""
    if len(cell) > _LONGEST_HEADER:
        return "", ""
    whole = fold(cell)
    if whole not in KNOWN_HEADERS and (match := _WITH_UNIT.fullmatch(cell)):
        name, in_brackets, last_word = match.groups()
        if fold(name) in KNOWN_HEADERS and (in_brackets or find_unit(last_word)):
            return fold(name), (in_brackets or last_word).strip()
    return whole, ""


def header_name(cell: str) -> str:
    """Returns a header folded, and without any unit."""
    return split_header(cell)[0]


def count_known_headers(cells: list[str]) -> int:
    """Returns how many of the cells are headers of some known table."""
    return sum(header_name(cell) in KNOWN_HEADERS for cell in cells if cell)


def is_number(text: str) -> bool:
    """Tells whether the text looks like a number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(text))


def title_in(cells: list[str]) -> str | None:
    """Returns what follows `TABLE:`, if the row starts with that."""
    match = _TITLE.fullmatch(next(filter(None, cells), ""))
    return match[1].strip('" ') if match else None


def spelt_out(sheet: str) -> str:
    """Returns the title for which a sheet's name stands, as far as the name tells."""
    return " ".join(_SHORTENED.get(word.casefold(), word) for word in sheet.replace("_", " ").split())


def header_in(cells: list[str], title: str, sheet: str = "") -> ExportHeader | None:
    """Returns the row as the header of the first known table that it and the title fit.

    Where the title is empty, the name of the sheet or the file is tried in its place, and then the headers alone.
    """
    if count_known_headers(cells) < 2:
        return None
    header = _first_fit(cells, title)
    named = _first_fit(cells, spelt_out(sheet)) if sheet and not title else None
    # A name says less than a title. It never changes one table of results into another, and nor is it trusted so far
    # that a fault in the table should stop an audit.
    if named and not (
        header and (header.known is named.known or header.known.kind in RESULTS or not named.known.title)
    ):
        return named._replace(is_optional=True)
    return header


def _first_fit(cells: list[str], title: str) -> ExportHeader | None:
    headers: dict[str, int] = {}
    for position, cell in enumerate(cells):
        headers.setdefault(header_name(cell), position)
    for known in KNOWN_TABLES:
        foreign = known.never if title else f"{known.never} {known.unlike}"
        if not _title_fits(known, title) or any(header in headers for header in foreign.split()):
            continue
        positions = _positions(known, headers)
        has_needed = all(column in positions for column in known.columns if column.needed)
        has_one = not known.one_of or any(column.name in known.one_of.split() for column in positions)
        if has_needed and has_one:
            return ExportHeader(known, cells, positions, is_optional=known.kind in SUPPLEMENTS)
    return None


def _title_fits(known: KnownTable, title: str) -> bool:
    return bool(re.search(known.title, fold(title))) if title else known.kind not in TITLE_NEEDED


def _positions(known: KnownTable, headers: dict[str, int]) -> dict[KnownColumn, int]:
    """Returns where each column is, by the best of its headers that the row has."""
    positions = {}
    for column in known.columns:
        if present := [header for header in column.headers if header in headers]:
            positions[column] = headers[present[0]]
    return positions


def is_forces_title(title: str) -> bool:
    """Tells whether the title is that of member forces, which must never be passed over unread."""
    return bool(_FORCES_TITLE.match(fold(title)))


def missing_force_columns(cells: list[str], title: str) -> list[str]:
    """Returns the columns that a header of member forces lacks, or none if the row does not look like one."""
    headers = set(map(header_name, cells))
    if title:
        looks_like_forces = is_forces_title(title)
    else:
        looks_like_forces = sum(name.lower() in headers for name in COMPONENTS) >= 4 and "link" not in headers
    if not looks_like_forces:
        return []

    def missing_from(known: KnownTable) -> list[str]:
        return [column.headers[0] for column in known.columns if column.needed and headers.isdisjoint(column.headers)]

    return min(map(missing_from, _MEMBER_FORCES), key=len) or list(COMPONENTS)


def is_units_row(cells: list[str], header: ExportHeader) -> bool:
    """Tells whether the row has no name under a column of text, and no number under a column of numbers."""
    for column, position in header.positions.items():
        cell = cells[position] if position < len(cells) else ""
        # A spring is read as text, though it has a unit.
        is_name = cell.casefold() not in NO_UNIT and not _SPRING_UNIT.fullmatch(cell)
        if is_name if column.dimension is None else is_number(cell):
            return False
    return True


def looks_like_units(cells: list[str]) -> bool:
    """Tells whether a row is the units of a table that is only counted, where nothing says which columns are text."""
    if any(map(is_number, cells)):
        return False
    return any(cell.casefold() in NO_UNIT or find_unit(cell) or not cells[0] for cell in cells if cell)
