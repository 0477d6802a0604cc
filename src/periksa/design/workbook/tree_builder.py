"""Grows a design's tree from values that arrive one cell at a time."""

from periksa.common.diagnostics import FIRST_HERE, error
from periksa.common.places import Span
from periksa.design.form_fields import Keys
from periksa.design.tree import Entry, Mapping, Node, Scalar, Sequence
from periksa.design.workbook.cells import distrust_of
from periksa.design.workbook.xlsx_xml import Distrust


class TreeBranch:
    """A mapping that is still growing."""

    def __init__(self, span: Span) -> None:
        self.node = Mapping(span, [])
        self._values: dict[str, Node] = {}
        self._branches: dict[str, TreeBranch] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def names(self) -> list[str]:
        return list(self._values)

    def branch(self, keys: Keys, span: Span) -> "TreeBranch":
        """Returns the branch under these keys, and makes it if it is new."""
        if not keys:
            return self
        if keys[0] not in self._branches:
            fresh = TreeBranch(span)
            self.put(keys[:1], fresh.node)
            self._branches[keys[0]] = fresh
        return self._branches[keys[0]].branch(keys[1:], span)

    def put(self, keys: Keys, node: Node) -> None:
        """Sets a value. The same one may be given again, as a merged cell gives it to each of its rows.

        A value that is struck out gives way to one that is not.
        """
        within = self.branch(keys[:-1], node.span)
        key = keys[-1]
        first = within._values.setdefault(key, node)
        if first is node:
            within.node.entries.append(Entry(Scalar(node.span, key), node))
        elif _is_struck(first) and not _is_struck(node) and isinstance(node, Scalar):
            within._values[key] = node
            within.node.entries[within.names().index(key)] = Entry(Scalar(node.span, key), node)
        elif not _same(first, node) and (_is_struck(first) or not _is_struck(node)):
            raise error("workbook.value_twice", node.span, key=".".join(keys), related=[(FIRST_HERE, first.span)])

    def append(self, key: str, node: Node) -> None:
        """Adds an item to the list under a key."""
        if not isinstance(self._values.get(key), Sequence):
            self.put((key,), Sequence(node.span, []))
        listed = self._values[key]
        assert isinstance(listed, Sequence)
        listed.items.append(node)


def _is_struck(node: Node) -> bool:
    return isinstance(node, Scalar) and distrust_of(node.span) is Distrust.STRUCK_OUT


def _same(first: Node, second: Node) -> bool:
    if isinstance(first, Scalar) and isinstance(second, Scalar):
        return first.text == second.text
    return type(first) is type(second) and first.span.source is second.span.source
