"""Keeps a reader's doubts in the design's tree, under `open_doubts`, so that a file written from the tree has them too.

A struck-out cell, say, is plain text once it is written as YAML. Only its line under this key still tells of it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

from periksa.common.diagnostics import Diagnostic, Problems, Severity
from periksa.common.messages import Message
from periksa.common.places import Span
from periksa.design.tree import Entry, Scalar, Sequence, is_blank, items, text_of

OPEN_DOUBTS = "open_doubts"
_BETWEEN = " | "


class EntryDoubt(NamedTuple):
    """A doubt on what the design writes under one name: an element, a type, or `building`."""

    name: str
    diagnostic: Diagnostic


@dataclass(eq=False)
class _Line(Scalar):
    """A line under `open_doubts` that was made in this reading, and so still has its doubt in full."""

    raised: EntryDoubt


class _Carried(Message):
    """A doubt from an earlier file. It keeps its code, so that the same acceptance settles it."""

    def worded(self, language: str) -> str:
        return Message("typed.carried", origin=self.values["input"]).worded(language)

    def fix(self, language: str) -> str:
        return Message("typed.carried", origin=self.values["input"]).fix(language)


def with_open_doubts(entries: dict[str, Entry], doubts: Iterable[EntryDoubt]) -> dict[str, Entry]:
    """Returns the entries at the top of a design, with a line for each of these doubts."""
    if not (lines := list(map(_line, doubts))):
        return entries
    earlier = items(entries[OPEN_DOUBTS].value) if OPEN_DOUBTS in entries else []
    span = lines[0].span
    return entries | {OPEN_DOUBTS: Entry(Scalar(span, OPEN_DOUBTS), Sequence(span, [*earlier, *lines]))}


def read_open_doubts(entries: dict[str, Entry], problems: Problems) -> Iterator[EntryDoubt]:
    """Yields the doubt that each line stands for."""
    for line in items(entries[OPEN_DOUBTS].value) if OPEN_DOUBTS in entries else ():
        parts = text_of(line).rsplit(_BETWEEN, 2)
        if isinstance(line, _Line):
            yield line.raised
        elif len(parts) == 3:
            name, code, origin = parts
            yield EntryDoubt(name, Diagnostic(_Carried(code, input=origin), line.span, severity=Severity.DOUBT))
        elif not is_blank(line):
            problems.add("typed.not_a_doubt", line.span)


def _line(raised: EntryDoubt) -> _Line:
    span = raised.diagnostic.where
    assert isinstance(span, Span)
    place = span.place
    within = f" {place.sheet}!{place.cell or ''}" if place.sheet is not None else f":{place.line}"
    origin = f"{PurePath(place.file).name}{within}".replace("|", "/")
    return _Line(span, _BETWEEN.join((raised.name, raised.diagnostic.code, origin)), raised)
