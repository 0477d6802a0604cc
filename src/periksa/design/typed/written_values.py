"""Lists the values in a design's tree, each with the input that it gives."""

from collections.abc import Iterator
from typing import NamedTuple

from periksa.design.defaults import inputs_called, shared_keys
from periksa.design.form_fields import Keys, fields_of, flattened, lists_of
from periksa.design.forms import Form, form_of
from periksa.design.header import DEFAULTS
from periksa.design.tree import Entry, Mapping, Node, Scalar, items
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import BUILDING, Kind
from periksa.rulebook.symbols import Symbol


class WrittenValue(NamedTuple):
    name: str  # of its element or type; `building` for a default
    keys: Keys
    symbol: Symbol
    node: Scalar


def written_elements(entries: dict[str, Entry], book: Book) -> Iterator[tuple[Kind, str, Entry]]:
    """Yields each element or type with its kind and its name."""
    for kind in book.kinds.elements:
        listed = entries.get(kind.key or BUILDING)
        if listed and not kind.parent:
            yield kind, BUILDING, listed
        elif listed and isinstance(listed.value, Mapping):
            yield from ((kind, entry.key.text, entry) for entry in listed.value.entries)


def written_defaults(entries: dict[str, Entry], book: Book) -> list[Entry]:
    """Returns the defaults, and the keys at the top that stand for all, in the order in which they are applied."""
    node = entries[DEFAULTS].value if DEFAULTS in entries else None
    shared = (entry for key, entry in entries.items() if key in shared_keys(book))
    return [*(node.entries if isinstance(node, Mapping) else ()), *shared]


def element_values(kind: Kind, name: str, element: Entry, book: Book) -> Iterator[WrittenValue]:
    """Yields the values of one element, with those of its forces and other rows."""
    return _values(form_of(book, kind), name, element)


def default_values(default: Entry, book: Book) -> Iterator[WrittenValue]:
    """Yields a default once for each input that it may fill."""
    for form, _ in inputs_called(default.key.text, book):
        yield from _values(form, BUILDING, Entry(default.key, Mapping(default.key.span, [default])))


def keyed_scalars(node: Node) -> Iterator[tuple[Scalar, Scalar]]:
    """Yields each single value under a node, with its key as it is written."""
    for item in items(node):
        for key, value in item.entries if isinstance(item, Mapping) else ():
            yield from [(key, value)] if isinstance(value, Scalar) else keyed_scalars(value)


def _values(form: Form, name: str, written: Entry) -> Iterator[WrittenValue]:
    fields, lists = fields_of(form), lists_of(form)
    for keys, node in flattened(form, written):
        if rows := lists.get(keys[0]):
            for item in items(node):
                yield from _values(rows, name, Entry(written.key, item))
        elif isinstance(node, Scalar) and keys in fields and (symbol := fields[keys].symbol):
            yield WrittenValue(name, keys, symbol, node)
