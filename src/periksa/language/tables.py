"""Unfolds a table into the piecewise formula that it abbreviates, so that look-ups need no evaluator of their own."""

import re
from itertools import pairwise, product
from typing import NamedTuple

from periksa.common.diagnostics import FIRST_HERE, error
from periksa.common.places import Span
from periksa.common.units import RULE_UNIT_PATTERN, unit
from periksa.language.expressions import Binary, Cases, Compare, Expr, Is, Logic, Name, Number, Word

_NUMBER = re.compile(rf"(-?[0-9]{{1,15}}(?:\.[0-9]+)?) *({RULE_UNIT_PATTERN})?")
_WORD = re.compile(r"[A-Za-z]\w*")
_CELL = re.compile(r"\|[ \t]*([^|]*)")
_MOST_CELLS = 2000


class Axis(NamedTuple):
    """A `by` line of a table: the value that its keys are compared with."""

    subject: Expr
    ends: str | None  # "held" or "refused" where the axis is interpolated


class _Stretch(NamedTuple):
    """A part of an axis: when it is met, and the one key or two neighbouring keys that give its value."""

    conditions: tuple[Expr, ...]
    positions: tuple[int, ...]
    keys: tuple[Number, ...] = ()


def unfold(axes: list[Axis], rows: list[Span]) -> Expr:
    """Returns the piecewise formula that a table stands for: a branch for each cell, and for each stretch between."""
    header, body = _header_and_body(axes, rows)
    whole = rows[0].to(rows[-1])
    down = _stretches(axes[0], [cells[0] for cells in body])
    across = _stretches(axes[1], header) if header else [_Stretch((), (0,))]
    values, conditions = [], []
    for row_stretch, column_stretch in product(down, across):
        along_rows = []
        for position in row_stretch.positions:
            _, *cells = body[position]
            neighbours = [_value(cells[column]) for column in column_stretch.positions]
            along_rows.append(_between(axes[-1], column_stretch, neighbours))
        values.append(_between(axes[0], row_stretch, along_rows))
        terms = row_stretch.conditions + column_stretch.conditions
        conditions.append(terms[0] if len(terms) == 1 else Logic(whole, "and", terms))
    return Cases(whole, (*values, Name(whole, "undefined")), tuple(conditions))


def _header_and_body(axes: list[Axis], rows: list[Span]) -> tuple[list[Span], list[list[Span]]]:
    """Returns the keys of the columns, if the table has two axes, and the rows below them, each with its key first."""
    if len(axes) > 2:
        raise error("syntax.table.too_many_axes", axes[2].subject.span)
    grid = [_cells(row) for row in rows]
    if sum(map(len, grid)) > _MOST_CELLS:
        raise error("syntax.table.too_large", rows[0], most=_MOST_CELLS)
    has_header = len(axes) == 2
    width = max(2, len(grid[0])) if has_header else 2
    for row, cells in zip(rows, grid, strict=True):
        if len(cells) != width:
            raise error("syntax.table.uneven_row", row, count=len(cells), width=width)
    if not has_header:
        return [], grid
    (_corner, *header), *body = grid
    if not body:
        raise error("syntax.table.no_rows", rows[0])
    return header, body


def _cells(row: Span) -> list[Span]:
    cells = []
    for cell in _CELL.finditer(row.text.rstrip().removesuffix("|")):
        start = row.start + cell.start(1)
        cells.append(Span(row.source, start, start + len(cell[1].rstrip())))
    return cells


def _value(cell: Span) -> Expr:
    if cell.text == "-":
        return Name(cell, "undefined")
    if cell.text in ("true", "false"):
        return Name(cell, cell.text)
    return Word(cell, cell.text) if _WORD.fullmatch(cell.text) else _number(cell)


def _number(cell: Span) -> Number:
    if not (match := _NUMBER.fullmatch(cell.text)):
        raise error("syntax.table.not_a_number", cell, text=cell.text)
    return Number(cell, match[1], unit(match[2] or ""))


def _stretches(axis: Axis, keys: list[Span]) -> list[_Stretch]:
    if axis.ends:
        return _interpolated(axis, [_number(key) for key in keys])
    seen: dict[str, Span] = {}
    stretches = []
    for position, key in enumerate(keys):
        words = [word.strip() for word in key.text.split(",")]
        for word in words:
            if word in seen:
                raise error("syntax.table.key_twice", key, key=word, related=[(FIRST_HERE, seen[word])])
            seen[word] = key
        test: Expr
        if all(map(_WORD.fullmatch, words)):
            test = Is(key, axis.subject, tuple(Name(key, word) for word in words))
        else:
            test = Compare(key, "==", axis.subject, _number(key))
        stretches.append(_Stretch((test,), (position,)))
    return stretches


def _interpolated(axis: Axis, keys: list[Number]) -> list[_Stretch]:
    def test(operator: str, key: Number) -> Expr:
        return Compare(key.span, operator, axis.subject, key)

    held = axis.ends == "held"
    stretches = [_Stretch((test("<=" if held else "==", keys[0]),), (0,))]
    for position, (low, high) in enumerate(pairwise(keys)):
        if high.value <= low.value:
            raise error("syntax.table.keys_fall", high.span)
        stretches.append(_Stretch((test(">", low), test("<", high)), (position, position + 1), (low, high)))
        beyond = held and high is keys[-1]
        stretches.append(_Stretch((test(">=" if beyond else "==", high),), (position + 1,)))
    return stretches


def _between(axis: Axis, stretch: _Stretch, values: list[Expr]) -> Expr:
    """Returns the one value of a stretch, or the straight line between its two."""
    if not stretch.keys:
        return values[0]
    if gaps := [value for value in values if isinstance(value, Name) and value.text == "undefined"]:
        return gaps[0]
    x0, x1 = stretch.keys
    y0, y1 = values
    span = y0.span
    rise = Binary(span, "*", Binary(span, "-", y1, y0), Binary(span, "-", axis.subject, x0))
    return Binary(span, "+", y0, Binary(span, "/", rise, Binary(span, "-", x1, x0)))
