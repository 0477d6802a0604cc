"""Doubts a bare number in a YAML file where a comment gives it another unit, as `M: -25  # tm` does."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from periksa.common.diagnostics import doubt
from periksa.common.numbers import bare_readings
from periksa.common.places import Source, Span
from periksa.design.typed.open_doubts import EntryDoubt
from periksa.design.typed.stated_units import StatedUnits, other_readings, stated_units
from periksa.design.typed.written_values import WrittenValue
from periksa.rulebook.types import Measure

_COMMENT = re.compile(r"^(.*?)(?<!\S)#(.*)", re.MULTILINE)


class UnitComment(NamedTuple):
    """A comment that names units, and the stretch of the file that it speaks of."""

    start: int
    end: int
    stated: StatedUnits


def unit_comments(source: Source) -> list[UnitComment]:
    """Returns the comments that name units. One beside a value speaks of its line, and any other of all below it."""
    found = []
    for line in _COMMENT.finditer(source.text) if source.has_lines and "#" in source.text else ():
        if stated := stated_units(line[2], Span(source, *line.span(2))):
            before = line[1].strip()
            if before and not before.endswith(":") and not stated.is_general:
                found.append(UnitComment(line.start(), line.end(), stated))
            elif before or stated.is_announced:
                found.append(UnitComment(line.start(), len(source.text), stated))
    return found


def doubt_commented(values: Iterable[WrittenValue], comments: list[UnitComment]) -> Iterator[EntryDoubt]:
    """Yields a doubt for each bare number that is plausible in the unit of the nearest comment on such a value."""
    if not comments:
        return
    starts = [each.start for each in comments]
    lasting = [each for each in comments if each.end == len(each.stated.span.source.text)]
    for name, keys, symbol, node in values:
        if not isinstance(symbol.type, Measure) or not (numbers := bare_readings(node.text)):
            continue
        at = node.span.start
        beside = comments[: bisect(starts, at)][-1:]
        for stated in (each.stated for each in (*beside, *reversed(lasting)) if each.start <= at < each.end):
            others = other_readings(stated, symbol, numbers)
            if others:
                yield EntryDoubt(
                    name,
                    doubt(
                        "typed.comment_unit",
                        node.span,
                        input=f"{'.'.join(keys)}: {node.text}",
                        own=symbol.unit.name,
                        unit=others[0].name,
                        line=stated.span.line,
                    ),
                )
            if others is not None:
                break
