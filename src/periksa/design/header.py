"""The keys at the top of a design that say how to read the rest."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from periksa.common.diagnostics import Problems, error
from periksa.common.messages import quoted
from periksa.common.numbers import mark_called
from periksa.design.tree import Entry, Mapping, Node, Scalar, is_blank, scalars
from periksa.rulebook.locations import Wanted

FORMAT = 1
DEFAULTS = "defaults"
HEADER_KEYS = ("format", "project", "standards", "decimal")


class Header(NamedTuple):
    project: str
    standards: list[Wanted]
    decimal_mark: str | None


def top_level(root: Node, problems: Problems) -> dict[str, Entry]:
    if not isinstance(root, Mapping):
        cause = "is empty" if is_blank(root) else "is not a design"
        raise error(f"{root.span.source.name} {cause}", help="a design starts with `format: 1` and `standards: [...]`")
    entries: dict[str, Entry] = {}
    for entry in root.entries:
        if (first := entries.setdefault(entry.key.text.casefold(), entry)) is not entry:
            problems.add(
                f"{quoted(entry.key.text)} is given twice", entry.key.span, "keep one", ("here", first.key.span)
            )
    return entries


def read_header(entries: dict[str, Entry], problems: Problems) -> Header:
    def text(key: str) -> str:
        node = entries[key].value if key in entries else None
        if node and not isinstance(node, Scalar):
            problems.add(f"`{key}` must be one value", node.span, "put it in quotes")
        return node.text if isinstance(node, Scalar) else ""

    if text("format") not in ("", str(FORMAT)):
        help = (
            "upgrade Periksa" if text("format").isdecimal() and text("format") != "0" else f"write `format: {FORMAT}`"
        )
        raise error(f"this version of Periksa reads format {FORMAT} only", entries["format"].value.span, help)
    mark = None
    with problems.caught():
        mark = mark_called(word, entries["decimal"].value.span) if (word := text("decimal")) else None
    standards = list(_standards(entries["standards"].value)) if "standards" in entries else []
    return Header(text("project"), standards, mark)


def _standards(node: Node) -> Iterator[Wanted]:
    for scalar in scalars(node):
        yield from (Wanted(name.strip(), scalar.span) for name in re.split("[,;]", scalar.text) if name.strip())
