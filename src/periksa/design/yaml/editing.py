"""Carries an amended tree back into the YAML that it was read from, and leaves every other character as it was."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ruamel.yaml import events

from periksa.common.diagnostics import Problems
from periksa.common.places import Source, Span
from periksa.design.tree import Entry, Mapping, Node, Scalar, Sequence
from periksa.design.yaml.parsing import yaml_events
from periksa.design.yaml.reading import read_yaml
from periksa.design.yaml.writing import one_line

_NODE_TYPES: dict[type, type] = {
    events.ScalarEvent: Scalar,
    events.MappingStartEvent: Mapping,
    events.SequenceStartEvent: Sequence,
}


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


class _Extent(NamedTuple):
    """How far a mapping or a list reaches. Its span in the tree is only where it starts."""

    last: int  # the end of its last value
    end: int
    indent: int | None  # of its keys; None within brackets
    is_empty: bool


@dataclass
class _Opened:
    """A mapping or a list whose end is still to come."""

    node_type: type
    event: Any
    first_child: Any = None  # its event


def edited(source: Source, amend: Callable[[Node], Node]) -> str:
    """Returns the text with the changes that `amend` makes to its tree.

    A value that an alias repeats is first written out there, so that a change reaches only the one it is for.
    """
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
        whole = Span(source, 0, len(source.text))
        self.root = read_yaml(whole, Problems())
        self._extents: dict[tuple[type, int], _Extent] = {}
        self.aliases: list[tuple[int, int, Node]] = []
        self._scan(whole)

    def _scan(self, whole: Span) -> None:
        """Finds the aliases, and the extent of each mapping and list."""
        nodes = {(type(node), node.span.start): node for node in _all(self.root)}
        anchors: dict[str, Node | None] = {}
        opened: list[_Opened] = []
        last = 0
        for event in yaml_events(whole):
            start, end = event.start_mark.index, event.end_mark.index
            if isinstance(event, events.NodeEvent) and opened and opened[-1].first_child is None:
                opened[-1].first_child = event
            if isinstance(event, events.AliasEvent):
                last = end
                if node := anchors.get(event.anchor):
                    self.aliases.append((start, end, node))
            elif isinstance(event, events.NodeEvent):
                node_type = _NODE_TYPES[type(event)]
                anchors[event.anchor] = nodes.get((node_type, start))
                if node_type is Scalar:
                    last = len(self.text[:end].rstrip())
                else:
                    last = end
                    opened.append(_Opened(node_type, event))
            elif isinstance(event, events.CollectionEndEvent):
                closed = opened.pop()
                if closed.event.flow_style:
                    extent = _Extent(last, end, indent=None, is_empty=closed.first_child is None)
                else:
                    extent = _Extent(last, last, indent=closed.first_child.start_mark.column, is_empty=False)
                self._extents[closed.node_type, closed.event.start_mark.index] = extent
                last = extent.end

    def edits(self, old: Node, new: Node, key: Scalar | None = None) -> Iterator[_Edit]:
        """Yields the edits that turn the text of `old` into that of `new`."""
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


def _children(node: Node) -> list[Node]:
    if isinstance(node, Mapping):
        return [entry.value for entry in node.entries]
    return node.items if isinstance(node, Sequence) else []


def _all(node: Node) -> Iterator[Node]:
    yield node
    for child in _children(node):
        yield from _all(child)


def _touched(old: Node, new: Node) -> Iterator[Node]:
    """Yields the nodes of the old tree that the new one does not share."""
    if old is not new:
        yield old
        if type(old) is not type(new):
            yield from _all(old)
        for was, now in zip(_children(old), _children(new), strict=False):
            yield from _touched(was, now)


def _applied(text: str, edits: list[_Edit]) -> str:
    """Returns the edited text. Edits at one place stay in the order that they were made in, the innermost first."""
    pieces = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit.start):
        pieces += [text[done:start], new]
        done = max(done, end)
    return "".join([*pieces, text[done:]])
