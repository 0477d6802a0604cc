"""Carries an amended tree back into the YAML that it was read from, and leaves every other character as it was."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ruamel.yaml import YAML, events

from periksa.common.diagnostics import Problems
from periksa.common.places import Source, Span
from periksa.design.tree import Entry, Mapping, Node, Scalar, Sequence
from periksa.design.yaml.reading import read_yaml
from periksa.design.yaml.writing import one_line


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


class _Extent(NamedTuple):
    """Of a mapping or a list, whose span in the tree is only where it starts."""

    last: int  # the end of its last value
    end: int
    indent: int | None  # of its keys; None within brackets
    is_empty: bool


def edited(source: Source, amend: Callable[[Node], Node]) -> str:
    """A value that an alias repeats is first written out there, so that a change reaches only the one it is for."""
    document = _Document(source)
    touched = set(_touched(document.root, amend(document.root)))
    repeats = [
        _Edit(start, end, one_line(node)) for start, end, node in document.aliases if not touched.isdisjoint(_all(node))
    ]
    if repeats:
        document = _Document(Source(source.name, _applied(source.text, repeats)))
    return _applied(document.text, list(document.edits(document.root, amend(document.root))))


class _Document:
    def __init__(self, source: Source) -> None:
        self.text = source.text
        self.root = read_yaml(Span(source, 0, len(source.text)), Problems())
        self._extents: dict[tuple[type, int], _Extent] = {}
        self.aliases: list[tuple[int, int, Node]] = []
        nodes = {(type(node), node.span.start): node for node in _all(self.root)}
        self._scan(nodes)

    def _scan(self, nodes: dict[tuple[type, int], Node]) -> None:
        anchors: dict[str, Node | None] = {}
        opened: list[list[Any]] = []  # each with its kind, its event and its first child's
        last = 0
        for event in YAML(typ="safe", pure=True).parse(self.text):
            start, end = event.start_mark.index, event.end_mark.index
            if isinstance(event, events.NodeEvent) and opened and len(opened[-1]) == 2:
                opened[-1].append(event)
            if isinstance(event, events.AliasEvent):
                last = end
                self.aliases += [(start, end, node)] if (node := anchors.get(event.anchor)) else []
            elif isinstance(event, events.NodeEvent):
                kind = _KINDS[type(event)]
                anchors[event.anchor] = nodes.get((kind, start))
                opened += [[kind, event]] if kind is not Scalar else []
                last = end if kind is not Scalar else len(self.text[:end].rstrip())
            elif isinstance(event, events.CollectionEndEvent):
                kind, opening, *first = opened.pop()
                indent = None if opening.flow_style else first[0].start_mark.column
                extent = _Extent(last, end if opening.flow_style else last, indent, not first)
                self._extents[kind, opening.start_mark.index], last = extent, extent.end

    def edits(self, old: Node, new: Node, key: Scalar | None = None) -> Iterator[_Edit]:
        if old is new:
            return
        if isinstance(old, Mapping) and isinstance(new, Mapping):
            for (own_key, was), (_, now) in zip(old.entries, new.entries, strict=False):
                yield from self.edits(was, now, own_key)
            yield self._added(old, new.entries[len(old.entries) :])
        elif isinstance(old, Sequence) and isinstance(new, Sequence) and len(old.items) == len(new.items):
            for was, now in zip(old.items, new.items, strict=True):
                yield from self.edits(was, now)
        elif isinstance(old, Scalar) and (old.text or not key):
            yield _Edit(old.span.start, len(self.text[: old.span.end].rstrip()), one_line(new))
        else:
            assert key
            end = old.span.end if isinstance(old, Scalar) else self._extents[type(old), old.span.start].end
            yield _Edit(key.span.end, end, f": {one_line(new)}")

    def _added(self, mapping: Mapping, entries: list[Entry]) -> _Edit:
        last, _, indent, is_empty = self._extents[Mapping, mapping.span.start]
        pairs = [f"{one_line(key)}: {one_line(value)}" for key, value in entries]
        if indent is None:
            return _Edit(last, last, ", ".join(pairs if is_empty else ["", *pairs]))
        line_end = (self.text + "\n").index("\n", last)
        return _Edit(line_end, line_end, "".join(f"\n{' ' * indent}{pair}" for pair in pairs))


_KINDS: dict[type, type] = {
    events.ScalarEvent: Scalar,
    events.MappingStartEvent: Mapping,
    events.SequenceStartEvent: Sequence,
}


def _children(node: Node) -> list[Node]:
    if isinstance(node, Mapping):
        return [entry.value for entry in node.entries]
    return node.items if isinstance(node, Sequence) else []


def _all(node: Node) -> Iterator[Node]:
    yield node
    for child in _children(node):
        yield from _all(child)


def _touched(old: Node, new: Node) -> Iterator[Node]:
    if old is not new:
        yield old
        if type(old) is not type(new):
            yield from _all(old)
        for was, now in zip(_children(old), _children(new), strict=False):
            yield from _touched(was, now)


def _applied(text: str, edits: list[_Edit]) -> str:
    """Edits at one place stay in the order in which they were made, which is the innermost first."""
    pieces, done = [], 0
    for start, end, new in sorted(edits, key=lambda edit: edit.start):
        pieces += [text[done:start], new]
        done = max(done, end)
    return "".join([*pieces, text[done:]])
