"""Reads what a design decides with a reason: what it leaves out of scope, and the doubts that it accepts."""

from collections.abc import Iterator
from typing import NamedTuple

from periksa.common.diagnostics import Problems, did_you_mean
from periksa.common.messages import quoted
from periksa.design.naming import ElementRows, elements_called, kind_called, known_names
from periksa.design.tables import Tables
from periksa.design.tree import Mapping, Node, Scalar, is_blank
from periksa.design.values import is_truth
from periksa.rulebook.kinds import Kind

OUT_OF_SCOPE, ACCEPTED = "out_of_scope", "accepted_doubts"


class LeftOut(NamedTuple):
    what: str
    reason: str
    kind: Kind | None  # where a whole kind is meant, whether or not the design has any of it
    elements: ElementRows  # where a name or a type is meant


class Accepted(NamedTuple):
    element: str  # or a type, or a pattern with `*`
    code: str
    reason: str


def read_out_of_scope(node: Node, tables: Tables, problems: Problems) -> list[LeftOut]:
    """Returns the kinds, types and members that are left out. An element's name wins over a kind's."""
    found = []
    for keys, reason in _reasons(node, OUT_OF_SCOPE, 'joints: "Checked by the precast supplier"', problems):
        what = ".".join(key.text for key in keys)
        elements = {kind: rows for kind, rows in elements_called(what, tables).items() if kind.parent}
        if elements:
            found.append(LeftOut(what, reason, None, elements))
        elif (kind := kind_called(what, tables.kinds)) and kind.parent:
            found.append(LeftOut(what, reason, kind, {}))
        elif kind:
            help = "name the kinds or the members to leave out, or take the standard off `standards`"
            problems.add("the building itself cannot be out of scope", keys[0].span, help)
        else:
            kinds = [each.key for each in tables.kinds.elements if each.key]
            help = did_you_mean(what, [*known_names(tables), *kinds]) or f"the kinds are {', '.join(kinds)}"
            problems.add(f"{quoted(what)} is not a kind, a type or a member of this design", keys[0].span, help)
    return found


def read_accepted(node: Node, problems: Problems) -> list[Accepted]:
    """Returns each acceptance. Its code is not checked here, since another edition may lack that doubt."""
    found, example = [], 'K1: {column.shear_without_moment: "The shear comes from a bracket"}'
    for (element, *code), reason in _reasons(node, ACCEPTED, example, problems):
        if code:
            found.append(Accepted(element.text, ".".join(key.text for key in code), reason))
        else:
            problems.add("this needs both a member and the code of its doubt", element.span, f"write `{example}`")
    return found


def _reasons(node: Node, key: str, example: str, problems: Problems) -> Iterator[tuple[list[Scalar], str]]:
    if not isinstance(node, Mapping):
        if not is_blank(node):
            problems.add(f"`{key}` must be names with reasons", node.span, f"under it, write `{example}`")
        return
    for keys, value in _leaves(node, []):
        if isinstance(value, Scalar) and value.text.strip() and not is_truth(value.text):
            yield keys, value.text
        else:
            problems.add(f"{quoted(keys[-1].text)} needs a reason", keys[-1].span, f"say why, as in `{example}`")


def _leaves(node: Node, keys: list[Scalar]) -> Iterator[tuple[list[Scalar], Node]]:
    """A workbook splits a key at its dots, so a name may arrive in several parts."""
    if isinstance(node, Mapping) and (node.entries or not keys):
        for key, value in node.entries:
            yield from _leaves(value, [*keys, key])
    else:
        yield keys, node
