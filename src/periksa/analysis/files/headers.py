"""Recognising title, header and units rows."""

import re
from functools import lru_cache
from typing import NamedTuple

from periksa.analysis.files.known_tables import (
    COMPONENTS,
    KNOWN_HEADERS,
    LAYOUTS,
    RESULTS,
    TITLE_NEEDED,
    KnownColumn,
    KnownTable,
)
from periksa.common.units import find_unit

NO_UNIT = frozenset({"", "-", "text", "yes/no", "unitless"})
_TITLE = re.compile(r"table\s*:\s*(.*)", re.IGNORECASE | re.DOTALL)
_WITH_UNIT = re.compile(r"(.*?)(?:\s*[(\[]([^()\[\]]+)[)\]]|\s(\S+))", re.DOTALL)
_NUMBER = re.compile(r"[-+−]?[.,]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?")


class ExportHeader(NamedTuple):
    layout: KnownTable
    cells: list[str]
    columns: dict[KnownColumn, int]


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    # `Drift/` holds 1/389 beside `Drift`, and must not be taken for it.
    return re.sub(r"[^a-z0-9]", "", re.sub(r"/\s*$", "per", text.casefold()))


@lru_cache(maxsize=4096)
def split_header(cell: str) -> tuple[str, str]:
    """A folded header and the unit written in it, as in `M3 (kN-m)`."""
    if len(cell) > 80:
        return "", ""
    if (whole := fold(cell)) not in KNOWN_HEADERS and (match := _WITH_UNIT.fullmatch(cell)):
        name, unit = fold(match[1]), match[2] or match[3]
        if name in KNOWN_HEADERS and (match[2] or find_unit(unit)):
            return name, unit.strip()
    return whole, ""


def known_headers(cells: list[str]) -> int:
    return sum(split_header(cell)[0] in KNOWN_HEADERS for cell in cells if cell)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def title_in(cells: list[str]) -> str | None:
    match = _TITLE.fullmatch(next(filter(None, cells), ""))
    return match[1].strip('" ') if match else None


def heading_in(cells: list[str], title: str) -> ExportHeader | None:
    if known_headers(cells) < 2:
        return None
    positions: dict[str, int] = {}
    for position, cell in enumerate(cells):
        positions.setdefault(split_header(cell)[0], position)
    for layout in LAYOUTS:
        titled = re.search(layout.title, fold(title)) if title else layout.kind not in TITLE_NEEDED
        if not titled or any(header in positions for header in layout.never.split()):
            continue
        columns = {
            field: positions[header]
            for field in layout.fields
            for header in reversed(field.headers)
            if header in positions
        }
        has_one = not layout.one_of or any(field.name in layout.one_of.split() for field in columns)
        if has_one and all(field in columns for field in layout.fields if field.needed):
            return ExportHeader(layout, cells, columns)
    return None


def is_forces_title(title: str) -> bool:
    return bool(re.match(r"(element|design)forces(beam|column|frame)|(beam|column|pier)forces", fold(title)))


def lacking(cells: list[str], title: str) -> list[str]:
    """The columns that a table of member forces lacks; none if it does not look like one."""
    headers = {split_header(cell)[0] for cell in cells}
    if title:
        suspect = is_forces_title(title)
    else:
        suspect = sum(name.lower() in headers for name in COMPONENTS) >= 4 and "link" not in headers
    if not suspect:
        return []
    gaps = (
        [field.headers[0] for field in layout.fields if field.needed and headers.isdisjoint(field.headers)]
        for layout in LAYOUTS
        if layout.kind in RESULTS and "M3" in layout.one_of
    )
    return min(gaps, key=len) or list(COMPONENTS)


def is_units_row(cells: list[str], heading: ExportHeader) -> bool:
    held = [(field, cells[column]) for field, column in heading.columns.items() if column < len(cells)]
    return all(cell.casefold() in NO_UNIT if field.dimension is None else not is_number(cell) for field, cell in held)


def looks_like_units(cells: list[str]) -> bool:
    """For a table that is only counted, where nothing says which columns hold text."""
    return not any(map(is_number, cells)) and any(
        cell and (cell.casefold() in NO_UNIT or find_unit(cell) or not cells[0]) for cell in cells
    )
