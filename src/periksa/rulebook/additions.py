"""Finds the rules that a shipped edition has gained since the first release. A user's revision may be older."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from periksa.language import statements as st
from periksa.language.expressions import Name
from periksa.rulebook.kinds import Kind
from periksa.rulebook.library import Folder
from periksa.rulebook.symbols import DeclarationKey, Entries

FIRST_RELEASE, FIRST_VOCABULARY = "first-release.toml", "first-vocabulary.toml"


def added_to(edition: Folder, entries: Entries) -> set[DeclarationKey]:
    """Returns the entries that are new, or that have come to cite a clause."""
    listed = _record(edition.path.parent / FIRST_RELEASE).get(edition.name)
    if not listed:
        return set()
    cited, uncited = _recorded(listed["cited"]), _recorded(listed["uncited"])

    def is_new(key: DeclarationKey, declared: st.Declaration) -> bool:
        recorded = key.sort, key.kind.name, key.name
        return recorded not in cited and not (declared.carries_over and recorded in uncited)

    return {key for key, entry in entries.items() if is_new(key, entry.declared)}


def released_names(rules: Path) -> set[str] | None:
    """Returns each input and quantity of the first release, as `kind name`; None where there is no record of it."""
    if not (rules / FIRST_VOCABULARY).is_file():
        return None
    groups = [group for edition in _record(rules / FIRST_RELEASE).values() for group in edition.values()]
    groups.append(_record(rules / FIRST_VOCABULARY))
    return {f"{kind} {name}" for group in groups for sort, kind, name in _recorded(group) if sort != "rule"}


def stranded(added: set[DeclarationKey], entries: Entries, base: Entries) -> set[DeclarationKey]:
    """Returns the additions that read, however indirectly, a quantity of the base that the revision has dropped."""
    found = set[DeclarationKey]()
    while True:
        left = {(kind.element, name) for sort, kind, name in entries.keys() - found if sort != "rule"}
        gone = {(kind.element, name) for sort, kind, name in base if sort != "rule"} - left
        more = {key for key in added - found if _reads_any(entries[key].declared, key.kind.element, gone)}
        if not more:
            return found
        found |= more


def _reads_any(declared: st.Declaration, element: Kind, names: set[tuple[Kind, str]]) -> bool:
    """Tells whether a declaration may read one of these names. Nothing is bound yet, so after a dot any kind counts."""
    return any(
        (owner is element and name == head) or name in rest for head, *rest in _paths(declared) for owner, name in names
    )


def _paths(declared: st.Declaration) -> Iterator[list[str]]:
    nodes = (node for expression in declared.expressions() for node in expression.walk())
    return (node.text.split(".") for node in nodes if isinstance(node, Name))


def _record(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


def _recorded(group: dict[str, str]) -> set[tuple[str, ...]]:
    """Returns the sort, kind and name of each entry in lines such as `"rule beam" = "spacing width"`."""
    return {(*owner.split(), name) for owner, names in group.items() for name in names.split()}
