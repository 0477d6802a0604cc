"""Reads YAML into a tree. It works on the parser's events, so that `18.10` stays text and no tag is ever run."""

import re
from collections.abc import Iterator
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from periksa.common.diagnostics import InputError, Problems, error
from periksa.common.messages import quoted
from periksa.common.places import Span
from periksa.design.tree import Entry, Mapping, Node, Scalar, Sequence, is_blank, items

MOST_BYTES = 2_000_000
MOST_DEPTH = 20
MOST_REPEATED = 200_000  # values that aliases stand for, all told
_NULLS = ("", "~", "null", "Null", "NULL")


def read_yaml(text: Span, problems: Problems) -> Node:
    try:
        return _Reader(text, problems).document()
    except YAMLError as failure:
        raise _syntax_error(text, failure) from None


class _Reader:
    def __init__(self, text: Span, problems: Problems) -> None:
        self._text, self._problems = text, problems
        self._events: Iterator[Any] = YAML(typ="safe", pure=True).parse(text.text)
        self._anchors: dict[str, tuple[Node, int, int]] = {}  # each with its count of values and its height
        self._count = self._repeated = self._deepest = 0

    def document(self) -> Node:
        documents = []
        for event in self._events:
            if isinstance(event, events.NodeEvent) and not is_blank(node := self._node(event, 0)):
                documents.append(node)
        if len(documents) > 1:
            raise error("a second design starts here", documents[1].span, "remove the `---` line above it")
        return documents[0] if documents else Scalar(self._text, "")

    def _span(self, event: Any) -> Span:
        source, offset, _ = self._text
        return Span(source, offset + event.start_mark.index, offset + event.end_mark.index)

    def _node(self, event: Any, depth: int) -> Node:
        span = self._span(event)
        if isinstance(event, events.AliasEvent):
            return self._repeat(event.anchor, span, depth)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise error("a design file has no use for YAML tags", span, "remove the word that starts with `!`")
        count, deepest = self._count, self._deepest
        self._count, self._deepest = count + 1, 0
        self._reach(depth, span)
        node: Node
        if isinstance(event, events.ScalarEvent):
            node = Scalar(span, "" if not event.style and event.value in _NULLS else event.value.strip())
        elif isinstance(event, events.SequenceStartEvent):
            node = Sequence(span, list(self._children(depth)))
        else:
            node = Mapping(span, self._entries(list(self._children(depth))))
        if event.anchor:
            self._anchors[event.anchor] = node, self._count - count, self._deepest - depth
        self._deepest = max(self._deepest, deepest)
        return node

    def _children(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), events.CollectionEndEvent):
            yield self._node(event, depth + 1)

    def _reach(self, depth: int, span: Span) -> None:
        if depth > MOST_DEPTH:
            raise error(f"this is nested more than {MOST_DEPTH} deep", span, "check the brackets and the indentation")
        self._deepest = max(self._deepest, depth)

    def _repeat(self, anchor: str, span: Span, depth: int) -> Node:
        if anchor not in self._anchors:
            raise error(f"{quoted('*' + anchor)} repeats nothing", span, "mark an earlier value with `&` and this name")
        node, count, height = self._anchors[anchor]
        self._reach(depth + height, span)
        self._count += count
        self._repeated += count
        if self._repeated > MOST_REPEATED:
            raise error(f"aliases repeat more than {MOST_REPEATED:,} values", span, "use `defaults` instead")
        return node

    def _entries(self, children: list[Node]) -> list[Entry]:
        entries, merged = dict[str, Entry](), dict[str, Entry]()
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Scalar):
                self._problems.add("a key must be plain text", key.span, "write `name: value`")
            elif key.text == "<<":
                merged = self._merged(value) | merged
            elif entries and is_blank(value) and _follows_decimal_comma(key):
                self._split_number(entries.popitem()[1], key)
            elif (first := entries.setdefault(key.text, Entry(key, value))).key is not key:
                related = ("first here", first.key.span)
                self._problems.add(f"{quoted(key.text)} is given twice", key.span, "rename or remove one", related)
        return list((merged | entries).values())

    def _merged(self, value: Node) -> dict[str, Entry]:
        merged: dict[str, Entry] = {}
        for part in items(value):
            if isinstance(part, Mapping):
                merged = {entry.key.text: entry for entry in part.entries} | merged
            else:
                self._problems.add("`<<` takes keys with values", part.span, "write `<<: *name`")
        return merged

    def _split_number(self, before: Entry, after: Scalar) -> None:
        span = before.value.span.to(after.span)
        help = f'write `{span.text.replace(",", ".")}`, or put it in quotes: "{span.text}"'
        self._problems.add(f"the comma splits {quoted(span.text)} in two, as it is inside {{...}}", span, help)


def _follows_decimal_comma(key: Scalar) -> bool:
    source, start, _ = key.span
    return bool(re.fullmatch(r"\d,\d", source.text[start - 2 : start + 1]))


def _syntax_error(text: Span, failure: YAMLError) -> InputError:
    cause = getattr(failure, "problem", None) or "it holds a character that is not text"
    mark = getattr(failure, "problem_mark", None)
    start = text.start + (mark.index if mark else getattr(failure, "position", 0))
    opened = getattr(failure, "context_mark", None)
    related = []
    if opened and mark and opened.line != mark.line and "block" not in getattr(failure, "context", ""):
        related = [("it starts here", Span(text.source, text.start + opened.index, text.start + opened.index))]
    if text.source.text[start : start + 1] == "\t":
        cause, help = "it has a tab", "indent with spaces"
    else:
        help = "check the indentation and brackets, put a space after each `:`, and quote text that has a `:` in it"
    return error(f"this is not valid YAML: {cause}", Span(text.source, start, start), help, *related)
