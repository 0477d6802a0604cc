"""The design sheet: a key and its value on each row, with dots between nested keys, as in `analysis.files`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from periksa.common.diagnostics import Problems
from periksa.design.form_fields import FormField, Keys, common_fields
from periksa.design.header import DEFAULTS, HEADER_KEYS
from periksa.design.tree import Node, Sequence
from periksa.design.values import folded
from periksa.design.workbook.cells import Cell, Grid
from periksa.design.workbook.headings import split_unit
from periksa.design.workbook.tree_builder import TreeBranch
from periksa.design.workbook.words import is_comment, joined, known, phrases
from periksa.rulebook.book import Book

_KEY = re.compile(r'"([^"]*)"|([^.]+)')
_HOLDS_VALUE = re.compile(r"^[-+]?[0-9]|[=:]\s*\S")  # `fc = 25` in one cell is no key that was left blank


class Setting(NamedTuple):
    keys: Keys
    unit: str
    cells: list[Cell]


def read_settings(grid: Grid, skipped: list[Cell]) -> Iterator[Setting]:
    start = next((index for index, row in grid.rows.items() if _is_heading(list(row.values()))), -1)
    left_out = {
        column: cell
        for column, cell in grid.rows.get(start, {}).items()
        if is_comment(cell.text) or joined(cell.text).casefold() in known("remark")
    }
    skipped += left_out.values()
    keys = [column for column, cell in grid.rows.get(start, {}).items() if joined(cell.text).casefold() in known("key")]
    leftmost = min(map(min, grid.rows.values()))
    for index, row in grid.rows.items():
        columns = sorted(row.keys() - left_out.keys(), key=lambda column: (column not in keys, column))
        cells = list(dict.fromkeys(row[column] for column in columns if row[column].text != ":"))
        values = [cell for cell in cells[1:] if not cell.is_dash]
        if not cells:
            continue
        is_stray = index < start or columns[0] != (keys[0] if keys else leftmost) or _HOLDS_VALUE.search(cells[0].text)
        if index == start:
            skipped += (cell for cell in cells if joined(cell.text).casefold() not in known("key", "value"))
        elif is_comment(cells[0].text) or (is_stray and not values):
            skipped.append(cells[0])
        elif values:
            name = cells[0].word().text.rstrip(": ")
            name, unit = (name, "") if name.endswith('"') else split_unit(name)
            first, *rest = [quoted or plain.strip() for quoted, plain in _KEY.findall(name)] or [name]
            proper = (key for key, spellings in phrases()["keys"].items() if first.casefold() in (key, *spellings))
            yield Setting(
                (next(proper, first.casefold() if first.casefold() in HEADER_KEYS else first), *rest), unit, values
            )


def _is_heading(cells: list[Cell]) -> bool:
    words = {joined(cell.text).casefold() for cell in cells}
    return bool(words & known("key") and words & known("value"))


def enter_settings(settings: list[Setting], root: TreeBranch, book: Book | None, problems: Problems) -> None:
    """A key that is repeated, or has several values beside it, holds a list."""
    inputs = common_fields(book) if book else []
    values: dict[Keys, list[Node]] = {}
    for written, unit, cells in settings:
        keys, field = _resolved(written, inputs)
        for cell in cells:
            with problems.caught():
                if field and field.is_measure:
                    node: Node = cell.figure(unit)
                else:
                    node = cell.word() if keys == ("project",) else cell.nested(problems)
                values.setdefault(keys, []).append(node)
    for keys, nodes in values.items():
        with problems.caught():
            root.put(keys, nodes[0] if len(nodes) == 1 else Sequence(nodes[0].span, nodes))


def input_named(name: str, inputs: list[FormField]) -> FormField | None:
    spellings = [(s, field) for field in inputs for s in (field.name, *field.steps[0].slot.aliases)]
    exact = (field for spelling, field in spellings if spelling == name)
    alike = (field for spelling, field in spellings if len(name) > 1 and folded(spelling) == folded(name))
    return next(exact, None) or next(alike, None)


def _resolved(keys: Keys, inputs: list[FormField]) -> tuple[Keys, FormField | None]:
    """An input on its own, such as `fc`, is a default."""
    if keys[0] == DEFAULTS:
        return keys, input_named(keys[-1], inputs)
    if len(keys) > 1 or keys[0] in (*HEADER_KEYS, *phrases()["keys"]) or not (field := input_named(keys[0], inputs)):
        return keys, None
    is_shared = field.symbol and field.symbol.input and field.symbol.input.shared
    return (field.keys if is_shared else (DEFAULTS, *field.keys)), field
