"""Rules that a shipped edition has gained since the first release. A user's revision may be older than they are."""

import tomllib
from collections.abc import Iterator
from pathlib import Path

from periksa.language import statements as st
from periksa.language.expressions import Name
from periksa.rulebook.library import Folder
from periksa.rulebook.symbols import DeclarationKey, Entries

FIRST_RELEASE, FIRST_VOCABULARY = "first-release.toml", "first-vocabulary.toml"


def added_to(edition: Folder, entries: Entries) -> set[DeclarationKey]:
    """The entries that are new, or that have come to cite a clause."""
    if not (listed := _first_release(edition.path.parent).get(edition.name)):
        return set()
    cited, uncited = (
        {f"{owner} {name}" for owner, names in listed[group].items() for name in names.split()}
        for group in ("cited", "uncited")
    )
    known = {True: cited | uncited, False: cited}
    return {key for key, entry in entries.items() if " ".join(map(str, key)) not in known[entry.declared.carries_over]}


def released_names(rules: Path) -> set[str] | None:
    """Returns each input and quantity of the first release, as `kind name`; None where there is no record of it."""
    if not (rules / FIRST_VOCABULARY).is_file():
        return None
    groups = [group for edition in _first_release(rules).values() for group in edition.values()]
    groups.append(tomllib.loads((rules / FIRST_VOCABULARY).read_text(encoding="utf-8")))
    listed = ((*owner.split(), names) for group in groups for owner, names in group.items())
    return {f"{kind} {name}" for role, kind, names in listed if role != "rule" for name in names.split()}


def stranded(added: set[DeclarationKey], entries: Entries, base: Entries) -> set[DeclarationKey]:
    """The additions that read, however indirectly, a quantity of the base that the revision has dropped."""
    found = set[DeclarationKey]()
    while True:
        left = {(kind.element, name) for role, kind, name in entries.keys() - found if role != "rule"}
        gone = {(kind.element, name) for role, kind, name in base if role != "rule"} - left
        more = {
            key
            for key in added - found
            for head, *rest in _paths(entries[key].declared)
            if any((element is key[1].element and name == head) or name in rest for element, name in gone)
        }
        if not more:
            return found
        found |= more


def _paths(declared: st.Declaration) -> Iterator[list[str]]:
    nodes = (node for expression in declared.expressions() for node in expression.walk())
    return (node.text.split(".") for node in nodes if isinstance(node, Name))


def _first_release(rules: Path) -> dict[str, dict[str, dict[str, str]]]:
    path = rules / FIRST_RELEASE
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
