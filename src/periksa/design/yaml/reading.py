"""Reads YAML into a tree. It works on the parser's events, so that `18.10` stays text and no tag is ever run."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ruamel.yaml import events

from periksa.common.diagnostics import FIRST_HERE, Problems, error
from periksa.common.places import Span
from periksa.design.tree import Entry, Mapping, Node, Scalar, Sequence, is_blank, items
from periksa.design.yaml.parsing import help_with_path, yaml_events

MOST_BYTES = 2_000_000
MOST_DEPTH = 20
MOST_REPEATED = 200_000  # values that aliases stand for, all told
_FILE_NAME = re.compile(r"\.(?:xls[xmb]?|csv|txt|e2k|s2k|\$et|\$2k)$", re.IGNORECASE)
_NULLS = ("", "~", "null", "Null", "NULL")


class _Anchored(NamedTuple):
    node: Node
    values: int  # how many it holds
    height: int  # how deeply they are nested


def read_yaml(text: Span, problems: Problems) -> Node:
    """Returns the tree of one YAML document. Faults that leave the rest readable go to `problems`."""
    return _Reader(text, problems).document()


class _Reader:
    def __init__(self, text: Span, problems: Problems) -> None:
        self._text, self._problems = text, problems
        self._events = yaml_events(text)
        self._anchors: dict[str, _Anchored] = {}
        self._count = self._repeated = self._deepest = 0

    def document(self) -> Node:
        documents = []
        for event in self._events:
            if isinstance(event, events.NodeEvent) and not is_blank(node := self._node(event, 0)):
                documents.append(node)
        if len(documents) > 1:
            raise error("yaml.second_design", documents[1].span)
        return documents[0] if documents else Scalar(self._text, "")

    def _span(self, event: Any) -> Span:
        source, offset, _ = self._text
        return Span(source, offset + event.start_mark.index, offset + event.end_mark.index)

    def _node(self, event: Any, depth: int) -> Node:
        span = self._span(event)
        if isinstance(event, events.AliasEvent):
            return self._repeat(event.anchor, span, depth)
        if _has_tag(event):
            raise error("yaml.tag", span)
        count_before, deepest_before = self._count, self._deepest
        self._count += 1
        self._deepest = 0
        self._reach(depth, span)
        node: Node
        if isinstance(event, events.ScalarEvent):
            node = Scalar(span, _scalar_text(event, span))
        elif isinstance(event, events.SequenceStartEvent):
            node = Sequence(span, list(self._children(depth)))
        else:
            node = Mapping(span, self._entries(list(self._children(depth))))
        if event.anchor:
            self._anchors[event.anchor] = _Anchored(node, self._count - count_before, self._deepest - depth)
        self._deepest = max(self._deepest, deepest_before)
        return node

    def _children(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), events.CollectionEndEvent):
            yield self._node(event, depth + 1)

    def _reach(self, depth: int, span: Span) -> None:
        if depth > MOST_DEPTH:
            raise error("yaml.too_deep", span, most=MOST_DEPTH)
        self._deepest = max(self._deepest, depth)

    def _repeat(self, anchor: str, span: Span, depth: int) -> Node:
        if anchor not in self._anchors:
            raise error("yaml.unknown_alias", span, alias=f"*{anchor}")
        node, count, height = self._anchors[anchor]
        self._reach(depth + height, span)
        self._count += count
        self._repeated += count
        if self._repeated > MOST_REPEATED:
            raise error("yaml.too_many_repeats", span, most=MOST_REPEATED)
        return node

    def _entries(self, children: list[Node]) -> list[Entry]:
        entries: dict[str, Entry] = {}
        merged: dict[str, Entry] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Scalar):
                self._problems.add("yaml.key_not_text", key.span)
            elif key.text == "<<":
                merged = self._merged(value) | merged
            elif entries and is_blank(value) and _follows_decimal_comma(key):
                self._split_number(entries.popitem()[1], key)
            elif first := entries.get(key.text):
                self._problems.add("yaml.key_twice", key.span, key=key.text, related=[(FIRST_HERE, first.key.span)])
            else:
                entries[key.text] = Entry(key, value)
        return list((merged | entries).values())

    def _merged(self, value: Node) -> dict[str, Entry]:
        merged: dict[str, Entry] = {}
        for part in items(value):
            if isinstance(part, Mapping):
                merged = {entry.key.text: entry for entry in part.entries} | merged
            else:
                self._problems.add("yaml.merge_without_keys", part.span)
        return merged

    def _split_number(self, before: Entry, after: Scalar) -> None:
        span = before.value.span.to(after.span)
        self._problems.add("yaml.split_number", span, number=span.text, with_point=span.text.replace(",", "."))


def _has_tag(event: Any) -> bool:
    """Tells whether a value has any tag but one that says that it is text."""
    try:
        return event.tag not in (None, "!", "tag:yaml.org,2002:str")
    except ValueError:  # a tag that cannot be decoded is refused like any other
        return True


def _scalar_text(event: Any, span: Span) -> str:
    text: str = event.value
    if not event.style and text in _NULLS:
        return ""
    if event.style == '"':
        # In "data\new.csv" the escape is a valid one, and would only make a file that cannot be found.
        if _FILE_NAME.search(text) and not text.isprintable() and (help := help_with_path(span)):
            raise error("yaml.escape_in_path", span, help=help)
        try:  # JSON writes a rare character as two escapes, and one of them alone could not be saved in a report
            text = text.encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeDecodeError:
            raise error("yaml.syntax.escape", span) from None
    return text.strip()


def _follows_decimal_comma(key: Scalar) -> bool:
    source, start, _ = key.span
    return bool(re.fullmatch(r"\d,\d", source.text[start - 2 : start + 1]))
