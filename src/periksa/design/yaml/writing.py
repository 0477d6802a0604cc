"""Writes a tree as YAML that reads back as the same tree."""

import json
import re
from collections.abc import Iterator

from periksa.design.tree import Entry, Mapping, Node, Scalar

_PLAIN = re.compile(r"(?:[\w./(]|-[0-9])[\w ./()+%'-]*(?<! )")


def one_line(node: Node) -> str:
    """Returns a node as YAML on one line, with quotes only where they are needed."""
    if isinstance(node, Scalar):
        is_plain = _PLAIN.fullmatch(node.text) and node.text.lower() != "null"
        return node.text if is_plain else json.dumps(node.text, ensure_ascii=False)
    if isinstance(node, Mapping):
        return f"{{{', '.join(f'{one_line(key)}: {one_line(value)}' for key, value in node.entries)}}}"
    return f"[{', '.join(map(one_line, node.items))}]"


def block(entry: Entry, indent: str) -> Iterator[str]:
    """Yields the lines of an entry: a key to a line, and a line for each row of a list."""
    key, node = f"{indent}{one_line(entry.key)}:", entry.value
    if isinstance(node, Scalar):
        yield f"{key} {one_line(node)}" if node.text else key
    elif isinstance(node, Mapping) and node.entries:
        yield key
        for inner in node.entries:
            yield from block(inner, f"{indent}  ")
    elif not isinstance(node, Mapping) and any(isinstance(item, Mapping) for item in node.items):
        yield key
        yield from (f"{indent}  - {one_line(item)}" for item in node.items)
    else:
        yield f"{key} {one_line(node)}"
