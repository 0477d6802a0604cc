"""Calls the mechanics once for each distinct section, however many members and force rows share it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows
from periksa.common.messages import Message
from periksa.design.tables import Catalogue
from periksa.engine.columns import Cause, Column, Columns, Reason, caused, merged
from periksa.mechanics.faults import SectionFault
from periksa.rulebook.functions.signature import SectionFunction
from periksa.rulebook.records import RECORDS
from periksa.rulebook.types import FLAG, NONE, Record, Type, Words

_BEYOND, _UNVERIFIED = Message("mechanics.beyond_section"), Message("mechanics.unverified")


def solve(
    function: SectionFunction, arguments: Sequence[Column], columns: Columns, solved: dict[int, Any], says_why: bool
) -> Column:
    """Returns a section function's value on each row. A row that it refuses or cannot solve is an error.

    `solved` keeps each section's solution for the other functions that take their result from it. With `says_why`,
    each error holds its reason.
    """
    catalogue = columns.tables.catalogue
    named = dict(zip(function.parameters, arguments, strict=True))
    fixed = {name: column for name, column in named.items() if name not in function.per_row}
    fixed_kind = columns.common(column.kind for column in fixed.values())
    kind = columns.common(column.kind for column in arguments)
    per_section = {name: columns.at(column, fixed_kind) for name, column in fixed.items()}
    per_row = {name: columns.at(named[name], kind) for name in function.per_row}

    sections, samples = _distinct(list(per_section.values()), len(columns.tables[fixed_kind]))
    sections = columns.lift(sections, fixed_kind, kind)
    for given in per_row.values():
        sections = np.where(np.isnan(given), -1, sections)

    def passed(section: int, rows: Rows) -> list[Any]:
        return [
            per_row[name][rows] if name in per_row else decoded(per_section[name][samples[section]], of, catalogue)
            for name, of in function.parameters.items()
        ]

    values = np.full(len(sections), np.nan)
    refusals: dict[int, Message] = {}
    for section, rows in _grouped(sections, len(samples)):
        if section not in solved:
            try:
                solved[section] = function.compute(*passed(section, rows))
            except SectionFault as fault:
                refusals[section] = fault.message
                continue
        result = getattr(solved[section], function.output) if function.output else solved[section]
        if isinstance(function.result, Record):
            result = NONE if result is None else catalogue.code(result)
        values[rows] = result

    failed = ~np.isfinite(values) & (sections >= 0)
    values[failed] = np.nan
    by_reason: dict[Message | None, Mask] = defaultdict(lambda: np.zeros(len(values), np.bool_))
    if not says_why:
        by_reason[None] = failed
    elif failed.any():
        for section, rows in _grouped(np.where(failed, sections, -1), len(samples)):
            if section in refusals:
                by_reason[refusals[section]][rows] = True
                continue
            beyond = np.zeros(len(rows), np.bool_)
            if function.is_beyond:
                beyond = function.is_beyond(*passed(section, rows))
            by_reason[_BEYOND][rows[beyond]] = True
            by_reason[_UNVERIFIED][rows[~beyond]] = True
    errors = (caused(Cause(Reason.ERROR, None, "section", why), kind, mask) for why, mask in by_reason.items())
    return Column(kind, values, merged(*(argument.causes for argument in arguments), *errors))


def decoded(value: float, of: Type, catalogue: Catalogue) -> Any:
    """Returns the object, flag or number that a value in a column stands for."""
    if isinstance(of, Record) and value == NONE:
        return RECORDS[of.name].empty
    if isinstance(of, Record | Words):
        return catalogue[value]
    return bool(value) if of == FLAG else float(value)


def _distinct(arguments: list[Floats], size: int) -> tuple[Rows, Rows]:
    """Returns a number for each row's set of arguments (-1 if one is unknown), and a sample row of each set."""
    key, unknown = np.zeros(size, np.intp), np.zeros(size, np.bool_)
    samples = np.zeros(min(size, 1), np.intp)
    for values in arguments:
        unknown |= np.isnan(values)
        # Most arguments add nothing to those before them, and sorting is the costly part.
        if not (values == values[samples][key]).all():
            levels, level = np.unique(values, return_inverse=True)
            _, samples, key = np.unique(key * len(levels) + level, return_index=True, return_inverse=True)
    return np.where(unknown, -1, key), samples


def _grouped(sections: Rows, count: int) -> Iterator[tuple[int, Rows]]:
    """Yields each section that has rows, with those rows."""
    # numpy sorts 16-bit integers in linear time.
    order = np.argsort(sections.astype(np.int16) if count < 2**15 else sections, kind="stable")
    ends = np.cumsum(np.bincount(sections + 1, minlength=count + 1))
    for section in np.flatnonzero(np.diff(ends)).tolist():
        yield section, order[ends[section] : ends[section + 1]]
