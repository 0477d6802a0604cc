"""A table is a piecewise formula in a compact form. Unfolding it gives look-ups one evaluator and one trace."""

import re
from itertools import pairwise, product
from typing import NamedTuple

from periksa.common.diagnostics import error
from periksa.common.messages import quoted
from periksa.common.places import Span
from periksa.common.units import RULE_UNIT_PATTERN, unit
from periksa.language.expressions import Binary, Cases, Compare, Expr, Is, Logic, Name, Number, Word

_NUMBER = re.compile(rf"(-?[0-9]{{1,15}}(?:\.[0-9]+)?) *({RULE_UNIT_PATTERN})?")
_WORD = re.compile(r"[A-Za-z]\w*")
_MOST_CELLS = 2000


class Axis(NamedTuple):
    subject: Expr
    ends: str | None  # "held" or "refused" where the axis is interpolated


class _Stretch(NamedTuple):
    """A part of an axis: when it is met, and the one key or two neighbouring keys that give its value."""

    conditions: tuple[Expr, ...]
    positions: tuple[int, ...]
    keys: tuple[Number, ...] = ()


def unfold(axes: list[Axis], rows: list[Span]) -> Expr:
    grid = [_cells(row) for row in rows]
    whole = rows[0].to(rows[-1])
    if len(axes) > 2:
        raise error("a table has one or two `by` lines", axes[2].subject.span, "split it into several tables")
    if sum(map(len, grid)) > _MOST_CELLS:
        raise error(f"this table has more than {_MOST_CELLS} cells", rows[0], "split it into several tables")
    width = max(2, len(grid[0])) if len(axes) == 2 else 2
    for row, cells in zip(rows, grid, strict=True):
        if len(cells) != width:
            raise error(f"this row has {len(cells)} cells, not {width}", row, "write `-` where there is no value")
    header, body = (grid[0][1:], grid[1:]) if len(axes) == 2 else ([], grid)
    if not body:
        raise error("this table has a header and no rows", rows[0], "add a row for each key of the first `by`")

    down = _stretches(axes[0], [cells[0] for cells in body])
    across = _stretches(axes[1], header) if header else [_Stretch((), (0,))]
    values, conditions = [], []
    for row_stretch, column_stretch in product(down, across):
        along_rows = [
            _between(axes[-1], column_stretch, [_value(body[i][j + 1]) for j in column_stretch.positions])
            for i in row_stretch.positions
        ]
        values.append(_between(axes[0], row_stretch, along_rows))
        terms = row_stretch.conditions + column_stretch.conditions
        conditions.append(terms[0] if len(terms) == 1 else Logic(whole, "and", terms))
    return Cases(whole, (*values, Name(whole, "undefined")), tuple(conditions))


def _cells(row: Span) -> list[Span]:
    cells = re.finditer(r"\|[ \t]*([^|]*)", row.text.rstrip().removesuffix("|"))
    starts = ((row.start + cell.start(1), cell[1].rstrip()) for cell in cells)
    return [Span(row.source, start, start + len(text)) for start, text in starts]


def _value(cell: Span) -> Expr:
    if cell.text == "-":
        return Name(cell, "undefined")
    if cell.text in ("true", "false"):
        return Name(cell, cell.text)
    return Word(cell, cell.text) if _WORD.fullmatch(cell.text) else _number(cell)


def _number(cell: Span) -> Number:
    if not (match := _NUMBER.fullmatch(cell.text)):
        raise error(f"{quoted(cell.text)} is not a number", cell, "write it like `0.85` or `40 mm`, or `-` for a gap")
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
                raise error(f"the key `{word}` is in this table twice", key, "remove one", ("first here", seen[word]))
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
            raise error("the keys of an interpolated table must rise", high.span, "put them in ascending order")
        stretches.append(_Stretch((test(">", low), test("<", high)), (position, position + 1), (low, high)))
        beyond = held and high is keys[-1]
        stretches.append(_Stretch((test(">=" if beyond else "==", high),), (position + 1,)))
    return stretches


def _between(axis: Axis, stretch: _Stretch, values: list[Expr]) -> Expr:
    if not stretch.keys:
        return values[0]
    (x0, x1), (y0, y1), span = stretch.keys, values, values[0].span
    if gaps := [value for value in values if isinstance(value, Name) and value.text == "undefined"]:
        return gaps[0]
    rise = Binary(span, "*", Binary(span, "-", y1, y0), Binary(span, "-", axis.subject, x0))
    return Binary(span, "+", y0, Binary(span, "/", rise, Binary(span, "-", x1, x0)))
